// The restart density φ at the current step, with the remembered points and the candidates.

import { el, setText } from "../../core/dom.js";
import { clamp, count } from "../../core/maths.js";
import { figure, Layer } from "../../drawing/layer.js";
import { label, mark } from "../../drawing/shapes.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { WINNER_CHOSEN } from "../../state/moments.js";
import { WHOLE_BOX } from "../../state/shots.js";
import { areaInsideAxes, drawAxes, drawBounds } from "../landscape/axes.js";
import { drawCandidates, drawSimplex } from "../move/construction.js";
import { DensityField, densityKey, drawMemory } from "./field.js";

/** @import { Frame, RunInputs } from "../../types/view.js" */

const GRID_SIZES = { small: 65, large: 129 };
const LARGE = { width: 20, height: 17 }; // in em; from this size on, φ has axes, words and a key
const TINY_SIMPLEX = 0.03; // of the box; a smaller one gets a label
const REPAINT_MS = 80; // during play; a memory of all points grows at every step

/** φ on its own, at every step. */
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
  #field;
  /** How many remembered points are shown. */
  #remembered = 0;
  #paintedAt = 0;
  el;

  /** @param {RunInputs} inputs */
  constructor({ surface, run, size }) {
    this.#surface = surface;
    this.#run = run;
    this.#layers = ["density", size === "thumbnail" ? "candidates" : "live"].map(
      (name) => new Layer(surface, name),
    );
    this.#field = new DensityField(run, GRID_SIZES.small);
    this.#key = el("div", { class: "caption of-density" }, densityKey(run));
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
    const { em, layoutCount } = this.#surface;
    if (this.#layout === layoutCount) return;
    this.#layout = layoutCount;
    const { clientWidth, clientHeight } = this.el;
    this.#isLarge = clientWidth >= LARGE.width * em && clientHeight >= LARGE.height * em;
    this.#key.hidden = !this.#isLarge;
    this.#plot.classList.toggle("framed", !this.#isLarge);
    const name = this.#isLarge ? "Restart density φ" : "Density φ";
    setText(this.#title, this.#run.variables > 2 ? "φ, projected" : name);
    const size = this.#isLarge ? GRID_SIZES.large : GRID_SIZES.small;
    if (size !== this.#field.size) this.#field = new DensityField(this.#run, size);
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
    this.#field.paint(context, viewport, theme, remembered);
    if (isLarge) {
      drawAxes(this.#layers[0], viewport, run);
      drawBounds(this.#layers[0], viewport);
    }
    drawMemory(context, viewport, surface, run, { remembered, scale: isLarge ? 1.5 : 1 });
    if (isLarge && !remembered) {
      const [x, y] = viewport.pixel([0.5, 0.5]);
      ["Nothing is remembered yet,", "so φ is the same everywhere."].forEach((text, i) =>
        label(context, text, [x, y + (1.3 * i - 0.65) * em], theme, { align: "center" }),
      );
    }
    Object.assign(this.#plot.dataset, { window: viewport.window, area: viewport.area });
    this.#layers[1].el.dataset.view = `${viewport.window}`;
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
    drawSimplex(context, viewport, surface, run, frame);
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
