// Each convergence test against its threshold, through one search.

import { el, setText } from "../../core/dom.js";
import { label, line, mark, path } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { number } from "../../core/maths.js";
import { readoutThrottle } from "../../core/throttle.js";
import { Viewport } from "../../drawing/viewport.js";

/** @import { HeldTest, Search, UnitWindow } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

/**
 * A convergence test.
 * @typedef {object} Test
 * @property {string} name the name of its slider
 * @property {HeldTest["name"]} value the column of the steps that it measures
 * @property {"small_tol" | "flat_tol" | "edge_ratio_tol" | "shape_tol"} threshold
 * @property {string} symbol the name of the threshold
 * @property {string} measures what its curve is, in words
 * @property {boolean} [degeneracy] whether it is one of the tests for a degenerate simplex
 */

/** @type {Test[]} */
const TESTS = [
  { name: "small", value: "size", threshold: "small_tol", symbol: "εs1", measures: "size" },
  {
    name: "flat",
    value: "spread",
    threshold: "flat_tol",
    symbol: "εs2",
    measures: "spread of values",
  },
  {
    name: "edges",
    value: "edge_ratio",
    threshold: "edge_ratio_tol",
    symbol: "εs3",
    measures: "edge ratio",
    degeneracy: true,
  },
  {
    name: "shape",
    value: "shape",
    threshold: "shape_tol",
    symbol: "εs4",
    measures: "shape",
    degeneracy: true,
  },
];
// During these steps the simplex is only a stencil, to which the tests do not apply.
const STENCIL_STEPS = /** @type {const} */ (["stencil", "gradient", "curvature"]);
const ROOM_FOR_ZERO = 0.25; // of the height that the other values take
const INSET = 4; // pixels, so that the dot is drawn whole

/** One test: its reading, over its curve on a logarithmic scale and its threshold as a dashed line. */
class Gauge {
  #surface;
  #run;
  #test;
  #layers;
  #reading = el("span");
  /** @type {Search | null} */
  #search = null;
  /**
   * The logarithm of the value at each step of that search.
   * @type {number[]}
   */
  #heights = [];
  /** @type {UnitWindow} */
  #window = [0, 1, 0, 1];
  el;

  /**
   * @param {RunInputs} inputs
   * @param {Test} test
   */
  constructor({ surface, run }, test) {
    this.#surface = surface;
    this.#run = run;
    this.#test = test;
    this.#layers = ["curves", "cursor"].map((name) => new Layer(surface, name));
    const title = `The simplex's ${test.measures}. The search ends when it falls below ${test.symbol}.`;
    this.el = el(
      "section",
      { class: "gauge", title },
      el("p", {}, el("b", {}, test.name), " ", this.#reading),
      figure("", title, ...this.#layers.map((layer) => layer.el)),
    );
  }

  /**
   * Returns why the test cannot end the search at a step, or "" if it can.
   * @param {number} step
   */
  #exemption(step) {
    const { steps, events } = this.#run;
    if (STENCIL_STEPS.some((kind) => events[kind].includes(step))) return "a stencil";
    if (!this.#test.degeneracy) return "";
    if (steps.touches_bound[step]) return "on a bound";
    return steps.size[step] < steps.small_tol[step] ? "small" : "";
  }

  /**
   * Takes the curve of a search, and a window that holds both it and the threshold.
   * @param {Search} search
   */
  #show(search) {
    const { steps } = this.#run;
    const values = steps[this.#test.value].subarray(search.first, search.last + 1);
    this.#search = search;
    this.#heights = Array.from(values, Math.log10);
    const finite = [...this.#heights, Math.log10(steps[this.#test.threshold][search.last])].filter(
      Number.isFinite,
    );
    const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
    const high = finite.reduce((a, b) => Math.max(a, b), low + 1);
    // Zero has no logarithm, so it is drawn at the bottom, which must then be under the threshold.
    const bottom = values.includes(0) ? low - ROOM_FOR_ZERO * (high - low) : low;
    this.#window = [0, Math.max(values.length - 1, 1), bottom, high];
  }

  /**
   * Returns the test at a step: its value and threshold, any exemption, and whether it holds.
   * @param {number} step
   */
  #at(step) {
    const value = this.#run.steps[this.#test.value][step];
    const threshold = this.#run.steps[this.#test.threshold][step];
    const exemption = value < threshold && this.#exemption(step);
    return { value, threshold, exemption, holds: value < threshold && !exemption };
  }

  /** @param {number} step */
  showReading(step) {
    const { value, holds } = this.#at(step);
    setText(this.#reading, number(value, 2));
    this.#reading.className = holds ? "alarm" : "";
  }

  /**
   * @param {Search} search
   * @param {number} step
   */
  draw(search, step) {
    const test = this.#test;
    const { theme, em } = this.#surface;
    const [curve, cursor] = this.#layers;
    if (search !== this.#search) this.#show(search);
    const { colour } = this.#run.marks[search.kind];
    const { threshold, exemption, holds } = this.#at(step);
    const { width, height } = curve.measure();
    const viewport = new Viewport(this.#window, [
      INSET,
      INSET,
      width - 2 * INSET,
      height - INSET - em,
    ]);
    /** @param {number} i */
    const pixel = (i) => viewport.pixel([i, Math.max(this.#heights[i], this.#window[2])]);
    curve.paint([search], (context) => {
      const pixels = this.#heights.map((_, i) => pixel(i)).filter(([, y]) => Number.isFinite(y));
      path(context, pixels, { stroke: colour, width: em / 9 });
    });
    cursor.paint([step], (context) => {
      const y = viewport.y(Math.max(Math.log10(threshold), this.#window[2]));
      const ink = holds ? theme.alarm : theme.muted;
      line(context, [0, y], [width, y], { stroke: ink, dash: [3, 3] });
      context.font = this.#surface.font(0.8);
      const named = `${test.symbol} = ${number(threshold)}`;
      const limit = context.measureText(named).width < width ? named : number(threshold);
      const lines = exemption ? ["ignored:", exemption] : [limit];
      lines.toReversed().forEach((text, i) => {
        label(context, text, [1, height - (0.42 + 1.05 * i) * em], theme, { colour: ink });
      });
      mark(context, "circle", pixel(step - search.first), em / 5, {
        fill: holds ? ink : theme.ink,
      });
    });
  }
}

/**
 * The four tests of the current search. At a restart they stay with the search that has just ended,
 * since they are the reason for it.
 */
export class Gauges {
  #run;
  #gauges;
  #isDue = readoutThrottle();
  #heading = el("p", { class: "muted" });
  el;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    this.#run = inputs.run;
    this.#gauges = TESTS.map((test) => new Gauge(inputs, test));
    this.el = el(
      "div",
      { class: "gauges" },
      el(
        "div",
        {},
        this.#heading,
        this.#gauges.map((gauge) => gauge.el),
      ),
    );
  }

  /** @param {Frame} frame */
  draw(frame) {
    const run = this.#run;
    const isOver = run.search(frame.step).last === frame.step;
    const step = frame.step && run.isRestart(frame.step) && !isOver ? frame.step - 1 : frame.step;
    const search = run.search(step);
    const shown = Math.min(step, search.last);
    setText(this.#heading, `Tests of search\u00a0${run.searchIndex(step) + 1}`);
    // A reading may take a line from its curve. All come first, so that the page is laid out once.
    if (this.#isDue(frame)) for (const gauge of this.#gauges) gauge.showReading(shown);
    for (const gauge of this.#gauges) gauge.draw(search, shown);
  }
}
