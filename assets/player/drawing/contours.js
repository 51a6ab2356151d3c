// Paints filled contours pixel by pixel, so the cost does not depend on how rugged f is.

import { clamp, mixAll } from "../core/maths.js";
import { Resampler } from "./interpolation.js";
import { taming } from "./levels.js";

export { quantileLevels } from "./levels.js";

/** @import { UnitWindow } from "../types/scene.js" */
/** @import { Jump } from "./interpolation.js" */
/** @import { Viewport } from "./viewport.js" */

/**
 * Values on a square lattice over a window, from the bottom row up.
 * @typedef {object} Field
 * @property {UnitWindow} window
 * @property {number} size the number of values along each side
 * @property {ArrayLike<number>} values
 * @property {Jump | null} [jump]
 * @property {ArrayLike<number>[]} [constraints] each is positive where it is violated
 * @property {number[]} [penalties] the weight with which each violation is added to the values
 */
/**
 * The colours of the lowest and the highest band and of the lines, and those where a constraint is
 * violated.
 * @typedef {{low: number[], high: number[], line: number[], muted?: Palette}} Palette
 */
/**
 * How contours are coloured. `forbidden` is the colour of a constraint's boundary.
 * @typedef {{levels: number[], palette: Palette, forbidden: number[]}} Look
 */

export const MOST_PIXELS = 1_000_000; // in view; a larger picture is painted coarser and enlarged
const LONGEST_SPAN = 8; // pixels
const LINE = { halfWidth: 0.45, opacity: 0.3, shades: 16 };
const BOUNDARY = { halfWidth: 0.9, opacity: 0.95, opacityOutside: 0.45 };
// The shading along the infeasible side of a boundary, which tells the sides apart without colour.
const FRINGE = { width: 7, opacity: 0.32 };

/**
 * The image that was last painted of each field.
 * @type {WeakMap<Field, {canvas: HTMLCanvasElement, shows: string, values: Field["values"]}>}
 */
const images = new WeakMap();

/**
 * Returns the pixel for each band and each shade of a line on it, as four bytes in one number.
 * @param {Palette} palette
 * @param {number} last the number of the highest band
 */
function pixelTable({ low, high, line }, last) {
  const bytes = new Uint8ClampedArray(4 * (last + 1) * (LINE.shades + 1));
  for (let band = 0, o = 0; band <= last; band++) {
    const fill = mixAll(low, high, last ? band / last : 1);
    for (let shade = 0; shade <= LINE.shades; shade++, o += 4)
      bytes.set([...mixAll(fill, line, (LINE.opacity * shade) / LINE.shades), 255], o);
  }
  return new Uint32Array(bytes.buffer);
}

/** A row of a quantity's values and the row below it, which together give its slope. */
class RowPair {
  #resampler;

  /**
   * @param {Resampler} resampler
   * @param {number} width
   */
  constructor(resampler, width) {
    this.#resampler = resampler;
    this.here = new Float64Array(width);
    this.below = new Float64Array(width);
  }

  /** @param {number} j the row that becomes the lower one */
  moveTo(j) {
    [this.here, this.below] = [this.below, this.here];
    this.#resampler.row(j, this.below);
  }
}

/** An image of a field's contours. It can be painted a few rows at a time. */
export class ContourImage {
  #values;
  #constraints;
  #levels;
  #forbidden;
  #scale;
  #clear;
  #muted;
  /** For each pixel of a row: how far it is outside the feasible region, and from any boundary. */
  #outside;
  #nearest;
  /** How many pixels of a row can be filled at once, where both ends are far from any line. */
  #span;
  #row = 0;
  canvas = document.createElement("canvas");

