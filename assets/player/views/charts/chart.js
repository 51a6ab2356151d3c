// A small line chart with a dot at the current step.
// docs/scene.md describes a spec. The gauges add `first` to a series: the step of its first point.

import { el } from "../../core/dom.js";
import { number, ticks } from "../../core/maths.js";
import { fitted } from "../../core/names.js";
import { label, line, mark, path } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { Viewport } from "../../drawing/viewport.js";

/** Returns the lowest and highest finite value after `transform`, widened if they are equal. */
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

/** Returns about `howMany` ticks, and two at least if it can, since a single tick shows no scale. */
export function scaleTicks(low, high, howMany, areWhole) {
  const ticksFor = (count) =>
    ticks(low, high, count).filter(({ value }) => !areWhole || Number.isInteger(value));
  const usual = ticksFor(Math.max(2, howMany));
  if (usual.length > 1) return usual;
  return ticksFor(5).filter((_, i, { length }) => i === 0 || i === length - 1);
}

const lineStyle = ({ dash }) => (!dash?.length ? "" : dash[0] > 1 ? "dashed" : "dotted");

/** A chart with its title and legend. The curves are painted once, and only the dots move. */
export class Chart {
  constructor(player, spec) {
    this.player = player;
    this.layers = ["curves", "cursor"].map((name) => new Layer(player, name));
    this.header = el("header");
    this.reading = el("span", { class: "muted" });
    this.el = el(
      "section",
      { class: "chart" },
      this.header,
      figure("", spec.title, ...this.layers.map((layer) => layer.el)),
    );
    this.show(spec);
  }

  /** Returns a series with its x and y. One whose values a scene holds comes without. */
  withPoints(series) {
    if (series.x) return series;
    const run = this.player.runs[series.scene];
    const y = series.column ? run.steps[series.column] : run.penaltyHistory(series.constraint);
    return { ...series, x: run.steps.nfev, y };
  }

  /** Takes a new spec, and sets the window and the legend from it. */
  show(sent) {
    const spec = { ...sent, series: sent.series.map((series) => this.withPoints(series)) };
    this.spec = spec;
    this.scale = spec.log ? Math.log10 : (value) => value;
    const rules = (spec.rules ?? []).map((rule) => rule.y);
    const [bottom, top] = extent([...spec.series.map((series) => series.y), rules], this.scale);
    const pad = (top - bottom) * 0.08;
    const xs = spec.series.map((series) => series.x);
    this.window = [...extent(xs, (x) => x), bottom - pad, top + pad];
    const legend = spec.series
      .filter((series) => series.name)
      .map((series) =>
        el(
          "span",
          {
            class: `key ${lineStyle(series)}`,
            style: `--kind: ${series.colour}`,
          },
          fitted(series.name),
        ),
      );
    this.header.classList.toggle(
      "wrapping",
      spec.series.some((series) => "constraint" in series),
    );
    this.header.replaceChildren(el("b", {}, spec.title), ...legend, this.reading);
  }

  /** Draws the curves, and a dot on each that follows a run. `steps` has each run's step. */
  draw({ steps }) {
    const { spec, player } = this;
    const { theme, em } = player;
    const [curves, cursor] = this.layers;
    const { width, height } = curves.measure();
    const foot = spec.xLabel ? 1.3 * em : 3;
    const viewport = new Viewport(this.window, [3 * em, 2, width - 3.5 * em, height - foot - 2]);
    const pixel = (series, i) => [
      viewport.x(series.x[i]),
      viewport.y(Math.max(this.scale(series.y[i]), this.window[2])),
    ];
    curves.paint([spec], (context) => {
      this.drawAxes(context, viewport);
      for (const series of spec.series) {
        const pixels = Array.from(series.x, (_, i) => pixel(series, i)).filter(([, y]) =>
          Number.isFinite(y),
        );
        if (!series.dotOnly)
          path(context, pixels, { stroke: series.colour, width: em / 7, dash: series.dash ?? [] });
      }
      for (const rule of (spec.rules ?? []).filter(({ y }) => Number.isFinite(this.scale(y)))) {
        const y = viewport.y(this.scale(rule.y));
        const right = viewport.area[0] + viewport.area[2];
        line(context, [viewport.area[0], y], [right, y], {
          stroke: theme.alarm,
          width: 1.3,
          dash: [5, 4],
        });
        label(
          context,
          rule.name,
          [rule.left ? viewport.area[0] + 4 : right, y + (y < 1.2 * em ? 0.6 : -0.6) * em],
          theme,
          { align: rule.left ? "left" : "right", colour: theme.alarm },
        );
      }
    });
    cursor.paint([spec, ...steps], (context) => {
      for (const series of spec.series.filter(({ scene }) => scene !== undefined)) {
        const at = pixel(
          series,
          Math.min(steps[series.scene] - (series.first ?? 0), series.x.length - 1),
        );
        mark(context, "circle", at, em / 3, { fill: series.colour, stroke: theme.ink, width: 1.5 });
      }
    });
  }

  /** Draws the grid lines and the labels of both axes. */
  drawAxes(context, viewport) {
    const { theme, em } = this.player;
    const [left, top, width, height] = viewport.area;
    const { log, whole, xLabel } = this.spec;
    const [, , low, high] = this.window;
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
    for (const tick of ticks(this.window[0], this.window[1], width / (4.5 * em))) {
      if (viewport.x(tick.value) < room)
        label(context, tick.label, [viewport.x(tick.value), y], theme, {
          align: "center",
          colour: theme.muted,
        });
    }
    label(context, xLabel, [left + width, y], theme, { align: "right" });
  }
}
