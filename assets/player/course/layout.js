// A lesson's own arrangement: its words, and only the panels that it asks for.

import { ACTIVITIES } from "./activities.js";
import { LessonText } from "./lesson.js";
import { el } from "../core/dom.js";
import { raceLessonLayout } from "../race/layout.js";
import { Chart } from "../views/chart.js";
import { Density } from "../views/density.js";
import { FlowChart } from "../views/flow-chart.js";
import { Gauges } from "../views/gauges.js";
import { Landscape } from "../views/landscape.js";
import { SearchList, OptimaList } from "../views/lists.js";
import { Magnifier } from "../views/magnifier.js";
import { ParallelCoordinates } from "../views/parallel.js";
import { WhyPanel } from "../views/why.js";
import { Sentence } from "../views/sentence.js";

const PANELS = {
  landscape: (player, run) =>
    new (run.space ? ParallelCoordinates : Landscape)(player, run, { tools: false }),
  magnifier: (player, run) => new Magnifier(player, run),
  density: (player, run) => new Density(player, run),
  why: (player, run) => new WhyPanel(player, run),
  flow: (player, run) => new FlowChart(player, run),
  tests: (player, run) => new Gauges(player, run),
  ledger: (player, run) => new SearchList(player, run),
  optima: (player, run) => new OptimaList(player, run),
};

/** Returns a lesson's elements: its activity or its first panel, its words, its other panels. */
export function lessonLayout(player, add) {
  const { lesson, charts } = player.payload;
  const words = add(new LessonText(player, lesson, { hasRoom: true }));
  if (player.payload.race) return raceLessonLayout(player, add, words);
  if (lesson.activity) {
    const activity = add(new ACTIVITIES[lesson.activity](player, player.runs[0]));
    return [el("div", { class: "subject" }, activity), words];
  }
  const [main, ...others] = lesson.panels;
  const isAlone = player.runs.length === 1;
  const panel = (name) =>
    name === "charts"
      ? charts.slice(0, 2).map((spec) => add(new Chart(player, spec)))
      : add(PANELS[name](player, player.runs[0]));
  const column = (run) =>
    el(
      "div",
      { class: "run", style: `--kind: ${run.colour}` },
      el("h3", { class: "key" }, run.title),
      add((PANELS[main] ?? PANELS.landscape)(player, run), run),
    );
  const extras = others.flatMap(panel);
  return [
    el("div", { class: "subject" }, isAlone ? panel(main) : player.runs.map(column)),
    add(new Sentence(player.runs.at(-1), player.whatChanged), player.runs.at(-1)),
    words,
    extras.length > 0 && el("div", { class: "extras" }, extras),
  ];
}
