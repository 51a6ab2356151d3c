// Places labels so that none overprints another. Everything is measured in pixels.

import { clamp, mean } from "../core/maths.js";

/** @import { Area } from "./viewport.js" */

/** @typedef {{text: string, size: number[]}} Label */
/**
 * One way to draw a label.
 * @typedef {Label & {centre: number[]}} Spot
 */

const PADDING = 4; // pixels, between two labels side by side
// The directions in which a label is tried, as turns away from the preferred one.
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map((twelfths) => (twelfths * Math.PI) / 6);

/**
 * @param {number[]} centre
 * @param {number[]} size
 * @returns {Area}
 */
export const boxAround = ([x, y], [width, height]) => [
  x - width / 2,
  y - height / 2,
  width,
  height,
];

/**
 * Returns whether two boxes share more than an edge.
 * @param {Area} a
 * @param {Area} b
 */
export const overlap = (a, b) =>
  [0, 1].every(
    (i) => Math.min(a[i] + a[i + 2], b[i] + b[i + 2]) - Math.max(a[i], b[i]) > 1e-6, // rounding
  );

/**
 * Returns a text with its size, in the context's font of `fontSize` pixels.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number} fontSize
 * @returns {Label}
 */
export const measured = (context, text, fontSize) => ({
  text,
  size: [context.measureText(text).width + PADDING, 1.1 * fontSize],
});

/**
 * Chooses a spot for each label in turn. A label is a list of spots, the best first, and gets the
 * first that, once moved into `area`, is clear of the boxes `taken` and of the labels before it. If
 * there is none it gets null, and is left out.
 * @template {Spot} T
 * @param {T[][]} labels
 * @param {Area} area
 * @param {Area[]} taken
 */
export function placeLabels(labels, area, taken = []) {
  const boxes = [...taken];
  return labels.map((spots) => {
    for (const spot of spots) {
      const { size } = spot;
      if (size[0] > area[2] || size[1] > area[3]) continue;
      const centre = spot.centre.map((value, i) =>
        clamp(value, area[i] + size[i] / 2, area[i] + area[i + 2] - size[i] / 2),
      );
      const box = boxAround(centre, size);
      if (boxes.some((other) => overlap(box, other))) continue;
      boxes.push(box);
      return { ...spot, centre, box };
    }
    return null;
  });
}

/**
 * Returns how far a point is from the edge of a spot.
 * @param {Spot} spot
 * @param {number[]} point
 */
const distanceTo = ({ centre, size }, point) =>
  Math.hypot(...point.map((value, i) => Math.max(0, Math.abs(value - centre[i]) - size[i] / 2)));

/**
 * Returns spots for a label all round a point, `gap` from it. Those that face away from the points
 * of the `crowd` come first, and those that are nearer to one of them, and so would mislead, last.
 * @param {number[]} point
 * @param {number[][]} crowd
 * @param {Label} label
 * @param {number} gap
 * @returns {Spot[]}
 */
export function spotsAround(point, crowd, label, gap) {
  const [x, y] = point;
  const middle = [0, 1].map((axis) => mean(crowd.map((other) => other[axis])));
  const away = Math.atan2(y - middle[1], x - middle[0]);
  const spots = TURNS.map((turn) => {
    const direction = [Math.cos(away + turn), Math.sin(away + turn)];
    const longer = Math.max(...direction.map(Math.abs));
    const [dx, dy] = direction.map((part, i) => part * gap + ((part / longer) * label.size[i]) / 2);
    return { ...label, centre: [x + dx, y + dy] };
  });
  const isClear = spots.map((spot) => {
    const own = distanceTo(spot, point);
    return crowd.every((other) => distanceTo(spot, other) >= own);
  });
  return [...spots.filter((_, i) => isClear[i]), ...spots.filter((_, i) => !isClear[i])];
}

/**
 * Returns a spot for each of the labels in a row at height `y`, from `left` to `right`. They keep
 * the order of their `x`, and move from it only to make room for each other.
 * @template {Label & {x: number}} T
 * @param {T[]} labels
 * @param {number} y
 * @param {number} left
 * @param {number} right
 */
export function spotsInRow(labels, y, left, right) {
  const spots = labels.map((label) => ({ ...label, centre: [label.x, y] }));
  const row = spots.toSorted((a, b) => a.x - b.x);
  /** @param {number} i */
  const room = (i) => (row[i].size[0] + row[i + 1].size[0]) / 2 + row[i].size[1] / 3;
  // Neighbours first give way equally, and then each end pushes back those that went past it.
  for (let i = 0; i + 1 < row.length; i++) {
    const lack = Math.max(0, room(i) - (row[i + 1].centre[0] - row[i].centre[0]));
    row[i].centre[0] -= lack / 2;
    row[i + 1].centre[0] += lack / 2;
  }
  row.forEach(({ centre, size }, i) => {
    centre[0] = Math.max(centre[0], i ? row[i - 1].centre[0] + room(i - 1) : left + size[0] / 2);
  });
  for (let i = row.length - 1; i >= 0; i--) {
    const limit = row[i + 1] ? row[i + 1].centre[0] - room(i) : right - row[i].size[0] / 2;
    row[i].centre[0] = Math.min(row[i].centre[0], limit);
  }
  return spots;
}
