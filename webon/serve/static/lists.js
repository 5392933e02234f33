// Dropping a list in, and the lists so far.

import { get, post } from "./api.js";
import { button, byId, counted, el, say } from "./dom.js";

const QUESTIONS = {
  column: "Which column holds the Chinese names?",
  sheet: "Which sheet holds the list?",
  encoding: "Which reading of the file is right?",
};

export function describe(list) {
  const progress = `${list.answered.toLocaleString("en")} of ${counted(list.names, "name")} answered`;
  if (list.state === "running") return `${progress}…`;
  const failed = list.failed ? `, ${list.failed.toLocaleString("en")} with a failed search` : "";
  return (list.answered < list.names ? `Stopped with ${progress}` : counted(list.names, "name")) + failed;
}

export function listsView(status) {
  const question = byId("question");

  function ask(file, chosen, { flag, choices }) {
    const option = ([value, text], index) => el("label", {}, el("input", { type: "radio", name: "choice", value, checked: !index }), el("span", { lang: "zh" }, text));
    question.replaceChildren(
      el("fieldset", {}, el("legend", {}, `${file.name}: ${QUESTIONS[flag]}`), choices.map(option)),
      el("div", { className: "row" }, el("button", { className: "primary" }, "Go on"), button("Cancel", () => (question.hidden = true))),
    );
    question.onsubmit = (event) => {
      event.preventDefault();
      upload(file, { ...chosen, [flag]: new FormData(question).get("choice") });
    };
    question.hidden = false;
    question.querySelector("input").focus();
  }

  async function upload(file, chosen = {}) {
    question.hidden = true;
    if (file.size > status.upload_mb * 2 ** 20) return say(`${file.name} is over the limit of ${status.upload_mb} MB; use \`webon mine\`.`, true);
    say(`Reading ${file.name}…`);
    try {
      location.hash = `list/${(await post("lists", file, { filename: file.name, ...chosen })).id}`;
    } catch (error) {
      const isQuestion = error.details?.flag in QUESTIONS;
      say(isQuestion ? "" : error.message, !isQuestion);
      if (isQuestion) ask(file, chosen, error.details);
    }
  }

  async function remove(list) {
    if (!confirm(`Remove ${list.title} from this page? Your decisions and the answers stay in the dictionary.`)) return;
    await post(`lists/${list.id}/delete`);
    await draw();
    byId("choose-file").focus();
  }

  let drawn = "";
  async function draw() {
    const { lists } = await get("lists");
    const shape = lists.map(({ id }) => id).join();
    const item = (list) => el("li", {}, el("a", { href: `#list/${list.id}` }, list.title), el("span", { className: "quiet" }), button("Remove", () => remove(list), "link"));
    // Only the text changes while a list runs, so that the keyboard keeps its place.
    if (shape !== drawn) byId("all-lists").replaceChildren(...lists.map(item));
    drawn = shape;
    byId("all-lists").querySelectorAll("span").forEach((span, index) => (span.textContent = describe(lists[index])));
  }

  byId("upload-limit").textContent = status.upload_mb;
  byId("choose-file").onclick = () => byId("file").click();
  byId("file").onchange = ({ target }) => {
    if (target.files[0]) upload(target.files[0]);
    target.value = "";
  };
  // A file that misses the box must not replace the page.
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    location.hash = "lists";
    upload(event.dataTransfer.files[0]);
  });
  return {
    tick: draw,
    open() {
      if (question.hidden) byId("choose-file").focus();
      return draw();
    },
  };
}
