// A lesson as a lecturer tells it: a few beats, each one press of the clicker.

import { SPEEDS } from "./playhead.js";

/** @import { Lesson } from "../types/payload.js" */
/** @typedef {"play" | "answer"} Beat */
/** @typedef {[first: number, last: number]} Stretch */

const LONGEST_PLAY = 12; // seconds

/**
 * Returns the first and last tick of what a lesson plays, or null if it plays nothing. It plays
 * up to its step, unless it names a later one. One that opens at the very start plays its whole
 * run, unless that would give its answer away.
 * @param {Lesson} lesson
 * @param {number} lastTick
 * @returns {Stretch | null}
 */
export function stretchOf({ fromStep, toStep, step, activity, holdsBack }, lastTick) {
  const last = Math.min(toStep ?? (step === 0 && !holdsBack ? lastTick : step), lastTick);
  return !activity && fromStep < last ? [fromStep, last] : null;
}

/**
 * Returns the slowest speed, in steps a second, at which a class will sit through these steps.
 * @param {number} steps
 */
export const speedFor = (steps) =>
  SPEEDS.find((speed) => speed >= 1 && steps / speed <= LONGEST_PLAY) ?? Math.max(...SPEEDS);

/**
 * Returns a lesson's beats, in their order.
 * @param {Lesson} lesson
 * @param {Stretch | null} stretch
 */
export function beatsOf({ choices, answer, holdsBack }, stretch) {
  /** @type {Beat[]} */
  const beats = [];
  if (stretch) beats.push("play");
  if (choices.length || answer.length || holdsBack) beats.push("answer");
  return beats;
}

/**
 * Returns the beat after the latest of those `passed`, or undefined when the lesson is over.
 * @param {Beat[]} beats
 * @param {Set<Beat>} passed
 * @returns {Beat | undefined}
 */
export const nextBeat = (beats, passed) => beats[beats.findLastIndex((b) => passed.has(b)) + 1];
