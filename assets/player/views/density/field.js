// The restart density φ as every picture shows it: its shades, its remembered points and its key.

import { el } from "../../core/dom.js";
import { pointAt } from "../../data/run.js";
import { paintContours } from "../../drawing/contours.js";
import { inlineMark, mark } from "../../drawing/shapes.js";
import { UNIT } from "../../drawing/viewport.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Field } from "../../drawing/contours.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */

const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MOST_DOTS = 600;

/**
 * Returns the key to φ's colours and marks.
 * @param {Run} run
 */
export function densityKey({ marks }) {
  const { colour } = marks.probabilistic_restart;
  return el(
    "p",
    { class: "colour-key of-density" },
    el("span", {}, "φ: explored", el("i", { class: "ramp" }), "unexplored"),
    el("span", {}, inlineMark({ shape: "square", colour: "currentColor" }), "remembered"),
    el("span", { class: "hollow" }, inlineMark({ shape: "circle", colour: "none" }), "candidate"),
    el("span", {}, inlineMark({ shape: "circle", colour }), "winner"),
  );
}

/**
 * Draws the first `remembered` points of a run's memory.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {{remembered: number, scale: number}} look
 */
export function drawMemory(context, viewport, { theme, em }, run, { remembered, scale }) {
  const radius = (remembered > 100 ? 0.09 : 0.17) * scale * em;
  for (let i = 0; i < remembered; i += Math.ceil(remembered / MOST_DOTS))
    mark(context, "square", viewport.pixel(pointAt(run.memory, i)), radius, { fill: theme.ink });
}

/** φ on a lattice. It keeps a running sum of Gaussians, so a step adds only the new points. */
export class DensityField {
  #run;
  /** The sum of the Gaussians of the first `#summed` remembered points. */
  #sum;
  #summed = 0;
  /** @type {Field} */
  #field;

  /**
   * @param {Run} run
   * @param {number} size the number of samples along each side
   */
  constructor(run, size) {
    this.size = size;
    this.#run = run;
    this.#sum = new Float64Array(size * size);
    this.#field = { window: UNIT, size, values: [] };
  }

  /**
   * Paints φ of the first `remembered` points.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Theme} theme
   * @param {number} remembered
   */
  paint(context, viewport, theme, remembered) {
    this.#field.values = this.#shades(remembered);
    paintContours(context, viewport, this.#field, LEVELS, theme.density, theme.forbidden);
  }

  /**
   * Returns φ of equation (6) on the lattice, scaled from 0 to 1, which is all that a colour scale
   * needs.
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
    const { size } = this;
    const [across, up] = pointAt(this.#run.memory, index).map((centre) =>
      Float64Array.from({ length: size }, (_, i) =>
        Math.exp(-((i / (size - 1) - centre) ** 2) / (2 * this.#run.alpha)),
      ),
    );
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) this.#sum[j * size + i] += sign * up[j] * across[i];
    }
  }
}
