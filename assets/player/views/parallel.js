// The main picture above two variables. Each variable has an axis between its bounds, so a point is
// a line across all the axes. Beside each axis is that variable's history at the best vertex.

import { CANDIDATES_DRAWN, START_MARKED, verticesAt, WINNER_CHOSEN } from "./construction.js";
import { drawEarlierOnAxes } from "./earlier.js";
import { el, setText } from "../core/dom.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { clamp, number, phase } from "../core/maths.js";
import { fitted } from "../core/names.js";
import { readoutThrottle } from "../core/throttle.js";
import { label, line, mark, path } from "../core/drawing.js";
import { figure, Layer } from "../core/layer.js";
import { Traces } from "./traces.js";

const INSET = 7; // pixels, so that a mark on a bound is drawn whole
const ROOMY = 10; // variables; up to here, the bounds fit under their axis
const MOST_CANDIDATES = 60;
const MOST_OPTIMA = 12; // only the best are drawn; more lines could not be told apart
const DIGITS = 4;

/** Returns enough significant digits to tell apart the values between two bounds. */
function digitsFor([low, high]) {
  const lost = low < high ? Math.log10(Math.max(-low, high) / (high - low)) : 0;
  return DIGITS + clamp(Math.floor(lost), 0, 12);
}

const key = (text, colour, style = "") =>
  el("span", { class: `key ${style}`, style: `--kind: ${colour}` }, text);

/** A table with a row for each variable, and the simplex drawn across the rows. */
export class ParallelCoordinates {
  constructor(player, run, { tools }) {
    const { names, bounds } = run.space;
    this.player = player;
    this.run = run;
    this.isDue = readoutThrottle();
    this.digits = bounds.map(digitsFor);
    this.badge = new Badge(player, run);
    this.layers = ["axes", "optima", "live"].map((name) => new Layer(player, name));
    this.traces = new Traces(player, run, "Each variable over time", names.length, (...row) =>
      this.drawHistory(...row),
    );
    this.values = names.map(() => el("span", { class: "value" }));
    this.legend = el("div", { class: "keys" });
    this.tools = el("div", { class: "tools" });
    const table = el(
      "div",
      {
        class: `table ${names.length <= ROOMY ? "roomy" : ""}`,
        style: `--rows: ${names.length}; --digits: ${Math.max(...this.digits)}`,
      },
      el("span", { class: "heading history" }, "history"),
      el("span", { class: "heading value" }, "now"),
      figure(
        "axes",
        `Parallel coordinates of ${run.title}`,
        ...this.layers.map((layer) => layer.el),
      ),
      this.traces.el,
      names.flatMap((_, variable) => this.cells(variable)),
    );
    this.el = el(
      "section",
      { class: "parallel" },
      el("header", {}, this.badge.el, this.tools),
      el("div", { class: "rows" }, table),
      tools && this.legend,
    );
    if (tools)
      this.tools.append(
        ...[minimaToggle(player, run), planeToggle(player, run, false)].filter(Boolean),
      );
  }

  /** Returns the text cells of one variable's row: its name, its bounds and its value. */
  cells(variable) {
    const { space } = this.run;
    const name = space.names[variable];
    const ends = space.bounds[variable].map((end) => number(end, this.digits[variable]));
    const [low, high] = space.isFixed(variable) ? ["fixed", ""] : ends;
    const cells = [
      fitted(name),
      el("span", { class: "low" }, low),
      el("span", { class: "high" }, high),
      this.values[variable],
    ];
    for (const cell of cells) cell.style.gridRow = variable + 2;
    return cells;
  }

  /** Returns where a point of the unit box crosses each axis. */
  pixels(point) {
    const { width, height } = this.layers[0];
    return Array.from(point, (share, i) => [
      INSET + (this.run.space.isFixed(i) ? 0.5 : share) * (width - 2 * INSET),
      ((i + 0.5) * height) / point.length,
    ]);
  }

  draw(frame) {
    const { player, run } = this;
    const { step, t } = frame;
    const [axes, optima, live] = this.layers;
    const search = run.search(step);
    const ended = t === 1 && search.last <= step;
    this.badge.draw(frame);
    axes.paint([], (context) => {
      this.drawAxes(context);
      drawEarlierOnAxes(context, (point) => this.pixels(point), player, run);
    });
    optima.paint([search, ended], (context) => {
      this.drawOptima(context, run.lastSaved(search, ended));
    });
    live.paint([step, t, player.continuation], (context) => {
      this.drawCandidates(context, frame);
      if (step > search.first || t >= START_MARKED) this.drawSimplex(context, frame);
      if (player.continuation?.end) this.drawContinuation(context);
    });
    this.traces.draw(frame);
    if (!this.isDue(frame)) return;
    this.values.forEach((cell, i) =>
      setText(cell, number(run.space.value(run.bestVertex(step), i), this.digits[i])),
    );
    this.updateLegend(step);
  }

