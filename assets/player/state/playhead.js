// The player's position in time, and how it advances during play.

import { clamp, count, countUpTo } from "../core/maths.js";
import { Run } from "../data/run.js";
import { planPace } from "./pace.js";

/** @import { Frame, Track } from "../types/view.js" */
/** @import { Pace } from "./pace.js" */

/**
 * How ticks are gone through: at so many steps a second, at the run's own pace (PACED), or one at a
 * time (null).
 * @typedef {number | null} Tempo
 */

export const PACED = 0;
export const SPEEDS = [0.5, 1, 2, 3, 5, 10, 30, 100, 300]; // steps a second
export const USUAL_SPEED = 3;
export const MOTION_SHARE = 0.75; // of a step's time; for the rest the picture stands still
const QUICK_SPEED = 10; // from here on, the camera would only blur
const MOST_GLIDING = 0.45; // the share of a step's time that a glide may take at a fixed speed
const SINGLE_STEP_SECONDS = 0.55;
const RESTART_DURATION = 4; // in ordinary steps
const STEPS_IN_A_RACE = 50; // so a race takes as long to play as this many steps of a run

/**
 * The current instant of one or more tracks. They share a clock of evaluations, so that runs side
 * by side are compared at equal cost. `tick` is an index into that clock, and for a single run it
 * is the step. A tick has two parts, each of which goes from 0 to 1: first the camera's `glide`, and
 * then the `progress` of the tick's own animation.
 */
export class Playhead {
  #glideSeconds;
  /** @type {Map<Run, Pace>} */
  #paces = new Map();
  tick = 0;
  glide = 1;
  progress = 1;
  playing = false;
  /**
   * The tick at which play pauses by itself.
   * @type {number | null}
   */
  stopAt = null;
  /** Whether real time is kept from moving it, as while a video is made. */
  isHeld = false;

  /**
   * @param {Track[]} tracks
   * @param {object} options
   * @param {number} [options.speed] in steps a second, or PACED
   * @param {(tick: number, tempo: Tempo) => number} [options.glideSeconds] says how long the camera
   *   would like to take over its glide to a tick
   */
  constructor(tracks, { speed = PACED, glideSeconds = () => 0 } = {}) {
    this.tracks = tracks;
    this.speed = speed;
    this.#glideSeconds = glideSeconds;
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

  /** @returns {Tempo} */
  get tempo() {
    return this.playing || this.isHeld ? this.speed : null;
  }

  /**
   * Returns whether a track finishes a step at a tick, and so has something to show.
   * @param {Track} track
   */
  isActive(track, tick = this.tick) {
    return track.steps.nfev[this.stepOf(track, tick)] === this.clock[tick];
  }

  /**
   * Returns what a view of `track` needs to draw this instant.
   * @param {Track} track
   * @returns {Frame}
   */
  frame(track) {
    const step = this.stepOf(track);
    const t = this.isActive(track) ? Math.min(1, this.progress / MOTION_SHARE) : 1;
    return { step, t, playing: this.playing, steps: this.tracks.map((each) => this.stepOf(each)) };
  }

  /**
   * Moves to a tick, or to the nearest that exists. `animate` plays that tick's animation.
   * @param {number} tick
   */
  seek(tick, { animate = false } = {}) {
    const target = clamp(tick, 0, this.length - 1);
    this.progress = animate && target !== this.tick ? 0 : 1;
    this.glide = this.progress;
    this.tick = target;
  }

  /**
   * Moves on by `seconds` of real time. Play pauses at the end and at `stopAt`.
   * @param {number} seconds
   */
  advance(seconds) {
    for (let left = seconds; ;) {
      const timing = this.timing(this.tick, this.tempo);
      const gliding = (1 - this.glide) * timing.glide;
      const moving = (1 - this.progress) * timing.motion;
      if (left < gliding) {
        this.glide += left / timing.glide;
        return;
      }
      this.glide = 1;
      if (left < gliding + moving) {
        this.progress += (left - gliding) / timing.motion;
        return;
      }
      this.progress = 1;
      if (this.atEnd) this.playing = false;
      if (!this.playing) return;
      left -= gliding + moving;
      this.seek(this.tick + 1, { animate: true });
      if (this.tick === this.stopAt) {
        this.playing = false;
        return;
      }
    }
  }

  /**
   * Returns the seconds that a tick's two parts take.
   * @param {number} tick
   * @param {Tempo} tempo
   */
  timing(tick, tempo) {
    const glide = this.#glideSeconds(tick, tempo);
    if (tempo === null)
      return { glide, motion: SINGLE_STEP_SECONDS * Math.max(1, this.tickDuration(tick)) };
    if (tempo === PACED && this.#runs.length)
      return { glide, motion: Math.max(...this.#pacedSeconds(tick)) };
    const whole = this.tickDuration(tick) / (tempo || USUAL_SPEED);
    const shortened = Math.min(glide, MOST_GLIDING * whole);
    return { glide: shortened, motion: whole - shortened };
  }

  /**
   * Returns the seconds that play takes from the end of one tick to the end of a later one.
   * @param {number} from
   * @param {number} to
   */
  secondsBetween(from, to, speed = this.speed) {
    let seconds = 0;
    for (let tick = from + 1; tick <= to; tick++) {
      const { glide, motion } = this.timing(tick, speed);
      seconds += glide + motion;
    }
    return seconds;
  }

  /**
   * Returns whether a tick passes too quickly for the camera to follow the simplex.
   * @param {number} tick
   * @param {Tempo} tempo
   */
  isQuick(tick, tempo) {
    if (tempo !== PACED) return tempo !== null && tempo >= QUICK_SPEED;
    return this.#runs.every((run) => this.#paceOf(run).isQuick[this.stepOf(run, tick)]);
  }

  get #runs() {
    return this.tracks.filter((track) => track instanceof Run);
  }

  /** @param {Run} run */
  #paceOf(run) {
    const pace = this.#paces.get(run) ?? planPace(run);
    this.#paces.set(run, pace);
    return pace;
  }

  /**
   * Returns the seconds that each run which finishes a step at a tick would give to that step.
   * @param {number} tick
   */
  #pacedSeconds(tick) {
    return this.#runs
      .filter((run) => this.isActive(run, tick))
      .map((run) => this.#paceOf(run).seconds[this.stepOf(run, tick)]);
  }

  /**
   * Returns PACED or one of the SPEEDS in words.
   * @param {number} speed
   */
  speedName(speed) {
    if (speed === PACED) return "lingering on what is new";
    return `${speed} ${speed === 1 ? "step" : "steps"} a second`;
  }

  /**
   * Returns how long a tick lasts at a fixed speed, in ordinary steps.
   * @returns {number}
   */
  tickDuration(tick = this.tick) {
    const restarts = this.#runs.some(
      (run) => this.isActive(run, tick) && run.isRestart(this.stepOf(run, tick)),
    );
    return restarts ? RESTART_DURATION : 1;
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
    if (speed === PACED) return "at an easy pace";
    const evaluations = speed * this.stride;
    return `${count(evaluations)} ${evaluations === 1 ? "evaluation" : "evaluations"} a second`;
  }
}
