// A run as Python sent it (docs/scene.md). Points are in the unit square.

import { countUpTo } from "./maths.js";
import { Space } from "./space.js";

const ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint8: Uint8Array,
};

export function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Replaces every packed array inside `value` (gbnm/player/packing.py) with the array itself. */
export function unpack(value) {
  if (value === null || typeof value !== "object" || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(unpack);
  if (!value.packed)
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, unpack(v)]));
  const array = new ARRAYS[value.packed](fromBase64(value.data).buffer);
  return value.words ? Array.from(array, (code) => value.words[code]) : array;
}

export const pointAt = (flat, index) => [flat[2 * index], flat[2 * index + 1]];

export class Run {
  constructor(scene) {
    this.title = scene.title;
    this.colour = scene.colour;
    this.axes = scene.axes;
    this.bounds = scene.bounds;
    this.variables = scene.variables;
    this.constraintNames = scene.constraintNames;
    this.space = scene.space && new Space(scene.space);
    this.onPlane = scene.onPlane;
    this.scatter = scene.scatter;
    this.sign = scene.sign;
    this.alpha = scene.alpha;
    this.nCandidates = scene.nCandidates;
    this.caveat = scene.caveat;
    this.terrain = scene.terrain;
    this.minima = scene.minima;
    this.sentences = scene.sentences;
    this.evaluations = scene.evaluations;
    this.steps = scene.steps;
    this.memory = scene.memory;
    this.candidates = scene.candidates;
    this.searches = scene.searches;
    this.spentOnKnown = scene.spentOnKnown;
    this.optima = scene.optima;
    this.events = scene.events;
    this.outcome = scene.outcome;

    this.length = this.steps.kind.length;
    this.vertexCount = this.steps.vertices.length / this.length;
    this.constraintCount = this.steps.penalties.length / this.length;
    this.totalEvaluations = this.steps.nfev[this.length - 1];
    this.firsts = this.searches.map((search) => search.first);
  }

  searchIndex(step) {
    return countUpTo(this.firsts, step) - 1;
  }

  search(step) {
    return this.searches[this.searchIndex(step)];
  }

  isRestart(step) {
    return this.search(step).first === step;
  }

  point(evaluation) {
    return pointAt(this.evaluations.at, evaluation);
  }

  bestVertex(step) {
    return this.steps.vertices[step * this.vertexCount];
  }

  simplex(step) {
    return this.vertices(step).map((evaluation) => this.point(evaluation));
  }

  centroid(step) {
    return pointAt(this.steps.centroid, step);
  }

  /** The evaluations that are the vertices after `step`, best first. */
  vertices(step) {
    return Array.from(
      this.steps.vertices.subarray(step * this.vertexCount, (step + 1) * this.vertexCount),
    );
  }

  penalties(step) {
    return Array.from(
      this.steps.penalties.subarray(step * this.constraintCount, (step + 1) * this.constraintCount),
    );
  }

  /** λ of one constraint at every step. */
  penaltyHistory(constraint) {
    const { penalties } = this.steps;
    return Float64Array.from(
      { length: this.length },
      (_, step) => penalties[step * this.constraintCount + constraint],
    );
  }

  trials(step) {
    const { role, aim, accepted } = this.evaluations;
    const trials = [];
    for (let i = step ? this.steps.nfev[step - 1] : 0; i < this.steps.nfev[step]; i++) {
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

  candidatesAt(step) {
    const { step: steps, at, winner } = this.candidates;
    const drawn = [];
    for (let i = countUpTo(steps, step - 1); steps[i] === step; i++) {
      drawn.push({ index: i, at: pointAt(at, i), winner: winner[i] });
    }
    return drawn;
  }

  scoutsAt(step) {
    return this.trials(step).filter(({ role }) => role === "scout");
  }

  /** Each optimum as it stood after `step`, in order of discovery. */
  optimaAt(step) {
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

  /** The search whose ending explains `step`: its own if it ends there, or else the one before. */
  latestEnded(step) {
    return this.searches.findLast((search) => search.ending && search.last <= step);
  }

  toUser(unit) {
    return unit.map(
      (share, axis) => this.bounds[axis][0] + share * (this.bounds[axis][1] - this.bounds[axis][0]),
    );
  }
}
