// Draws the earlier points of a recorded run: those that were evaluated before it began.

import { cross, mark } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";

const ALPHA = 0.55;
const SPREAD = 0.3; // em; how far above and below its axis a dot may lie
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2; // its multiples spread the dots evenly

/** Draws one earlier point in the shapes of the scatter: a dot, a cross or a ring. */
function drawPoint(context, pixel, index, { earlier }, { theme, em }) {
  const stroke = { stroke: theme.comparison, alpha: ALPHA };
  if (!earlier.defined[index]) mark(context, "circle", pixel, em / 7, stroke);
  else if (!earlier.feasible[index]) cross(context, pixel, em / 7, stroke);
  else mark(context, "circle", pixel, em / 6, { fill: theme.comparison, alpha: ALPHA });
}

/** Draws the earlier points on a plane. */
export function drawEarlier(context, viewport, player, run) {
  run.earlier?.feasible.forEach((_, i) => {
    const pixel = viewport.pixel(pointAt(run.earlier.at, i));
    if (viewport.holds(pixel)) drawPoint(context, pixel, i, run, player);
  });
}

/**
 * Draws each earlier point on every axis of the parallel coordinates. `pixelsOf(point)` says where
 * a point crosses the axes. The dots are spread across each axis, so that a crowd looks like one.
 */
export function drawEarlierOnAxes(context, pixelsOf, player, run) {
  run.earlier?.feasible.forEach((_, i) => {
    const shift = (2 * ((0.5 + i * GOLDEN_RATIO) % 1) - 1) * SPREAD * player.em;
    for (const [x, y] of pixelsOf(run.space.point(i, run.earlier.offsets)))
      drawPoint(context, [x, y + shift], i, run, player);
  });
}
