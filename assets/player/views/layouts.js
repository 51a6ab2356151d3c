// How the views are arranged. A layout calls `add(view, run)` to have a view drawn.

import { Chart } from "./chart.js";
import { Density } from "./density.js";
import { el } from "../core/dom.js";
import { Landscape } from "./landscape.js";
import { Magnifier } from "./magnifier.js";
import { Panels } from "./panels.js";
import { Sentence } from "./words.js";

const charts = (stage, add) => stage.show.charts.map((spec) => add(new Chart(stage, spec)));

export const LAYOUTS = {
  /** One run with every instrument. */
  explorer(stage, add) {
    const [run] = stage.runs;
    return [
      add(new Landscape(stage, run, { tools: true })),
      add(new Magnifier(stage, run)),
      add(new Density(stage, run)),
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
        el("h4", { class: "key", title: run.title }, run.title),
        add(new Landscape(stage, run, { tools: false }), run),
        add(new Magnifier(stage, run), run),
        add(new Sentence(run), run),
      ),
    );
    return [
      el("div", { class: `columns of-${columns.length}` }, columns),
      el("div", { class: "charts" }, charts(stage, add)),
    ];
  },
};
