// The picture of one side of a race: on the landscape or, above two variables, on parallel axes.

import { AxesPen, FIGURES, PlanePen } from "./figures.js";
import { el, setText } from "../../core/dom.js";
import { label, line } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { count, countUpTo, number } from "../../core/maths.js";
import { shortened } from "../../core/names.js";
import { readoutThrottle } from "../../core/throttle.js";
import { BoxPicture } from "../landscape/box-picture.js";
import { ringStyle } from "../landscape/past.js";

/** @import { Racer } from "../../data/racer.js" */
/** @import { Point } from "../../types/scene.js" */
/** @import { Frame, Inputs } from "../../types/view.js" */
/** @import { Pen } from "./figures.js" */

const FADING = 8; // iterations; the earlier ones have all faded to the same strength
const FADING_EVALUATIONS = 40; // or fewer iterations, if they are large
const FADED = 0.33;
const MOST_FADED = 2000; // evaluations; of a longer run, only a sample of the past is drawn
const MANY_MARKS = 30; // beyond this, they shrink

/** @type {(howMany: number, one: string, many: string) => string} */
const counted = (howMany, one, many) => `${count(howMany)}\u00a0${howMany === 1 ? one : many}`;

/** Where one side stands: its name, its best value, and its counts of minima and searches. */
class Score {
  #racer;
  #isDue = readoutThrottle();
  #figures = el("span", { class: "score" });
  /** What goes in the picture's header. */
  elements;

  /** @param {Racer} racer */
  constructor(racer) {
    this.#racer = racer;
    this.elements = [el("h2", { class: "key" }, racer.title), this.#figures];
  }

  /** @param {Frame} frame */
  draw(frame) {
    if (!this.#isDue(frame)) return;
    const { steps, sign, firsts } = this.#racer;
    const best = steps.best[frame.step];
    const [one, many] = sign < 0 ? ["maximum", "maxima"] : ["minimum", "minima"];
    const parts = [
      Number.isNaN(best) ? "nothing feasible" : `best ${number(sign * best, 5)}`,
      counted(steps.reached[frame.step], one, many),
      counted(countUpTo(firsts, frame.step), "search", "searches"),
    ];
    setText(this.#figures, parts.join(" · "));
  }
}

/** Paints a racer on two layers: its faded past, and over that its latest iterations and marks. */
class Trail {
  #state;
  #surface;
  #racer;
  #past;
  #live;
  #figure;
  #stride;
  /** How many iterations are on the layer of the past. */
  #painted = 0;

  /**
   * @param {Pick<Inputs, "state" | "surface">} inputs
   * @param {Racer} racer
   * @param {Layer[]} layers
   */
  constructor({ state, surface }, racer, [past, live]) {
    this.#state = state;
    this.#surface = surface;
    this.#racer = racer;
    this.#past = past;
    this.#live = live;
    this.#figure = FIGURES[racer.drawnAs];
    this.#stride = Math.ceil(racer.length / MOST_FADED);
  }

  /**
   * Draws a frame with the pens that `penOn` gives. `view` is whatever decides where they draw.
   * @param {Frame} frame
   * @param {unknown} view
   * @param {(context: CanvasRenderingContext2D) => Pen} penOn
   */
  draw(frame, view, penOn) {
    const racer = this.#racer;
    const { step } = frame;
    const now = racer.iterationAt(step);
    // Playing only adds to the past, so it is painted afresh only after a step back.
    if (now < this.#painted) this.#past.invalidate();
    this.#past.paint([view], () => (this.#painted = 0));
    this.#past.add((context) => {
      context.save();
      const pen = penOn(context);
      for (
        let i = Math.ceil(this.#painted / this.#stride) * this.#stride;
        i < now;
        i += this.#stride
      )
        this.#figure(pen, racer.iteration(i), FADED);
      context.restore();
      this.#painted = now;
    });
    this.#live.paint([view, step, this.#state.choices.minima], (context) => {
      const pen = penOn(context);
      const oldest = racer.iterationAt(step - FADING_EVALUATIONS);
      const fading = Math.min(FADING, now - oldest + 1);
      for (let age = fading - 1; age >= 0; age--)
        this.#figure(pen, racer.iteration(now - age, step), age ? 0.6 * (1 - age / fading) : 1);
      this.#drawMarks(pen, step);
    });
  }

  /**
   * Marks where each search began and each minimum was reached, and the true minima if wanted.
   * @param {Pen} pen
   * @param {number} step
   */
  #drawMarks(pen, step) {
    const racer = this.#racer;
    const { theme } = this.#surface;
    const starts = racer.firsts.slice(0, countUpTo(racer.firsts, step));
    const minima = racer.minimaAt(step);
    /** @param {unknown[]} list */
    const scale = (list) => (list.length > MANY_MARKS ? 0.6 : 1);
    const { shape, colour } = racer.markAt();
    for (const first of starts)
      pen.mark(shape, racer.point(first), 0.36 * scale(starts), {
        fill: colour,
        stroke: theme.ink,
      });
    for (const point of minima)
      pen.mark("star", point, 0.52 * scale(minima), {
        fill: theme.gold,
        stroke: theme.ink,
        width: 1.3,
      });
    const known =
      this.#state.choices.minima && racer.dimensions === 2 ? racer.minima.length / 2 : 0;
    for (let i = 0; i < known; i++) {
      const style = ringStyle(theme, racer.isGlobal[i]);
      pen.mark("circle", racer.point(i, racer.minima), known > MANY_MARKS ? 0.45 : 0.95, style);
    }
  }
}

