// A canvas that repaints only when what it shows has changed, and the map from a window onto it.

import { el } from "./dom.js";

let waiting = null; // paintings
let spares = [];

/** Text on a canvas makes the browser lay out whatever has changed, so canvases go last. */
export function paintingLast(draw) {
  const paintings = [];
  waiting = paintings;
  try {
    draw();
  } finally {
    waiting = null;
  }
  for (const paint of paintings) paint();
}

/** Offers the canvases in `parent` to the next sheets, since a new one is slow to allocate. */
export function recycleCanvases(parent) {
  spares = [...parent.querySelectorAll("canvas[data-layer]")];
}

export class Sheet {
  constructor(stage, name) {
    const spare = spares.findIndex((canvas) => canvas.dataset.layer === name);
    this.stage = stage;
    this.el = spare < 0 ? el("canvas", { "data-layer": name }) : spares.splice(spare, 1)[0];
    this.context = this.el.getContext("2d");
    if (spare >= 0) this.context.reset();
  }

  /** Measures once for each layout, since measuring makes the browser lay the page out. */
  measure() {
    if (this.layout === this.stage.layoutCount) return this;
    this.layout = this.stage.layoutCount;
    this.width = this.el.clientWidth;
    this.height = this.el.clientHeight;
    this.shown = null;
    return this;
  }

  /** Clears the sheet and calls `painter`, unless `inputs` are the ones that it already shows. */
  paint(inputs, painter) {
    const { width, height, shown } = this.measure();
    if (!width || !height || shown?.every((input, i) => input === inputs[i])) return;
    this.shown = inputs;
    this.add(() => this.repaint(painter));
  }

  /** Paints over what it shows. */
  add(painter) {
    if (waiting) waiting.push(() => painter(this.context));
    else painter(this.context);
  }

  repaint(painter) {
    const { context, width, height } = this;
    const pixels = {
      width: Math.round(width * this.stage.pixelRatio),
      height: Math.round(height * this.stage.pixelRatio),
    };
    if (this.el.width !== pixels.width || this.el.height !== pixels.height)
      Object.assign(this.el, pixels);
    else context.reset();
    context.scale(this.stage.pixelRatio, this.stage.pixelRatio);
    context.font = this.stage.font(0.86);
    context.lineJoin = "round";
    context.lineCap = "round";
    context.textBaseline = "middle";
    painter(context);
  }
}

export class View {
  /** `window` is [left, right, bottom, top] in data; `area` is [x, y, width, height] in pixels. */
  constructor(window, area) {
    this.window = window;
    this.area = area;
  }

  x(u) {
    return this.area[0] + (this.area[2] * (u - this.window[0])) / (this.window[1] - this.window[0]);
  }

  y(v) {
    return this.area[1] + (this.area[3] * (this.window[3] - v)) / (this.window[3] - this.window[2]);
  }

  pixel([u, v]) {
    return [this.x(u), this.y(v)];
  }

  data([x, y]) {
    const [left, right, bottom, top] = this.window;
    const [x0, y0, width, height] = this.area;
    return [left + ((x - x0) / width) * (right - left), top - ((y - y0) / height) * (top - bottom)];
  }

  holds([x, y]) {
    const [left, top, width, height] = this.area;
    return x >= left && x <= left + width && y >= top && y <= top + height;
  }

  clip(context) {
    context.beginPath();
    context.rect(...this.area);
    context.clip();
  }

  /** The pixel rectangle of another window. */
  rectangle([left, right, bottom, top]) {
    return [this.x(left), this.y(top), this.x(right) - this.x(left), this.y(bottom) - this.y(top)];
  }
}

const MOST_STRETCH = 1.5; // of a box, either way

/** The largest middle part of `area` that does not stretch a box out of shape. */
export function wellShaped([x, y, width, height]) {
  const across = Math.min(width, MOST_STRETCH * height);
  const up = Math.min(height, MOST_STRETCH * width);
  return [x + (width - across) / 2, y + (height - up) / 2, across, up].map(Math.round);
}

export const UNIT = [0, 1, 0, 1];

export function figure(className, label, ...layers) {
  return el("div", { class: `figure ${className}`, role: "group", "aria-label": label }, layers);
}
