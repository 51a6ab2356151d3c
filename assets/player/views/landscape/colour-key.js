// The key to the landscape's colours.

import { el } from "../../core/dom.js";

/** @import { Earlier } from "../../types/scene.js" */
/** @import { Track } from "../../types/view.js" */

/**
 * Returns a track's key. The strong colour is the better one: high values, if maximising.
 * @param {Pick<Track, "grid" | "sign"> & {caveat?: string, earlier?: Earlier | null}} track
 */
export function colourKey({ grid, sign, caveat = "", earlier = null }) {
  const [best, worst] = sign < 0 ? ["high", "low"] : ["low", "high"];
  const entries = [
    grid.f.some(Number.isFinite) && [
      `${best} (better)`,
      el("i", { class: "ramp" }),
      `${worst}, in this view`,
    ],
    grid.g.length > 0 && "grey: infeasible",
    caveat || (grid.f.some(Number.isNaN) && "blank: undefined"),
  ];
  return el(
    "p",
    { class: "colour-key" },
    entries.filter(Boolean).map((entry) => el("span", {}, entry)),
    earlier && el("span", { class: "key dot", style: "--kind: var(--comparison)" }, earlier.label),
  );
}
