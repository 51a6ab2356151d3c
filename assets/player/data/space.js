// Every variable of a run that has more than two. Points are in the unit box.

/** @import { Space as SentSpace } from "../types/scene.js" */

const FIXED = 0.5; // where on its axis a variable with equal bounds is drawn

/**
 * The points of a run in all its variables. Python sends each coordinate as an offset from
 * `origin`, divided by the variable's range.
 */
export class Space {
  /** @param {SentSpace} space */
  constructor({ names, bounds, origin, evaluations, candidates, minima, g, violated }) {
    this.names = names;
    this.bounds = bounds;
    this.origin = origin;
    this.evaluations = evaluations;
    this.candidates = candidates;
    this.minima = minima;
    this.g = g;
    this.violated = violated;
    this.ranges = bounds.map(([low, high]) => high - low);
    this.originShares = bounds.map(([low], i) =>
      this.isFixed(i) ? FIXED : (origin[i] - low) / this.ranges[i],
    );
  }

  /** @param {number} variable */
  isFixed(variable) {
    return this.ranges[variable] === 0;
  }

  /**
   * Returns one coordinate of an evaluation, from 0 at the lower bound to 1 at the upper.
   * @param {number} evaluation
   * @param {number} variable
   */
  share(evaluation, variable) {
    return (
      this.originShares[variable] + this.evaluations[evaluation * this.names.length + variable]
    );
  }

  /**
   * Returns one coordinate of an evaluation, in the user's units.
   * @param {number} evaluation
   * @param {number} variable
   */
  value(evaluation, variable) {
    const offset = this.evaluations[evaluation * this.names.length + variable];
    return this.origin[variable] + offset * this.ranges[variable];
  }

  /**
   * Returns a point in the unit box: an evaluation, or a row of another column of offsets.
   * @param {number} index
   */
  point(index, offsets = this.evaluations) {
    return this.originShares.map((share, i) => share + offsets[index * this.names.length + i]);
  }
}
