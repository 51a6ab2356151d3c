// The main picture for two variables, or for a slice through more.

import { el, toggle } from "../../core/dom.js";
import { mark } from "../../drawing/shapes.js";
import { OPTIMUM_SAVED } from "../../state/moments.js";
import { sideOf } from "../../state/shots.js";
import { densityKey } from "../density/field.js";
import { densityAt, DensityOverlay, stillDensity } from "../density/overlay.js";
import { drawCandidates, drawSimplex, drawValues, verticesAt } from "../move/construction.js";
import { drawTolerance } from "../move/tolerance.js";
import { drawFootnote } from "./annotations.js";
import { nameBounds } from "./axes.js";
import { BoxPicture } from "./box-picture.js";
import { clearingOf, isInClearing, uncover } from "./clearing.js";
import { drawContinuation } from "./continuation.js";
import { drawEarlier } from "./earlier.js";
import { drawGhost } from "./ghost.js";
import { Badge, minimaToggle, planeToggle } from "./heading.js";
import { drawMap } from "./map.js";
import { drawMechanism } from "./mechanism.js";
import { drawMinima, drawOptima, drawStar, drawTrail } from "./past.js";
import { Relief } from "./relief.js";
import { drawBeginning, drawEnding } from "./restarts.js";
import { Scatter } from "./scatter.js";

/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { CameraMode, Framing } from "../../state/shots.js" */
/** @import { Mechanism } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

const TINY_SIMPLEX = 0.02; // of the window; a smaller one gets a ring
const LARGE_SIMPLEX = 0.1; // of the window; a larger one gets labels wherever the camera is
const NARROWEST_WITH_LABELS = 9; // in em; in a narrower picture they would hide the simplex
const CLOSE = 0.05; // of the box; in a smaller window, trails are only stray lines
const DIFFERENCES = "numbers are differences from the best value";
const FASTEST_WITH_DENSITY = 10; // steps a second; any faster, and φ would only flash
const PAST = { alpha: 0.55, size: 0.8 };

/** A run on the contours: its past, its simplex, and the scenes between its searches. */
export class Landscape extends BoxPicture {
  #state;
  #surface;
  #run;
  #isThumbnail;
  #hasContours;
  #badge;
  #scatter;
  #density;
  #relief;
  /**
   * The boxes that the stars and the map fill, which labels must keep clear of.
   * @type {Area[]}
   */
  #taken = [];

