// The main picture above two variables. Each variable has an axis between its bounds, so a point is
// a line across all the axes. Beside each axis is that variable's history at the best vertex.
// The axes can zoom with the simplex, which is otherwise a single line for most of a run.

import { AxisZoom, digitsWithin, endLabels } from "./axis-zoom.js";
import { CANDIDATES_DRAWN, START_MARKED, WINNER_CHOSEN } from "../../state/moments.js";
import { verticesAt } from "../move/construction.js";
import { drawEarlierOnAxes } from "../landscape/earlier.js";
import { el, setText, toggle } from "../../core/dom.js";
import { Badge, minimaToggle, planeToggle } from "../landscape/heading.js";
import { clamp, number, phase } from "../../core/maths.js";
import { fitted } from "../../core/names.js";
import { readoutThrottle } from "../../core/throttle.js";
import { label, line, mark, path } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { Traces } from "./traces.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Style } from "../../drawing/shapes.js" */
/** @import { Bounds, Point } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */
/** @import { Strip } from "./traces.js" */

const INSET = 7; // pixels, so that a mark on a bound is drawn whole
const ROOMY = 10; // variables; up to here, the bounds fit under their axis
const MOST_CANDIDATES = 60;
const MOST_OPTIMA = 12; // only the best are drawn; more lines could not be told apart
const DIGITS = 4;
const TRACK_ABOVE = 0.6; // em; how far above a zoomed axis its whole range is drawn

/**
 * Returns enough significant digits to tell apart the values between two bounds.
 * @param {Bounds} bounds
 */
function digitsFor([low, high]) {
  const lost = low < high ? Math.log10(Math.max(-low, high) / (high - low)) : 0;
  return DIGITS + clamp(Math.floor(lost), 0, 12);
}

/**
 * @param {string} text
 * @param {string} colour
 */
const key = (text, colour, style = "") =>
  el("span", { class: `key ${style}`, style: `--kind: ${colour}` }, text);

