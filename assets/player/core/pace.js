// Numbers that change at every frame cannot be read, and make the browser lay the page out again.

const READABLE_MS = 100;

/** Gives a function that says whether to write a frame's numbers. At rest, it always does. */
export function readingPace() {
  let written = -Infinity;
  return ({ playing }) => {
    if (playing && performance.now() < written + READABLE_MS) return false;
    written = performance.now();
    return true;
  };
}
