// Why the latest search ended, whether that was right, and what it would have done otherwise.

import { el } from "../core/dom.js";
import { inlineMark } from "../core/drawing.js";
import { unpack } from "../core/packing.js";

const WHAT_IF = "What if it had gone on?";

const TUNED_STARTS = {
  nearby_restart: ": try again near a good optimum.",
  scouted_restart: ": sample a few points, and start at the most promising.",
  scaled_restart: ": look on a smaller scale, since the box seems too wide.",
};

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
    const line = (kind, text) =>
      el("p", {}, inlineMark(marks[kind]), el("b", {}, marks[kind].name), text);
    return [
      el(
        "p",
        {},
        "Press ",
        el("b", {}, "Play"),
        ". The simplex moves towards better values until it is small, flat or degenerate. Then comes a restart, and this panel says why.",
      ),
      line("probabilistic_restart", ": start again where little is known."),
      line("small_test", ": check a stop on a bound."),
      line("large_test", ": rebuild a simplex that has collapsed."),
      ...Object.entries(TUNED_STARTS)
        .filter(([kind]) => this.run.events[kind].length)
        .map(([kind, text]) => line(kind, text)),
    ];
  }
}
