// Holds the views of the current payload: builds them, draws them, and takes them away.

import { Transport } from "./controls/transport.js";
import { el } from "./core/dom.js";
import { CourseBar } from "./course/course-bar.js";
import { recycleCanvases, withDeferredPainting } from "./drawing/layer.js";
import { Cast } from "./layouts/cast.js";
import { lessonLayout } from "./layouts/lesson.js";
import { raceLayout } from "./layouts/race.js";
import {
  chartedLayout,
  explorerLayout,
  largePicture,
  rowLayout,
  slideLayout,
} from "./layouts/runs.js";
import { failureLine } from "./views/tabs/diagnosis.js";

/** @import { PlayerState } from "./state/state.js" */
/** @import { Slider } from "./types/payload.js" */
/** @import { Inputs, View } from "./types/view.js" */

/**
 * What the controls are handed. Unlike views, they act on the player as a whole.
 * @typedef {object} WholePlayer
 * @property {HTMLElement} root
 * @property {Stage} stage
 * @property {HTMLElement} toastElement where the sentences of `toast` appear
 * @property {() => Slider | undefined} activeSlider returns the slider that was moved last
 */
/** @typedef {Inputs & WholePlayer} ControlInputs */

const LAYOUTS = {
  explorer: explorerLayout,
  charted: chartedLayout,
  row: rowLayout,
  race: raceLayout,
  slide: slideLayout,
};

/**
 * Returns the name of the layout for a payload that is not shown as a lesson.
 * @param {Inputs} inputs
 * @returns {keyof typeof LAYOUTS}
 */
const layoutName = ({ state, host }) =>
  state.soleRun && (state.isPresenting || host.figure) ? "slide" : state.payload.layout;

/**
 * Returns the elements by whose size a view is painted. A plot shrinks when its heading wraps.
 * @param {View} view
 */
const sizedParts = (view) => [view.el, ...view.el.querySelectorAll(".plot")];

export class Stage {
  #state;
  #resizes;
  /** @type {Cast["members"]} */
  #members = [];
  /** The sizes for which the views were last painted. */
  #sizes = "";
  /** @type {PlayerState["visit"]} */
  #visit = null;
  el = el("div", { class: "parts" });
  /** @type {Transport | null} */
  transport = null;

  /**
   * @param {PlayerState} state
   * @param {() => void} onresize is called when the stage or one of its views has changed size
   */
  constructor(state, onresize) {
    this.#state = state;
    this.#resizes = new ResizeObserver(() => this.hasResized && onresize());
    this.#resizes.observe(this.el);
  }

  get views() {
    return this.#members.map(({ view }) => view);
  }

  /** The question with choices that a lesson has on the screen, or null. */
  get question() {
    if (!this.#state.inLesson) return null;
    return this.views.findLast(({ question }) => question?.el.isConnected)?.question ?? null;
  }

  /** Whether any view has changed size since `noteSizes`, as when a long sentence takes a line. */
  get hasResized() {
    return this.#measure() !== this.#sizes;
  }

  noteSizes() {
    this.#sizes = this.#measure();
  }

  #measure() {
    const elements = [this.el.closest(".gbnm") ?? this.el, ...this.views.flatMap(sizedParts)];
    return elements.map((each) => [each.clientWidth, each.clientHeight]).join();
  }

  /**
   * Builds the views and the controls for the current payload, in place of the old ones. A lesson
   * stays scrolled as it was, and a control with a `data-focus` hands the focus to its successor.
   * @param {ControlInputs} controls
   */
  arrange(controls) {
    const { state, surface, host, parts, toast, root } = controls;
    const { visit } = state;
    const lesson = state.inLesson ? visit : null;
    const scrolled = this.el.querySelector(".lesson")?.scrollTop ?? 0;
    const focused = this.el.contains(document.activeElement) ? document.activeElement : null;
    this.#drop(this.#members.length);
    recycleCanvases(this.el);

    const cast = new Cast({ state, surface, host, parts, toast });
    const layout = layoutName(controls);
    const views = lesson ? lessonLayout(cast, lesson) : LAYOUTS[layout](cast);
    const faults = host.figure?.notices.join(" ");
    this.transport = new Transport(controls);
    this.el.replaceChildren(
      parts.has("courseBar") ? cast.add(new CourseBar(cast.inputs)) : "",
      faults ? el("p", { class: "failure", role: "alert" }, faults) : "",
      parts.has("failure") ? failureLine(state) : "",
      el("div", { class: `views ${lesson ? "of-lesson" : layout}` }, views),
      cast.add(this.transport),
    );
    this.#take(cast);
    this.#resizes.observe(root);
    root.classList.toggle("as-figure", Boolean(host.figure));
    root.classList.toggle("as-slide", !lesson && layout === "slide");
    root.classList.toggle("in-lesson", Boolean(lesson));
    root.classList.toggle("in-activity", Boolean(lesson?.lesson.activity));

    const words = this.el.querySelector(".lesson");
    if (lesson && visit !== this.#visit)
      for (let pane = words; pane; pane = pane.parentElement) pane.scrollTop = 0;
    else if (scrolled) words?.scrollTo(0, scrolled);
    this.#visit = visit;
    if (focused) (this.#successorOf(focused) ?? root).focus({ preventScroll: true });
  }

  /** @param {Element} control */
  #successorOf(control) {
    const name = control.getAttribute("data-focus");
    const successor = name && this.el.querySelector(`[data-focus="${name}"]`);
    return successor instanceof HTMLElement ? successor : null;
  }

  /**
   * Puts the current run in the Explorer's large picture and its sentence, and leaves the other views as they are.
   * Returns whether there is such a picture.
   * @param {Inputs} inputs
   */
  replaceLargePicture(inputs) {
    const old = this.#members[0]?.view.el;
    if (!old?.matches(".explorer > .large") || inputs.state.payload.layout !== "explorer")
      return false;
    const sentence = this.#members[1].view.el;
    this.#drop(2);
    recycleCanvases(old);
    const cast = new Cast({ ...inputs, isDraft: true });
    old.replaceWith(largePicture(cast));
    sentence.replaceWith(...cast.named("sentence"));
    this.#take(cast);
    return true;
  }

  /** @param {Cast} cast */
  #take({ members }) {
    this.#members.unshift(...members);
    for (const part of members.flatMap(({ view }) => sizedParts(view))) this.#resizes.observe(part);
  }

  /**
   * Drops the first `count` views, and cancels their requests.
   * @param {number} count
   */
  #drop(count) {
    for (const { view } of this.#members.splice(0, count)) {
      for (const part of sizedParts(view)) this.#resizes.unobserve(part);
      view.dispose?.();
    }
  }

  /** Draws the current instant. With `picturesOnly`, the small views and the controls stay as they are. */
  draw({ picturesOnly = false } = {}) {
    const state = this.#state;
    withDeferredPainting(() => {
      for (const { view, track } of this.#members) {
        const isStale = !state.tracks.includes(track); // it has yet to catch up with a held slider
        if (isStale || (picturesOnly && view.el.closest(".side, .sentence, .transport"))) continue;
        view.draw(state.frame(track));
      }
    });
  }

  /** Offers the clicker's forward key to each view, and returns whether one has taken it. */
  advance() {
    return this.views.some((view) => view.advance?.());
  }

  /** Does the same with the clicker's back key. */
  back() {
    return this.views.some((view) => view.back?.());
  }

  dispose() {
    this.#drop(this.#members.length);
    this.#resizes.disconnect();
  }
}
