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
 * @property {Area} [simplex] a rectangle that names keep out of, though the labels of points may not
 */

/**
 * Writes words beside a pixel, `gap` em from it, on the side that faces away from the `crowd`.
 * @param {Scene} scene
 * @param {string} text
 * @param {number[]} pixel
 * @param {{gap?: number, crowd?: number[][], isShown?: boolean}} place words that are not yet shown
 *   keep their room, so that those placed after them hold still
 */
export function name({ context, viewport, surface, taken, simplex }, text, pixel, place = {}) {
  const { gap = 1.2, crowd = [], isShown = true } = place;
  if (!viewport.holds([pixel[0], pixel[1]])) return;
  context.font = surface.font(1.1, 700);
  const words = measured(context, text, surface.fontSize(1.1));
  const spots = [1, 2, 4].flatMap((far) =>
    spotsAround(pixel, [pixel, ...crowd], words, far * gap * surface.em),
  );
  const [spot] = placeLabels([spots], viewport.area, simplex ? [...taken, simplex] : taken);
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

/**
 * Keeps names off a simplex, and all labels off its vertices.
 * @param {Scene} scene
 * @param {number[][]} pixels its vertices
 */
export function reserveSimplex(scene, pixels) {
  const [xs, ys] = [0, 1].map((axis) => pixels.map((pixel) => pixel[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  scene.simplex = [left, top, Math.max(...xs) - left, Math.max(...ys) - top];
  reserve(scene, pixels);
}

/** @type {(scene: Scene, step: number) => number[][]} */
export const vertexPixels = ({ run, viewport }, step) =>
  run.simplex(step).map((at) => viewport.pixel(at));

/**
 * Writes a quiet remark in a lower corner of the picture, if one has room.
 * @param {Scene} scene
 * @param {string} text
 */
export function drawFootnote({ context, viewport, surface, taken }, text) {
  const [left, top, width, height] = viewport.area;
  const gap = surface.em / 3;
  context.font = surface.font(0.95);
  const words = measured(context, text, surface.fontSize(0.95));
  const spots = [left, left + width].map((x) => ({ ...words, centre: [x, top + height] }));
  const [spot] = placeLabels([spots], [left + gap, top, width - 2 * gap, height - gap], taken);
  if (!spot) return;
  taken.push(spot.box);
  label(context, text, spot.centre, surface.theme, { align: "center" });
}
