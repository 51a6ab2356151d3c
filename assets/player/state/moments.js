// The moments of a step's animation, whose time `t` goes from 0 to 1.

/** @import { Frame } from "../types/view.js" */

export const FIRST_TRIAL_MADE = 0.2;
export const TRIALS_MADE = 0.45; // then the vertices glide
export const OPTIMUM_SAVED = 0.7; // in the step that ends a search

// A restart.
export const DENSITY_SPREAD = 0.12; // φ as it was at the last restart
export const HOLLOWS_MADE = 0.32; // then the candidates drop
export const CANDIDATES_DRAWN = 0.6;
export const WINNER_CHOSEN = 0.66;
export const START_MARKED = 0.8; // then the new simplex grows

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
