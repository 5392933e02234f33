// A run of cards that is worked through by keyboard: one is open, and each decision moves on to the next.

import { post } from "./api.js";
import { drawCard } from "./card.js";
import { byId, el, say } from "./dom.js";

const POLL_MS = 400;

export class Review {
  // `turn(by, at)` shows another page, if there is one, open at card `at`. `changed()` hears of each decision.
  constructor(node, { turn = async () => {}, changed = () => {} } = {}) {
    Object.assign(this, { node, turn, changed, cards: [], at: 0, history: [], queue: Promise.resolve() });
    this.act = {
      approve: () => this.decide("approve", (card) => card.english),
      pick: (index) => this.decide("approve", (card) => card.alternatives[index]?.english),
      save: (english) => this.decide("approve", () => english),
      reject: () => this.decide("reject", (card) => card.english),
      undo: () => this.decide("undo", (card) => card.can_undo && "undo"),
      correct: () => this.inTurn(() => this.edit(this.current.english ?? "")),
      cancel: () => this.edit(undefined),
    };
  }

  get current() {
    return this.cards[this.at];
  }

  // An `at` of -1 opens the last card.
  show(cards, at = 0, { focus = true } = {}) {
    [this.cards, this.at] = [cards, at < 0 ? Math.max(0, cards.length - 1) : at];
    const open = (index) => () => {
      if (index !== this.at) this.move(index);
    };
    this.node.replaceChildren(...cards.map((_, index) => el("li", { onclick: open(index) })));
    cards.forEach((_, index) => this.draw(index));
    this.showKeys();
    if (focus) this.focus();
    this.watch();
  }

  showKeys() {
    byId("keys").hidden = !this.cards.length;
  }

  press(key) {
    const step = { arrowdown: 1, j: 1, arrowup: -1, k: -1 }[key];
    const page = { arrowright: 1, arrowleft: -1 }[key];
    const action = { a: this.act.approve, e: this.act.correct, r: this.act.reject, u: () => this.undoLatest() }[key];
    if (!this.cards.length) return false;
    if (step) this.inTurn(() => this.step(step));
    else if (page) this.inTurn(() => this.turn(page, 0));
    else if (action) action();
    else if (/^[1-9]$/.test(key)) this.act.pick(key - 1);
    else return false;
    return true;
  }

  // Keys come faster than answers, and each must act on the card that is open by then.
  inTurn(task) {
    this.queue = this.queue.then(task).catch((error) => say(error.message, true));
  }

  async step(by) {
    if (this.cards[this.at + by]) this.move(this.at + by);
    else await this.turn(by, by > 0 ? 0 : -1);
  }

  move(to) {
    const from = this.at;
    this.current.draft = undefined;
    this.at = to;
    [from, to].forEach((index) => this.draw(index));
    this.focus();
  }

  draw(index) {
    const node = this.node.children[index];
    const hadFocus = node.contains(document.activeElement);
    drawCard(node, this.cards[index], index === this.at, this.act);
    if (hadFocus) node.focus({ preventScroll: true });
  }

  focus() {
    const node = this.node.children[this.at];
    (node?.querySelector("input") ?? node)?.focus({ preventScroll: true });
    node?.scrollIntoView({ block: "nearest" });
  }

  edit(draft) {
    this.current.draft = draft;
    this.draw(this.at);
    this.focus();
  }

  decide(action, choose) {
    this.inTurn(async () => {
      const english = this.current && choose(this.current);
      if (!english) return;
      if (this.current.updating) return say("This answer is being updated; decide again in a moment.");
      await this.send(this.current.name, action, english);
      if (action === "approve") await this.step(1);
    });
  }

  undoLatest() {
    this.inTurn(async () => {
      const name = this.history.at(-1) ?? this.current.name;
      this.history.pop();
      await this.send(name, "undo");
      const index = this.cards.findIndex((card) => card.name === name);
      if (index >= 0) this.move(index);
    });
  }

  async send(name, action, english) {
    const card = await post("decisions", { name, action, english });
    if (action !== "undo") this.history.push(name);
    say({ approve: `Approved ${name} = ${english}`, reject: `Rejected “${english}” for ${name}`, undo: `Undid the decision on ${name}` }[action]);
    this.take([card], true);
    this.changed();
    this.refresh(this.cards.filter((other) => other.origin !== "dictionary" && other.origin !== "rejected"));
  }

  take(cards, isDecided = false) {
    this.cards.forEach((old, index) => {
      const card = cards.find(({ name }) => name === old.name);
      if (card && (isDecided || (old.draft === undefined && JSON.stringify(card) !== JSON.stringify(old)))) {
        this.cards[index] = card;
        this.draw(index);
      }
    });
    this.watch();
  }

  // A decision may have changed longer names on this page. A reply that a later decision overtook is dropped.
  async refresh(cards) {
    const turn = (this.refreshes = Symbol());
    if (!cards.length) return;
    const fresh = await post("cards", { names: cards.map(({ name }) => name) }).catch(() => null);
    if (fresh && turn === this.refreshes) this.take(fresh.cards);
  }

  watch() {
    clearTimeout(this.timer);
    const updating = this.cards.filter((card) => card.updating);
    if (updating.length) this.timer = setTimeout(() => this.refresh(updating), POLL_MS);
  }
}
