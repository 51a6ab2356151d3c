// Interpolates between the samples of a grid without inventing what the function does not do.
//
// Between two samples the curve is a parabola. Its bend is the harmonic mean of the second
// differences on either side, or none if they disagree in sign. That is exact for a quadratic, so a
// narrow valley stays unbroken, and it does not ring beside a pole or a kink as a cubic would.

import { clamp } from "../core/maths.js";

/** @import { UnitWindow } from "../types/scene.js" */

/** @typedef {{window: UnitWindow, size: number}} Lattice */
/**
 * An edge at which a quantity jumps. Where `side` is positive, it has the `values` given here.
 * @typedef {{side: ArrayLike<number>, values: ArrayLike<number>}} Jump
 */

const JUMP = 12; // a rise this many times those on either side of it is taken for a jump

/**
 * Returns the bend between the samples `b` and `c`, whose outer neighbours are `a` and `d`. It is
 * NaN where no curve joins them: at a jump, or if one of them is undefined.
 * @type {(a: number, b: number, c: number, d: number) => number}
 */
function bendBetween(a, b, c, d) {
  const rise = c - b;
  if (rise - rise !== 0 || Math.abs(rise) > JUMP * Math.max(Math.abs(b - a), Math.abs(d - c)))
    return NaN;
  const before = rise - (b - a);
  const after = d - c - rise;
  const bend = before > 0 === after > 0 ? 2 / (1 / before + 1 / after) : 0;
  return bend - bend === 0 ? bend : 0;
}

/**
 * Returns the bend between the last sample `a` of a line and `b`, which `c` and `d` follow. It is
 * the next one's, as far as the second differences agree.
 * @type {(a: number, b: number, c: number, d: number) => number}
 */
function bendAtEnd(a, b, c, d) {
  if (!Number.isFinite(b - a) || Math.abs(b - a) > JUMP * Math.abs(c - b) + JUMP * Math.abs(d - c))
    return NaN;
  const near = a - b - (b - c);
  const ratio = (b - c - (c - d)) / near;
  return ratio > 0 && ratio < Infinity ? near * Math.min(ratio, 1 / ratio) : 0;
}

/**
 * Returns the bend in one cell of a line of samples, which are `stride` apart from `start`.
 * @param {ArrayLike<number>} samples
 * @param {number} start
 * @param {number} stride
 * @param {number} size the number of samples in the line
 * @param {number} cell
 */
function bendIn(samples, start, stride, size, cell) {
  const o = start + cell * stride;
  if (cell > 0 && cell < size - 2)
    return bendBetween(
      samples[o - stride],
      samples[o],
      samples[o + stride],
      samples[o + 2 * stride],
    );
  const end = cell ? o + stride : o;
  const inwards = cell ? -stride : stride;
  const a = samples[end];
  const b = samples[end + inwards];
  const c = size > 2 ? samples[end + 2 * inwards] : NaN;
  if (size !== 3) return bendAtEnd(a, b, c, size > 3 ? samples[end + 3 * inwards] : NaN);
  const bend = a - b - (b - c);
  return Number.isFinite(bend) ? bend : NaN;
}

/**
 * Returns the value at the share `t` of the way from one sample to the next. Where no curve joins
 * them, it is the nearer one.
 * @type {(from: number, to: number, bend: number, t: number) => number}
 */
const between = (from, to, bend, t) =>
  bend === bend ? from + t * (to - from - 0.5 * (1 - t) * bend) : t < 0.5 ? from : to;

/**
 * Does what `between` does for a whole row in which no bend is NaN. Most of a picture's time goes here.
 * @param {Float64Array} from
 * @param {Float64Array} to
 * @param {Float64Array} bends
 * @param {number} t
 * @param {Float64Array} out
 */
function alongParabolas(from, to, bends, t, out) {
  const sag = 0.5 * t * (1 - t);
  for (let i = 0, width = bends.length; i < width; i++)
    out[i] = from[i] + t * (to[i] - from[i]) - sag * bends[i];
}

