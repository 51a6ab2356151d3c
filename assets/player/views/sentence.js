// The sentence on each step. Python wrote them; this only chooses which to show.

import { el, setText } from "../core/dom.js";

/** The current step's sentence, with its opening words in bold. */
export class Sentence {
  constructor(run) {
    this.run = run;
    this.lead = el("b");
    this.rest = el("span");
    this.el = el("p", { class: "sentence" }, el("span", {}, this.lead, this.rest));
  }

  draw({ step, playing, isHeldBack }) {
    const { sentences, outcome, length } = this.run;
    const ending = step === length - 1 ? ` ${outcome.ending}` : "";
    const sentence = isHeldBack ? "What happens next?" : sentences[step] + ending;
    const colon = sentence.indexOf(":") + 1;
    setText(this.lead, sentence.slice(0, colon));
    setText(this.rest, sentence.slice(colon));
    this.el.ariaLive = playing ? "off" : "polite";
  }
}
