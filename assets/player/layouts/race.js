// A race's arrangement: the two sides, the curves that compare them, and the verdict.

import { el } from "../core/dom.js";
import { racePicture } from "../views/race/pictures.js";
import { Verdict } from "../views/race/verdict.js";
import { chartsIfShown } from "./runs.js";

/** @import { Cast } from "./cast.js" */

/**
 * Adds the two sides, each with its picture over a sentence on how it works.
 * @param {Cast} cast
 */
export function raceSides(cast) {
  const sides = cast.inputs.state.racers.map((racer) =>
    el(
      "div",
      { class: "race-side" },
      cast.add(racePicture(cast.inputs, racer), racer),
      el(
        "p",
        { class: "how" },
        racer.how,
        racer.ending && el("b", { class: racer.hasFailed && "alarm" }, ` ${racer.ending}`),
      ),
    ),
  );
  return el("div", { class: "race-sides" }, sides);
}

/** @param {Cast} cast */
export const raceLayout = (cast) => [
  raceSides(cast),
  cast.add(new Verdict(cast.inputs)),
  ...chartsIfShown(cast),
];
