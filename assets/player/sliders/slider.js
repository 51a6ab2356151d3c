// The slider that every page, lesson and exported file uses. Each of its positions is a stop.

import { el, setText } from "../core/dom.js";

const HOVER_MS = 120; // a pointer that only crosses a slider has not noticed it

let sliderCount = 0;

/**
 * One slider, with its label, its reading and its help. `spec` is as docs/scene.md describes it.
 *
 * It calls `listener.notice(slider)` when it is about to be used, `listener.move(slider)` at each
 * new stop while it is held, `listener.release(slider)` when it is let go, and
 * `listener.explain(slider)` on a click while it can have no effect.
 */
class Slider {
  constructor(group, listener) {
    const id = `gbnm-slider-${(sliderCount += 1)}`;
    let hoverTimer;
    this.group = group;
    this.listener = listener;
    this.isHeld = false;
    this.isKeyDown = false;
    this.valueBefore = null; // where it stood when the latest drag began
    this.input = el("input", {
      id,
      type: "range",
      min: 0,
      step: 1,
      "aria-describedby": `${id}-help`,
      oninput: () => this.move(),
      // A key that is held down fires a change at every stop, and counts as one drag.
      onchange: () => void (this.isKeyDown || this.release()),
      onkeydown: () => void (this.isKeyDown = true),
      onkeyup: () => this.release(),
      onpointerup: () => this.release(),
      onpointercancel: () => this.release(),
      onblur: () => this.release(),
      onfocus: () => listener.notice(this),
    });
    this.symbol = el("b");
    this.title = el("span");
    this.reading = el("span", { class: "reading", "aria-hidden": "true" });
    this.help = el("p", { class: "slider-help", id: `${id}-help`, role: "tooltip" });
    this.el = el(
      "div",
      {
        class: "slider",
        onpointerenter: () => (hoverTimer = setTimeout(() => listener.notice(this), HOVER_MS)),
        onpointerleave: () => clearTimeout(hoverTimer),
        onclick: () => void (this.spec.idle && listener.explain(this)),
      },
      el("label", { for: id }, this.symbol, this.title),
      this.reading,
      this.input,
      this.help,
    );
  }

  /** The value at the slider's stop, as an address writes it. */
  get value() {
    return this.spec.values[this.input.valueAsNumber];
  }

  /** Takes a new description, unless the viewer is holding the slider. */
  show(spec) {
    if (this.isHeld) return;
    const { label, help, idle, values, index } = spec;
    const [, symbol = "", title] = /^(\S+(?= · ))?(.*)$/.exec(label);
    this.spec = spec;
    setText(this.symbol, symbol);
    setText(this.title, title);
    setText(this.help, help);
    this.input.max = values.length - 1;
    this.input.value = index;
    this.input.disabled = Boolean(idle);
    this.el.classList.toggle("idle", Boolean(idle));
    this.showReading();
  }

  showReading() {
    const { input, spec } = this;
    const text = spec.texts[input.valueAsNumber];
    this.shownValue = this.value;
    setText(this.reading, spec.idle || text);
    input.setAttribute("aria-valuetext", text);
    input.style.setProperty("--share", input.valueAsNumber / Math.max(1, input.max));
  }

  move() {
    const isFirst = !this.isHeld;
    if (isFirst) this.valueBefore = this.shownValue;
    this.isHeld = true;
    this.showReading();
    this.listener.move(this, isFirst);
  }

  /** Goes to a stop as a drag would, but tells of no release. */
  moveTo(value) {
    if (this.isHeld || value === this.value) return;
    this.valueBefore = this.shownValue;
    this.input.value = this.spec.values.indexOf(value);
    this.showReading();
    this.listener.move(this, true);
  }

  release() {
    this.isKeyDown = false;
    if (!this.isHeld) return;
    this.isHeld = false;
    this.listener.release(this);
  }
}

/** Sliders that stand together. They last from one `show` to the next, as one may be held. */
export class SliderGroup {
  constructor(listener) {
    this.listener = listener;
    this.sliders = [];
    this.list = el("div", { class: "slider-list" });
    this.el = el("div", { class: "gbnm-sliders" }, this.list);
  }

  /** Shows a slider for each description. */
  show(specs) {
    const names = (list) => list.map(({ name }) => name).join();
    if (names(specs) !== names(this.sliders.map(({ spec }) => spec))) {
      this.sliders = specs.map(() => new Slider(this, this.listener));
      this.list.replaceChildren(...this.sliders.map((slider) => slider.el));
    }
    specs.forEach((spec, i) => this.sliders[i].show(spec));
    this.el.hidden = !specs.length;
  }
}
