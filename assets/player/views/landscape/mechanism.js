// Draws how an option acts, while its slider is in use. Python chose the step.

import { clamp, mean } from "../../core/maths.js";
import { label, line, mark, path } from "../../drawing/shapes.js";
import { drawCandidates, drawSimplex, restartPoint } from "../move/construction.js";
import { degenerateTwin, toleranceOutline } from "../move/tolerance.js";
import { drawFootnote, name, reserve, vertexPixels } from "./annotations.js";
import { drawChoice } from "./restarts.js";

/** @import { Gauge, Mechanism } from "../../types/scene.js" */
/** @import { Scene } from "./annotations.js" */

const MOST_STARTS = 300;
const LEAST_DECADES = 4; // on a gauge, so that a near miss looks like one
const TINIEST = 1e-300; // stands for 0 on a gauge's scale of powers of ten

/**
 * Marks where all the probabilistic restarts began.
 * @param {Scene} scene
 * @param {number} step the restart whose candidates are on show
 */
function drawStarts(scene, step) {
  const { context, viewport, surface, run } = scene;
  const { colour, shape } = run.marks.probabilistic_restart;
  const pixels = run.searches
    .filter(({ kind, first }) => kind === "probabilistic_restart" && first !== step)
    .slice(0, MOST_STARTS)
    .map(({ first }) => viewport.pixel(restartPoint(run, first)));
  const style = { fill: colour, stroke: surface.theme.ink, width: 2 };
  for (const pixel of pixels) mark(context, shape, pixel, 0.5 * surface.em, style);
  reserve(scene, pixels);
  if (pixels.length) name(scene, "an earlier winner", pixels[0], { gap: 0.8 });
}

/**
 * Draws a measurement and its tolerance on a scale of powers of ten, at the foot of the picture.
 * @param {Scene} scene
 * @param {Gauge} gauge
 */
function drawGauge({ context, viewport, surface, taken }, gauge) {
  const { theme, em } = surface;
  const [left, top, width, height] = viewport.area;
  const box = /** @type {const} */ ([left, top + height - 4.2 * em, width, 4.2 * em]);
  const [from, to, y] = [left + em, left + width - em, box[1] + 2.1 * em];
  const [value, limit] = [gauge.value ?? Infinity, gauge.tolerance].map((each) =>
    Math.log10(clamp(each, TINIEST, 1 / TINIEST)),
  );
  const decades = Math.max(LEAST_DECADES, 2 * Math.abs(value - limit));
  /** @param {number} power */
  const x = (power) => (from + to) / 2 + ((power - (value + limit) / 2) / decades) * (to - from);
  context.fillStyle = `${theme.paper}e6`;
  context.fillRect(...box);
  line(context, [from, y], [to, y], { stroke: theme.muted, width: 2 });
  // Nothing is under a tolerance of 0.
  const end = gauge.tolerance > 0 ? x(limit) : from;
  line(context, [from, y], [end, y], { stroke: theme.alarm, width: em / 2.5, alpha: 0.55 });
  line(context, [end, y - em / 2], [end, y + em / 2], { stroke: theme.alarm, width: 3 });
  mark(context, "triangle-down", [x(value), y - 0.45 * em], em / 3, { fill: theme.ink });
  context.font = surface.font(1, 700);
  /** @type {(text: string, at: number, dy: number, colour: string) => void} */
  const write = (text, at, dy, colour) => {
    const half = context.measureText(text).width / 2;
    const centre = [clamp(at, from + half, to - half), y + dy * em];
    label(context, text, centre, theme, { align: "center", colour });
  };
  write(`this simplex: ${gauge.measured}`, x(value), -1.35, theme.ink);
  write(`${gauge.verdict} below ${gauge.limit}`, end, 1.25, theme.alarm);
  taken.push([...box]);
}

/**
 * Draws what a tolerance allows: the region into which the simplex must fit, or beside the simplex
 * one that would just count as degenerate.
 * @param {Scene} scene
 * @param {number} step
 * @param {Gauge} gauge
 */
function drawLimit(scene, step, gauge) {
  const { context, viewport, surface, run } = scene;
  const { theme, em } = surface;
  const style = { fill: `${theme.alarm}22`, stroke: theme.alarm, width: 2, close: true };
  const own = vertexPixels(scene, step);
  const isSize = gauge.name === "size";
  const points = isSize
    ? toleranceOutline(run, { name: "size", step })
    : degenerateTwin(run, step, gauge.name);
  reserve(scene, own);
  if (!points || !gauge.tolerance) return;
  const pixels = points.map((point) => viewport.pixel(point));
  if (pixels.some((pixel) => Math.hypot(...pixel) > 1000 * em)) return; // far outside the picture
  path(context, pixels, style);
  if (isSize) return name(scene, "small: it fits in here", pixels[1], { gap: 0.4, crowd: own });
  for (const pixel of pixels) mark(context, "circle", pixel, em / 4, { fill: theme.alarm });
  reserve(scene, pixels);
  /** @param {number[][]} corners */
  const middle = (corners) => [0, 1].map((axis) => mean(corners.map((corner) => corner[axis])));
  name(scene, "a shape at the limit", middle(pixels), { crowd: own, gap: 1.5 });
  name(scene, "this run's thinnest", middle(own), { crowd: pixels, gap: 1.5 });
}

/**
 * Draws the path on which the lowest point of the penalised landscape has slid as λ rose.
 * @param {Scene} scene
 * @param {Mechanism["slide"]} slide
 */
function drawSlide(scene, slide) {
  const { context, viewport, surface } = scene;
  const { theme, em } = surface;
  const pixels = slide.map(({ at }) => viewport.pixel(at));
  path(context, pixels, { stroke: theme.penalty, width: em / 4 });
  pixels.forEach((pixel, i) => {
    const isLast = i === pixels.length - 1;
    const fill = isLast ? theme.penalty : theme.paper;
    mark(context, "circle", pixel, em / (isLast ? 2 : 4), {
      fill,
      stroke: theme.penalty,
      width: 2,
    });
  });
  reserve(scene, pixels);
  for (const [i, { words }] of [...slide.entries()].reverse())
    if (words) name(scene, words, pixels[i], { crowd: pixels });
}

/**
 * Draws an option's mechanism over the landscape.
 * @param {Scene} scene
 * @param {Mechanism} mechanism
 */
export function drawMechanism(scene, { option, step, gauge, slide }) {
  const { context, viewport, surface, run } = scene;
  const frame = { step, t: 1, playing: false, steps: [step] };
  if (option === "n_candidates") {
    drawCandidates(context, viewport, surface, run, frame);
    drawStarts(scene, step);
    if (run.candidatesAt(step).length) drawChoice(scene, frame, { namesHollow: false });
  }
  if (gauge) {
    drawGauge(scene, gauge);
    drawLimit(scene, step, gauge);
    drawSimplex(context, viewport, surface, run, { ...frame, step: step + 1 }, { isResting: true });
  }
  if (option !== "penalty_step") return;
  drawSlide(scene, slide);
  drawFootnote(scene, "contours of f with the penalty");
}
