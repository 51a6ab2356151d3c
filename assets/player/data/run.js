// A run as Python sent it (types/scene.d.ts). Points are in the unit square.

import { countUpTo } from "../core/maths.js";
import { Space } from "./space.js";

/** @import { Caption, Mark } from "../types/payload.js" */
/** @import { Bounds, Optimum, Point, Scene, Search, StartKind, UnitWindow } from "../types/scene.js" */

/**
 * Returns one point of a column of points, which is laid out x, y, x, y, …
 * @param {ArrayLike<number>} flat
 * @param {number} index
 * @returns {Point}
 */
export const pointAt = (flat, index) => [flat[2 * index], flat[2 * index + 1]];

/**
 * Converts a point of the unit square to the units of `bounds`.
 * @param {Bounds[]} bounds
 * @param {number[]} unit
 */
export const inBounds = (bounds, unit) =>
  unit.map((share, axis) => bounds[axis][0] + share * (bounds[axis][1] - bounds[axis][0]));

/** @typedef {Optimum & {found: number, visits: number}} SavedOptimum */
/** @typedef {ReturnType<Run["trials"]>[number]} Trial */

/** An unpacked scene, with methods that look up what happened at a step. */
export class Run {
  /** @type {{window: UnitWindow, index: number}[]} */
  #shots = [];

  /**
   * @param {Scene} scene
   * @param {object} place what the payload adds to the scene
   * @param {number} place.index the scene's index in the payload
   * @param {Record<StartKind, Mark>} place.marks
   * @param {Caption} [place.caption]
   */
  constructor(scene, { index, marks, caption }) {
    this.index = index;
    this.marks = marks;
    this.title = caption?.title ?? scene.title;
    this.colour = caption?.colour;
    this.axes = scene.axes;
    this.bounds = scene.bounds;
    this.variables = scene.variables;
    this.constraintNames = scene.constraintNames;
    this.space = scene.space && new Space(scene.space);
    this.onPlane = scene.onPlane;
    this.scatter = scene.scatter;
    this.earlier = scene.earlier;
    this.sign = scene.sign;
    this.alpha = scene.alpha;
    this.nCandidates = scene.nCandidates;
    this.caveat = scene.caveat;
    this.grid = scene.grid;
    this.minima = scene.minima;
    this.isGlobal = scene.isGlobal;
    this.sentences = scene.sentences;
    this.comparisons = scene.comparisons;
    this.shots = scene.shots;
    this.mechanisms = scene.mechanisms;
    this.closeUps = scene.closeUps;
    this.evaluations = scene.evaluations;
    this.steps = scene.steps;
    this.memory = scene.memory;
    this.candidates = scene.candidates;
    this.searches = scene.searches;
    this.spentOnKnown = scene.spentOnKnown;
    this.knownKinds = scene.knownKinds;
    this.optima = scene.optima;
    this.events = scene.events;
    this.outcome = scene.outcome;

    this.length = this.steps.kind.length;
    this.vertexCount = this.steps.vertices.length / this.length;
    this.constraintCount = this.steps.penalties.length / this.length;
    this.totalEvaluations = this.steps.nfev[this.length - 1];
    // `nfev` counts rows of the evaluations, of which those at earlier points cost nothing.
    this.spent = this.steps.spent ?? this.steps.nfev;
    this.totalSpent = this.spent[this.length - 1];
    this.tests = new Map(scene.comparisons.tests.map((test) => [test.step, test]));
    this.firsts = this.searches.map((search) => search.first);
  }

  /**
   * Returns the index of the search that a step belongs to.
   * @param {number} step
   */
  searchIndex(step) {
    return countUpTo(this.firsts, step) - 1;
  }

  /** @param {number} step */
  search(step) {
    return this.searches[this.searchIndex(step)];
  }

  /**
   * Returns the mark of the search that a step belongs to.
   * @param {number} step
   */
  markAt(step) {
    return this.marks[this.search(step).kind];
  }

  /**
   * Returns whether a step is the first of its search.
   * @param {number} step
   */
  isRestart(step) {
    return this.search(step).first === step;
  }

  /** @param {number} evaluation */
  point(evaluation) {
    return pointAt(this.evaluations.at, evaluation);
  }

  /**
   * Returns the evaluation that is the best vertex after `step`.
   * @param {number} step
   */
  bestVertex(step) {
    return this.steps.vertices[step * this.vertexCount];
  }

  /**
   * Returns the vertices after `step` as points, best first.
   * @param {number} step
   */
  simplex(step) {
    return this.vertices(step).map((evaluation) => this.point(evaluation));
  }

  /** @param {number} step */
  centroid(step) {
    return pointAt(this.steps.centroid, step);
  }