/**
 * Returns where the middles of `count` pixels from `from` to `to` lie, measured in cells.
 * @param {number} from
 * @param {number} to
 * @param {number} count
 * @param {number[]} edges those of the lattice
 * @param {number} size
 */
function places(from, to, count, [low, high], size) {
  const [first, last] = [from, to].map((edge) => ((edge - low) / (high - low)) * (size - 1));
  const at = new Float64Array(count);
  for (let i = 0; i < count; i++)
    at[i] = clamp(first + ((i + 0.5) / count) * (last - first), 0, size - 1);
  return at;
}

/** A grid's values at the pixels of an image of a window, one row at a time. */
export class Resampler {
  #samples;
  #size;
  #across;
  #down;
  /** Each row of samples, interpolated to the image's width when it is first needed. */
  #wide;
  #isWidened;
  #cell = -1;
  #bends;
  #isSmooth = true;
  /**
   * The side of the jump and the values beyond it, if there is one.
   * @type {{resampler: Resampler, row: Float64Array}[]}
   */
  #beyond;

  /**
   * @param {ArrayLike<number>} samples from the bottom row up
   * @param {Lattice} lattice
   * @param {UnitWindow} window
   * @param {number} width
   * @param {number} height
   * @param {Jump | null} [jump]
   */
  constructor(samples, lattice, window, width, height, jump) {
    const { window: edges, size } = lattice;
    const [left, right, bottom, top] = window;
    this.#beyond = (jump ? [jump.side, jump.values] : []).map((each) => ({
      resampler: new Resampler(each, lattice, window, width, height),
      row: new Float64Array(width),
    }));
    this.#samples = samples;
    this.#size = size;
    this.#across = places(left, right, width, edges.slice(0, 2), size);
    this.#down = places(top, bottom, height, edges.slice(2), size);
    this.#wide = new Float64Array(size * width);
    this.#isWidened = new Uint8Array(size);
    this.#bends = new Float64Array(width);
  }

  /**
   * Writes the values in row `j`, counted from the top, into `out`.
   * @param {number} j
   * @param {Float64Array} out
   */
  row(j, out) {
    const size = this.#size;
    const wide = this.#wide;
    const bends = this.#bends;
    const width = bends.length;
    const cell = Math.min(Math.floor(this.#down[j]), size - 2);
    if (cell !== this.#cell) {
      this.#cell = cell;
      for (let k = Math.max(cell - 2, 0); k < Math.min(cell + 4, size); k++) this.#widen(k);
      this.#isSmooth = true;
      for (let i = 0; i < width; i++) {
        bends[i] = bendIn(wide, i, width, size, cell);
        if (Number.isNaN(bends[i])) this.#isSmooth = false;
      }
    }
    const t = this.#down[j] - cell;
    const from = wide.subarray(cell * width);
    const to = wide.subarray((cell + 1) * width);
    if (this.#isSmooth) alongParabolas(from, to, bends, t, out);
    else for (let i = 0; i < width; i++) out[i] = between(from[i], to[i], bends[i], t);
    if (!this.#beyond.length) return;
    for (const { resampler, row } of this.#beyond) resampler.row(j, row);
    const [side, beyond] = this.#beyond;
    for (let i = 0; i < width; i++) if (side.row[i] > 0) out[i] = beyond.row[i];
  }

  /** Returns all the values, from the top row down. */
  all() {
    const width = this.#across.length;
    const values = new Float64Array(width * this.#down.length);
    this.#down.forEach((_, j) => this.row(j, values.subarray(j * width)));
    return values;
  }

  /** @param {number} row of samples */
  #widen(row) {
    if (this.#isWidened[row]) return;
    this.#isWidened[row] = 1;
    const samples = this.#samples;
    const size = this.#size;
    const across = this.#across;
    const start = row * size;
    for (let i = 0, o = row * across.length, known = -1, bend = 0; i < across.length; i++, o++) {
      const cell = Math.min(Math.floor(across[i]), size - 2);
      if (cell !== known) bend = bendIn(samples, start, 1, size, cell);
      known = cell;
      const t = across[i] - cell;
      this.#wide[o] = between(samples[start + cell], samples[start + cell + 1], bend, t);
    }
  }
}
