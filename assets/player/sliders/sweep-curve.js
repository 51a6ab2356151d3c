// "Is it luck?": the outcome at each stop of the slider in use, over many seeds, as the runs arrive.

import { el, setText } from "../core/dom.js";
import { sweepPlot } from "./sweep-plot.js";

const POLL_MS = 500;
const RETRY_MS = 3000;
const START_DELAY_MS = 150; // lets the run at the slider's stop arrive first

/** A card beside the sliders: the curve, its menu of measures, and Python's sentence about it. */
export class SweepCurve {
  constructor(player) {
    this.player = player;
    this.slider = null; // the one that the card is about, or null while it is closed
    this.measure = null; // the measure that the visitor chose for that slider
    this.landscapeId = null;
    this.answer = null;
    this.request = null;
    this.timer = null;
    this.menu = el("select", {
      "aria-label": "Measure over many seeds",
      onchange: () => {
        this.measure = this.menu.value;
        this.update();
      },
    });
    this.plot = el("div", { class: "sweep-plot" });
    this.words = el("p", { role: "status" });
    const close = el(
      "button",
      { type: "button", class: "close", "aria-label": "Close the curve" },
      "×",
    );
    close.onclick = () => this.close();
    this.el = el("div", { class: "sweep" }, this.menu, close, this.plot, this.words);
  }

  /** Shows the curve of a slider, beside its group, or marks the slider's new stop on it. */
  open(slider) {
    if (slider === this.slider) {
      this.drawPlot();
      return;
    }
    this.close();
    const { host, payload, inLesson } = this.player;
    // A race has its own answer over many seeds, the verdict, which counts minima by another rule.
    const isUnwanted = payload.race || (inLesson && !payload.lesson.hasCurve);
    if (!slider.spec.live.hasCurve || !host.sweep || isUnwanted) return;
    this.slider = slider;
    this.measure = null;
    this.landscapeId = this.player.payload.landscapeId;
    slider.el.classList.add("active");
    slider.group.el.append(this.el);
    this.show(null);
    this.update();
  }

  /** Scrolls a sidebar until all of the card is in view. */
  bringIntoView() {
    if (this.slider && !this.player.root.contains(this.el))
      this.el.scrollIntoView({ block: "nearest" });
  }

  close() {
    this.stopAsking();
    this.slider?.el.classList.remove("active");
    this.slider = null;
    this.el.remove();
  }

  stopAsking() {
    clearTimeout(this.timer);
    this.request?.abort();
  }

  /** Asks for the curve afresh. Call it after each change of the run or the measure. */
  update() {
    const { player, slider } = this;
    this.stopAsking();
    if (!slider) return;
    const isGone = !slider.el.isConnected || player.payload.landscapeId !== this.landscapeId;
    if (isGone || !player.host.sweep || player.payload.race) this.close();
    else this.timer = setTimeout(() => this.ask(), START_DELAY_MS);
  }

  /** Fetches the curve as far as it has been computed, and polls until it is complete. */
  async ask() {
    const { player, slider } = this;
    if (!this.el.isConnected) return;
    this.request = new AbortController();
    const { signal } = this.request;
    const question = { vary: slider.spec.name, measure: this.measure, was: slider.valueBefore };
    try {
      const answer = await player.host.sweep(question, signal);
      if (signal.aborted) return;
      this.show(answer);
      if (!answer.done) this.timer = setTimeout(() => this.ask(), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.words.replaceChildren(error.message);
      if (error.isTransient) this.timer = setTimeout(() => this.ask(), RETRY_MS);
    }
  }

  /** Takes an answer from Python, or null while there is none, and shows it. */
  show(answer) {
    const { host } = this.player;
    const isNewMeasure = answer?.measure !== this.answer?.measure;
    this.answer = answer;
    this.el.classList.toggle("idle", Boolean(this.slider.spec.idle));
    this.el.dataset.done = Boolean(answer?.done);
    this.menu.style.visibility = answer ? "" : "hidden";
    this.drawPlot();
    if (!answer) {
      setText(this.words, this.slider.spec.idle ? "" : "Trying every value on many seeds…");
      return;
    }
    const { sentence, invitation, elsewhere, measures, measure } = answer;
    const go = el("button", { type: "button", onclick: () => host.apply(elsewhere) }, invitation);
    this.words.replaceChildren(sentence, " ", invitation && (host.apply ? go : `${invitation}.`));
    if (isNewMeasure) {
      const option = ([value, name]) => el("option", { value, selected: value === measure }, name);
      this.menu.replaceChildren(...Object.entries(measures).map(option));
    }
  }

  drawPlot() {
    const { slider, answer } = this;
    this.plot.replaceChildren(sweepPlot(slider.spec, answer, slider.valueBefore, slider.value));
  }
}
