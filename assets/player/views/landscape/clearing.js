// Keeps a feasible region in sight when it is so small that a run's marks would bury it.

import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { label } from "../../drawing/shapes.js";

/** @import { Grid } from "../../drawing/grid.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */

/**
 * A circle around the feasible region, in pixels.
 * @typedef {{centre: number[], radius: number}} Clearing
 */

const LARGEST_SHARE = 0.15; // of the picture's width and height; a larger region needs no help
const FADE = 1.6; // the radius at which trails have their full strength, in radii of the clearing

/**
 * Returns the circle around a grid's feasible region if that is small in a viewport, or else null.
 * @param {Grid} grid
 * @param {Viewport} viewport
 * @returns {Clearing | null}
 */
export function clearingOf({ feasibleWindow }, viewport) {
  if (!feasibleWindow) return null;
  const [x, y, width, height] = viewport.rectangle(feasibleWindow);
  const isSmall = Math.max(width / viewport.area[2], height / viewport.area[3]) < LARGEST_SHARE;
  const centre = [x + width / 2, y + height / 2];
  return isSmall ? { centre, radius: Math.hypot(width, height) / 2 } : null;
}

/**
 * Returns whether a pixel is in a clearing.
 * @param {Clearing | null} clearing
 * @param {number[]} pixel
 */
export const isInClearing = (clearing, [x, y]) =>
  clearing !== null && Math.hypot(x - clearing.centre[0], y - clearing.centre[1]) < clearing.radius;

/**
 * Fades out what a layer has drawn over a clearing so far.
 * @param {CanvasRenderingContext2D} context
 * @param {Clearing | null} clearing
 */
export function uncover(context, clearing) {
  if (!clearing) return;
  const { centre, radius } = clearing;
  const fade = context.createRadialGradient(
    centre[0],
    centre[1],
    radius,
    centre[0],
    centre[1],
    FADE * radius,
  );
  fade.addColorStop(0, "#000e");
  fade.addColorStop(1, "#0000");
  context.save();
  context.globalCompositeOperation = "destination-out";
  context.fillStyle = fade;
  context.fillRect(...boxAround(centre, [2 * FADE * radius, 2 * FADE * radius]));
  context.restore();
}

/**
 * Writes "feasible" beside a clearing. Returns the boxes that the two fill.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Clearing} clearing
 * @param {Area[]} taken
 */
export function nameClearing(context, viewport, surface, { centre, radius }, taken) {
  const own = boxAround(centre, [1.4 * radius, 1.4 * radius]);
  context.font = surface.font(0.9, 700);
  const text = measured(context, "feasible", surface.fontSize(0.9));
  const spots = spotsAround(centre, [[centre[0] - 1, centre[1]]], text, radius);
  const [spot] = placeLabels([spots], viewport.area, [...taken, own]);
  if (!spot || !viewport.holds([centre[0], centre[1]])) return [own];
  label(context, spot.text, spot.centre, surface.theme, { align: "center" });
  return [own, spot.box];
}
