// Shortens the user's own names. A long one loses its middle, because names such as "ply 1" and
// "ply 2" differ at the end.

import { el } from "./dom.js";

const TAIL = 3; // characters that are always kept at the end
const LONGEST = 24;

/**
 * Returns the name with at most LONGEST characters, cutting out its middle if need be.
 * @param {string} name
 */
export function shortened(name) {
  const letters = [...name];
  if (letters.length <= LONGEST) return name;
  return [...letters.slice(0, LONGEST - TAIL - 1), "…", ...letters.slice(-TAIL)].join("");
}

/**
 * Returns an element that shortens the name to whatever room it has.
 * @param {string} name
 */
export function fitted(name) {
  const letters = [...name];
  const parts = [letters.slice(0, -TAIL), letters.slice(-TAIL)];
  return el(
    "span",
    { class: "name", title: name },
    parts.map((part) => el("span", {}, part.join(""))),
  );
}
