// How each kind of method is drawn: one iteration at a time, from its evaluations alone.
//
// A figure gets a `pen`, an iteration (see data/racer.js) and its `strength`: 1 for the iteration under
// way, and less as it fades. The pen takes evaluations, and knows where they are on the screen.

import { line, mark, path } from "../../drawing/shapes.js";
import { mean, mixAll } from "../../core/maths.js";

/** @import { Racer } from "../../data/racer.js" */
/** @import { Shape, Style } from "../../drawing/shapes.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Point } from "../../types/scene.js" */

/** @typedef {PlanePen | AxesPen} Pen */
/** @typedef {(pen: Pen, iteration: ReturnType<Racer["iteration"]>, strength: number) => void} Figure */

const CLOUD_RADIUS = 2; // standard deviations
const ELLIPSE_CORNERS = 32;
const PROBE_LENGTH = 0.9; // em; a probe is far too close to its point to be seen where it is
const TINY = 0.6; // em; a figure that is smaller than this gets a ring

/** @param {string} hex */
const channels = (hex) => (hex.match(/\w\w/g) ?? []).map((digits) => parseInt(digits, 16));

/**
 * Returns a colour moved towards the theme's ink, so that faint lines show on the contours.
 * @param {string} colour
 * @param {Theme} theme
 */
const standingOut = (colour, theme) =>
  `rgb(${mixAll(channels(colour), channels(theme.ink), theme.dark ? 0.35 : 0.1).map(Math.round)})`;

/**
 * Returns the outline of the ellipse that has the mean and the covariance of some pixels.
 * @param {number[][]} pixels
 */
export function ellipse(pixels) {
  const [x, y] = [0, 1].map((axis) => mean(pixels.map((pixel) => pixel[axis])));
  /** @param {(dx: number, dy: number) => number} product */
  const moment = (product) => mean(pixels.map(([px, py]) => product(px - x, py - y)));
  // The Cholesky factor of the covariance turns a circle into the ellipse.
  const a = Math.sqrt(moment((dx) => dx * dx));
  const b = a ? moment((dx, dy) => dx * dy) / a : 0;
  const c = Math.sqrt(Math.max(0, moment((_, dy) => dy * dy) - b * b));
  return Array.from({ length: ELLIPSE_CORNERS }, (_, i) => {
    const angle = (2 * Math.PI * i) / ELLIPSE_CORNERS;
    const [u, v] = [CLOUD_RADIUS * Math.cos(angle), CLOUD_RADIUS * Math.sin(angle)];
    return [x + a * u, y + b * u + c * v];
  });
}

/** Draws on a plane, where an evaluation is a dot. `pixel` places a point of the unit square. */
export class PlanePen {
  #context;
  #racer;
  #pixel;
  #em;
  #theme;
  #colour;
  #at;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Surface} surface
   * @param {Racer} racer
   * @param {(point: ArrayLike<number>) => Point} pixel
   */
  constructor(context, surface, racer, pixel) {
    this.#context = context;
    this.#racer = racer;
    this.#pixel = pixel;
    this.#em = surface.em;
    this.#theme = surface.theme;
    this.#colour = standingOut(racer.colour, surface.theme);
    /** @param {number} evaluation */
    this.#at = (evaluation) => pixel(racer.point(evaluation));
  }

