// One slider that the picture follows while it is held. It outlives the runs that it brings.

import { el, setText } from "../core/dom.js";
import { LuckCurve } from "../views/luck.js";
import { WhatChanged } from "../views/what-changed.js";

const DWELL_MS = 120; // a pointer that only crosses the dial shows no interest
const KEYS_AT_REST_MS = 450; // a run of key presses is one change

export class Dial {
  constructor(stage) {
    this.stage = stage;
    this.name = "n_candidates";
    this.parameters = [];
    this.parameter = null;
    this.isTurning = false;
    this.isPointed = false;
    this.hasInterest = false;
    this.origin = null; // the run and the value at which the turn began
    this.timer = null;
    this.turnRequest = null;
    this.menu = el("select", {
      "aria-label": "Parameter on the dial",
      onchange: () => this.choose(),
    });
    this.slider = el("input", {
      type: "range",
      min: 0,
      step: 1,
      oninput: () => this.turn(),
      onchange: () => this.letGo(),
      onpointerdown: () => (this.isPointed = true),
      onpointerup: () => this.letGo(),
      onpointercancel: () => this.letGo(),
      onkeydown: () => {
        this.isPointed = false;
      },
      onblur: () => this.release(),
      onfocus: () => this.takeInterest(),
    });
    this.reading = el("b", { class: "reading", "aria-hidden": "true" });
    this.luck = new LuckCurve(stage, this);
    this.changed = new WhatChanged(stage);
    let dwelling;
    const track = el(
      "div",
      {
        class: "track",
        "data-testid": "gbnm-dial",
        onpointerenter: () => (dwelling = setTimeout(() => this.takeInterest(), DWELL_MS)),
        onpointerleave: () => clearTimeout(dwelling),
      },
      this.luck.el,
      this.slider,
    );
    this.el = el(
      "div",
      { class: "dial", hidden: true },
      el("div", { class: "menus" }, this.luck.menu, this.menu),
      track,
      this.reading,
      el("div", { class: "said" }, this.changed.el, this.luck.words),
    );
  }

  get value() {
    return this.parameter.values[this.slider.valueAsNumber];
  }

  /** After each load. */
  follow() {
    const { show, host } = this.stage;
    this.el.hidden = !(show.dial && host.turn);
    if (this.el.hidden) return;
    this.changed.follow();
    if (show.turned) {
      this.fetchAhead();
      this.luck.follow();
      return;
    }
    const valueOf = ({ values, index }) => values[index];
    const was = new Map(this.parameters.map((each) => [each.name, valueOf(each)]));
    this.parameters = show.dial.parameters;
    const moved = this.parameters.filter((each) => was.get(each.name) !== valueOf(each));
    const isTouched = moved.length === 1 && show.step === null;
    if (isTouched) this.name = moved[0].name;
    if (show.lesson?.dial && show.step !== null) this.name = show.lesson.dial;
    this.origin = { value: isTouched ? was.get(this.name) : undefined };
    this.menu.replaceChildren(
      ...this.parameters.map(({ name, label }) => el("option", { value: name }, label)),
    );
    this.set();
  }

  choose() {
    this.release();
    this.name = this.menu.value;
    this.parameters = this.stage.show.dial.parameters;
    this.origin = {};
    this.hasInterest = true;
    this.set();
    this.luck.start();
  }

  set() {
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
    this.fetchAhead();
    this.luck.follow();
  }

  showReading() {
    const text = this.parameter.texts[this.slider.valueAsNumber];
    setText(this.reading, text);
    this.slider.setAttribute("aria-valuetext", text);
  }

  takeInterest() {
    this.hasInterest = true;
    this.fetchAhead();
  }

  /** The neighbouring stops, nearest first. */
  fetchAhead() {
    const { parameter, stage } = this;
    if (!this.hasInterest || parameter.idle) return;
    const at = this.slider.valueAsNumber;
    const distances = Array.from({ length: stage.show.dial.ahead }, (_, i) => i + 1);
    const near = distances.flatMap((by) => [parameter.values[at + by], parameter.values[at - by]]);
    stage.host.ahead?.(parameter, near.filter(Boolean));
  }

  turn() {
    const { stage, parameter } = this;
    if (!this.isTurning) {
      const { values, index } = stage.show.dial.parameters.find(
        ({ name }) => name === parameter.name,
      );
      this.origin = { ...stage.asItStands(), value: values[index] };
    }
    this.isTurning = true;
    clearTimeout(this.timer);
    this.showReading();
    // A pointer can pass several stops in one frame, and only the last needs drawing.
    this.turnRequest ??= requestAnimationFrame(() => this.bringRun());
  }

  bringRun() {
    cancelAnimationFrame(this.turnRequest);
    this.turnRequest = null;
    this.stage.host.turn(this.parameter, this.value);
    this.luck.start();
  }

  letGo() {
    clearTimeout(this.timer);
    if (this.isPointed) this.release();
    else this.timer = setTimeout(() => this.release(), KEYS_AT_REST_MS);
  }

  release() {
    clearTimeout(this.timer);
    if (!this.isTurning) return;
    this.isTurning = false;
    this.bringRun();
    this.stage.host.release?.(this.parameter, this.value);
  }

  draw() {
    if (this.el.hidden) return;
    this.luck.draw();
    this.changed.draw();
  }

  dispose() {
    clearTimeout(this.timer);
    cancelAnimationFrame(this.turnRequest);
    this.luck.stop();
  }
}
