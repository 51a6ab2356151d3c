// The player's position in time, and how it advances during play.

import { clamp, countUpTo } from "../core/maths.js";

export const SPEEDS = [0.5, 1, 2, 3, 5, 10, 30, 100, 300]; // steps a second
export const MOTION_SHARE = 0.75; // of a step's time; for the rest the picture stands still
const SINGLE_STEP_SECONDS = 0.55;
/** How long a restart lasts, and a step that is hurried through, in ordinary steps. */
const RESTART_DURATION = 4;
const HURRIED_DURATION = 0.05;
const SUB_PIXEL = 1 / 500;

/**
 * The current instant of one or more runs. They share a clock of evaluations, so that runs side by
 * side are compared at equal cost. `tick` is an index into that clock, and for a single run it is
 * the step. `progress` goes from 0 to 1 as the tick's animation plays.
 */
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
    this.isHeld = false; // while a video is made, real time must not move the playhead
  }

  /** Returns the tick at which a run finishes a step. */
  tickOf(run, step) {
    return countUpTo(this.clock, run.steps.nfev[step]) - 1;
  }

  /** Returns the last step that a run has finished by a tick. */
  stepOf(run, tick = this.tick) {
    return Math.max(0, countUpTo(run.steps.nfev, this.clock[tick]) - 1);
  }

  get atEnd() {
    return this.tick === this.length - 1;
  }

  get moving() {
    return !this.isHeld && (this.playing || this.progress < 1);
  }

  /**
   * Returns what a view of `run` needs to draw this instant: its `step`, the time `t` within that
   * step from 0 to 1, whether it is `playing`, and the `steps` of all the runs.
   */
  frame(run) {
    const step = this.stepOf(run);
    const isNew = run.steps.nfev[step] === this.clock[this.tick];
    const t = isNew ? Math.min(1, this.progress / MOTION_SHARE) : 1;
    return { step, t, playing: this.playing, steps: this.runs.map((each) => this.stepOf(each)) };
  }

  /** Moves to a tick, or to the nearest that exists. `animate` plays that tick's animation. */
  seek(tick, { animate = false } = {}) {
    const target = clamp(tick, 0, this.length - 1);
    const reducesMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.progress = animate && !reducesMotion && target !== this.tick ? 0 : 1;
    this.tick = target;
  }

  /** Starts playing, from the beginning if the playhead is at the end. */
  play() {
    if (this.atEnd) this.seek(0);
    this.playing = true;
  }

  pause() {
    this.playing = false;
  }

  /** Moves on by `seconds` of real time. Play pauses at the end and at `stopAt`. */
  advance(seconds) {
    if (!this.playing) {
      const duration = SINGLE_STEP_SECONDS * Math.sqrt(Math.max(1, this.tickDuration()));
      this.progress = Math.min(1, this.progress + seconds / duration);
      return;
    }
    let steps = seconds * this.preferences.speed;
    while (steps >= (1 - this.progress) * this.tickDuration()) {
      steps -= (1 - this.progress) * this.tickDuration();
      if (this.atEnd) {
        this.progress = 1;
        return this.pause();
      }
      this.tick += 1;
      this.progress = 0;
      if (this.tick === this.stopAt) return this.pause();
    }
    this.progress += steps / this.tickDuration();
  }

  /** Returns one of the SPEEDS in words. */
  speedName(speed) {
    return `${speed} ${speed === 1 ? "step" : "steps"} a second`;
  }

  /** Returns how long a tick lasts, in ordinary steps. */
  tickDuration(tick = this.tick) {
    return Math.max(
      HURRIED_DURATION,
      ...this.runs.map((run) => {
        const step = this.stepOf(run, tick);
        const search = run.search(step);
        if (run.steps.nfev[step] !== this.clock[tick]) return 0;
        if (step === search.first) return RESTART_DURATION;
        const inTail = run.steps.size[step] < SUB_PIXEL && step < search.last;
        return this.preferences.hurry && inTail ? HURRIED_DURATION : 1;
      }),
    );
  }
}
