// How the views of one run, or of runs side by side, are arranged.

import { el } from "../core/dom.js";
import { namesOf } from "../views/registry.js";
import { Tabs } from "../views/tabs/tabs.js";
import { thumbnail } from "./thumbnail.js";

/** @import { Run } from "../data/run.js" */
/** @import { PlayerState } from "../state/state.js" */
/** @import { ViewName } from "../views/registry.js" */
/** @import { Cast } from "./cast.js" */

/** @type {(cast: Cast, run: Run) => HTMLElement[]} */
const constraints = (cast, run) => (run.constraintCount ? cast.named("constraints", { run }) : []);

/**
 * Returns whether the Explorer has all its pictures of a plane. More than two variables are shown
 * all at once or, by the viewer's choice, on a plane, where a recorded run has only its scatter.
 * @param {PlayerState} state
 */
const hasThumbnails = ({ runs: [run], choices }) => !run.space || (choices.plane && !run.scatter);

/**
 * Returns the name of the Explorer's large picture.
 * @param {PlayerState} state
 * @returns {ViewName}
 */
function largeName(state) {
  const { large, plane } = state.choices;
  if (!hasThumbnails(state)) return plane ? "landscape" : "parallel";
  return namesOf("picture").find((name) => name === large) ?? "landscape";
}

/**
 * Adds the Explorer's large picture.
 * @param {Cast} cast
 */
export function largePicture(cast) {
  const [large] = cast.named(largeName(cast.inputs.state), { size: "large" });
  large.classList.add("large");
  return large;
}

/**
 * Adds the other pictures. The landscape stands in the place of the one that is large.
 * @param {Cast} cast
 */
function thumbnails(cast) {
  const { state } = cast.inputs;
  const [usual, ...places] = namesOf("picture");
  return places.map((place) => {
    const name = place === largeName(state) ? usual : place;
    return thumbnail(cast.named(name, { size: "thumbnail" })[0], state, { name, place });
  });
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
      hasThumbnails(inputs.state) ? thumbnails(cast) : constraints(cast, run),
      cast.named("rule"),
      cast.add(new Tabs({ ...inputs, run, size: "plain" })),
    ),
  ];
}

/**
 * One run beside charts that follow it.
 * @param {Cast} cast
 */
export const chartedLayout = (cast) => [
  ...cast.named("landscape", { size: "large" }),
  el("div", { class: "charts" }, cast.named("charts")),
  ...cast.named("sentence"),
];

/**
 * Runs side by side, over charts that compare them.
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
        : [cast.named("landscape", { run }), cast.named("magnifier", { run })],
      cast.named("sentence", { run }),
    ),
  );
  const { length } = columns;
  return [
    el("div", { class: `columns of-${length}`, style: `--runs: ${length}` }, columns),
    el("div", { class: "charts" }, cast.named("charts")),
  ];
}
