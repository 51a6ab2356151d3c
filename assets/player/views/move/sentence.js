// The sentence on each step. Python wrote them; this only chooses which to show.

import { el, setText } from "../../core/dom.js";
import { WhatChanged } from "./what-changed.js";

/** @import { Frame, RunInputs } from "../../types/view.js" */

/** The current step's sentence, with its opening words in bold, and what the latest change did. */
export class Sentence {
  #state;
  #run;
  #lessonLink;
  #whatChanged;
  #lead = el("b");
  #rest = el("span");
  #lesson = el("a", { class: "to-lesson", hidden: true }, "The lesson");
  #words = el("span", {}, this.#lead, this.#rest, " ", this.#lesson);
  el;

  /** @param {RunInputs} inputs */
  constructor({ state, host, parts, run }) {
    this.#state = state;
    this.#run = run;
    this.#lessonLink = host.lessonLink;
    this.#whatChanged = parts.has("whatChanged") ? new WhatChanged({ state, host }) : null;
    this.el = el("p", { class: "sentence" }, this.#words, this.#whatChanged?.el);
  }

  /** @param {Frame} frame */
  draw({ step, playing, isHeldBack, isOpening }) {
    const { sentences, outcome, length } = this.#run;
    const ending = step === length - 1 ? ` ${outcome.ending}` : "";
    const { mechanism } = this.#state;
    const told = isHeldBack ? "What happens next?" : sentences[step] + ending;
    const sentence = mechanism?.sentence ?? told;
    const link = mechanism && this.#lessonLink?.(mechanism.lesson);
    this.#lesson.hidden = !link;
    if (link) this.#lesson.href = link;
    const colon = sentence.indexOf(":") + 1;
    setText(this.#lead, sentence.slice(0, colon));
    setText(this.#rest, sentence.slice(colon));
    this.#whatChanged?.draw();
    // At a lesson's opening the sentence would distract from the lesson, or give its answer away.
    this.#words.hidden = !mechanism && Boolean(isOpening || this.#whatChanged?.replacesSentence);
    this.el.ariaLive = playing ? "off" : "polite";
  }

  dispose() {
    this.#whatChanged?.dispose();
  }
}
