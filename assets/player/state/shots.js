// The shots that a camera can hold, and the glide from one to another.

import { clamp, mix, phase } from "../core/maths.js";
import { pointAt, Run } from "../data/run.js";

/** @import { Continuation } from "../types/answers.js" */
/** @import { Lesson } from "../types/payload.js" */
/** @import { Mechanism, StepKind, UnitWindow } from "../types/scene.js" */
/** @import { Track } from "../types/view.js" */

/**
 * How the camera chooses its shots. "box" always shows the whole box, and "close" always the
 * simplex. "follow" shows the simplex, but the whole box wherever that says more.
 * @typedef {"box" | "follow" | "close"} CameraMode
 */

/**
 * A part of the unit square on which the camera holds still.
 * @typedef {object} Shot
 * @property {UnitWindow} window
 * @property {number | null} index its row in the run's `shots`, or null if Python did not plan it
 */

/**
 * What the camera shows at one instant: `window`, which is `progress` of the way between two shots.
 * While it holds still, `progress` is 1.
 * @typedef {{window: UnitWindow, from: Shot, to: Shot, progress: number}} Framing
 */

export const MARGIN = 0.025; // beyond the box, so that a point on a bound is drawn whole
/** @type {UnitWindow} */
export const WHOLE_BOX = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];
const GLIDE_SECONDS = { least: 0.3, perDoubling: 0.055, most: 1.3 };
// The side of a shot, divided by the extent of its subject.
const HEADROOM = { continuation: 1.3, simplex: 2.6, slide: 2.2, lesson: 3.4 };
const LEAST_LESSON_SHARE = 0.25; // of a shot, for the move that a lesson is about

/**
 * The kinds of step that choose a new place in the box.
 * @type {StepKind[]}
 */
const FRESH_STARTS = [
  "start",
  "probabilistic_restart",
  "nearby_restart",
  "scouted_restart",
  "scaled_restart",
];

/** @type {WeakMap<object, Shot>} */
const shots = new WeakMap();

/**
 * Returns the one shot that belongs to `owner`, so that shots can be compared by identity.
 * @param {object} owner
 * @param {() => UnitWindow} windowOf
 * @param {number | null} index
 */
function shotOf(owner, windowOf, index = null) {
  const shot = shots.get(owner) ?? { window: windowOf(), index };
  shots.set(owner, shot);
  return shot;
}

/** @param {UnitWindow} window */
export const sideOf = (window) => window[1] - window[0];

/**
 * Returns the shot of a window that the viewer has chosen.
 * @param {UnitWindow} window
 */
export const fixedShot = (window) => shotOf(window, () => window);

/**
 * Returns the shot of the whole box, or of as much of it as the track has contours for.
 * @param {Track} track
 */
export function wideShot({ grid }) {
  const isWhole = grid.window.every((edge, i) => edge === i % 2);
  return fixedShot(isWhole ? WHOLE_BOX : grid.window);
}

/**
 * Returns the shot in which a step is shown.
 * @param {Track} track
 * @param {number} step
 * @param {CameraMode} mode
 * @returns {Shot}
 */
export function shotAt(track, step, mode) {
  if (mode === "box" || !(track instanceof Run)) return wideShot(track);
  const isWide = step === track.length - 1 || FRESH_STARTS.includes(track.steps.kind[step]);
  return isWide && mode === "follow" ? wideShot(track) : track.shotAt(step);
}

/**
 * Returns the square that is `headroom` times as large as some points need, or else the whole box.
 * @param {number[][]} points
 * @param {number} headroom
 * @returns {UnitWindow}
 */
function around(points, headroom) {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const half = (headroom * Math.max(right - left, top - bottom)) / 2;
  const [x, y] = [(left + right) / 2, (bottom + top) / 2];
  return half > 0 && half < 0.5 ? [x - half, x + half, y - half, y + half] : WHOLE_BOX;
}

/**
 * Returns a square moved into a larger one, or that one if it does not fit.
 * @param {UnitWindow} window
 * @param {UnitWindow} outer
 * @returns {UnitWindow}
 */
function inside(window, outer) {
  const side = sideOf(window);
  if (side >= sideOf(outer)) return outer;
  const [x, y] = [0, 2].map((edge) => clamp(window[edge], outer[edge], outer[edge + 1] - side));
  return [x, x + side, y, y + side];
}

