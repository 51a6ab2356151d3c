// A lesson's words: its text, and its question with an answer or with choices.

import { Choices } from "./choices.js";
import { richText } from "./rich-text.js";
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
      el("div", {}, richText(text)),
      !activity && from < step && el("button", { type: "button", onclick: replay }, invitation),
      lesson.question.length > 0 && this.question(),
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
    const asked = el("b", {}, richText(question));
    if (choices.length && this.hasRoom) return this.choices(asked);
    // In a tab only the first choice would be in view, and it would read as the answer.
    if (choices.length) return this.folded(asked, "choices", this.choices(null));
    return answer.length
      ? this.folded(asked, "answer", el("div", {}, richText(answer)))
      : el("p", {}, asked);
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
  choices() {
    const onchoose = (index) => (this.answered = index);
    const choices = new Choices(this.lesson, { seed: this.lesson.key, onchoose });
    if (this.lesson.choices[this.answered]) choices.show(this.answered);
    return choices.el;
  }

  draw() {}
}
