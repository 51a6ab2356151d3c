// The axes of a picture of the box. The landscape and φ share them, so that a point keeps its place
// on the screen when one takes over from the other.

import { label } from "../../drawing/shapes.js";
import { ticks } from "../../core/maths.js";
import { shortened } from "../../core/names.js";
import { limitStretch, UNIT } from "../../drawing/viewport.js";

/** @import { Layer } from "../../drawing/layer.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { UnitWindow } from "../../types/scene.js" */
/** @import { Track } from "../../types/view.js" */

export const MARGIN = 0.025; // beyond the box, so that a point on a bound is drawn whole
/** @type {UnitWindow} */
export const WHOLE_BOX = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];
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
 * Draws the tick labels, the names of the axes and the outline of the box on a layer.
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
  for (const tick of ticks(low[0], high[0], width / (5 * em))) {
    const at = viewport.x(share(tick.value, 0));
    if (hasTicks(layer) && at < x + width - room)
      label(context, tick.label, [at, y + height + 0.75 * em], theme, {
        ...muted,
        align: "center",
      });
  }
  for (const tick of ticks(low[1], high[1], height / (4.5 * em))) {
    const at = viewport.y(share(tick.value, 1));
    if (hasTicks(layer) && at > y + 2 * em)
      label(context, tick.label, [x - 3, at], theme, { ...muted, align: "right" });
  }
  context.font = surface.font(1, 600);
  label(context, across, [x + width - 2, y + height + 0.7 * em], theme, { align: "right" });
  const start = Math.max(2, x - 4 - context.measureText(up).width);
  label(context, up, [start, y + 0.7 * em], theme);
  viewport.clip(context);
  context.strokeStyle = theme.muted;
  context.lineWidth = 1.2;
  context.strokeRect(...viewport.rectangle(UNIT));
}
