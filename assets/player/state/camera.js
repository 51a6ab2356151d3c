// Which part of the box the pictures show at each instant.
//
// The camera holds still on a *shot* while moves happen, and *glides* to the next shot between two
// steps. Python has planned the shots that follow the simplex. What is shown depends only on the
// step and on how the run is being played, so stepping and scrubbing give the same pictures.

import { isCloseUp } from "./choices.js";
import {
  continuationShot,
  fixedShot,
  glide,
  glideSeconds,
  lessonShot,
  mechanismShot,
  shotAt,
} from "./shots.js";

/** @import { Track } from "../types/view.js" */
/** @import { Tempo } from "./playhead.js" */
/** @import { CameraMode, Framing, Shot } from "./shots.js" */
/** @import { PlayerState } from "./state.js" */

export class Camera {
  #state;
  /**
   * A glide between two shots of one instant, as when the viewer asks for the whole box. It has a
   * shot to come from for each track.
   * @type {{from: Shot[], seconds: number, progress: number} | null}
   */
  #switch = null;

  /** @param {PlayerState} state */
  constructor(state) {
    this.#state = state;
  }

  get isSwitching() {
    return this.#switch !== null;
  }

  /**
   * Returns the mode of the pictures that the viewer steers.
   * @param {Tempo} tempo
   * @returns {CameraMode}
   */
  #mode(tempo) {
    const { choices, payload, isDragging, runs } = this.#state;
    // Play ends the overview, and a video is planned as Play would go.
    const overview = this.#state.overview && (tempo === null || isDragging);
    if (!choices.follows) return "box";
    if (isCloseUp(payload.lesson)) return "close";
    const isOnPlane = choices.plane || !runs[0]?.space;
    return isOnPlane && !overview ? "follow" : "box";
  }

  /**
   * Returns a track's shot at a tick.
   * @param {Track} track
   * @param {number} tick
   * @param {Tempo} tempo
   * @param {CameraMode} [ownMode] that of a picture which the viewer cannot steer
   */
  #shot(track, tick, tempo, ownMode) {
    const { playhead, zoom, continuation, mechanism, soleRun, payload } = this.#state;
    if (zoom && !ownMode) return fixedShot(zoom);
    if (mechanism && soleRun) return mechanismShot(soleRun, mechanism);
    const wanted = ownMode ?? this.#mode(tempo);
    const mode = wanted === "follow" && playhead.isQuick(tick, tempo) ? "box" : wanted;
    const step = playhead.stepOf(track, Math.max(tick, 0));
    const { lesson } = payload;
    const isSubject = mode === "close" && lesson && [step, step + 1].includes(lesson.step);
    const shot = (isSubject && soleRun && lessonShot(soleRun, lesson)) || shotAt(track, step, mode);
    const isContinued = continuation?.search.last === step && shot.index !== null;
    return isContinued ? continuationShot(continuation, shot) : shot;
  }

  /**
   * Returns how long the longest of the glides to a tick takes.
   * @param {number} tick
   * @param {Tempo} tempo
   */
  glideSeconds(tick, tempo) {
    const seconds = this.#state.runs.map((run) =>
      glideSeconds(this.#shot(run, tick - 1, tempo), this.#shot(run, tick, tempo)),
    );
    return Math.max(0, ...seconds);
  }

  /**
   * Returns what is shown of a track at this instant.
   * @param {Track} track
   * @param {CameraMode} [ownMode] that of a picture which the viewer cannot steer
   * @returns {Framing}
   */
  framing(track, ownMode) {
    const { playhead } = this.#state;
    const { tick, tempo } = playhead;
    const to = this.#shot(track, tick, tempo, ownMode);
    // Where the glide has been given no time, as for a viewer who prefers reduced motion, it is a cut.
    const isGliding = playhead.glide < 1 && playhead.timing(tick, tempo).glide > 0;
    const from = this.#shot(track, tick - 1, tempo, ownMode);
    const planned = glide(from, to, isGliding ? playhead.glide : 1);
    if (!this.#switch || ownMode) return planned;
    return glide(this.#switch.from[track.index], restingShot(planned), this.#switch.progress);
  }

  /**
   * Makes a change that may call for other shots of this instant, and begins the glide to them.
   * @param {() => void} change
   */
  switchShots(change) {
    const shots = () => this.#state.tracks.map((track) => restingShot(this.framing(track)));
    const from = shots();
    this.cut();
    change();
    const seconds = Math.max(...shots().map((to, i) => glideSeconds(from[i], to)));
    if (seconds > 0) this.#switch = { from, seconds, progress: 0 };
  }

  /** @param {number} seconds of real time */
  advance(seconds) {
    if (!this.#switch) return;
    this.#switch.progress += seconds / this.#switch.seconds;
    if (this.#switch.progress >= 1) this.cut();
  }

  /** Ends a switch of shots at once. */
  cut() {
    this.#switch = null;
  }
}

/**
 * Returns the shot that a camera would hold if it stopped where it is.
 * @param {Framing} framing
 */
const restingShot = ({ window, to, progress }) => (progress === 1 ? to : fixedShot(window));
