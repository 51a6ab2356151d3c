// The Tests panel: each convergence test against its threshold, through the current search.

import { Chart } from "./chart.js";
import { el, setText } from "../core/dom.js";
import { number } from "../core/maths.js";

const TESTS = [
  { title: "Small", value: "size", threshold: "small_tol", symbol: "εs1" },
  { title: "Flat", value: "spread", threshold: "flat_tol", symbol: "εs2" },
  {
    title: "Edge ratio",
    value: "edge_ratio",
    threshold: "edge_ratio_tol",
    symbol: "εs3",
    degeneracy: true,
  },
  { title: "Shape", value: "shape", threshold: "shape_tol", symbol: "εs4", degeneracy: true },
];
// During these steps the simplex is only a stencil, to which the tests do not apply.
const STENCIL_STEPS = ["stencil", "gradient", "curvature"];

/** A small chart for each test, headed by its reading at the current step. */
export class Gauges {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.charts = TESTS.map(({ title }) => new Chart(player, { title, series: [] }));
    this.el = el(
      "div",
      { class: "gauges" },
      this.charts.map((chart) => chart.el),
    );
  }

  draw(frame) {
    const { steps } = this.run;
    const { step } = frame;
    const search = this.run.search(step);
    const isStencil = STENCIL_STEPS.some((kind) => this.run.events[kind].includes(step));
    TESTS.forEach((test, i) => {
      const chart = this.charts[i];
      const value = steps[test.value][step];
      const threshold = steps[test.threshold][step];
      if (search !== this.search) chart.show(this.spec(test, search));
      const masked = isStencil
        ? "a stencil"
        : test.degeneracy &&
          (steps.touches_bound[step]
            ? "on a bound"
            : steps.size[step] < steps.small_tol[step] && "small");
      const below = value < threshold;
      const comparison = `${below ? "<" : "≥"} ${number(threshold)}`;
      const conclusion = below && masked ? `(ignored: ${masked})` : comparison;
      setText(chart.reading, `${number(value, 2)} ${conclusion}`);
      chart.reading.className = below && !masked ? "alarm" : "";
      chart.draw(frame);
    });
    this.search = search;
  }

  /** Returns the chart of one test over one search. */
  spec({ title, value, threshold, symbol }, { first, last, kind }) {
    const y = this.run.steps[value].subarray(first, last + 1);
    return {
      title,
      log: true,
      series: [
        {
          x: y.map((_, i) => first + i),
          y,
          colour: this.player.marks[kind].colour,
          scene: 0,
          first,
        },
      ],
      rules: [{ y: this.run.steps[threshold][last], name: symbol, left: true }],
    };
  }
}
