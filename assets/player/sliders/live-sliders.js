// Makes the player's run follow whichever slider is held: a page's, a lesson's or a file's.

import { el } from "../core/dom.js";
import { SliderGroup } from "./slider.js";
import { SweepCurve } from "./sweep-curve.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { PlayerState } from "../state/state.js" */
/** @import { Host } from "../types/host.js" */
/** @import { Slider } from "./slider.js" */

/**
 * The SliderListener of all sliders that change the player's run. Unlike the views, it
 * lasts from one payload to the next, because moving a slider is what loads them.
 */
export class LiveSliders {
  #state;
  /** @type {Host} */
  #host = {};
  #curve = new SweepCurve();
  /** The slider that comes with the payload, if one does. */
  #own = new SliderGroup(this);
  /**
   * The slider whose neighbouring stops are fetched ahead.
   * @type {Slider | null}
   */
  #noticed = null;
  /**
   * The slider that was moved last.
   * @type {Slider | null}
   */
  active = null;
  /** Where sliders stand under the pictures. */
  dock = el("div", { class: "dock" }, this.#own.el);

  /** @param {PlayerState} state */
  constructor(state) {
    this.#state = state;
    this.#own.el.classList.add("own");
  }

  /**
   * Takes note of a new payload, or a new arrangement of the views.
   * @param {ControlInputs} controls
   */
  update(controls) {
    const { payload } = this.#state;
    const showsOwn = controls.parts.has("ownSlider");
    // After a drag the slider is already in its place, and may be ahead of the payload.
    if (!payload.fromSlider || !showsOwn || !this.#own.sliders.length)
      this.#own.show(showsOwn && controls.host.slide && payload.slider ? [payload.slider] : []);
    this.follow(controls);
    this.#curve.update();
  }

  /**
   * Takes note of a payload that a drag is only passing through. The curve's request goes on.
   * @param {ControlInputs} controls
   */
  follow(controls) {
    this.#host = controls.host;
    this.#curve.follow(controls);
    this.#prefetch();
  }

  /** @param {Slider} slider */
  notice(slider) {
    this.#noticed = slider;
    this.#prefetch();
  }

  /** @param {Slider} slider */
  touch({ spec }) {
    if (!spec.idle) this.#state.explain(spec.name);
  }

  /** Has the host prepare the stops around the noticed slider, nearest first. */
  #prefetch() {
    const noticed = this.#noticed;
    if (!noticed?.el.isConnected || !noticed.spec.live || noticed.spec.idle) return;
    const { values, live } = noticed.spec;
    const at = noticed.input.valueAsNumber;
    const distances = Array.from({ length: live.ahead }, (_, i) => i + 1);
    const near = distances.flatMap((by) => [values[at + by], values[at - by]]);
    this.#host.prefetch?.(noticed.spec, near.filter(Boolean));
  }

  /**
   * @param {Slider} slider
   * @param {boolean} isFirst
   */
  move(slider, isFirst) {
    if (isFirst || slider !== this.active) this.#state.markDragOrigin();
    if (slider.isHeld) {
      this.#state.setDragging(true);
      slider.ondragend = () => this.#state.setDragging(Boolean(this.active?.isHeld));
    }
    this.touch(slider);
    this.active = slider;
    this.#noticed = slider;
    this.#host.slide?.(slider.spec, slider.value);
    this.#curve.open(slider);
  }

  /** @param {Slider} slider */
  release(slider) {
    const host = this.#host;
    host.slide?.(slider.spec, slider.value); // the page may have shown another run in the meantime
    host.release?.(slider.spec, slider.value, slider.group === this.#own);
    this.#curve.bringIntoView();
  }

  /**
   * Moves the payload's own slider to `value` and leaves the address as it is. Returns the value
   * that the slider had, or null if there is no such slider or stop.
   * @param {string | null} value
   */
  moveOwn(value) {
    const [slider] = this.#own.sliders;
    if (value === null || !slider || slider.spec.idle || !slider.spec.values.includes(value))
      return null;
    const before = slider.value;
    slider.moveTo(value);
    return before;
  }

  /** @param {Slider} slider */
  explain(slider) {
    this.#curve.open(slider);
  }

  /** @param {string} query */
  explore(query) {
    this.#host.explore?.(query);
  }

  dispose() {
    this.#own.remove();
    this.#curve.close();
  }
}
