// The player's position in time, and how it advances during play.

import { clamp, count, countUpTo } from "../core/maths.js";
import { Run } from "../data/run.js";

/** @import { Frame, Track } from "../types/view.js" */

export const SPEEDS = [0.5, 1, 2, 3, 5, 10, 30, 100, 300]; // steps a second
export const MOTION_SHARE = 0.75; // of a step's time; for the rest the picture stands still
const USUAL_SPEED = 3;
const SINGLE_STEP_SECONDS = 0.55;
/** How long a restart lasts, and a step that is hurried through, in ordinary steps. */
const RESTART_DURATION = 4;
const HURRIED_DURATION = 0.05;
const SUB_PIXEL = 1 / 500;
const STEPS_IN_A_RACE = 50; // so a race takes as long to play as this many steps of a run

/**
 * The current instant of one or more tracks. They share a clock of evaluations, so that runs side
 * by side are compared at equal cost. `tick` is an index into that clock, and for a single run it
 * is the step. `progress` goes from 0 to 1 as the tick's animation plays.
 */
export class Playhead {
  tick = 0;
  progress = 1;
  playing = false;
  /**
   * The tick at which play pauses by itself.
   * @type {number | null}
   */
  stopAt = null;
  /** Whether real time is kept from moving it, as while a video is made. */
  isHeld = false;

  /** @param {Track[]} tracks */
  constructor(tracks, { speed = USUAL_SPEED, hurry = false } = {}) {
    this.tracks = tracks;
    this.speed = speed;
    this.hurry = hurry;
    // A tick for each count of evaluations at which some track finishes a step.
    this.clock = Int32Array.from(new Set(tracks.flatMap(({ steps }) => [...steps.nfev]))).sort();
    this.length = this.clock.length;
    const restarts = tracks.flatMap((track) => track.firsts.map((at) => this.tickOf(track, at)));
    this.restarts = [...new Set(restarts)].sort((a, b) => a - b);
  }

  /**
   * Returns the tick at which a track finishes a step.
   * @param {Track} track
   * @param {number} step
   */
  tickOf(track, step) {
    return countUpTo(this.clock, track.steps.nfev[step]) - 1;
  }

  /**
   * Returns the last step that a track has finished by a tick.
   * @param {Track} track
   */
  stepOf(track, tick = this.tick) {
    return Math.max(0, countUpTo(track.steps.nfev, this.clock[tick]) - 1);
  }

  get atEnd() {
    return this.tick === this.length - 1;
  }

  get moving() {
    return !this.isHeld && (this.playing || this.progress < 1);
  }

  /**
   * Returns what a view of `track` needs to draw this instant.
   * @param {Track} track
   * @returns {Frame}
   */
  frame(track) {
    const step = this.stepOf(track);
    const isNew = track.steps.nfev[step] === this.clock[this.tick];
    const t = isNew ? Math.min(1, this.progress / MOTION_SHARE) : 1;
    return { step, t, playing: this.playing, steps: this.tracks.map((each) => this.stepOf(each)) };
  }

  /**
   * Moves to a tick, or to the nearest that exists. `animate` plays that tick's animation.
   * @param {number} tick
   */
  seek(tick, { animate = false } = {}) {
    const target = clamp(tick, 0, this.length - 1);
    this.progress = animate && target !== this.tick ? 0 : 1;
    this.tick = target;
  }

  /**
   * Moves on by `seconds` of real time. Play pauses at the end and at `stopAt`.
   * @param {number} seconds
   */
  advance(seconds) {
    if (!this.playing) {
      const duration = SINGLE_STEP_SECONDS * Math.sqrt(Math.max(1, this.tickDuration()));
      this.progress = Math.min(1, this.progress + seconds / duration);
      return;
    }
    let steps = seconds * this.speed;
    while (steps >= (1 - this.progress) * this.tickDuration()) {
      steps -= (1 - this.progress) * this.tickDuration();
      if (this.atEnd) {
        this.progress = 1;
        this.playing = false;
        return;
      }
      this.tick += 1;
      this.progress = 0;
      if (this.tick === this.stopAt) {
        this.playing = false;
        return;
      }
    }
    this.progress += steps / this.tickDuration();
  }

  /**
   * Returns one of the SPEEDS in words.
   * @param {number} speed
   */
  speedName(speed) {
    return `${speed} ${speed === 1 ? "step" : "steps"} a second`;
  }

  /** Returns how long a tick lasts, in ordinary steps. */
  tickDuration(tick = this.tick) {
    return Math.max(
      HURRIED_DURATION,
      ...this.tracks.map((run) => {
        const step = this.stepOf(run, tick);
        if (!(run instanceof Run) || run.steps.nfev[step] !== this.clock[tick]) return 0;
        const search = run.search(step);
        if (step === search.first) return RESTART_DURATION;
        const inTail = run.steps.size[step] < SUB_PIXEL && step < search.last;
        return this.hurry && inTail ? HURRIED_DURATION : 1;
      }),
    );
  }
}

/** The clock of a race. It ticks at each evaluation, and runs faster the larger the budget is. */
export class RacePlayhead extends Playhead {
  /** The number of evaluations that take as long to play as one step of a run. */
  get stride() {
    return 2 * Math.ceil(this.length / STEPS_IN_A_RACE / 2); // even, for half a step a second
  }

  tickDuration() {
    return 1 / this.stride;
  }

  /** @param {number} speed */
  speedName(speed) {
    const evaluations = speed * this.stride;
    return `${count(evaluations)} ${evaluations === 1 ? "evaluation" : "evaluations"} a second`;
  }
}
