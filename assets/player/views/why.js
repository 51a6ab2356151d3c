// Why the latest search ended, whether that was right, and what it would have done otherwise.

import { el } from "../core/dom.js";
import { inlineMark } from "../core/drawing.js";
import { unpack } from "../core/packing.js";

const WHAT_IF = "What if it had gone on?";

// The papers' restarts are always explained, and the others only if the run has one.
const PAPERS_RESTARTS = ["probabilistic_restart", "small_test", "large_test"];

/** Explains the latest ending of a search or, before the first, the kinds of restart. */
export class WhyPanel {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.shown = null;
    this.el = el("div", { class: "prose", tabindex: 0, role: "group", "aria-label": "Why" });
  }

  draw({ step }) {
    const { run } = this;
    const current = run.search(step);
    const isCutOff = current.unfinished && (step === run.length - 1 || run.searches.length === 1);
    const search = isCutOff ? current : run.latestEnded(step);
    if (search === this.shown) return;
    this.shown = search;
    if (isCutOff) this.el.replaceChildren(...this.cutOff(search));
    else this.el.replaceChildren(...(search ? this.explanation(search) : this.introduction()));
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
      el("p", {}, `${trigger} ${conclusion}`),
      this.player.host.whatIf ? this.whatIfButton(search) : "",
    ];
  }

  /** Returns a line with the button that fetches the search's continuation and shows it. */
  whatIfButton(search) {
    const { player } = this;
    const line = el("p", { role: "status" });
    const ask = async () => {
      player.goTo(search.last);
      button.disabled = true;
      try {
        const continuation = unpack(await player.host.whatIf(search.last));
        if (!line.isConnected) return;
        line.replaceChildren(
          el("b", { class: "comparison" }, "Had it gone on, with the tests off: "),
          continuation.report,
        );
        line.parentElement.scrollTop = line.parentElement.scrollHeight;
        player.continuation = { ...continuation, search };
        player.redraw();
      } catch (error) {
        player.showToast(error.message);
        button.disabled = false;
      }
    };
    const button = el("button", { type: "button", onclick: ask }, WHAT_IF);
    line.append(button);
    return line;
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
