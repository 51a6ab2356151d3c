// The whole run on one bar of evaluations: a band for each search, and the best value along it.

import { el } from "../core/dom.js";
import { clamp, countUpTo } from "../core/maths.js";
import { label, line, mark, path } from "../drawing/shapes.js";
import { Layer } from "../drawing/layer.js";

/** @import { Run } from "../data/run.js" */
/** @import { Inputs, Track } from "../types/view.js" */

const INSET = 8;
const MANY_SEARCHES = 70; // beyond this, their marks shrink
const GAP_RANGE = 1e4; // the best-value curve shows gaps down to the first gap divided by this
const GHOST_LANE = 0.75; // the height in em of the previous run's lane
const SNAP = 6; // pixels around a restart's mark that count as a click on it

/** The bar that shows the runs, and moves the playhead when it is clicked or dragged. */
export class Timeline {
  #state;
  #surface;
  #layers;
  /** @type {HTMLElement} */
  el;

  /** @param {Pick<Inputs, "state" | "surface">} inputs */
  constructor({ state, surface }) {
    this.#state = state;
    this.#surface = surface;
    this.#layers = ["bands", "playhead"].map((name) => new Layer(surface, name));
    const { playhead } = state;
    this.el = el(
      "div",
      {
        class: "figure timeline",
        role: "slider",
        tabindex: 0,
        "aria-label": "Timeline",
        title: "Click a mark to go straight to a restart",
        "aria-valuemin": 0,
        "aria-valuemax": playhead.length - 1,
        onpointerdown: (event) => {
          this.el.setPointerCapture(event.pointerId);
          // A finger may be about to scroll the page.
          if (event.pointerType !== "touch") this.#scrub(event, true);
        },
        onpointerup: (event) => event.pointerType === "touch" && this.#scrub(event, true),
        onpointermove: (event) => {
          const isSwipe =
            event.pointerType === "touch" && Math.abs(event.movementY) >= Math.abs(event.movementX);
          if (this.el.hasPointerCapture(event.pointerId) && !isSwipe) this.#scrub(event, false);
        },
      },
      this.#layers.map((layer) => layer.el),
    );
  }

