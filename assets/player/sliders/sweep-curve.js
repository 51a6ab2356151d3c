// "Is it luck?": the outcome at each stop of the slider in use, over many seeds, as the runs arrive.

import { el, isTransient, messageOf, setText } from "../core/dom.js";
import { sweepPlot } from "./sweep-plot.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { SweepCurve as Answer } from "../types/answers.js" */
/** @import { Slider } from "./slider.js" */

const POLL_MS = 500;
const RETRY_MS = 3000;
const START_DELAY_MS = 150; // lets the run at the slider's stop arrive first

/** A card beside the sliders: the curve, its menu of measures, and Python's sentence about it. */
export class SweepCurve {
  /** @type {Pick<ControlInputs, "state" | "host" | "parts" | "root"> | null} */
  #controls = null;
  /**
   * The slider that the card is about, or null while it is closed.
   * @type {Slider | null}
   */
  #slider = null;
  /**
   * The measure that the visitor chose for that slider.
   * @type {string | null}
   */
  #measure = null;
  #landscapeId = 0;
  /** @type {Answer | null} */
  #answer = null;
  /** @type {AbortController | null} */
  #request = null;
  #timer = 0;
  #menu = el("select", { "aria-label": "Measure over many seeds" });
  #plot = el("div", { class: "sweep-plot" });
  #words = el("p", { role: "status" });
  #el;

  constructor() {
    this.#menu.onchange = () => {
      this.#measure = this.#menu.value;
      this.update();
    };
    const close = el(
      "button",
      { type: "button", class: "close", "aria-label": "Close the curve" },
      "×",
    );
    close.onclick = () => this.close();
    this.#el = el("div", { class: "sweep" }, this.#menu, close, this.#plot, this.#words);
  }

  /**
   * Makes later requests about the current payload.
   * @param {Pick<ControlInputs, "state" | "host" | "parts" | "root">} controls
   */
  follow({ state, host, parts, root }) {
    this.#controls = { state, host, parts, root };
  }

  /** Whether the current payload may have a curve. */
  get #isOffered() {
    return Boolean(this.#controls?.parts.has("curve") && this.#controls.host.sweep);
  }

  /**
   * Shows the curve of a slider, beside its group, or marks the slider's new stop on it.
   * @param {Slider} slider
   */
  open(slider) {
    if (slider === this.#slider) {
      this.#drawPlot(slider);
      return;
    }
    this.close();
    if (!this.#controls || !this.#isOffered || !slider.spec.live?.curveId) return;
    this.#slider = slider;
    this.#measure = null;
    this.#landscapeId = this.#controls.state.payload.landscapeId;
    slider.el.classList.add("active");
    slider.group.el.append(this.#el);
    this.#show(slider, null);
    this.update();
  }

  /** Scrolls a sidebar until all of the card is in view. */
  bringIntoView() {
    if (this.#slider && !this.#controls?.root.contains(this.#el))
      this.#el.scrollIntoView({ block: "nearest" });
  }

  close() {
    this.#stopAsking();
    this.#slider?.el.classList.remove("active");
    this.#slider = null;
    this.#el.remove();
  }

  #stopAsking() {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  /** Asks for the curve afresh. Call it after each change of the run or the measure. */
  update() {
    const slider = this.#slider;
    this.#stopAsking();
    if (!slider) return;
    const isGone =
      !slider.el.isConnected || this.#controls?.state.payload.landscapeId !== this.#landscapeId;
    if (isGone || !this.#isOffered) this.close();
    else this.#timer = setTimeout(() => this.#ask(slider), START_DELAY_MS);
  }

  /**
   * Fetches the curve as far as it has been computed, and polls until it is complete.
   * @param {Slider} slider
   */
  async #ask(slider) {
    if (!this.#el.isConnected) return;
    this.#request = new AbortController();
    const { signal } = this.#request;
    const query = { vary: slider.spec.name, measure: this.#measure, was: slider.valueBefore };
    try {
      const answer = await this.#controls?.host.sweep?.(query, signal);
      if (signal.aborted) return;
      if (!answer) return this.close();
      this.#show(slider, answer);
      if (!answer.done) this.#timer = setTimeout(() => this.#ask(slider), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.#words.replaceChildren(messageOf(error));
      if (isTransient(error)) this.#timer = setTimeout(() => this.#ask(slider), RETRY_MS);
    }
  }

  /**
   * Takes an answer from Python, or null while there is none, and shows it.
   * @param {Slider} slider
   * @param {Answer | null} answer
   */
  #show(slider, answer) {
    const isNewMeasure = answer?.measure !== this.#answer?.measure;
    this.#answer = answer;
    this.#el.classList.toggle("idle", Boolean(slider.spec.idle));
    this.#el.dataset.done = `${Boolean(answer?.done)}`;
    this.#menu.style.visibility = answer ? "" : "hidden";
    this.#drawPlot(slider);
    if (!answer) {
      setText(this.#words, slider.spec.idle ? "" : "Trying every value on many seeds…");
      return;
    }
    const { sentence, stretch, elsewhere, measures, measure } = answer;
    const explore = this.#controls?.host.explore;
    this.#words.replaceChildren(sentence);
    if (stretch) {
      slider.mark(stretch);
      this.#words.append(" ", el("span", { class: "stretch" }, stretch.sentence));
    }
    if (elsewhere && explore) {
      const onclick = () => explore(elsewhere.query);
      this.#words.append(" ", el("button", { type: "button", onclick }, elsewhere.text));
    }
    if (isNewMeasure) {
      const options = Object.entries(measures).map(([value, name]) =>
        el("option", { value, selected: value === measure }, name),
      );
      this.#menu.replaceChildren(...options);
    }
  }

  /** @param {Slider} slider */
  #drawPlot({ spec, valueBefore, value }) {
    this.#plot.replaceChildren(sweepPlot(spec, this.#answer, valueBefore, value));
  }
}
