// What went wrong in the whole run, and the remedies. Python made every judgement.

import { el, table } from "../core/dom.js";

export const DIAGNOSIS = "Diagnosis";

/** The line over the picture when the run's answer cannot be used. A lesson speaks for itself. */
export function failureLine(stage) {
  const { outcome } = stage.runs[0];
  const { layout, lesson } = stage.show;
  if (!outcome.failure || layout !== "explorer" || (outcome.quiet && lesson)) return "";
  const look = outcome.quiet ? { class: "failure quiet" } : { class: "failure", role: "alert" };
  const open = el(
    "button",
    { type: "button", onclick: () => stage.prefer({ tab: DIAGNOSIS }) },
    "What to try",
  );
  return el("p", look, el("span", {}, outcome.failure), outcome.findings.length > 0 && open);
}

export class Diagnosis {
  constructor(stage, run) {
    this.stage = stage;
    this.run = run;
    const { findings } = run.outcome;
    const healthy = el("p", { class: "muted" }, "The record shows nothing wrong with this run.");
    this.el = el(
      "div",
      { class: "prose diagnosis" },
      stage.applied && this.beforeAndAfter(stage.applied),
      findings.length ? findings.map((finding) => this.card(finding)) : healthy,
    );
  }

  card(finding) {
    const { stage, run } = this;
    const { serious, step, headline, evidence, remedy, hint, change, query } = finding;
    const button = (name, onclick) => el("button", { type: "button", onclick }, name);
    const apply = () => {
      stage.applying = { finding, summary: run.outcome.summary };
      stage.host.apply(query);
    };
    return el(
      "article",
      { class: serious ? "finding serious" : "finding" },
      el("p", {}, el("b", {}, serious ? "⚠ " : "", headline), ` ${evidence}`),
      (remedy || hint) &&
        el(
          "p",
          {},
          remedy && ["Try ", change && `${change}: `, el("code", {}, remedy), ". "],
          el("span", { class: "muted" }, hint),
        ),
      el(
        "p",
        { class: "actions" },
        Boolean(query && stage.host.apply) && button("Apply", apply),
        button(`Go to step ${step}`, () => stage.goTo(step)),
      ),
    );
  }

  beforeAndAfter({ finding, summary }) {
    const { findings, summary: after } = this.run.outcome;
    const remains = findings.some(
      ({ kind, serious }) => kind === finding.kind && serious >= finding.serious,
    );
    const rows = summary.map(([name, before], i) =>
      el(
        "tr",
        {},
        [name, before, after[i][1]].map((cell) => el("td", {}, cell)),
      ),
    );
    return el(
      "article",
      { class: "finding applied" },
      el(
        "p",
        {},
        el("b", {}, `With ${finding.change}, that finding ${remains ? "remains" : "is gone"}.`),
        el("span", { class: "muted" }, " The browser's Back undoes it."),
      ),
      table(["", "Before", "After"], rows),
    );
  }

  draw() {}
}
