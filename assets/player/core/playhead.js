// Where the player is, and how it moves on. Several runs share one clock of evaluations.

import { clamp, countUpTo } from "./maths.js";

export const SPEEDS = [0.5, 1, 2, 3, 5, 10, 30, 100, 300]; // steps a second
const MOTION_SHARE = 0.75; // of a step's time; for the rest the picture stands still
const SINGLE_STEP_SECONDS = 0.55;
const RESTART_WEIGHT = 4;
const HURRIED_WEIGHT = 0.05;
const SUB_PIXEL = 1 / 500;

export class Playhead {
  constructor(runs, preferences) {
    this.runs = runs;
    this.preferences = preferences;
    // A tick for each count of evaluations at which some run finishes a step.
    this.clock = Int32Array.from(new Set(runs.flatMap((run) => [...run.steps.nfev]))).sort();
    this.length = this.clock.length;
    const restarts = runs.flatMap((run) => run.firsts.map((step) => this.tickOf(run, step)));
    this.restarts = [...new Set(restarts)].sort((a, b) => a - b);
    this.tick = 0;
    this.progress = 1;
    this.playing = false;
    this.stopAt = null;
  }

  tickOf(run, step) {
    return countUpTo(this.clock, run.steps.nfev[step]) - 1;
  }

  stepOf(run) {
    return Math.max(0, countUpTo(run.steps.nfev, this.clock[this.tick]) - 1);
  }

  get atEnd() {
    return this.tick === this.length - 1;
  }

  get moving() {
    return this.playing || this.progress < 1;
  }

  /** What a view of `run` needs to draw this instant. */
  frame(run) {
    const step = this.stepOf(run);
    const isNew = run.steps.nfev[step] === this.clock[this.tick];
    const t = isNew ? Math.min(1, this.progress / MOTION_SHARE) : 1;
    return { step, t, playing: this.playing, steps: this.runs.map((each) => this.stepOf(each)) };
  }

  seek(tick, { animate = false } = {}) {
    const target = clamp(tick, 0, this.length - 1);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.progress = animate && !calm && target !== this.tick ? 0 : 1;
    this.tick = target;
  }

  play() {
    if (this.atEnd) this.seek(0);
    this.playing = true;
  }

  pause() {
    this.playing = false;
  }

  advance(seconds) {
    if (!this.playing) {
      const duration = SINGLE_STEP_SECONDS * Math.sqrt(Math.max(1, this.weight()));
      this.progress = Math.min(1, this.progress + seconds / duration);
      return;
    }
    let steps = seconds * this.preferences.speed;
    while (steps >= (1 - this.progress) * this.weight()) {
      steps -= (1 - this.progress) * this.weight();
      if (this.atEnd) {
        this.progress = 1;
        return this.pause();
      }
      this.tick += 1;
      this.progress = 0;
      if (this.tick === this.stopAt) return this.pause();
    }
    this.progress += steps / this.weight();
  }

  /** How long the current tick lasts, in ordinary steps. */
  weight() {
    return Math.max(
      HURRIED_WEIGHT,
      ...this.runs.map((run) => {
        const step = this.stepOf(run);
        const search = run.search(step);
        if (run.steps.nfev[step] !== this.clock[this.tick]) return 0;
        if (step === search.first) return RESTART_WEIGHT;
        const inTail = run.steps.size[step] < SUB_PIXEL && step < search.last;
        return this.preferences.hurry && inTail ? HURRIED_WEIGHT : 1;
      }),
    );
  }
}
