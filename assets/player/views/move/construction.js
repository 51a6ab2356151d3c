// Draws the simplex at one instant of one step, with the trial points that led to its move.

import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { clamp, mix, mixAll, phase } from "../../core/maths.js";
import { cross, label, mark, path } from "../../drawing/shapes.js";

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
const LARGE_ENOUGH = 3.5; // the size, in ems, from which a simplex on the landscape gets values

// Moments of a step, whose time `t` goes from 0 to 1.
export const FIRST_TRIAL_MADE = 0.2;
export const TRIALS_MADE = 0.45; // then the vertices glide
export const CANDIDATES_DRAWN = 0.3;
export const WINNER_CHOSEN = 0.35;
export const START_MARKED = 0.55; // then a restart's simplex grows

/**
 * Returns a frame that holds back its step's outcome, for a lesson that asks what happens next.
 * Views then show the reflected point and its value, and nothing that follows from it.
 */
export const heldBack = (frame) => ({
  ...frame,
  t: Math.min(frame.t, FIRST_TRIAL_MADE),
  isHeldBack: true,
});

/** Returns the vertices at time `t` of `step`, best first: on the plane, or else in `space`. */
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

/** Returns the point that a search starts from: a vertex that it kept, or its first trial. */
export function restartPoint(run, step, space = run) {
  return space.point(Math.min(...run.vertices(step)));
}

/** Draws a triangle or, beyond two variables, every edge of the projected simplex. */
function outline(context, pixels, style) {
  if (pixels.length <= 3) return path(context, pixels, { ...style, close: true });
  const edges = pixels.flatMap((from, i) => pixels.slice(0, i).flatMap((to) => [from, to]));
  path(context, edges, {
    ...style,
    fill: null,
    width: style.width / 2,
    alpha: 0.7 * (style.alpha ?? 1),
  });
}

/**
 * Draws the simplex and, for a move, the one before it. Its points get their values if it is large
 * enough. With `labels` they always do, and their names too, clear of the boxes `taken`.
 */
export function drawSimplex(context, viewport, player, run, frame, { labels, taken = [] }) {
  const { step, t } = frame;
  const { theme, em } = player;
  const unit = em / 14;
  const { colour } = player.marks[run.search(step).kind];
  const pixels = verticesAt(run, step, t).map((vertex) => viewport.pixel(vertex));
  const extent = extentOf(pixels);
  if (run.isRestart(step) && t < START_MARKED) return;
  const showsMove = !run.isRestart(step) && !run.testAt(step);
  const old = showsMove ? run.simplex(step - 1).map((vertex) => viewport.pixel(vertex)) : [];
  if (showsMove)
    outline(context, old, { stroke: theme.ink, width: 1.2 * unit, dash: [4, 4], alpha: 0.55 });
  outline(context, pixels, { fill: `${colour}66`, stroke: theme.ink, width: 2 * unit });
  const radius = Math.min(4.5, 2 + extent / 14) * unit;
  if (showsMove && (labels || extent > 9))
    drawMove(context, viewport, player, run, step, t, labels, radius);
  for (const pixel of labels ? old : [])
    mark(context, "circle", pixel, 0.6 * radius, { fill: theme.muted });
  for (const pixel of pixels)
    mark(context, "circle", pixel, radius, { fill: colour, stroke: theme.paper, width: 1.2 });
  const best = showsMove && t < TRIALS_MADE ? old[0] : pixels[0];
  mark(context, "circle", best, radius, { fill: theme.ink, stroke: theme.paper, width: 1.2 });
  if (labels) drawValues(context, viewport, player, run, frame, { named: true, taken });
  else if (extentOf(showsMove ? old : pixels) > LARGE_ENOUGH * em) {
    // An optimum's star has its number below it, to the right.
    const stars = run.optimaAt(step).map(({ at }) => viewport.pixel(at));
    const boxes = stars.map(([x, y]) => boxAround([x + em / 2, y + em / 3], [2.6 * em, 2.2 * em]));
    drawValues(context, viewport, player, run, frame, { named: false, taken: boxes });
  }
}

/** Returns how far the farthest of the pixels is from the first. */
const extentOf = (pixels) =>
  Math.max(...pixels.map(([x, y]) => Math.hypot(x - pixels[0][0], y - pixels[0][1])));

/** Returns when trial `index` of `count` is begun and made. The first never betrays the count. */
function trialTimes(index, count) {
  if (!index) return [0, FIRST_TRIAL_MADE];
  return [index - 1, index].map((i) => mix(FIRST_TRIAL_MADE, TRIALS_MADE, i / (count - 1)));
}

/**
 * Draws a step's trial points in turn, with a red line where one was projected onto the box. Once
 * all are made, each gets a ring if accepted and a cross if rejected.
 */
