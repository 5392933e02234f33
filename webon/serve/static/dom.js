// Every text reaches the page as a text node, so nothing from a user or a page can become markup.

export const byId = (id) => document.getElementById(id);

export function el(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const button = (label, onclick, className = "") => el("button", { type: "button", onclick, className }, label);

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function say(text, isProblem = false) {
  byId("message").textContent = text;
  byId("message").className = isProblem ? "problem" : "";
}

export function showPager(node, { offset, size, shown, total, hasMore }, go) {
  const previous = button("← Previous", () => go(Math.max(0, offset - size)));
  const next = button("Next →", () => go(offset + size));
  [previous.disabled, next.disabled] = [offset === 0, !hasMore];
  const range = `${offset + 1}–${offset + shown}${total ? ` of ${total.toLocaleString("en")}` : ""}`;
  node.replaceChildren(...(offset || hasMore ? [previous, el("span", { className: "quiet" }, range), next] : []));
}
