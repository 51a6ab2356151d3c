// A question with choices, for lessons, activities and the final test.

import { plainText, richText } from "./rich-text.js";
import { el } from "../core/dom.js";

/** Returns the numbers below `count` in an order that looks random, and depends only on `seed`. */
export function shuffledOrder(count, seed) {
  let state = 0;
  const stir = (value) => {
    state = Math.imul(state ^ value, 0x9e3779b1) + 1;
    state ^= state >>> 15;
    return (state >>> 0) / 2 ** 32;
  };
  for (const letter of String(seed)) stir(letter.codePointAt(0));
  const order = [];
  for (let i = 0; i < count; i++) order.splice(Math.floor(stir(i) * (i + 1)), 0, i);
  return order;
}

/**
 * The question, a button for each choice, and the feedback. Each choice has a `text`, a `feedback`
 * and whether it is `right`; `answer` follows a right choice's feedback. All words are rich text.
 *
 * The buttons are shuffled by `seed`, or keep their order if there is none. `onchoose(index)` hears
 * of a press. An index is always one into `choices`, whatever the order on screen.
 */
export class Choices {
  constructor({ question, choices, answer = "" }, { seed = null, onchoose = () => {} } = {}) {
    this.choices = choices;
    this.answer = answer;
    this.buttons = choices.map(({ text }, index) => {
      const onclick = () => {
        this.show(index);
        onchoose(index);
      };
      const attributes = { type: "button", "data-testid": "gbnm-choice", onclick };
      return el("button", attributes, el("span", {}, richText(text)));
    });
    const order = seed === null ? [...choices.keys()] : shuffledOrder(choices.length, seed);
    this.feedback = el("div", { class: "feedback", role: "status" });
    this.el = el(
      "div",
      { class: "choices", role: "group", "aria-label": plainText(question) },
      el("div", { class: "asked" }, richText(question)),
      order.map((index) => this.buttons[index]),
      this.feedback,
    );
    this.show(null);
  }

  /** Shows a choice as chosen, with its feedback, or with null shows none. */
  show(index, headline = this.choices[index]?.right ? "✓ Right. " : "✗ Not quite. ") {
    this.buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === index));
    this.feedback.replaceChildren();
    if (index === null) return;
    const { right, feedback = "" } = this.choices[index];
    this.feedback.dataset.right = Boolean(right);
    this.feedback.append(el("b", {}, headline), ...richText(feedback));
    if (right) this.feedback.append(" ", ...richText(this.answer));
  }

  /** Shows the right choice, though nobody has chosen it. */
  reveal() {
    const index = this.choices.findIndex(({ right }) => right);
    this.show(index, "✓ ");
  }
}
