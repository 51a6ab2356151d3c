// The picture of a sweep: a measure's mean and its interval at each stop of a slider.

import { svg } from "../core/dom.js";
import { number } from "../core/maths.js";
import { stopsIn } from "./slider.js";

/** @import { Children } from "../core/dom.js" */
/** @import { SweepCurve } from "../types/answers.js" */
/** @import { Slider } from "../types/payload.js" */

const [MEAN, LOW, HIGH] = [0, 1, 2];
const LEAST_SPAN = 0.2; // of the highest value, so that a negligible difference looks like none
const LABEL_GAP = 0.24; // the least distance between two labels of stops, as a share of the width

/**
 * Returns from three to five round values, evenly spaced, whose ends enclose `low` and `high`.
 * @param {number} low
 * @param {number} high
 */
export function roundTicks(low, high) {
  const span = Math.max(high - low, LEAST_SPAN * Math.abs(high), 1e-9);
  const power = 10 ** Math.floor(Math.log10(span / 3));
  const step = power * ([1, 2, 5].find((times) => times * power >= span / 3) ?? 10);
  const last = Math.ceil(high / step - 1e-9);
  let first = Math.min(Math.floor(low / step + 1e-9), last - 2);
  if (low >= 0) first = Math.max(first, 0);
  const count = Math.max(last - first, 2) + 1;
  return Array.from({ length: count }, (_, i) => +((first + i) * step).toPrecision(12));
}

/**
 * Returns the stops to label, out of `count`: those of `wanted` that have room, in that order.
 * @param {number} count
 * @param {number[]} wanted
 */
export function labelledStops(count, wanted) {
  /** @type {number[]} */
  const chosen = [];
  for (const stop of [...wanted, 0, count - 1, Math.floor((count - 1) / 2)]) {
    const hasRoom = chosen.every((other) => Math.abs(other - stop) >= LABEL_GAP * (count - 1));
    if (stop >= 0 && hasRoom) chosen.push(stop);
  }
  return chosen;
}

/**
 * Returns the band behind the stretch that does well, between two percentages of the width.
 * @param {number} left
 * @param {number} right
 */
const stretchBand = (left, right) =>
  svg("rect", { class: "stretch", x: `${left}%`, width: `${right - left}%`, height: "100%" });

/**
 * Returns the plot as SVG, with a hollow dot where the slider `was` and a filled one where it is
 * `now`. `answer` is Python's, or null for the bare axis. Places are percentages, so it fits any box.
 * @param {Slider} slider
 * @param {SweepCurve | null} answer
 * @param {string | null} was
 * @param {string} now
 */
export function sweepPlot({ label, values, texts }, answer, was, now) {
  const known = values.flatMap((value, stop) => {
    const estimate = answer?.points[value];
    return estimate ? [{ stop, estimate }] : [];
  });
  /** @param {number} stop */
  const x = (stop) => (100 * stop) / (values.length - 1);
  const wanted = [now, was].map((stop) => values.findIndex((value) => value === stop));
  const stopLabels = labelledStops(values.length, wanted).map((stop) =>
    svg(
      "text",
      { class: values[stop] === now ? "stop now" : "stop", x: `${x(stop)}%`, y: "100%" },
      svg("tspan", { dy: "1.3em" }, texts[stop]),
    ),
  );
  /** @param {...Children} parts */
  const picture = (...parts) =>
    svg("svg", { role: "img", "aria-label": `${label}, over many seeds` }, stopLabels, ...parts);
  if (!answer || !known.length) return picture();

  /** @param {number} side */
  const edge = (side) => known.map(({ estimate }) => estimate[side]);
  const ticks = roundTicks(Math.min(...edge(LOW)), Math.max(...edge(HIGH)));
  const top = ticks[ticks.length - 1];
  /** @param {number} value */
  const y = (value) => (100 * (top - value)) / (top - ticks[0]);
  /** @param {number} side */
  const points = (side) => known.map(({ stop, estimate }) => `${x(stop)},${y(estimate[side])}`);
  /** @param {number} tick */
  const gridLine = (tick) => [
    svg("line", { x2: "100%", y1: `${y(tick)}%`, y2: `${y(tick)}%` }),
    svg("text", { class: "tick", x: -7, y: `${y(tick)}%` }, number(tick) + answer.unit),
  ];
  /** @type {(value: string | null, name: string) => SVGElement | undefined} */
  const dot = (value, name) => {
    const point = known.find(({ stop }) => values[stop] === value);
    const place = point && { cx: `${x(point.stop)}%`, cy: `${y(point.estimate[MEAN])}%` };
    return place && svg("circle", { class: name, r: "0.35em", ...place });
  };
  const good = stopsIn(values, answer.stretch);
  return picture(
    good ? stretchBand(x(good[0] - 0.4), x(good[1] + 0.4)) : undefined,
    ticks.map(gridLine),
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
      svg("polygon", { points: [...points(LOW), ...points(HIGH).reverse()].join(" ") }),
      svg("polyline", { points: points(MEAN).join(" ") }),
    ),
    dot(was, "was"),
    dot(now, "now"),
  );
}