  /**
   * Draws evaluations as dots of `size` em. One that is infeasible or undefined is hollow.
   * @param {number[]} evaluations
   * @param {number} size
   * @param {number} alpha
   */
  dots(evaluations, size, alpha) {
    const context = this.#context;
    const racer = this.#racer;
    const theme = this.#theme;
    context.globalAlpha = alpha;
    context.lineWidth = 1;
    for (const evaluation of evaluations) {
      const isUsable = racer.usable[evaluation];
      context.beginPath();
      context.arc(...this.#at(evaluation), size * this.#em, 0, 2 * Math.PI);
      context.fillStyle = this.#colour;
      context.strokeStyle = isUsable ? theme.paper : this.#colour;
      if (isUsable) context.fill();
      if (!isUsable || alpha === 1) context.stroke();
    }
    context.globalAlpha = 1;
  }

  /**
   * Draws a closed shape, with a ring around it if it is under way and too small to see.
   * @param {number[][]} pixels
   * @param {number} strength
   */
  #shape(pixels, strength) {
    const context = this.#context;
    const em = this.#em;
    path(context, pixels, { fill: this.#colour, alpha: 0.3 * strength ** 2.5 });
    const width = strength === 1 ? em / 6 : 1;
    path(context, pixels, { stroke: this.#colour, width, alpha: strength, close: true });
    const [[x, y]] = pixels;
    if (strength === 1 && pixels.every(([px, py]) => Math.hypot(px - x, py - y) < TINY * em))
      mark(context, "circle", [x, y], 1.1 * em, { stroke: this.#colour, width: em / 5 });
  }

  /**
   * @param {number[]} vertices
   * @param {number} strength
   */
  simplex(vertices, strength) {
    this.#shape(vertices.map(this.#at), strength);
  }

  /**
   * @param {number[]} evaluations
   * @param {number} strength
   */
  cloud(evaluations, strength) {
    this.#shape(ellipse(evaluations.map(this.#at)), strength);
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} strength
   */
  move(from, to, strength) {
    const style = { stroke: this.#colour, width: this.#em / 7, alpha: Math.sqrt(strength) };
    line(this.#context, this.#at(from), this.#at(to), style);
  }

  /**
   * Draws a whisker from a point in the direction of each of its probes.
   * @param {number} centre
   * @param {number[]} probes
   */
  probes(centre, probes) {
    const [x, y] = this.#at(centre);
    for (const [px, py] of probes.map(this.#at)) {
      const scale = Math.max(1, (PROBE_LENGTH * this.#em) / Math.hypot(px - x, py - y));
      if (scale === Infinity) continue;
      const end = [x + scale * (px - x), y + scale * (py - y)];
      line(this.#context, [x, y], end, { stroke: this.#theme.ink, width: 1.5 });
      mark(this.#context, "circle", end, this.#em / 7, { fill: this.#theme.ink });
    }
  }

  /**
   * Draws a mark at a point of the unit square.
   * @param {Shape} shape
   * @param {ArrayLike<number>} point
   * @param {number} size
   * @param {Style} style
   */
  mark(shape, point, size, style) {
    mark(this.#context, shape, this.#pixel(point), size * this.#em, style);
  }
}

/** Draws on parallel axes, where an evaluation is a line. `pixels` places a point of the box. */
export class AxesPen {
  #context;
  #pixels;
  #em;
  #theme;
  #colour;
  #at;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Surface} surface
   * @param {Racer} racer
   * @param {(point: ArrayLike<number>) => Point[]} pixels
   */
  constructor(context, surface, racer, pixels) {
    this.#context = context;
    this.#pixels = pixels;
    this.#em = surface.em;
    this.#theme = surface.theme;
    this.#colour = standingOut(racer.colour, surface.theme);
    /** @param {number} evaluation */
    this.#at = (evaluation) => pixels(racer.point(evaluation));
  }

  /**
   * @param {number[]} evaluations
   * @param {number} size
   * @param {number} alpha
   */
  dots(evaluations, size, alpha) {
    // Lines cover far more of the picture than dots, and so are much fainter. They are one
    // pixel wide whatever the `size`, because wider ones are several times slower to paint.
    const style = { stroke: this.#colour, width: 1, alpha: 0.7 * alpha ** 3 };
    for (const evaluation of evaluations) path(this.#context, this.#at(evaluation), style);
  }

  /**
   * Draws the band that some evaluations span. Only the one under way is drawn.
   * @param {number[]} evaluations
   * @param {number} strength
   */
  cloud(evaluations, strength) {
    if (strength < 1) return;
    const lines = evaluations.map(this.#at);
    /** @param {(...values: number[]) => number} pick */
    const edge = (pick) => lines[0].map(([, y], i) => [pick(...lines.map((at) => at[i][0])), y]);
    const outline = [...edge(Math.min), ...edge(Math.max).reverse()];
    path(this.#context, outline, { fill: this.#colour, alpha: 0.2 });
  }

  /**
   * @param {number[]} vertices
   * @param {number} strength
   */
  simplex(vertices, strength) {
    this.cloud(vertices, strength);
  }

  /**
   * A path needs no more than its points, which are lines already.
   * @type {PlanePen["move"]}
   */
  move() {}

  /**
   * Marks each probe on the axis along which it differs most from its point.
   * @param {number} centre
   * @param {number[]} probes
   */
  probes(centre, probes) {
    const from = this.#at(centre);
    for (const pixels of probes.map(this.#at)) {
      const gaps = pixels.map(([x], i) => Math.abs(x - from[i][0]));
      const pixel = pixels[gaps.indexOf(Math.max(...gaps))];
      mark(this.#context, "circle", pixel, this.#em / 5, { fill: this.#theme.ink });
    }
  }

  /**
   * Draws a mark on the first axis. A star's point is drawn across all the axes too.
   * @param {Shape} shape
   * @param {ArrayLike<number>} point
   * @param {number} size
   * @param {Style} style
   */
  mark(shape, point, size, style) {
    const pixels = this.#pixels(point);
    if (shape === "star") path(this.#context, pixels, { stroke: this.#theme.ink, alpha: 0.6 });
    mark(this.#context, shape, pixels[0], size * this.#em, style);
  }
}

const SMALL = 0.13; // em, the radius of a dot that has faded
const LARGE = 0.27; // and of one in the iteration under way

/** @param {number} strength */
const sizeAt = (strength) => SMALL + (LARGE - SMALL) * strength ** 2;

/** @type {Figure} */
function points(pen, { tried }, strength) {
  pen.dots(tried, sizeAt(strength), Math.sqrt(strength));
}

/**
 * The figure of each kind of method, by its `drawnAs`.
 * @type {Record<Racer["drawnAs"], Figure>}
 */
export const FIGURES = {
  points,

  population(pen, iteration, strength) {
    points(pen, iteration, Math.min(strength, 0.6));
    if (strength === 1) pen.dots(iteration.held, 1.2 * LARGE, 1);
  },

  cloud(pen, iteration, strength) {
    // Until a generation has a shape of its own, the previous one stands for it.
    const { tried, triedBefore } = iteration;
    const sample = tried.length < triedBefore.length ? triedBefore : tried;
    if (sample.length > 2) pen.cloud(sample, strength);
    points(pen, iteration, strength);
  },

  path(pen, { tried: [point, ...probes], triedBefore }, strength) {
    if (triedBefore.length) pen.move(triedBefore[0], point, strength);
    if (strength === 1) pen.probes(point, probes);
    pen.dots([point], 1.2 * sizeAt(strength), Math.sqrt(strength));
  },

  simplex(pen, iteration, strength) {
    if (iteration.held.length) pen.simplex(iteration.held, strength);
    points(pen, iteration, Math.min(strength, 0.6));
    if (strength === 1) pen.dots(iteration.held, 0.8 * LARGE, 1);
  },
};
