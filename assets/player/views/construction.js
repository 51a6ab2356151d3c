// Draws the simplex at one instant of one step, with the trial points that led to its move.

import { mixAll, phase } from "../core/maths.js";
import { cross, label, mark, path } from "../core/drawing.js";

const TRIAL_NAMES = {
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

// Moments of a step, whose time `t` goes from 0 to 1.
const TRIALS_MADE = 0.45; // then the vertices glide
export const CANDIDATES_DRAWN = 0.3;
export const WINNER_CHOSEN = 0.35;
export const START_MARKED = 0.55; // then a restart's simplex grows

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
  const glide = phase(t, TRIALS_MADE, 1);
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

/** Draws the simplex and, for a move, the one before it. `labels` names the points. */
export function drawSimplex(context, viewport, player, run, { step, t }, { labels }) {
  const { theme } = player;
  const unit = player.em / 14;
  const { colour } = player.marks[run.search(step).kind];
  const pixels = verticesAt(run, step, t).map((vertex) => viewport.pixel(vertex));
  const extent = Math.max(
    ...pixels.map(([x, y]) => Math.hypot(x - pixels[0][0], y - pixels[0][1])),
  );
  const isMove = !run.isRestart(step);
  if (!isMove && t < START_MARKED) return;
  if (isMove) {
    const old = run.simplex(step - 1).map((vertex) => viewport.pixel(vertex));
    outline(context, old, { stroke: theme.ink, width: 1.2 * unit, dash: [4, 4], alpha: 0.55 });
  }
  outline(context, pixels, { fill: `${colour}66`, stroke: theme.ink, width: 2 * unit });
  const radius = Math.min(4.5, 2 + extent / 14) * unit;
  if (isMove && (labels || extent > 9))
    drawMove(context, viewport, player, run, step, t, labels, radius);
  if (labels) drawNames(context, viewport, player, run, step, t, pixels);
  pixels.toReversed().forEach((pixel, i) => {
    const fill = i === pixels.length - 1 ? theme.ink : colour;
    mark(context, "circle", pixel, radius, { fill, stroke: theme.paper, width: 1.2 });
  });
}

/**
 * Draws a step's trial points in turn: a ring if accepted, a cross if rejected, and a red line
 * where one was projected onto the box.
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
    const shown = phase(
      t,
      (TRIALS_MADE * i) / trials.length,
      (TRIALS_MADE * (i + 1)) / trials.length,
    );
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
    if (MEASUREMENTS.includes(trial.role))
      mark(context, "circle", at, radius, { ...thin, fill: theme.paper });
    else if (trial.accepted)
      mark(context, "circle", at, radius * 1.9, { stroke: theme.good, width: 2 });
    else cross(context, at, radius, { stroke: theme.alarm, width: 2.2 });
  });
  if (labels && !Number.isNaN(centroid[0])) {
    mark(context, "circle", viewport.pixel(centroid), radius * 0.7, {
      ...thin,
      fill: theme.paper,
      alpha: 1,
    });
  }
}

/**
 * Labels the points, each on the side that faces away from the simplex. A label that would overlap
 * another on both sides is left out.
 */
function drawNames(context, viewport, player, run, step, t, pixels) {
  const names = [];
  const { role } = run.trials(step)[0];
  if (run.isRestart(step)) {
    if (t === 1) names.push(["best", pixels[0]], ["worst", pixels.at(-1)]);
  } else if (MEASUREMENTS.includes(role)) {
    // A stencil is often too small to be seen as more than a dot, so it is named as a whole.
    if (t === 1) names.push([role === "stencil" ? "stencil" : "best", pixels[0]]);
  } else {
    const old = run.simplex(step - 1);
    for (const trial of t >= TRIALS_MADE ? run.trials(step).reverse() : []) {
      if (trial.role in TRIAL_NAMES)
        names.push([TRIAL_NAMES[trial.role], viewport.pixel(trial.at)]);
    }
    if (role !== "gradient") names.push(["worst", viewport.pixel(old.at(-1))]);
    const isStillBest = run.bestVertex(step) === run.bestVertex(step - 1);
    names.push([isStillBest ? "best" : "old best", viewport.pixel(old[0])]);
  }
  const { em } = player;
  const [left, , width, height] = viewport.area;
  const taken = [];
  const middle = pixels.reduce((sum, pixel) => sum + pixel[1], 0) / pixels.length;
  for (const [name, [x, y]] of names) {
    const half = context.measureText(name).width / 2 + 2;
    const side = y > middle ? 1 : -1;
    const centre = Math.min(left + width - half, Math.max(left + half, x));
    const isFree = (row) =>
      row > 0.5 * em &&
      row < height - 1.8 * em &&
      taken.every(
        (other) =>
          Math.abs(other.row - row) > em * 0.9 ||
          Math.abs(other.centre - centre) > other.half + half,
      );
    const row = [y + side * em * 1.1, y - side * em * 1.1].find(isFree);
    if (row === undefined) continue;
    taken.push({ row, centre, half });
    label(context, name, [centre, row], player.theme, { align: "center" });
  }
}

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
