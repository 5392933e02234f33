// The frame of the page: which view is shown, the keyboard, and whether names leave the machine.

import { get } from "./api.js";
import { dictionaryView } from "./dictionary.js";
import { byId, el, say } from "./dom.js";
import { listView } from "./list.js";
import { listsView } from "./lists.js";
import { lookupView } from "./lookup.js";

const TICK_MS = 1000;

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  say(event.reason.message, true);
});

function showStatus({ destinations, notices }) {
  const text = destinations.length ? `Names are sent to ${destinations.join(", ")}` : "Names stay on this machine";
  if (byId("privacy").textContent !== text) Object.assign(byId("privacy"), { textContent: text, className: destinations.length ? "sent" : "kept" });
  if (byId("notices").children.length !== notices.length) byId("notices").replaceChildren(...notices.map((notice) => el("li", {}, notice)));
}

const status = await get("status");
const views = { lookup: lookupView(status), lists: listsView(status), list: listView(), dictionary: dictionaryView() };
let view;

async function route() {
  const [asked, argument] = location.hash.slice(1).split("/");
  const name = Object.hasOwn(views, asked) ? asked : "lookup";
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== name;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash.startsWith(`#${name}`) ? "page" : null;
  view = views[name];
  byId("keys").hidden = !view.review?.cards.length;
  say("");
  await view.open(Number(argument));
}

// The server may have been started again with other flags, so the status is asked for as well.
async function tick(wasDown) {
  let isDown = false;
  try {
    if (!document.hidden) await Promise.all([get("status").then(showStatus), view.tick?.()]);
    if (wasDown) say("");
  } catch (error) {
    isDown = true;
    say(error.message, true);
  }
  setTimeout(tick, TICK_MS, isDown);
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, textarea, select")) return;
  if (event.key === "/") {
    event.preventDefault();
    if (!view.field) location.hash = "lookup";
    view.field?.focus();
    view.field?.select();
  } else if (event.repeat && /^[aru1-9]$/i.test(event.key)) {
    event.preventDefault(); // a held key must not approve a whole list
  } else if (view.review?.press(event.key.toLowerCase())) {
    event.preventDefault();
  }
});
addEventListener("hashchange", route);
showStatus(status);
setTimeout(tick, TICK_MS, false);
await route();
