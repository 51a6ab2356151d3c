// A lesson as a lecturer tells it: a few beats, each one press of the clicker. It never touches the DOM.

import { SPEEDS } from "./playhead.js";

const LONGEST_PLAY = 12; // seconds

/**
 * Returns the first and last tick of what a lesson plays, or null if it plays nothing. It plays
 * up to its step, unless it names a later one. One that opens at the very start plays its whole
 * run, unless that would give its answer away.
 */
export function stretchOf({ from, to, step, activity, holdsBack }, lastTick) {
  const last = Math.min(to ?? (step === 0 && !holdsBack ? lastTick : step), lastTick);
  return !activity && from < last ? [from, last] : null;
}

/** Returns the slowest speed, in steps a second, at which a class will sit through these steps. */
export const speedFor = (steps) =>
  SPEEDS.find((speed) => speed >= 1 && steps / speed <= LONGEST_PLAY) ?? SPEEDS.at(-1);

/** The beats in their order, each with the test of whether a lesson has it. */
const BEATS = [
  ["play", (lesson, stretch) => Boolean(stretch)],
  ["answer", ({ choices, answer, holdsBack }) => choices.length || answer.length || holdsBack],
];

/** Returns the names of a lesson's beats. */
export const beatsOf = (lesson, stretch) =>
  BEATS.filter(([, applies]) => applies(lesson, stretch)).map(([name]) => name);

/** Returns the beat after the latest of those `passed`, or undefined when the lesson is over. */
export const nextBeat = (beats, passed) => beats[beats.findLastIndex((b) => passed.has(b)) + 1];