function drawMove(context, viewport, player, run, step, t, labels, radius) {
  const { theme } = player;
  const trials = run.trials(step);
  const centroid = run.centroid(step);
  const old = run.simplex(step - 1);
  const worst = viewport.pixel(old.at(-1));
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
    else drawVerdict(context, theme, at, radius, trial.accepted);
  });
  if (labels && !Number.isNaN(centroid[0])) {
    mark(context, "circle", viewport.pixel(centroid), radius * 0.7, {
      ...thin,
      fill: theme.paper,
      alpha: 1,
    });
  }
}

/** Draws a ring around a trial that was accepted, or a cross on one that was rejected. */
export function drawVerdict(context, theme, at, radius, isAccepted) {
  if (isAccepted) mark(context, "circle", at, radius * 1.9, { stroke: theme.good, width: 2 });
  else cross(context, at, radius, { stroke: theme.alarm, width: 2.2 });
}

/**
 * Returns the points to label at a step, the most important first. Each has the point `at`, a `name`
 * or a `value` or both, and the moment `from` which it is shown.
 */
export function labelledPoints(run, { step, t }) {
  const { values, stretch } = run.comparison(step);
  const test = run.testAt(step);
  const simplex = run.simplex(stretch ? step - 1 : step);
  const from = stretch ? 0 : test ? FIRST_TRIAL_MADE : 1; // a vertex is labelled where it rests
  const vertex = (name, rank, value) => ({ name, value, at: simplex.at(rank), from });
  const isBeaten = stretch && t >= TRIALS_MADE && run.bestVertex(step) !== run.bestVertex(step - 1);
  const vertices = [
    vertex(isBeaten ? "old best" : "best", 0, values[0]),
    vertex("worst", -1, values[2]),
  ];
  if (simplex.length > 2) vertices.push(vertex("", -2, values[1]));
  if (test || run.isRestart(step)) return vertices;
  const trials = run.trials(step);
  // A stencil is often too small to be seen as more than a dot, so it is named as a whole.
  if (MEASUREMENTS.includes(trials[0]?.role))
    return [vertex(trials[0].role === "stencil" ? "stencil" : "best", 0, values[0])];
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

/** Labels the points, each on the side that faces away from the others if there is room. */
function drawValues(context, viewport, player, run, { step, t }, { named, taken }) {
  const { shared } = run.comparison(step);
  const points = labelledPoints(run, { step, t }).filter(({ value }) => named || value);
  const pixels = points.map(({ at }) => viewport.pixel(at));
  const size = named ? labelSize(player, viewport.area) : smallestLabel(player);
  context.font = `${size}px ${player.fontFamily}`;
  const labels = points.map(({ name, value = "" }, i) => {
    // Only the magnifier says what the ellipsis stands for.
    const texts = named ? [`${name} ${value}`.trim(), value] : [value.replace("…", shared)];
    return (viewport.holds(pixels[i]) ? texts.filter(Boolean) : []).flatMap((text) =>
      spotsAround(pixels[i], pixels, measured(context, text, size), 0.8 * player.em),
    );
  });
  const dots = pixels.map((pixel) => boxAround(pixel, [player.em, player.em]));
  // Labels that are not yet shown are placed too, so that the others hold still through the step.
  placeLabels(labels, viewport.area, [...taken, ...dots]).forEach((spot, i) => {
    if (spot && t >= points[i].from)
      label(context, spot.text, spot.centre, player.theme, { align: "center" });
  });
}

const smallestLabel = ({ em, isPresenting }) => (isPresenting ? em : 0.86 * em);

/** Returns the size in pixels of the magnifier's labels, which grow a little with the picture. */
export const labelSize = (player, [, , width, height]) =>
  clamp(Math.min(width, height) / 22, smallestLabel(player), 1.15 * player.em);

/** Draws a restart's Nr candidates, which appear one by one, and then marks the winner. */
export function drawCandidates(context, viewport, player, run, { step, t }) {
  const candidates = [...run.candidatesAt(step), ...run.scoutsAt(step)];
  const { theme } = player;
  const { colour } = player.marks.probabilistic_restart;
  const radius = (candidates.length > 100 ? 0.12 : 0.27) * player.em;
  for (const { at } of candidates.slice(
    0,
    Math.ceil(candidates.length * phase(t, 0, CANDIDATES_DRAWN)),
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
  mark(context, "circle", pixel, 0.42 * player.em, {
    fill: colour,
    stroke: theme.paper,
    width: 1.5,
  });
  mark(context, "circle", pixel, player.em * (2.4 - 1.6 * phase(t, WINNER_CHOSEN, START_MARKED)), {
    stroke: colour,
    width: 3,
  });
}
