// The tabs beside the picture. Only the open one is drawn.

import { Chart } from "../charts/chart.js";
import { el } from "../../core/dom.js";
import { SearchList } from "./lists.js";
import { DIAGNOSIS, DiagnosisPanel } from "./diagnosis.js";
import { WhyPanel } from "./why.js";
import { LessonText } from "../../course/lesson.js";

/** The row of tabs and the open panel. Which one is open is among the viewer's preferences. */
export class Panels {
  constructor(player, run) {
    const { lesson, charts } = player.payload;
    this.player = player;
    this.panels = new Map(
      [
        lesson && ["Lesson", new LessonText(player, lesson)],
        ["Why", new WhyPanel(player, run)],
        ["Searches", new SearchList(player, run)],
        ...charts.map((spec) => [spec.tab, new Chart(player, spec)]),
        [DIAGNOSIS, new DiagnosisPanel(player, run)],
      ].filter(Boolean),
    );
    this.tabs = [...this.panels.keys()].map((name) =>
      el(
        "button",
        {
          type: "button",
          role: "tab",
          "data-tab": name,
          onclick: () => player.prefer({ tab: name }),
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
    const preferred = this.player.preferences.tab;
    const name = this.panels.has(preferred) ? preferred : "Why";
    const panel = this.panels.get(name);
    if (panel !== this.open) {
      this.open = panel;
      this.body.replaceChildren(panel.el);
      for (const tab of this.tabs) tab.setAttribute("aria-selected", tab.textContent === name);
    }
    panel.draw(frame);
  }
}
