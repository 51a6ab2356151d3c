// A lesson's words: its text, and its question with an answer or with choices.

import { Choices } from "./choices.js";
import { richText } from "./rich-text.js";
import { el } from "../core/dom.js";

/** Returns the button that plays the lesson's stretch, or null if it has none. */
export function watchButton({ visit }) {
  const attributes = { type: "button", class: "watch", onclick: () => visit.play() };
  return visit.stretch && visit.lesson.step > 0
    ? el("button", attributes, "Watch it happen")
    : null;
}

/** Returns a question as a line that unfolds to show `content`, which is called `name`. */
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
  constructor(player, lesson, { onward = null } = {}) {
    const isInTab = !player.inLesson;
    this.visit = player.visit;
    // On a student's phone in a class, the choices are those of the class's poll.
    const isPoll = lesson.choices.length || lesson.activity;
    const question = (isPoll && player.host.ballot) || this.question(lesson, isInTab);
    this.task = el("div", { class: "lesson-task" }, question, onward);
    this.el = el(
      "div",
      { class: "prose lesson", tabindex: 0, role: "group", "aria-label": "Lesson" },
      el("div", { class: "lesson-text" }, el("h2", {}, lesson.title), richText(lesson.text)),
      isInTab && watchButton(player),
      this.task,
    );
    this.showAnswer();
  }

  /** Returns the question, with its choices or its answer, or null if there is none. */
  question(lesson, isInTab) {
    const { visit } = this;
    const { key, question, choices, answer, holdsBack } = lesson;
    if (choices.length) {
      const onchoose = (index) => visit.choose(index);
      this.asked = new Choices(lesson, { seed: key, onchoose, onsettle: () => visit.answer() });
      if (!isInTab) return this.asked.el;
      this.details = folded(question, "choices", this.asked.el);
    } else if (answer.length || holdsBack) {
      this.details = folded(question, "answer", el("div", {}, richText(answer)));
      this.details.ontoggle = () => this.details.open && visit.answer();
    } else return question.length ? el("div", { class: "asked" }, richText(question)) : null;
    return this.details;
  }

  /** Shows what the visit has come to, and returns whether that has changed. */
  showAnswer() {
    const { chosen, isRevealed } = this.visit;
    const state = isRevealed ? "revealed" : chosen;
    if (state === this.shown) return false;
    this.shown = state;
    if (isRevealed) this.asked?.reveal();
    else this.asked?.show(chosen);
    if (this.details) this.details.open = state !== null;
    this.task.classList.toggle("is-answered", this.visit.passed.has("answer"));
    return true;
  }

  draw({ t, playing }) {
    if (this.showAnswer()) this.hasNews = this.shown !== null;
    // A move that was held back plays first, since scrolling may take it out of sight.
    if (!this.hasNews || (t < 1 && !playing)) return;
    this.hasNews = false;
    this.task.lastElementChild?.scrollIntoView({ block: "nearest" });
  }
}
