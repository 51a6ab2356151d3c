// Draws the simplex at one instant of one step, with the trial points that led to its move.

import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { clamp, mix, mixAll, phase } from "../../core/maths.js";
import { cross, label, mark, path } from "../../drawing/shapes.js";
import {
  CANDIDATES_DRAWN,
  FIRST_TRIAL_MADE,
  HOLLOWS_MADE,
  START_MARKED,
  TRIALS_MADE,
  WINNER_CHOSEN,
} from "../../state/moments.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Style } from "../../drawing/shapes.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Point, Role } from "../../types/scene.js" */
/** @import { Frame } from "../../types/view.js" */

/**
 * What gives an evaluation's point: a run on its plane, or its space.
 * @typedef {{point(evaluation: number): number[]}} Points
 */

/**
 * A point with a `name` or a `value` or both, and the moment `from` which they are shown.
 * @typedef {{at: Point, name: string, value?: string, from: number}} LabelledPoint
 */

/** @type {Partial<Record<Role, string>>} */
export const TRIAL_NAMES = {
  reflect: "reflected",
  expand: "expanded",
  contract_outside: "contracted",
  contract_inside: "contracted",
  model: "model",
  gradient: "trial",
  survey: "survey",
  probe: "inwards",
};
// These trials lie on a line from the worst vertex. All others but a shrink's start at the best.
const FROM_THE_WORST = ["reflect", "expand", "contract_outside", "contract_inside"];
// These points measure f and are not candidates, so none of them is accepted or rejected.
const MEASUREMENTS = ["stencil", "curvature"];
const SMALLEST_LABEL = 0.86; // em

/**
 * Returns the vertices at time `t` of `step`, best first: on the plane, or else in `space`.
 * @param {Run} run
 * @param {number} step
 * @param {number} t
 * @param {Points} space
 */
export function verticesAt(run, step, t, space = run) {
  const after = run.vertices(step);
  if (run.isRestart(step)) {
    const grown = phase(t, START_MARKED, 1);
    const origin = restartPoint(run, step, space);
    return after.map((evaluation) => mixAll(origin, space.point(evaluation), grown));
  }
  // Trials are made in the order of the vertices that they replace.
  const before = run.vertices(step - 1);
  // A search's last move is made quickly, to leave the time to the test that ends it.
  const glide = run.testAt(step) ? phase(t, 0, FIRST_TRIAL_MADE) : phase(t, TRIALS_MADE, 1);
  const gone = before.filter((evaluation) => !after.includes(evaluation));
  const come = after.filter((evaluation) => !before.includes(evaluation)).sort((a, b) => a - b);
  return after.map((evaluation) =>
    mixAll(
      space.point(gone[come.indexOf(evaluation)] ?? evaluation),
      space.point(evaluation),
      glide,
    ),
  );
}

/**
 * Returns the point that a search starts from: a vertex that it kept, or its first trial.
 * @param {Run} run
 * @param {number} step
 * @param {Points} space
 */
export function restartPoint(run, step, space = run) {
  return space.point(Math.min(...run.vertices(step)));
}

/**
 * Draws a triangle or, beyond two variables, every edge of the projected simplex.
 * @param {CanvasRenderingContext2D} context
 * @param {Point[]} pixels
 * @param {Style} style
 */
function outline(context, pixels, style) {
  if (pixels.length <= 3) return path(context, pixels, { ...style, close: true });
  const edges = pixels.flatMap((from, i) => pixels.slice(0, i).flatMap((to) => [from, to]));
  path(context, edges, {
    ...style,
    fill: undefined,
    width: (style.width ?? 1) / 2,
    alpha: 0.7 * (style.alpha ?? 1),
  });
}

/**
 * Draws the simplex and, for a move, the one before it and the trials.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {Frame} frame
 * @param {object} look
 * @param {boolean} [look.isDetailed] whether to mark the old vertices and the centroid too
 * @param {boolean} [look.isResting] whether to draw only the simplex that the last step left
 */
