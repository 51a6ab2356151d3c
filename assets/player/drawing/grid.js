// Grids of f and g from Python (gbnm/player/grids.py), and the fetching of finer ones.

import { common, paintContours } from "./contours.js";
import { Resampler } from "./interpolation.js";
import { quantileLevels, roundingStep, taming } from "./levels.js";
import { isTransient } from "../core/dom.js";
import { clamp, mix } from "../core/maths.js";
import { unpack } from "../data/packing.js";

/** @import { Run } from "../data/run.js" */
/** @import { CloseUps, Grid as SentGrid, UnitWindow } from "../types/scene.js" */
/** @import { Inputs, Track } from "../types/view.js" */
/** @import { Jump } from "./interpolation.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Viewport } from "./viewport.js" */

/**
 * Values at the middles of a window's cells, from the top row down.
 * @typedef {object} Samples
 * @property {Float64Array} values f, or L(x, λ)
 * @property {Float64Array[]} constraints
 * @property {Float64Array} violation the largest of the constraints
 */
/**
 * A coarse look at a window, SURVEY_SIZE cells a side, from which its contours' levels and labels
 * are chosen.
 * @typedef {Samples & {window: UnitWindow, levels: number[]} & Probe} Survey
 */

/**
 * @typedef {object} Probe
 * @property {(point: number[]) => Samples} at gives the values at any one point
 * @property {(value: number) => number} tamed puts a value on the scale that is interpolated
 */

export const SURVEY_SIZE = 56;
const DEBOUNCE_MS = 250;
const RETRY_MS = 3000;

/** @type {Map<string, Grid>} */
const gridsByView = new Map();
/** @type {WeakMap<CloseUps, Map<number | null, Grid>>} */
const closeUpGrids = new WeakMap();
let gridCount = 0;

/**
 * Returns the largest of the constraints at each of `count` points.
 * @param {ArrayLike<number>[]} constraints
 * @param {number} count
 */
function worstOf(constraints, count) {
  const worst = new Float64Array(count).fill(-Infinity);
  for (const g of constraints) for (let i = 0; i < count; i++) worst[i] = Math.max(worst[i], g[i]);
  return worst;
}

/** Samples of f and of each g on a square lattice over a window of the unit square. */
export class Grid {
  #digest;
  /** @type {number[] | null} */
  #levels = null;
  /** @type {UnitWindow | null | undefined} */
  #feasibleWindow;
  /** Tells it from every other grid. */
  id = gridCount++;
  values;
  constraints;
  window;
  size;
  /** Whether more samples would change its contours. */
  isRough;
  /** @type {Jump | null} */
  jump = null;

  /**
   * Returns the grid for one view of a track. It is reused for as long as its digest is the same,
   * with the contours painted from it: a slider changes the run, but rarely the landscape.
   * @param {string} viewName
   * @param {Track} track
   * @returns {Grid}
   */
  static of(viewName, track) {
    const name = `${viewName}/${track.index}`;
    const kept = gridsByView.get(name);
    const grid = kept && kept.#digest === track.grid.digest ? kept : new Grid(track.grid);
    gridsByView.set(name, grid);
    return grid;
  }

  /** @param {Omit<SentGrid, "digest" | "g"> & {digest?: number, g: SentGrid["f"][]}} grid */
  constructor({ digest, window, size, f, g }, isRough = true) {
    this.#digest = digest;
    this.values = f;
    this.constraints = g;
    this.window = window;
    this.size = size;
    this.isRough = isRough;
  }