  /**
   * @param {Field} field
   * @param {UnitWindow} window the part of it to paint
   * @param {number[]} size the width and the height, in pixels
   * @param {Look} look
   * @param {number} scale how many of its pixels make a thin line
   */
  constructor(field, window, [width, height], { levels, palette, forbidden }, scale) {
    const { values, jump, constraints = [], penalties = [] } = field;
    // The rows reach one pixel beyond the right and the bottom, where the slope needs them.
    const [left, right, bottom, top] = window;
    /** @type {UnitWindow} */
    const wider = [left, right + (right - left) / width, bottom - (top - bottom) / height, top];
    /** @type {(samples: ArrayLike<number>, jump?: Jump | null) => RowPair} */
    const rows = (samples, jump) =>
      new RowPair(new Resampler(samples, field, wider, width + 1, height + 1, jump), width + 1);
    const tame = jump || penalties.some(Boolean) ? undefined : taming(values)?.to;
    this.window = window;
    this.#values = rows(tame ? Float64Array.from(values).map(tame) : values, jump);
    this.#levels = Float64Array.from([-Infinity, ...(tame ? levels.map(tame) : levels), Infinity]);
    // Each constraint is interpolated by itself, which keeps the corners between them sharp.
    this.#constraints = constraints.flatMap((g, k) =>
      mayBeViolated(g) ? [{ g: rows(g), penalty: penalties[k] ?? 0 }] : [],
    );
    const cells = ((right - left) / (field.window[1] - field.window[0])) * field.size;
    this.#span = clamp(Math.floor(width / cells), 1, LONGEST_SPAN);
    this.#forbidden = forbidden;
    this.#scale = scale;
    this.#clear = pixelTable(palette, levels.length);
    this.#muted = pixelTable(palette.muted ?? palette, levels.length);
    this.#outside = new Float64Array(width);
    this.#nearest = new Float64Array(width);
    Object.assign(this.canvas, { width, height });
    this.#moveTo(0);
  }

  get isPainted() {
    return this.#row === this.canvas.height;
  }

  /** Paints about `pixels` more of the image, or all that is left. Returns the image. */
  paint(pixels = Infinity) {
    const { width, height } = this.canvas;
    const count = Math.min(height - this.#row, Math.ceil(pixels / width));
    if (!count) return this;
    const strip = new ImageData(width, count);
    const words = new Uint32Array(strip.data.buffer);
    for (let j = 0; j < count; j++) {
      this.#moveTo(this.#row + j + 1);
      if (this.#constraints.length) this.#measureBoundaries();
      this.#paintBands(words, j * width);
      if (this.#constraints.length) this.#paintBoundaries(strip.data, j * width);
    }
    this.canvas.getContext("2d")?.putImageData(strip, 0, this.#row);
    this.#row += count;
    return this;
  }

  /** @param {number} j the row that becomes the lower one */
  #moveTo(j) {
    this.#values.moveTo(j);
    const values = this.#values.below;
    for (const { g, penalty } of this.#constraints) {
      g.moveTo(j);
      const { below } = g;
      for (let i = 0; penalty && i < below.length; i++)
        if (below[i] > 0) values[i] += penalty * below[i];
    }
  }

  /** Measures the row's distances from the boundaries, in pixels and up to the fringe's width. */
  #measureBoundaries() {
    const reach = FRINGE.width * this.#scale;
    const outside = this.#outside.fill(-reach);
    const nearest = this.#nearest.fill(reach);
    const width = outside.length;
    const span = this.#span;
    for (const { g } of this.#constraints) {
      const { here, below } = g;
      for (let i = 0; i < width; i++) {
        const value = here[i];
        const dx = here[i + 1] - value;
        const dy = below[i] - value;
        const margin = reach * (Math.abs(dx) + Math.abs(dy));
        if (Math.abs(value) < margin) {
          const distance = Math.sign(value) / Math.sqrt((dx / value) ** 2 + (dy / value) ** 2) || 0;
          if (distance > outside[i]) outside[i] = distance < reach ? distance : reach;
          if (Math.abs(distance) < nearest[i]) nearest[i] = Math.abs(distance);
          continue;
        }
        const end = Math.min(i + span, width);
        if (!(value <= 0)) {
          outside[i] = reach;
          if (here[end] > margin) while (i + 1 < end) outside[++i] = reach;
        } else if (here[end] < -margin) i = end - 1;
      }
    }
  }

  /**
   * Paints the row's bands and contour lines. Where f is undefined, it stays transparent.
   * @param {Uint32Array} words
   * @param {number} start
   */
  #paintBands(words, start) {
    const { here, below } = this.#values;
    const levels = this.#levels;
    const outside = this.#outside;
    const [clear, muted] = [this.#clear, this.#muted];
    const reach = LINE.halfWidth * this.#scale + 0.5;
    const { shades } = LINE;
    // High on a pole the slope is so steep that it would put a line within every pixel's reach.
    const widestGap = levels.length > 4 ? levels[levels.length - 2] - levels[1] : Infinity;
    const width = outside.length;
    const span = this.#span;
    for (let i = 0, band = 0; i < width; i++) {
      const value = here[i];
      if (!(value < Infinity)) continue;
      while (value > levels[band + 1]) band++;
      while (band > 0 && value <= levels[band]) band--;
      const low = levels[band];
      const high = levels[band + 1];
      const gap = high - value < value - low ? high - value : value - low;
      const dx = here[i + 1] - value;
      const dy = below[i] - value;
      const margin = reach * (Math.abs(dx) + Math.abs(dy));
      const isOutside = outside[i] > 0;
      const table = isOutside ? muted : clear;
      if (gap < margin && gap < widestGap) {
        const cover = reach - 1 / Math.sqrt((dx / gap) ** 2 + (dy / gap) ** 2);
        const shade = cover > 0 ? (cover < 1 ? (cover * shades + 0.5) | 0 : shades) : 0;
        words[start + i] = table[band * (shades + 1) + shade];
        continue;
      }
      const word = table[band * (shades + 1)];
      const last = Math.min(i + span, width) - 1;
      words[start + i] = word;
      if (
        here[last] > low + margin &&
        here[last] < high - margin &&
        outside[last] > 0 === isOutside
      )
        while (i < last) words[start + ++i] = word;
    }
  }

  /**
   * Paints the row's boundaries: strongly around the feasible region, and faintly beyond it.
   * @param {Uint8ClampedArray} bytes
   * @param {number} start
   */
  #paintBoundaries(bytes, start) {
    const outside = this.#outside;
    const nearest = this.#nearest;
    const fringe = FRINGE.width * this.#scale;
    const reach = BOUNDARY.halfWidth * this.#scale + 0.5;
    for (let i = 0; i < outside.length; i++) {
      if (nearest[i] === fringe) continue;
      const tint = Math.max(
        BOUNDARY.opacity * Math.min(1, reach - Math.abs(outside[i])),
        BOUNDARY.opacityOutside * Math.min(1, reach - 0.3 - nearest[i]),
        outside[i] > 0 ? FRINGE.opacity * (1 - outside[i] / fringe) : 0,
      );
      for (let k = 0, o = 4 * (start + i); k < 3; k++, o++)
        bytes[o] += (this.#forbidden[k] - bytes[o]) * tint;
    }
  }
}

/**
 * Returns whether a constraint is violated at a sample, or comes near enough to be between two.
 * @param {ArrayLike<number>} g
 */
function mayBeViolated(g) {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < g.length; i++) {
    low = Math.min(low, g[i]);
    high = Math.max(high, g[i]);
  }
  return !(high + (high - low) < 0);
}

