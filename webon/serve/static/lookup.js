// Typed and pasted names.

import { post } from "./api.js";
import { byId, say } from "./dom.js";
import { Review } from "./review.js";

export function lookupView(status) {
  const [form, field, review] = [byId("lookup-form"), byId("names"), new Review(byId("lookup-cards"))];

  async function lookUp() {
    const names = [...new Set(field.value.split("\n").map((line) => line.trim()).filter(Boolean))];
    if (names.length > status.most_typed) {
      location.hash = `list/${(await post("lists", { names }, { filename: "Pasted names" })).id}`;
    } else if (names.length) {
      say("Looking up…");
      review.show((await post("cards", { names }, { fresh: 1 })).cards);
      say("");
    }
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    review.inTurn(lookUp);
  };
  field.onkeydown = (event) => {
    // Enter also confirms a word in a Chinese input method.
    if (event.key !== "Enter" || event.shiftKey || event.isComposing || event.keyCode === 229) return;
    event.preventDefault();
    form.requestSubmit();
  };
  return {
    review,
    field,
    open() {
      field.focus();
      review.refresh(review.cards);
    },
  };
}
