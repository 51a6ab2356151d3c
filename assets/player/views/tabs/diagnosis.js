// Shows the findings about the whole run, and their remedies. Python made every judgement.

import { el, table } from "../../core/dom.js";
import { DIAGNOSIS_TAB } from "../../state/choices.js";

/** @import { Remedy } from "../../state/show.js" */
/** @import { PlayerState } from "../../state/state.js" */
/** @import { Finding } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */

/**
 * Returns the line that stands over the picture when the run's answer cannot be used, or else "". A
 * lesson gets none for a mere short budget, which its own text explains.
 * @param {PlayerState} state
 */
export function failureLine(state) {
  const { outcome } = state.runs[0];
  if (!outcome.failure || (outcome.quiet && state.payload.lesson)) return "";
  const look = outcome.quiet ? { class: "failure quiet" } : { class: "failure", role: "alert" };
  const onclick = () => {
    state.choose({ tab: DIAGNOSIS_TAB });
    state.present(false); // a presentation has no tabs
  };
  const open = el("button", { type: "button", onclick }, "What to try");
  return el("p", look, el("span", {}, outcome.failure), outcome.findings.length > 0 && open);
}

/** A card for each finding, with the run's figures: before and after, if a remedy led to it. */
export class DiagnosisPanel {
  #state;
  #host;
  #run;
  isSerious;
  el;

  /** @param {RunInputs} inputs */
  constructor({ state, host, run }) {
    this.#state = state;
    this.#host = host;
    this.#run = run;
    const { findings, summary } = run.outcome;
    this.isSerious = findings.some(({ serious }) => serious);
    const healthy = el("p", {}, el("b", {}, "The record shows nothing wrong with this run."));
    const figures = summary.flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]);
    this.el = el(
      "div",
      { class: "prose diagnosis" },
      state.appliedRemedy && this.#beforeAndAfter(state.appliedRemedy),
      findings.length ? findings.map((finding) => this.#card(finding)) : healthy,
      !state.appliedRemedy && el("dl", { class: "figures" }, figures),
    );
  }

  /**
   * Returns one finding's card, with buttons that apply its remedy and go to its step.
   * @param {Finding} finding
   */
  #card(finding) {
    const { serious, step, headline, evidence, lead, remedy, hint, query } = finding;
    /** @type {(name: string, onclick: () => void) => HTMLElement} */
    const button = (name, onclick) => el("button", { type: "button", onclick }, name);
    const apply = () => {
      this.#state.expectRemedy({ finding, summary: this.#run.outcome.summary });
      this.#host.apply?.(query);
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
        Boolean(query && this.#host.apply) && button("Apply", apply),
        button(`Go to step ${step}`, () => this.#state.goTo(step)),
      ),
    );
  }

  /**
   * Returns a card that says whether a remedy removed its finding, and compares the two runs.
   * @param {Remedy} remedy
   */
  #beforeAndAfter({ finding, summary }) {
    const { findings, summary: after } = this.#run.outcome;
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
