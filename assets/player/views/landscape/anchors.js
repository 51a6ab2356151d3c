// Finds places on a sheet's contours and boundaries where a label can lie along the line.

import { SURVEY_SIZE } from "../../drawing/grid.js";

/** @import { Samples, Survey } from "../../drawing/grid.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Point } from "../../types/scene.js" */

/**
 * A pixel on a line. `uphill` is the direction in which the values rise, and `slope` their rise in
 * one pixel.
 * @typedef {{pixel: Point, uphill: number[], slope: number, isFeasible: boolean}} Anchor
 */
/** @typedef {(samples: Samples) => Float64Array} Quantity */

const MOST_MISS = 1.5; // pixels between an anchor and its line
const MOST_BEND = 0.25; // how far a line may leave a label at its ends, as a share of half its length

/**
 * Returns the places at which a quantity seems to have a value, judging by a survey alone.
 * @param {Survey} survey
 * @param {Viewport} viewport
 * @param {Quantity} quantity
 * @param {number} level
 */
export function crossings(survey, viewport, quantity, level) {
  const values = quantity(survey);
  const [left, top, width, height] = viewport.rectangle(survey.window);
  const [across, down] = [width / SURVEY_SIZE, height / SURVEY_SIZE];
  /** @type {Anchor[]} */
  const anchors = [];
  for (let j = 1; j < SURVEY_SIZE - 1; j++) {
    for (let i = 1, o = j * SURVEY_SIZE + 1; i < SURVEY_SIZE - 1; i++, o++) {
      const isBelow = values[o] < level;
      if (isBelow === values[o + 1] < level && isBelow === values[o + SURVEY_SIZE] < level)
        continue;
      const dx = (values[o + 1] - values[o - 1]) / (2 * across);
      const dy = (values[o + SURVEY_SIZE] - values[o - SURVEY_SIZE]) / (2 * down);
      const slope = Math.hypot(dx, dy);
      const way = (level - values[o]) / slope;
      if (!(Math.abs(way) <= Math.max(across, down))) continue;
      const uphill = [dx / slope, dy / slope];
      const x = left + (i + 0.5) * across + way * uphill[0];
      const y = top + (j + 0.5) * down + way * uphill[1];
      anchors.push({ pixel: [x, y], uphill, slope, isFeasible: survey.violation[o] <= 0 });
    }
  }
  return anchors;
}

/**
 * Returns whether the painted line does pass through an anchor, and runs nearly straight for `reach`
 * pixels each way. A survey is too coarse to tell on rugged ground, and takes a jump for a slope.
 * @param {Anchor} anchor
 * @param {number} reach
 * @param {(pixel: Point) => number} excessAt returns the quantity minus the line's level
 */
export function isOnLine({ pixel: [x, y], uphill: [dx, dy], slope }, reach, excessAt) {
  /** @type {(along: number, up: number) => number} */
  const height = (along, up) =>
    excessAt([x + up * dx - along * dy, y + up * dy + along * dx]) / slope;
  return (
    [-3, 0, 3].every((up) => Math.abs(height(0, up) - up) < MOST_MISS) &&
    [-reach, reach].every((along) => Math.abs(height(along, 0)) < MOST_BEND * reach)
  );
}
