// Draws what a search would have done had it gone on, over the run.

import { label, mark, path } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";

/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Continuation } from "../../types/answers.js" */

/**
 * Draws the continuation's points, trail and end, with a label if `named`.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Continuation | null} continuation
 * @param {{named: boolean}} options
 */
export function drawContinuation(context, viewport, { theme, em }, continuation, { named }) {
  if (!continuation) return;
  /** @param {Float64Array} flat */
  const pixels = (flat) =>
    Array.from({ length: flat.length / 2 }, (_, i) => viewport.pixel(pointAt(flat, i)));
  const trail = pixels(continuation.trail);
  for (const pixel of pixels(continuation.tried))
    mark(context, "circle", pixel, em / 9, { fill: theme.comparison, alpha: 0.6 });
  path(context, trail, { stroke: theme.comparison, width: em / 5, dash: [em / 2, em / 2.5] });
  const [x, y] = trail[trail.length - 1];
  mark(context, "circle", [x, y], 0.7 * em, { stroke: theme.comparison, width: em / 5 });
  if (!named) return;
  const isRight = x > viewport.area[0] + viewport.area[2] / 2;
  label(context, "had it gone on", [x + (isRight ? -1.3 : 1.3) * em, y - 0.9 * em], theme, {
    colour: theme.comparison,
    align: isRight ? "right" : "left",
  });
}
