// The parts that are prose. Python wrote the sentences; these only choose which to show.

import { el, setText } from "../core/dom.js";
import { inlineMark } from "../core/pen.js";

export class Sentence {
  constructor(run) {
    this.run = run;
    this.lead = el("b");
    this.rest = el("span");
    this.el = el("p", { class: "sentence" }, el("span", {}, this.lead, this.rest));
  }

  draw({ step, playing }) {
    const { sentences, outcome, length } = this.run;
    const sentence = sentences[step];
    const colon = sentence.indexOf(":") + 1;
    setText(this.lead, sentence.slice(0, colon));
    setText(this.rest, sentence.slice(colon) + (step === length - 1 ? ` ${outcome.ending}` : ""));
    this.el.ariaLive = playing ? "off" : "polite";
  }
}

/** The line over the picture when the run's answer cannot be used. A lesson speaks for itself. */
export function failureLine({ outcome }, show) {
  if (!outcome.failure || show.layout !== "explorer" || (outcome.quiet && show.lesson)) return "";
  const look = outcome.quiet ? { class: "failure quiet" } : { class: "failure", role: "alert" };
  return el("p", look, outcome.failure);
}

export class Why {
  constructor(stage, run) {
    this.stage = stage;
    this.run = run;
    this.shown = null;
    this.el = el("div", { class: "prose" });
  }

  draw({ step }) {
    const search = this.run.latestEnded(step);
    if (search === this.shown) return;
    this.shown = search;
    this.el.replaceChildren(...(search ? this.explanation(search) : this.introduction()));
  }

  explanation(search) {
    const { trigger, verdict, prevention, next, step } = search.ending;
    const style = this.stage.marks[next];
    const number = this.run.searches.indexOf(search) + 1;
    return [
      el(
        "h4",
        {},
        style && inlineMark(style),
        style ? `Why the ${style.name} after step ${step}?` : `Why did it stop at step ${step}?`,
      ),
      el("p", {}, el("b", {}, `Search ${number} ended. `), trigger),
      el("p", {}, verdict),
      el("p", {}, el("b", {}, "To prevent it: "), prevention),
    ];
  }

  introduction() {
    const line = (kind, text) =>
      el(
        "p",
        {},
        inlineMark(this.stage.marks[kind]),
        el("b", {}, this.stage.marks[kind].name),
        text,
      );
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
      this.run.events.nearby_restart.length
        ? line("nearby_restart", ": try again around the best point.")
        : "",
      el("p", { class: "muted" }, "Click a mark on the timeline to go straight to a restart."),
    ];
  }
}

export class Lesson {
  constructor(stage, { title, text, question, answer, step, from }) {
    const replay = () => {
      stage.goTo(from);
      stage.playhead.play();
    };
    this.el = el(
      "div",
      { class: "prose" },
      el("h4", {}, title),
      el("p", {}, text),
      el(
        "details",
        {},
        el(
          "summary",
          {},
          el("b", {}, question),
          el("span", { class: "muted" }, " Show the answer"),
        ),
        el("p", {}, answer),
      ),
      el("button", { type: "button", onclick: replay }, `Watch it happen, up to step ${step}`),
    );
  }

  draw() {}
}
