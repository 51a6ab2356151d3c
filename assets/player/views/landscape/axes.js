// The axes of a picture of the box. The landscape and φ share them, so that a point keeps its place
// on the screen when one takes over from the other.

import { measured, placeLabels } from "../../drawing/labels.js";
import { label, line } from "../../drawing/shapes.js";
import { clamp, mixAll, number, ticks } from "../../core/maths.js";
import { shortened } from "../../core/names.js";
import { limitStretch } from "../../drawing/viewport.js";
import { sideOf } from "../../state/shots.js";

/** @import { Layer } from "../../drawing/layer.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Track } from "../../types/view.js" */

const NARROWEST_WITH_TICKS = 12; // in em; a narrower picture has no room for tick labels

/** @param {Layer} layer */
const hasTicks = (layer) => layer.measure().width >= NARROWEST_WITH_TICKS * layer.surface.em;

/**
 * Returns the area of a layer that is left for the picture beside its axes.
 * @param {Layer} layer
 */
export function areaInsideAxes(layer) {
  const { width, height, surface } = layer.measure();
  const left = (hasTicks(layer) ? 3 : 1.2) * surface.em;
  return limitStretch([left, 1, width - left - 1, height - 1.5 * surface.em]);
}

/**
 * Draws the tick labels and the names of the axes on a layer. Far in, where a label would need more
 * digits than there is room for, there are none.
 * @param {Layer} layer
 * @param {Viewport} viewport
 * @param {Track} track
 */
export function drawAxes(layer, viewport, track) {
  const { context, surface } = layer;
  const { theme, em } = surface;
  const [x, y, width, height] = viewport.area;
  const { bounds, axes } = track;
  const [low, high] = [
    [0, 2],
    [1, 3],
  ].map((edges) => track.toUser(edges.map((edge) => viewport.window[edge])));
  /** @type {(value: number, axis: number) => number} */
  const share = (value, axis) => (value - bounds[axis][0]) / (bounds[axis][1] - bounds[axis][0]);
  const muted = { colour: theme.muted };
  const [across, up] = axes.map(shortened);
  const room = Math.max(2 * em, 1.2 * context.measureText(across).width + em);
  const [columns, rows] = [width / (5 * em), height / (4.5 * em)].map((howMany, axis) =>
    ticks(low[axis], high[axis], howMany),
  );
  const areShort = rows.every(
    (tick) => context.measureText(tick.label).width < Math.min(x - 3, 4 * em),
  );
  const isLabelled = hasTicks(layer) && (areShort || sideOf(viewport.window) >= 1);
  for (const tick of columns) {
    const at = viewport.x(share(tick.value, 0));
    if (isLabelled && at < x + width - room)
      label(context, tick.label, [at, y + height + 0.75 * em], theme, {
        ...muted,
        align: "center",
      });
  }
  for (const tick of rows) {
    const at = viewport.y(share(tick.value, 1));
    if (isLabelled && at > y + 2 * em)
      label(context, tick.label, [x - 3, at], theme, { ...muted, align: "right" });
  }
  context.font = surface.font(1, 600);
  label(context, across, [x + width - 2, y + height + 0.7 * em], theme, { align: "right" });
  const start = Math.max(2, x - 4 - context.measureText(up).width);
  label(context, up, [start, y + 0.7 * em], theme);
}

/**
 * Returns the sides of the box that are in view, each as its axis, which end of it, and two pixels.
 * @param {Viewport} viewport
 */
function boundsInView(viewport) {
  const { window } = viewport;
  const [left, right, bottom, top] = window.map((edge) => clamp(edge, 0, 1));
  const sides = [0, 1].flatMap((end) => [
    { axis: 0, end, from: viewport.pixel([end, bottom]), to: viewport.pixel([end, top]) },
    { axis: 1, end, from: viewport.pixel([left, end]), to: viewport.pixel([right, end]) },
  ]);
  return sides.filter(({ axis, end }) => window[2 * axis] <= end && end <= window[2 * axis + 1]);
}

/**
 * Draws the bounds that are in view: as a thin outline of the whole box, or from nearby as walls.
 * From then on, the layer's drawing is confined to the picture.
 * @param {Layer} layer
 * @param {Viewport} viewport
 */
export function drawBounds({ context, surface: { theme, em } }, viewport) {
  const isNear = sideOf(viewport.window) < 1;
  viewport.clip(context);
  const style = isNear ? { stroke: theme.ink, width: em / 5 } : { stroke: theme.muted, width: 1.2 };
  for (const { from, to } of boundsInView(viewport)) line(context, from, to, style);
  if (!isNear) return;
  context.strokeStyle = theme.grid;
  context.lineWidth = 2;
  context.strokeRect(...viewport.area);
}

/**
 * Names the bounds that are in view, on their outer side and clear of the boxes `taken`. Returns
 * the boxes that the names fill.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Track} track
 * @param {Area[]} taken
 */
export function nameBounds(context, viewport, surface, { axes, bounds }, taken) {
  context.font = surface.font(1, 700);
  const sides = boundsInView(viewport).filter(({ axis }) => axes[axis]);
  const labels = sides.map(({ axis, end, from, to }) => {
    const text = `bound: ${shortened(axes[axis])} = ${number(bounds[axis][end], 6)}`;
    const words = measured(context, text, surface.fontSize(1));
    const outwards = (axis === end ? -1 : 1) * (words.size[axis] / 2 + surface.em / 3);
    return [0.15, 0.85, 0.5].map((share) => {
      const centre = mixAll(from, to, share);
      centre[axis] += outwards;
      return { ...words, centre };
    });
  });
  const spots = placeLabels(labels, viewport.area, taken).filter((spot) => spot !== null);
  for (const { text, centre } of spots)
    label(context, text, centre, surface.theme, { align: "center" });
  return spots.map(({ box }) => box);
}
