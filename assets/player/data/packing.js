// Turns the packed arrays that Python sends (gbnm/player/packing.py) back into arrays.

const ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint8: Uint8Array,
};

/** Returns the bytes that `text` encodes. Older browsers lack the built-in method. */
export function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Returns a copy of `value` in which each packed array is a typed array or a list of words. */
export function unpack(value) {
  if (value === null || typeof value !== "object" || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(unpack);
  if (!value.packed)
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, unpack(v)]));
  const array = new ARRAYS[value.packed](fromBase64(value.data).buffer);
  return value.words ? Array.from(array, (code) => value.words[code]) : array;
}
