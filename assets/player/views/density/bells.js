// How φ is made, along the first variable: a bell on each remembered point, their sum, and that sum
// turned over. With one variable it is the papers' Fig. 1.

import { drawCandidates } from "../move/construction.js";
import { el, setText } from "../../core/dom.js";
import { inlineMark, label, line, mark, path } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { count, mix, ticks } from "../../core/maths.js";
import { shortened } from "../../core/names.js";
import { pointAt } from "../../data/run.js";

/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Point } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

/**
 * A function from a share of the box to a height.
 * @typedef {(x: number) => number} Curve
 */

const SAMPLES = 241;
const MOST_BELLS = 60; // that are drawn one by one; the sum has them all

/**
 * Returns the curves for bells at `centres`, with heights between 0 and 1: `bell(centre)` and
 * `sum` on one scale, and `phi` of equation (6) on another.
 * @param {number[]} centres
 * @param {number} alpha
 * @returns {{xs: number[], bell: (centre: number) => Curve, sum: Curve, phi: Curve}}
 */
export function bellCurves(centres, alpha) {
  /** @type {(centre: number, x: number) => number} */
  const gaussian = (centre, x) => Math.exp(-((x - centre) ** 2) / (2 * alpha));
  /** @type {Curve} */
  const total = (x) => centres.reduce((sum, centre) => sum + gaussian(centre, x), 0);
  // A narrow bell peaks between the samples, so the centres are sampled too.
  const samples = Array.from({ length: SAMPLES }, (_, i) => i / (SAMPLES - 1));
  const xs = [...samples, ...centres.slice(0, MOST_BELLS)].sort((a, b) => a - b);
  const totals = xs.map(total);
  const [floor, peak] = [Math.min(...totals), Math.max(...totals)];
  return {
    xs,
    bell: (centre) => (x) => gaussian(centre, x) / peak,
    sum: (x) => total(x) / (peak || 1),
    phi: (x) => (peak > floor ? Math.max(0, peak - total(x)) / (peak - floor) : 1),
  };
}

/** The bells over φ, with a restart's candidates standing on φ. */
export class Bells {
  #surface;
  #run;
  #layers;
  #note = el("span", { class: "muted" });
  /**
   * The remembered points, along the first variable.
   * @type {number[]}
   */
  #centres = [];
  #curves;
  el;

  /** @param {RunInputs} inputs */
  constructor({ surface, run }) {
    this.#surface = surface;
    this.#run = run;
    this.#layers = ["bells", "bell-candidates"].map((name) => new Layer(surface, name));
    this.#curves = bellCurves(this.#centres, run.alpha);
    const title =
      run.variables > 1 ? `Seen along ${shortened(run.axes[0])} alone` : "How φ is made";
    const { colour } = run.marks.probabilistic_restart;
    this.el = el(
      "section",
      { class: "bells" },
      el("header", {}, el("b", {}, title), this.#note),
      figure("", "The bells and φ", ...this.#layers.map((layer) => layer.el)),
      el(
        "p",
        { class: "colour-key caption" },
        el("span", {}, inlineMark({ shape: "square", colour: "currentColor" }), "remembered"),
        el(
          "span",
          { class: "hollow" },
          inlineMark({ shape: "circle", colour: "none" }),
          "candidate",
        ),
        el("span", {}, inlineMark({ shape: "circle", colour }), "winner"),
      ),
    );
  }

  /**
   * Returns the pixel for a share of the box and a height, in the upper (0) or lower (1) row.
   * @param {number} row
   * @param {number} x
   * @param {number} height
   * @returns {Point}
   */
  #pixel(row, x, height) {
    const { width, height: whole } = this.#layers[0].measure();
    const { em } = this.#surface;
    const each = (whole - 1.4 * em) / 2;
    const top = row * each + 1.9 * em;
    return [mix(0.8 * em, width - 0.8 * em, x), mix((row + 1) * each, top, height)];
  }

  /** @param {Frame} frame */
  draw(frame) {
    const surface = this.#surface;
    const run = this.#run;
    const remembered = run.steps.memory[frame.step];
    if (remembered !== this.#centres.length) {
      this.#centres = Array.from({ length: remembered }, (_, i) => pointAt(run.memory, i)[0]);
      this.#curves = bellCurves(this.#centres, run.alpha);
    }
    /** @type {Pick<Viewport, "pixel">} */
    const onPhi = { pixel: (point) => this.#pixel(1, point[0], this.#curves.phi(point[0])) };
    this.#layers[0].paint([remembered], (context) => this.#drawCurves(context));
    this.#layers[1].paint([frame.step, frame.t], (context) =>
      drawCandidates(context, onPhi, surface, run, frame),
    );
    setText(this.#note, `${count(remembered)} in memory`);
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawCurves(context) {
    const run = this.#run;
    const centres = this.#centres;
    const { theme, em } = this.#surface;
    const { xs, bell, sum, phi } = this.#curves;
    /** @type {(row: number, height: Curve, colour: string, width: number) => void} */
    const curve = (row, height, colour, width) => {
      const pixels = xs.map((x) => this.#pixel(row, x, height(x)));
      const outline = [this.#pixel(row, 0, 0), ...pixels, this.#pixel(row, 1, 0)];
      if (width > 1) path(context, outline, { fill: colour, alpha: 0.14 });
      path(context, pixels, { stroke: colour, width });
    };
    for (const centre of centres.slice(0, MOST_BELLS)) curve(0, bell(centre), theme.muted, 1);
    curve(0, sum, theme.ink, 2);
    curve(1, phi, run.marks.probabilistic_restart.colour, 2.5);
    ["A bell on each point, and their sum", "φ: the sum upside down"].forEach((text, row) => {
      const [x, y] = this.#pixel(row, 0, 1);
      line(context, this.#pixel(row, 0, 0), this.#pixel(row, 1, 0), { stroke: theme.muted });
      label(context, text, [x, y - 0.9 * em], theme);
    });
    for (const centre of centres)
      mark(context, "square", this.#pixel(0, centre, 0), 0.25 * em, { fill: theme.ink });
    const [low, high] = run.bounds[0];
    for (const tick of ticks(low, high, this.#layers[0].width / (5 * em))) {
      const [x, y] = this.#pixel(1, (tick.value - low) / (high - low), 0);
      label(context, tick.label, [x, y + 0.8 * em], theme, {
        colour: theme.muted,
        align: "center",
      });
    }
  }
}
