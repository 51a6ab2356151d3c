// Turns the packed arrays that Python sends (gbnm/player/packing.py) back into arrays.

/** @import { Packed } from "../types/columns.js" */

const ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint8: Uint8Array,
};

/**
 * Returns the bytes that `text` encodes. Older browsers lack the built-in method.
 * @param {string} text
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function fromBase64(text) {
  if ("fromBase64" in Uint8Array && typeof Uint8Array.fromBase64 === "function")
    return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/**
 * @param {unknown} value
 * @returns {unknown}
 */
function unpackAny(value) {
  if (value === null || typeof value !== "object" || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(unpackAny);
  if (!("packed" in value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unpackAny(each)]));
  const { packed, data, words } =
    /** @type {{packed: keyof typeof ARRAYS, data: string, words?: string[]}} */ (value);
  const array = new ARRAYS[packed](fromBase64(data).buffer);
  return words ? Array.from(array, (code) => words[code]) : array;
}

/**
 * Returns a copy of `value` in which each packed array is a typed array or a list of words. `T` is
 * the type that the caller expects.
 * @template T
 * @param {Packed<NoInfer<T>>} value
 * @returns {T}
 */
export const unpack = (value) => /** @type {T} */ (unpackAny(value));
