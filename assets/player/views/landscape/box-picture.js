// What the landscapes of a run and of a racer share: the contours, the axes and the gestures.

import { panAndZoom } from "../../controls/pan-zoom.js";
import { el, setText } from "../../core/dom.js";
import { clamp, number } from "../../core/maths.js";
import { Grid, GridRefiner } from "../../drawing/grid.js";
import { figure, Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { areaInsideAxes, drawAxes, MARGIN, WHOLE_BOX } from "./axes.js";
import { colourKey } from "./colour-key.js";

/** @import { Point, UnitWindow } from "../../types/scene.js" */
/** @import { Inputs, Track } from "../../types/view.js" */

const WIDEST_ZOOM = 1.6; // in widths of the box; zooming out further resets the zoom
const FINE_GRID_SIZE = 161;
const FEWEST_CELLS = 60; // across the window, for finer contours to be worth drawing

/**
 * A picture of the box in three layers: the contours, which it paints, and the past and the present
 * of a track, which a subclass paints. As a thumbnail it shows the whole box, with no axes, words
 * or gestures.
 */
export class BoxPicture {
  #state;
  #surface;
  #start;
  #track;
  #isThumbnail;
  #refiner;
  /** The window that is shown while there is no zoom. */
  #home;
  #readout = el("div", { class: "readout" });
  /** @protected */
  reset = el(
    "button",
    { type: "button", class: "reset", onclick: () => this.#zoomTo(null) },
    "Reset zoom",
  );
  /** @protected */
  header = el("header");
  /** @protected */
  grid;
  /** @protected */
  layers;
  /** @protected */
  plot;
  el = el("section", { class: "landscape" }, this.header);

  /**
   * @param {Pick<Inputs, "state" | "surface" | "host">} inputs
   * @param {Track} track the one whose contours are drawn
   * @param {{title: string, isThumbnail?: boolean}} look
   */
  constructor({ state, surface, host }, track, { title, isThumbnail = false }) {
    this.#state = state;
    this.#surface = surface;
    this.#start = host.start;
    this.#track = track;
    this.#isThumbnail = isThumbnail;
    this.#refiner = new GridRefiner({ host, surface }, track, FINE_GRID_SIZE);
    const hasMargin = `${track.grid.window}` === `${UNIT}` && !isThumbnail;
    this.#home = hasMargin ? WHOLE_BOX : track.grid.window;
    this.grid = Grid.of("landscape", track);
    this.layers = ["ground", "history", "live"].map((name) => new Layer(surface, name));
    const canvases = this.layers.map((layer) => layer.el);
    this.plot = figure(isThumbnail ? "framed" : "plot", `Landscape of ${title}`, canvases);
    if (isThumbnail) {
      this.el.append(this.plot);
      return;
    }
    this.el.append(
      el("div", { class: "stack" }, this.plot, this.reset),
      el("div", { class: "caption" }, colourKey(track), this.#readout),
    );
    panAndZoom(this.plot, {
      viewport: () => this.#viewport(),
      change: (window) => this.#zoomTo(window),
      click: (at) => {
        const inBox = at.every((share) => Math.abs(share - 0.5) <= 0.5 + MARGIN);
        if (inBox) this.#start?.([clamp(at[0], 0, 1), clamp(at[1], 0, 1)]);
      },
      hover: (at) => setText(this.#readout, at ? this.#describe(at) : ""),
    });
  }

  /**
   * Returns the readout for the point under the pointer, with more digits when zoomed in.
   * @param {Point} at
   */
  #describe(at) {
    const digits = 3 - Math.floor(Math.log10(this.#window[1] - this.#window[0]));
    const hint = `${this.#start ? "Click: start here · " : ""}Scroll: zoom`;
    const place = this.#track
      .toUser(at)
      .map((value, axis) => `${this.#track.axes[axis]} = ${number(value, clamp(digits, 3, 16))}`)
      .join(",  ");
    return `${place} · ${hint.replaceAll(" ", "\u00a0")}`;
  }

  get #zoom() {
    return this.#isThumbnail ? null : this.#state.choices.zoom;
  }

  get #window() {
    return this.#zoom ?? this.#home;
  }

  /**
   * Shows a window of the unit square, or the whole picture for null.
   * @param {UnitWindow | null} window
   */
  #zoomTo(window) {
    this.#state.zoomTo(window && window[1] - window[0] < WIDEST_ZOOM ? window : null);
  }

  #viewport() {
    const [layer] = this.layers;
    const { width, height } = layer.measure();
    return new Viewport(
      this.#window,
      this.#isThumbnail ? [0, 0, width, height] : areaInsideAxes(layer),
    );
  }

  /**
   * Draws the contours and the axes at a step. Returns the viewport and the grid that it used.
   * @protected
   * @param {number} step
   * @param {object} options
   * @param {boolean} [options.refines] whether to fetch finer contours when zoomed in
   * @param {(context: CanvasRenderingContext2D, viewport: Viewport) => void} [options.drawMore]
   *   adds to the ground whatever else stays the same at every step
   */
  drawGround(step, { refines = true, drawMore } = {}) {
    const zoom = this.#zoom;
    this.reset.hidden = !zoom;
    const viewport = this.#viewport();
    const { window, area } = viewport;
    const [ground] = this.layers;
    const penalties = this.#state.choices.penalised
      ? this.#track.penalties(step).map((weight) => +weight.toPrecision(2))
      : [];
    this.#refiner.setWindow(refines ? zoom : null);
    const finer = zoom && this.#refiner.grid;
    const grid = finer?.resolves(window, FEWEST_CELLS) ? finer : this.grid;
    ground.paint([window, grid, penalties.join()], (context) => {
      grid.paint(context, viewport, this.#surface.theme, penalties);
      if (!this.#isThumbnail) drawAxes(ground, viewport, this.#track);
      drawMore?.(context, viewport);
      Object.assign(this.plot.dataset, { window, area });
    });
    return { viewport, grid };
  }

  /** Gives up the finer contours, which would arrive at a moment that depends on the machine. */
  async settle() {
    this.#refiner.setWindow(null);
  }

  dispose() {
    this.#refiner.setWindow(null);
  }
}
