// What the landscape's colours mean. A maximised problem has its high ground in the strong colour.

import { el } from "../core/dom.js";

export function colourKey({ terrain, sign, caveat }) {
  const [best, worst] = sign < 0 ? ["high", "low"] : ["low", "high"];
  const entries = [
    terrain.f.some(Number.isFinite) && [`${best} (better)`, el("i", { class: "ramp" }), worst],
    terrain.g.length > 0 && "hatched: infeasible",
    caveat || (terrain.f.some(Number.isNaN) && "blank: undefined"),
  ];
  return el(
    "p",
    { class: "colour-key" },
    entries.filter(Boolean).map((entry) => el("span", {}, entry)),
  );
}
