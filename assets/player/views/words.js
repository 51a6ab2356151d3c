// The parts that are prose. Python wrote the sentences; these only choose which to show.

import { el, setText } from "../core/dom.js";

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
