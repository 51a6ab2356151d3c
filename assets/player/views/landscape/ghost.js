// Draws the run before the latest change, faintly: its ghost.

import { mark } from "../../drawing/shapes.js";
import { restartPoint } from "../move/construction.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */

/**
 * Draws where a run started its searches, and the optima that it saved.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewport} viewport
 * @param {Surface} surface
 * @param {Run} run
 */
export function drawGhost(context, viewport, { theme, em }, run) {
  const style = { stroke: theme.comparison, width: 1.5, alpha: 0.75 };
  for (const { kind, first } of run.searches) {
    mark(context, run.marks[kind].shape, viewport.pixel(restartPoint(run, first)), em / 3.2, style);
  }
  for (const { at } of run.optimaAt(run.length))
    mark(context, "star", viewport.pixel(at), 0.8 * em, style);
}
