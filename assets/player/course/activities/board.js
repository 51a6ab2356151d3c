// The square on which an activity is played, by finger, mouse or keyboard.

import { el } from "../../core/dom.js";
import { clamp } from "../../core/maths.js";
import { label, line } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";

const MARGIN = 0.03; // beyond the box, so that a point on a bound is drawn whole
export const WHOLE_BOX = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];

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

const inBox = (point) => point.map((share) => clamp(share, 0, 1));

/** A canvas with handles over it. It takes and gives points in the unit square. */
export class Board {
  constructor(player, name) {
    this.player = player;
    this.window = WHOLE_BOX;
    this.layer = new Layer(player, "board");
    this.handles = [];
    this.el = figure("board", name, this.layer.el);
  }

  get viewport() {
    const { width, height } = this.layer.measure();
    const side = Math.min(width, height);
    return new Viewport(this.window, [(width - side) / 2, 0, side, side]);
  }

  /** Returns the point under a pointer event. */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.el.getBoundingClientRect();
    return this.viewport.data([clientX - left, clientY - top]);
  }

  /**
   * Adds and returns a focusable spot at `at()`, which the arrow keys move through `move`. Its role
   * is slider, so that the player's shortcuts leave those keys to it.
   */
  handle(className, name, at, move) {
    const node = el("div", { class: className, role: "slider", tabindex: 0, "aria-label": name });
    node.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key] || !at()) return;
      event.preventDefault();
      const step = (event.shiftKey ? FINE_KEY_STEP : KEY_STEP) * (this.window[1] - this.window[0]);
      move(inBox(at().map((share, axis) => share + step * ARROWS[event.key][axis])));
    });
    this.handles.push({ node, at });
    this.el.append(node);
    return node;
  }

  /** Calls `choose` with the point of a click, or of Enter at a cursor. A swipe still scrolls. */
  onChoice(choose) {
    let cursor = [0.5, 0.5];
    const name = "Cursor: the arrow keys move it, Enter chooses the point";
    const move = (point) => {
      cursor = point;
      this.placeHandles();
    };
    this.cursor = this.handle("cursor", name, () => cursor, move);
    this.cursor.addEventListener("keydown", ({ key, repeat }) => {
      if (key === "Enter" && !repeat) choose(cursor);
    });
    this.el.onclick = (event) => {
      const point = this.pointOf(event);
      if (point.every((share) => Math.abs(share - 0.5) <= 0.5 + MARGIN)) choose(inBox(point));
    };
  }

  /**
   * Adds a handle that can be dragged. `move` gets each new point; `isDragging` is true meanwhile.
   */
  draggable(name, at, move) {
    const node = this.handle("grip", `${name}: the arrow keys move it`, at, move);
    let offset = null; // a finger seldom lands on the centre, and the spot must not jump to it
    node.onpointerdown = (event) => {
      node.setPointerCapture(event.pointerId);
      offset = this.pointOf(event).map((share, axis) => at()[axis] - share);
      this.isDragging = true;
    };
    node.onpointermove = (event) => {
      if (!offset) return;
      const [left, right, bottom, top] = this.window;
      const [u, v] = this.pointOf(event).map((share, axis) => share + offset[axis]);
      move(inBox([clamp(u, left, right), clamp(v, bottom, top)]));
    };
    node.onlostpointercapture = () => {
      offset = null;
      this.isDragging = false;
      move(at());
    };
  }

  /** Moves each handle to its point, and describes that point for screen readers. */
  placeHandles() {
    for (const { node, at } of this.handles) {
      node.hidden = !at();
      if (node.hidden) continue;
      const [x, y] = this.viewport.pixel(at());
      const [across, up] = at().map((share) => Math.round(100 * share));
      node.style.translate = `${x}px ${y}px`;
      node.setAttribute("aria-valuenow", across);
      node.setAttribute("aria-valuetext", `${across} % across, ${up} % up`);
    }
  }

  /** Paints the empty box and then calls `painter(context, viewport)`, if `inputs` have changed. */
  paint(inputs, painter) {
    this.layer.paint(inputs, (context) => {
      const { viewport } = this;
      const { theme } = this.player;
      viewport.clip(context);
      context.fillStyle = theme.well;
      context.strokeStyle = theme.muted;
      context.lineWidth = 2;
      context.strokeRect(...viewport.rectangle(UNIT));
      context.fillRect(...viewport.rectangle(UNIT));
      painter(context, viewport);
      this.placeHandles();
      Object.assign(this.el.dataset, { window: viewport.window, area: viewport.area });
    });
  }

  /**
   * Writes each `{ text, at, strong, optional }` where it covers least, in order of importance.
   * An optional one with no free place is left out. `dots` are more points to keep clear of.
   */
  label(context, labels, dots = []) {
    const { viewport, player } = this;
    const { em, theme } = player;
    const [left, top, side] = viewport.area;
    const taken = [...labels.map(({ at }) => at), ...dots].map((point) => ({
      centre: viewport.pixel(point),
      half: [0.3 * em, 0.3 * em],
    }));
    const overlap = (a, b, axis) =>
      Math.max(0, a.half[axis] + b.half[axis] - Math.abs(a.centre[axis] - b.centre[axis]));
    const covered = (spot) =>
      taken.reduce((sum, other) => sum + overlap(spot, other, 0) * overlap(spot, other, 1), 0);
    for (const { text, at, strong, optional } of labels) {
      context.font = player.font(1, strong ? 700 : 400);
      const half = [context.measureText(text).width / 2 + 2, 0.52 * em];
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
