// The canvases that pictures are made of. A picture stacks several, so that the parts that move can
// be repainted without those that do not.

import { el } from "../core/dom.js";

/** @import { Children } from "../core/dom.js" */
/** @import { Surface } from "./surface.js" */
/** @typedef {(context: CanvasRenderingContext2D) => void} Painter */

/**
 * Inside `withDeferredPainting`, the paintings that are waiting.
 * @type {(() => void)[] | null}
 */
let deferred = null;
/** @type {HTMLCanvasElement[]} */
let spares = [];

/**
 * Calls `draw`, and holds back its painting until it has returned. Text on a canvas makes the
 * browser lay out whatever has changed in the page, so all those changes should come first.
 * @param {() => void} draw
 */
export function withDeferredPainting(draw) {
  /** @type {(() => void)[]} */
  const paintings = [];
  deferred = paintings;
  try {
    draw();
  } finally {
    deferred = null;
  }
  for (const paint of paintings) paint();
}

/**
 * Offers the canvases in `parent` to the next layers, since a new one is slow to allocate.
 * @param {Element} parent
 */
export function recycleCanvases(parent) {
  spares = [...parent.querySelectorAll("canvas")].filter(({ dataset }) => dataset.layer);
}

/** A canvas that repaints only when what it shows has changed. */
export class Layer {
  #layout = -1;
  /** @type {unknown[] | null} */
  #shown = null;
  width = 0;
  height = 0;

  /**
   * @param {Surface} surface
   * @param {string} name
   */
  constructor(surface, name) {
    const spare = spares.findIndex((canvas) => canvas.dataset.layer === name);
    this.surface = surface;
    this.el = spare < 0 ? el("canvas", { "data-layer": name }) : spares.splice(spare, 1)[0];
    this.context = /** @type {CanvasRenderingContext2D} */ (this.el.getContext("2d"));
    if (spare >= 0) this.context.reset();
  }

  /**
   * Updates `width` and `height`, and returns the layer. It measures only once for each layout of
   * the surface, since measuring makes the browser lay the page out.
   */
  measure() {
    if (this.#layout === this.surface.layoutCount) return this;
    this.#layout = this.surface.layoutCount;
    this.width = this.el.clientWidth;
    this.height = this.el.clientHeight;
    this.invalidate();
    return this;
  }

  /** Makes the next `paint` repaint, whatever its inputs are. */
  invalidate() {
    this.#shown = null;
  }

  /**
   * Clears the layer and calls `painter`, unless `inputs` are the ones that it already shows.
   * @param {unknown[]} inputs
   * @param {Painter} painter
   */
  paint(inputs, painter) {
    const { width, height } = this.measure();
    if (!width || !height || this.#shown?.every((input, i) => input === inputs[i])) return;
    this.#shown = inputs;
    this.add(() => this.#repaint(painter));
  }

  /**
   * Calls `painter` to paint over what the layer already shows.
   * @param {Painter} painter
   */
  add(painter) {
    if (deferred) deferred.push(() => painter(this.context));
    else painter(this.context);
  }

  /**
   * Clears the canvas, fits it to the screen's pixel density, and calls `painter`.
   * @param {Painter} painter
   */
  #repaint(painter) {
    const { context, surface } = this;
    const width = Math.round(this.width * surface.pixelRatio);
    const height = Math.round(this.height * surface.pixelRatio);
    if (this.el.width !== width || this.el.height !== height)
      Object.assign(this.el, { width, height });
    else context.reset();
    context.scale(surface.pixelRatio, surface.pixelRatio);
    context.font = surface.font(0.86);
    context.lineJoin = "round";
    context.lineCap = "round";
    context.textBaseline = "middle";
    painter(context);
  }
}

/**
 * Returns an element that stacks `layers`, with a label for screen readers.
 * @param {string} className
 * @param {string} label
 * @param {...Children} layers
 */
export function figure(className, label, ...layers) {
  return el("div", { class: `figure ${className}`, role: "group", "aria-label": label }, ...layers);
}
