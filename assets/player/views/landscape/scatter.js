// Draws a recorded run's evaluations as dots, wherever there are no contours to stand for them.

import { countUpTo, mixAll } from "../../core/maths.js";
import { cross, mark } from "../../drawing/shapes.js";
import { Layer } from "../../drawing/layer.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Grid } from "../../drawing/grid.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Point } from "../../types/scene.js" */

const CELL = 3; // pixels; a second dot of the same style in one cell would not be seen
const SHADES = 6;
const [UNDEFINED, INFEASIBLE] = [SHADES, SHADES + 1]; // the styles that are not a shade

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Point} pixel
 * @param {number} dotStyle
 * @param {Surface} surface
 */
function drawDot(context, pixel, dotStyle, { theme, em }) {
  if (dotStyle === UNDEFINED)
    return mark(context, "circle", pixel, em / 6, { stroke: theme.muted });
  if (dotStyle === INFEASIBLE)
    return cross(context, pixel, em / 6, { stroke: theme.alarm, alpha: 0.7 });
  const colour = mixAll(theme.landscape.line, theme.landscape.high, (0.7 * dotStyle) / SHADES);
  mark(context, "circle", pixel, em / 4.5, { fill: `rgb(${colour})` });
}

/**
 * Returns an evaluation's style: UNDEFINED, INFEASIBLE, or its shade among `levels`.
 * @param {Run} run
 * @param {number} evaluation
 * @param {number[]} levels
 */
function dotStyleOf(run, evaluation, levels) {
  const value = run.evaluations.fun[evaluation];
  if (!Number.isFinite(value)) return UNDEFINED;
  return run.scatter?.[evaluation] ? countUpTo(levels, value) : INFEASIBLE;
}

/** A layer with a dot for each evaluation so far, in a stronger shade the better it is. */
export class Scatter {
  #surface;
  #run;
  #levels;
  /** How many evaluations are on the layer. */
  #drawn = 0;
  /** @type {Set<string>} */
  #taken = new Set();
  layer;

  /**
   * @param {Surface} surface
   * @param {Run} run
   */
  constructor(surface, run) {
    this.#surface = surface;
    this.#run = run;
    this.layer = new Layer(surface, "scatter");
    const values = run.evaluations.fun
      .filter((value, i) => run.scatter?.[i] && Number.isFinite(value))
      .sort();
    this.#levels = Array.from(
      { length: SHADES - 1 },
      (_, i) => values[Math.floor(((i + 1) * values.length) / SHADES)],
    );
  }

  /**
   * Shows the evaluations up to `step`. Playing forwards only adds dots, so a frame costs the same
   * however long the run is.
   * @param {Viewport} viewport
   * @param {number} step
   * @param {Grid | null} grid
   */
  draw(viewport, step, grid) {
    const { layer } = this;
    const spent = this.#run.steps.nfev[step];
    if (spent < this.#drawn) layer.invalidate();
    layer.paint([viewport.window, grid], (context) => {
      viewport.clip(context);
      this.#drawn = 0;
      this.#taken = new Set();
    });
    layer.add((context) => this.#addDots(context, viewport, spent, grid));
  }

  /**
   * Draws the dots that are still missing among the first `spent` evaluations.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} spent
   * @param {Grid | null} grid
   */
  #addDots(context, viewport, spent, grid) {
    const run = this.#run;
    const surface = this.#surface;
    for (; this.#drawn < spent; this.#drawn++) {
      const point = run.point(this.#drawn);
      const pixel = viewport.pixel(point);
      const dotStyle = dotStyleOf(run, this.#drawn, this.#levels);
      const cell = `${Math.round(pixel[0] / CELL)},${Math.round(pixel[1] / CELL)},${dotStyle}`;
      if (!viewport.holds(pixel) || this.#taken.has(cell) || grid?.hasValueAt(point)) continue;
      this.#taken.add(cell);
      drawDot(context, pixel, dotStyle, surface);
    }
  }
}