/** A racer on the landscape. Both sides draw GBNM's grid, and zoom together. */
class RaceLandscape extends BoxPicture {
  #surface;
  #racer;
  #score;
  #trail;

  /**
   * @param {Inputs} inputs
   * @param {Racer} racer
   */
  constructor({ state, surface, host }, racer) {
    super({ state, surface, host }, state.racers[0], { title: racer.title });
    this.#surface = surface;
    this.#racer = racer;
    this.#score = new Score(racer);
    this.#trail = new Trail({ state, surface }, racer, [this.history, this.live]);
    this.header.append(
      ...this.#score.elements,
      el("div", { class: "tools" }, this.cameraButton.el),
    );
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.#score.draw(frame);
    const { viewport } = this.drawGround(frame);
    this.#trail.draw(frame, viewport.window, (context) => {
      viewport.clip(context);
      return new PlanePen(context, this.#surface, this.#racer, (point) => viewport.pixel(point));
    });
  }
}

/** A racer on parallel coordinates: an axis for each variable, from its lower to its upper bound. */
class RaceAxes {
  #surface;
  #racer;
  #score;
  #layers;
  #trail;
  el;

  /**
   * @param {Inputs} inputs
   * @param {Racer} racer
   */
  constructor({ state, surface }, racer) {
    this.#surface = surface;
    this.#racer = racer;
    this.#score = new Score(racer);
    this.#layers = ["axes", "history", "live"].map((name) => new Layer(surface, name));
    this.#trail = new Trail({ state, surface }, racer, this.#layers.slice(1));
    const name = `Parallel coordinates of ${racer.title}`;
    const layers = this.#layers.map((layer) => layer.el);
    this.el = el(
      "section",
      {},
      el("header", {}, this.#score.elements),
      figure("", name, ...layers),
    );
  }

  /**
   * Returns the pixel at a share of the way along a variable's axis.
   * @param {number} variable
   * @param {number} share
   * @returns {Point}
   */
  #along(variable, share) {
    const { width, height } = this.#layers[0];
    const { em } = this.#surface;
    const [left, right] = [6 * em, width - 3 * em];
    const row = (height - em) / this.#racer.dimensions;
    return [left + share * (right - left), em / 2 + (variable + 0.5) * row];
  }

  /** @param {Frame} frame */
  draw(frame) {
    const surface = this.#surface;
    const racer = this.#racer;
    /** @param {ArrayLike<number>} point */
    const pixels = (point) => Array.from(point, (share, i) => this.#along(i, share));
    this.#score.draw(frame);
    this.#layers[0].paint([], (context) => this.#drawAxes(context));
    this.#trail.draw(frame, null, (context) => new AxesPen(context, surface, racer, pixels));
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawAxes(context) {
    const { theme, em } = this.#surface;
    const { names, ranges } = this.#racer;
    // Where the rows are too close for a label on each, every second or third has one.
    const every = Math.ceil((0.85 * em * names.length) / this.#layers[0].height);
    names.forEach((name, i) => {
      const [[left, y], [right]] = [this.#along(i, 0), this.#along(i, 1)];
      const [low, high] = ranges[i].map((end) => number(end));
      line(context, [left, y], [right, y], { stroke: theme.grid, width: 2 });
      if (i % every) return;
      context.fillStyle = theme.ink;
      context.textAlign = "left";
      context.fillText(shortened(name), 0, y, 3 * em);
      label(context, low, [left - 0.6 * em, y], theme, { align: "right", colour: theme.muted });
      label(context, high, [right + 0.6 * em, y], theme, { colour: theme.muted });
    });
  }
}

/**
 * Returns the picture of one side of a race.
 * @param {Inputs} inputs
 * @param {Racer} racer
 */
export function racePicture(inputs, racer) {
  const view = new (racer.dimensions > 2 ? RaceAxes : RaceLandscape)(inputs, racer);
  view.el.classList.add("racer");
  view.el.style.setProperty("--kind", racer.colour);
  if (racer.rival) view.el.dataset.rival = racer.rival;
  return view;
}
