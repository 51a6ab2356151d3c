// Sheets: images of the contours in a window, which are painted once and then drawn at any scale.

import { common, ContourImage, MOST_PIXELS } from "../../drawing/contours.js";
import { UNIT } from "../../drawing/viewport.js";
import { sideOf } from "../../state/shots.js";

/** @import { Grid, Survey } from "../../drawing/grid.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { UnitWindow } from "../../types/scene.js" */

/**
 * What a sheet shows. Its levels suit `window`, which fills `size` on the screen.
 * @typedef {object} Order
 * @property {Grid} grid
 * @property {UnitWindow} window
 * @property {number[]} size a width and a height, in the page's pixels
 * @property {number[]} penalties
 * @property {boolean} [isDraft] a draft is only seen in motion, so it is coarse and has no surround
 */
/** @typedef {{image: ContourImage, survey: Survey}} Sheet */

export const SURROUND = 0.15; // of the window's side, painted beyond each edge for a glide to show
const DRAFT_PIXELS = 80_000;
const KEPT_PIXELS = 10_000_000; // in all the sheets of the page; each takes four bytes
const PIXELS_AT_A_TIME = 100_000; // of a sheet that is painted ahead

/**
 * The sheets by what they show, with the one that was used last at the end.
 * @type {Map<string, Sheet>}
 */
const kept = new Map();

/**
 * Returns the sheet for an order, which may not be painted yet, or null if it would be empty.
 * @param {Order} order
 * @param {Surface} surface
 */
function sheetFor(order, surface) {
  const { grid, window, size, penalties, isDraft } = order;
  const key = [grid.id, window, size, penalties, isDraft, surface.theme.dark, surface.pixelRatio];
  const name = key.join("/");
  const sheet = kept.get(name) ?? newSheet(order, surface);
  if (!sheet) return null;
  kept.delete(name);
  kept.set(name, sheet);
  let pixels = 0;
  for (const [each, { image }] of [...kept].reverse()) {
    pixels += image.canvas.width * image.canvas.height;
    if (pixels > KEPT_PIXELS) kept.delete(each);
  }
  return sheet;
}

/**
 * @param {Order} order
 * @param {Surface} surface
 * @returns {Sheet | null}
 */
function newSheet({ grid, window, size, penalties, isDraft }, { theme, pixelRatio }) {
  const most = isDraft ? DRAFT_PIXELS : MOST_PIXELS;
  const scale = Math.min(pixelRatio, Math.sqrt(most / (size[0] * size[1])));
  const pixel = size.map((length, i) => (window[2 * i + 1] - window[2 * i]) / (length * scale));
  // A surround of whole pixels keeps the sheet's pixels on the screen's, and so its lines sharp.
  const [left, right, bottom, top] = window.map((edge, i) => {
    const surround = isDraft ? 0 : Math.floor(SURROUND * size[i >> 1] * scale - 1) * pixel[i >> 1];
    return i % 2 ? edge + surround : edge - surround;
  });
  const part = common([left, right, bottom, top], grid.window, UNIT);
  const pixels = pixel.map((length, i) => Math.round((part[2 * i + 1] - part[2 * i]) / length));
  if (!pixels.every((count) => count >= 2)) return null;
  const survey = grid.survey(window, penalties);
  const look = { levels: survey.levels, palette: theme.landscape, forbidden: theme.forbidden };
  const field = { ...grid, penalties };
  return { image: new ContourImage(field, part, pixels, look, Math.max(scale, 1)), survey };
}

/** Draws the sheets of one picture, and paints ahead the one that it will need next. */
export class Sheets {
  #surface;
  #timer = 0;

  /** @param {Surface} surface */
  constructor(surface) {
    this.#surface = surface;
  }

  /**
   * Draws the part of a sheet that is in view. Returns its survey, if it has anything to show.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Order} order
   */
  draw(context, viewport, order) {
    const sheet = sheetFor(order, this.#surface);
    if (!sheet) return null;
    const { canvas, window } = sheet.image.paint();
    // Only that part is handed to the canvas, which cannot draw billions of pixels.
    const part = common(window, viewport.window);
    const across = canvas.width / sideOf(window);
    const up = canvas.height / (window[3] - window[2]);
    const [x, y] = [(part[0] - window[0]) * across, (window[3] - part[3]) * up];
    const [width, height] = [sideOf(part) * across, (part[3] - part[2]) * up];
    if (width > 0 && height > 0)
      context.drawImage(canvas, x, y, width, height, ...viewport.rectangle(part));
    return sheet.survey;
  }

  /**
   * Paints a sheet between frames, a little at a time, in place of any other that was begun.
   * @param {Order | null} order
   */
  paintAhead(order) {
    clearTimeout(this.#timer);
    if (!order) return;
    this.#timer = setTimeout(() => {
      const image = sheetFor(order, this.#surface)?.image.paint(PIXELS_AT_A_TIME);
      if (image && !image.isPainted) this.paintAhead(order);
    });
  }
}
