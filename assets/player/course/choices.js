// A question with choices, for lessons, activities and the final test.

import { el } from "../core/dom.js";
import { plainText, richText } from "./rich-text.js";

/** @import { RichText } from "../types/payload.js" */

/**
 * Returns the numbers below `count` in an order that looks random, and depends only on `seed`.
 * @param {number} count
 * @param {string | number} seed
 */
export function shuffledOrder(count, seed) {
  let state = 0;
  /** @param {number} value */
  const stir = (value) => {
    state = Math.imul(state ^ value, 0x9e3779b1) + 1;
    state ^= state >>> 15;
    return (state >>> 0) / 2 ** 32;
  };
  for (const letter of String(seed)) stir(letter.codePointAt(0) ?? 0);
  /** @type {number[]} */
  const order = [];
  for (let i = 0; i < count; i++) order.splice(Math.floor(stir(i) * (i + 1)), 0, i);
  return order;
}

/**
 * A question with its choices.
 * @typedef {object} Question
 * @property {RichText} question
 * @property {{text: RichText, feedback?: RichText, right?: boolean}[]} choices
 * @property {RichText} [answer] follows the feedback of a right choice
 * @property {string} [key] in a class, tells it from other questions in the same words
 * @property {RichText} [lead] in a class, stands above it on the phones
 */

/**
 * The question, a button for each choice, and the feedback. An index is always one into `choices`,
 * whatever the order on screen. In a class, the one that a view has as its `question` is a poll
 * (classroom/projector-poll.js).
 */
export class Choices {
  isAnswered = false;
  feedback = el("div", { class: "feedback", role: "status" });

  /**
   * @param {Question} question
   * @param {object} behaviour
   * @param {string | null} [behaviour.seed] shuffles the buttons, which otherwise keep their order
   * @param {boolean} [behaviour.isSecret] whether a press shows no feedback
   * @param {(index: number) => void} [behaviour.onchoose] hears of a press
   * @param {(index: number | null) => void} [behaviour.onsettle] must show the answer to a poll,
   *   given the choice with the most votes, or null after a tie
   */
  constructor(
    { question, choices, answer = "", key = "", lead = "" },
    { seed = null, isSecret = false, onchoose = () => {}, onsettle = () => {} } = {},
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
      return el("button", attributes, el("span", { class: "choice-text" }, richText(text)));
    });
    this.order = seed === null ? [...choices.keys()] : shuffledOrder(choices.length, seed);
    this.el = el(
      "div",
      { class: "choices", role: "group", "aria-label": plainText(question) },
      el("div", { class: "asked" }, richText(question)),
      this.order.map((index) => this.buttons[index]),
      this.feedback,
    );
    this.show(null);
  }

  /**
   * Shows a choice as chosen, or with null none, and says nothing about it.
   * @param {number | null} index
   */
  mark(index) {
    this.buttons.forEach((button, i) => button.setAttribute("aria-pressed", `${i === index}`));
  }

  /**
   * Shows a choice as chosen, with its feedback, or with null shows none.
   * @param {number | null} index
   * @param {string} [headline]
   */
  show(index, headline) {
    this.isAnswered = index !== null;
    this.mark(index);
    this.feedback.replaceChildren();
    if (index === null) return;
    const { right, feedback = "" } = this.choices[index];
    this.feedback.dataset.right = `${Boolean(right)}`;
    headline ??= right ? "✓ Right. " : "✗ Not quite. ";
    this.feedback.append(el("b", {}, headline), ...richText(feedback));
    if (right) this.feedback.append(" ", ...richText(this.answer));
  }

  /** Shows the right choice, though nobody has chosen it. */
  reveal() {
    const index = this.choices.findIndex(({ right }) => right);
    this.show(index, "✓ ");
  }

  /**
   * Closes the question and marks the right choice. `chosen` is null if nobody chose.
   * @param {number | null} chosen
   */
  close(chosen) {
    if (chosen === null) this.reveal();
    else this.show(chosen);
    this.buttons.forEach((button, i) => {
      button.disabled = true;
      button.classList.toggle("right", Boolean(this.choices[i].right));
    });
  }
}
