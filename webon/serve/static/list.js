// One list: its progress, and its answers a page at a time, least sure first.

import { download, get, post } from "./api.js";
import { byId, counted, el, say, showPager } from "./dom.js";
import { describe } from "./lists.js";
import { Review } from "./review.js";

export function listView() {
  let id, list, page, decided;
  let isTouched = false; // once the user has begun, new answers must not move the cards
  const review = new Review(byId("list-cards"), { turn, changed: recount });

  async function load(offset, at, options) {
    const [asked, fresh] = [id, await get(`lists/${id}/page`, { offset })];
    if (asked !== id) return;
    [page, decided] = [fresh, fresh.decided];
    const firstUndecided = Math.max(0, page.cards.findIndex((card) => card.origin !== "dictionary"));
    review.show(page.cards, at ?? firstUndecided, options);
    const hasMore = page.offset + page.size < page.total;
    showPager(byId("list-pager"), { ...page, shown: page.cards.length, hasMore }, (to) => review.inTurn(() => load(to, 0)));
    drawState();
  }

  async function turn(by, at) {
    const offset = page.offset + by * page.size;
    if (offset >= 0 && offset < page.total) await load(offset, at);
  }

  async function recount() {
    ({ decided } = await get(`lists/${id}/page`, { offset: page.total }));
    drawState();
  }

  function drawState() {
    const [isRunning, newer] = [list.state === "running", list.answered - (page?.total ?? 0)];
    byId("list-title").textContent = list.title;
    Object.assign(byId("progress"), { max: list.names, value: list.answered, hidden: !isRunning });
    byId("list-state").textContent = `${describe(list)} · ${(decided ?? 0).toLocaleString("en")} yours · least sure first`;
    byId("stop").hidden = !isRunning;
    byId("resume").hidden = isRunning || (list.answered === list.names && !list.failed);
    byId("resume").textContent = list.answered < list.names ? "Resume" : "Retry failed searches";
    Object.assign(byId("newer"), { hidden: newer <= 0 || !isTouched, textContent: `Sort in ${counted(newer, "new answer")}` });
    drawNotes(byId("list-notes"), "How the file was read, and other messages", list.messages);
  }

  function drawNotes(node, summary, lines) {
    node.hidden = !lines.length;
    node.querySelector("summary").textContent = summary;
    node.querySelector("ul").replaceChildren(...lines.map((line) => el("li", {}, line)));
  }

  async function tick() {
    list = await get(`lists/${id}`);
    if (!isTouched && list.answered !== page?.total) await load(undefined, undefined, { focus: !page?.total });
    drawState();
  }

  const change = (action) => async () => {
    list = await post(`lists/${id}/${action}`);
    await tick();
    byId(action === "stop" ? "resume" : "stop").focus();
  };
  byId("stop").onclick = change("stop");
  byId("resume").onclick = change("resume");
  byId("newer").onclick = () => review.inTurn(() => load());
  byId("download").onclick = async () => {
    const format = byId("list-format").value;
    say("Writing the file…");
    await download(`lists/${id}/download`, { format }, `${list.title.replace(/\.\w+$/, "")}-en.${format}`);
    say("");
  };
  for (const kind of ["keydown", "pointerdown"]) byId("list").addEventListener(kind, ({ target }) => (isTouched ||= Boolean(target.closest(".cards, .pager")) && review.cards.length > 0));

  return {
    review,
    tick,
    async open(number) {
      [id, page, decided, isTouched, review.history] = [number, undefined, undefined, false, []];
      review.show([]);
      await tick();
      const { rows } = await get(`lists/${id}/refused`);
      const describeRow = ({ sheet, line, name, problem }) => `${sheet ? `${sheet}, line` : "Line"} ${line}${name ? `, ${name}` : ""}: ${problem}`;
      drawNotes(byId("refused"), `${counted(list.refused, "row")} could not be looked up`, rows.map(describeRow));
    },
  };
}
