// Maps between a plot's coordinates and the pixels of a canvas.

import { mixAll } from "../core/maths.js";

/** @import { Point, UnitWindow } from "../types/scene.js" */

/** @typedef {[x: number, y: number, width: number, height: number]} Area */

/** A rectangle of data (the window) shown in a rectangle of pixels (the area). */
export class Viewport {
  /**
   * @param {UnitWindow} window
   * @param {Area} area
   */
  constructor(window, area) {
    this.window = window;
    this.area = area;
  }

  /** @param {number} u */
  x(u) {
    return this.area[0] + (this.area[2] * (u - this.window[0])) / (this.window[1] - this.window[0]);
  }

  /** @param {number} v */
  y(v) {
    return this.area[1] + (this.area[3] * (this.window[3] - v)) / (this.window[3] - this.window[2]);
  }

  /**
   * Returns the pixel at which a data point is drawn.
   * @param {ArrayLike<number>} point
   * @returns {Point}
   */
  pixel(point) {
    return [this.x(point[0]), this.y(point[1])];
  }

  /**
   * Returns the data point under a pixel.
   * @param {Point} pixel
   * @returns {Point}
   */
  data([x, y]) {
    const [left, right, bottom, top] = this.window;
    const [x0, y0, width, height] = this.area;
    return [left + ((x - x0) / width) * (right - left), top - ((y - y0) / height) * (top - bottom)];
  }

  /**
   * Returns whether a pixel is inside the area.
   * @param {Point} pixel
   */
  holds([x, y]) {
    const [left, top, width, height] = this.area;
    return x >= left && x <= left + width && y >= top && y <= top + height;
  }

  /**
   * Returns the pieces of a line through `pixels` that lie in the area. Far in, a whole trail is
   * billions of pixels long, which a canvas cannot draw.
   * @param {Point[]} pixels
   */
  piecesInView(pixels) {
    /** @type {Point[][]} */
    const pieces = [];
    let isJoined = false;
    for (let i = 1; i < pixels.length; i++) {
      const [from, to] = [pixels[i - 1], pixels[i]];
      const [enters, leaves] = this.#crossing(from, to);
      if (enters < leaves) {
        if (!isJoined) pieces.push([mixAll(from, to, enters)]);
        pieces[pieces.length - 1].push(leaves < 1 ? mixAll(from, to, leaves) : to);
      }
      isJoined = enters < leaves && leaves === 1;
    }
    return pieces;
  }

  /**
   * Returns the shares of the way from one pixel to another between which it is in the area.
   * @param {Point} from
   * @param {Point} to
   */
  #crossing(from, to) {
    let [enters, leaves] = [0, 1];
    for (const axis of [0, 1]) {
      const [low, high] = [this.area[axis] - 1, this.area[axis] + this.area[axis + 2] + 1];
      const [a, b] = [low, high].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
      enters = Math.max(enters, Math.min(a, b));
      leaves = Math.min(leaves, Math.max(a, b));
    }
    return [enters, leaves];
  }

  /**
   * Confines further drawing to the area.
   * @param {CanvasRenderingContext2D} context
   */
  clip(context) {
    context.beginPath();
    context.rect(...this.area);
    context.clip();
  }

  /**
   * Returns the [x, y, width, height] in pixels of another window.
   * @param {UnitWindow} window
   * @returns {Area}
   */
  rectangle([left, right, bottom, top]) {
    return [this.x(left), this.y(top), this.x(right) - this.x(left), this.y(bottom) - this.y(top)];
  }
}

const MOST_STRETCH = 1.5; // the largest ratio of width to height, or of height to width

/**
 * Returns the largest centred part of an area whose sides are within MOST_STRETCH of each other.
 * @param {Area} area
 * @returns {Area}
 */
export function limitStretch([x, y, width, height]) {
  const across = Math.min(width, MOST_STRETCH * height);
  const up = Math.min(height, MOST_STRETCH * width);
  const { round } = Math;
  return [round(x + (width - across) / 2), round(y + (height - up) / 2), round(across), round(up)];
}

/**
 * The window that shows exactly the unit square, and so the problem's whole box.
 * @type {UnitWindow}
 */
export const UNIT = [0, 1, 0, 1];
