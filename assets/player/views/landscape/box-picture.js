// What the landscapes of a run and of a racer share: the camera, the contours, the axes and the
// gestures.

import { panAndZoom } from "../../controls/pan-zoom.js";
import { el, setText } from "../../core/dom.js";
import { clamp, number } from "../../core/maths.js";
import { figure, Layer } from "../../drawing/layer.js";
import { Viewport } from "../../drawing/viewport.js";
import { MARGIN, sideOf, WHOLE_BOX } from "../../state/shots.js";
import { areaInsideAxes, drawAxes, drawBounds } from "./axes.js";
import { colourKey } from "./colour-key.js";
import { Ground } from "./ground.js";
import { CameraButton } from "./heading.js";

/** @import { CameraMode } from "../../state/shots.js" */
/** @import { Point, UnitWindow } from "../../types/scene.js" */
/** @import { Frame, Inputs, Track } from "../../types/view.js" */

const WIDEST_ZOOM = 1.6; // in widths of the box; zooming out further shows the whole box

/**
 * A picture of the box in three layers: the ground, which it paints, and the past and the present of
 * a track, which a subclass paints. A thumbnail has a camera of its own, which the viewer cannot
 * steer, and no axes, key or gestures.
 */
export class BoxPicture {
  #state;
  #start;
  #track;
  #thumbnailMode;
  /** @type {UnitWindow} */
  #window = WHOLE_BOX;
  #readout = el("div", { class: "readout" });
  /** @protected */
  cameraButton;
  /** @protected */
  header = el("header");
  /** @protected */
  caption = el("div", { class: "caption" });
  /** @protected */
  ground;
  /** @protected */
  history;
  /** @protected */
  live;
  /** @protected */
  plot;
  el = el("section", { class: "landscape" }, this.header);

  /**
   * @param {Pick<Inputs, "state" | "surface" | "host">} inputs
   * @param {Track} track the one whose contours are drawn
   * @param {{title: string, thumbnailMode?: CameraMode}} look a mode makes it a thumbnail
   */
  constructor({ state, surface, host }, track, { title, thumbnailMode }) {
    this.#state = state;
    this.#start = host.start;
    this.#track = track;
    this.#thumbnailMode = thumbnailMode;
    this.cameraButton = new CameraButton(state);
    this.ground = new Ground({ state, surface, host }, track, thumbnailMode ?? "landscape");
    this.history = new Layer(surface, "history");
    this.live = new Layer(surface, "live");
    const canvases = [this.ground.layer, this.history, this.live].map((layer) => layer.el);
    this.plot = figure(thumbnailMode ? "framed" : "plot", `Landscape of ${title}`, canvases);
    if (thumbnailMode) {
      this.el.append(this.plot);
      return;
    }
    this.caption.append(colourKey(track), this.#readout);
    this.el.append(el("div", { class: "stack" }, this.plot), this.caption);
    panAndZoom(this.plot, {
      viewport: () => this.#viewport(),
      change: (window) =>
        sideOf(window) < WIDEST_ZOOM ? state.zoomTo(window) : state.follow(false),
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
    const digits = 3 - Math.floor(Math.log10(sideOf(this.#window)));
    const hint = `${this.#start ? "Click: start here · " : ""}Scroll: zoom`;
    const place = this.#track
      .toUser(at)
      .map((value, axis) => `${this.#track.axes[axis]} = ${number(value, clamp(digits, 3, 16))}`)
      .join(",  ");
    return `${place} · ${hint.replaceAll(" ", "\u00a0")}`;
  }

  #viewport() {
    const { layer } = this.ground;
    const { width, height } = layer.measure();
    const area = this.#thumbnailMode ? undefined : areaInsideAxes(layer);
    return new Viewport(this.#window, area ?? [0, 0, width, height]);
  }

  /**
   * Draws the contours and the axes at an instant. Returns what the camera shows, its viewport, and
   * the grid of the contours.
   * @protected
   * @param {Frame} frame
   * @param {(context: CanvasRenderingContext2D, viewport: Viewport) => void} [drawMore] adds to the
   *   ground whatever else stays the same at every step
   */
  drawGround(frame, drawMore) {
    const { layer } = this.ground;
    const framing = this.#state.framing(this.#track, this.#thumbnailMode);
    this.#window = framing.window;
    const viewport = this.#viewport();
    this.cameraButton.draw();
    const grid = this.ground.draw(viewport, framing, frame, (context) => {
      if (!this.#thumbnailMode) drawAxes(layer, viewport, this.#track);
      drawBounds(layer, viewport);
      drawMore?.(context, viewport);
      Object.assign(this.plot.dataset, { window: viewport.window, area: viewport.area });
      this.live.el.dataset.view = `${viewport.window}`;
    });
    return { framing, viewport, grid };
  }

  settle() {
    return this.ground.settle();
  }

  dispose() {
    this.ground.dispose();
  }
}
