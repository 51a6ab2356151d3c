// The main picture for two variables, or for a slice through more.

import {
  drawCandidates,
  drawSimplex,
  restartPoint,
  START_MARKED,
  verticesAt,
  WINNER_CHOSEN,
} from "../move/construction.js";
import { el, setText, toggle } from "../../core/dom.js";
import { Grid, GridRefiner } from "../../drawing/grid.js";
import { clamp, number, phase } from "../../core/maths.js";
import { panAndZoom } from "../../controls/pan-zoom.js";
import { label, mark, path } from "../../drawing/shapes.js";
import { pointAt } from "../../data/run.js";
import { figure, Layer } from "../../drawing/layer.js";
import { UNIT, Viewport } from "../../drawing/viewport.js";
import { areaInsideAxes, drawAxes, MARGIN, WHOLE_BOX } from "./axes.js";
import { colourKey } from "./colour-key.js";
import { drawContinuation } from "./continuation.js";
import { drawEarlier } from "./earlier.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { Scatter } from "./scatter.js";
import { drawGhost } from "../move/what-changed.js";
import { Surface } from "./relief.js";

const WIDEST_ZOOM = 1.6; // in widths of the box; zooming out further resets the zoom
const FINE_GRID_SIZE = 161;
const FEWEST_CELLS = 60; // across the window, for finer contours to be worth drawing
const TINY_SIMPLEX = 0.02; // of the window; a smaller one gets a ring
const MANY_OPTIMA = 30; // beyond this, their stars shrink and lose their numbers

/** Returns the style of a true minimum's ring: solid if it is a global one, or else dashed. */
export const ringStyle = (theme, isGlobal) => ({
  stroke: theme.ink,
  width: isGlobal ? 2.6 : 1.3,
  dash: isGlobal ? [] : [3, 3],
});

/**
 * Three layers: the contours, the trails of past searches, and the live simplex. As a thumbnail it
 * shows the whole box, with no axes, words or gestures.
 */
export class Landscape {
  constructor(player, run, { tools, isThumbnail = false }) {
    this.isThumbnail = isThumbnail;
    this.player = player;
    this.run = run;
    this.grid = Grid.of("landscape", player, run);
    this.refiner = new GridRefiner(player, run, FINE_GRID_SIZE);
    const hasMargin = `${run.grid.window}` === `${UNIT}` && !isThumbnail;
    this.home = hasMargin ? WHOLE_BOX : run.grid.window;
    this.layers = ["ground", "history", "live"].map((name) => new Layer(player, name));
    this.badge = new Badge(player, run);
    this.scatter = run.scatter && new Scatter(player, run);
    this.hasContours = run.grid.f.some(Number.isFinite);
    this.readout = el("div", { class: "readout" });
    this.reset = el(
      "button",
      { type: "button", class: "reset", onclick: () => this.zoomTo(null) },
      "Reset zoom",
    );
    this.plot = figure(
      isThumbnail ? "framed" : "plot",
      `Landscape of ${run.title}`,
      this.layers[0].el,
      this.scatter?.layer.el,
      ...this.layers.slice(1).map((layer) => layer.el),
    );
    this.surface =
      tools && this.hasContours && player.host.plotly && new Surface(player, run, this.grid);
    if (isThumbnail) {
      const header = el("header", {}, el("b", {}, "Landscape"));
      this.el = el("section", { class: "landscape" }, header, this.plot);
      return;
    }
    this.el = el(
      "section",
      { class: "landscape" },
      el("header", {}, this.badge.el, el("div", { class: "tools" }, tools && this.toggles())),
      el("div", { class: "stack" }, this.plot, this.surface?.el, this.reset),
      el("div", { class: "caption" }, colourKey(run), this.readout),
    );
    panAndZoom(this.plot, {
      viewport: () => this.viewport(),
      change: (window) => this.zoomTo(window),
      click: (at) => {
        const inBox = at.every((share) => Math.abs(share - 0.5) <= 0.5 + MARGIN);
        if (inBox) player.host.start?.(at.map((share) => clamp(share, 0, 1)));
      },
      hover: (at) => setText(this.readout, at ? this.describe(at) : ""),
    });
  }

