// Paints filled contours pixel by pixel, so the cost does not depend on how rugged f is.

import { clamp, mixAll } from "../core/maths.js";

/** @import { UnitWindow } from "../types/scene.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Viewport } from "./viewport.js" */

/**
 * Values on a square lattice over a window, from the bottom row up.
 * @typedef {object} Field
 * @property {UnitWindow} window
 * @property {number} size the number of values along each side
 * @property {ArrayLike<number>} values
 * @property {ArrayLike<number> | null} [violation] positive where a constraint is violated
 */
/** @typedef {Theme["landscape"]} Palette */
/** @typedef {ReturnType<typeof stencil>} Stencil */

const BANDS = 14;
const MOST_PIXELS = 1_000_000;
const CROWDING = 1.7; // the exponent that crowds the levels towards the lowest values
const TOP_SHARES = [0.94, 0.97, 0.99];

/**
 * The image that was last painted of each field.
 * @type {WeakMap<Field, {canvas: HTMLCanvasElement, shows: string, values: Field["values"]}>}
 */
const pictures = new WeakMap();

/**
 * Returns an evenly spaced sample of the finite values whose index passes `keep`, sorted.
 * @param {ArrayLike<number>} values
 * @param {(index: number) => boolean} keep
 */
function sortedSample(values, keep = () => true) {
  const stride = 1 + 2 * Math.floor(values.length / 12000);
  const sample = [];
  for (let i = 0; i < values.length; i += stride) {
    if (Number.isFinite(values[i]) && keep(i)) sample.push(values[i]);
  }
  return Float64Array.from(sample).sort();
}

/**
 * Returns contour levels, in ascending order. They are quantiles of the values, closer together at
 * the bottom, so that basins show whether the values span seven decades or hide beside a spike. A
 * small feasible region gets levels of its own.
 * @param {ArrayLike<number>} values
 * @param {Field["violation"]} [violation]
 */
export function quantileLevels(values, violation) {
  const samples = [sortedSample(values)];
  const feasible = violation && sortedSample(values, (i) => violation[i] <= 0);
  if (feasible && feasible.length > 8 && feasible.length < samples[0].length / 10)
    samples.push(feasible);
  const bands = Math.ceil(BANDS / samples.length);
  /** @type {Set<number>} */
  const levels = new Set();
  for (const sample of samples) {
    // On a plateau many quantiles coincide; the slopes below it should get those levels.
    const top = sample.indexOf(sample[sample.length - 1]);
    const shares = Array.from({ length: bands - 1 }, (_, k) => ((k + 1) / bands) ** CROWDING);
    for (const share of top > 0 ? [...shares, ...TOP_SHARES] : [])
      levels.add(sample[Math.floor(top * share)]);
  }
  return [...levels].sort((a, b) => a - b);
}

/**
 * Returns what is needed to interpolate along one axis: for each of `count` pixels between `from`
 * and `to` (measured in cells), four cells, their Catmull-Rom weights and the nearest cell.
 * @param {number} from
 * @param {number} to
 * @param {number} count
 * @param {number} size
 */
function stencil(from, to, count, size) {
  const cells = new Int32Array(4 * count);
  const weights = new Float64Array(4 * count);
  const nearest = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const at = clamp(from + ((i + 0.5) / count) * (to - from), 0, size - 1);
    const cell = Math.min(Math.floor(at), size - 2);
    const t = at - cell;
    const w = [
      t * (t * (2 - t) - 1),
      t * t * (3 * t - 5) + 2,
      t * (t * (4 - 3 * t) + 1),
      t * t * (t - 1),
    ];
    // Beyond the grid's edge, continue in a straight line.
    if (cell === 0) [w[0], w[1], w[2]] = [0, w[1] + 2 * w[0], w[2] - w[0]];
    if (cell === size - 2) [w[1], w[2], w[3]] = [w[1] - w[3], w[2] + 2 * w[3], 0];
    for (let k = 0; k < 4; k++) {
      cells[4 * i + k] = clamp(cell - 1 + k, 0, size - 1);
      weights[4 * i + k] = w[k] / 2;
    }
    nearest[i] = Math.round(at);
  }
  return { cells, weights, nearest, count };
}

/**
 * Returns the grid's value at each pixel, by bicubic interpolation with two stencils.
 * @param {ArrayLike<number>} grid
 * @param {number} size
 * @param {Stencil} across
 * @param {Stencil} down
 */
