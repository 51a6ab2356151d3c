// Draws the earlier points of a recorded run: those that were evaluated before it began.

import { cross, mark } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Earlier } from "../../types/scene.js" */

const ALPHA = 0.55;
const SPREAD = 0.3; // em; how far above and below its axis a dot may lie
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2; // its multiples spread the dots evenly

/**
 * Draws one earlier point in the shapes of the scatter: a dot, a cross or a ring.
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} pixel
 * @param {number} index
 * @param {Earlier} earlier
 * @param {Surface} surface
 */
function drawPoint(context, pixel, index, earlier, { theme, em }) {
  const stroke = { stroke: theme.comparison, alpha: ALPHA };
  if (!earlier.defined[index]) mark(context, "circle", pixel, em / 7, stroke);
  else if (!earlier.feasible[index]) cross(context, pixel, em / 7, stroke);
  else mark(context, "circle", pixel, em / 6, { fill: theme.comparison, alpha: ALPHA });
}

/**
 * Draws the earlier points on a plane.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 */
export function drawEarlier(context, viewport, surface, { earlier }) {
  earlier?.feasible.forEach((_, i) => {
    const pixel = viewport.pixel(pointAt(earlier.at, i));
    if (viewport.holds(pixel)) drawPoint(context, pixel, i, earlier, surface);
  });
}

/**
 * Draws each earlier point on every axis of the parallel coordinates. `pixelsOf(point)` says where
 * a point crosses the axes. The dots are spread across each axis, so that a crowd looks like one.
 * @param {CanvasRenderingContext2D} context
 * @param {(point: number[]) => number[][]} pixelsOf
 * @param {Surface} surface
 * @param {Run} run
 */
export function drawEarlierOnAxes(context, pixelsOf, surface, { earlier, space }) {
  if (!earlier?.offsets || !space) return;
  const { offsets } = earlier;
  earlier.feasible.forEach((_, i) => {
    const shift = (2 * ((0.5 + i * GOLDEN_RATIO) % 1) - 1) * SPREAD * surface.em;
    for (const [x, y] of pixelsOf(space.point(i, offsets)))
      drawPoint(context, [x, y + shift], i, earlier, surface);
  });
}
