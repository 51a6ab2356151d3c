// Makes the player's run follow whichever slider is held: a page's, a lesson's or a file's.

import { el } from "../core/dom.js";
import { SliderGroup } from "./slider.js";
import { SweepCurve } from "./sweep-curve.js";

/**
 * The listener (see slider.js) of all sliders that change the player's run. Unlike the views, it
 * lasts from one payload to the next, because moving a slider is what loads them.
 */
export class LiveSliders {
  constructor(player) {
    this.player = player;
    this.active = null; // the slider that was moved last
    this.noticed = null; // the slider whose neighbouring stops are fetched ahead
    this.origin = null; // the run that was on screen when the latest drag began
    this.curve = new SweepCurve(player);
    this.own = new SliderGroup(this); // the slider that comes with the payload, if one does
    this.own.el.classList.add("own");
    this.dock = el("div", { class: "dock" }, this.own.el);
  }

  get isHeld() {
    return Boolean(this.active?.isHeld);
  }

  /** Takes note of a new payload. `showsOwn` says whether its own slider belongs on screen. */
  update(showsOwn) {
    const { payload, host } = this.player;
    // After a drag the slider is already in its place, and may be ahead of the payload.
    if (!payload.fromSlider || !showsOwn || !this.own.sliders.length)
      this.own.show(showsOwn && host.slide && payload.slider ? [payload.slider] : []);
    this.prefetch();
    this.curve.update();
  }

  notice(slider) {
    this.noticed = slider;
    this.prefetch();
  }

  /** Has the host prepare the stops around the noticed slider, nearest first. */
  prefetch() {
    const { noticed, player } = this;
    if (!noticed?.el.isConnected || !noticed.spec.live || noticed.spec.idle) return;
    const { values, live } = noticed.spec;
    const at = noticed.input.valueAsNumber;
    const distances = Array.from({ length: live.ahead }, (_, i) => i + 1);
    const near = distances.flatMap((by) => [values[at + by], values[at - by]]);
    player.host.prefetch?.(noticed.spec, near.filter(Boolean));
  }

  move(slider, isFirst) {
    if (isFirst || slider !== this.active) this.origin = this.player.currentRun();
    this.active = slider;
    this.noticed = slider;
    this.player.host.slide(slider.spec, slider.value);
    this.curve.open(slider);
  }

  release(slider) {
    const { host } = this.player;
    host.slide(slider.spec, slider.value); // the page may have shown another run in the meantime
    host.release?.(slider.spec, slider.value, slider.group === this.own);
    this.curve.bringIntoView();
  }

  /**
   * Moves the payload's own slider to `value` and leaves the address as it is. Returns the value
   * that the slider had, or null if there is no such slider or stop.
   */
  moveOwn(value) {
    const [slider] = this.own.sliders;
    if (!slider || slider.spec.idle || !slider.spec.values.includes(value)) return null;
    const before = slider.value;
    slider.moveTo(value);
    return before;
  }

  explain(slider) {
    this.curve.open(slider);
  }

  dispose() {
    this.curve.close();
  }
}
