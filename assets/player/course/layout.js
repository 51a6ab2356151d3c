// A lesson's own arrangement: its words, and only the panels and controls that it uses.

import { ACTIVITIES } from "./activities/index.js";
import { nextButton } from "./course-bar.js";
import { LessonText } from "./lesson.js";
import { el } from "../core/dom.js";
import { raceSides } from "../views/race/layout.js";
import { Verdict } from "../views/race/verdict.js";
import { Bells } from "../views/density/bells.js";
import { Chart } from "../views/charts/chart.js";
import { Density } from "../views/density/density.js";
import { FlowChart } from "../views/tabs/flow-chart.js";
import { Gauges } from "../views/tabs/gauges.js";
import { Landscape } from "../views/landscape/landscape.js";
import { SearchList, OptimaList } from "../views/tabs/lists.js";
import { Magnifier } from "../views/move/magnifier.js";
import { NumberLine } from "../views/move/number-line.js";
import { ParallelCoordinates } from "../views/variables/parallel.js";
import { WhyPanel } from "../views/tabs/why.js";
import { Sentence } from "../views/move/sentence.js";

const view = (View) => (player, run) => [new View(player, run)];

// A map is a picture of the box, and can be narrow. Any other panel needs the whole width.
// `uses` names the optional parts of the player that a lesson needs if the panel is its subject.
// No subject uses the restart buttons or the export menu.
const PANELS = {
  landscape: {
    create: (player, run, isThumbnail) => [
      new (run.space ? ParallelCoordinates : Landscape)(player, run, { tools: false, isThumbnail }),
    ],
    isMap: true,
    uses: ["formula", "timeline"],
  },
  magnifier: { create: view(Magnifier), isMap: true, uses: [] },
  density: { create: view(Density), isMap: true, uses: ["timeline"] },
  bells: { create: view(Bells), uses: ["timeline"] },
  rule: { create: view(NumberLine), uses: [] },
  tests: { create: view(Gauges), uses: [] },
  why: { create: view(WhyPanel), uses: ["timeline"] },
  flow: { create: view(FlowChart), uses: ["timeline"] },
  ledger: { create: view(SearchList), uses: ["timeline"] },
  optima: { create: view(OptimaList), uses: ["timeline"] },
  charts: {
    create: (player) => player.payload.charts.slice(0, 2).map((spec) => new Chart(player, spec)),
    uses: ["timeline"],
  },
};

/** Returns whether a lesson's subject uses a part of the player. An activity uses none. */
export const lessonUses = ({ panels, activity }, part) =>
  !activity && PANELS[panels[0]].uses.includes(part);

/** Returns the lesson's pictures: a row with its subject, over a row with its other panels. */
function pictures(player, add) {
  const { payload, runs } = player;
  const { panels } = payload.lesson;
  const elements = (names, run = runs[0]) =>
    names.flatMap((name) =>
      PANELS[name].create(player, run, name !== panels[0]).map((each) => add(each, run)),
    );
  const maps = panels.filter((name) => PANELS[name].isMap);
  const column = (run) =>
    el(
      "div",
      { class: "run", style: `--kind: ${run.colour}` },
      el("h3", { class: "key" }, run.title),
      el("div", {}, elements(maps.length ? maps : ["landscape"], run)),
    );
  const above = runs.length > 1 || maps[0] === panels[0] ? maps : panels.slice(0, 1);
  // The other panels read GBNM's steps, which a race does not have.
  const below = panels.filter(
    (name) => !above.includes(name) && (!payload.race || name === "charts"),
  );
  let subject;
  if (payload.race) subject = raceSides(player, add);
  else subject = runs.length > 1 ? runs.map(column) : elements(above);
  return el(
    "div",
    { class: "pictures" },
    el("div", { class: "subject" }, subject),
    below.length > 0 && el("div", { class: "extras" }, elements(below)),
  );
}

/** Returns a lesson's elements: its activity or its pictures, its words, and the way on. */
export function lessonLayout(player, add) {
  const { payload, runs } = player;
  const { lesson, race } = payload;
  const onward = el("div", { class: "onward" }, nextButton(player));
  if (lesson.activity) {
    const words = add(new LessonText(player, lesson));
    const activity = player.host.judge
      ? add(new ACTIVITIES[lesson.activity](player, runs[0]))
      : el("p", { class: "muted" }, "The picture for this part is on the projector.");
    return [words, el("div", { class: "subject" }, activity), onward];
  }
  return [
    add(new LessonText(player, lesson, { onward })),
    pictures(player, add),
    race
      ? add(new Verdict(player))
      : runs.length === 1 && add(new Sentence(runs[0], player.whatChanged)),
  ];
}
