// The line over a lesson or a presentation: where one is in the course, and the formula.

import { mathml } from "./rich-text.js";
import { el, iconButton, setText } from "../core/dom.js";

/**
 * Returns the formula with each term of its sum in a row of its own, so that it can wrap. A browser
 * breaks no line inside a row of MathML.
 */
function inTerms([tag, attributes, ...children]) {
  while (children.length === 1 && children[0][0] === "mrow") children = children[0].slice(2);
  const groups = [[]];
  let depth = 0;
  for (const child of children) {
    const sign = child[0] === "mo" ? child[2] : "";
    const term = groups.at(-1);
    // A closing bracket may be the base of a power.
    for (const text of [child].flat(Infinity)) depth += Number(text === "(") - Number(text === ")");
    const isBreak = ["+", "−"].includes(sign) && depth === 0 && term.length > 0;
    term.push(isBreak ? ["mo", { form: "infix" }, sign] : child);
    if (isBreak) groups.push([]);
  }
  return [tag, attributes, ...groups.map((group) => ["mrow", {}, ...group])];
}

/**
 * Returns the previous and the next lesson. A page that is not a lesson counts as standing just
 * before the lesson that is most like it.
 */
export function neighbours({ course, lesson }) {
  if (!course) return {};
  const { lessons, nearest } = course;
  const at = lessons.findIndex(({ key }) => key === (lesson?.key ?? nearest));
  return { previous: lessons[at - 1], next: lessons[lesson ? at + 1 : at] };
}

/** Returns the one button that opens the next lesson, or null if the host cannot open lessons. */
export function nextButton({ payload, host, visit }) {
  if (!payload.course || !host.openLesson) return null;
  const { next } = neighbours(payload);
  const attributes = {
    type: "button",
    class: "primary next-lesson",
    title: `${next?.title ?? "This is the last lesson"} (N)`,
    disabled: !next,
    onclick: () => (visit ? visit.goOn() : host.openLesson(next)),
  };
  return el("button", attributes, "Next lesson");
}

/** The bar: the formula and, if the host can open lessons, the contents and the progress. */
export class CourseBar {
  constructor(player) {
    const { payload, host, inLesson } = player;
    this.player = player;
    const formula =
      payload.formula &&
      player.uses("formula") &&
      el(
        "div",
        { class: "formula", tabindex: 0, role: "math", "aria-label": "The function" },
        mathml(inTerms(payload.formula)),
      );
    if (!payload.course || !host.openLesson) {
      this.el = el("div", { class: "course-bar" }, formula, host.classroom?.el);
      return;
    }
    const { previous } = neighbours(payload);
    const back = iconButton("previous", "Back to the previous lesson", "P", () =>
      host.openLesson(previous),
    );
    back.disabled = !previous;
    this.tally = el("div", {
      class: "tally",
      role: "progressbar",
      "aria-label": "Lessons done",
      "aria-valuemin": 0,
      "aria-valuemax": payload.course.lessons.length,
    });
    this.el = el(
      "nav",
      { class: "course-bar", "aria-label": "Course" },
      formula,
      back,
      this.contents(),
      inLesson ? this.tally : nextButton(player),
      host.classroom?.el,
    );
    this.showProgress();
  }

  /** Returns the menu of all the lessons, by chapter, with a way to start afresh at its end. */
  contents() {
    const { payload, host } = this.player;
    const { lessons } = payload.course;
    this.options = lessons.map(({ key }, index) =>
      el("option", { value: index, selected: key === payload.lesson?.key }),
    );
    this.afresh = el("option", { value: "afresh" }, "Start afresh…");
    const chapter = (name) =>
      el(
        "optgroup",
        { label: name },
        this.options.filter((_, index) => lessons[index].chapter === name),
      );
    const onchange = ({ target }) => {
      if (!this.afresh.selected) return host.openLesson(lessons[target.value]);
      for (const option of target.options) option.selected = option.defaultSelected;
      this.startAfresh();
    };
    return el(
      "select",
      { "aria-label": "Lesson", onchange },
      !payload.lesson && el("option", { selected: true, disabled: true }, "Lessons…"),
      [...new Set(lessons.map((each) => each.chapter))].map(chapter),
      this.afresh,
    );
  }

  startAfresh() {
    const { payload, host, progress, answers, visit } = this.player;
    if (!confirm("Forget your ticks and your test, and go back to the first lesson?")) return;
    progress.clear();
    answers.clear();
    visit?.begin();
    this.player.redraw();
    host.openLesson(payload.course.lessons[0]);
  }

  /** Ticks the lessons that are done, and counts them. */
  showProgress() {
    if (!this.tally) return;
    const { payload, progress } = this.player;
    const { lessons } = payload.course;
    const ticks = lessons.map(({ key }) => progress.isDone(key));
    lessons.forEach(({ title }, i) =>
      setText(this.options[i], `${ticks[i] ? "✓ " : ""}${i + 1}. ${title}`),
    );
    const done = ticks.filter(Boolean).length;
    setText(this.tally, `${done} of ${lessons.length} done`);
    this.tally.setAttribute("aria-valuenow", done);
    this.tally.setAttribute("aria-valuetext", this.tally.textContent);
    this.tally.style.setProperty("--share", done / lessons.length);
  }
}
