// How the views are arranged. A layout calls `add(view, run)` to have a view drawn.

import { Chart } from "./chart.js";
import { Constraints } from "./constraints.js";
import { Density } from "./density.js";
import { el } from "../core/dom.js";
import { Landscape } from "./landscape.js";
import { Magnifier } from "./magnifier.js";
import { Panels } from "./panels.js";
import { ParallelCoordinates } from "./parallel.js";
import { Sentence } from "./sentence.js";

const charts = (player, add) => player.payload.charts.map((spec) => add(new Chart(player, spec)));

const plane = (player, run) => [
  new Landscape(player, run, { tools: true }),
  new Magnifier(player, run),
  new Density(player, run),
];

const constraints = (player, run) => (run.constraintCount ? [new Constraints(player, run)] : []);

/** Wraps a view so that it is shown and drawn only while `preferences.plane` is `onPlane`. */
function shownWhenPlaneIs(player, onPlane, view) {
  const { el, refiner, surface } = view;
  el.hidden = player.preferences.plane !== onPlane;
  const draw = (frame) => {
    el.toggleAttribute("hidden", player.preferences.plane !== onPlane);
    if (el.hidden) refiner?.setWindow(null);
    else view.draw(frame);
  };
  return { el, refiner, surface, draw };
}

/**
 * Returns the views of a run with more than two variables: all of them at once or, by the viewer's
 * choice, a plane. A recorded run has no contours there, and so gets no magnifier.
 */
function manyVariables(player, run) {
  const parallel = shownWhenPlaneIs(
    player,
    false,
    new ParallelCoordinates(player, run, { tools: true }),
  );
  if (run.scatter) {
    const scatter = shownWhenPlaneIs(player, true, new Landscape(player, run, { tools: true }));
    return [parallel, scatter, ...constraints(player, run)];
  }
  return [
    parallel,
    ...constraints(player, run).map((view) => shownWhenPlaneIs(player, false, view)),
    ...plane(player, run).map((view) => shownWhenPlaneIs(player, true, view)),
  ];
}

/** Returns the views of one run in a row of runs. */
const sideBySide = (player, run) =>
  run.space
    ? [new ParallelCoordinates(player, run, { tools: false }), ...constraints(player, run)]
    : [new Landscape(player, run, { tools: false }), new Magnifier(player, run)];

export const LAYOUTS = {
  /** One run with every instrument. */
  explorer(player, add) {
    const [run] = player.runs;
    return [
      ...(run.space ? manyVariables(player, run) : plane(player, run)).map((view) => add(view)),
      add(new Panels(player, run)),
      add(new Sentence(run)),
    ];
  },

  /** One run beside charts that follow it. */
  charted(player, add) {
    const [run] = player.runs;
    return [
      add(new Landscape(player, run, { tools: true })),
      el("div", { class: "charts" }, charts(player, add)),
      add(new Sentence(run)),
    ];
  },

  /** Runs side by side, over charts that compare them. */
  row(player, add) {
    const columns = player.runs.map((run) =>
      el(
        "div",
        { class: "column", style: `--kind: ${run.colour}` },
        el("h2", { class: "key" }, run.title),
        sideBySide(player, run).map((view) => add(view, run)),
        add(new Sentence(run), run),
      ),
    );
    return [
      el(
        "div",
        { class: `columns of-${columns.length}`, style: `--runs: ${columns.length}` },
        columns,
      ),
      el("div", { class: "charts" }, charts(player, add)),
    ];
  },
};
