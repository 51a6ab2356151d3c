// Limits how often numbers are rewritten during play. Numbers that change at every frame cannot be
// read, and make the browser lay the page out again.

const READABLE_MS = 100;

/**
 * Returns a function that says whether to write a frame's numbers. When paused, it says yes.
 * @returns {(frame: {playing: boolean}) => boolean}
 */
export function readoutThrottle() {
  let written = -Infinity;
  return ({ playing }) => {
    if (playing && performance.now() < written + READABLE_MS) return false;
    written = performance.now();
    return true;
  };
}