export function drawSimplex(context, viewport, surface, run, frame, look = {}) {
  const { isDetailed = false, isResting = false } = look;
  const { step, t } = isResting ? { step: frame.step - 1, t: 1 } : frame;
  if (run.isRestart(step) && t < START_MARKED) return;
  const { theme, em } = surface;
  const { colour } = run.markAt(step);
  const pixels = verticesAt(run, step, t).map((vertex) => viewport.pixel(vertex));
  const extent = extentOf(pixels);
  const unit = em / 14;
  const radius = Math.min(5.5, 2 + extent / 14) * unit;
  const showsMove = !isResting && !run.isRestart(step) && !run.testAt(step);
  const old = showsMove ? run.simplex(step - 1).map((vertex) => viewport.pixel(vertex)) : [];
  if (showsMove)
    outline(context, old, { stroke: theme.ink, width: 1.2 * unit, dash: [4, 4], alpha: 0.55 });
  // The first search's grey would be lost on the contours.
  const fill = run.search(step).kind === "start" ? `${theme.paper}b8` : `${colour}88`;
  outline(context, pixels, { fill, stroke: theme.ink, width: 2 * unit });
  if (showsMove && (isDetailed || extent > 9))
    drawMove(context, viewport, surface, run, step, t, isDetailed, radius);
  for (const pixel of isDetailed ? old : [])
    mark(context, "circle", pixel, 0.6 * radius, { fill: theme.muted });
  for (const pixel of pixels)
    mark(context, "circle", pixel, radius, { fill: colour, stroke: theme.paper, width: 1.2 });
  const best = showsMove && t < 1 ? old[0] : pixels[0];
  mark(context, "circle", best, radius, { fill: theme.ink, stroke: theme.paper, width: 1.2 });
}

/**
 * Returns how far the farthest of the pixels is from the first.
 * @param {Point[]} pixels
 */
const extentOf = (pixels) =>
  Math.max(...pixels.map(([x, y]) => Math.hypot(x - pixels[0][0], y - pixels[0][1])));

/**
 * Returns when trial `index` of `count` is begun and made. The first never betrays the count.
 * @param {number} index
 * @param {number} count
 * @returns {[number, number]}
 */
function trialTimes(index, count) {
  if (!index) return [0, FIRST_TRIAL_MADE];
  const [begun, made] = [index - 1, index].map((i) =>
    mix(FIRST_TRIAL_MADE, TRIALS_MADE, i / (count - 1)),
  );
  return [begun, made];
}

/**
 * Draws a step's trial points in turn, with a red line where one was projected onto the box. Once
 * all are made, each gets a ring if accepted and a cross if rejected.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {number} step
 * @param {number} t
 * @param {boolean} isDetailed
 * @param {number} radius
 */
function drawMove(context, viewport, surface, run, step, t, isDetailed, radius) {
  const { theme } = surface;
  const trials = run.trials(step);
  const centroid = run.centroid(step);
  const old = run.simplex(step - 1);
  const worst = viewport.pixel(old[old.length - 1]);
  const thin = { stroke: theme.ink, width: 1.2, alpha: 0.8 };
  let shrunk = 0;
  trials.forEach((trial, i) => {
    const shown = phase(t, ...trialTimes(i, trials.length));
    if (!shown) return;
    const aim = viewport.pixel(trial.aim);
    const at = viewport.pixel(trial.at);
    let from = FROM_THE_WORST.includes(trial.role) ? worst : viewport.pixel(old[0]);
    if (trial.role === "shrink") from = viewport.pixel(old[++shrunk] ?? old[0]);
    path(context, [from, mixAll(from, aim, shown)], { ...thin, dash: [1, 3.5], width: 1.6 });
    if (shown < 1) return;
    if (Math.hypot(aim[0] - at[0], aim[1] - at[1]) > 1) {
      path(context, [aim, at], { stroke: theme.alarm, width: 2 });
      mark(context, "circle", aim, radius, { stroke: theme.alarm, width: 1.5 });
    }
    if (MEASUREMENTS.includes(trial.role) || t < TRIALS_MADE)
      mark(context, "circle", at, radius, { ...thin, fill: theme.paper });
    else drawVerdict(context, theme, at, radius, Boolean(trial.accepted));
  });
  if (isDetailed && !Number.isNaN(centroid[0])) {
    mark(context, "circle", viewport.pixel(centroid), radius * 0.7, {
      ...thin,
      fill: theme.paper,
      alpha: 1,
    });
  }
}

/**
 * Draws a ring around a trial that was accepted, or a cross on one that was rejected.
 * @param {CanvasRenderingContext2D} context
 * @param {Theme} theme
 * @param {number[]} at
 * @param {number} radius
 * @param {boolean} isAccepted
 */
export function drawVerdict(context, theme, at, radius, isAccepted) {
  if (isAccepted) mark(context, "circle", at, radius * 1.9, { stroke: theme.good, width: 2 });
  else cross(context, at, radius, { stroke: theme.alarm, width: 2.2 });
}

/**
 * Returns the points to label at a step, the most important first.
 * @param {Run} run
 * @param {Pick<Frame, "step" | "t">} instant
 * @returns {LabelledPoint[]}
 */
