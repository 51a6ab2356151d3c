// The square on which an activity is played, by finger, mouse or keyboard.

import { el } from "../../core/dom.js";
import { clamp } from "../../core/maths.js";
import { figure, Layer } from "../../drawing/layer.js";
import { label, line } from "../../drawing/shapes.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";

/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Point, UnitWindow } from "../../types/scene.js" */

/**
 * Words beside a point. An `optional` one is left out if it has no free place.
 * @typedef {{text: string, at: Point, strong?: boolean, optional?: boolean}} Label
 */

/**
 * A rectangle of pixels, by its centre and half of its width and height.
 * @typedef {{centre: number[], half: number[]}} Spot
 */

const MARGIN = 0.03; // beyond the box, so that a point on a bound is drawn whole
/** @type {UnitWindow} */
export const WHOLE_BOX = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];

/** @type {Partial<Record<string, Point>>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_STEP = 0.04; // of the window
const FINE_KEY_STEP = 0.008; // with Shift
const LABEL_SIDES = [
  [0, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0.8, -0.8],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
];
const STRAIGHT_SIDES = 4; // the first four of LABEL_SIDES are not diagonal
const LABEL_GAPS = [0.65, 1.3]; // em

/** @type {(point: number[]) => Point} */
const inBox = ([u, v]) => [clamp(u, 0, 1), clamp(v, 0, 1)];

/** A canvas with handles over it. It takes and gives points in the unit square. */
export class Board {
  #surface;
  #layer;
  /** @type {{node: HTMLElement, at: () => Point | undefined}[]} */
  #handles = [];
  /** @type {HTMLElement | null} */
  #cursor = null;
  window = WHOLE_BOX;
  isDragging = false;

  /**
   * @param {Surface} surface
   * @param {string} name
   */
  constructor(surface, name) {
    this.#surface = surface;
    this.#layer = new Layer(surface, "board");
    this.el = figure("board", name, this.#layer.el);
  }

  get viewport() {
    const { width, height } = this.#layer.measure();
    const side = Math.min(width, height);
    return new Viewport(this.window, [(width - side) / 2, 0, side, side]);
  }

  /**
   * Returns the point under a pointer event.
   * @param {MouseEvent} event
   */
  #pointOf({ clientX, clientY }) {
    const { left, top } = this.el.getBoundingClientRect();
    return this.viewport.data([clientX - left, clientY - top]);
  }

