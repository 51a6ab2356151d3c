// A race's arrangement: the two sides, the curves that compare them, and the verdict.

import { racePicture } from "./pictures.js";
import { Verdict } from "./verdict.js";
import { el } from "../../core/dom.js";
import { Chart } from "../charts/chart.js";

/** Returns the two sides, each with its picture over a sentence on how it works. */
export function raceSides(player, add) {
  const side = (racer) =>
    el(
      "div",
      { class: "race-side" },
      add(racePicture(player, racer), racer),
      el(
        "p",
        { class: "how" },
        racer.how,
        racer.ending && el("b", { class: racer.hasFailed && "alarm" }, ` ${racer.ending}`),
      ),
    );
  return el("div", { class: "race-sides" }, player.runs.map(side));
}

const raceCharts = (player, add) =>
  player.payload.charts.map((spec) => add(new Chart(player, spec)));

export const raceLayout = (player, add) => [
  raceSides(player, add),
  add(new Verdict(player)),
  el("div", { class: "charts" }, raceCharts(player, add)),
];
