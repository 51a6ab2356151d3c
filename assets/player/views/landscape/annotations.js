// Words that point at things in the large picture, each placed clear of the others.

import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { label } from "../../drawing/shapes.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */

/**
 * What the parts of a scene draw with. Each adds the boxes that it fills to `taken`.
 * @typedef {object} Scene
 * @property {CanvasRenderingContext2D} context
 * @property {Viewport} viewport
 * @property {Surface} surface
 * @property {Run} run
 * @property {Area[]} taken
 */

/**
 * Writes words beside a pixel, `gap` em from it, on the side that faces away from the `crowd`.
 * @param {Scene} scene
 * @param {string} text
 * @param {number[]} pixel
 * @param {{gap?: number, crowd?: number[][], isShown?: boolean}} place words that are not yet shown
 *   keep their room, so that those placed after them hold still
 */
export function name({ context, viewport, surface, taken }, text, pixel, place = {}) {
  const { gap = 1.2, crowd = [], isShown = true } = place;
  if (!viewport.holds([pixel[0], pixel[1]])) return;
  context.font = surface.font(1.1, 700);
  const words = measured(context, text, surface.fontSize(1.1));
  const spots = [1, 2].flatMap((far) =>
    spotsAround(pixel, [pixel, ...crowd], words, far * gap * surface.em),
  );
  const [spot] = placeLabels([spots], viewport.area, taken);
  if (!spot) return;
  taken.push(spot.box);
  if (isShown) label(context, text, spot.centre, surface.theme, { align: "center" });
}

/**
 * Keeps labels off some pixels.
 * @param {Scene} scene
 * @param {number[][]} pixels
 */
export function reserve({ surface: { em }, taken }, pixels) {
  taken.push(...pixels.map((pixel) => boxAround(pixel, [em, em])));
}

/** @type {(scene: Scene, step: number) => number[][]} */
export const vertexPixels = ({ run, viewport }, step) =>
  run.simplex(step).map((at) => viewport.pixel(at));
