// A lesson's own arrangement: its words, and only the panels that it asks for.

import { ACTIVITIES } from "./activities.js";
import { Lesson } from "./lesson.js";
import { el } from "../core/dom.js";
import { Chart } from "../views/chart.js";
import { Density } from "../views/density.js";
import { FlowChart } from "../views/flow-chart.js";
import { Gauges } from "../views/gauges.js";
import { Landscape } from "../views/landscape.js";
import { Ledger, OptimaList } from "../views/lists.js";
import { Magnifier } from "../views/magnifier.js";
import { Parallel } from "../views/parallel.js";
import { Why } from "../views/why.js";
import { Sentence } from "../views/words.js";

const PANELS = {
  landscape: (stage, run) => new (run.space ? Parallel : Landscape)(stage, run, { tools: false }),
  magnifier: (stage, run) => new Magnifier(stage, run),
  density: (stage, run) => new Density(stage, run),
  why: (stage, run) => new Why(stage, run),
  flow: (stage, run) => new FlowChart(stage, run),
  tests: (stage, run) => new Gauges(stage, run),
  ledger: (stage, run) => new Ledger(stage, run),
  optima: (stage, run) => new OptimaList(stage, run),
};

export function lessonLayout(stage, add) {
  const { lesson, charts } = stage.show;
  const words = add(new Lesson(stage, lesson, { hasRoom: true }));
  if (lesson.activity) {
    const activity = add(new ACTIVITIES[lesson.activity](stage, stage.runs[0]));
    return [el("div", { class: "subject" }, activity), words];
  }
  const [main, ...others] = lesson.panels;
  const isAlone = stage.runs.length === 1;
  const panel = (name) =>
    name === "charts"
      ? charts.slice(0, 2).map((spec) => add(new Chart(stage, spec)))
      : add(PANELS[name](stage, stage.runs[0]));
  const column = (run) =>
    el(
      "div",
      { class: "run", style: `--kind: ${run.colour}` },
      el("h3", { class: "key" }, run.title),
      add((PANELS[main] ?? PANELS.landscape)(stage, run), run),
    );
  const extras = others.flatMap(panel);
  return [
    el("div", { class: "subject" }, isAlone ? panel(main) : stage.runs.map(column)),
    add(new Sentence(stage.runs.at(-1)), stage.runs.at(-1)),
    words,
    extras.length > 0 && el("div", { class: "extras" }, extras),
  ];
}
