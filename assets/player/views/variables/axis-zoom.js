// The stretch of its range that each axis of the parallel coordinates shows while it follows the
// simplex. A stretch is [low, high], in the user's units.

import { clamp, mixAll, number, phase } from "../../core/maths.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Space } from "../../data/space.js" */
/** @import { Bounds } from "../../types/scene.js" */
/** @import { Frame } from "../../types/view.js" */

const HEADROOM = 1.6; // the length of a new stretch, divided by that of the move in it
const LEAST_FILL = 0.15; // an axis closes in once the move fills less than this share of it
const SHORTEST = 5e-6; // of the range; the points come in 32 bits, which resolve little more
const SETTLED = 0.4; // of a step's time

/**
 * Returns the power of ten that goes from 2 to 20 times into a length.
 * @param {number} length
 */
const unitOf = (length) => 10 ** Math.floor(Math.log10(length / 2));

/**
 * Returns a stretch with round ends that holds `span` with room to spare, within the bounds.
 * @param {Bounds} span
 * @param {Bounds} bounds
 * @returns {Bounds}
 */
export function stretchAround([low, high], [least, most]) {
  const length = Math.max(HEADROOM * (high - low), SHORTEST * (most - least));
  const [middle, unit] = [(low + high) / 2, unitOf(length)];
  return [
    Math.max(least, Math.floor((middle - length / 2) / unit) * unit),
    Math.min(most, Math.ceil((middle + length / 2) / unit) * unit),
  ];
}

/**
 * Returns the stretch that is a share `t` of the way from one to another. The length changes at a
 * steady ratio, and what lies in both stretches stays in view.
 * @param {Bounds} from
 * @param {Bounds} to
 * @param {number} t
 */
export function glide(from, to, t) {
  if (from === to || t === 1) return to;
  const ratio = (to[1] - to[0]) / (from[1] - from[0]);
  const share = Math.abs(ratio - 1) < 1e-6 ? t : (ratio ** t - 1) / (ratio - 1);
  return mixAll(from, to, share);
}

/**
 * Returns the significant digits that place `value` to a twentieth of a stretch, or better.
 * @param {number} value
 * @param {Bounds} stretch
 */
export function digitsWithin(value, [low, high]) {
  const last = unitOf(high - low) / 10;
  return clamp(Math.floor(Math.log10(Math.abs(value) / last) + 1e-9) + 1 || 1, 1, 16);
}

/**
 * Returns the labels of a stretch's two ends. An end that is a round number is written exactly.
 * @param {Bounds} stretch
 */
export const endLabels = (stretch) => stretch.map((end) => number(end, digitsWithin(end, stretch)));

/**
 * Plans the stretches of a run's axes. An axis holds still while the move fits and is large enough
 * to see: if it refitted at every step, an expansion and a contraction would look alike. Every axis
 * shows its whole range at a restart and at the run's end, where the optima matter.
 */
export class AxisZoom {
  #run;
  #space;
  /**
   * For each step so far, a stretch for each variable.
   * @type {Bounds[][]}
   */
  #planned = [];

  /**
   * @param {Run} run
   * @param {Space} space
   */
  constructor(run, space) {
    this.#run = run;
    this.#space = space;
  }

  /**
   * Returns each variable's stretch at an instant. Early in a step they glide from the last.
   * @param {Pick<Frame, "step" | "t">} frame
   */
  at({ step, t }) {
    while (this.#planned.length <= step) this.#planned.push(this.#plan(this.#planned.length));
    const [from, to] = [this.#planned[Math.max(step - 1, 0)], this.#planned[step]];
    const moved = phase(t, 0, SETTLED);
    return from === to || moved === 1 ? to : to.map((each, i) => glide(from[i], each, moved));
  }

  /**
   * Returns the stretches of a step, which are the same array as before if no axis moves.
   * @param {number} step
   * @returns {Bounds[]}
   */
  #plan(step) {
    const run = this.#run;
    const space = this.#space;
    if (!step || run.isRestart(step) || step === run.length - 1) return space.bounds;
    const vertices = [...new Set([...run.vertices(step - 1), ...run.vertices(step)])];
    const held = this.#planned[step - 1];
    const next = held.map((stretch, i) => {
      if (space.isFixed(i)) return stretch;
      // Rounding to 32 bits can put a point on a bound just outside it.
      const values = vertices.map((vertex) => clamp(space.value(vertex, i), ...space.bounds[i]));
      const [low, high] = [Math.min(...values), Math.max(...values)];
      const move = Math.max(high - low, SHORTEST * space.ranges[i]);
      const fits = stretch[0] <= low && high <= stretch[1];
      return fits && move > LEAST_FILL * (stretch[1] - stretch[0])
        ? stretch
        : stretchAround([low, high], space.bounds[i]);
    });
    return next.every((stretch, i) => stretch === held[i]) ? held : next;
  }
}
