// The dial: a slider under the picture that changes one parameter while the picture follows.

import { el, setText } from "../core/dom.js";
import { SweepCurve } from "../views/sweep-curve.js";
import { WhatChanged } from "../views/what-changed.js";

const HOVER_MS = 120; // a pointer that only crosses the dial should not start the prefetching
const KEY_RELEASE_MS = 450; // key presses closer together than this count as one change

/**
 * The slider, its menu of parameters, and the curve and sentences beside it. Each position of the
 * slider is a stop. Unlike the views, the dial lasts from one payload to the next, because moving
 * it is what loads them.
 */
export class Dial {
  constructor(player) {
    this.player = player;
    this.name = "n_candidates";
    this.parameters = [];
    this.parameter = null;
    this.isTurning = false;
    this.usesPointer = false;
    this.isPrefetching = false;
    this.origin = null; // the run and the value at which the turn began
    this.timer = null;
    this.turnRequest = null;
    this.menu = el("select", {
      "aria-label": "Parameter on the dial",
      onchange: () => this.chooseParameter(),
    });
    this.slider = el("input", {
      type: "range",
      min: 0,
      step: 1,
      oninput: () => this.turn(),
      onchange: () => this.scheduleRelease(),
      onpointerdown: () => (this.usesPointer = true),
      onpointerup: () => this.scheduleRelease(),
      onpointercancel: () => this.scheduleRelease(),
      onkeydown: () => {
        this.usesPointer = false;
      },
      onblur: () => this.release(),
      onfocus: () => this.startPrefetching(),
    });
    this.reading = el("b", { class: "reading", "aria-hidden": "true" });
    this.curve = new SweepCurve(player, this);
    this.whatChanged = new WhatChanged(player);
    let hoverTimer;
    const track = el(
      "div",
      {
        class: "track",
        "data-testid": "gbnm-dial",
        onpointerenter: () => (hoverTimer = setTimeout(() => this.startPrefetching(), HOVER_MS)),
        onpointerleave: () => clearTimeout(hoverTimer),
      },
      this.curve.el,
      this.slider,
    );
    this.el = el(
      "div",
      { class: "dial", hidden: true },
      el("div", { class: "menus" }, this.curve.menu, this.menu),
      track,
      this.reading,
      el("div", { class: "said" }, this.whatChanged.el, this.curve.words),
    );
  }

  get value() {
    return this.parameter.values[this.slider.valueAsNumber];
  }

  /**
   * Brings the dial up to date with a new payload. If the dial itself asked for the payload, the
   * slider stays where the viewer has it. If exactly one parameter was changed from outside, the
   * dial switches to that one.
   */
  update() {
    const { payload, host } = this.player;
    this.el.hidden = !(payload.dial && host.turn);
    if (this.el.hidden) return;
    this.whatChanged.update();
    if (payload.fromDial) {
      this.prefetch();
      this.curve.update();
      return;
    }
    const valueOf = ({ values, index }) => values[index];
    const was = new Map(this.parameters.map((each) => [each.name, valueOf(each)]));
    this.parameters = payload.dial.parameters;
    const moved = this.parameters.filter((each) => was.get(each.name) !== valueOf(each));
    const isOneChanged = moved.length === 1 && payload.step === null;
    if (isOneChanged) this.name = moved[0].name;
    if (payload.lesson?.dial && payload.step !== null) this.name = payload.lesson.dial;
    this.origin = { value: isOneChanged ? was.get(this.name) : undefined };
    this.menu.replaceChildren(
      ...this.parameters.map(({ name, label }) => el("option", { value: name }, label)),
    );
    this.resetSlider();
  }

  /** Puts the parameter that is chosen in the menu on the dial. */
  chooseParameter() {
    this.release();
    this.name = this.menu.value;
    this.parameters = this.player.payload.dial.parameters;
    this.origin = {};
    this.isPrefetching = true;
    this.resetSlider();
    this.curve.start();
  }

  /** Gives the slider the stops of the current parameter, and sets it to the run's value. */
  resetSlider() {
    clearTimeout(this.timer);
    this.isTurning = false;
    this.parameter = this.parameters.find(({ name }) => name === this.name) ?? this.parameters[0];
    const { name, label, values, index, idle } = this.parameter;
    this.menu.value = name;
    this.slider.max = values.length - 1;
    this.slider.value = index;
    this.slider.disabled = Boolean(idle);
    this.slider.setAttribute("aria-label", "Dial");
    this.slider.title = label;
    this.showReading();
    this.prefetch();
    this.curve.update();
  }

  showReading() {
    const text = this.parameter.texts[this.slider.valueAsNumber];
    setText(this.reading, text);
    this.slider.setAttribute("aria-valuetext", text);
  }

  startPrefetching() {
    this.isPrefetching = true;
    this.prefetch();
  }

  /** Has the host prepare the neighbouring stops, nearest first, once the dial is in use. */
  prefetch() {
    const { parameter, player } = this;
    if (!this.isPrefetching || parameter.idle) return;
    const at = this.slider.valueAsNumber;
    const distances = Array.from({ length: player.payload.dial.ahead }, (_, i) => i + 1);
    const near = distances.flatMap((by) => [parameter.values[at + by], parameter.values[at - by]]);
    player.host.prefetch?.(parameter, near.filter(Boolean));
  }

  /** Handles a move of the slider. The first move notes the run to compare with. */
  turn() {
    const { player, parameter } = this;
    if (!this.isTurning) {
      const { values, index } = player.payload.dial.parameters.find(
        ({ name }) => name === parameter.name,
      );
      this.origin = { ...player.currentRun(), value: values[index] };
    }
    this.isTurning = true;
    clearTimeout(this.timer);
    this.showReading();
    // A pointer can pass several stops in one frame, and only the last needs drawing.
    this.turnRequest ??= requestAnimationFrame(() => this.requestRun());
  }

  /** Asks the host for the run at the slider's stop. */
  requestRun() {
    cancelAnimationFrame(this.turnRequest);
    this.turnRequest = null;
    this.player.host.turn(this.parameter, this.value);
    this.curve.start();
  }

  /** Releases the dial: at once after a pointer, or after a pause in the key presses. */
  scheduleRelease() {
    clearTimeout(this.timer);
    if (this.usesPointer) this.release();
    else this.timer = setTimeout(() => this.release(), KEY_RELEASE_MS);
  }

  /** Ends a turn, and tells the host the value at which it ended. */
  release() {
    clearTimeout(this.timer);
    if (!this.isTurning) return;
    this.isTurning = false;
    this.requestRun();
    this.player.host.release?.(this.parameter, this.value);
  }

  draw() {
    if (this.el.hidden) return;
    this.curve.draw();
    this.whatChanged.draw();
  }

  dispose() {
    clearTimeout(this.timer);
    cancelAnimationFrame(this.turnRequest);
    this.curve.stop();
  }
}
