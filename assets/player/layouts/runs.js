// How the views of one run, or of runs side by side, are arranged.

import { el } from "../core/dom.js";
import { Verdict } from "../views/race/verdict.js";
import { Tabs } from "../views/tabs/tabs.js";

/** @import { Run } from "../data/run.js" */
/** @import { Cast } from "./cast.js" */

/** @type {(cast: Cast, run: Run) => HTMLElement[]} */
const constraints = (cast, run) =>
  run.constraintCount && cast.inputs.parts.has("constraints")
    ? cast.named("constraints", { run })
    : [];

/** @type {(cast: Cast) => HTMLElement[]} */
export const chartsIfShown = (cast) =>
  cast.inputs.parts.has("charts") ? [el("div", { class: "charts" }, cast.named("charts"))] : [];

/**
 * Adds the Explorer's large picture. More than two variables are shown all at once or, by the
 * viewer's choice, on a plane.
 * @param {Cast} cast
 */
export function largePicture(cast) {
  const { runs, choices } = cast.inputs.state;
  const name = runs[0].space && !choices.plane ? "parallel" : "landscape";
  const [large] = cast.named(name, { size: "large" });
  large.classList.add("large");
  return large;
}

/**
 * One run with every instrument.
 * @param {Cast} cast
 */
export function explorerLayout(cast) {
  const { inputs } = cast;
  const [run] = inputs.state.runs;
  return [
    largePicture(cast),
    ...cast.named("sentence"),
    el(
      "div",
      { class: "side" },
      run.space && constraints(cast, run),
      cast.named("rule"),
      cast.add(new Tabs({ ...inputs, run, size: "plain" })),
    ),
  ];
}

/**
 * One run as large as the screen allows, for a presentation or a figure. The styles put all else,
 * the controls too, in a column beside it.
 * @param {Cast} cast
 */
export function slideLayout(cast) {
  const { runs, choices } = cast.inputs.state;
  const [run] = runs;
  return [
    largePicture(cast),
    ...cast.named("sentence"),
    ...chartsIfShown(cast),
    ...(run.space && !choices.plane ? constraints(cast, run) : []),
  ];
}

/**
 * One run beside charts that follow it.
 * @param {Cast} cast
 */
export const chartedLayout = (cast) => [
  ...cast.named("landscape", { size: "large" }),
  ...chartsIfShown(cast),
  ...cast.named("sentence"),
];

/**
 * Runs side by side, over a pair's verdict and charts that compare them.
 * @param {Cast} cast
 */
export function rowLayout(cast) {
  const columns = cast.inputs.state.runs.map((run) =>
    el(
      "div",
      { class: "column", style: `--kind: ${run.colour}` },
      el("h2", { class: "key" }, run.title),
      run.space
        ? [cast.named("parallel", { run }), constraints(cast, run)]
        : cast.named("landscape", { run }),
      cast.named("sentence", { run }),
    ),
  );
  const { length } = columns;
  return [
    el("div", { class: `columns of-${length}`, style: `--runs: ${length}` }, columns),
    ...(cast.inputs.state.verdict ? [cast.add(new Verdict(cast.inputs))] : []),
    ...chartsIfShown(cast),
  ];
}
