// What everything that paints needs to know of the screen.

import { LIGHT, themeAround } from "./theme.js";

const CSS_COLOURS = /** @type {const} */ ([
  "ink",
  "muted",
  "paper",
  "well",
  "grid",
  "alarm",
  "comparison",
  "good",
]);

/** The theme, the type and the pixel density of one element, and the way to have it drawn again. */
export class Surface {
  #element;
  #draw;
  /** @type {number | null} */
  #request = null;

  theme = LIGHT;
  /** The size of ordinary type, in pixels. */
  em = 16;
  /** The size of the smallest type, in em. It comes from the styles' `--least`. */
  least = 0;
  fontFamily = "sans-serif";
  pixelRatio = 1;
  /** How often it has been laid out. What was measured or painted before a change is out of date. */
  layoutCount = 0;

  /**
   * @param {HTMLElement} element
   * @param {(time: number | null) => void} draw draws all that is on the surface. It gets the time
   *   of the animation frame in milliseconds, or null if it is called outside of one.
   */
  constructor(element, draw) {
    this.#element = element;
    this.#draw = draw;
  }

  /**
   * Returns the size in pixels of type that is `scale` em, or else of the smallest allowed.
   * @param {number} scale
   */
  fontSize(scale) {
    return this.em * Math.max(scale, this.least);
  }

  /**
   * Returns a canvas font of that size.
   * @param {number} scale
   */
  font(scale, weight = 400) {
    return `${weight} ${this.fontSize(scale)}px ${this.fontFamily}`;
  }

  /** Asks for a draw at the next animation frame. */
  redraw() {
    this.#request ??= requestAnimationFrame((time) => {
      this.#request = null;
      this.#draw(time);
    });
  }

  /** Reads the size and the theme again, and has every canvas measure and paint itself afresh. */
  relayout(pixelRatio = devicePixelRatio) {
    const { parentElement, isConnected, style } = this.#element;
    if (!isConnected || !parentElement) return;
    const computed = getComputedStyle(this.#element);
    this.pixelRatio = pixelRatio;
    this.em = parseFloat(computed.fontSize);
    this.least = parseFloat(computed.getPropertyValue("--least")) || 0;
    this.fontFamily = computed.fontFamily;
    this.theme = themeAround(parentElement);
    for (const name of CSS_COLOURS) style.setProperty(`--${name}`, this.theme[name]);
    style.setProperty("--best-value", `rgb(${this.theme.landscape.low})`);
    style.setProperty("--worst-value", `rgb(${this.theme.landscape.high})`);
    const { low, high } = this.theme.density;
    style.setProperty("--density-ramp", `rgb(${low}), rgb(${high})`);
    style.colorScheme = this.theme.dark ? "dark" : "light";
    this.layoutCount += 1;
    this.#draw(null);
    this.redraw();
  }

  /** Cancels the draw that has been asked for. */
  dispose() {
    if (this.#request !== null) cancelAnimationFrame(this.#request);
    this.#request = null;
  }
}
