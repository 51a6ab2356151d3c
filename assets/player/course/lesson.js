// A lesson's words: its text, and its question with an answer or with choices.

import { el } from "../core/dom.js";

const UNFOLDED = "unfolded"; // in place of a choice's index

export class Lesson {
  constructor(stage, lesson, { hasRoom = false } = {}) {
    this.stage = stage;
    this.hasRoom = hasRoom;
    this.lesson = lesson;
    const { title, text, step, from, activity } = lesson;
    const replay = () => {
      stage.goTo(from);
      stage.playhead.stopAt = step;
      stage.playhead.play();
    };
    // Several runs share a clock of evaluations, which shows no step numbers.
    const invitation = `Watch it happen${stage.runs.length > 1 ? "" : `, up to step ${step}`}`;
    this.el = el(
      "div",
      { class: "prose lesson", tabindex: 0, role: "group", "aria-label": "Lesson" },
      el("h2", {}, title),
      el("p", {}, text),
      !activity && from < step && el("button", { type: "button", onclick: replay }, invitation),
      lesson.question && this.question(),
    );
  }

  /** What the viewer has answered outlasts a turn of the dial. */
  get answered() {
    return this.stage.answers.get(this.lesson.key);
  }

  set answered(answer) {
    this.stage.answers.set(this.lesson.key, answer);
  }

  question() {
    const { question, choices, answer } = this.lesson;
    const asked = el("b", {}, question);
    if (choices.length && this.hasRoom) return this.choices(asked);
    // In a tab only the first choice would be in view, and it would read as the answer.
    if (choices.length) return this.folded(asked, "choices", this.choices(null));
    return answer ? this.folded(asked, "answer", el("p", {}, answer)) : el("p", {}, asked);
  }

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
