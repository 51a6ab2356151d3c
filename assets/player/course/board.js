// The square on which an activity is played, by finger, mouse or keyboard.

import { el } from "../core/dom.js";
import { clamp } from "../core/maths.js";
import { label, line } from "../core/pen.js";
import { figure, Sheet, UNIT, View } from "../core/sheet.js";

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
const STRAIGHT_SIDES = 4; // the first of those
const LABEL_GAPS = [0.65, 1.3]; // em

const inBox = (point) => point.map((share) => clamp(share, 0, 1));

export class Board {
  constructor(stage, name) {
    this.stage = stage;
    this.window = WHOLE_BOX;
    this.sheet = new Sheet(stage, "board");
    this.handles = [];
    this.el = figure("board", name, this.sheet.el);
  }

  get view() {
    const { width, height } = this.sheet.measure();
    const side = Math.min(width, height);
    return new View(this.window, [(width - side) / 2, 0, side, side]);
  }

  pointOf({ clientX, clientY }) {
    const { left, top } = this.el.getBoundingClientRect();
    return this.view.data([clientX - left, clientY - top]);
  }

  /** A focusable spot at `at()`, which the arrow keys move. As a slider, it may keep those keys. */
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

  /** A click chooses a point, and so does Enter at a cursor. A swipe is left to scroll the page. */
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

  /** `move` hears of every new place; `isDragging` tells whether a pointer still holds the spot. */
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

  placeHandles() {
    for (const { node, at } of this.handles) {
      node.hidden = !at();
      if (node.hidden) continue;
      const [x, y] = this.view.pixel(at());
      const [across, up] = at().map((share) => Math.round(100 * share));
      node.style.translate = `${x}px ${y}px`;
      node.setAttribute("aria-valuenow", across);
      node.setAttribute("aria-valuetext", `${across} % across, ${up} % up`);
    }
  }

  paint(inputs, painter) {
    this.sheet.paint(inputs, (context) => {
      const { view } = this;
      const { theme } = this.stage;
      view.clip(context);
      context.fillStyle = theme.well;
      context.strokeStyle = theme.muted;
      context.lineWidth = 2;
      context.strokeRect(...view.rectangle(UNIT));
      context.fillRect(...view.rectangle(UNIT));
      painter(context, view);
      this.placeHandles();
      Object.assign(this.el.dataset, { window: view.window, area: view.area });
    });
  }

  /**
   * Writes each `{ text, at, strong, optional }` where it covers least, in order of importance.
   * An optional one with no free place is left out. `dots` are more points to keep clear of.
   */
  label(context, labels, dots = []) {
    const { view, stage } = this;
    const { em, theme } = stage;
    const [left, top, side] = view.area;
    const taken = [...labels.map(({ at }) => at), ...dots].map((point) => ({
      centre: view.pixel(point),
      half: [0.3 * em, 0.3 * em],
    }));
    const overlap = (a, b, axis) =>
      Math.max(0, a.half[axis] + b.half[axis] - Math.abs(a.centre[axis] - b.centre[axis]));
    const covered = (spot) =>
      taken.reduce((sum, other) => sum + overlap(spot, other, 0) * overlap(spot, other, 1), 0);
    for (const { text, at, strong, optional } of labels) {
      context.font = stage.font(1, strong ? 700 : 400);
      const half = [context.measureText(text).width / 2 + 2, 0.52 * em];
      const spotAt = (gap, towards) => ({
        half,
        centre: view.pixel(at).map((pixel, axis) => {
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
        const from = view.pixel(at);
        const to = best.centre.map((mid, i) => clamp(from[i], mid - half[i], mid + half[i]));
        line(context, from, to, { stroke: theme.ink, width: 1.2 });
      }
      label(context, text, best.centre, theme, { align: "center" });
    }
  }
}
