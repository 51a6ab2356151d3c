// The sentence on each step. Python wrote them; this only chooses which to show.

import { el, setText } from "../../core/dom.js";

/**
 * The current step's sentence, with its opening words in bold. `whatChanged`, if it is given, is
 * shown with it.
 */
export class Sentence {
  constructor(run, whatChanged = null) {
    this.run = run;
    this.whatChanged = whatChanged;
    this.lead = el("b");
    this.rest = el("span");
    this.words = el("span", {}, this.lead, this.rest);
    this.el = el("p", { class: "sentence" }, this.words, whatChanged?.el);
  }

  draw({ step, playing, isHeldBack, isOpening }) {
    const { sentences, outcome, length } = this.run;
    const ending = step === length - 1 ? ` ${outcome.ending}` : "";
    const sentence = isHeldBack ? "What happens next?" : sentences[step] + ending;
    const colon = sentence.indexOf(":") + 1;
    setText(this.lead, sentence.slice(0, colon));
    setText(this.rest, sentence.slice(colon));
    this.whatChanged?.draw();
    // At a lesson's opening the sentence would distract from the lesson, or give its answer away.
    this.words.hidden = Boolean(isOpening || this.whatChanged?.replacesSentence);
    this.el.ariaLive = playing ? "off" : "polite";
  }
}
