// The slider that every page, lesson and exported file uses. Each of its positions is a stop.

import { el, setText } from "../core/dom.js";

/** @import { GoodStretch } from "../types/answers.js" */
/** @import { Slider as SliderSpec } from "../types/payload.js" */

const HOVER_MS = 120; // a pointer that only crosses a slider has not noticed it

let sliderCount = 0;

/**
 * What hears of the use of a group's sliders.
 * @typedef {object} SliderListener
 * @property {(slider: Slider) => void} notice the slider is about to be used
 * @property {(slider: Slider) => void} touch a finger or a pointer has come down on it
 * @property {(slider: Slider, isFirst: boolean) => void} move it has come to a new stop, which may
 *   be the first of a drag
 * @property {(slider: Slider) => void} release the viewer has let go of it
 * @property {(slider: Slider) => void} explain it was clicked while it can have no effect
 * @property {(query: string) => void} explore its link to where it has an effect was followed
 */

/**
 * Returns the first and the last of a slider's stops that lie in a stretch, or null if none does.
 * @param {string[]} values
 * @param {GoodStretch | null | undefined} stretch
 * @returns {[first: number, last: number] | null}
 */
export function stopsIn(values, stretch) {
  const inside = values.map((value) => stretch && +value >= stretch.low && +value <= stretch.high);
  return inside.includes(true) ? [inside.indexOf(true), inside.lastIndexOf(true)] : null;
}

/** One slider, with its label, its reading and its help. */
export class Slider {
  #listener;
  #isKeyDown = false;
  #shownValue = "";
  #symbol = el("b");
  #title = el("span");
  #reading = el("span", { class: "reading", "aria-hidden": "true" });
  #help;
  /** What the mark on the track means, for a screen reader. */
  #stretchWords;
  /**
   * The stretches that are known, by their curves' ids, so that Back brings a mark back.
   * @type {Map<string, GoodStretch>}
   */
  #stretches = new Map();
  #link = el("button", { type: "button", class: "elsewhere" });
  group;
  spec;
  isHeld = false;
  /**
   * Where it stood when the latest drag began.
   * @type {string | null}
   */
  valueBefore = null;
  /**
   * Is called when it ceases to be held, whether it is released or taken off the page.
   * @type {(() => void) | null}
   */
  ondragend = null;
  input;
  el;

