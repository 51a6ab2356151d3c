// The line over the pictures: which problem they show, and where one is in the course.

import { el, iconButton, setText } from "../core/dom.js";
import { neighbours } from "../state/course.js";
import { mathml } from "./rich-text.js";

/** @import { Markup } from "../types/columns.js" */
/** @import { CourseEntry } from "../types/payload.js" */
/** @import { Inputs } from "../types/view.js" */

/**
 * Returns by how many levels of brackets a node goes down. A closing bracket may be the base of a
 * power, and so be inside another node.
 * @param {string | Markup} node
 * @returns {number}
 */
function bracketsOpened(node) {
  if (typeof node === "string") return Number(node === "(") - Number(node === ")");
  const [, , ...children] = node;
  return children.reduce((sum, child) => sum + bracketsOpened(child), 0);
}

/**
 * Returns the formula with each term of its sum in a row of its own, so that it can wrap. A browser
 * breaks no line inside a row of MathML.
 * @param {Markup} formula
 * @returns {Markup}
 */
function inTerms([tag, attributes, ...children]) {
  while (children.length === 1 && Array.isArray(children[0]) && children[0][0] === "mrow")
    [, , ...children] = children[0];
  /** @type {Markup[]} */
  const rows = [["mrow", {}]];
  let depth = 0;
  for (const child of children) {
    const sign = child[0] === "mo" ? child[2] : "";
    const row = rows[rows.length - 1];
    const hasTerm = row.length > 2; // after its tag and its attributes
    depth += bracketsOpened(child);
    const isBreak = (sign === "+" || sign === "−") && depth === 0 && hasTerm;
    row.push(isBreak ? ["mo", { form: "infix" }, sign] : child);
    if (isBreak) rows.push(["mrow", {}]);
  }
  return [tag, attributes, ...rows];
}

/**
 * Returns the one button that opens the next lesson, or null if the host cannot open lessons.
 * @param {Inputs} inputs
 */
export function nextButton({ state: { payload, visit }, host: { openLesson } }) {
  if (!payload.course || !openLesson) return null;
  const { next } = neighbours(payload);
  const attributes = {
    type: "button",
    class: "primary next-lesson",
    title: `${next?.title ?? "This is the last lesson"} (N)`,
    disabled: !next,
    onclick: () => (visit ? visit.goOn() : next && openLesson(next)),
  };
  return el("button", attributes, "Next lesson");
}

/** The bar: the formula and, if the host can open lessons, the contents and the progress. */
export class CourseBar {
  #state;
  #lessons;
  #options;
  #tally;
  /**
   * The revision of the progress that is shown.
   * @type {number | null}
   */
  #revision = null;

  /** @param {Inputs} inputs */
  constructor(inputs) {
    const { state, host, parts } = inputs;
    const { payload } = state;
    const { openLesson } = host;
    this.#state = state;
    this.#lessons = (openLesson && payload.course?.lessons) ?? [];
    this.#options = this.#lessons.map(({ key }, index) =>
      el("option", { value: index, selected: key === payload.lesson?.key }),
    );
    this.#tally = el("div", {
      class: "tally",
      role: "progressbar",
      "aria-label": "Lessons done",
      "aria-valuemin": 0,
      "aria-valuemax": this.#lessons.length,
    });
    const formula =
      payload.formula &&
      parts.has("formula") &&
      el(
        "div",
        { class: "formula", tabindex: 0, role: "math", "aria-label": "The function" },
        mathml(inTerms(payload.formula)),
      );
    if (!payload.course || !openLesson) {
      const title = parts.has("title") && el("h2", { class: "problem" }, payload.title);
      this.el = el("div", { class: "course-bar" }, title, formula, host.classroom?.el);
      return;
    }
    const { previous } = neighbours(payload);
    const goBack = () => previous && openLesson(previous);
    const back = iconButton("previous", "Back to the previous lesson", "P", goBack);
    back.disabled = !previous;
    this.el = el(
      "nav",
      { class: "course-bar", "aria-label": "Course" },
      formula,
      back,
      this.#contents(openLesson),
      parts.has("tally") ? this.#tally : nextButton(inputs),
      host.classroom?.el,
    );
    this.draw();
  }

  /**
   * Returns the menu of all the lessons, by chapter, with a way to start afresh at its end.
   * @param {(lesson: CourseEntry) => void} openLesson
   */
  #contents(openLesson) {
    const lessons = this.#lessons;
    const afresh = el("option", { value: "afresh" }, "Start afresh…");
    /** @param {string} name */
    const chapter = (name) =>
      el(
        "optgroup",
        { label: name },
        this.#options.filter((_, index) => lessons[index].chapter === name),
      );
    const menu = el(
      "select",
      { "aria-label": "Lesson" },
      !this.#state.payload.lesson && el("option", { selected: true, disabled: true }, "Lessons…"),
      [...new Set(lessons.map((each) => each.chapter))].map(chapter),
      afresh,
    );
    menu.onchange = () => {
      if (!afresh.selected) return openLesson(lessons[Number(menu.value)]);
      for (const option of menu.options) option.selected = option.defaultSelected;
      if (!confirm("Forget your ticks and your test, and go back to the first lesson?")) return;
      this.#state.startAfresh();
      openLesson(lessons[0]);
    };
    return menu;
  }

  /** Ticks the lessons that are done, and counts them. */
  draw() {
    const { progress } = this.#state;
    const lessons = this.#lessons;
    if (!lessons.length || this.#revision === progress.revision) return;
    this.#revision = progress.revision;
    const ticks = lessons.map(({ key }) => progress.isDone(key));
    lessons.forEach(({ title }, i) =>
      setText(this.#options[i], `${ticks[i] ? "✓ " : ""}${i + 1}. ${title}`),
    );
    const done = ticks.filter(Boolean).length;
    const words = `${done} of ${lessons.length} done`;
    setText(this.#tally, words);
    this.#tally.setAttribute("aria-valuenow", `${done}`);
    this.#tally.setAttribute("aria-valuetext", words);
    this.#tally.style.setProperty("--share", `${done / lessons.length}`);
  }
}
