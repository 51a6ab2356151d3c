// Each constraint at the best vertex, over time and now, with its λ. A violated one is red.

import { el, setText } from "../../core/dom.js";
import { number } from "../../core/maths.js";
import { fitted } from "../../core/names.js";
import { readoutThrottle } from "../../core/throttle.js";
import { line, path } from "../../drawing/shapes.js";
import { Traces } from "./traces.js";

/** @import { Frame, RunInputs } from "../../types/view.js" */
/** @import { Strip } from "./traces.js" */

const MOST_ROWS = 10; // beyond this, there are two columns
const LEAST_SHARE = 0.05; // of a constraint's largest size: below it, the scale is linear

/**
 * Returns a function that maps g to a height from 0 to 1, with g = 0 in the middle. Large values
 * are squeezed, so that small ones show.
 * @param {Float32Array} values
 * @returns {(g: number) => number}
 */
function gScale(values) {
  const largest = values.reduce((most, g) => Math.max(most, Math.abs(g) || 0), 0) || 1;
  return (g) => 0.5 + Math.asinh(g / largest / LEAST_SHARE) / Math.asinh(1 / LEAST_SHARE) / 2;
}

/** A table with a row for each constraint: its name, its history, g and λ. */
export class Constraints {
  #surface;
  #run;
  #space;
  #rows;
  #isDue = readoutThrottle();
  /** @type {Traces[]} */
  #traces = [];
  #summary = el("span");
  el;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    const { surface, run } = inputs;
    const { space } = run;
    if (!space)
      throw new Error("The constraints' histories need a run of more than two variables.");
    this.#surface = surface;
    this.#run = run;
    this.#space = space;
    this.#rows = run.constraintNames.map((name) => ({
      name: fitted(name),
      g: el("span", { class: "value" }),
      weight: el("span", { class: "weight" }),
    }));
    const count = this.#rows.length;
    const split = count > MOST_ROWS ? Math.ceil(count / 2) : count;
    this.el = el(
      "section",
      { class: "constraints", style: `--rows: ${split}` },
      el("header", {}, el("b", {}, "Constraints g ≤ 0"), this.#summary),
      el(
        "div",
        { class: "rows" },
        this.#table(inputs, 0, split),
        split < count && this.#table(inputs, split, split),
      ),
    );
  }

  /**
   * Returns a table of `length` constraints, from the one at index `first`.
   * @param {RunInputs} inputs
   * @param {number} first
   * @param {number} length
   */
  #table(inputs, first, length) {
    const rows = this.#rows.slice(first, first + length);
    const traces = new Traces(
      inputs,
      "Each constraint and its λ over time",
      rows.length,
      (context, row, strip) => this.#drawHistory(context, first + row, strip),
    );
    this.#traces.push(traces);
    traces.el.style.gridRowEnd = `${rows.length + 2}`;
    rows.forEach((row, i) =>
      Object.values(row).forEach((cell) => (cell.style.gridRow = `${i + 2}`)),
    );
    return el(
      "div",
      { class: "table", style: `--rows: ${length}` },
      el("span", { class: "heading history" }, "history"),
      el("span", { class: "heading value" }, "g"),
      el("span", { class: "heading weight" }, "λ"),
      traces.el,
      rows.flatMap((row) => Object.values(row)),
    );
  }

  /**
   * Draws one constraint's g and λ over the whole run, shaded where it is violated.
   * @param {CanvasRenderingContext2D} context
   * @param {number} constraint
   * @param {Strip} strip
   */
  #drawHistory(context, constraint, strip) {
    const run = this.#run;
    const { theme } = this.#surface;
    /** @param {number} step */
    const at = (step) => step * run.constraintCount + constraint;
    const values = Float32Array.from({ length: run.length }, (_, step) => this.#space.g[at(step)]);
    const scale = gScale(values);
    const weights = run.penaltyHistory(constraint);
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight)) || 1;
    const floor = strip.y(0);
    const violations = strip.curve((step) => this.#space.violated[at(step)]);
    path(context, [[violations[0][0], floor], ...violations, [strip.width, floor]], {
      fill: theme.alarm,
      alpha: 0.25,
    });
    line(context, [0, strip.y(0.5)], [strip.width, strip.y(0.5)], { stroke: theme.grid });
    path(
      context,
      strip.curve((step) => weights[step] / heaviest),
      { stroke: theme.penalty, width: 1.2 },
    );
    path(
      context,
      strip.curve((step) => scale(values[step])),
      { stroke: theme.ink, width: 1.1 },
    );
  }

  /** @param {Frame} frame */
  draw(frame) {
    for (const traces of this.#traces) traces.draw(frame);
    if (!this.#isDue(frame)) return;
    const run = this.#run;
    const rows = this.#rows;
    const first = frame.step * rows.length;
    const weights = run.penalties(frame.step);
    let violated = 0;
    rows.forEach(({ name, g, weight }, i) => {
      const isViolated = Boolean(this.#space.violated[first + i]);
      if (isViolated) violated += 1;
      name.classList.toggle("alarm", isViolated);
      g.classList.toggle("alarm", isViolated);
      setText(g, number(this.#space.g[first + i], 2));
      setText(weight, number(weights[i]));
    });
    this.el.style.setProperty("--penalty", this.#surface.theme.penalty);
    this.#summary.classList.toggle("alarm", violated > 0);
    setText(this.#summary, violated ? `${violated} of ${rows.length} violated` : "all met");
  }
}
