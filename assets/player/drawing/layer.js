// The canvases that pictures are made of. A picture stacks several, so that the parts that move can
// be repainted without those that do not.

import { el } from "../core/dom.js";

let deferred = null; // inside `withDeferredPainting`, the paintings that are waiting
let spares = [];

/**
 * Calls `draw`, and holds back its painting until it has returned. Text on a canvas makes the
 * browser lay out whatever has changed in the page, so all those changes should come first.
 */
export function withDeferredPainting(draw) {
  const paintings = [];
  deferred = paintings;
  try {
    draw();
  } finally {
    deferred = null;
  }
  for (const paint of paintings) paint();
}

/** Offers the canvases in `parent` to the next layers, since a new one is slow to allocate. */
export function recycleCanvases(parent) {
  spares = [...parent.querySelectorAll("canvas[data-layer]")];
}

/** A canvas that repaints only when what it shows has changed. */
export class Layer {
  constructor(player, name) {
    const spare = spares.findIndex((canvas) => canvas.dataset.layer === name);
    this.player = player;
    this.el = spare < 0 ? el("canvas", { "data-layer": name }) : spares.splice(spare, 1)[0];
    this.context = this.el.getContext("2d");
    if (spare >= 0) this.context.reset();
  }

  /**
   * Updates `width` and `height`, and returns the layer. It measures only once for each layout of
   * the player, since measuring makes the browser lay the page out.
   */
  measure() {
    if (this.layout === this.player.layoutCount) return this;
    this.layout = this.player.layoutCount;
    this.width = this.el.clientWidth;
    this.height = this.el.clientHeight;
    this.shown = null;
    return this;
  }

  /** Clears the layer and calls `painter`, unless `inputs` are the ones that it already shows. */
  paint(inputs, painter) {
    const { width, height, shown } = this.measure();
    if (!width || !height || shown?.every((input, i) => input === inputs[i])) return;
    this.shown = inputs;
    this.add(() => this.repaint(painter));
  }

  /** Calls `painter` to paint over what the layer already shows. */
  add(painter) {
    if (deferred) deferred.push(() => painter(this.context));
    else painter(this.context);
  }

  /** Clears the canvas, fits it to the screen's pixel density, and calls `painter`. */
  repaint(painter) {
    const { context, width, height } = this;
    const pixels = {
      width: Math.round(width * this.player.pixelRatio),
      height: Math.round(height * this.player.pixelRatio),
    };
    if (this.el.width !== pixels.width || this.el.height !== pixels.height)
      Object.assign(this.el, pixels);
    else context.reset();
    context.scale(this.player.pixelRatio, this.player.pixelRatio);
    context.font = this.player.font(0.86);
    context.lineJoin = "round";
    context.lineCap = "round";
    context.textBaseline = "middle";
    painter(context);
  }
}

/** Returns an element that stacks `layers`, with a label for screen readers. */
export function figure(className, label, ...layers) {
  return el("div", { class: `figure ${className}`, role: "group", "aria-label": label }, layers);
}