export function labelledPoints(run, { step, t }) {
  const { base, values, stretch } = run.comparison(step);
  const best = base ? "" : values[0]; // the others are measured from it
  const test = run.testAt(step);
  const simplex = run.simplex(stretch ? step - 1 : step);
  const from = stretch ? 0 : test ? FIRST_TRIAL_MADE : 1; // a vertex is labelled where it rests
  /** @type {(name: string, rank: number, value: string) => LabelledPoint} */
  const vertex = (name, rank, value) => ({ name, value, at: simplex[rank], from });
  const isBeaten = stretch && t >= TRIALS_MADE && run.bestVertex(step) !== run.bestVertex(step - 1);
  const vertices = [
    vertex(isBeaten ? "old best" : "best", 0, best),
    vertex("worst", simplex.length - 1, values[2]),
  ];
  // A search's last simplex is small in its tolerance, and a third label would bury it.
  if (simplex.length > 2 && !test)
    vertices.push(vertex(simplex.length > 3 ? "2nd worst" : "2nd", simplex.length - 2, values[1]));
  if (test || run.isRestart(step)) return vertices;
  const trials = run.trials(step);
  // A stencil is often too small to be seen as more than a dot, so it is named as a whole.
  if (MEASUREMENTS.includes(trials[0]?.role))
    return [vertex(trials[0].role === "stencil" ? "stencil" : "best", 0, best)];
  const points = trials
    .map(({ role, at }, i) => ({
      name: TRIAL_NAMES[role] ?? "",
      value: values[3 + i],
      at,
      from: trialTimes(i, trials.length)[1],
    }))
    .filter(({ name, value }) => name || value);
  return [...points.slice(0, 2), ...vertices, ...points.slice(2)];
}

/**
 * Names the points of a step and gives their values, each on the side that faces away from the
 * others if there is room. Returns the boxes that the points and their labels fill.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {Frame} frame
 * @param {Area[]} taken the boxes to keep clear of
 */
export function drawValues(context, viewport, surface, run, { step, t }, taken) {
  const points = labelledPoints(run, { step, t });
  const pixels = points.map(({ at }) => viewport.pixel(at));
  const size = labelSize(surface, viewport.area);
  context.font = `${size}px ${surface.fontFamily}`;
  const labels = points.map(({ name, value = "" }, i) => {
    const texts = viewport.holds(pixels[i]) ? [`${name} ${value}`.trim(), value] : [];
    return texts
      .filter(Boolean)
      .flatMap((text) =>
        spotsAround(pixels[i], pixels, measured(context, text, size), 0.8 * surface.em),
      );
  });
  const dots = pixels.map((pixel) => boxAround(pixel, [surface.em, surface.em]));
  // Labels that are not yet shown are placed too, so that the others hold still through the step.
  const spots = placeLabels(labels, viewport.area, [...taken, ...dots]);
  spots.forEach((spot, i) => {
    if (spot && t >= points[i].from)
      label(context, spot.text, spot.centre, surface.theme, { align: "center" });
  });
  return [...dots, ...spots.flatMap((spot) => (spot ? [spot.box] : []))];
}

/**
 * Returns the size in pixels of the labels of a move, which grow a little with the picture.
 * @param {Surface} surface
 * @param {Area} area
 */
export const labelSize = (surface, [, , width, height]) =>
  clamp(Math.min(width, height) / 22, surface.fontSize(SMALLEST_LABEL), 1.15 * surface.em);

/**
 * Draws a restart's Nr candidates, which appear one by one, and then marks the winner.
 * @param {CanvasRenderingContext2D} context
 * @param {Pick<Viewport, "pixel">} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {Frame} frame
 */
export function drawCandidates(context, viewport, surface, run, { step, t }) {
  /** @type {{at: Point, winner?: number}[]} */
  const candidates = [...run.candidatesAt(step), ...run.scoutsAt(step)];
  const { theme } = surface;
  const { colour } = run.marks.probabilistic_restart;
  const radius = (candidates.length > 100 ? 0.12 : 0.33) * surface.em;
  for (const { at } of candidates.slice(
    0,
    Math.ceil(candidates.length * phase(t, HOLLOWS_MADE, CANDIDATES_DRAWN)),
  )) {
    mark(context, "circle", viewport.pixel(at), radius, {
      fill: theme.paper,
      stroke: theme.ink,
      width: radius / 3,
    });
  }
  const winner = candidates.find((candidate) => candidate.winner);
  if (!winner || t < WINNER_CHOSEN) return;
  const pixel = viewport.pixel(winner.at);
  mark(context, "circle", pixel, 0.42 * surface.em, {
    fill: colour,
    stroke: theme.paper,
    width: 1.5,
  });
  mark(context, "circle", pixel, surface.em * (2.4 - 1.6 * phase(t, WINNER_CHOSEN, START_MARKED)), {
    stroke: theme.ink,
    width: 3,
  });
}
