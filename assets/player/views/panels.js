// The tabs beside the picture. Only the open one is drawn.

import { Chart } from "./chart.js";
import { el } from "../core/dom.js";
import { FlowChart } from "./flow-chart.js";
import { Gauges } from "./gauges.js";
import { Ledger, OptimaList } from "./lists.js";
import { DIAGNOSIS, Diagnosis } from "./diagnosis.js";
import { Why } from "./why.js";
import { Lesson } from "../course/lesson.js";

export class Panels {
  constructor(stage, run) {
    const { lesson, charts } = stage.show;
    this.stage = stage;
    this.panels = new Map(
      [
        lesson && ["Lesson", new Lesson(stage, lesson)],
        ["Why", new Why(stage, run)],
        ["Flow chart", new FlowChart(stage, run)],
        ["Tests", new Gauges(stage, run)],
        ["Ledger", new Ledger(stage, run)],
        ["Optima", new OptimaList(stage, run)],
        ...charts.map((spec) => [spec.tab, new Chart(stage, spec)]),
        [DIAGNOSIS, new Diagnosis(stage, run)],
      ].filter(Boolean),
    );
    this.tabs = [...this.panels.keys()].map((name) =>
      el(
        "button",
        {
          type: "button",
          role: "tab",
          "data-tab": name,
          onclick: () => stage.prefer({ tab: name }),
        },
        name,
      ),
    );
    this.tabs.at(-1).classList.toggle(
      "serious",
      run.outcome.findings.some(({ serious }) => serious),
    );
    this.body = el("div", { class: "panel", role: "tabpanel" });
    this.el = el(
      "section",
      { class: "panels" },
      el("div", { role: "tablist" }, this.tabs),
      this.body,
    );
  }

  draw(frame) {
    const wanted = this.stage.preferences.tab;
    const name = this.panels.has(wanted) ? wanted : "Why";
    const panel = this.panels.get(name);
    if (panel !== this.open) {
      this.open = panel;
      this.body.replaceChildren(panel.el);
      for (const tab of this.tabs) tab.setAttribute("aria-selected", tab.textContent === name);
    }
    panel.draw(frame);
  }
}
