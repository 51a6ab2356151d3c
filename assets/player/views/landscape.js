// The main picture: ground, the trail of past searches, and the live simplex, on three canvases.

import {
  drawCandidates,
  drawSimplex,
  restartPoint,
  START_MARKED,
  verticesAt,
  WINNER_CHOSEN,
} from "./construction.js";
import { el, setText, toggle } from "../core/dom.js";
import { Ground, Survey } from "../core/ground.js";
import { clamp, number, phase, ticks } from "../core/maths.js";
import { shortened } from "../core/names.js";
import { panAndZoom } from "../controls/pan-zoom.js";
import { label, mark, path } from "../core/pen.js";
import { pointAt } from "../core/run.js";
import { figure, Sheet, UNIT, View, wellShaped } from "../core/sheet.js";
import { colourKey } from "./colour-key.js";
import { drawGhost } from "./ghost.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { Scatter } from "./scatter.js";
import { drawLastRun } from "./what-changed.js";
import { Surface } from "./surface.js";

const MARGIN = 0.025; // beyond the box, so that a point on a bound is drawn whole
const WIDEST_ZOOM = 1.6; // boxes across; beyond it the view goes home
const SURVEY_SIZE = 161;
const FEWEST_CELLS = 60; // across the window, for finer contours to be worth drawing
const TINY_SIMPLEX = 0.02; // of the window; a smaller one gets a ring
const NARROWEST_WITH_TICKS = 12; // em; a smaller picture needs their room
const MANY_OPTIMA = 30; // beyond this, their stars shrink and lose their numbers

export class Landscape {
  constructor(stage, run, { tools }) {
    this.stage = stage;
    this.run = run;
    this.ground = Ground.of("landscape", stage, run);
    this.survey = new Survey(stage, run, SURVEY_SIZE);
    const [left, right, bottom, top] = run.terrain.window;
    const pad = `${run.terrain.window}` === `${UNIT}` ? MARGIN : 0;
    this.home = [left - pad, right + pad, bottom - pad, top + pad];
    this.sheets = ["ground", "history", "live"].map((name) => new Sheet(stage, name));
    this.badge = new Badge(stage, run);
    this.scatter = run.scatter && new Scatter(stage, run);
    this.hasGround = run.terrain.f.some(Number.isFinite);
    this.readout = el("div", { class: "readout" });
    this.reset = el(
      "button",
      { type: "button", class: "reset", onclick: () => this.zoomTo(null) },
      "Reset zoom",
    );
    this.plot = figure(
      "plot",
      `Landscape of ${run.title}`,
      this.sheets[0].el,
      this.scatter?.sheet.el,
      ...this.sheets.slice(1).map((sheet) => sheet.el),
    );
    this.surface =
      tools && this.hasGround && stage.host.plotly && new Surface(stage, run, this.ground);
    this.el = el(
      "section",
      { class: "landscape" },
      el("header", {}, this.badge.el, el("div", { class: "tools" }, tools && this.toggles())),
      el("div", { class: "stack" }, this.plot, this.surface?.el, this.reset),
      el("div", { class: "caption" }, colourKey(run), this.readout),
    );
    panAndZoom(this.plot, {
      view: () => this.view(),
      change: (window) => this.zoomTo(window),
      click: (at) => {
        const inBox = at.every((share) => Math.abs(share - 0.5) <= 0.5 + MARGIN);
        if (inBox) stage.host.start?.(at.map((share) => clamp(share, 0, 1)));
      },
      hover: (at) => setText(this.readout, at ? this.describe(at) : ""),
    });
  }

  toggles() {
    const { stage } = this;
    const choose = (name) => (on) => stage.prefer({ [name]: on });
    return [
      this.hasGround &&
        this.run.constraintCount > 0 &&
        toggle(
          "With penalty",
          "Draw L(x, λ), which the simplex feels, in place of f (L)",
          stage.preferences.penalised,
          choose("penalised"),
        ),
      minimaToggle(stage, this.run),
      this.surface &&
        toggle(
          "3-D",
          "Show the surface in three dimensions (D)",
          stage.preferences.surface,
          choose("surface"),
        ),
      this.run.space && planeToggle(stage, this.run, true),
    ];
  }

