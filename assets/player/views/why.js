// Why the latest search ended, whether that was right, and what it would have done otherwise.

import { el } from "../core/dom.js";
import { inlineMark } from "../core/pen.js";
import { unpack } from "../core/run.js";

const WHAT_IF = "What if it had gone on?";

const TUNED_STARTS = {
  nearby_restart: ": try again near a good optimum.",
  scouted_restart: ": sample a few points, and start at the most promising.",
  scaled_restart: ": look on a smaller scale, since the box seems too wide.",
};

export class Why {
  constructor(stage, run) {
    this.stage = stage;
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

  cutOff(search) {
    const number = this.run.searches.indexOf(search) + 1;
    return [el("h2", {}, `Why did search ${number} never end?`), el("p", {}, search.unfinished)];
  }

  explanation(search) {
    const { judgement, trigger, verdict, next, step } = search.ending;
    const style = this.stage.marks[next];
    const question = style
      ? `Why the ${style.name} after step ${step}?`
      : `Why did it stop at step ${step}?`;
    const colon = judgement.indexOf(":") + 1;
    return [
      el("h2", {}, style && inlineMark(style), question),
      el("p", {}, el("b", {}, judgement.slice(0, colon)), judgement.slice(colon)),
      el("p", {}, `${trigger} ${verdict}`),
      this.stage.host.whatIf ? this.offer(search) : "",
    ];
  }

  offer(search) {
    const { stage } = this;
    const line = el("p", { role: "status" });
    const ask = async () => {
      stage.goTo(search.last);
      button.disabled = true;
      try {
        const ghost = unpack(await stage.host.whatIf(search.last));
        if (!line.isConnected) return;
        line.replaceChildren(
          el("b", { class: "ghost" }, "Had it gone on, with the tests off: "),
          ghost.report,
        );
        line.parentElement.scrollTop = line.parentElement.scrollHeight;
        stage.ghost = { ...ghost, search };
        stage.redraw();
      } catch (error) {
        stage.say(error.message);
        button.disabled = false;
      }
    };
    const button = el("button", { type: "button", onclick: ask }, WHAT_IF);
    line.append(button);
    return line;
  }

  introduction() {
    const { marks } = this.stage;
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
