// Draws what a run has left behind: the trails of its searches, and the stars of its optima.

import { pointAt } from "../../data/run.js";
import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { label, mark, path } from "../../drawing/shapes.js";
import { restartPoint } from "../move/construction.js";

/** @import { Run, SavedOptimum } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Search } from "../../types/scene.js" */

const MANY_OPTIMA = 30; // beyond this, their stars shrink and lose their numbers
const MANY_MINIMA = 30;
const SHORTEST_SEGMENT = 1.5; // pixels

/**
 * Returns the style of a true minimum's ring: solid if it is a global one, or else dashed.
 * @param {Theme} theme
 * @param {boolean} isGlobal
 */
export const ringStyle = (theme, isGlobal) => ({
  stroke: theme.ink,
  width: isGlobal ? 2.6 : 1.3,
  dash: isGlobal ? [] : [3, 3],
});

/**
 * Draws the path of a search's best vertex up to step `until`, from the search's mark.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {Search} search
 * @param {{until?: number, alpha?: number, size?: number}} look `size` 1 is that of the current search
 */
export function drawTrail(context, viewport, surface, run, search, look) {
  const { until = search.last, alpha = 1, size = 1 } = look;
  const { colour, shape } = run.marks[search.kind];
  const start = viewport.pixel(restartPoint(run, search.first));
  const pixels = [start];
  for (let step = search.first; step <= until; step++) {
    const [x, y] = viewport.pixel(run.point(run.bestVertex(step)));
    const last = pixels[pixels.length - 1];
    if (Math.abs(x - last[0]) + Math.abs(y - last[1]) > SHORTEST_SEGMENT) pixels.push([x, y]);
  }
  const isFirst = search.kind === "start"; // its grey would be lost on the contours
  const style = { stroke: isFirst ? surface.theme.muted : colour, width: (size * surface.em) / 6 };
  for (const piece of viewport.piecesInView(pixels)) path(context, piece, { ...style, alpha });
  if (!viewport.holds(start)) return;
  const outline = { stroke: surface.theme.paper, width: 1.2 * size };
  mark(context, shape, start, (size * surface.em) / 2.7, { fill: colour, ...outline });
}

/**
 * Draws a ring on each of the known minima.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 */
export function drawMinima(context, viewport, { theme, em }, { minima, isGlobal }) {
  const radius = (isGlobal.length > MANY_MINIMA ? 0.45 : 0.95) * em;
  isGlobal.forEach((isBest, i) => {
    const pixel = viewport.pixel(pointAt(minima, i));
    if (viewport.holds(pixel)) mark(context, "circle", pixel, radius, ringStyle(theme, isBest));
  });
}

/**
 * Draws an optimum's star: filled if it is confirmed, and outlined in red if it is infeasible.
 * @param {CanvasRenderingContext2D} context
 * @param {Theme} theme
 * @param {number[]} pixel
 * @param {number} radius
 * @param {SavedOptimum} optimum
 */
export function drawStar(context, theme, pixel, radius, { confirmed, feasible }) {
  const fill = confirmed ? theme.gold : theme.paper;
  const width = Math.min(1.3, radius / 3);
  mark(context, "star", pixel, radius, { fill, stroke: feasible ? theme.ink : theme.alarm, width });
}

/**
 * Draws the stars of the optima that are in view, with their numbers unless they are to be `small`
 * or are many. `optima` has the best first. Returns the boxes that the numbered ones fill.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {SavedOptimum[]} optima
 * @returns {Area[]}
 */
export function drawOptima(context, viewport, surface, optima, { small = false } = {}) {
  const { theme, em } = surface;
  const [left, top, width, height] = viewport.area;
  const inView = optima.filter(({ at }) => viewport.holds(viewport.pixel(at)));
  const isCrowded = small || inView.length > MANY_OPTIMA;
  context.font = surface.font(0.9, 700);
  const boxes = inView.flatMap((optimum) => {
    const [x, y] = viewport.pixel(optimum.at);
    drawStar(context, theme, [x, y], (isCrowded ? 0.3 : 0.5) * em, optimum);
    if (isCrowded) return [];
    // The number stands below and to the right, unless the picture's edge would cut it off.
    const isBest = optima.length > 1 && optimum === optima[0] && optimum.feasible;
    const text = `${optimum.number + 1}${isBest ? " (best)" : ""}`;
    const wide = context.measureText(text).width;
    const dx = x + em + wide < left + width ? 0.75 * em : -0.75 * em - wide;
    const dy = y + 1.3 * em < top + height ? 0.75 * em : -0.75 * em;
    label(context, text, [x + dx, y + dy], theme);
    return [
      boxAround([x, y], [1.4 * em, 1.4 * em]),
      boxAround([x + dx + wide / 2, y + dy], [wide, em]),
    ];
  });
  return isCrowded ? boxes : [...boxes, ...nameActive(context, viewport, surface, inView, boxes)];
}

/**
 * Says beside each star that has room which constraints are active there. Returns the labels' boxes.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {SavedOptimum[]} optima
 * @param {Area[]} taken
 */
function nameActive(context, viewport, surface, optima, taken) {
  const stars = optima.map(({ at }) => viewport.pixel(at));
  context.font = surface.font(0.78, 700);
  const labels = optima.map(({ active }, i) => {
    const text = measured(context, active, surface.fontSize(0.78));
    const fits = active && text.size[0] < viewport.area[2] / 3;
    return fits ? spotsAround(stars[i], stars, text, 1.1 * surface.em) : [];
  });
  const { theme } = surface;
  return placeLabels(labels, viewport.area, taken).flatMap((spot) => {
    if (spot)
      label(context, spot.text, spot.centre, theme, { align: "center", colour: theme.alarm });
    return spot ? [spot.box] : [];
  });
}
