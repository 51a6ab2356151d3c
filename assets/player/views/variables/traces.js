// Rows of small curves over the evaluations, with a cursor at the step. A click goes there.

import { clamp, countUpTo } from "../../core/maths.js";
import { line } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";

/** @import { Frame, RunInputs } from "../../types/view.js" */

const TALLEST = 4.5; // em, of one row
const FILLED = 0.82; // of a row's height
const VEIL = 0.62; // the opacity of the veil over the steps that are still to come

/**
 * One row's rectangle, in pixels.
 * @typedef {object} Strip
 * @property {number} top
 * @property {number} width
 * @property {number} height
 * @property {(share: number) => number} y returns the pixel at a share of its height
 * @property {(shareAt: (step: number) => number) => number[][]} curve returns the pixels of a curve
 *   that has this share of its height at each step
 */

/** A stack of strips that share an axis of evaluations. The caller paints each strip. */
export class Traces {
  #surface;
  #run;
  #rows;
  #paintRow;
  #layers;
  el;

  /**
   * @param {Pick<RunInputs, "state" | "surface" | "run">} inputs
   * @param {string} title
   * @param {number} rows
   * @param {(context: CanvasRenderingContext2D, row: number, strip: Strip) => void} paintRow
   */
  constructor({ state, surface, run }, title, rows, paintRow) {
    this.#surface = surface;
    this.#run = run;
    this.#rows = rows;
    this.#paintRow = paintRow;
    this.#layers = ["traces", "now"].map((name) => new Layer(surface, name));
    this.el = figure("traces", title, ...this.#layers.map((layer) => layer.el));
    this.el.onclick = ({ offsetX }) => {
      const spent = (offsetX / this.#layers[0].width) * run.totalEvaluations;
      state.goTo(countUpTo(state.playhead.clock, spent) - 1);
    };
  }

  /** @param {number} step */
  #x(step) {
    return (this.#layers[0].width * this.#run.steps.nfev[step]) / this.#run.totalEvaluations;
  }

  /**
   * @param {number} row
   * @returns {Strip}
   */
  #strip(row) {
    const { width, height } = this.#layers[0];
    const tall = Math.min((FILLED * height) / this.#rows, TALLEST * this.#surface.em);
    const top = ((row + 0.5) * height) / this.#rows - tall / 2;
    /** @param {number} share */
    const y = (share) => top + tall * (1 - clamp(share, 0, 1));
    return {
      top,
      width,
      height: tall,
      y,
      curve: (shareAt) => this.#curve((step) => y(shareAt(step))),
    };
  }

  /**
   * Returns the pixels of a curve, thinned to three for each column of pixels: the two extremes and
   * the last.
   * @param {(step: number) => number} yAt
   */
  #curve(yAt) {
    const points = [];
    for (let step = 0; step < this.#run.length;) {
      const x = Math.round(this.#x(step));
      let [least, most, last] = [Infinity, -Infinity, NaN];
      for (; step < this.#run.length && Math.round(this.#x(step)) === x; step++) {
        last = yAt(step);
        least = Math.min(least, last);
        most = Math.max(most, last);
      }
      points.push([x, least], [x, most], [x, last]);
    }
    return points;
  }

  /** @param {Frame} frame */
  draw({ step }) {
    const { theme } = this.#surface;
    const [curves, now] = this.#layers;
    curves.paint([], (context) => {
      for (let row = 0; row < this.#rows; row++) {
        const strip = this.#strip(row);
        context.fillStyle = theme.well;
        context.fillRect(0, strip.top, strip.width, strip.height);
        this.#paintRow(context, row, strip);
      }
    });
    const x = Math.min(Math.round(this.#x(step)), curves.width - 1);
    now.paint([x], (context) => {
      const last = this.#strip(this.#rows - 1);
      context.globalAlpha = VEIL;
      context.fillStyle = theme.paper;
      context.fillRect(x, 0, now.width, now.height);
      line(context, [x, this.#strip(0).top], [x, last.top + last.height], { stroke: theme.ink });
    });
  }
}