  /** Lists in the legend the kinds of line that are on screen at a step. */
  updateLegend(step) {
    const { run, player } = this;
    const { colour } = player.marks[run.search(step).kind];
    const keys = [
      ["best vertex", "var(--ink)"],
      ["simplex", colour],
      run.earlier && [run.earlier.label, player.theme.comparison, "dot"],
      this.optimaShown && [this.optimaShown, player.theme.amber],
      run.candidatesAt(step).length && ["candidates", "var(--muted)", "thin"],
      player.preferences.minima &&
        run.minima.length && ["true minima", player.theme.good, "dotted"],
    ].filter(Boolean);
    if (`${keys}` === this.shownLegend) return;
    this.shownLegend = `${keys}`;
    this.legend.replaceChildren(...keys.map((each) => key(...each)));
  }

  drawAxes(context) {
    const { space } = this.run;
    const { theme } = this.player;
    const [lows, highs] = [0, 1].map((end) => this.pixels(space.names.map(() => end)));
    lows.forEach((low, i) => {
      line(context, low, highs[i], { stroke: theme.grid, width: 2 });
      for (const [x, y] of [low, highs[i]])
        line(context, [x, y - 4], [x, y + 4], { stroke: theme.muted });
    });
  }

  /** Draws the best optima saved by `step`, and the true minima if they are wanted. */
  drawOptima(context, step) {
    const { run, player } = this;
    const { theme, em } = player;
    const { space } = run;
    const { fun } = run.evaluations;
    const all = run
      .optimaAt(step)
      .sort((a, b) => b.feasible - a.feasible || fun[a.evaluation] - fun[b.evaluation]);
    const optima = all.slice(0, MOST_OPTIMA);
    this.optimaShown =
      all.length > MOST_OPTIMA
        ? `best ${MOST_OPTIMA} of ${all.length} optima`
        : all.length && "optima";
    for (const optimum of optima.toReversed()) {
      const isBest = optimum === optima[0];
      const pixels = this.pixels(space.point(optimum.evaluation));
      const stroke = optimum.feasible ? theme.amber : theme.alarm;
      path(context, pixels, { stroke, width: isBest ? em / 4 : 1.2, alpha: isBest ? 0.8 : 0.45 });
      const star = { fill: optimum.confirmed ? theme.gold : theme.paper, stroke };
      for (const pixel of isBest ? pixels : pixels.slice(0, 1))
        mark(context, "star", pixel, (isBest ? 0.42 : 0.28) * em, star);
    }
    const known = player.preferences.minima ? run.minima.length / 2 : 0;
    for (let i = 0; i < Math.min(known, MOST_OPTIMA); i++) {
      const style = { stroke: theme.good, width: i ? 1.3 : 2.6, dash: [1, 5] };
      path(context, this.pixels(space.point(i, space.minima)), style);
    }
  }

  /** Draws a restart's candidates, which appear one by one, and then the winner. */
  drawCandidates(context, { step, t }) {
    const { run, player } = this;
    const candidates = run.candidatesAt(step);
    const pixels = ({ index }) => this.pixels(run.space.point(index, run.space.candidates));
    const shown = Math.min(candidates.length, MOST_CANDIDATES) * phase(t, 0, CANDIDATES_DRAWN);
    for (const candidate of candidates.slice(0, Math.ceil(shown)))
      path(context, pixels(candidate), { stroke: player.theme.muted, alpha: 0.35 });
    const winner = candidates.find((candidate) => candidate.winner);
    if (!winner || t < WINNER_CHOSEN) return;
    path(context, pixels(winner), {
      stroke: player.marks.probabilistic_restart.colour,
      width: player.em / 4,
    });
  }

  /** Draws a line for each vertex, over a band that spans them all. */
  drawSimplex(context, { step, t }) {
    const { run, player } = this;
    const { theme, em } = player;
    const { colour } = player.marks[run.search(step).kind];
    const vertices = verticesAt(run, step, t, run.space);
    const [left, right] = [Math.min, Math.max].map((pick) =>
      this.pixels(vertices[0].map((_, i) => pick(...vertices.map((vertex) => vertex[i])))),
    );
    path(context, [...left, ...right.reverse()], { fill: colour, alpha: 0.16 });
    const [best, ...others] = vertices.map((vertex) => this.pixels(vertex));
    for (const pixels of others) path(context, pixels, { stroke: colour, alpha: 0.75 });
    path(context, best, { stroke: theme.ink, width: em / 8 });
    for (const pixel of best) mark(context, "circle", pixel, em / 5.5, { fill: theme.ink });
  }

  /** Draws the point at which the search would have ended had it gone on. */
  drawContinuation(context) {
    const { continuation, theme, em } = this.player;
    const pixels = this.pixels(continuation.end);
    path(context, pixels, { stroke: theme.comparison, width: em / 5, dash: [em / 2, em / 2.5] });
    const [x, y] = pixels[0];
    const isRight = x > this.layers[0].width / 2;
    const style = { colour: theme.comparison, align: isRight ? "right" : "left" };
    label(
      context,
      "had it gone on",
      [x + (isRight ? -0.6 : 0.6) * em, Math.max(y - 0.8 * em, em / 2)],
      theme,
      style,
    );
  }

  /** Draws one variable of the best vertex over the whole run. */
  drawHistory(context, variable, strip) {
    const { run } = this;
    const curve = strip.curve((step) => run.space.share(run.bestVertex(step), variable));
    path(context, curve, { stroke: this.player.theme.muted, width: 1.1 });
  }
}