  /** The levels of the contours of f that suit the whole grid. */
  get levels() {
    const { values, constraints } = this;
    return (this.#levels ??= quantileLevels(values, worstOf(constraints, values.length)));
  }

  /** The window around all its feasible samples. It is null without constraints or such samples. */
  get feasibleWindow() {
    if (this.#feasibleWindow !== undefined) return this.#feasibleWindow;
    const { size, window, constraints } = this;
    const edges = [size, -1, size, -1];
    worstOf(constraints, constraints.length && size * size).forEach((g, o) => {
      if (!(g <= 0)) return;
      [o % size, Math.floor(o / size)].forEach((at, axis) => {
        edges[2 * axis] = Math.min(edges[2 * axis], at - 0.5);
        edges[2 * axis + 1] = Math.max(edges[2 * axis + 1], at + 0.5);
      });
    });
    const [left, right, bottom, top] = edges.map((at, i) =>
      mix(window[i & 2], window[i | 1], at / (size - 1)),
    );
    return (this.#feasibleWindow = left < right ? [left, right, bottom, top] : null);
  }

  /**
   * Returns the survey of f in a window, or of L(x, λ) if `penalties` are given.
   * @param {UnitWindow} shown
   * @param {number[]} penalties
   * @returns {Survey}
   */
  survey(shown, penalties = []) {
    const window = common(shown, this.window);
    const tame = this.jump ? null : taming(this.values);
    const tamed = tame ? Float64Array.from(this.values).map(tame.to) : this.values;
    /** @type {(part: UnitWindow, count: number) => Samples} */
    const sample = (part, count) => {
      const [f, ...constraints] = [tamed, ...this.constraints].map((samples, k) =>
        new Resampler(samples, this, part, count, count, k ? null : this.jump).all(),
      );
      const values = tame ? f.map(tame.from) : f;
      penalties.forEach((weight, k) =>
        constraints[k].forEach((g, i) => (values[i] += weight * Math.max(0, g))),
      );
      return { values, constraints, violation: worstOf(constraints, values.length) };
    };
    const samples = sample(window, SURVEY_SIZE);
    // The samples themselves see more of the whole grid than a survey does.
    const isWhole = this.size > SURVEY_SIZE && `${window}` === `${this.window}`;
    const levels =
      isWhole && !penalties.some(Boolean)
        ? this.levels
        : quantileLevels(samples.values, samples.violation, roundingStep(this.values));
    return {
      ...samples,
      window,
      levels,
      tamed: tame?.to ?? Number,
      at: ([u, v]) => sample([u, u, v, v], 1),
    };
  }

  /**
   * Paints the contours of f.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Theme} theme
   */
  paint(context, viewport, theme) {
    paintContours(context, viewport, this, this.levels, theme.landscape, theme.forbidden);
  }

  /**
   * Returns whether f is finite at the grid point nearest to a point.
   * @param {number[]} point
   */
  hasValueAt([u, v]) {
    const [left, right, bottom, top] = this.window;
    const [i, j] = [(u - left) / (right - left), (v - bottom) / (top - bottom)].map((share) =>
      Math.round(share * (this.size - 1)),
    );
    return i >= 0 && i < this.size && Number.isFinite(this.values[j * this.size + i]);
  }

  /**
   * Returns whether the grid is good enough to draw `window`: it covers all of the window that is
   * inside the box, with at least `cells` cells across.
   * @param {UnitWindow} window
   * @param {number} cells
   */
  resolves(window, cells) {
    const [left, right, bottom, top] = this.window;
    const inside = window.map((edge) => clamp(edge, 0, 1));
    const covers =
      left <= inside[0] && inside[1] <= right && bottom <= inside[2] && inside[3] <= top;
    return covers && ((window[1] - window[0]) / (right - left)) * this.size >= cells;
  }
}

/**
 * Returns the close-ups that came with a run, by the index of their shots.
 * @param {Pick<Run, "closeUps" | "constraintCount">} run
 */
export function closeUpsOf({ closeUps, constraintCount }) {
  const known = closeUpGrids.get(closeUps);
  if (known) return known;
  /** @type {Map<number | null, Grid>} */
  const grids = new Map();
  let [column, start] = [0, 0];
  closeUps.size.forEach((size, row) => {
    const count = 1 + constraintCount + 2 * closeUps.hasJump[row];
    const [f, ...more] = Array.from({ length: count }, () => {
      const base = closeUps.base[column++];
      const offsets = closeUps.offsets.subarray(start, (start += size * size));
      return new Float64Array(offsets).map((offset) => base + offset);
    });
    const [left, right, bottom, top] = closeUps.window.subarray(4 * row);
    const isRough = Boolean(closeUps.isRough[row]);
    const [g, [values, side]] = [more.slice(0, constraintCount), more.slice(constraintCount)];
    const grid = new Grid({ window: [left, right, bottom, top], size, f, g }, isRough);
    if (side) grid.jump = { side, values };
    grids.set(closeUps.shot[row], grid);
  });
  closeUpGrids.set(closeUps, grids);
  return grids;
}

/** Fetches a finer grid for one window at a time, into `grid`. Drawing never waits for it. */
export class GridRefiner {
  #host;
  #surface;
  #scene;
  #size;
  #timer = 0;
  /** @type {AbortController | null} */
  #request = null;
  /** @type {string | null} */
  #targetKey = null;
  /** @type {string | null} */
  #loadedKey = null;
  /** @type {Grid | null} */
  grid = null;
  /**
   * Above two variables, the step whose slice `grid` is.
   * @type {number | null}
   */
  step = null;

  /**
   * @param {Pick<Inputs, "host" | "surface">} inputs
   * @param {Track} track
   * @param {number} size the number of samples along each side
   */
  constructor({ host, surface }, track, size) {
    this.#host = host;
    this.#surface = surface;
    this.#scene = track.index;
    this.#size = size;
  }

  /**
   * Names the window that needs a finer grid, and cancels the request for any other. Call it on
   * each draw, with null while the window is moving. `step` chooses the slice above two variables.
   * @param {UnitWindow | null} window
   * @param {number | null} step
   */
  setWindow(window, step = null) {
    const key = window && `${window}/${step}`;
    if (key === this.#targetKey) return;
    this.#targetKey = key;
    clearTimeout(this.#timer);
    this.#request?.abort();
    if (!window || key === this.#loadedKey) return;
    this.#timer = setTimeout(() => this.#fetch(window, step), DEBOUNCE_MS);
  }

  /**
   * Fetches the grid and redraws. After a transient failure it tries again later.
   * @param {UnitWindow} window
   * @param {number | null} step
   */
  async #fetch(window, step) {
    if (!this.#host.grid) return;
    this.#request = new AbortController();
    const { signal } = this.#request;
    let packed;
    try {
      packed = await this.#host.grid(
        { scene: this.#scene, window, size: this.#size, step },
        signal,
      );
    } catch (error) {
      // A failure needs no message, because the coarser picture stays on screen.
      if (isTransient(error) && !signal.aborted)
        this.#timer = setTimeout(() => this.#fetch(window, step), RETRY_MS);
      return;
    }
    if (signal.aborted) return;
    this.grid = new Grid(unpack(packed));
    this.step = step;
    this.#loadedKey = this.#targetKey;
    this.#surface.redraw();
  }
}
