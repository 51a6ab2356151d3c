// The moments of a step's animation, whose time `t` goes from 0 to 1.

/** @import { Frame } from "../types/view.js" */

export const FIRST_TRIAL_MADE = 0.2;
export const TRIALS_MADE = 0.45; // then the vertices glide
export const CANDIDATES_DRAWN = 0.3;
export const WINNER_CHOSEN = 0.35;
export const START_MARKED = 0.55; // then a restart's simplex grows

/**
 * Returns a frame that holds back its step's outcome, for a lesson that asks what happens next.
 * Views then show the reflected point and its value, and nothing that follows from it.
 * @param {Frame} frame
 * @returns {Frame}
 */
export const heldBack = (frame) => ({
  ...frame,
  t: Math.min(frame.t, FIRST_TRIAL_MADE),
  isHeldBack: true,
});
