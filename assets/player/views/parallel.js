// The main picture above two variables. Each has an axis between its bounds, so that a point is a
// line across them all; beside the axis is the variable's history, at the best vertex.

import { CANDIDATES_DRAWN, START_MARKED, verticesAt, WINNER_CHOSEN } from "./construction.js";
import { el, setText } from "../core/dom.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { clamp, number, phase } from "../core/maths.js";
import { fitted } from "../core/names.js";
import { readingPace } from "../core/pace.js";
import { label, line, mark, path } from "../core/pen.js";
import { figure, Sheet } from "../core/sheet.js";
import { Traces } from "./traces.js";

const INSET = 7; // pixels, so that a mark on a bound is drawn whole
const ROOMY = 10; // variables; up to here, the bounds fit under their axis
const MOST_CANDIDATES = 60;
const MOST_OPTIMA = 12; // the best ones; more would be a thicket
const DIGITS = 4;

/** Enough digits to tell the places in a narrow range apart. */
function digitsFor([low, high]) {
  const lost = low < high ? Math.log10(Math.max(-low, high) / (high - low)) : 0;
  return DIGITS + clamp(Math.floor(lost), 0, 12);
}

const key = (text, colour, style = "") =>
  el("span", { class: `key ${style}`, style: `--kind: ${colour}` }, text);

export class Parallel {
  constructor(stage, run, { tools }) {
    const { names, bounds } = run.space;
    this.stage = stage;
    this.run = run;
    this.isDue = readingPace();
    this.digits = bounds.map(digitsFor);
    this.badge = new Badge(stage, run);
    this.sheets = ["axes", "live"].map((name) => new Sheet(stage, name));
    this.traces = new Traces(stage, run, "Each variable over time", names.length, (...row) =>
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
        ...this.sheets.map((sheet) => sheet.el),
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
        ...[minimaToggle(stage, run), planeToggle(stage, run, false)].filter(Boolean),
      );
  }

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

  pixels(point) {
    const { width, height } = this.sheets[0];
    return Array.from(point, (share, i) => [
      INSET + (this.run.space.isFixed(i) ? 0.5 : share) * (width - 2 * INSET),
      ((i + 0.5) * height) / point.length,
    ]);
  }

  draw(frame) {
    const { stage, run } = this;
    const { step, t } = frame;
    const [axes, live] = this.sheets;
    const search = run.search(step);
    const ended = t === 1 && search.last <= step;
    this.badge.draw(frame);
    axes.paint([search, ended], (context) => {
      this.drawAxes(context);
      this.drawOptima(context, ended ? step : search.first - 1);
    });
    live.paint([step, t, stage.ghost], (context) => {
      this.drawCandidates(context, frame);
      if (step > search.first || t >= START_MARKED) this.drawSimplex(context, frame);
      if (stage.ghost?.end) this.drawGhost(context);
    });
    this.traces.draw(frame);
    if (!this.isDue(frame)) return;
    this.values.forEach((cell, i) =>
      setText(cell, number(run.space.value(run.bestVertex(step), i), this.digits[i])),
    );
    this.explain(step);
  }

  explain(step) {
    const { run, stage } = this;
    const { colour } = stage.marks[run.search(step).kind];
    const keys = [
      ["best vertex", "var(--ink)"],
      ["simplex", colour],
      this.optimaShown && [this.optimaShown, stage.theme.amber],
      run.candidatesAt(step).length && ["candidates", "var(--muted)", "thin"],
      stage.preferences.minima && run.minima.length && ["true minima", stage.theme.good, "dotted"],
    ].filter(Boolean);
    if (`${keys}` === this.explained) return;
    this.explained = `${keys}`;
    this.legend.replaceChildren(...keys.map((each) => key(...each)));
  }

  drawAxes(context) {
    const { space } = this.run;
    const { theme } = this.stage;
    const [lows, highs] = [0, 1].map((end) => this.pixels(space.names.map(() => end)));
    lows.forEach((low, i) => {
      line(context, low, highs[i], { stroke: theme.grid, width: 2 });
      for (const [x, y] of [low, highs[i]])
        line(context, [x, y - 4], [x, y + 4], { stroke: theme.muted });
    });
  }

  drawOptima(context, step) {
    const { run, stage } = this;
    const { theme, em } = stage;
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
    const known = stage.preferences.minima ? run.minima.length / 2 : 0;
    for (let i = 0; i < Math.min(known, MOST_OPTIMA); i++) {
      const style = { stroke: theme.good, width: i ? 1.3 : 2.6, dash: [1, 5] };
      path(context, this.pixels(space.point(i, space.minima)), style);
    }
  }

  drawCandidates(context, { step, t }) {
    const { run, stage } = this;
    const candidates = run.candidatesAt(step);
    const pixels = ({ index }) => this.pixels(run.space.point(index, run.space.drawn));
    const shown = Math.min(candidates.length, MOST_CANDIDATES) * phase(t, 0, CANDIDATES_DRAWN);
    for (const candidate of candidates.slice(0, Math.ceil(shown)))
      path(context, pixels(candidate), { stroke: stage.theme.muted, alpha: 0.35 });
    const winner = candidates.find((candidate) => candidate.winner);
    if (!winner || t < WINNER_CHOSEN) return;
    path(context, pixels(winner), {
      stroke: stage.marks.probabilistic_restart.colour,
      width: stage.em / 4,
    });
  }

  drawSimplex(context, { step, t }) {
    const { run, stage } = this;
    const { theme, em } = stage;
    const { colour } = stage.marks[run.search(step).kind];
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

  drawGhost(context) {
    const { ghost, theme, em } = this.stage;
    const pixels = this.pixels(ghost.end);
    path(context, pixels, { stroke: theme.ghost, width: em / 5, dash: [em / 2, em / 2.5] });
    const [x, y] = pixels[0];
    const isRight = x > this.sheets[0].width / 2;
    const style = { colour: theme.ghost, align: isRight ? "right" : "left" };
    label(
      context,
      "had it gone on",
      [x + (isRight ? -0.6 : 0.6) * em, Math.max(y - 0.8 * em, em / 2)],
      theme,
      style,
    );
  }

  drawHistory(context, variable, strip) {
    const { run } = this;
    const curve = strip.curve((step) => run.space.share(run.bestVertex(step), variable));
    path(context, curve, { stroke: this.stage.theme.muted, width: 1.1 });
  }
}
