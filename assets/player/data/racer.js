// One side of a race, as Python sent it (types/scene.d.ts).

import { countUpTo } from "../core/maths.js";
import { inBounds } from "./run.js";

/** @import { Caption, Mark } from "../types/payload.js" */
/** @import { RaceScene, Side } from "../types/scene.js" */

/** @type {(from: number, to: number) => number[]} */
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

/**
 * A method that is known only by its evaluations, grouped into iterations. To the playhead, the
 * timeline and the charts it is a run in which every evaluation is a step.
 */
export class Racer {
  /**
   * @param {RaceScene} scene the racer, with the landscape that both sides share
   * @param {object} place what the payload adds to the scene
   * @param {number} place.index the scene's index in the payload
   * @param {Record<Side, Mark>} place.marks
   * @param {Caption} place.caption
   */
  constructor({ racer, ...scene }, { index, marks, caption }) {
    const { best, curve } = racer;
    this.index = index;
    this.marks = marks;
    this.title = caption.title;
    this.colour = caption.colour;
    this.axes = scene.axes;
    this.bounds = scene.bounds;
    this.sign = scene.sign;
    this.grid = scene.grid;
    this.minima = scene.minima;
    this.isGlobal = scene.isGlobal;
    this.rival = racer.rival;
    this.mark = racer.mark;
    this.drawnAs = racer.drawnAs;
    this.how = racer.how;
    this.names = racer.names;
    this.ranges = racer.ranges;
    this.points = racer.points;
    this.usable = racer.usable;
    this.ends = racer.ends;
    this.starts = racer.starts;
    this.held = racer.held;
    this.reachedAt = racer.reachedAt;
    this.reachedPoints = racer.reachedPoints;
    this.ending = racer.ending;
    this.hasFailed = racer.hasFailed;

    this.length = best.length;
    this.dimensions = this.points.length / this.length;
    this.kept = this.held.length / this.ends.length;
    const nfev = Int32Array.from(best, (_, step) => step + 1);
    this.steps = {
      nfev,
      best,
      curve,
      reached: nfev.map((spent) => countUpTo(this.reachedAt, spent)),
    };
    this.firsts = Array.from(this.starts, (iteration) => this.firstOf(iteration));
    this.searches = this.firsts.map((first, i) => ({
      kind: this.mark,
      first,
      last: (this.firsts[i + 1] ?? this.length) - 1,
    }));
  }

  /** Returns the mark of any of its searches. */
  markAt() {
    return this.marks[this.mark];
  }

  /**
   * Returns an evaluation's point in the unit box, or a row of another column of points.
   * @param {number} index
   */
  point(index, points = this.points) {
    return points.subarray(index * this.dimensions, (index + 1) * this.dimensions);
  }

  /**
   * Returns the points of the minima that have been reached by a step.
   * @param {number} step
   */
  minimaAt(step) {
    return range(0, this.steps.reached[step]).map((i) => this.point(i, this.reachedPoints));
  }

  /**
   * Returns the first evaluation of an iteration.
   * @param {number} iteration
   */
  firstOf(iteration) {
    return iteration ? this.ends[iteration - 1] : 0;
  }

  /**
   * Returns an iteration as it stands after a step, which may fall inside it. Each part is a list
   * of evaluations: `tried` are those that it has made, `held` those that the method holds, best
   * first, and `triedBefore` those that the search's previous iteration made, if it has one.
   * @param {number} index
   */
  iteration(index, step = Infinity) {
    /** @param {number} i */
    const heldAfter = (i) =>
      [...this.held.subarray(i * this.kept, (i + 1) * this.kept)].filter((each) => each >= 0);
    const [first, end] = [this.firstOf(index), this.ends[index]];
    const isFirst = this.starts[countUpTo(this.starts, index) - 1] === index;
    const before = isFirst ? [] : heldAfter(index - 1);
    return {
      tried: range(first, Math.min(end, step + 1)),
      held: step + 1 >= end ? heldAfter(index) : before,
      triedBefore: isFirst ? [] : range(this.firstOf(index - 1), first),
    };
  }

  /**
   * Returns the index of the iteration that a step belongs to.
   * @param {number} step
   */
  iterationAt(step) {
    return countUpTo(this.ends, step);
  }

  /**
   * Converts a point of the unit square to the user's units.
   * @param {number[]} unit
   */
  toUser(unit) {
    return inBounds(this.bounds, unit);
  }

  /**
   * A race is drawn on f itself, since the two sides do not share a penalty.
   * @returns {number[]}
   */
  penalties() {
    return [];
  }
}