/** @param {UnitWindow} window */
const corners = ([left, right, bottom, top]) => [
  [left, bottom],
  [right, top],
];

/**
 * Returns a shot of a continuation and of the place where it begins.
 * @param {Continuation} continuation
 * @param {Shot} shot the one in which its search ended
 */
export const continuationShot = (continuation, { window }) =>
  shotOf(continuation, () => {
    const { trail } = continuation;
    const points = Array.from({ length: trail.length / 2 }, (_, i) => pointAt(trail, i));
    return around([...points, ...corners(window)], HEADROOM.continuation);
  });

/**
 * Returns the shot in which an option can be seen to act: of the simplex for a tolerance, of the
 * path of L's lowest point for the penalty step, and otherwise of the whole box.
 * @param {Run} run
 * @param {Mechanism} mechanism
 * @returns {Shot}
 */
export function mechanismShot(run, mechanism) {
  const { step, gauge, slide } = mechanism;
  if (slide.length) {
    // The point that the path is heading for keeps the boundary in view, however small λ is.
    const best = run.rankedOptima(run.length).find(({ feasible }) => feasible);
    const goal = run.minima.length ? pointAt(run.minima, 0) : best?.at;
    const points = slide.map(({ at }) => at);
    return goal
      ? shotOf(mechanism, () => around([...points, goal], HEADROOM.slide))
      : wideShot(run);
  }
  if (!gauge) return wideShot(run);
  const planned = run.shotAt(step);
  if (run.testAt(step)?.name === "size" && gauge.name === "size") return planned;
  // It stays inside the planned shot, which has the contours.
  const windowOf = () => inside(around(run.simplex(step), HEADROOM.simplex), planned.window);
  return shotOf(mechanism, windowOf, planned.index);
}

/**
 * Returns the shot of the move at a lesson's step, or null if the planned one shows it large enough.
 * That one is made to last for many moves, and so may be far wider than the first of them.
 * @param {Run} run
 * @param {Lesson} lesson
 */
export function lessonShot(run, lesson) {
  const { step } = lesson;
  if (step >= run.search(Math.min(step, run.length - 1)).last) return null; // an ending is no move
  const planned = run.shotAt(step);
  const vertices = [...run.simplex(Math.max(0, step - 1)), ...run.simplex(step)];
  if (sideOf(around(vertices, 1)) >= LEAST_LESSON_SHARE * sideOf(planned.window)) return null;
  const windowOf = () => inside(around(vertices, HEADROOM.lesson), planned.window);
  return shotOf(lesson, windowOf, planned.index);
}

/**
 * Returns how long the glide between two shots takes, in seconds.
 * @param {Shot} from
 * @param {Shot} to
 */
export function glideSeconds(from, to) {
  if (`${from.window}` === `${to.window}`) return 0;
  const { least, perDoubling, most } = GLIDE_SECONDS;
  const doublings = Math.abs(Math.log2(sideOf(to.window) / sideOf(from.window)));
  return clamp(least + perDoubling * doublings, least, most);
}

/**
 * Returns what is shown `progress` of the way from one shot to another. The scale changes at a
 * steady rate, and one point of the landscape keeps its place on the screen, which lets the viewer
 * keep their bearings.
 * @param {Shot} from
 * @param {Shot} to
 * @param {number} progress
 * @returns {Framing}
 */
export function glide(from, to, progress) {
  if (progress >= 1 || from.window === to.window)
    return { window: to.window, from, to, progress: 1 };
  if (progress <= 0) return { window: from.window, from, to, progress };
  // Measuring from the smaller shot keeps its digits.
  const isClosingIn = sideOf(to.window) < sideOf(from.window);
  const [near, far] = isClosingIn ? [to.window, from.window] : [from.window, to.window];
  const eased = phase(isClosingIn ? 1 - progress : progress, 0, 1);
  const ratio = sideOf(far) / sideOf(near);
  const share = ratio > 1.001 ? (ratio ** eased - 1) / (ratio - 1) : eased;
  const [left, right, bottom, top] = near.map((edge, i) => mix(edge, far[i], share));
  return { window: [left, right, bottom, top], from, to, progress };
}