  /** The count of evaluations at the right end. */
  get #total() {
    const { clock } = this.#state.playhead;
    return clock[clock.length - 1];
  }

  /**
   * Returns the pixel for a count of evaluations.
   * @param {number} evaluations
   */
  #x(evaluations) {
    return INSET + (evaluations / this.#total) * (this.#layers[0].width - 2 * INSET);
  }

  /**
   * Goes to the tick under the pointer or, with `snap`, to a restart close to it.
   * @param {PointerEvent} event
   * @param {boolean} snap
   */
  #scrub(event, snap) {
    const { clock, restarts } = this.#state.playhead;
    const x = event.clientX - this.el.getBoundingClientRect().left;
    const share = clamp((x - INSET) / (this.#layers[0].width - 2 * INSET), 0, 1);
    /** @param {number} tick */
    const gap = (tick) => Math.abs(this.#x(clock[tick]) - x);
    const nearest = restarts.reduce((a, b) => (gap(b) < gap(a) ? b : a));
    const onMark = snap && gap(nearest) <= SNAP && share < 1;
    this.#state.goTo(onMark ? nearest : countUpTo(clock, share * this.#total) - 1);
  }

  draw() {
    const { playhead, tracks, previous, payload } = this.#state;
    const { theme, em } = this.#surface;
    const [bands, cursor] = this.#layers;
    const { height } = bands.measure();
    bands.paint([], (context) => {
      const room = height - (previous ? GHOST_LANE * em : 0);
      if (previous) this.#drawGhost(context, previous.run, room, height - room);
      tracks.forEach((track, row) =>
        this.#drawRun(context, track, (row * room) / tracks.length, room / tracks.length),
      );
      if (!payload.flag) return;
      const x = this.#x(payload.flag.evaluations);
      line(context, [x, 0], [x, height], { stroke: theme.alarm, width: 2, dash: [3, 3] });
      label(context, payload.flag.name, [x + 5, height / 2], theme, { colour: theme.alarm });
    });
    cursor.paint([playhead.tick], (context) => {
      const x = this.#x(playhead.clock[playhead.tick]);
      context.fillStyle = `${theme.paper}59`;
      context.fillRect(x, 0, cursor.width, height);
      line(context, [x, 1], [x, height - 1], { stroke: theme.ink, width: 3 });
      this.el.setAttribute("aria-valuenow", `${playhead.tick}`);
    });
  }

  /**
   * Draws one run's lane: a band and a mark for each search.
   * @param {CanvasRenderingContext2D} context
   * @param {Track} run
   * @param {number} top
   * @param {number} height
   */
  #drawRun(context, run, top, height) {
    const { theme, em } = this.#surface;
    const { nfev } = run.steps;
    const alone = this.#state.tracks.length === 1;
    const bandTop = top + (alone ? 0.5 * em : 1);
    const bandHeight = top + height - bandTop - 1;
    for (const search of run.searches) {
      const from = this.#x(nfev[search.first]);
      const to = this.#x(nfev[Math.min(search.last + 1, run.length - 1)]);
      context.fillStyle = `${run.markAt(search.first).colour}55`;
      context.fillRect(from, bandTop, Math.max(to - from - 1.5, 0.5), bandHeight);
    }
    if (alone) this.#drawBest(context, run, bandTop + 0.5 * em, bandHeight - 0.8 * em);
    const radius = (run.searches.length > MANY_SEARCHES ? 0.2 : 0.36) * em;
    for (const search of run.searches) {
      const { shape, colour } = run.markAt(search.first);
      const y = alone ? bandTop : top + height / 2;
      mark(context, shape, [this.#x(nfev[search.first]), y], radius, {
        fill: colour,
        stroke: theme.paper,
      });
    }
    for (const spent of "reachedAt" in run ? run.reachedAt : []) {
      const style = { fill: theme.gold, stroke: theme.ink };
      mark(context, "star", [this.#x(spent), top + height / 2], radius, style);
    }
  }

  /**
   * Draws the previous run's searches in a thin lane, with a star for each new optimum.
   * @param {CanvasRenderingContext2D} context
   * @param {Run} run
   * @param {number} top
   * @param {number} height
   */
  #drawGhost(context, run, top, height) {
    const { theme } = this.#surface;
    const { nfev } = run.steps;
    for (const { kind, first, last, new: isNew } of run.searches) {
      const from = this.#x(nfev[first]);
      const to = this.#x(nfev[Math.min(last + 1, run.length - 1)]);
      context.fillStyle = `${theme.comparison}30`;
      context.fillRect(from, top + 1, Math.max(to - from - 1.5, 0.5), height - 1);
      const style = { stroke: theme.comparison, alpha: 0.8 };
      mark(context, run.marks[kind].shape, [from, top + height / 2], height / 4, style);
      if (isNew)
        mark(context, "star", [to - height, top + height / 2], height / 3, {
          fill: theme.comparison,
        });
    }
  }

  /**
   * Draws the best value so far. Its height is the logarithm of the gap to the final best value, so
   * that late gains still show.
   * @param {CanvasRenderingContext2D} context
   * @param {Track} run
   * @param {number} top
   * @param {number} height
   */
  #drawBest(context, run, top, height) {
    const { nfev, best } = run.steps;
    const first = best.find(Number.isFinite);
    const last = best.findLast(Number.isFinite);
    if (first === undefined || last === undefined) return;
    /** @param {number} value */
    const share = (value) =>
      first > last
        ? Math.log1p((GAP_RANGE * (value - last)) / (first - last)) / Math.log1p(GAP_RANGE)
        : 0;
    const upward = run.sign < 0;
    /** @type {number[][]} */
    const pixels = [];
    best.forEach((value, step) => {
      if (!Number.isFinite(value) || (value === best[step - 1] && value === best[step + 1])) return;
      pixels.push([this.#x(nfev[step]), top + height * (upward ? share(value) : 1 - share(value))]);
    });
    path(context, pixels, { stroke: this.#surface.theme.ink, width: 1.5 });
  }
}
