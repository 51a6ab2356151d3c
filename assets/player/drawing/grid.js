// Grids of f and g from Python (gbnm/player/grids.py), and the fetching of finer ones.

import { paintContours, quantileLevels } from "./contours.js";
import { isTransient } from "../core/dom.js";
import { clamp } from "../core/maths.js";
import { unpack } from "../data/packing.js";

/** @import { Grid as SentGrid, UnitWindow } from "../types/scene.js" */
/** @import { Inputs, Track } from "../types/view.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Viewport } from "./viewport.js" */

const DEBOUNCE_MS = 250;
const RETRY_MS = 3000;

/** @type {Map<string, Grid>} */
const gridsByView = new Map();

/** Samples of f and of each g on a square lattice over a window of the unit square. */
export class Grid {
  #digest;
  #f;
  #g;
  /**
   * The penalties that `values` and `levels` are for.
   * @type {string | null}
   */
  #penalties = null;
  /** @type {number[]} */
  levels = [];
  values;
  violation;
  window;
  size;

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

  /** @param {SentGrid} grid */
  constructor({ digest, window, size, f, g }) {
    this.#digest = digest;
    this.#f = f;
    this.#g = g;
    this.window = window;
    this.size = size;
    this.values = f;
    this.violation = g.length
      ? g[0].map((_, i) => g.reduce((worst, column) => Math.max(worst, column[i]), -Infinity))
      : null;
  }

  /**
   * Sets `values` to f, or to L(x, λ) if `penalties` are given, and `levels` to its contours.
   * @param {number[]} penalties
   */
  applyPenalties(penalties = []) {
    const key = penalties.join();
    if (key === this.#penalties) return this;
    this.#penalties = key;
    this.values = key
      ? this.#f.map((f, i) =>
          penalties.reduce((sum, weight, k) => sum + weight * Math.max(0, this.#g[k][i]), f),
        )
      : this.#f;
    this.levels = quantileLevels(this.values, this.violation);
    return this;
  }

  /**
   * Paints the contours of f, or of L(x, λ) if `penalties` are given.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Theme} theme
   * @param {number[]} [penalties]
   */
  paint(context, viewport, theme, penalties) {
    paintContours(
      context,
      viewport,
      this.applyPenalties(penalties),
      this.levels,
      theme.landscape,
      theme.forbidden,
    );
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
    return i >= 0 && i < this.size && Number.isFinite(this.#f[j * this.size + i]);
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
