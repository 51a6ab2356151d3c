// The line over a lesson or a presentation: where one is in the course, and the formula.

import { el } from "../core/dom.js";

const MATHML = "http://www.w3.org/1998/Math/MathML";

/** Returns the MathML element for a list of tag, attributes and children. Text stays text. */
function mathml(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, ...children] = node;
  const element = document.createElementNS(MATHML, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.map(mathml));
  return element;
}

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

/** Returns the bar: the formula and, if the host can open lessons, the way to the others. */
export function courseBar(player) {
  const { payload, host } = player;
  const formula =
    payload.formula &&
    el(
      "div",
      { class: "formula", tabindex: 0, role: "math", "aria-label": "The function" },
      payload.lesson?.activity === "blind"
        ? "The function is hidden."
        : mathml(inTerms(payload.formula)),
    );
  if (!payload.course || !host.openLesson) return el("div", { class: "course-bar" }, formula);
  const { previous, next } = neighbours(payload);
  const button = (text, name, key, target) =>
    el(
      "button",
      {
        type: "button",
        class: key === "N" && "primary",
        "aria-label": name,
        title: `${target?.title ?? name} (${key})`,
        disabled: !target,
        onclick: () => host.openLesson(target),
      },
      text,
    );
  return el(
    "nav",
    { class: "course-bar", "aria-label": "Course" },
    formula,
    contents(player),
    button("Back", "Back to the previous lesson", "P", previous),
    button("Next", "Next lesson", "N", next),
  );
}

/** Returns the menu of all the lessons, by chapter. */
function contents({ payload, host }) {
  const { lessons } = payload.course;
  const option = ({ key, title }, index) =>
    el("option", { value: index, selected: key === payload.lesson?.key }, `${index + 1}. ${title}`);
  const chapter = (name) =>
    el(
      "optgroup",
      { label: name },
      lessons.map((each, index) => each.chapter === name && option(each, index)),
    );
  const menu = el(
    "select",
    { "aria-label": "Lesson", onchange: () => host.openLesson(lessons[menu.value]) },
    !payload.lesson && el("option", { selected: true, disabled: true }, "Lessons…"),
    [...new Set(lessons.map((each) => each.chapter))].map(chapter),
  );
  return menu;
}
