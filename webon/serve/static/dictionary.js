// Searching the dictionary, and downloading it as a glossary.

import { download, get } from "./api.js";
import { byId, showPager } from "./dom.js";
import { Review } from "./review.js";

const PAUSE_MS = 200;

export function dictionaryView() {
  let page, timer;
  const field = byId("search");
  const review = new Review(byId("dictionary-cards"), { turn });

  async function load(offset = 0, at = 0, focus = false) {
    page = await get("dictionary", { text: field.value, origin: byId("search-origin").value, offset });
    review.show(page.cards, at, { focus });
    byId("no-entries").hidden = page.cards.length > 0;
    const place = { ...page, shown: page.cards.length, hasMore: page.has_more };
    showPager(byId("dictionary-pager"), place, (to) => review.inTurn(() => load(to, 0, true)));
  }

  async function turn(by, at) {
    if (by > 0 ? page.has_more : page.offset) await load(page.offset + by * page.size, at, true);
  }

  byId("search-form").oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => review.inTurn(() => load()), PAUSE_MS);
  };
  byId("search-form").onsubmit = (event) => {
    event.preventDefault();
    clearTimeout(timer);
    review.inTurn(() => load(0, 0, true));
  };
  byId("glossary").onclick = () => {
    const format = byId("glossary-format").value;
    return download("glossary", { format, found: byId("glossary-scope").value }, `glossary.${format}`);
  };
  return {
    review,
    field,
    open() {
      field.focus();
      review.inTurn(() => load());
    },
  };
}
