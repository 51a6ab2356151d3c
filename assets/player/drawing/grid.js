// Grids of f and g from Python (gbnm/player/grids.py), and the fetching of finer ones.

import { paintContours, quantileLevels } from "./contours.js";
import { clamp } from "../core/maths.js";
import { unpack } from "../data/packing.js";

const DEBOUNCE_MS = 250;
const RETRY_MS = 3000;

const gridsByView = new Map();

/** Samples of f and of each g on a square lattice over a window of the unit square. */
export class Grid {
  /**
   * Returns the grid for one view of a run. It is reused for as long as its digest is the same,
   * with the contours painted from it: a slider changes the run, but rarely the landscape.
   */
  static of(viewName, player, run) {
    const name = `${viewName}/${player.runs.indexOf(run)}`;
    if (gridsByView.get(name)?.digest !== run.grid.digest)
      gridsByView.set(name, new Grid(run.grid));
    return gridsByView.get(name);
  }

  constructor({ digest, window, size, f, g }) {
    this.digest = digest;
    this.window = window;
    this.size = size;
    this.f = f;
    this.g = g;
    this.violation = this.g.length
      ? this.g[0].map((_, i) => this.g.reduce((worst, g) => Math.max(worst, g[i]), -Infinity))
      : null;
  }

  /** Sets `values` to f, or to L(x, λ) if `penalties` are given, and `levels` to its contours. */
  applyPenalties(penalties = []) {
    const key = penalties.join();
    if (key === this.key) return this;
    this.key = key;
    this.values = key
      ? this.f.map((f, i) =>
          penalties.reduce((sum, weight, k) => sum + weight * Math.max(0, this.g[k][i]), f),
        )
      : this.f;
    this.levels = quantileLevels(this.values, this.violation);
    return this;
  }

  /** Paints the contours of f, or of L(x, λ) if `penalties` are given. */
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

  /** Returns whether f is finite at the grid point nearest to a point. */
  hasValueAt([u, v]) {
    const [left, right, bottom, top] = this.window;
    const [i, j] = [(u - left) / (right - left), (v - bottom) / (top - bottom)].map((share) =>
      Math.round(share * (this.size - 1)),
    );
    return i >= 0 && i < this.size && Number.isFinite(this.f[j * this.size + i]);
  }

  /**
   * Returns whether the grid is good enough to draw `window`: it covers all of the window that is
   * inside the box, with at least `cells` cells across.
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
  constructor(player, run, size) {
    this.player = player;
    this.run = run;
    this.size = size;
  }

  /**
   * Names the window that needs a finer grid, and cancels the request for any other. Call it on
   * each draw, with null while the window is moving. `step` chooses the slice above two variables.
   */
  setWindow(window, step = null) {
    const key = window && `${window}/${step}`;
    if (key === this.targetKey) return;
    this.targetKey = key;
    clearTimeout(this.timer);
    this.request?.abort();
    if (!key || key === this.loadedKey || !this.player.host.sample) return;
    this.timer = setTimeout(() => this.fetch(window, step), DEBOUNCE_MS);
  }

  /** Fetches the grid and redraws. After a transient failure it tries again later. */
  async fetch(window, step) {
    const { player, size } = this;
    const scene = player.runs.indexOf(this.run);
    this.request = new AbortController();
    const { signal } = this.request;
    let packed;
    try {
      packed = await player.host.sample({ scene, window, size, step }, signal);
    } catch (error) {
      // A failure needs no message, because the coarser picture stays on screen.
      if (error.isTransient && !signal.aborted)
        this.timer = setTimeout(() => this.fetch(window, step), RETRY_MS);
      return;
    }
    if (signal.aborted) return;
    this.grid = new Grid(unpack(packed));
    this.step = step;
    this.loadedKey = this.targetKey;
    player.redraw();
  }
}