/**
 * Returns the part that windows have in common. It has no width or height if there is none.
 * @param {...UnitWindow} windows
 * @returns {UnitWindow}
 */
export function common(...windows) {
  const [left, right, bottom, top] = [Math.max, Math.min, Math.max, Math.min].map((inner, i) =>
    inner(...windows.map((window) => window[i])),
  );
  return [left, Math.max(left, right), bottom, Math.max(bottom, top)];
}

/**
 * Paints the part of `field` that `viewport` shows. The painted image is kept, so that
 * showing the same part again costs nothing.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Field} field
 * @param {number[]} levels
 * @param {Palette} palette
 * @param {number[]} forbidden
 */
export function paintContours(context, viewport, field, levels, palette, forbidden) {
  const part = common(field.window, viewport.window, [0, 1, 0, 1]);
  const [x, y, width, height] = viewport.rectangle(part);
  if (!(width >= 2 && height >= 2)) return;
  const ratio = context.getTransform().a;
  const shows = `${part}/${width.toFixed(2)}/${height.toFixed(2)}/${palette.low}/${ratio}`;
  let kept = images.get(field);
  if (kept?.shows !== shows || kept.values !== field.values) {
    const scale = Math.min(ratio, Math.sqrt(MOST_PIXELS / (width * height)));
    const size = [width, height].map((length) => Math.ceil(length * scale));
    const look = { levels, palette, forbidden };
    const image = new ContourImage(field, part, size, look, Math.max(scale, 1));
    kept = { canvas: image.paint().canvas, shows, values: field.values };
    images.set(field, kept);
  }
  context.drawImage(kept.canvas, x, y, width, height);
}