  /** Returns the buttons over the picture that apply to this run. */
  toggles() {
    const { player } = this;
    const choose = (name) => (on) => player.prefer({ [name]: on });
    return [
      this.hasContours &&
        this.run.constraintCount > 0 &&
        toggle(
          "With penalty",
          "Draw L(x, λ), which the simplex feels, in place of f (L)",
          player.preferences.penalised,
          choose("penalised"),
        ),
      minimaToggle(player, this.run),
      this.surface &&
        toggle(
          "3-D",
          "Show the surface in three dimensions (D)",
          player.preferences.surface,
          choose("surface"),
        ),
      this.run.space && planeToggle(player, this.run, true),
    ];
  }

  /** Returns the readout for the point under the pointer, with more digits when zoomed in. */
  describe(at) {
    const digits = 3 - Math.floor(Math.log10(this.window[1] - this.window[0]));
    const hint = `${this.player.host.start ? "Click: start here · " : ""}Scroll: zoom`;
    const place = this.run
      .toUser(at)
      .map((value, axis) => `${this.run.axes[axis]} = ${number(value, clamp(digits, 3, 16))}`)
      .join(",  ");
    return `${place} · ${hint.replaceAll(" ", "\u00a0")}`;
  }

  get zoom() {
    return this.isThumbnail ? null : this.player.preferences.zoom;
  }

  get window() {
    return this.zoom ?? this.home;
  }

  /** Shows a window of the unit square, or the whole picture for null. */
  zoomTo(window) {
    this.player.preferences.zoom = window && window[1] - window[0] < WIDEST_ZOOM ? window : null;
    this.player.redraw();
  }

  viewport() {
    const [layer] = this.layers;
    const { width, height } = layer.measure();
    return new Viewport(
      this.window,
      this.isThumbnail ? [0, 0, width, height] : areaInsideAxes(layer),
    );
  }

  draw(frame) {
    const { player, run, window, zoom } = this;
    const { surface } = player.preferences;
    const inThreeD = Boolean(this.surface && surface);
    this.badge.draw(frame);
    this.reset.hidden = !zoom || inThreeD;
    this.plot.hidden = inThreeD;
    if (this.surface) this.surface.el.hidden = !inThreeD;
    if (inThreeD) return this.surface.draw(frame);

    const viewport = this.viewport();
    const [background] = this.layers;
    const penalties = player.preferences.penalised
      ? run.penalties(frame.step).map((weight) => +weight.toPrecision(2))
      : [];
    this.refiner.setWindow(run.space && run.scatter ? null : zoom);
    const finer =
      zoom && this.refiner.grid?.resolves(window, FEWEST_CELLS) ? this.refiner.grid : null;
    background.paint([window, finer, penalties.join()], (context) => {
      (finer ?? this.grid).paint(context, viewport, player.theme, penalties);
      if (!this.isThumbnail) drawAxes(background, viewport, run);
      drawEarlier(context, viewport, player, run);
      Object.assign(this.plot.dataset, { window, area: viewport.area });
    });
    this.scatter?.draw(viewport, frame.step, finer ?? this.grid);
    this.drawRun(viewport, frame);
  }

  /** Draws the run over the contours: its past searches and their optima, and the current one. */
  drawRun(viewport, frame) {
    const { player, run, window } = this;
    const { minima } = player.preferences;
    const [, history, live] = this.layers;
    const search = run.searchIndex(frame.step);
    const ended = frame.t === 1 && run.searches[search].last <= frame.step;
    history.paint([window, search, ended, minima, player.overview, player.previous], (context) => {
      viewport.clip(context);
      drawGhost(context, viewport, player);
      const past = player.overview ? run.searches.length : search;
      // Without contours the evaluations are the picture, and old trails would bury them.
      run.searches
        .slice(0, this.hasContours ? past : 0)
        .forEach((each) => this.drawTrail(context, viewport, each, each.last, 0.55));
      const saved = run.lastSaved(run.searches[search], ended);
      this.drawOptima(context, viewport, player.overview ? run.length : saved);
    });
    live.paint([window, frame.step, frame.t, player.continuation], (context) => {
      viewport.clip(context);
      this.drawLive(context, viewport, frame);
      drawContinuation(context, viewport, player, { named: !this.isThumbnail });
    });
  }