function resample(grid, size, across, down) {
  const width = across.count;
  const rows = new Float64Array(size * width);
  const out = new Float64Array(width * down.count);
  const { cells: c, weights: w } = across;
  for (let j = 0, o = 0; j < size * size; j += size) {
    for (let i = 0; i < 4 * width; i += 4) {
      rows[o++] =
        grid[j + c[i]] * w[i] +
        grid[j + c[i + 1]] * w[i + 1] +
        grid[j + c[i + 2]] * w[i + 2] +
        grid[j + c[i + 3]] * w[i + 3];
    }
  }
  for (let j = 0, o = 0; j < down.count; j++) {
    const [r0, r1, r2, r3] = down.cells.subarray(4 * j, 4 * j + 4).map((cell) => cell * width);
    const [w0, w1, w2, w3] = down.weights.subarray(4 * j, 4 * j + 4);
    for (let i = 0; i < width; i++) {
      const value = rows[r0 + i] * w0 + rows[r1 + i] * w1 + rows[r2 + i] * w2 + rows[r3 + i] * w3;
      // Next to an undefined value the interpolation is not finite, so take the nearest sample.
      out[o++] = value - value === 0 ? value : grid[down.nearest[j] * size + across.nearest[i]];
    }
  }
  return out;
}

/**
 * Returns the share of the pixel at index `o` that the contour line of `level` covers.
 * @param {Float64Array} values
 * @param {number} o
 * @param {number} right
 * @param {number} below
 * @param {number} level
 * @param {number} halfWidth
 */
function coverage(values, o, right, below, level, halfWidth) {
  const value = values[o];
  const dx = values[o + right] - value;
  const dy = values[o + below] - value;
  const cover = halfWidth + 0.5 - Math.abs(value - level) / Math.sqrt(dx * dx + dy * dy);
  return cover > 0 ? Math.min(cover, 1) : 0;
}

/**
 * Fills `image` with the bands, the contour lines, and hatching where a constraint is violated.
 * @param {ImageData} image
 * @param {Float64Array} values
 * @param {Float64Array | null | undefined} violation
 * @param {number[]} levels
 * @param {Palette} palette
 * @param {number[]} forbidden
 * @param {number} scale
 */
function shade(image, values, violation, levels, palette, forbidden, scale) {
  const { width, height, data } = image;
  const last = levels.length;
  const fills = Array.from({ length: last + 1 }, (_, band) =>
    mixAll(palette.low, palette.high, last ? band / last : 1),
  );
  const stripe = Math.round(9 * scale);
  const { line } = palette;
  for (let j = 0, o = 0, band = 0; j < height; j++) {
    const below = j + 1 < height ? width : -width;
    for (let i = 0; i < width; i++, o++) {
      const value = values[o];
      const right = i + 1 < width ? 1 : -1;
      if (!(value < Infinity)) continue; // where f is undefined, the pixel stays transparent
      while (band < last && value > levels[band]) band++;
      while (band > 0 && value <= levels[band - 1]) band--;
      const upper = band === 0 || (band < last && levels[band] - value < value - levels[band - 1]);
      const ink = last
        ? 0.3 * coverage(values, o, right, below, levels[upper ? band : band - 1], 0.45 * scale)
        : 0;
      let tint = 0;
      if (violation) {
        if (!(violation[o] <= 0)) tint = (i + j) % stripe < scale ? 0.34 : 0.07;
        tint = Math.max(tint, 0.9 * coverage(violation, o, right, below, 0, 0.8 * scale));
      }
      const fill = fills[band];
      for (let k = 0; k < 3; k++) {
        const colour = fill[k] + (line[k] - fill[k]) * ink;
        data[4 * o + k] = colour + (forbidden[k] - colour) * tint;
      }
      data[4 * o + 3] = 255;
    }
  }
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
  const [left, right, bottom, top] = field.window;
  const shown = viewport.window;
  const { size } = field;
  /** @type {UnitWindow} */
  const part = [
    Math.max(left, shown[0], 0),
    Math.min(right, shown[1], 1),
    Math.max(bottom, shown[2], 0),
    Math.min(top, shown[3], 1),
  ];
  const [x, y, width, height] = viewport.rectangle(part);
  if (!(width >= 2 && height >= 2)) return;
  const ratio = context.getTransform().a;
  const key = `${part}/${width}/${height}/${palette.low}/${ratio}`;
  let picture = pictures.get(field);
  if (picture?.shows !== key || picture.values !== field.values) {
    const scale = Math.min(ratio, Math.sqrt(MOST_PIXELS / (width * height)));
    const image = new ImageData(Math.ceil(width * scale), Math.ceil(height * scale));
    /** @param {number} u */
    const column = (u) => ((u - left) / (right - left)) * (size - 1);
    /** @param {number} v */
    const row = (v) => ((v - bottom) / (top - bottom)) * (size - 1);
    const across = stencil(column(part[0]), column(part[1]), image.width, size);
    const down = stencil(row(part[3]), row(part[2]), image.height, size);
    const violation = field.violation && resample(field.violation, size, across, down);
    const values = resample(field.values, size, across, down);
    shade(image, values, violation, levels, palette, forbidden, Math.max(scale, 1));
    const canvas = picture?.canvas ?? document.createElement("canvas");
    canvas.width = image.width;
    canvas.height = image.height;
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    picture = { canvas, shows: key, values: field.values };
    pictures.set(field, picture);
  }
  context.drawImage(picture.canvas, x, y, width, height);
}
