// Draws the tolerance that ended a search, as the region into which the simplex had to fit.

import { labelSize } from "./construction.js";
import { label, path } from "../../drawing/shapes.js";
import { boxAround, measured, placeLabels, spotsAround } from "../../drawing/labels.js";
import { clamp, count, mixAll, number, phase } from "../../core/maths.js";
import { TRIALS_MADE } from "../../state/moments.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { HeldTest, Point } from "../../types/scene.js" */
/** @import { Frame } from "../../types/view.js" */

const BESIDE = 0.25; // the gap between a simplex and its degenerate twin, as a share of their length
const VISIBLE_SHAPE = 0.4; // a thinner wedge is widened to about this, and the simplex with it

/** @type {(a: number[], b: number[]) => number[]} */
const minus = (a, b) => a.map((value, axis) => value - b[axis]);

/**
 * Returns how far a point is from the edge between two others.
 * @param {number[]} point
 * @param {number[]} from
 * @param {number[]} to
 */
function offEdge(point, from, to) {
  const [[x, y], [u, v]] = [minus(point, from), minus(to, from)];
  const along = clamp((x * u + y * v) / (u * u + v * v || 1), 0, 1);
  return Math.hypot(...minus(point, mixAll(from, to, along)));
}

/**
 * Returns the corners of a regular polygon that has one of them to the right of its centre.
 * @param {number[]} centre
 * @param {number} radius
 * @param {number} sides
 */
const polygon = ([x, y], radius, sides) =>
  Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * i) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

/**
 * Returns how many times wider than it is a degenerate simplex is drawn.
 * @param {Run} run
 * @param {Pick<HeldTest, "name" | "step">} test
 */
export function widening(run, { name, step }) {
  const factor = name === "shape" ? VISIBLE_SHAPE / run.steps.shape_tol[step] : 1;
  return factor < 2 ? 1 : +factor.toPrecision(1);
}

/**
 * Returns a triangle's best vertex, and the shorter and the longer edge from it.
 * @param {Run} run
 * @param {number} step
 */
function edges(run, step) {
  const [best, ...others] = run.simplex(step);
  const vectors = others.map((vertex) => minus(vertex, best));
  return [best, ...vectors.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))];
}

/**
 * Returns the triangle of a step, stretched `factor` times across its longer edge.
 * @param {Run} run
 * @param {number} step
 * @param {number} factor
 */
export function widened(run, step, factor) {
  const [[x, y], short, [u, v]] = edges(run, step);
  const across = ((factor - 1) * (u * short[1] - v * short[0])) / (u * u + v * v);
  return [
    [x, y],
    [x + short[0] - across * v, y + short[1] + across * u],
    [x + u, y + v],
  ];
}

/**
 * Returns the outline of the region that a test allows, or null if it has none on the plane.
 *
 * The size of (7) sums over the axes, so every vertex is in a diamond around the best. In (9), a
 * triangle's shorter edge ends in a circle, or its angle at the best vertex fits in a wedge.
 * @param {Run} run
 * @param {Pick<HeldTest, "name" | "step">} test
 */
export function toleranceOutline(run, test, factor = widening(run, test)) {
  const { name, step } = test;
  const { steps } = run;
  if (name === "size") return polygon(run.simplex(step)[0], steps.small_tol[step], 4);
  if (name === "spread" || run.variables !== 2 || run.vertexCount !== 3) return null;
  const [best, short, [u, v]] = edges(run, step);
  if (name === "edge_ratio")
    return polygon(best, steps.edge_ratio_tol[step] * Math.hypot(u, v), 48);
  const slope = factor * Math.tan(Math.asin(Math.min(steps.shape_tol[step], 0.99)));
  /** @type {(along: number, side: number) => number[]} */
  const corner = (along, side) => [
    best[0] + along * u - side * slope * v,
    best[1] + along * v + side * slope * u,
  ];
  // A best vertex between the other two has an angle near 180°, and a wedge on either side.
  const behind = short[0] * u + short[1] * v < 0 ? [corner(-1, -1), corner(-1, 1), best] : [];
  return [best, corner(1, -1), corner(1, 1), best, ...behind];
}

