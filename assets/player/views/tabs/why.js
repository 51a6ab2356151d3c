// Why the latest search ended, whether that was right, and what it would have done otherwise.

import { el, messageOf } from "../../core/dom.js";
import { FoldedFlowChart } from "./flow-chart.js";
import { Gauges } from "./gauges.js";
import { inlineMark } from "../../drawing/shapes.js";
import { unpack } from "../../data/packing.js";

/** @import { Continuation } from "../../types/answers.js" */
/** @import { Mark } from "../../types/payload.js" */
/** @import { Ending, Search, StartKind } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

const WHAT_IF = "What if it had gone on?";

// The papers' restarts are always explained, and the others only if the run has one.
const PAPERS_RESTARTS = ["probabilistic_restart", "small_test", "large_test"];

/**
 * Explains the latest ending of a search, in words and on the flow chart, over the tests that end
 * one. Before the first ending it explains the kinds of restart.
 */
export class WhyPanel {
  #state;
  #host;
  #toast;
  #run;
  #gauges;
  #flowChart;
  #words = el("div", { class: "words" });
  /**
   * The search that is explained, if any. It is null until the first draw.
   * @type {Search | undefined | null}
   */
  #shown = null;
  /**
   * The continuation whose report is shown.
   * @type {Continuation | null}
   */
  #continuation = null;
  /** Whether a report has just come, which the next draw scrolls into view. */
  #isReportNew = false;
  el;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    this.#state = inputs.state;
    this.#host = inputs.host;
    this.#toast = inputs.toast;
    this.#run = inputs.run;
    this.#gauges = new Gauges(inputs);
    this.#flowChart = new FoldedFlowChart(inputs);
    this.el = el("div", { class: "prose why" }, this.#words, this.#flowChart.el, this.#gauges.el);
  }

  /** @param {Frame} frame */
  draw(frame) {
    const run = this.#run;
    const { step } = frame;
    const { continuation } = this.#state;
    const current = run.search(step);
    const isCutOff = current.unfinished && (step === run.length - 1 || run.searches.length === 1);
    const search = isCutOff ? current : run.latestEnded(step);
    this.#gauges.draw(frame);
    if (search === this.#shown && continuation === this.#continuation) return;
    this.#shown = search;
    this.#continuation = continuation;
    this.#flowChart.show(search?.ending);
    if (isCutOff) this.#words.replaceChildren(...this.#cutOff(current));
    else if (search?.ending)
      this.#words.replaceChildren(...this.#explanation(search, search.ending));
    else this.#words.replaceChildren(...this.#introduction());
    if (this.#isReportNew)
      this.#words.querySelector("[role=status]")?.scrollIntoView({ block: "nearest" });
    this.#isReportNew = false;
  }

  /**
   * Returns the paragraphs for a search that the run's termination cut short.
   * @param {Search} search
   */
  #cutOff(search) {
    const number = this.#run.searches.indexOf(search) + 1;
    return [el("h2", {}, `Why did search ${number} never end?`), el("p", {}, search.unfinished)];
  }

  /**
   * Returns the paragraphs for a search that ended.
   * @param {Search} search
   * @param {Ending} ending
   */
  #explanation(search, ending) {
    const { trigger, conclusion, next, step } = ending;
    const { continuation } = this.#state;
    const { judgement } = continuation?.search === search ? continuation : ending;
    const style = next !== "stop" && this.#run.marks[next];
    const question = style
      ? `Why the ${style.name} after step ${step}?`
      : `Why did it stop at step ${step}?`;
    const colon = judgement.indexOf(":") + 1;
    return [
      el("h2", {}, style && inlineMark(style), question),
      el("p", {}, el("b", {}, judgement.slice(0, colon)), judgement.slice(colon)),
      el("p", {}, `${trigger} ${conclusion} `, this.#whatIf(search)),
    ];
  }

  /**
   * Returns the button that fetches the search's continuation or, once it has come, its report.
   * @param {Search} search
   */
  #whatIf(search) {
    const state = this.#state;
    const { whatIf } = this.#host;
    if (!whatIf) return "";
    if (state.continuation?.search === search) {
      const lead = el("b", { class: "comparison" }, "Had it gone on, with the tests off: ");
      return el("span", { role: "status" }, lead, state.continuation.report);
    }
    const ask = async () => {
      state.goTo(search.last);
      button.disabled = true;
      try {
        /** @type {Continuation} */
        const continuation = unpack(await whatIf(search.last));
        if (!button.isConnected) return;
        this.#isReportNew = true;
        state.showContinuation(search, continuation);
      } catch (error) {
        this.#toast(messageOf(error));
        button.disabled = false;
      }
    };
    const button = el("button", { type: "button", onclick: ask }, WHAT_IF);
    return button;
  }

  /** Returns the paragraphs that are shown before any search has ended. */
  #introduction() {
    const { marks } = this.#run;
    const kinds = /** @type {StartKind[]} */ (Object.keys(marks));
    /** @param {StartKind} kind */
    const isShown = (kind) =>
      PAPERS_RESTARTS.includes(kind) || (kind !== "start" && this.#run.events[kind].length);
    /** @param {Mark} mark */
    const line = (mark) =>
      el("p", {}, inlineMark(mark), el("b", {}, mark.name), `: ${mark.purpose}.`);
    return [
      el(
        "p",
        {},
        "With ",
        el("b", {}, "Play"),
        ", the simplex moves towards better values until a test ends the search. Then comes a restart, and this panel says why.",
      ),
      ...kinds.filter(isShown).map((kind) => line(marks[kind])),
    ];
  }
}