  describe(at) {
    const digits = 3 - Math.floor(Math.log10(this.window[1] - this.window[0]));
    const hint = `${this.stage.host.start ? "Click: start here · " : ""}Scroll: zoom`;
    const place = this.run
      .toUser(at)
      .map((value, axis) => `${this.run.axes[axis]} = ${number(value, clamp(digits, 3, 16))}`)
      .join(",  ");
    return `${place} · ${hint}`;
  }

  get window() {
    return this.stage.preferences.zoom ?? this.home;
  }

  zoomTo(window) {
    this.stage.preferences.zoom = window && window[1] - window[0] < WIDEST_ZOOM ? window : null;
    this.stage.redraw();
  }

  get hasTicks() {
    return this.sheets[0].measure().width >= NARROWEST_WITH_TICKS * this.stage.em;
  }

  view() {
    const { width, height } = this.sheets[0].measure();
    const { em } = this.stage;
    const left = (this.hasTicks ? 3 : 1.2) * em;
    return new View(this.window, wellShaped([left, 1, width - left - 1, height - 1.5 * em]));
  }

  draw(frame) {
    const { stage, run, window } = this;
    const { zoom, minima, surface } = stage.preferences;
    const inThreeD = Boolean(this.surface && surface);
    this.badge.draw(frame);
    this.reset.hidden = !zoom || inThreeD;
    this.plot.hidden = inThreeD;
    if (this.surface) this.surface.el.hidden = !inThreeD;
    if (inThreeD) return this.surface.draw(frame);

    const view = this.view();
    const [ground, history, live] = this.sheets;
    const search = run.searchIndex(frame.step);
    const penalties = stage.preferences.penalised
      ? run.penalties(frame.step).map((weight) => +weight.toPrecision(2))
      : [];
    this.survey.want(run.space && run.scatter ? null : zoom);
    const finer =
      zoom && this.survey.ground?.resolves(window, FEWEST_CELLS) ? this.survey.ground : null;
    ground.paint([window, finer, penalties.join()], (context) => {
      (finer ?? this.ground).paint(context, view, stage.theme, penalties);
      this.drawAxes(context, view);
      Object.assign(this.plot.dataset, { window, area: view.area });
    });
    this.scatter?.draw(view, frame.step, finer ?? this.ground);
    const ended = frame.t === 1 && run.searches[search].last <= frame.step;
    history.paint([window, search, ended, minima, stage.overview, stage.last], (context) => {
      view.clip(context);
      drawLastRun(context, view, stage);
      const past = stage.overview ? run.searches.length : search;
      // Without ground the evaluations are the picture, and old trails would bury them.
      run.searches
        .slice(0, this.hasGround ? past : 0)
        .forEach((each) => this.drawTrail(context, view, each, each.last, 0.55));
      const saved = ended ? frame.step : run.searches[search].first - 1;
      this.drawOptima(context, view, stage.overview ? run.length : saved);
    });
    live.paint([window, frame.step, frame.t, stage.ghost], (context) => {
      view.clip(context);
      this.drawLive(context, view, frame);
      drawGhost(context, view, stage, { named: true });
    });
  }

  drawAxes(context, view) {
    const { theme, em } = this.stage;
    const [x, y, width, height] = view.area;
    const { bounds, axes } = this.run;
    const [low, high] = [
      [0, 2],
      [1, 3],
    ].map((edges) => this.run.toUser(edges.map((edge) => view.window[edge])));
    const share = (value, axis) => (value - bounds[axis][0]) / (bounds[axis][1] - bounds[axis][0]);
    const muted = { colour: theme.muted };
    const [across, up] = axes.map(shortened);
    const room = Math.max(2 * em, 1.2 * context.measureText(across).width + em);
    for (const tick of ticks(low[0], high[0], width / (5 * em))) {
      const at = view.x(share(tick.value, 0));
      if (this.hasTicks && at < x + width - room)
        label(context, tick.label, [at, y + height + 0.75 * em], theme, {
          ...muted,
          align: "center",
        });
    }
    for (const tick of ticks(low[1], high[1], height / (4.5 * em))) {
      const at = view.y(share(tick.value, 1));
      if (this.hasTicks && at > y + 2 * em)
        label(context, tick.label, [x - 3, at], theme, { ...muted, align: "right" });
    }
    context.font = this.stage.font(1, 600);
    label(context, across, [x + width - 2, y + height + 0.7 * em], theme, { align: "right" });
    const start = Math.max(2, x - 4 - context.measureText(up).width);
    label(context, up, [start, y + 0.7 * em], theme);
    view.clip(context);
    context.strokeStyle = theme.muted;
    context.lineWidth = 1.2;
    context.strokeRect(...view.rectangle(UNIT));
  }

