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
 * of a press, which shows its feedback unless the answer `isSecret`. An index is always one into
 * `choices`, whatever the order on screen.
 *
 * In a class, the question that a view holds as `asked` is a poll (classroom/projector-poll.js).
 * `key` tells it from others in the same words, phones show `lead` above it, and `onsettle(index)`
 * must show the answer, given the choice with the most votes, or null after a tie.
 */
export class Choices {
  constructor(
    { question, choices, answer = "", key = "", lead = "" },
    { seed = null, isSecret = false, onchoose = () => {}, onsettle = onchoose } = {},
  ) {
    this.question = question;
    this.choices = choices;
    this.answer = answer;
    this.key = key;
    this.lead = lead;
    this.onsettle = onsettle;
    this.buttons = choices.map(({ text }, index) => {
      const onclick = () => {
        if (!isSecret) this.show(index);
        onchoose(index);
      };
      const attributes = { type: "button", "data-testid": "gbnm-choice", onclick };
      return el("button", attributes, el("span", {}, richText(text)));
    });
    this.order = seed === null ? [...choices.keys()] : shuffledOrder(choices.length, seed);
    this.feedback = el("div", { class: "feedback", role: "status" });
    this.el = el(
      "div",
      { class: "choices", role: "group", "aria-label": plainText(question) },
      el("div", { class: "asked" }, richText(question)),
      this.order.map((index) => this.buttons[index]),
      this.feedback,
    );
    this.show(null);
  }

  /** Shows a choice as chosen, or with null none, and says nothing about it. */
  mark(index) {
    this.buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === index));
  }

  /** Shows a choice as chosen, with its feedback, or with null shows none. */
  show(index, headline = this.choices[index]?.right ? "✓ Right. " : "✗ Not quite. ") {
    this.isAnswered = index !== null;
    this.mark(index);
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

  /** Closes the question and marks the right choice. `chosen` is null if nobody chose. */
  close(chosen) {
    if (chosen === null) this.reveal();
    else this.show(chosen);
    this.buttons.forEach((button, i) => {
      button.disabled = true;
      button.classList.toggle("right", this.choices[i].right);
    });
  }
}
