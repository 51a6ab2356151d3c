// Shows the findings about the whole run, and their remedies. Python made every judgement.

import { el, table } from "../../core/dom.js";

export const DIAGNOSIS = "Diagnosis";

/**
 * Returns the line that stands over the picture when the run's answer cannot be used, or else "". A
 * lesson gets none for a mere short budget, which its own text explains.
 */
export function failureLine(player) {
  const { outcome } = player.runs[0];
  const { layout, lesson } = player.payload;
  if (!outcome.failure || layout !== "explorer" || (outcome.quiet && lesson)) return "";
  const look = outcome.quiet ? { class: "failure quiet" } : { class: "failure", role: "alert" };
  const open = el(
    "button",
    { type: "button", onclick: () => player.prefer({ tab: DIAGNOSIS }) },
    "What to try",
  );
  return el("p", look, el("span", {}, outcome.failure), outcome.findings.length > 0 && open);
}

/** A card for each finding, with the run's figures: before and after, if a remedy led to it. */
export class DiagnosisPanel {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    const { findings, summary } = run.outcome;
    const healthy = el("p", {}, el("b", {}, "The record shows nothing wrong with this run."));
    const figures = summary.map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]);
    this.el = el(
      "div",
      { class: "prose diagnosis" },
      player.appliedRemedy && this.beforeAndAfter(player.appliedRemedy),
      findings.length ? findings.map((finding) => this.card(finding)) : healthy,
      !player.appliedRemedy && el("dl", { class: "figures" }, figures),
    );
  }

  /** Returns one finding's card, with buttons that apply its remedy and go to its step. */
  card(finding) {
    const { player, run } = this;
    const { serious, step, headline, evidence, lead, remedy, hint, query } = finding;
    const button = (name, onclick) => el("button", { type: "button", onclick }, name);
    const apply = () => {
      player.pendingRemedy = { finding, summary: run.outcome.summary };
      player.host.apply(query);
    };
    return el(
      "article",
      { class: serious ? "finding serious" : "finding" },
      el("p", {}, el("b", {}, serious ? "⚠ " : "", headline), ` ${evidence}`),
      (remedy || hint) &&
        el(
          "p",
          {},
          remedy && [`${lead} `, el("code", {}, remedy), ". "],
          el("span", { class: "muted" }, hint),
        ),
      el(
        "p",
        { class: "actions" },
        Boolean(query && player.host.apply) && button("Apply", apply),
        button(`Go to step ${step}`, () => player.goTo(step)),
      ),
    );
  }

  /** Returns a card that says whether a remedy removed its finding, and compares the two runs. */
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
