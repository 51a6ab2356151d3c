// The main picture for two variables, or for a slice through more.

import { el, toggle } from "../../core/dom.js";
import { clamp, phase } from "../../core/maths.js";
import { pointAt } from "../../data/run.js";
import { label, mark, path } from "../../drawing/shapes.js";
import { START_MARKED, WINNER_CHOSEN } from "../../state/moments.js";
import { drawCandidates, drawSimplex, restartPoint, verticesAt } from "../move/construction.js";
import { BoxPicture } from "./box-picture.js";
import { drawContinuation } from "./continuation.js";
import { drawEarlier } from "./earlier.js";
import { drawGhost } from "./ghost.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { Relief } from "./relief.js";
import { Scatter } from "./scatter.js";

/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Search } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

const TINY_SIMPLEX = 0.02; // of the window; a smaller one gets a ring
const MANY_OPTIMA = 30; // beyond this, their stars shrink and lose their numbers

/**
 * Returns the style of a true minimum's ring: solid if it is a global one, or else dashed.
 * @param {Theme} theme
 * @param {boolean} isGlobal
 */
export const ringStyle = (theme, isGlobal) => ({
  stroke: theme.ink,
  width: isGlobal ? 2.6 : 1.3,
  dash: isGlobal ? [] : [3, 3],
});

/** A run on the contours: the trails of its past searches, its optima, and the live simplex. */
export class Landscape extends BoxPicture {
  #state;
  #surface;
  #run;
  #isThumbnail;
  #hasContours;
  #badge;
  #scatter;
  #relief;

