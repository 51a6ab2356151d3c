// Why the latest search ended, whether that was right, and what it would have done otherwise.

import { el } from "../../core/dom.js";
import { FoldedFlowChart } from "./flow-chart.js";
import { Gauges } from "./gauges.js";
import { inlineMark } from "../../drawing/shapes.js";
import { unpack } from "../../data/packing.js";

const WHAT_IF = "What if it had gone on?";

// The papers' restarts are always explained, and the others only if the run has one.
const PAPERS_RESTARTS = ["probabilistic_restart", "small_test", "large_test"];

/**
 * Explains the latest ending of a search, in words and on the flow chart, over the tests that end
 * one. Before the first ending it explains the kinds of restart.
 */
export class WhyPanel {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.shown = null;
    this.gauges = new Gauges(player, run);
    this.flowChart = new FoldedFlowChart(player);
    this.words = el("div", { class: "words" });
    this.el = el("div", { class: "prose why" }, this.words, this.flowChart.el, this.gauges.el);
  }

  draw(frame) {
    const { run, words } = this;
    const { step } = frame;
    const { continuation } = this.player;
    const current = run.search(step);
    const isCutOff = current.unfinished && (step === run.length - 1 || run.searches.length === 1);
    const search = isCutOff ? current : run.latestEnded(step);
    this.gauges.draw(frame);
    if (search === this.shown && continuation === this.continuation) return;
    this.shown = search;
    this.continuation = continuation;
    this.flowChart.show(search?.ending);
    if (isCutOff) words.replaceChildren(...this.cutOff(search));
    else words.replaceChildren(...(search ? this.explanation(search) : this.introduction()));
  }

  /** Returns the paragraphs for a search that the run's termination cut short. */
  cutOff(search) {
    const number = this.run.searches.indexOf(search) + 1;
    return [el("h2", {}, `Why did search ${number} never end?`), el("p", {}, search.unfinished)];
  }

  /** Returns the paragraphs for a search that ended. */
  explanation(search) {
    const { judgement, trigger, conclusion, next, step } = search.ending;
    const style = this.player.marks[next];
    const question = style
      ? `Why the ${style.name} after step ${step}?`
      : `Why did it stop at step ${step}?`;
    const colon = judgement.indexOf(":") + 1;
    return [
      el("h2", {}, style && inlineMark(style), question),
      el("p", {}, el("b", {}, judgement.slice(0, colon)), judgement.slice(colon)),
      el("p", {}, `${trigger} ${conclusion} `, this.whatIf(search)),
    ];
  }

  /** Returns the button that fetches the search's continuation or, once it has come, its report. */
  whatIf(search) {
    const { player } = this;
    if (!player.host.whatIf) return "";
    if (player.continuation?.search === search) {
      const lead = el("b", { class: "comparison" }, "Had it gone on, with the tests off: ");
      return el("span", { role: "status" }, lead, player.continuation.report);
    }
    const ask = async () => {
      player.goTo(search.last);
      button.disabled = true;
      try {
        const continuation = unpack(await player.host.whatIf(search.last));
        if (!button.isConnected) return;
        player.continuation = { ...continuation, search };
        player.draw();
        this.words.querySelector("[role=status]")?.scrollIntoView({ block: "nearest" });
      } catch (error) {
        player.showToast(error.message);
        button.disabled = false;
      }
    };
    const button = el("button", { type: "button", onclick: ask }, WHAT_IF);
    return button;
  }

  /** Returns the paragraphs that are shown before any search has ended. */
  introduction() {
    const { marks } = this.player;
    const isShown = (kind) =>
      PAPERS_RESTARTS.includes(kind) || (kind !== "start" && this.run.events[kind].length);
    const line = (mark) =>
      el("p", {}, inlineMark(mark), el("b", {}, mark.name), `: ${mark.purpose}.`);
    return [
      el(
        "p",
        {},
        "Press ",
        el("b", {}, "Play"),
        ". The simplex moves towards better values until a test ends the search. Then comes a restart, and this panel says why.",
      ),
      ...Object.keys(marks)
        .filter(isShown)
        .map((kind) => line(marks[kind])),
    ];
  }
}