  /**
   * Returns the evaluations that are the vertices after `step`, best first.
   * @param {number} step
   */
  vertices(step) {
    return Array.from(
      this.steps.vertices.subarray(step * this.vertexCount, (step + 1) * this.vertexCount),
    );
  }

  /**
   * Returns λ of every constraint at a step.
   * @param {number} step
   */
  penalties(step) {
    return Array.from(
      this.steps.penalties.subarray(step * this.constraintCount, (step + 1) * this.constraintCount),
    );
  }

  /**
   * Returns λ of one constraint at every step.
   * @param {number} constraint
   */
  penaltyHistory(constraint) {
    const { penalties } = this.steps;
    return Float64Array.from(
      { length: this.length },
      (_, step) => penalties[step * this.constraintCount + constraint],
    );
  }

  /**
   * Returns the points that a step evaluated, in order.
   * @param {number} step
   */
  trials(step) {
    const { role, aim, accepted } = this.evaluations;
    const trials = [];
    for (let i = step ? this.steps.nfev[step - 1] : 0; i < this.steps.nfev[step]; i++) {
      if (role[i] === "earlier") continue; // it only lists an earlier run's optimum
      trials.push({
        evaluation: i,
        role: role[i],
        at: this.point(i),
        aim: pointAt(aim, i),
        accepted: accepted[i],
      });
    }
    return trials;
  }

  /**
   * Returns what a step compared. `values` are texts: the best, second worst and worst, and then
   * any trials. If `base` is not empty, it is the best value, and they are differences from it. A
   * Nelder-Mead move has the `stretch` in which its reflected value fell, and the `places` of its
   * trials on the number line.
   * @param {number} step
   */
  comparison(step) {
    const { base, values, stretch, places } = this.comparisons;
    return {
      base: base[step],
      values: values[step].split(" "),
      stretch: stretch[step],
      places: pointAt(places, step).filter(Number.isFinite),
    };
  }

  /**
   * Returns the shot that Python planned for a step. Its steps all get the same object.
   * @param {number} step
   */
  shotAt(step) {
    const index = countUpTo(this.shots.first, step) - 1;
    const [x, y] = pointAt(this.shots.centre, index);
    const half = this.shots.side[index] / 2;
    return (this.#shots[index] ??= { window: [x - half, x + half, y - half, y + half], index });
  }

  /**
   * Returns the test that held after a step and so ended its search, or undefined.
   * @param {number} step
   */
  testAt(step) {
    return this.tests.get(step);
  }

  /**
   * Returns the candidates that the restart at `step` drew. Other steps have none.
   * @param {number} step
   */
  candidatesAt(step) {
    const { step: steps, at, winner } = this.candidates;
    const drawn = [];
    for (let i = countUpTo(steps, step - 1); steps[i] === step; i++) {
      drawn.push({ index: i, at: pointAt(at, i), winner: winner[i] });
    }
    return drawn;
  }

  /**
   * Returns the points that a scouted restart evaluated in order to choose its start.
   * @param {number} step
   */
  scoutsAt(step) {
    return this.trials(step).filter(({ role }) => role === "scout");
  }

  /**
   * Returns each optimum as it stood after `step`, in order of discovery, with the step at which it
   * was `found` and its number of `visits`.
   * @param {number} step
   */
  optimaAt(step) {
    /** @type {SavedOptimum[]} */
    const list = [];
    for (const row of this.optima) {
      if (row.step > step) break;
      const earlier = list[row.number];
      list[row.number] = {
        ...row,
        found: earlier?.found ?? row.step,
        visits: (earlier?.visits ?? 0) + 1,
      };
    }
    return list.filter(Boolean);
  }

  /**
   * Returns the optima as they stood after `step`: feasible ones first, and the best at the top.
   * @param {number} step
   */
  rankedOptima(step) {
    const { fun } = this.evaluations;
    return this.optimaAt(step).sort(
      (a, b) => Number(b.feasible) - Number(a.feasible) || fun[a.evaluation] - fun[b.evaluation],
    );
  }

  /**
   * Returns the last step whose optima are on show during `search`, which may have `ended`. An
   * earlier run's optima are those of step 0, and so are always on show.
   * @param {Search} search
   * @param {boolean} ended
   */
  lastSaved(search, ended) {
    return ended ? search.last : Math.max(0, search.first - 1);
  }

  /**
   * Returns the last search that has ended by `step`, or undefined if none has.
   * @param {number} step
   */
  latestEnded(step) {
    return this.searches.findLast((search) => search.ending && search.last <= step);
  }

  /**
   * Converts a point of the unit square to the user's units.
   * @param {number[]} unit
   */
  toUser(unit) {
    return inBounds(this.bounds, unit);
  }
}
