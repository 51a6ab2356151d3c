// A grid of f and g from Python (gbnm/player/grids.py), and asking Python for a finer one.

import { paintContours, quantileLevels } from "./contours.js";
import { clamp } from "./maths.js";
import { unpack } from "./run.js";

const ASK_AFTER_MS = 250;
const ASK_AGAIN_MS = 3000;

const kept = new Map();

export class Ground {
  /** A view's ground outlives its run: a slider changes the run, but rarely the landscape. */
  static of(view, stage, run) {
    const name = `${view}/${stage.runs.indexOf(run)}`;
    if (kept.get(name)?.digest !== run.terrain.digest) kept.set(name, new Ground(run.terrain));
    return kept.get(name);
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

  /** Makes the values f, or L(x, λ) if `penalties` are given. */
  weigh(penalties = []) {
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

  paint(context, view, theme, penalties) {
    paintContours(context, view, this.weigh(penalties), this.levels, theme.ground, theme.forbidden);
  }

  /** Whether there is ground at a point. */
  knows([u, v]) {
    const [left, right, bottom, top] = this.window;
    const [i, j] = [(u - left) / (right - left), (v - bottom) / (top - bottom)].map((share) =>
      Math.round(share * (this.size - 1)),
    );
    return i >= 0 && i < this.size && Number.isFinite(this.f[j * this.size + i]);
  }

  /** Whether it holds all of `window` that is inside the box, with `cells` or more across. */
  resolves(window, cells) {
    const [left, right, bottom, top] = this.window;
    const inside = window.map((edge) => clamp(edge, 0, 1));
    const covers =
      left <= inside[0] && inside[1] <= right && bottom <= inside[2] && inside[3] <= top;
    return covers && ((window[1] - window[0]) / (right - left)) * this.size >= cells;
  }
}

/** Fetches the finer contours of one window at a time. Drawing never waits for it. */
export class Survey {
  constructor(stage, run, size) {
    this.stage = stage;
    this.run = run;
    this.size = size;
  }

  /** Call on each draw, with null while the window is on the move. */
  want(window, step = null) {
    const wanted = window && `${window}/${step}`;
    if (wanted === this.wanted) return;
    this.wanted = wanted;
    clearTimeout(this.timer);
    this.request?.abort();
    if (!wanted || wanted === this.held || !this.stage.host.sample) return;
    this.timer = setTimeout(() => this.ask(window, step), ASK_AFTER_MS);
  }

  async ask(window, step) {
    const { stage, size } = this;
    const scene = stage.runs.indexOf(this.run);
    this.request = new AbortController();
    const { signal } = this.request;
    // A failure needs no words: the coarser picture stays until an answer comes.
    const patch = await stage.host.sample({ scene, window, size, step }, signal).catch(() => null);
    if (signal.aborted) return;
    if (!patch) {
      this.timer = setTimeout(() => this.ask(window, step), ASK_AGAIN_MS);
      return;
    }
    this.ground = new Ground(unpack(patch));
    this.step = step;
    this.held = this.wanted;
    stage.redraw();
  }
}
