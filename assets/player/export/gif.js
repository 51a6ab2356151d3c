// Writes animated GIFs (the GIF89a specification).
//
// GIF is the one moving format that slide programs and browsers all play, and that a page can write
// without a codec. Each frame holds only the pixels that have changed, with a palette of its own.

const COLOURS = 255; // in a palette; the one index that is left means "as in the frame before"
const UNCHANGED = 255;
const INDEX_BITS = 8;
const CLEAR = 1 << INDEX_BITS;
const END = CLEAR + 1;
const MOST_CODES = 4096;
const LONGEST_BLOCK = 255;

/** @param {string} text */
const ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));
/** @param {number} value */
const word = (value) => [value & 255, value >> 8];

/**
 * Chooses a palette for `colours`, of which there are `counts` pixels. Returns it as RGB bytes, with
 * the index of each colour's `nearest` entry.
 *
 * The next entry is always the colour whose pixels have the largest total error so far. Large flat
 * areas thus get their exact colour in every frame, and a moving simplex leaves no smear on them.
 * @param {number[]} colours
 * @param {number[]} counts
 */
function choosePalette(colours, counts) {
  const channels = new Uint8Array(Uint32Array.from(colours).buffer);
  const palette = new Uint8Array(3 * (COLOURS + 1));
  const nearest = new Uint8Array(colours.length);
  const errors = new Int32Array(colours.length).fill(2 ** 30);
  for (let entry = 0, next = 0; entry < COLOURS && next >= 0; entry++) {
    const [red, green, blue] = channels.subarray(4 * next, 4 * next + 3);
    palette.set([red, green, blue], 3 * entry);
    let worst = 0;
    next = -1;
    for (let i = 0; i < colours.length; i++) {
      const r = channels[4 * i] - red;
      const g = channels[4 * i + 1] - green;
      const b = channels[4 * i + 2] - blue;
      const error = r * r + g * g + b * b;
      if (error < errors[i]) {
        errors[i] = error;
        nearest[i] = entry;
      }
      if (errors[i] * counts[i] > worst) {
        worst = errors[i] * counts[i];
        next = i;
      }
    }
  }
  return { palette, nearest };
}

/**
 * Returns the palette and the indices for `pixels`, of which only those that differ count.
 * @param {Uint32Array} pixels
 * @param {Uint32Array | null} previous
 */
function indexChanges(pixels, previous) {
  /** @type {number[]} */
  const colours = [];
  /** @type {number[]} */
  const counts = [];
  /** @type {Map<number, number>} */
  const numbers = new Map();
  const numberAt = new Int32Array(pixels.length).fill(-1);
  for (let i = 0, number = -1; i < pixels.length; i++) {
    if (previous && pixels[i] === previous[i]) continue;
    if (number < 0 || pixels[i] !== colours[number]) {
      number = numbers.get(pixels[i]) ?? colours.length;
      if (number === colours.length) {
        numbers.set(pixels[i], number);
        colours.push(pixels[i]);
        counts.push(0);
      }
    }
    counts[number] += 1;
    numberAt[i] = number;
  }
  const { palette, nearest } = choosePalette(colours, counts);
  const indices = new Uint8Array(pixels.length).fill(UNCHANGED);
  for (let i = 0; i < pixels.length; i++) if (numberAt[i] >= 0) indices[i] = nearest[numberAt[i]];
  return { palette, indices };
}

/**
 * Returns `indices` compressed by LZW, with codes of growing width packed low bit first.
 * @param {Uint8Array} indices
 */
function compress(indices) {
  /** @type {number[]} */
  const bytes = [];
  const extended = new Uint16Array(MOST_CODES << INDEX_BITS); // by a string's code and an index
  let [width, free, pending, pendingBits] = [INDEX_BITS + 1, END + 1, 0, 0];
  /** @param {number} code */
  const write = (code) => {
    pending |= code << pendingBits;
    for (pendingBits += width; pendingBits >= 8; pendingBits -= 8) {
      bytes.push(pending & 255);
      pending >>= 8;
    }
    if (free === 1 << width && free < MOST_CODES) width += 1;
  };
  write(CLEAR);
  let string = indices[0];
  for (let i = 1; i < indices.length; i++) {
    const key = (string << INDEX_BITS) | indices[i];
    if (extended[key]) {
      string = extended[key];
      continue;
    }
    write(string);
    string = indices[i];
    if (free < MOST_CODES) extended[key] = free++;
    else {
      write(CLEAR);
      extended.fill(0);
      [width, free] = [INDEX_BITS + 1, END + 1];
    }
  }
  write(string);
  write(END);
  if (pendingBits) bytes.push(pending);
  return bytes;
}

/**
 * Returns `bytes` in blocks that each start with their length, and then an empty block.
 * @param {number[]} bytes
 */
function inBlocks(bytes) {
  const blocks = new Uint8Array(bytes.length + Math.ceil(bytes.length / LONGEST_BLOCK) + 1);
  for (let from = 0, to = 0; from < bytes.length; from += LONGEST_BLOCK, to += LONGEST_BLOCK + 1) {
    const block = bytes.slice(from, from + LONGEST_BLOCK);
    blocks[to] = block.length;
    blocks.set(block, to + 1);
  }
  return blocks;
}

/** A GIF that plays in a loop, written frame by frame. */
export class Gif {
  #size;
  #parts;
  /**
   * The pixels of the latest frame.
   * @type {Uint32Array | null}
   */
  #previous = null;

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.#size = [...word(width), ...word(height)];
    const screen = [...ascii("GIF89a"), ...this.#size, 0x70, 0, 0]; // 8-bit colour, no shared palette
    const loop = [0x21, 0xff, 11, ...ascii("NETSCAPE2.0"), 3, 1, ...word(0), 0];
    this.#parts = [Uint8Array.from([...screen, ...loop])];
  }

  /**
   * Adds a frame of opaque RGBA bytes, to be shown for so many hundredths of a second.
   * @param {Uint8ClampedArray} rgba
   * @param {number} hundredths
   */
  add(rgba, hundredths) {
    const pixels = new Uint32Array(rgba.buffer);
    const { palette, indices } = indexChanges(pixels, this.#previous);
    const flags = this.#previous ? 0b101 : 0b100; // the frame stays under the next; it has a clear index
    const control = [0x21, 0xf9, 4, flags, ...word(hundredths), UNCHANGED, 0];
    const image = [0x2c, ...word(0), ...word(0), ...this.#size, 0x87]; // a palette of 256 follows
    this.#parts.push(
      Uint8Array.from([...control, ...image, ...palette, INDEX_BITS]),
      inBlocks(compress(indices)),
    );
    this.#previous = pixels;
  }

  /** Returns the finished file. */
  blob() {
    return new Blob([...this.#parts, ";"], {
      type: "image/gif",
    });
  }
}
