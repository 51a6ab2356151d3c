// A lesson's own arrangement: its words, and only the panels that it names.

import { el } from "../core/dom.js";
import { ACTIVITIES } from "../course/activities/index.js";
import { nextButton } from "../course/course-bar.js";
import { LessonText } from "../course/lesson.js";
import { Verdict } from "../views/race/verdict.js";
import { VIEWS } from "../views/registry.js";
import { raceSides } from "./race.js";

/** @import { Run } from "../data/run.js" */
/** @import { Visit } from "../state/visit.js" */
/** @import { PanelName } from "../types/payload.js" */
/** @import { Cast } from "./cast.js" */

const MOST_CHARTS = 2;

/**
 * Adds the lesson's panels: a row with its subject, over a row with the others. Pictures of the
 * box can be narrow, and so share a row. Any other subject needs the whole width.
 * @param {Cast} cast
 * @param {PanelName[]} panels
 */
function pictures(cast, panels) {
  const { runs, payload } = cast.inputs.state;
  /** @type {(names: PanelName[], run?: Run) => HTMLElement[]} */
  const add = (names, run = runs.at(0)) =>
    names.flatMap((name) =>
      cast.named(name === "landscape" && run?.space ? "parallel" : name, {
        run,
        size: name === panels[0] ? "plain" : "thumbnail",
        most: MOST_CHARTS,
      }),
    );
  const maps = panels.filter((name) => VIEWS[name].isMap);
  /** @param {Run} run */
  const column = (run) =>
    el(
      "div",
      { class: "run", style: `--kind: ${run.colour}` },
      el("h3", { class: "key" }, run.title),
      el("div", {}, add(maps.length ? maps : ["landscape"], run)),
    );
  const above = runs.length !== 1 || maps[0] === panels[0] ? maps : panels.slice(0, 1);
  const subject = payload.race ? raceSides(cast) : runs.length > 1 ? runs.map(column) : add(above);
  const extras = add(panels.filter((name) => !above.includes(name)));
  return el(
    "div",
    { class: "pictures" },
    el("div", { class: "subject" }, subject),
    extras.length > 0 && el("div", { class: "extras" }, extras),
  );
}

/**
 * A lesson: its activity or its pictures, its words, and the way on.
 * @param {Cast} cast
 * @param {Visit} visit
 */
export function lessonLayout(cast, visit) {
  const { inputs } = cast;
  const { state, host } = inputs;
  const { activity, panels } = visit.lesson;
  const onward = el("div", { class: "onward" }, nextButton(inputs));
  if (activity) {
    const words = cast.add(new LessonText(inputs, visit));
    const board = host.activity
      ? cast.add(new ACTIVITIES[activity]({ ...inputs, run: state.runs[0], size: "plain" }))
      : el("p", { class: "muted" }, "The picture for this part is on the projector.");
    return [words, el("div", { class: "subject" }, board), onward];
  }
  return [
    cast.add(new LessonText(inputs, visit, { onward })),
    pictures(cast, panels),
    ...(state.verdict ? [cast.add(new Verdict(inputs))] : []),
    ...(state.soleRun ? cast.named("sentence") : []),
  ];
}
