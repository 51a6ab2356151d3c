// A lesson's words: its text, and its question with an answer or with choices.

import { el } from "../core/dom.js";
import { Choices } from "./choices.js";
import { richText } from "./rich-text.js";

/** @import { Visit } from "../state/visit.js" */
/** @import { RichText } from "../types/payload.js" */
/** @import { Frame, Inputs } from "../types/view.js" */

/**
 * Returns the button that plays the lesson's stretch, or null if it has none.
 * @param {Visit} visit
 */
export function watchButton(visit) {
  const attributes = { type: "button", class: "watch", onclick: () => visit.play() };
  return visit.stretch && visit.lesson.step > 0
    ? el("button", attributes, "Watch it happen")
    : null;
}

/**
 * Returns a question as a line that unfolds to show `content`, which is called `name`.
 * @param {RichText} question
 * @param {string} name
 * @param {HTMLElement} content
 */
function folded(question, name, content) {
  const asked = el("span", { class: "asked" }, richText(question));
  const hint = el("span", { class: "muted" }, ` Show the ${name}`);
  return el("details", {}, el("summary", {}, asked, hint), content);
}

/**
 * A lesson's words. In a lesson's own layout they end with the element `onward`. In a tab they have
 * the Watch button instead, and the choices are folded away: only the first would be in view, and
 * it would read as the answer.
 */
export class LessonText {
  #visit;
  #task;
  /** @type {HTMLDetailsElement | null} */
  #details = null;
  /**
   * The index of the choice that is shown as chosen, "revealed", or null for neither.
   * @type {number | "revealed" | null}
   */
  #shown = null;
  /** Whether an answer has yet to be scrolled into view. */
  #hasNews = false;
  /** @type {Choices | null} */
  question = null;

  /**
   * @param {Inputs} inputs
   * @param {Visit} visit
   * @param {{onward?: HTMLElement}} ending
   */
  constructor({ host, parts }, visit, { onward } = {}) {
    const { lesson } = visit;
    const isInTab = !parts.has("beats");
    this.#visit = visit;
    // On a student's phone in a class, the choices are those of the class's poll.
    const isPoll = lesson.choices.length || lesson.activity;
    const question = (isPoll && host.ballot) || this.#ask(isInTab);
    this.#task = el("div", { class: "lesson-task" }, question, onward);
    this.el = el(
      "div",
      { class: "prose lesson", tabindex: 0, role: "group", "aria-label": "Lesson" },
      el("div", { class: "lesson-text" }, el("h2", {}, lesson.title), richText(lesson.text)),
      isInTab && watchButton(visit),
      this.#task,
    );
    this.#showAnswer();
  }

  /**
   * Returns the question, with its choices or its answer, or null if there is none.
   * @param {boolean} isInTab
   */
  #ask(isInTab) {
    const visit = this.#visit;
    const { key, question, choices, answer, holdsBack } = visit.lesson;
    if (choices.length) {
      this.question = new Choices(visit.lesson, {
        seed: key,
        onchoose: (index) => visit.choose(index),
        onsettle: () => visit.answer(),
      });
      if (!isInTab) return this.question.el;
      this.#details = folded(question, "choices", this.question.el);
    } else if (answer.length || holdsBack) {
      this.#details = folded(question, "answer", el("div", {}, richText(answer)));
      this.#details.ontoggle = () => this.#details?.open && visit.answer();
    } else return question.length ? el("div", { class: "asked" }, richText(question)) : null;
    return this.#details;
  }

  /** What `#shown` should be. */
  get #answer() {
    return this.#visit.isRevealed ? "revealed" : this.#visit.chosen;
  }

  /** Shows what the visit has come to. */
  #showAnswer() {
    const { chosen, isRevealed, isAnswered, isSettled } = this.#visit;
    this.#shown = this.#answer;
    if (isRevealed) this.question?.reveal();
    else this.question?.show(chosen);
    if (this.#details) this.#details.open = isAnswered;
    this.#task.classList.toggle("is-answered", isSettled);
  }

  /** @param {Frame} frame */
  draw({ t, playing }) {
    if (this.#shown !== this.#answer) {
      this.#showAnswer();
      this.#hasNews = this.#visit.isAnswered;
    }
    // A move that was held back plays first, since scrolling may take it out of sight.
    if (!this.#hasNews || (t < 1 && !playing)) return;
    this.#hasNews = false;
    this.#task.lastElementChild?.scrollIntoView({ block: "nearest" });
  }
}
