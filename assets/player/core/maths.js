// Interpolation, binary search, and the formatting of numbers for labels.

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** @type {(a: number, b: number, t: number) => number} */
export const mix = (a, b, t) => a + (b - a) * t;

/**
 * Mixes two lists item by item, as for a point between two points.
 * @template {number[]} List
 * @param {List} a
 * @param {ArrayLike<number>} b
 * @param {number} t
 */
export const mixAll = (a, b, t) => /** @type {List} */ (a.map((value, i) => mix(value, b[i], t)));

/** @param {number[]} values */
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * Returns a value that eases from 0 to 1 while `t` goes from `from` to `to`.
 * @param {number} t
 * @param {number} from
 * @param {number} to
 */
export function phase(t, from, to) {
  const s = clamp((t - from) / (to - from), 0, 1);
  return s * s * (3 - 2 * s);
}

/**
 * Returns how many items of a sorted array are at most `value`.
 * @param {ArrayLike<number>} sorted
 * @param {number} value
 */
export function countUpTo(sorted, value) {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Formats a number to `digits` significant digits, with a true minus sign. With four digits or
 * fewer, numbers from a thousand to a million are written whole.
 * @param {number} value
 */
export function number(value, digits = 3) {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  const rounded =
    size >= 1000 && size < 1e6 && digits <= 4 ? Math.round(value) : +value.toPrecision(digits);
  const text = size && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** Formats a whole number with commas between the thousands. */
export const count = new Intl.NumberFormat("en").format;

/**
 * Returns about `howMany` round values from `low` to `high`, each with its label.
 * @param {number} low
 * @param {number} high
 * @param {number} howMany
 */
export function ticks(low, high, howMany) {
  const rough = (high - low) / Math.max(howMany, 1);
  if (!(rough > 0 && rough < Infinity)) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.9) ?? 10);
  const digits = clamp(Math.ceil(Math.log10(Math.max(-low, high) / step)) + 1, 1, 16);
  const first = Math.ceil(low / step);
  return Array.from({ length: clamp(Math.floor(high / step) - first + 1, 0, 40) }, (_, i) => {
    const value = (first + i) * step;
    return { value, label: number(value, digits) };
  });
}
