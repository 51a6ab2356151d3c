// Rows of small curves over the evaluations, with a cursor at the step. A click goes there.

import { clamp, countUpTo } from "../../core/maths.js";
import { line } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";

const TALLEST = 4.5; // em, of one row
const FILLED = 0.82; // of a row's height
const VEIL = 0.62; // the opacity of the veil over the steps that are still to come

/** A stack of strips that share an axis of evaluations. The caller paints each strip. */
export class Traces {
  /** `paintRow(context, row, strip)` draws one row. */
  constructor(player, run, title, rows, paintRow) {
    this.player = player;
    this.run = run;
    this.rows = rows;
    this.paintRow = paintRow;
    this.layers = ["traces", "now"].map((name) => new Layer(player, name));
    this.el = figure("traces", title, ...this.layers.map((layer) => layer.el));
    this.el.onclick = ({ offsetX }) => {
      const spent = (offsetX / this.layers[0].width) * run.totalEvaluations;
      player.goTo(countUpTo(player.playhead.clock, spent) - 1);
    };
  }

  x(step) {
    return (this.layers[0].width * this.run.steps.nfev[step]) / this.run.totalEvaluations;
  }

  /**
   * Returns a row's rectangle with two helpers: `y(share)` is the pixel at a share of its height,
   * and `curve(shareAt)` gives the pixels of a curve whose share at each step is `shareAt(step)`.
   */
  strip(row) {
    const { width, height } = this.layers[0];
    const tall = Math.min((FILLED * height) / this.rows, TALLEST * this.player.em);
    const top = ((row + 0.5) * height) / this.rows - tall / 2;
    const y = (share) => top + tall * (1 - clamp(share, 0, 1));
    return {
      top,
      width,
      height: tall,
      y,
      curve: (shareAt) => this.curve((step) => y(shareAt(step))),
    };
  }

  /**
   * Returns the pixels of a curve, thinned to three for each column of pixels: the two extremes and
   * the last.
   */
  curve(yAt) {
    const points = [];
    for (let step = 0; step < this.run.length;) {
      const x = Math.round(this.x(step));
      let [least, most, last] = [Infinity, -Infinity, NaN];
      for (; step < this.run.length && Math.round(this.x(step)) === x; step++) {
        last = yAt(step);
        least = Math.min(least, last);
        most = Math.max(most, last);
      }
      points.push([x, least], [x, most], [x, last]);
    }
    return points;
  }

  draw({ step }) {
    const { theme } = this.player;
    const [curves, now] = this.layers;
    curves.paint([], (context) => {
      for (let row = 0; row < this.rows; row++) {
        const strip = this.strip(row);
        context.fillStyle = theme.well;
        context.fillRect(0, strip.top, strip.width, strip.height);
        this.paintRow(context, row, strip);
      }
    });
    const x = Math.min(Math.round(this.x(step)), curves.width - 1);
    now.paint([x], (context) => {
      const last = this.strip(this.rows - 1);
      context.globalAlpha = VEIL;
      context.fillStyle = theme.paper;
      context.fillRect(x, 0, now.width, now.height);
      line(context, [x, this.strip(0).top], [x, last.top + last.height], { stroke: theme.ink });
    });
  }
}