  /**
   * @param {SliderGroup} group
   * @param {SliderListener} listener
   * @param {SliderSpec} spec
   */
  constructor(group, listener, spec) {
    const id = `gbnm-slider-${(sliderCount += 1)}`;
    let hoverTimer = 0;
    this.group = group;
    this.#listener = listener;
    this.spec = spec;
    this.input = el("input", {
      id,
      type: "range",
      min: 0,
      step: 1,
      "aria-describedby": `${id}-help ${id}-stretch`,
      oninput: () => this.#move(),
      // A key that is held down fires a change at every stop, and counts as one drag.
      onchange: () => void (this.#isKeyDown || this.#release()),
      onkeydown: () => void (this.#isKeyDown = true),
      onkeyup: () => this.#release(),
      onpointerdown: () => listener.touch(this),
      onpointerup: () => this.#release(),
      onpointercancel: () => this.#release(),
      onblur: () => this.#release(),
      onfocus: () => listener.notice(this),
    });
    this.#help = el("p", { class: "slider-help", id: `${id}-help`, role: "tooltip" });
    this.#stretchWords = el("span", { id: `${id}-stretch`, hidden: true });
    this.#link.setAttribute("aria-describedby", `${id}-help`);
    this.#link.onclick = (event) => {
      event.stopPropagation();
      if (this.spec.elsewhere) listener.explore(this.spec.elsewhere.query);
    };
    this.el = el(
      "div",
      {
        class: "slider",
        onpointerenter: () => (hoverTimer = setTimeout(() => listener.notice(this), HOVER_MS)),
        onpointerleave: () => clearTimeout(hoverTimer),
        onclick: () => void (this.spec.idle && listener.explain(this)),
      },
      el("label", { for: id }, this.#symbol, this.#title),
      this.#reading,
      this.input,
      this.#link,
      this.#help,
      this.#stretchWords,
    );
  }

  /** The value at the slider's stop, as an address writes it. */
  get value() {
    return this.spec.values[this.input.valueAsNumber];
  }

  /**
   * Takes a new description, unless the viewer is holding the slider.
   * @param {SliderSpec} spec
   */
  show(spec) {
    if (this.isHeld) return;
    const { label, help, idle, elsewhere, values, index } = spec;
    const [symbol = ""] = /^\S+(?= · )/.exec(label) ?? [];
    this.spec = spec;
    setText(this.#symbol, symbol);
    setText(this.#title, label.slice(symbol.length));
    setText(this.#help, help);
    this.input.max = `${values.length - 1}`;
    this.input.valueAsNumber = index;
    this.input.disabled = Boolean(idle);
    this.el.classList.toggle("idle", Boolean(idle));
    this.el.classList.toggle("leads-on", Boolean(elsewhere));
    // The link gives way to the slider, and the keyboard must not lose its place.
    if (!idle && this.#link.matches(":focus")) this.input.focus();
    this.#link.hidden = !elsewhere;
    setText(this.#link, elsewhere?.text ?? "");
    this.#showReading();
    this.#showStretch();
  }

  /**
   * Marks a stretch on the track, whenever the slider has the settings for which it holds.
   * @param {GoodStretch} stretch
   */
  mark(stretch) {
    this.#stretches.set(stretch.curveId, stretch);
    this.#showStretch();
  }

  #showStretch() {
    const { values, live } = this.spec;
    const stretch = this.#stretches.get(live?.curveId ?? "");
    const stops = stopsIn(values, stretch);
    this.el.classList.toggle("marked", Boolean(stops));
    setText(this.#stretchWords, (stops && stretch?.sentence) || "");
    stops?.forEach((stop, end) =>
      this.el.style.setProperty(
        end ? "--to" : "--from",
        `${stop / Math.max(1, values.length - 1)}`,
      ),
    );
  }

  #showReading() {
    const { input, spec } = this;
    const text = spec.texts[input.valueAsNumber];
    this.#shownValue = this.value;
    setText(this.#reading, spec.idle || text);
    input.setAttribute("aria-valuetext", text);
    input.style.setProperty(
      "--share",
      `${input.valueAsNumber / Math.max(1, spec.values.length - 1)}`,
    );
  }

  #move() {
    const isFirst = !this.isHeld;
    if (isFirst) this.valueBefore = this.#shownValue;
    this.isHeld = true;
    this.#showReading();
    this.#listener.move(this, isFirst);
  }

  /**
   * Goes to a stop as a drag would, but tells of no release.
   * @param {string} value
   */
  moveTo(value) {
    if (this.isHeld || value === this.value) return;
    this.valueBefore = this.#shownValue;
    this.input.valueAsNumber = this.spec.values.indexOf(value);
    this.#showReading();
    this.#listener.move(this, true);
  }

  #release() {
    this.#isKeyDown = false;
    if (!this.isHeld) return;
    this.endDrag();
    this.#listener.release(this);
  }

  /** Ends any drag without telling of a release. */
  endDrag() {
    if (!this.isHeld) return;
    this.isHeld = false;
    this.ondragend?.();
  }
}

/** Sliders that stand together. They last from one `show` to the next, as one may be held. */
export class SliderGroup {
  #listener;
  #list = el("div", { class: "slider-list" });
  /** @type {Slider[]} */
  sliders = [];
  el = el("div", { class: "gbnm-sliders" }, this.#list);

  /** @param {SliderListener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /**
   * Shows a slider for each description.
   * @param {SliderSpec[]} specs
   */
  show(specs) {
    /** @param {SliderSpec[]} list */
    const names = (list) => list.map(({ name }) => name).join();
    if (names(specs) !== names(this.sliders.map(({ spec }) => spec))) {
      for (const slider of this.sliders) slider.endDrag();
      this.sliders = specs.map((spec) => new Slider(this, this.#listener, spec));
      this.#list.replaceChildren(...this.sliders.map((slider) => slider.el));
    }
    specs.forEach((spec, i) => this.sliders[i].show(spec));
    this.el.hidden = !specs.length;
  }

  /** Takes the group off the page. */
  remove() {
    for (const slider of this.sliders) slider.endDrag();
    this.el.remove();
  }
}