  /** The path of the best vertex, from the search's own mark. */
  drawTrail(context, view, search, until, alpha) {
    const { run, stage } = this;
    const { colour, shape } = stage.marks[search.kind];
    const pixels = [view.pixel(restartPoint(run, search.first))];
    for (let step = search.first; step <= until; step++) {
      const pixel = view.pixel(run.point(run.bestVertex(step)));
      const last = pixels.at(-1);
      if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) > 1.5) pixels.push(pixel);
    }
    const isFirst = search.kind === "start"; // its grey would be lost on the ground
    path(context, pixels, {
      stroke: isFirst ? stage.theme.muted : colour,
      width: stage.em / (alpha < 1 ? 8 : 6),
      alpha,
    });
    mark(context, shape, pixels[0], stage.em / 3, {
      fill: colour,
      stroke: stage.theme.paper,
      width: 1.2,
    });
  }

  drawOptima(context, view, step) {
    const { run, stage } = this;
    const { theme, em } = stage;
    const optima = run.optimaAt(step);
    for (let i = 0; stage.preferences.minima && 2 * i < run.minima.length; i++) {
      const style = { stroke: theme.ink, width: i ? 1.3 : 2.6, dash: i ? [3, 3] : [] };
      mark(
        context,
        "circle",
        view.pixel(pointAt(run.minima, i)),
        (run.minima.length > 60 ? 0.45 : 0.95) * em,
        style,
      );
    }
    context.font = stage.font(0.9, 700);
    const crowded = optima.length > MANY_OPTIMA;
    for (const optimum of optima) {
      const [x, y] = view.pixel(optimum.at);
      const fill = optimum.confirmed ? theme.gold : theme.paper;
      mark(context, "star", [x, y], (crowded ? 0.3 : 0.5) * em, {
        fill,
        stroke: optimum.feasible ? theme.ink : theme.alarm,
        width: 1.3,
      });
      if (!crowded) label(context, optimum.number + 1, [x + 0.75 * em, y + 0.75 * em], theme);
    }
  }

  drawLive(context, view, frame) {
    const { run, stage } = this;
    const { step, t } = frame;
    const { em, theme } = stage;
    const search = run.search(step);
    const { colour, shape, name } = stage.marks[search.kind];
    if (step > search.first) this.drawTrail(context, view, search, t === 1 ? step : step - 1, 1);
    drawCandidates(context, view, stage, run, frame);
    const best = view.pixel(verticesAt(run, step, t)[0]);
    if (step === search.first && step > 0 && search.kind !== "probabilistic_restart") {
      const at = view.pixel(restartPoint(run, step));
      mark(context, shape, at, em * (4.5 - 3 * phase(t, 0, START_MARKED)), {
        stroke: colour,
        width: 0.28 * em,
      });
    } else if (
      step > search.first &&
      run.steps.size[step] < TINY_SIMPLEX * (this.window[1] - this.window[0])
    ) {
      // Where the magnifier is looking.
      mark(context, shape, best, 1.1 * em, { stroke: theme.ink, width: 0.34 * em });
      mark(context, shape, best, 1.1 * em, { stroke: colour, width: 0.18 * em });
    }
    drawSimplex(context, view, stage, run, frame, { labels: false });
    if (step === search.first && t > WINNER_CHOSEN) {
      const [x] = view.pixel(restartPoint(run, step));
      const [left, top, width] = view.area;
      const heights = run.simplex(step).map(([, v]) => view.y(v));
      const above = Math.min(...heights) - 2.4 * em;
      const y = above > top + em ? above : Math.max(...heights) + 2.4 * em;
      context.font = stage.font(1.1, 700);
      const half = context.measureText(name).width / 2 + 4;
      label(context, name, [clamp(x, left + half, left + width - half), y], theme, {
        align: "center",
      });
    }
  }
}