  /**
   * @param {RunInputs} inputs
   * @param {{mode: CameraMode, title: string}} thumbnail what it shows if it is one
   */
  constructor(
    { state, surface, host, run, size, isDraft },
    thumbnail = { mode: "box", title: "Landscape" },
  ) {
    const isThumbnail = size === "thumbnail";
    const hasTools = size === "large";
    const thumbnailMode = isThumbnail ? thumbnail.mode : undefined;
    super({ state, surface, host }, run, { title: run.title, thumbnailMode });
    this.#state = state;
    this.#surface = surface;
    this.#run = run;
    this.#isThumbnail = isThumbnail;
    this.#hasContours = run.grid.f.some(Number.isFinite);
    this.#badge = new Badge(run);
    this.#scatter = run.scatter && new Scatter(surface, run);
    this.#density = isThumbnail ? null : new DensityOverlay(surface, run, { isDraft });
    const hasRelief = hasTools && this.#hasContours && host.plotly;
    this.#relief = hasRelief ? new Relief({ state, surface, host, run }, this.ground.grid) : null;
    for (const part of [this.#scatter, this.#density])
      if (part) this.history.el.before(part.layer.el);
    if (this.#relief) this.plot.after(this.#relief.el);
    this.caption.prepend(densityKey(run));
    const tools = el("div", { class: "tools" }, this.cameraButton.el, hasTools && this.#toggles());
    this.header.append(...(isThumbnail ? [el("b", {}, thumbnail.title)] : [this.#badge.el, tools]));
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
      this.cameraButton.el.hidden = true;
      relief.draw(frame);
      return;
    }
    const { framing, viewport, grid } = this.drawGround(frame, (context, viewport) =>
      drawEarlier(context, viewport, this.#surface, run),
    );
    const density = this.#densityLook(frame, framing);
    this.#scatter?.draw(viewport, frame.step, grid);
    this.#density?.draw(viewport, density);
    this.caption.classList.toggle("of-density", density !== null);
    const isCovered = (density?.opacity ?? 0) > 0.5;
    this.#drawHistory(viewport, framing, frame, isCovered);
    const { mechanism } = this.#state;
    if (mechanism) this.#drawMechanism(viewport, framing, mechanism);
    else this.#drawLive(viewport, framing, frame, isCovered);
  }

  /**
   * Draws how an option acts, in place of the current step.
   * @param {Viewport} viewport
   * @param {Framing} framing
   * @param {Mechanism} mechanism
   */
  #drawMechanism(viewport, framing, mechanism) {
    const run = this.#run;
    this.live.paint([viewport.window, mechanism, this.ground.labelKey], (context) => {
      viewport.clip(context);
      const scene = { context, viewport, surface: this.#surface, run, taken: [...this.#taken] };
      if (framing.progress < 1) return;
      drawMechanism(scene, mechanism);
      if (mechanism.option === "penalty_step")
        this.ground.drawLabels(context, viewport, this.#state.frame(run), scene.taken);
    });
  }

  /**
   * Returns how φ stands over the landscape, or null if it is not there.
   * @param {Frame} frame
   * @param {Framing} framing
   */
  #densityLook(frame, framing) {
    const run = this.#run;
    const { overview, mechanism, choices, playhead } = this.#state;
    if (!this.#density || (framing.to.index !== null && framing.progress === 1)) return null;
    if (mechanism) {
      const isAboutDensity = mechanism.option === "alpha" || mechanism.option === "n_candidates";
      return isAboutDensity ? stillDensity(run.steps.memory[frame.step]) : null;
    }
    if (overview || (choices.zoom && sideOf(choices.zoom) < CLOSE)) return null;
    const isFlash = (playhead.tempo ?? 0) > FASTEST_WITH_DENSITY;
    return isFlash ? null : densityAt(run, frame, framing);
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
   * Draws what changes only with the search or the shot: past searches, optima, and the map.
   * @param {Viewport} viewport
   * @param {Framing} framing
   * @param {Frame} frame
   * @param {boolean} isCovered whether φ lies over the landscape
   */
  #drawHistory(viewport, { to }, { step, t }, isCovered) {
    const surface = this.#surface;
    const run = this.#run;
    const { choices, overview, mechanism } = this.#state;
    const previous = mechanism ? null : this.#state.previous;
    const index = run.searchIndex(step);
    const search = run.searches[index];
    const hasEnded = step === search.last && t >= OPTIMUM_SAVED;
    const inputs = [
      viewport.window,
      index,
      hasEnded,
      isCovered,
      choices.minima,
      overview,
      previous,
      mechanism,
    ];
    this.history.paint(inputs, (context) => {
      const optima = run.rankedOptima(overview ? run.length : run.lastSaved(search, hasEnded));
      const past = run.searches.slice(0, overview ? undefined : index);
      // Without contours the evaluations are the picture, and old trails would bury them.
      const hasTrails =
        this.#hasContours && sideOf(viewport.window) > CLOSE && !isCovered && !mechanism;
      viewport.clip(context);
      if (previous) drawGhost(context, viewport, surface, previous.run);
      for (const each of hasTrails ? past : [])
        drawTrail(context, viewport, surface, run, each, PAST);
      const clearing = clearingOf(this.ground.grid, viewport);
      uncover(context, clearing);
      if (choices.minima) drawMinima(context, viewport, surface, run);
      // Beside one simplex the stars stand as they did then, and the map has the whole run's.
      const shown = mechanism?.gauge ? run.rankedOptima(step) : optima;
      const stars = drawOptima(context, viewport, surface, shown, {
        small: this.#isThumbnail || clearing !== null,
      });
      const map = drawMap(context, viewport, surface, (small) => {
        const until = to.index === null ? step : run.shots.first[to.index];
        this.ground.drawWhole(context, small);
        for (const each of mechanism ? past : [])
          drawTrail(context, small, surface, run, each, { size: 0.4 });
        if (to.index !== null)
          drawTrail(context, small, surface, run, search, { until, size: 0.6 });
        for (const optimum of optima)
          drawStar(context, surface.theme, small.pixel(optimum.at), surface.em / 5, optimum);
      });
      this.#taken = [...stars, ...map];
    });
  }

  /**
   * Draws the current step: the trail and the simplex, and a scene if a search ends or begins.
   * @param {Viewport} viewport
   * @param {Framing} framing
   * @param {Frame} frame
   * @param {boolean} isCovered whether φ lies over the landscape
   */
  #drawLive(viewport, framing, frame, isCovered) {
    const surface = this.#surface;
    const run = this.#run;
    const { step, t } = frame;
    const { continuation, playhead, overview } = this.#state;
    const search = run.search(step);
    const isStill = framing.progress === 1;
    const isClose = framing.to.index !== null;
    const isQuick = playhead.isQuick(playhead.tick, playhead.tempo);
    const inputs = [
      viewport.window,
      step,
      t,
      continuation,
      this.ground.labelKey,
      isCovered,
      isQuick,
      overview,
    ];
    this.live.paint(inputs, (context) => {
      viewport.clip(context);
      // Until the camera has arrived, the step has not begun, and the last one's simplex rests.
      const resting = !isStill && t === 0 && step > 0;
      if (step > search.first && sideOf(viewport.window) > CLOSE) {
        const look = {
          until: t === 1 ? step : step - 1,
          ...(isClose && { alpha: 0.45, size: 0.7 }),
        };
        drawTrail(context, viewport, surface, run, search, look);
      }
      const clearing = clearingOf(this.ground.grid, viewport);
      uncover(context, clearing);
      const taken = [...this.#taken];
      const scene = { context, viewport, surface, run, taken };
      const hasWords = isStill && viewport.area[2] >= NARROWEST_WITH_LABELS * surface.em;
      const share = run.steps.size[step] / sideOf(viewport.window);
      if (isClose && isStill)
        taken.push(...drawTolerance(context, viewport, surface, run, frame, taken));
      if (!isClose && step > search.first && share < TINY_SIMPLEX)
        this.#drawRing(context, viewport, frame);
      drawCandidates(context, viewport, surface, run, frame);
      drawSimplex(context, viewport, surface, run, frame, {
        isDetailed: isClose,
        isResting: resting,
      });
      drawContinuation(context, viewport, surface, continuation, { named: !this.#isThumbnail });
      if (!hasWords) return;
      const isTold = !this.#isThumbnail && !overview;
      if (isTold && step === search.first) drawBeginning(scene, frame, { isClose });
      if (isTold && step === search.last && !frame.isHeldBack) drawEnding(scene, frame);
      if (isClose || (share > LARGE_SIMPLEX && step > search.first && !isQuick))
        taken.push(...drawValues(context, viewport, surface, run, frame, taken));
      if (isClose && run.comparison(step).base) drawFootnote(scene, DIFFERENCES);
      if (isClose) taken.push(...nameBounds(context, viewport, surface, run, taken));
      if (!this.#isThumbnail && !isCovered) this.ground.drawLabels(context, viewport, frame, taken);
    });
  }

  /**
   * Rings a simplex that is too small to see.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Frame} frame
   */
  #drawRing(context, viewport, { step, t }) {
    const { em, theme } = this.#surface;
    const { colour, shape } = this.#run.markAt(step);
    const best = viewport.pixel(verticesAt(this.#run, step, t)[0]);
    if (isInClearing(clearingOf(this.ground.grid, viewport), best)) return;
    mark(context, shape, best, 1.1 * em, { stroke: theme.ink, width: 0.34 * em });
    mark(context, shape, best, 1.1 * em, { stroke: colour, width: 0.18 * em });
  }
}