/**
 * Returns a triangle that would just count as degenerate, or null if there is none to draw. It has
 * the long edge of the step's simplex, and lies beside it.
 * @param {Run} run
 * @param {number} step
 * @param {HeldTest["name"]} name the measure by which it is degenerate
 */
export function degenerateTwin(run, step, name) {
  const { edge_ratio_tol: ratios, shape_tol: shapes } = run.steps;
  const tolerance = name === "shape" ? shapes[step] : name === "edge_ratio" ? ratios[step] : 0;
  if (!tolerance || run.variables !== 2 || run.vertexCount !== 3) return null;
  const [best, short, [u, v]] = edges(run, step);
  const length = Math.hypot(u, v);
  const side = Math.sign(u * short[1] - v * short[0]) || 1;
  const ownAngle = Math.acos(
    clamp((u * short[0] + v * short[1]) / (length * Math.hypot(...short)), -1, 1),
  );
  const narrowest = Math.asin(Math.min(tolerance, 1));
  const sharp = ownAngle > Math.PI / 2 ? Math.PI - narrowest : narrowest;
  const [share, angle] =
    name === "shape" ? [Math.hypot(...short) / length, sharp] : [tolerance, ownAngle];
  /** @type {(along: number, across: number) => number[]} */
  const at = (along, across) => {
    const off = side * (across - BESIDE);
    return [best[0] + along * u - off * v, best[1] + along * v + off * u];
  };
  return [at(0, 0), at(share * Math.cos(angle), -share * Math.sin(angle)), at(1, 0)];
}

/**
 * Draws and names the tolerance, if a test ended the search at this step. The name keeps clear of
 * the boxes `taken`. Returns the boxes that it fills.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 * @param {Frame} frame
 * @param {Area[]} taken
 */
export function drawTolerance(context, viewport, surface, run, { step, t }, taken) {
  const test = run.testAt(step);
  if (!test || t < TRIALS_MADE) return [];
  const { theme, em } = surface;
  const fullFactor = widening(run, test);
  const factor = 1 + (fullFactor - 1) * phase(t, TRIALS_MADE, 1);
  /** @param {number[][]} points */
  const toPixels = (points) => points.map((point) => viewport.pixel(point));
  const outline = toleranceOutline(run, test, factor);
  if (!outline) return [];
  const corners = toPixels(outline);
  const style = { fill: `${theme.alarm}14`, stroke: theme.alarm, width: 2, close: true };
  path(context, corners, style);
  const size = labelSize(surface, viewport.area);
  context.font = `${size}px ${surface.fontFamily}`;
  const name = measured(context, `${test.verdict} within ${test.symbol} = ${test.tolerance}`, size);
  // The name stands at the corner that is farthest from the edges, and so from the vertices' labels.
  const vertices = toPixels(run.simplex(step));
  /** @param {Point} corner */
  const room = (corner) => Math.min(...vertices.map((end) => offEdge(corner, vertices[0], end)));
  const corner = corners.reduce((a, b) => (room(b) > room(a) ? b : a));
  const labels = [spotsAround(corner, corners, name, 3)];
  if (fullFactor > 1) {
    const { colour } = run.markAt(step);
    const wide = toPixels(widened(run, step, factor));
    path(context, wide, { fill: `${colour}66`, stroke: theme.ink, dash: [4, 4], close: true });
    const times = fullFactor < 1e7 ? count(fullFactor) : number(fullFactor);
    const note = measured(context, `red and dashed: width × ${times}`, size);
    const [, , width, height] = viewport.area;
    labels.push(
      [0.9 * em, 2.1 * em, height - 2 * em].map((y) => ({ ...note, centre: [width, y] })),
    );
  }
  const dots = vertices.map((pixel) => boxAround(pixel, [em, em]));
  const spots = placeLabels(labels, viewport.area, [...taken, ...dots]).filter(
    (spot) => spot !== null,
  );
  for (const { text, centre } of t === 1 ? spots : []) {
    const colour = text === name.text ? theme.alarm : theme.ink;
    label(context, text, centre, theme, { align: "center", colour });
  }
  return spots.map(({ box }) => box);
}
