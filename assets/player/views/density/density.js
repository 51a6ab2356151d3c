// The restart density φ at the current step, with the remembered points and the candidates.

import { areaInsideAxes, drawAxes, WHOLE_BOX } from "../landscape/axes.js";
import { drawCandidates, drawSimplex } from "../move/construction.js";
import { paintContours } from "../../drawing/contours.js";
import { el, setText } from "../../core/dom.js";
import { clamp, count } from "../../core/maths.js";
import { inlineMark, label, mark } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";
import { figure, Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { WINNER_CHOSEN } from "../../state/moments.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Field } from "../../drawing/contours.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

const GRID_SIZES = { small: 65, large: 129 };
const LARGE = { width: 20, height: 17 }; // in em; from this size on, φ has axes, words and a key
const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const TINY_SIMPLEX = 0.03; // of the box; a smaller one gets a label
const MOST_DOTS = 600;
const REPAINT_MS = 80; // during play; a memory of all points grows at every step

/**
 * Returns the key to φ's colours and marks.
 * @param {Run} run
 */
function key({ marks }) {
  const { colour } = marks.probabilistic_restart;
  return el(
    "p",
    { class: "colour-key caption" },
    el("span", {}, "explored", el("i", { class: "ramp" }), "unexplored"),
    el("span", {}, inlineMark({ shape: "square", colour: "currentColor" }), "remembered"),
    el("span", { class: "hollow" }, inlineMark({ shape: "circle", colour: "none" }), "candidate"),
    el("span", {}, inlineMark({ shape: "circle", colour }), "winner"),
  );
}

/** Draws φ. It keeps a running sum of Gaussians, so a step adds only the new points. */
export class Density {
  #surface;
  #run;
  #layers;
  #key;
  #plot;
  #title = el("b");
  #note = el("span", { class: "muted" });
  /** The surface's `layoutCount` when the look was chosen. */
  #layout = -1;
  #isLarge = false;
  /** @type {Field} */
  #field = { window: UNIT, size: 0, values: [] };
  /** The sum of the Gaussians of the first `#summed` remembered points, on the field's lattice. */
  #sum = new Float64Array();
  #summed = 0;
  /** How many remembered points are shown. */
  #remembered = 0;
  #paintedAt = 0;
  el;

  /** @param {RunInputs} inputs */
  constructor({ surface, run, size }) {
    this.#surface = surface;
    this.#run = run;
    this.#layers = ["density", size === "large" ? "live" : "candidates"].map(
      (name) => new Layer(surface, name),
    );
    this.#key = key(run);
    this.#plot = figure("", "Restart density", ...this.#layers.map((layer) => layer.el));
    this.el = el(
      "section",
      {
        class: "density",
        title: "Blue is unexplored, where a restart is likely. Squares are the remembered points.",
      },
      el("header", {}, this.#title, this.#note),
      this.#plot,
      this.#key,
    );
  }

  /** Chooses between the small and the large look, once for each layout of the surface. */
  #fit() {
    const { em, theme, layoutCount } = this.#surface;
    if (this.#layout === layoutCount) return;
    this.#layout = layoutCount;
    const { clientWidth, clientHeight, style } = this.el;
    this.#isLarge = clientWidth >= LARGE.width * em && clientHeight >= LARGE.height * em;
    this.#key.hidden = !this.#isLarge;
    this.#plot.classList.toggle("framed", !this.#isLarge);
    const name = this.#isLarge ? "Restart density φ" : "Density φ";
    setText(this.#title, this.#run.variables > 2 ? "φ, projected" : name);
    style.setProperty("--ramp", `rgb(${theme.density.low}), rgb(${theme.density.high})`);
    const size = this.#isLarge ? GRID_SIZES.large : GRID_SIZES.small;
    if (size === this.#field.size) return;
    this.#field = { window: UNIT, size, values: [] };
    this.#sum = new Float64Array(size * size);
    this.#summed = 0;
  }

  /**
   * Returns φ of equation (6) on the grid for the first `remembered` points, scaled from 0 to 1,
   * which is all that a colour scale needs.
   * @param {number} remembered
   */
  #shades(remembered) {
    if (remembered < this.#summed - remembered) {
      this.#sum.fill(0);
      this.#summed = 0;
    }
    while (this.#summed < remembered) this.#addGaussian(this.#summed++, 1);
    while (this.#summed > remembered) this.#addGaussian(--this.#summed, -1);
    const peak = this.#sum.reduce((a, b) => Math.max(a, b));
    const floor = this.#sum.reduce((a, b) => Math.min(a, b));
    return this.#sum.map((p) => (peak > floor ? (peak - p) / (peak - floor) : 1));
  }

  /**
   * Adds one remembered point's Gaussian to the sum, or with a `sign` of −1 takes it away.
   * @param {number} index
   * @param {number} sign
   */
  #addGaussian(index, sign) {
    const { size } = this.#field;
    const [across, up] = pointAt(this.#run.memory, index).map((centre) =>
      Float64Array.from({ length: size }, (_, i) =>
        Math.exp(-((i / (size - 1) - centre) ** 2) / (2 * this.#run.alpha)),
      ),
    );
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) this.#sum[j * size + i] += sign * up[j] * across[i];
    }
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.#fit();
    const surface = this.#surface;
    const run = this.#run;
    const isLarge = this.#isLarge;
    const { step, t } = frame;
    const [back, front] = this.#layers;
    const { width, height } = back.measure();
    const viewport = isLarge
      ? new Viewport(WHOLE_BOX, areaInsideAxes(back))
      : new Viewport(UNIT, [0, 0, width, height]);
    const restarting = run.steps.kind[step] === "probabilistic_restart";
    if (!frame.playing || restarting || performance.now() > this.#paintedAt + REPAINT_MS)
      this.#remembered = run.steps.memory[step];
    const remembered = this.#remembered;
    back.paint([remembered], (context) => this.#drawField(context, viewport, remembered));
    front.paint(restarting || isLarge ? [step, t] : [null, null], (context) => {
      if (isLarge) this.#drawSearch(context, viewport, frame);
      drawCandidates(context, viewport, surface, run, frame);
      if (isLarge && t >= WINNER_CHOSEN) this.#nameWinner(context, viewport, step);
    });
    const shown = run.candidatesAt(step).length;
    const drawn = `${shown < run.nCandidates ? `${shown} of ` : ""}${count(run.nCandidates)} drawn`;
    setText(this.#note, restarting ? drawn : `${count(remembered)} in memory`);
  }

  /**
   * Draws the contours of φ and the remembered points, and in a large picture the axes.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} remembered
   */
  #drawField(context, viewport, remembered) {
    const surface = this.#surface;
    const run = this.#run;
    const isLarge = this.#isLarge;
    const { theme, em } = surface;
    this.#field.values = this.#shades(remembered);
    paintContours(context, viewport, this.#field, LEVELS, theme.density, theme.forbidden);
    if (isLarge) drawAxes(this.#layers[0], viewport, run);
    const stride = Math.ceil(remembered / MOST_DOTS);
    const radius = (remembered > 100 ? 0.09 : 0.17) * (isLarge ? 1.5 : 1) * em;
    for (let i = 0; i < remembered; i += stride)
      mark(context, "square", viewport.pixel(pointAt(run.memory, i)), radius, { fill: theme.ink });
    if (isLarge && !remembered) {
      const [x, y] = viewport.pixel([0.5, 0.5]);
      ["Nothing is remembered yet,", "so φ is the same everywhere."].forEach((text, i) =>
        label(context, text, [x, y + (1.3 * i - 0.65) * em], theme, { align: "center" }),
      );
    }
    Object.assign(this.#plot.dataset, { window: viewport.window, area: viewport.area });
    this.#paintedAt = performance.now();
  }

  /**
   * Draws the simplex, and names it once it is so small that it would pass for a candidate.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Frame} frame
   */
  #drawSearch(context, viewport, frame) {
    const surface = this.#surface;
    const run = this.#run;
    drawSimplex(context, viewport, surface, run, frame, { labels: false });
    if (run.isRestart(frame.step) || run.steps.size[frame.step] > TINY_SIMPLEX) return;
    const best = run.point(run.bestVertex(frame.step));
    const [x, y] = viewport.pixel(best);
    const side = best[0] < 0.5 ? 1 : -1;
    const align = side > 0 ? "left" : "right";
    label(context, "simplex", [x + side * surface.em, y], surface.theme, { align });
  }

  /**
   * Rings the candidate that won at `step`, if any, and names it clear of its simplex.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} step
   */
  #nameWinner(context, viewport, step) {
    const surface = this.#surface;
    const run = this.#run;
    const { em, theme } = surface;
    const winner = run.candidatesAt(step).find((candidate) => candidate.winner);
    if (!winner || run.steps.kind[step] !== "probabilistic_restart") return;
    const text = "winner: the least explored";
    const [left, top, width] = viewport.area;
    const heights = run.simplex(step).map(([, v]) => viewport.y(v));
    const above = Math.min(...heights) - 1.7 * em;
    const y = above > top + em ? above : Math.max(...heights) + 1.7 * em;
    mark(context, "circle", viewport.pixel(winner.at), em, { stroke: theme.ink, width: 1.5 });
    context.font = surface.font(1, 700);
    const half = context.measureText(text).width / 2 + em;
    const x = clamp(viewport.x(winner.at[0]), left + half, left + width - half);
    label(context, text, [x, y], theme, { align: "center" });
  }
}