  /** Draws the path of a search's best vertex up to step `until`, from the search's mark. */
  drawTrail(context, viewport, search, until, alpha) {
    const { run, player } = this;
    const { colour, shape } = player.marks[search.kind];
    const pixels = [viewport.pixel(restartPoint(run, search.first))];
    for (let step = search.first; step <= until; step++) {
      const pixel = viewport.pixel(run.point(run.bestVertex(step)));
      const last = pixels.at(-1);
      if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) > 1.5) pixels.push(pixel);
    }
    const isFirst = search.kind === "start"; // its grey would be lost on the contours
    path(context, pixels, {
      stroke: isFirst ? player.theme.muted : colour,
      width: player.em / (alpha < 1 ? 8 : 6),
      alpha,
    });
    mark(context, shape, pixels[0], player.em / 3, {
      fill: colour,
      stroke: player.theme.paper,
      width: 1.2,
    });
  }

  /** Draws a star for each optimum saved by `step`, and the true minima if they are wanted. */
  drawOptima(context, viewport, step) {
    const { run, player } = this;
    const { theme, em } = player;
    const optima = run.optimaAt(step);
    for (let i = 0; player.preferences.minima && 2 * i < run.minima.length; i++) {
      const style = ringStyle(theme, run.isGlobal[i]);
      mark(
        context,
        "circle",
        viewport.pixel(pointAt(run.minima, i)),
        (run.minima.length > 60 ? 0.45 : 0.95) * em,
        style,
      );
    }
    context.font = player.font(0.9, 700);
    const [left, top, width, height] = viewport.area;
    const crowded = this.isThumbnail || optima.length > MANY_OPTIMA;
    for (const optimum of optima) {
      const [x, y] = viewport.pixel(optimum.at);
      const fill = optimum.confirmed ? theme.gold : theme.paper;
      mark(context, "star", [x, y], (crowded ? 0.3 : 0.5) * em, {
        fill,
        stroke: optimum.feasible ? theme.ink : theme.alarm,
        width: 1.3,
      });
      // The number stands below and to the right, unless the picture's edge would cut it off.
      const dx = x + 1.8 * em < left + width ? 0.75 * em : -1.3 * em;
      const dy = y + 1.3 * em < top + height ? 0.75 * em : -0.75 * em;
      if (!crowded) label(context, optimum.number + 1, [x + dx, y + dy], theme);
    }
  }

  /** Draws the current search: its trail, its simplex, and at a restart its mark and name. */
  drawLive(context, viewport, frame) {
    const { run, player } = this;
    const { step, t } = frame;
    const { em, theme } = player;
    const search = run.search(step);
    const { colour, shape, name } = player.marks[search.kind];
    if (step > search.first)
      this.drawTrail(context, viewport, search, t === 1 ? step : step - 1, 1);
    drawCandidates(context, viewport, player, run, frame);
    const best = viewport.pixel(verticesAt(run, step, t)[0]);
    if (step === search.first && step > 0 && search.kind !== "probabilistic_restart") {
      const at = viewport.pixel(restartPoint(run, step));
      mark(context, shape, at, em * (4.5 - 3 * phase(t, 0, START_MARKED)), {
        stroke: colour,
        width: 0.28 * em,
      });
    } else if (
      step > search.first &&
      run.steps.size[step] < TINY_SIMPLEX * (this.window[1] - this.window[0])
    ) {
      // The simplex is too small to see, so ring the place that the magnifier shows.
      mark(context, shape, best, 1.1 * em, { stroke: theme.ink, width: 0.34 * em });
      mark(context, shape, best, 1.1 * em, { stroke: colour, width: 0.18 * em });
    }
    drawSimplex(context, viewport, player, run, frame, { labels: false });
    if (step === search.first && t > WINNER_CHOSEN && !this.isThumbnail) {
      const [x] = viewport.pixel(restartPoint(run, step));
      const [left, top, width] = viewport.area;
      const heights = run.simplex(step).map(([, v]) => viewport.y(v));
      const above = Math.min(...heights) - 2.4 * em;
      const y = above > top + em ? above : Math.max(...heights) + 2.4 * em;
      context.font = player.font(1.1, 700);
      const half = context.measureText(name).width / 2 + 4;
      label(context, name, [clamp(x, left + half, left + width - half), y], theme, {
        align: "center",
      });
    }
  }
}
