// A small line chart with a dot at the current step.

import { el } from "../../core/dom.js";
import { number, ticks } from "../../core/maths.js";
import { fitted } from "../../core/names.js";
import { label, line, mark, path } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { Viewport } from "../../drawing/viewport.js";

/** @import { PlayerState } from "../../state/state.js" */
/** @import { Chart as ChartSpec, PointSeries, Series } from "../../types/payload.js" */
/** @import { Bounds, Point, UnitWindow } from "../../types/scene.js" */
/** @import { Frame, Inputs } from "../../types/view.js" */

/** @typedef {Float64Array | Int32Array} Coordinates */
/** @typedef {Omit<PointSeries, "x" | "y"> & {x: Coordinates, y: Coordinates}} Curve */

/**
 * Returns the lowest and highest finite value after `transform`, widened if they are equal.
 * @param {Iterable<number>[]} arrays
 * @param {(value: number) => number} transform
 * @returns {Bounds}
 */
function extent(arrays, transform) {
  let low = Infinity;
  let high = -Infinity;
  for (const array of arrays) {
    for (const raw of array) {
      const value = transform(raw);
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  if (low > high) return [0, 1];
  if (low < high) return [low, high];
  return low ? [low - Math.abs(low) / 2, high + Math.abs(low) / 2] : [0, 1];
}

/**
 * Returns about `howMany` ticks, and two at least if it can, since a single tick shows no scale.
 * @param {number} low
 * @param {number} high
 * @param {number} howMany
 * @param {boolean} areWhole
 */
export function scaleTicks(low, high, howMany, areWhole) {
  /** @param {number} count */
  const ticksFor = (count) =>
    ticks(low, high, count).filter(({ value }) => !areWhole || Number.isInteger(value));
  const usual = ticksFor(Math.max(2, howMany));
  if (usual.length > 1) return usual;
  return ticksFor(5).filter((_, i, { length }) => i === 0 || i === length - 1);
}

/** @param {Series} series */
const lineStyle = ({ dash }) => (!dash.length ? "" : dash[0] > 1 ? "dashed" : "dotted");

/**
 * Returns a series with its x and y. One whose values a scene holds is sent without them.
 * @param {Series} series
 * @param {PlayerState} state
 * @returns {Curve}
 */
function withPoints(series, { runs, racers }) {
  if ("x" in series) return series;
  if ("column" in series) {
    const { steps } = racers[series.scene];
    return { ...series, x: steps.nfev, y: steps[series.column] };
  }
  const run = runs[series.scene];
  return { ...series, x: run.steps.nfev, y: run.penaltyHistory(series.constraint) };
}

/**
 * Returns a chart's title and legend.
 * @param {ChartSpec} spec
 */
function header({ title, series }) {
  const legend = series
    .filter(({ name }) => name)
    .map((each) =>
      el(
        "span",
        { class: `key ${lineStyle(each)}`, style: `--kind: ${each.colour}` },
        fitted(each.name),
      ),
    );
  const wraps = series.some((each) => "constraint" in each);
  return el(
    "header",
    { class: wraps && "wrapping" },
    el("b", {}, title),
    legend,
    el("span", { class: "muted" }),
  );
}

/** A chart with its title and legend. The curves are painted once, and only the dots move. */
export class Chart {
  #surface;
  #spec;
  #series;
  #layers;
  /** @type {(value: number) => number} */
  #scale;
  /** @type {UnitWindow} */
  #window;
  title;
  el;

  /**
   * @param {Pick<Inputs, "state" | "surface">} inputs
   * @param {ChartSpec} spec
   */
  constructor({ state, surface }, spec) {
    this.#surface = surface;
    this.#spec = spec;
    this.#series = spec.series.map((series) => withPoints(series, state));
    this.#layers = ["curves", "cursor"].map((name) => new Layer(surface, name));
    this.#scale = spec.log ? Math.log10 : (value) => value;
    const levels = spec.levels.map(({ y }) => y);
    const [bottom, top] = extent([...this.#series.map(({ y }) => y), levels], this.#scale);
    const pad = (top - bottom) * 0.08;
    const xs = this.#series.map(({ x }) => x);
    this.#window = [...extent(xs, (x) => x), bottom - pad, top + pad];
    this.title = spec.tab;
    this.el = el(
      "section",
      { class: "chart" },
      header(spec),
      figure("", spec.title, ...this.#layers.map((layer) => layer.el)),
    );
  }

  /**
   * Draws the curves, and a dot on each that follows a run. `steps` has each run's step.
   * @param {Frame} frame
   */
  draw({ steps }) {
    const spec = this.#spec;
    const { theme, em } = this.#surface;
    const [curves, cursor] = this.#layers;
    const { width, height } = curves.measure();
    const foot = spec.xLabel ? 1.3 * em : 3;
    const viewport = new Viewport(this.#window, [3 * em, 2, width - 3.5 * em, height - foot - 2]);
    /** @type {(series: Curve, i: number) => Point} */
    const pixel = (series, i) => [
      viewport.x(series.x[i]),
      viewport.y(Math.max(this.#scale(series.y[i]), this.#window[2])),
    ];
    curves.paint([], (context) => {
      this.#drawAxes(context, viewport);
      for (const series of this.#series) {
        const pixels = Array.from(series.x, (_, i) => pixel(series, i)).filter(([, y]) =>
          Number.isFinite(y),
        );
        if (!series.dotOnly)
          path(context, pixels, { stroke: series.colour, width: em / 7, dash: series.dash });
      }
      for (const level of spec.levels.filter(({ y }) => Number.isFinite(this.#scale(y)))) {
        const y = viewport.y(this.#scale(level.y));
        const right = viewport.area[0] + viewport.area[2];
        line(context, [viewport.area[0], y], [right, y], {
          stroke: theme.alarm,
          width: 1.3,
          dash: [5, 4],
        });
        label(
          context,
          level.name,
          [level.labelOnLeft ? viewport.area[0] + 4 : right, y + (y < 1.2 * em ? 0.6 : -0.6) * em],
          theme,
          { align: level.labelOnLeft ? "left" : "right", colour: theme.alarm },
        );
      }
    });
    cursor.paint(steps, (context) => {
      for (const series of this.#series) {
        if (series.scene === null) continue;
        const at = pixel(series, Math.min(steps[series.scene], series.x.length - 1));
        mark(context, "circle", at, em / 3, { fill: series.colour, stroke: theme.ink, width: 1.5 });
      }
    });
  }

  /**
   * Draws the grid lines and the labels of both axes.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   */
  #drawAxes(context, viewport) {
    const { theme, em } = this.#surface;
    const [left, top, width, height] = viewport.area;
    const { log, whole, xLabel } = this.#spec;
    const [, , low, high] = this.#window;
    const decades = log && high - low > 2;
    for (const tick of scaleTicks(low, high, height / (2.4 * em), decades || whole)) {
      const y = viewport.y(tick.value);
      const text = !log ? tick.label : decades ? `1e${tick.label}` : number(10 ** tick.value, 2);
      line(context, [left, y], [left + width, y], { stroke: theme.grid });
      if (y > 5)
        label(context, text, [left - 4, y], theme, { align: "right", colour: theme.muted });
    }
    if (!xLabel) return;
    const y = top + height + 0.75 * em;
    const room = left + width - context.measureText(xLabel).width - 1.4 * em;
    for (const tick of ticks(this.#window[0], this.#window[1], width / (4.5 * em))) {
      if (viewport.x(tick.value) < room)
        label(context, tick.label, [viewport.x(tick.value), y], theme, {
          align: "center",
          colour: theme.muted,
        });
    }
    label(context, xLabel, [left + width, y], theme, { align: "right" });
  }
}