  /** @param {RunInputs} inputs */
  constructor({ state, surface, host, run, size }) {
    const isThumbnail = size === "thumbnail";
    const hasTools = size === "large";
    super({ state, surface, host }, run, { title: run.title, isThumbnail });
    this.#state = state;
    this.#surface = surface;
    this.#run = run;
    this.#isThumbnail = isThumbnail;
    this.#hasContours = run.grid.f.some(Number.isFinite);
    this.#badge = new Badge(run);
    this.#scatter = run.scatter && new Scatter(surface, run);
    const hasRelief = hasTools && this.#hasContours && host.plotly;
    this.#relief = hasRelief ? new Relief({ state, surface, host, run }, this.grid) : null;
    if (this.#scatter) this.layers[0].el.after(this.#scatter.layer.el);
    if (this.#relief) this.plot.after(this.#relief.el);
    if (isThumbnail) this.header.append(el("b", {}, "Landscape"));
    else
      this.header.append(
        this.#badge.el,
        el("div", { class: "tools" }, hasTools && this.#toggles()),
      );
  }

  /** Returns the buttons over the picture that apply to this run. */
  #toggles() {
    const state = this.#state;
    const run = this.#run;
    return [
      this.#hasContours &&
        run.constraintCount > 0 &&
        toggle(
          "With penalty",
          "Draw L(x, λ), which the simplex feels, in place of f (L)",
          state.choices.penalised,
          (penalised) => state.choose({ penalised }),
        ),
      minimaToggle(state, run),
      this.#relief &&
        toggle("3-D", "Show the surface in three dimensions (D)", state.choices.relief, (relief) =>
          state.choose({ relief }),
        ),
      run.space && planeToggle(state, run, true),
    ];
  }

  /** @param {Frame} frame */
  draw(frame) {
    const run = this.#run;
    const relief = this.#relief;
    const inRelief = relief !== null && this.#state.choices.relief;
    this.#badge.draw(frame);
    this.plot.hidden = inRelief;
    if (relief) relief.el.hidden = !inRelief;
    if (inRelief) {
      this.reset.hidden = true;
      relief.draw(frame);
      return;
    }
    const { viewport, grid } = this.drawGround(frame.step, {
      refines: !(run.space && run.scatter),
      drawMore: (context, viewport) => drawEarlier(context, viewport, this.#surface, run),
    });
    this.#scatter?.draw(viewport, frame.step, grid);
    this.#drawRun(viewport, frame);
  }

  async settle() {
    await super.settle();
    await this.#relief?.settle();
  }

  /** @param {number} scale */
  images(scale) {
    return this.#relief?.images(scale) ?? [];
  }

  dispose() {
    super.dispose();
    this.#relief?.dispose();
  }

  /**
   * Draws the run over the contours: its past searches and their optima, and the current one.
   * @param {Viewport} viewport
   * @param {Frame} frame
   */
  #drawRun(viewport, frame) {
    const surface = this.#surface;
    const run = this.#run;
    const { window } = viewport;
    const { choices, overview, previous, continuation } = this.#state;
    const [, history, live] = this.layers;
    const search = run.searchIndex(frame.step);
    const ended = frame.t === 1 && run.searches[search].last <= frame.step;
    history.paint([window, search, ended, choices.minima, overview, previous], (context) => {
      viewport.clip(context);
      if (previous) drawGhost(context, viewport, surface, previous.run);
      const past = overview ? run.searches.length : search;
      // Without contours the evaluations are the picture, and old trails would bury them.
      run.searches
        .slice(0, this.#hasContours ? past : 0)
        .forEach((each) => this.#drawTrail(context, viewport, each, each.last, 0.55));
      const saved = run.lastSaved(run.searches[search], ended);
      this.#drawOptima(context, viewport, overview ? run.length : saved);
    });
    live.paint([window, frame.step, frame.t, continuation], (context) => {
      viewport.clip(context);
      this.#drawLive(context, viewport, frame);
      drawContinuation(context, viewport, surface, continuation, { named: !this.#isThumbnail });
    });
  }

  /**
   * Draws the path of a search's best vertex up to step `until`, from the search's mark.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Search} search
   * @param {number} until
   * @param {number} alpha
   */
  #drawTrail(context, viewport, search, until, alpha) {
    const run = this.#run;
    const surface = this.#surface;
    const { colour, shape } = run.marks[search.kind];
    const pixels = [viewport.pixel(restartPoint(run, search.first))];
    for (let step = search.first; step <= until; step++) {
      const pixel = viewport.pixel(run.point(run.bestVertex(step)));
      const last = pixels[pixels.length - 1];
      if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) > 1.5) pixels.push(pixel);
    }
    const isFirst = search.kind === "start"; // its grey would be lost on the contours
    path(context, pixels, {
      stroke: isFirst ? surface.theme.muted : colour,
      width: surface.em / (alpha < 1 ? 8 : 6),
      alpha,
    });
    mark(context, shape, pixels[0], surface.em / 3, {
      fill: colour,
      stroke: surface.theme.paper,
      width: 1.2,
    });
  }

  /**
   * Draws a star for each optimum saved by `step`, and the true minima if they are wanted.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {number} step
   */
  #drawOptima(context, viewport, step) {
    const run = this.#run;
    const surface = this.#surface;
    const { theme, em } = surface;
    const optima = run.optimaAt(step);
    for (let i = 0; this.#state.choices.minima && 2 * i < run.minima.length; i++) {
      const style = ringStyle(theme, run.isGlobal[i]);
      mark(
        context,
        "circle",
        viewport.pixel(pointAt(run.minima, i)),
        (run.minima.length > 60 ? 0.45 : 0.95) * em,
        style,
      );
    }
    context.font = surface.font(0.9, 700);
    const [left, top, width, height] = viewport.area;
    const crowded = this.#isThumbnail || optima.length > MANY_OPTIMA;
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

  /**
   * Draws the current search: its trail, its simplex, and at a restart its mark and name.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Frame} frame
   */
  #drawLive(context, viewport, frame) {
    const run = this.#run;
    const surface = this.#surface;
    const { step, t } = frame;
    const { em, theme } = surface;
    const search = run.search(step);
    const { colour, shape, name } = run.marks[search.kind];
    if (step > search.first)
      this.#drawTrail(context, viewport, search, t === 1 ? step : step - 1, 1);
    drawCandidates(context, viewport, surface, run, frame);
    const best = viewport.pixel(verticesAt(run, step, t)[0]);
    if (step === search.first && step > 0 && search.kind !== "probabilistic_restart") {
      const at = viewport.pixel(restartPoint(run, step));
      mark(context, shape, at, em * (4.5 - 3 * phase(t, 0, START_MARKED)), {
        stroke: colour,
        width: 0.28 * em,
      });
    } else if (
      step > search.first &&
      run.steps.size[step] < TINY_SIMPLEX * (viewport.window[1] - viewport.window[0])
    ) {
      // The simplex is too small to see, so ring the place that the magnifier shows.
      mark(context, shape, best, 1.1 * em, { stroke: theme.ink, width: 0.34 * em });
      mark(context, shape, best, 1.1 * em, { stroke: colour, width: 0.18 * em });
    }
    drawSimplex(context, viewport, surface, run, frame, { labels: false });
    if (step === search.first && t > WINNER_CHOSEN && !this.#isThumbnail) {
      const [x] = viewport.pixel(restartPoint(run, step));
      const [left, top, width] = viewport.area;
      const heights = run.simplex(step).map(([, v]) => viewport.y(v));
      const above = Math.min(...heights) - 2.4 * em;
      const y = above > top + em ? above : Math.max(...heights) + 2.4 * em;
      context.font = surface.font(1.1, 700);
      const half = context.measureText(name).width / 2 + 4;
      label(context, name, [clamp(x, left + half, left + width - half), y], theme, {
        align: "center",
      });
    }
  }
}
