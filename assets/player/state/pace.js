// The pace at which Play tells a run: it lingers on what is new, and passes quickly over what repeats.

/** @import { Run } from "../data/run.js" */

/**
 * @typedef {object} Pace
 * @property {Float32Array} seconds how long each step lasts, without the camera's glide to it
 * @property {Uint8Array} isQuick whether a step passes too quickly for the camera to follow
 */

// A kind of step lasts `first` seconds when it is new. Each time that it comes again it lasts
// `decay` times as long, down to `least`.
const MOVE = { first: 1, decay: 0.5, least: 0.15 };
const ENDING = { first: 1.9, decay: 0.45, least: 0.2 };
const RESTART = { first: 3.6, decay: 0.4, least: 0.7 };
const TEST = { first: 2.6, decay: 0.3, least: 0.5 };
const START_SECONDS = 0.6;
const QUICK_SECONDS = { seen: 0.035, unseen: 0.008 };
const SMALLEST_SEEN = 0.01; // the size of a simplex that can still be seen in the whole box
const MOST_FOLLOWED = 100; // steps of the first search
const FOLLOWED_AFTER_TEST = 3; // moves
/** The restarts that begin where the last search ended. */
const TESTS = ["small_test", "large_test", "oriented_restart"];

/**
 * Returns which steps the camera follows: the first search, the first move and ending of each kind,
 * and the first test of each kind, with the ending that led to it and its first few moves.
 * @param {Run} run
 */
function followedSteps({ searches, steps, length }) {
  const isFollowed = new Uint8Array(length).fill(
    1,
    0,
    Math.min(searches[0].last, MOST_FOLLOWED) + 1,
  );
  const seen = new Set();
  /** @param {string} name */
  const isNew = (name) => !seen.has(name) && Boolean(seen.add(name));
  for (const { kind, first, last, ending } of searches) {
    if (isNew(kind) && TESTS.includes(kind))
      isFollowed.fill(1, first - 1, Math.min(first + FOLLOWED_AFTER_TEST, last) + 1);
    for (let step = first + 1; step < last; step++)
      if (isNew(steps.kind[step])) isFollowed[step] = 1;
    if (ending && isNew(`ended ${ending.cause}`))
      isFollowed.fill(1, Math.max(first, last - 1), last + 1);
  }
  return isFollowed;
}

/**
 * Returns the pace of a run.
 * @param {Run} run
 * @returns {Pace}
 */
export function planPace(run) {
  const isFollowed = followedSteps(run);
  const seconds = new Float32Array(run.length);
  /** @type {Map<string, number>} */
  const times = new Map();
  /** @type {(name: string, timing: typeof MOVE) => number} */
  const lingering = (name, { first, decay, least }) => {
    const before = times.get(name) ?? 0;
    times.set(name, before + 1);
    return Math.max(first * decay ** before, least);
  };
  for (const { kind, first, last, ending } of run.searches) {
    seconds[first] = first ? lingering(kind, TESTS.includes(kind) ? TEST : RESTART) : START_SECONDS;
    for (let step = first + 1; step <= last; step++) {
      const isSeen = run.steps.size[step] > SMALLEST_SEEN;
      if (step === last && ending)
        seconds[step] = isFollowed[step] ? lingering(ending.cause, ENDING) : ENDING.least;
      else if (isFollowed[step]) seconds[step] = lingering(run.steps.kind[step], MOVE);
      else seconds[step] = isSeen ? QUICK_SECONDS.seen : QUICK_SECONDS.unseen;
    }
  }
  return { seconds, isQuick: isFollowed.map((each) => 1 - each) };
}
