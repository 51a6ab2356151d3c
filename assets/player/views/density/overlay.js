// φ over the landscape, while it chooses where a probabilistic restart goes.

import { el } from "../../core/dom.js";
import { phase } from "../../core/maths.js";
import { Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { DENSITY_SPREAD, FIRST_TRIAL_MADE, HOLLOWS_MADE } from "../../state/moments.js";
import { DensityField, drawMemory } from "./field.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Framing } from "../../state/shots.js" */
/** @import { Frame } from "../../types/view.js" */

/**
 * How φ stands at one instant. It is `change` of the way from the memory of `before` points to that
 * of `remembered` points.
 * @typedef {{opacity: number, before: number, remembered: number, change: number}} DensityLook
 */

const OPACITY = 0.88; // the contours show through, so that the place is still recognised
// φ is smooth, so a larger image would only be slower to paint.
const FINE = { gridSize: 129, mostPixels: 350_000 };
const DRAFT = { gridSize: 49, mostPixels: 25_000 };

/**
 * Each run's last two images. They outlast a view, which is built anew when a held slider rests.
 * @type {WeakMap<Run, Map<string, HTMLCanvasElement>>}
 */
const imagesOf = new WeakMap();

/**
 * Returns how φ stands over the landscape at an instant, or null if it is not there. At a restart
 * it spreads as it was at the last one, and then gets its new hollows. It fades as the search
 * begins, while the camera closes in.
 * @param {Run} run
 * @param {Frame} frame
 * @param {Framing} framing
 * @returns {DensityLook | null}
 */
export function densityAt(run, { step, t }, { progress, from, to }) {
  const { kind, memory } = run.steps;
  if (kind[step] === "probabilistic_restart") {
    const before = memory[kind.lastIndexOf("probabilistic_restart", step - 1)] ?? 0;
    const opacity = phase(t, 0, DENSITY_SPREAD);
    const change = phase(t, DENSITY_SPREAD, HOLLOWS_MADE);
    return opacity ? { opacity, before, remembered: memory[step], change } : null;
  }
  if (kind[step - 1] !== "probabilistic_restart") return null;
  const gone = from === to ? phase(t, 0, FIRST_TRIAL_MADE) : phase(progress, 0, 0.5);
  return gone < 1 ? stillDensity(memory[step - 1], 1 - gone) : null;
}

/**
 * Returns the look of a φ that is not changing.
 * @param {number} remembered
 * @returns {DensityLook}
 */
export const stillDensity = (remembered, opacity = 1) => ({
  opacity,
  before: remembered,
  remembered,
  change: 1,
});

/** A layer with φ. It fades between two images. */
export class DensityOverlay {
  #surface;
  #run;
  #quality;
  /** @type {DensityField | undefined} */
  #field;
  layer;

  /**
   * @param {Surface} surface
   * @param {Run} run
   */
  constructor(surface, run, { isDraft = false } = {}) {
    this.#quality = isDraft ? DRAFT : FINE;
    this.#surface = surface;
    this.#run = run;
    this.layer = new Layer(surface, "density");
  }

  /**
   * @param {Viewport} viewport
   * @param {DensityLook | null} look
   */
  draw(viewport, look) {
    // An empty canvas would still have to be blended into every frame.
    this.layer.el.style.visibility = look ? "" : "hidden";
    if (!look) return;
    const { opacity, before, remembered, change } = look;
    this.layer.paint([viewport.window, opacity, remembered, change], (context) => {
      viewport.clip(context);
      const box = viewport.rectangle(UNIT);
      if (change < 1) context.drawImage(this.#image(viewport, before), ...box);
      context.globalAlpha = change;
      if (change > 0) context.drawImage(this.#image(viewport, remembered), ...box);
      context.globalAlpha = 1 - OPACITY * opacity;
      context.globalCompositeOperation = "destination-out";
      context.fillRect(...viewport.area);
      context.globalCompositeOperation = "source-over";
      context.globalAlpha = 1;
      const shown = { remembered: change > 0 ? remembered : before, scale: 1.5 };
      if (opacity === 1) drawMemory(context, viewport, this.#surface, this.#run, shown);
    });
  }

  /**
   * Returns an image of φ over the whole box, for a picture of that size.
   * @param {Viewport} viewport
   * @param {number} remembered
   */
  #image({ area: [, , across, up] }, remembered) {
    const { theme, pixelRatio } = this.#surface;
    const scale = Math.min(pixelRatio, Math.sqrt(this.#quality.mostPixels / (across * up)));
    const [width, height] = [Math.ceil(scale * across), Math.ceil(scale * up)];
    const key = `${remembered}/${width}/${height}/${theme.dark}`;
    const images = imagesOf.get(this.#run) ?? [];
    const kept = imagesOf.get(this.#run)?.get(key);
    if (kept) return kept;
    const image = el("canvas", { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
    this.#field ??= new DensityField(this.#run, this.#quality.gridSize);
    this.#field.paint(context, new Viewport(UNIT, [0, 0, width, height]), theme, remembered);
    imagesOf.set(this.#run, new Map([...images, /** @type {const} */ ([key, image])].slice(-2)));
    return image;
  }
}
