// Draws lines, marks and labels on a canvas. All positions are in pixels.

import { svg } from "../core/dom.js";

/** @import { Theme } from "./theme.js" */

/** @typedef {keyof typeof SHAPES} Shape */

/**
 * How a line or a mark is drawn. Without `stroke` it has no outline, and without `fill` no inside.
 * @typedef {object} Style
 * @property {string} [stroke]
 * @property {string} [fill]
 * @property {number} [width]
 * @property {number[]} [dash]
 * @property {number} [alpha]
 * @property {boolean} [close]
 */

/**
 * Returns the corners of a regular polygon, rotated by `turn` of a full circle.
 * @param {number} sides
 * @param {number} turn
 * @param {(corner: number) => number} radius
 */
const regular = (sides, turn, radius = () => 1) =>
  Array.from({ length: sides }, (_, i) => {
    const angle = 2 * Math.PI * (i / sides + turn);
    return [radius(i) * Math.sin(angle), -radius(i) * Math.cos(angle)];
  });

const SHAPES = {
  circle: regular(28, 0),
  square: regular(4, 1 / 8, () => 1.25),
  diamond: regular(4, 0, () => 1.35),
  hexagon: regular(6, 0, () => 1.1),
  "triangle-up": regular(3, 0, () => 1.4),
  "triangle-down": regular(3, 1 / 6, () => 1.4),
  "triangle-right": regular(3, 1 / 4, () => 1.4),
  pentagon: regular(5, 0, () => 1.2),
  star: regular(10, 0, (i) => (i % 2 ? 0.62 : 1.45)),
};

/**
 * Draws a line through `points`, stroked, filled or both.
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} points
 * @param {Style} style
 */
export function path(
  context,
  points,
  { stroke, fill, width = 1, dash = [], alpha = 1, close = false },
) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  if (close) context.closePath();
  context.globalAlpha = alpha;
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  if (stroke) {
    context.strokeStyle = stroke;
    context.lineWidth = width;
    context.setLineDash(dash);
    context.stroke();
  }
  context.globalAlpha = 1;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} from
 * @param {number[]} to
 * @param {Style} style
 */
export function line(context, from, to, style) {
  path(context, [from, to], style);
}

/**
 * Draws one of the SHAPES around a pixel.
 * @param {CanvasRenderingContext2D} context
 * @param {Shape} shape
 * @param {number[]} pixel
 * @param {number} radius
 * @param {Style} style
 */
export function mark(context, shape, [x, y], radius, style) {
  const corners = SHAPES[shape].map(([dx, dy]) => [x + dx * radius, y + dy * radius]);
  path(context, corners, { ...style, close: true });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} pixel
 * @param {number} radius
 * @param {Style} style
 */
export function cross(context, [x, y], radius, style) {
  line(context, [x - radius, y - radius], [x + radius, y + radius], style);
  line(context, [x - radius, y + radius], [x + radius, y - radius], style);
}

/**
 * Draws text with a halo, so that it can be read on any background.
 * @param {CanvasRenderingContext2D} context
 * @param {string | number} text
 * @param {number[]} pixel
 * @param {Theme} theme
 * @param {{align?: CanvasTextAlign, colour?: string}} style
 */
export function label(context, text, [x, y], theme, { align = "left", colour = theme.ink } = {}) {
  context.textAlign = align;
  context.setLineDash([]);
  context.lineWidth = 3.5;
  context.strokeStyle = `${theme.paper}d9`;
  context.strokeText(`${text}`, x, y);
  context.fillStyle = colour;
  context.fillText(`${text}`, x, y);
}

/**
 * Returns a mark as a small SVG element, for use in a line of text.
 * @param {{shape: Shape, colour: string}} mark
 */
export function inlineMark({ shape, colour }) {
  return svg(
    "svg",
    { viewBox: "-1.5 -1.5 3 3", class: "mark", "aria-hidden": "true" },
    svgMark(shape, colour),
  );
}

/**
 * @param {Shape} shape
 * @param {string} colour
 * @param {string} [transform]
 */
export const svgMark = (shape, colour, transform) =>
  svg("polygon", { points: SHAPES[shape].join(" "), fill: colour, transform });