  /**
   * Adds and returns a focusable spot at `at()`, which the arrow keys move through `move`. Its role
   * is slider, so that the player's shortcuts leave those keys to it.
   * @param {string} className
   * @param {string} name
   * @param {() => Point | undefined} at
   * @param {(point: Point) => void} move
   */
  #handle(className, name, at, move) {
    const node = el("div", { class: className, role: "slider", tabindex: 0, "aria-label": name });
    node.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      const point = at();
      if (!arrow || !point) return;
      event.preventDefault();
      const step = (event.shiftKey ? FINE_KEY_STEP : KEY_STEP) * (this.window[1] - this.window[0]);
      move(inBox(point.map((share, axis) => share + step * arrow[axis])));
    });
    this.#handles.push({ node, at });
    this.el.append(node);
    return node;
  }

  /**
   * Calls `choose` with the point of a click, or of Enter at a cursor. A swipe still scrolls.
   * @param {(point: Point) => void} choose
   */
  onChoice(choose) {
    /** @type {Point} */
    let cursor = [0.5, 0.5];
    const name = "Cursor: the arrow keys move it, Enter chooses the point";
    /** @param {Point} point */
    const move = (point) => {
      cursor = point;
      this.#placeHandles();
    };
    this.#cursor = this.#handle("cursor", name, () => cursor, move);
    this.#cursor.addEventListener("keydown", ({ key, repeat }) => {
      if (key === "Enter" && !repeat) choose(cursor);
    });
    this.el.onclick = (event) => {
      const point = this.#pointOf(event);
      if (point.every((share) => Math.abs(share - 0.5) <= 0.5 + MARGIN)) choose(inBox(point));
    };
  }

  /** Gives the focus to the cursor of `onChoice`. */
  focusCursor() {
    this.#cursor?.focus();
  }

  /**
   * Adds a handle that can be dragged. `move` gets each new point; `isDragging` is true meanwhile.
   * @param {string} name
   * @param {() => Point | undefined} at
   * @param {(point: Point) => void} move
   */
  draggable(name, at, move) {
    const node = this.#handle("grip", `${name}: the arrow keys move it`, at, move);
    let offset = [0, 0]; // a finger seldom lands on the centre, and the spot must not jump to it
    let isHeld = false;
    node.onpointerdown = (event) => {
      const point = at();
      if (!point) return;
      node.setPointerCapture(event.pointerId);
      offset = this.#pointOf(event).map((share, axis) => point[axis] - share);
      isHeld = true;
      this.isDragging = true;
    };
    node.onpointermove = (event) => {
      if (!isHeld) return;
      const [left, right, bottom, top] = this.window;
      const [u, v] = this.#pointOf(event).map((share, axis) => share + offset[axis]);
      move(inBox([clamp(u, left, right), clamp(v, bottom, top)]));
    };
    node.onlostpointercapture = () => {
      isHeld = false;
      this.isDragging = false;
      const point = at();
      if (point) move(point);
    };
  }

  /** Moves each handle to its point, and describes that point for screen readers. */
  #placeHandles() {
    for (const { node, at } of this.#handles) {
      const point = at();
      node.hidden = !point;
      if (!point) continue;
      const [x, y] = this.viewport.pixel(point);
      const [across, up] = point.map((share) => Math.round(100 * share));
      node.style.translate = `${x}px ${y}px`;
      node.setAttribute("aria-valuenow", `${across}`);
      node.setAttribute("aria-valuetext", `${across} % across, ${up} % up`);
    }
  }

  /**
   * Paints the empty box and then calls `painter(context, viewport)`, if `inputs` have changed.
   * @param {unknown[]} inputs
   * @param {(context: CanvasRenderingContext2D, viewport: Viewport) => void} painter
   */
  paint(inputs, painter) {
    this.#layer.paint(inputs, (context) => {
      const { viewport } = this;
      const { theme } = this.#surface;
      viewport.clip(context);
      context.fillStyle = theme.well;
      context.strokeStyle = theme.muted;
      context.lineWidth = 2;
      context.strokeRect(...viewport.rectangle(UNIT));
      context.fillRect(...viewport.rectangle(UNIT));
      painter(context, viewport);
      this.#placeHandles();
      Object.assign(this.el.dataset, { window: viewport.window, area: viewport.area });
    });
  }

  /**
   * Writes each label where it covers least.
   * @param {CanvasRenderingContext2D} context
   * @param {Label[]} labels in order of importance
   * @param {Point[]} dots more points to keep clear of
   */
  label(context, labels, dots = []) {
    const { viewport } = this;
    const { em, theme } = this.#surface;
    const [left, top, side] = viewport.area;
    /** @type {Spot[]} */
    const taken = [...labels.map(({ at }) => at), ...dots].map((point) => ({
      centre: viewport.pixel(point),
      half: [0.3 * em, 0.3 * em],
    }));
    /** @type {(a: Spot, b: Spot, axis: number) => number} */
    const overlap = (a, b, axis) =>
      Math.max(0, a.half[axis] + b.half[axis] - Math.abs(a.centre[axis] - b.centre[axis]));
    /** @param {Spot} spot */
    const covered = (spot) =>
      taken.reduce((sum, other) => sum + overlap(spot, other, 0) * overlap(spot, other, 1), 0);
    for (const { text, at, strong, optional } of labels) {
      context.font = this.#surface.font(1, strong ? 700 : 400);
      const half = [context.measureText(text).width / 2 + 2, 0.52 * em];
      /** @type {(gap: number, towards: number[]) => Spot} */
      const spotAt = (gap, towards) => ({
        half,
        centre: viewport.pixel(at).map((pixel, axis) => {
          const edge = [left, top][axis];
          const wanted = pixel + towards[axis] * (gap * em + half[axis]);
          return clamp(wanted, edge + half[axis], edge + side - half[axis]);
        }),
      });
      const gaps = optional ? LABEL_GAPS.slice(0, 1) : LABEL_GAPS;
      const spots = gaps.flatMap((gap) => LABEL_SIDES.map((towards) => spotAt(gap, towards)));
      const best = spots.reduce((a, b) => (covered(b) < covered(a) ? b : a));
      if (optional && covered(best)) continue;
      taken.push(best);
      // Off to one side, a label could be taken for a neighbour's.
      if (!optional && spots.indexOf(best) >= STRAIGHT_SIDES) {
        const from = viewport.pixel(at);
        const to = best.centre.map((mid, i) => clamp(from[i], mid - half[i], mid + half[i]));
        line(context, from, to, { stroke: theme.ink, width: 1.2 });
      }
      label(context, text, best.centre, theme, { align: "center" });
    }
  }
}
