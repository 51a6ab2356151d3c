// A lesson's words: its text, and its question with an answer or with choices.

import { el } from "../core/dom.js";

export class Lesson {
  constructor(stage, lesson) {
    this.stage = stage;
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
      lesson.choices.length ? this.choices() : lesson.question && this.hiddenAnswer(),
    );
  }

  /** What the viewer has answered outlasts a turn of the dial. */
  get answered() {
    return this.stage.answers.get(this.lesson.key);
  }

  set answered(answer) {
    this.stage.answers.set(this.lesson.key, answer);
  }

  hiddenAnswer() {
    const { question, answer } = this.lesson;
    if (!answer) return el("p", {}, el("b", {}, question));
    const details = el(
      "details",
      { open: this.answered === true },
      el("summary", {}, el("b", {}, question), el("span", { class: "muted" }, " Show the answer")),
      el("p", {}, answer),
    );
    details.ontoggle = () => {
      this.answered = details.open;
      if (details.open) details.scrollIntoView({ block: "nearest" });
    };
    return details;
  }

  choices() {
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
      el("b", {}, question),
      buttons,
      feedback,
    );
  }

  draw() {}
}
