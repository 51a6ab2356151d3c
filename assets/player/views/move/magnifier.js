// A camera that follows the simplex down to εs1, long after the landscape shows only a dot.

import { drawSimplex } from "./construction.js";
import { drawContinuation } from "../landscape/continuation.js";
import { drawRecent } from "../landscape/scatter.js";
import { drawTolerance, toleranceOutline } from "./tolerance.js";
import { el, setText } from "../../core/dom.js";
import { Grid, GridRefiner } from "../../drawing/grid.js";
import { clamp, count, mix, number, phase } from "../../core/maths.js";
import { label, line, path } from "../../drawing/shapes.js";
import { measured, placeLabels } from "../../drawing/labels.js";
import { figure, Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { FIRST_TRIAL_MADE } from "../../state/moments.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Area } from "../../drawing/viewport.js" */
/** @import { UnitWindow } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

/**
 * The square that the camera shows, by its centre and half of its side.
 * @typedef {{centre: number[], half: number}} Shot
 */

const SMALLEST = 1e-14; // below this, neighbouring pixels are the same floating-point number
const FINE_GRID_SIZE = 65;
const FEWEST_CELLS = { local: 12, coarse: 5 }; // across the window, for contours to be drawn
// The camera holds still while the move fills between these shares of the picture.
const LEAST_FILL = 0.27;
const MOST_FILL = 0.8;
const NARROWEST_WITH_LABELS = 9; // in em; in a narrower picture they would hide the simplex
const HEADROOM = 1.6; // the size of a new picture, divided by that of the move in it
const SCALE_BAR = { least: 0.1, most: 0.45 }; // of the picture; the limits of its greatest length

/**
 * Extends `shots`, up to step `until`, with the square that the camera shows at each
 * step. The camera holds still while the move fits and is large enough to read: if it refitted at
 * every step, an expansion and a contraction would look alike.
 * @param {Run} run
 * @param {Shot[]} shots
 * @param {number} until
 */
function planCamera(run, shots, until) {
  for (let step = shots.length; step <= until; step++) {
    const test = run.testAt(step);
    const fresh = run.isRestart(step) || Boolean(test);
    const held = shots.at(-1);
    const points = test
      ? (toleranceOutline(run, test) ?? run.simplex(step))
      : [
          ...run.simplex(step),
          ...(fresh ? [] : run.simplex(step - 1)),
          ...run.trials(step).map((trial) => trial.aim),
        ];
    const spans = [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis]))),
    );
    const half = Math.max(...spans.map(([low, high]) => (high - low) / 2));
    const fits =
      held &&
      !fresh &&
      spans.every((span, axis) =>
        span.every((edge) => Math.abs(edge - held.centre[axis]) < MOST_FILL * held.half),
      );
    if (held && ((fits && half > LEAST_FILL * held.half) || (!run.isRestart(step) && !half)))
      shots.push(held);
    else
      shots.push({
        centre: spans.map(([low, high]) => (low + high) / 2),
        half: Math.max(HEADROOM * half, SMALLEST),
      });
  }
}

/** The close-up of the simplex, with named points, local contours and a scale bar. */
export class Magnifier {
  #state;
  #surface;
  #run;
  #grid;
  #refiner;
  #layers;
  #plot;
  /** @type {Shot[]} */
  #shots = [];
  #zoom = el("span", { class: "muted" });
  el;

  /** @param {RunInputs} inputs */
  constructor({ state, surface, host, run, size }) {
    this.#state = state;
    this.#surface = surface;
    this.#run = run;
    this.#grid = Grid.of("magnifier", run);
    this.#refiner = new GridRefiner({ host, surface }, run, FINE_GRID_SIZE);
    this.#layers = ["local-ground", size === "large" ? "live" : "local-simplex"].map(
      (name) => new Layer(surface, name),
    );
    this.#plot = figure("framed", "Magnified simplex", ...this.#layers.map((layer) => layer.el));
    this.el = el(
      "section",
      { class: "magnifier" },
      el("header", {}, el("b", {}, "Magnifier"), this.#zoom),
      this.#plot,
    );
  }

  /**
   * Returns the window at an instant. Early in a step it glides there from the step before.
   * @param {Frame} frame
   * @returns {UnitWindow}
   */
  #windowAt({ step, t }) {
    planCamera(this.#run, this.#shots, step);
    const to = this.#shots[step];
    const from = this.#run.isRestart(step) ? to : this.#shots[step - 1];
    const moved = phase(t, 0, FIRST_TRIAL_MADE);
    const settled = from === to || moved === 1;
    const half = settled ? to.half : from.half * (to.half / from.half) ** moved;
    const [x, y] = settled
      ? to.centre
      : to.centre.map((value, axis) => mix(from.centre[axis], value, moved));
    const { width, height } = this.#layers[0].measure();
    const side = Math.min(width, height) || 1;
    const across = (half * (width || 1)) / side;
    const up = (half * (height || 1)) / side;
    return [x - across, x + across, y - up, y + up];
  }

