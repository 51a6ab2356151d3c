// A grid of f and g from Python (gbnm/player/terrain.py), and asking Python for a finer one.

import { paintContours, quantileLevels } from "./contours.js";
import { clamp } from "./maths.js";

const ASK_AFTER_MS = 250;

const kept = new Map();

export class Ground {
  /** A view's ground outlives its run: a slider changes the run, but rarely the landscape. */
  static of(view, stage, run) {
    const name = `${view}/${stage.runs.indexOf(run)}`;
    if (kept.get(name)?.digest !== run.terrain.digest) kept.set(name, new Ground(run.terrain));
    return kept.get(name);
  }

  constructor(patch) {
    Object.assign(this, patch);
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

  /** Whether it holds all of `window` that is inside the box, with `cells` or more across. */
  resolves(window, cells) {
    const [left, right, bottom, top] = this.window;
    const inside = window.map((edge) => clamp(edge, 0, 1));
    const covers =
      left <= inside[0] && inside[1] <= right && bottom <= inside[2] && inside[3] <= top;
    return covers && ((window[1] - window[0]) / (right - left)) * this.size >= cells;
  }
}

/** Fetches the true contours of one window at a time. Drawing never waits for it. */
export class Survey {
  constructor(stage, run, size) {
    Object.assign(this, { stage, run, size });
  }

  /** Call on each draw, with null while the window is on the move. */
  want(window, step = null) {
    const wanted = window && `${window}/${step}`;
    if (wanted === this.wanted) return;
    this.wanted = wanted;
    clearTimeout(this.timer);
    if (!wanted || wanted === this.held || !this.stage.host.sample) return;
    this.timer = setTimeout(async () => {
      const scene = this.stage.runs.indexOf(this.run);
      const patch = await this.stage.host.sample({ scene, window, size: this.size, step });
      if (wanted !== this.wanted) return;
      Object.assign(this, { ground: new Ground(patch), step, held: wanted });
      this.stage.redraw();
    }, ASK_AFTER_MS);
  }
}