/** A table with a row for each variable, and the simplex drawn across the rows. */
export class ParallelCoordinates {
  #state;
  #surface;
  #run;
  #space;
  #digits;
  #zoom;
  #stretches;
  #badge;
  #layers;
  #traces;
  #values;
  #ends;
  #isDue = readoutThrottle();
  #legend = el("div", { class: "keys" });
  #shownLegend = "";
  /** The legend's words for the optima that are drawn, or empty if there are none. */
  #optimaShown = "";
  /** @type {HTMLElement} */
  el;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    const { state, surface, run, size } = inputs;
    const { space } = run;
    if (!space) throw new Error("Parallel coordinates need a run of more than two variables.");
    const { names, bounds } = space;
    const hasTools = size === "large";
    this.#state = state;
    this.#surface = surface;
    this.#run = run;
    this.#space = space;
    this.#digits = bounds.map(digitsFor);
    // Runs side by side have no tools, and keep the whole ranges so that they can be compared.
    this.#zoom = hasTools ? new AxisZoom(run, space) : null;
    this.#stretches = bounds;
    this.#badge = new Badge(run);
    this.#layers = ["axes", "optima", "live"].map((name) => new Layer(surface, name));
    this.#traces = new Traces(inputs, "Each variable over time", names.length, (...row) =>
      this.#drawHistory(...row),
    );
    this.#values = names.map(() => el("span", { class: "value" }));
    this.#ends = names.map(() => ["low", "high"].map((end) => el("span", { class: end })));
    const tools = hasTools && [
      this.#zoomToggle(),
      minimaToggle(state, run),
      planeToggle(state, run, false),
    ];
    const table = el(
      "div",
      {
        class: `table ${names.length <= ROOMY ? "roomy" : ""}`,
        style: `--rows: ${names.length}; --digits: ${Math.max(...this.#digits)}`,
      },
      el("span", { class: "heading history" }, "history"),
      el("span", { class: "heading value" }, "now"),
      figure(
        "axes",
        `Parallel coordinates of ${run.title}`,
        ...this.#layers.map((layer) => layer.el),
      ),
      this.#traces.el,
      names.flatMap((_, variable) => this.#cells(variable)),
    );
    this.el = el(
      "section",
      { class: `parallel ${this.#isZoomOn ? "zooming" : ""}` },
      el("header", {}, this.#badge.el, el("div", { class: "tools" }, tools)),
      el("div", { class: "rows" }, table),
      hasTools && this.#legend,
    );
  }

  get #isZoomOn() {
    return Boolean(this.#zoom) && !this.#state.choices.wholeRanges;
  }

  /** Returns the button that chooses between following the simplex and the whole ranges. */
  #zoomToggle() {
    return toggle("Zoom", "Let each axis close in on the simplex", this.#isZoomOn, (isOn) => {
      this.el.classList.toggle("zooming", isOn);
      this.#state.choose({ wholeRanges: !isOn });
    });
  }

  /**
   * Returns the text cells of one variable's row: its name, its axis's ends and its value.
   * @param {number} variable
   */
  #cells(variable) {
    const name = fitted(this.#space.names[variable]);
    const cells = [name, ...this.#ends[variable], this.#values[variable]];
    for (const cell of cells) cell.style.gridRow = `${variable + 2}`;
    return cells;
  }

  /**
   * Returns whether a variable's axis shows less than its whole range.
   * @param {number} variable
   */
  #isZoomed(variable) {
    return this.#stretches[variable].some((end, i) => end !== this.#space.bounds[variable][i]);
  }

  /**
   * Returns the pixel at a share of the way along a variable's axis.
   * @param {number} variable
   * @param {number} share
   * @returns {Point}
   */
  #along(variable, share) {
    const { width, height } = this.#layers[0];
    return [INSET + share * (width - 2 * INSET), ((variable + 0.5) * height) / this.#ends.length];
  }

  /**
   * Returns the pixel at a share of a variable's whole range, on the track above its axis.
   * @param {number} variable
   * @param {number} share
   * @returns {Point}
   */
  #onTrack(variable, share) {
    const [x, y] = this.#along(variable, share);
    const row = this.#layers[0].height / this.#ends.length;
    return [x, y - Math.min(TRACK_ABOVE * this.#surface.em, 0.4 * row)];
  }

  /**
   * Returns where a point of the unit box crosses each axis, which may be beyond its ends.
   * @param {ArrayLike<number>} point
   */
  #pixels(point) {
    const space = this.#space;
    return Array.from(point, (share, i) => {
      const [low, high] = this.#stretches[i];
      const offset = space.bounds[i][0] - low + share * space.ranges[i];
      return this.#along(i, space.isFixed(i) ? 0.5 : offset / (high - low));
    });
  }

  /**
   * Returns whether a pixel lies between the ends of the axes.
   * @param {Point} pixel
   */
  #holds([x]) {
    return x > INSET - 1 && x < this.#layers[0].width - INSET + 1;
  }

  /**
   * Draws a point as a line across the axes, and returns its pixels. A point that has left a zoomed
   * axis gets a tick on each track instead, and has no pixels.
   * @param {CanvasRenderingContext2D} context
   * @param {number[]} point
   * @param {Style} style
   */
  #drawPoint(context, point, style) {
    const pixels = this.#pixels(point);
    if (pixels.every((pixel) => this.#holds(pixel))) {
      path(context, pixels, style);
      return pixels;
    }
    point.forEach((share, i) => {
      const [x, y] = this.#isZoomed(i) ? this.#onTrack(i, share) : pixels[i];
      line(context, [x, y - 2], [x, y + 2], { ...style, dash: [] });
    });
    return [];
  }

  /** @param {Frame} frame */
  draw(frame) {
    const run = this.#run;
    const { overview, previous, continuation } = this.#state;
    const { step, t } = frame;
    const [axes, optima, live] = this.#layers;
    const search = run.search(step);
    const ended = t === 1 && search.last <= step;
    this.#badge.draw(frame);
    const zoom = this.#isZoomOn && !overview && !continuation ? this.#zoom : null;
    this.#stretches = zoom?.at(frame) ?? this.#space.bounds;
    axes.paint([this.#stretches], (context) => {
      this.#space.names.forEach((_, variable) => this.#drawAxis(context, variable));
      /** @param {ArrayLike<number>} point */
      const inView = (point) => this.#pixels(point).filter((pixel) => this.#holds(pixel));
      drawEarlierOnAxes(context, inView, this.#surface, run);
    });
    optima.paint([search, ended, this.#stretches, overview, previous], (context) => {
      if (previous) this.#drawGhost(context, previous.run);
      this.#drawOptima(context, overview ? run.length : run.lastSaved(search, ended));
    });
    live.paint([step, t, continuation, this.#stretches], (context) => {
      this.#drawCandidates(context, frame);
      if (step > search.first || t >= START_MARKED) this.#drawSimplex(context, frame);
      if (continuation) this.#drawContinuation(context, continuation.end);
    });
    this.#traces.draw(frame);
    if (!this.#isDue(frame)) return;
    this.#space.names.forEach((_, variable) => this.#writeRow(variable, step));
    this.#updateLegend(step);
  }

  /**
   * Writes the ends of a variable's axis, and its value at the best vertex.
   * @param {number} variable
   * @param {number} step
   */
  #writeRow(variable, step) {
    const space = this.#space;
    const [stretch, digits] = [this.#stretches[variable], this.#digits[variable]];
    const value = space.value(this.#run.bestVertex(step), variable);
    const isZoomed = this.#isZoomed(variable);
    const ends = isZoomed ? endLabels(stretch) : stretch.map((end) => number(end, digits));
    const labels = space.isFixed(variable) ? ["fixed", ""] : ends;
    this.#ends[variable].forEach((cell, i) => setText(cell, labels[i]));
    const needed = isZoomed ? digitsWithin(value, stretch) : 0;
    setText(this.#values[variable], number(value, Math.max(digits, needed)));
  }

  /**
   * Lists in the legend the kinds of line that are on screen at a step.
   * @param {number} step
   */
  #updateLegend(step) {
    const run = this.#run;
    const { theme } = this.#surface;
    const { colour } = run.markAt(step);
    /** @type {([text: string, colour: string, style?: string] | false | null)[]} */
    const keys = [
      ["best vertex", "var(--ink)"],
      ["simplex", colour],
      this.#isZoomOn && ["place in the whole range", theme.muted, "stretch"],
      run.earlier && [run.earlier.label, theme.comparison, "dot"],
      Boolean(this.#optimaShown) && [this.#optimaShown, theme.amber],
      run.candidatesAt(step).length > 0 && ["candidates", "var(--muted)", "thin"],
      this.#state.choices.minima &&
        run.minima.length > 0 && [
          `true ${run.sign < 0 ? "maxima" : "minima"}`,
          theme.good,
          "dotted",
        ],
    ];
    if (`${keys}` === this.#shownLegend) return;
    this.#shownLegend = `${keys}`;
    this.#legend.replaceChildren(...keys.flatMap((each) => (each ? key(...each) : [])));
  }

  /**
   * Draws a variable's axis. A zoomed one fans out from its place on a track of the whole range.
   * @param {CanvasRenderingContext2D} context
   * @param {number} variable
   */
  #drawAxis(context, variable) {
    const space = this.#space;
    const { theme } = this.#surface;
    const ends = (space.isFixed(variable) ? [0.5, 0.5] : [0, 1]).map((share) =>
      this.#along(variable, share),
    );
    if (this.#isZoomed(variable)) {
      const [low, high] = this.#stretches[variable].map((end) =>
        this.#onTrack(variable, (end - space.bounds[variable][0]) / space.ranges[variable]),
      );
      path(context, [low, high, ends[1], ends[0]], { fill: theme.grid, alpha: 0.45 });
      line(context, this.#onTrack(variable, 0), this.#onTrack(variable, 1), { stroke: theme.grid });
      // A pixel is added, since a canvas does not draw a line of no length.
      line(context, [low[0] - 0.5, low[1]], [high[0] + 0.5, high[1]], {
        stroke: theme.muted,
        width: 4,
      });
    }
    line(context, ends[0], ends[1], { stroke: theme.grid, width: 2 });
    for (const [x, y] of ends) line(context, [x, y - 4], [x, y + 4], { stroke: theme.muted });
  }

  /**
   * Draws the best optima of the run before the latest change.
   * @param {CanvasRenderingContext2D} context
   * @param {Run} before
   */
  #drawGhost(context, before) {
    const style = { stroke: this.#surface.theme.comparison, width: 1.5, alpha: 0.6, dash: [5, 4] };
    if (!before.space) return;
    for (const { evaluation } of before.rankedOptima(before.length).slice(0, MOST_OPTIMA))
      this.#drawPoint(context, before.space.point(evaluation), style);
  }

  /**
   * Draws the best optima saved by `step`, and the true minima if they are wanted.
   * @param {CanvasRenderingContext2D} context
   * @param {number} step
   */
  #drawOptima(context, step) {
    const run = this.#run;
    const { theme, em } = this.#surface;
    const space = this.#space;
    const all = run.rankedOptima(step);
    const optima = all.slice(0, MOST_OPTIMA);
    const name =
      all.length > MOST_OPTIMA
        ? `best ${MOST_OPTIMA} of ${all.length} saved points`
        : "saved points";
    this.#optimaShown = all.length ? name : "";
    for (const optimum of optima.toReversed()) {
      const isBest = optimum === optima[0];
      const stroke = optimum.feasible ? theme.amber : theme.alarm;
      const style = { stroke, width: isBest ? em / 4 : 1.2, alpha: isBest ? 0.8 : 0.45 };
      const pixels = this.#drawPoint(context, space.point(optimum.evaluation), style);
      const star = { fill: optimum.confirmed ? theme.gold : theme.paper, stroke };
      for (const pixel of isBest ? pixels : pixels.slice(0, 1))
        mark(context, "star", pixel, (isBest ? 0.42 : 0.28) * em, star);
    }
    const known = this.#state.choices.minima ? run.minima.length / 2 : 0;
    for (let i = 0; i < Math.min(known, MOST_OPTIMA); i++) {
      const style = { stroke: theme.good, width: i ? 1.3 : 2.6, dash: [1, 5] };
      this.#drawPoint(context, space.point(i, space.minima), style);
    }
  }

  /**
   * Draws a restart's candidates, which appear one by one, and then the winner.
   * @param {CanvasRenderingContext2D} context
   * @param {Frame} frame
   */
  #drawCandidates(context, { step, t }) {
    const run = this.#run;
    const { theme, em } = this.#surface;
    const candidates = run.candidatesAt(step);
    /** @param {{index: number}} candidate */
    const point = ({ index }) => this.#space.point(index, this.#space.candidates);
    const shown = Math.min(candidates.length, MOST_CANDIDATES) * phase(t, 0, CANDIDATES_DRAWN);
    for (const candidate of candidates.slice(0, Math.ceil(shown)))
      this.#drawPoint(context, point(candidate), { stroke: theme.muted, alpha: 0.35 });
    const winner = candidates.find((candidate) => candidate.winner);
    if (!winner || t < WINNER_CHOSEN) return;
    this.#drawPoint(context, point(winner), {
      stroke: run.marks.probabilistic_restart.colour,
      width: em / 4,
    });
  }

  /**
   * Draws a line for each vertex, over a band that spans them all.
   * @param {CanvasRenderingContext2D} context
   * @param {Frame} frame
   */
  #drawSimplex(context, { step, t }) {
    const run = this.#run;
    const { theme, em } = this.#surface;
    const { colour } = run.markAt(step);
    const vertices = verticesAt(run, step, t, this.#space);
    const [left, right] = [Math.min, Math.max].map((pick) =>
      this.#pixels(vertices[0].map((_, i) => pick(...vertices.map((vertex) => vertex[i])))),
    );
    path(context, [...left, ...right.reverse()], { fill: colour, alpha: 0.16 });
    const [best, ...others] = vertices.map((vertex) => this.#pixels(vertex));
    for (const pixels of others) path(context, pixels, { stroke: colour, alpha: 0.75 });
    path(context, best, { stroke: theme.ink, width: em / 8 });
    for (const pixel of best) mark(context, "circle", pixel, em / 5.5, { fill: theme.ink });
  }

  /**
   * Draws the point at which the search would have ended had it gone on.
   * @param {CanvasRenderingContext2D} context
   * @param {number[]} end
   */
  #drawContinuation(context, end) {
    const { theme, em } = this.#surface;
    const pixels = this.#pixels(end);
    path(context, pixels, { stroke: theme.comparison, width: em / 5, dash: [em / 2, em / 2.5] });
    const [x, y] = pixels[0];
    const isRight = x > this.#layers[0].width / 2;
    label(
      context,
      "had it gone on",
      [x + (isRight ? -0.6 : 0.6) * em, Math.max(y - 0.8 * em, em / 2)],
      theme,
      { colour: theme.comparison, align: isRight ? "right" : "left" },
    );
  }

  /**
   * Draws one variable of the best vertex over the whole run.
   * @param {CanvasRenderingContext2D} context
   * @param {number} variable
   * @param {Strip} strip
   */
  #drawHistory(context, variable, strip) {
    const run = this.#run;
    const curve = strip.curve((step) => this.#space.share(run.bestVertex(step), variable));
    path(context, curve, { stroke: this.#surface.theme.muted, width: 1.1 });
  }
}
