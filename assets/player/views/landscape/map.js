// The small map in a corner of a picture that has closed in: where in the box it is, and how far in.

import { clamp, count, number } from "../../core/maths.js";
import { label, line } from "../../drawing/shapes.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { sideOf, WHOLE_BOX } from "../../state/shots.js";

/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area } from "../../drawing/viewport.js" */
/** @import { UnitWindow } from "../../types/scene.js" */

const SHARE = 0.2; // of the picture's width and height
const LEAST_HEIGHT = 2.6; // in em; a smaller map cannot be read, and only the zoom is given
const LEAST_ZOOM = 1.25; // a picture that shows nearly all of the box needs no map
const SMALLEST_FRAME = 7; // pixels

/**
 * Returns how many times larger than in the whole box things are drawn, in two digits.
 * @param {UnitWindow} window
 */
const zoomOf = (window) => +(sideOf(WHOLE_BOX) / sideOf(window)).toPrecision(2);

/**
 * Returns a magnification as it is written on a picture.
 * @param {number} factor
 */
export const times = (factor) => `× ${factor < 1e7 ? count(factor) : number(factor)}`;

/**
 * Draws the map and the zoom, if the picture has closed in. Returns the boxes that they fill.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport the picture's
 * @param {Surface} surface
 * @param {(viewport: Viewport) => void} drawContents draws the whole box into the map's viewport
 * @returns {Area[]}
 */
export function drawMap(context, viewport, surface, drawContents) {
  const zoom = zoomOf(viewport.window);
  if (zoom < LEAST_ZOOM) return [];
  const { theme, em } = surface;
  const [left, top, width, height] = viewport.area;
  const gap = Math.round(0.4 * em);
  const across = Math.round(SHARE * width);
  const up = SHARE * height < LEAST_HEIGHT * em ? 0 : Math.round(SHARE * height);
  const right = left + width - gap;
  const map = new Viewport(UNIT, [right - across, top + gap, across, up]);
  if (up) {
    context.save();
    context.fillStyle = theme.paper;
    context.fillRect(right - across - 2, top + gap - 2, across + 4, up + 4);
    map.clip(context);
    drawContents(map);
    context.restore();
    drawFrame(context, map, viewport.window, surface);
  }
  const text = `zoom ${times(zoom)}`;
  context.font = surface.font(1, 700);
  const wide = Math.max(up && across, context.measureText(text).width);
  label(context, text, [right, top + gap + up + 0.8 * em], theme, { align: "right" });
  return [[right - wide - 2, top, wide + gap + 2, gap + up + 1.5 * em]];
}

/**
 * Outlines the map, and on it the part that is in view. Lines lead to that part, since it is
 * usually a mere dot.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} map
 * @param {UnitWindow} window
 * @param {Surface} surface
 */
function drawFrame(context, map, window, { theme }) {
  const [left, top, width, height] = map.area;
  const [x0, y0, across, up] = map.rectangle(window);
  const x = clamp(x0 + across / 2, left, left + width);
  const y = clamp(y0 + up / 2, top, top + height);
  const [dx, dy] = [across, up].map((length) => Math.max(length, SMALLEST_FRAME) / 2);
  const style = { stroke: theme.ink, alpha: 0.6 };
  if (x - dx > left) line(context, [left, y], [x - dx, y], style);
  if (x + dx < left + width) line(context, [x + dx, y], [left + width, y], style);
  if (y - dy > top) line(context, [x, top], [x, y - dy], style);
  if (y + dy < top + height) line(context, [x, y + dy], [x, top + height], style);
  context.setLineDash([]);
  context.strokeStyle = theme.ink;
  context.lineWidth = 1;
  context.strokeRect(...map.area);
  context.lineWidth = 2;
  const [first, high] = [Math.max(x - dx, left - 3), Math.max(y - dy, top - 3)];
  const [last, low] = [Math.min(x + dx, left + width + 3), Math.min(y + dy, top + height + 3)];
  context.strokeRect(first, high, last - first, low - high);
}
