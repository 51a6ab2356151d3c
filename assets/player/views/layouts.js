// How the views are arranged. A layout calls `add(view, run)` to have a view drawn.

import { Chart } from "./chart.js";
import { Constraints } from "./constraints.js";
import { Density } from "./density.js";
import { el } from "../core/dom.js";
import { Landscape } from "./landscape.js";
import { Magnifier } from "./magnifier.js";
import { Panels } from "./panels.js";
import { Parallel } from "./parallel.js";
import { Sentence } from "./words.js";

const charts = (stage, add) => stage.show.charts.map((spec) => add(new Chart(stage, spec)));

const plane = (stage, run) => [
  new Landscape(stage, run, { tools: true }),
  new Magnifier(stage, run),
  new Density(stage, run),
];

const constraints = (stage, run) => (run.constraintCount ? [new Constraints(stage, run)] : []);

/** The same view, hidden and at rest unless the viewer's choice of the plane is `onPlane`. */
function only(stage, onPlane, view) {
  const { el, survey, surface } = view;
  el.hidden = stage.preferences.plane !== onPlane;
  const draw = (frame) => {
    el.toggleAttribute("hidden", stage.preferences.plane !== onPlane);
    if (el.hidden) survey?.want(null);
    else view.draw(frame);
  };
  return { el, survey, surface, draw };
}

/** Every variable at once, or by choice two of them. A recording has no ground to magnify. */
function manyVariables(stage, run) {
  const parallel = only(stage, false, new Parallel(stage, run, { tools: true }));
  if (run.scatter) {
    const scatter = only(stage, true, new Landscape(stage, run, { tools: true }));
    return [parallel, scatter, ...constraints(stage, run)];
  }
  return [
    parallel,
    ...constraints(stage, run).map((view) => only(stage, false, view)),
    ...plane(stage, run).map((view) => only(stage, true, view)),
  ];
}

const sideBySide = (stage, run) =>
  run.space
    ? [new Parallel(stage, run, { tools: false }), ...constraints(stage, run)]
    : [new Landscape(stage, run, { tools: false }), new Magnifier(stage, run)];

export const LAYOUTS = {
  /** One run with every instrument. */
  explorer(stage, add) {
    const [run] = stage.runs;
    return [
      ...(run.space ? manyVariables(stage, run) : plane(stage, run)).map((view) => add(view)),
      add(new Panels(stage, run)),
      add(new Sentence(run)),
    ];
  },

  /** One run beside charts that follow it. */
  charted(stage, add) {
    const [run] = stage.runs;
    return [
      add(new Landscape(stage, run, { tools: true })),
      el("div", { class: "charts" }, charts(stage, add)),
      add(new Sentence(run)),
    ];
  },

  /** Runs side by side, over charts that compare them. */
  row(stage, add) {
    const columns = stage.runs.map((run) =>
      el(
        "div",
        { class: "column", style: `--kind: ${run.colour}` },
        el("h2", { class: "key" }, run.title),
        sideBySide(stage, run).map((view) => add(view, run)),
        add(new Sentence(run), run),
      ),
    );
    return [
      el(
        "div",
        { class: `columns of-${columns.length}`, style: `--runs: ${columns.length}` },
        columns,
      ),
      el("div", { class: "charts" }, charts(stage, add)),
    ];
  },
};
