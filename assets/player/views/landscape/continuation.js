// Draws what a search would have done had it gone on (`player.continuation`), over the run.

import { label, mark, path } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";

/** Draws the continuation's points, trail and end, with a label if `named`. */
export function drawContinuation(context, viewport, { continuation, theme, em }, { named }) {
  if (!continuation) return;
  const pixels = (flat) =>
    Array.from({ length: flat.length / 2 }, (_, i) => viewport.pixel(pointAt(flat, i)));
  const trail = pixels(continuation.trail);
  for (const pixel of pixels(continuation.tried))
    mark(context, "circle", pixel, em / 9, { fill: theme.comparison, alpha: 0.6 });
  path(context, trail, { stroke: theme.comparison, width: em / 5, dash: [em / 2, em / 2.5] });
  const [x, y] = trail.at(-1);
  mark(context, "circle", [x, y], 0.7 * em, { stroke: theme.comparison, width: em / 5 });
  if (!named) return;
  const isRight = x > viewport.area[0] + viewport.area[2] / 2;
  const style = { colour: theme.comparison, align: isRight ? "right" : "left" };
  label(context, "had it gone on", [x + (isRight ? -1.3 : 1.3) * em, y - 0.9 * em], theme, style);
}