  /** @param {Frame} frame */
  draw(frame) {
    const surface = this.#surface;
    const run = this.#run;
    const refiner = this.#refiner;
    const { choices, continuation } = this.#state;
    const [back, front] = this.#layers;
    const window = this.#windowAt(frame);
    const viewport = new Viewport(window, [0, 0, back.width, back.height]);
    // Beyond two variables the slice runs through the best vertex, so it changes with the step.
    const slice = run.variables > 2 ? frame.step : null;
    refiner.setWindow(frame.playing || frame.t < 1 ? null : window, slice);
    const local =
      refiner.step === slice && refiner.grid?.resolves(window, FEWEST_CELLS.local)
        ? refiner.grid
        : null;
    const grid =
      local ??
      (slice === null && this.#grid.resolves(window, FEWEST_CELLS.coarse) ? this.#grid : null);
    const penalties = choices.penalised ? run.penalties(frame.step) : [];
    back.paint([window.join(), grid, grid && penalties.join()], (context) => {
      this.#drawBackdrop(context, viewport, grid, penalties);
      this.#plot.dataset.contours = local ? "local" : grid ? "coarse" : "none";
      this.#plot.dataset.window = `${window}`;
    });
    const zoom = +(1 / (window[3] - window[2])).toPrecision(2);
    // A simplex that fills the box is not magnified at all.
    setText(this.#zoom, zoom > 1 ? `× ${zoom < 1e7 ? count(zoom) : number(zoom)}` : "");
    front.paint([frame.step, frame.t, continuation, grid], (context) => {
      if (run.scatter) drawRecent(context, viewport, surface, run, frame.step, grid);
      drawContinuation(context, viewport, surface, continuation, { named: false });
      const taken = [
        ...this.#drawScale(context, viewport, frame.step),
        ...this.#drawNote(context, viewport, frame.step),
      ];
      taken.push(...drawTolerance(context, viewport, surface, run, frame, taken));
      const labels = back.width >= NARROWEST_WITH_LABELS * surface.em;
      drawSimplex(context, viewport, surface, run, frame, { labels, taken });
    });
  }

  /** Gives up the finer contours, which would arrive at a moment that depends on the machine. */
  async settle() {
    this.#refiner.setWindow(null);
  }

  dispose() {
    this.#refiner.setWindow(null);
  }

  /**
   * Draws the contours, or a plain lattice where there are none, and the box's outline.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Grid | null} grid
   * @param {number[]} penalties
   */
  #drawBackdrop(context, viewport, grid, penalties) {
    const { theme } = this.#surface;
    const [, , width, height] = viewport.area;
    // Clamped, because a canvas cannot draw a rectangle billions of pixels wide.
    const margin = viewport.window[1] - viewport.window[0];
    const [left, right, bottom, top] = UNIT.map((edge, i) =>
      i % 2
        ? Math.min(edge, viewport.window[i] + margin)
        : Math.max(edge, viewport.window[i] - margin),
    );
    const box = viewport.rectangle([left, right, bottom, top]);
    if (!grid || this.#run.scatter) {
      context.fillStyle = theme.well;
      context.fillRect(...box);
      // Lines fixed to the landscape, so that the eye sees the camera close in.
      const gap = 4 ** Math.round(Math.log2(margin / 6) / 2);
      const style = { stroke: theme.grid };
      for (let k = 0; k < 24; k++) {
        const [x, y] = viewport.pixel(
          [0, 2].map((edge) => (Math.ceil(viewport.window[edge] / gap) + k) * gap),
        );
        if (x < width) line(context, [x, 0], [x, height], style);
        if (y > 0) line(context, [0, y], [width, y], style);
      }
    }
    grid?.paint(context, viewport, theme, penalties);
    context.strokeStyle = theme.muted;
    context.lineWidth = 2;
    context.strokeRect(...box);
  }

  /**
   * Says whether the values are penalised, and how they begin. Returns the boxes that it fills.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} step
   */
  #drawNote(context, viewport, step) {
    const { theme, em } = this.#surface;
    const { shared } = this.#run.comparison(step);
    const values = this.#run.constraintCount ? "penalised values" : "values";
    if (!shared && !this.#run.constraintCount) return [];
    const texts = shared ? [`${values} begin ${shared}…`, `all begin ${shared}…`] : [values];
    const spots = texts.map((text) => ({ ...measured(context, text, em), centre: [0, 0] }));
    const [spot] = placeLabels([spots], [5, 4, viewport.area[2] - 5, viewport.area[3]]);
    if (!spot) return [];
    label(context, spot.text, spot.centre, theme, { align: "center" });
    return [spot.box];
  }

  /**
   * Draws a scale bar, and a second one for εs1 when that is of a size to be seen. Returns the boxes
   * that they fill.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} step
   */
  #drawScale(context, viewport, step) {
    const { theme, em } = this.#surface;
    const [, , width, height] = viewport.area;
    const span = viewport.window[1] - viewport.window[0];
    /** @type {(length: number, text: string, y: number, colour: string) => Area} */
    const bar = (length, text, y, colour) => {
      const end = 8 + (length / span) * width;
      path(
        context,
        [
          [8, y - 4],
          [8, y],
          [end, y],
          [end, y - 4],
        ],
        { stroke: colour, width: 1.6 },
      );
      label(context, text, [end + 6, y - 2], theme, { colour });
      return [0, y - 0.7 * em, end + 8 + context.measureText(text).width, 1.2 * em];
    };
    const room = 1 - (context.measureText("1e−10 of the box").width + em) / width;
    const length =
      10 ** Math.floor(Math.log10(span * clamp(room, SCALE_BAR.least, SCALE_BAR.most)));
    const tolerance = this.#run.steps.small_tol[step];
    const boxes = [bar(length, `${number(length)} of the box`, height - 0.7 * em, theme.ink)];
    if (tolerance > span / 40 && tolerance < span * 0.8 && !this.#run.testAt(step))
      boxes.push(bar(tolerance, "εs1", height - 1.9 * em, theme.alarm));
    return boxes;
  }
}
