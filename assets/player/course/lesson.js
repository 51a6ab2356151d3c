// A lesson's words: its text, and its question with an answer or with choices.

import { el } from "../core/dom.js";

// Stored in place of a choice's index: the question is open, but nothing is chosen.
const UNFOLDED = "unfolded";

/** A lesson's words. `hasRoom` says that the choices fit without being folded away. */
export class LessonText {
  constructor(player, lesson, { hasRoom = false } = {}) {
    this.player = player;
    this.hasRoom = hasRoom;
    this.lesson = lesson;
    const { title, text, step, from, activity } = lesson;
    const replay = () => {
      player.goTo(from);
      player.playhead.stopAt = step;
      player.playhead.play();
    };
    // Several runs share a clock of evaluations, which shows no step numbers.
    const invitation = `Watch it happen${player.runs.length > 1 ? "" : `, up to step ${step}`}`;
    this.el = el(
      "div",
      { class: "prose lesson", tabindex: 0, role: "group", "aria-label": "Lesson" },
      el("h2", {}, title),
      el("p", {}, text),
      !activity && from < step && el("button", { type: "button", onclick: replay }, invitation),
      lesson.question && this.question(),
    );
  }

  /** What the viewer has answered. The player holds it, so it survives a move of the slider. */
  get answered() {
    return this.player.answers.get(this.lesson.key);
  }

  set answered(answer) {
    this.player.answers.set(this.lesson.key, answer);
  }

  /** Returns the question, with its choices or its answer. */
  question() {
    const { question, choices, answer } = this.lesson;
    const asked = el("b", {}, question);
    if (choices.length && this.hasRoom) return this.choices(asked);
    // In a tab only the first choice would be in view, and it would read as the answer.
    if (choices.length) return this.folded(asked, "choices", this.choices(null));
    return answer ? this.folded(asked, "answer", el("p", {}, answer)) : el("p", {}, asked);
  }

  /** Returns the question as a line that unfolds to show `content`. */
  folded(asked, name, content) {
    const details = el(
      "details",
      { open: this.answered !== undefined },
      el("summary", {}, asked, el("span", { class: "muted" }, ` Show the ${name}`)),
      content,
    );
    details.ontoggle = () => {
      this.answered = details.open ? (this.answered ?? UNFOLDED) : undefined;
      if (details.open) details.scrollIntoView({ block: "nearest" });
    };
    return details;
  }

  /** Returns a button for each choice, and the line on which its feedback appears. */
  choices(asked) {
    const { question, choices, answer } = this.lesson;
    const feedback = el("p", { class: "feedback", role: "status" });
    const choose = (index) => {
      const { right, feedback: text } = choices[index];
      this.answered = index;
      buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === index));
      feedback.dataset.right = right;
      feedback.replaceChildren(
        el("b", {}, right ? "✓ Right. " : "✗ Not quite. "),
        text,
        right ? ` ${answer}` : "",
      );
      feedback.scrollIntoView({ block: "nearest" });
    };
    const buttons = choices.map(({ text }, index) =>
      el("button", { type: "button", "aria-pressed": "false", onclick: () => choose(index) }, text),
    );
    if (choices[this.answered]) choose(this.answered);
    return el(
      "div",
      { class: "choices", role: "group", "aria-label": question },
      asked,
      buttons,
      feedback,
    );
  }

  draw() {}
}
