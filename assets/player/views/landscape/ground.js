// The bottom layer of a picture of the box: contours that are fine enough for what is in view.
//
// Each shot is painted once, as a sheet. While the camera moves, the sheets are only scaled and
// faded into each other, over coarse drafts of whatever they leave uncovered.

import { mixAll, phase } from "../../core/maths.js";
import { Run } from "../../data/run.js";
import { common } from "../../drawing/contours.js";
import { closeUpsOf, Grid, GridRefiner } from "../../drawing/grid.js";
import { boxAround } from "../../drawing/labels.js";
import { Layer } from "../../drawing/layer.js";
import { line } from "../../drawing/shapes.js";
import { UNIT } from "../../drawing/viewport.js";
import { shotAt, sideOf } from "../../state/shots.js";
import { clearingOf, nameClearing } from "./clearing.js";
import { LineLabels } from "./line-labels.js";
import { Sheets, SURROUND } from "./sheets.js";

/** @import { Survey } from "../../drawing/grid.js" */
/** @import { Painter } from "../../drawing/layer.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Framing, Shot } from "../../state/shots.js" */
/** @import { UnitWindow } from "../../types/scene.js" */
/** @import { Frame, Inputs, Track } from "../../types/view.js" */
/** @import { Order } from "./sheets.js" */

const FINE_GRID_SIZE = 65;
const FEWEST_CELLS = 8; // across the window, for a grid's contours to be worth drawing
const MOST_ENLARGEMENT = 32; // of a close-up that reproduces f, when it stands in for a smaller one
const FADE_DOUBLINGS = [1.5, 3]; // a sheet fades out between these enlargements, before it blurs
const MOST_STEPS_AVOIDED = 12; // of a shot, whose marks its labels stay away from
const REST_MS = 120; // a drag that has paused for this long gets a sheet of its own

/** @param {UnitWindow} window */
const longerSide = ([left, right, bottom, top]) => Math.max(right - left, top - bottom);

/**
 * Returns how strongly a shot's sheet is drawn in a window, from 0 to 1. It fades as the window
 * leaves the shot, since its edge would look like a jump of f.
 * @param {Shot} shot
 * @param {UnitWindow} window
 * @param {number} slack how far the window may stick out before that, as a share of the shot
 */
function presence({ window: own }, window, slack) {
  const outside = common(window, UNIT).map(
    (edge, i) => (i % 2 ? edge - own[i] : own[i] - edge) / (own[i | 1] - own[i & 2]),
  );
  const [sharp, blurred] = FADE_DOUBLINGS;
  const doublings = Math.log2(sideOf(own) / sideOf(window));
  const leaving = phase(Math.max(...outside), slack, slack + SURROUND);
  return (1 - leaving) * (1 - phase(doublings, sharp, blurred));
}

/**
 * Returns the corner of a picture that holds the map when it has closed in.
 * @param {Viewport} viewport
 * @returns {Area}
 */
const mapCorner = ({ area: [x, y, width, height] }) => [x + 0.75 * width, y, width / 4, height / 4];

/**
 * Returns the boxes that a step's simplex and trials fill.
 * @param {Run} run
 * @param {number} step
 * @param {Viewport} viewport
 * @param {number} size that of a point's mark, in pixels
 */
function marksAt(run, step, viewport, size) {
  const corners = run.simplex(step).map((point) => viewport.pixel(point));
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1].map((axis) => extreme(...corners.map((corner) => corner[axis]))),
  );
  return [
    boxAround(mixAll(low, high, 0.5), [high[0] - low[0] + size, high[1] - low[1] + size]),
    ...run.trials(step).map(({ at }) => boxAround(viewport.pixel(at), [size, size])),
  ];
}

export class Ground {
  #state;
  #surface;
  #track;
  #refiner;
  #sheets;
  #closeUps;
  #isSliced;
  #isEstimate;
  /**
   * The sheet that was last drawn at rest, and its shot.
   * @type {{shot: Shot, order: Order | null, isViewers: boolean} | null}
   */
  #rest = null;
  /** @type {Shot | null} */
  #dragged = null;
  #restTimer = 0;
  /** @type {Survey | null} */
  #survey = null;
  /** @type {LineLabels | null} */
  #labels = null;
  /** Changes whenever the labels may, other than with the step or the window. */
  labelKey = "";
  /** The grid of the whole box. */
  grid;
  layer;

  /**
   * @param {Pick<Inputs, "state" | "surface" | "host">} inputs
   * @param {Track} track
   * @param {string} name tells this picture's grid from those of the track's other pictures
   */
  constructor({ state, surface, host }, track, name) {
    this.#state = state;
    this.#surface = surface;
    this.#track = track;
    this.#refiner = new GridRefiner({ host, surface }, track, FINE_GRID_SIZE);
    this.#sheets = new Sheets(surface);
    this.#closeUps = track instanceof Run ? closeUpsOf(track) : new Map();
    this.#isSliced = track instanceof Run && track.variables > 2;
    this.#isEstimate = track instanceof Run && track.scatter !== null;
    this.grid = Grid.of(name, track);
    this.layer = new Layer(surface, "ground");
  }

  /**
   * Draws the contours, and then calls `drawMore`. Returns the grid that they come from, if any.
   * @param {Viewport} viewport
   * @param {Framing} framing
   * @param {Frame} frame
   * @param {Painter} drawMore adds whatever else stays the same while the camera holds still
   */
  draw(viewport, framing, { step, playing }, drawMore) {
    const { to, progress } = framing;
    const isDragged = progress === 1 && this.#isDragged(to);
    const isStill = progress === 1 && !isDragged;
    const order = this.#order(to, step, viewport);
    const isWanted = isStill && (!playing || !order) && this.#isCoarse(to);
    this.#refiner.setWindow(isWanted ? to.window : null, this.#sliceStep(to, step));
    if (isStill) this.#rest = { shot: to, order, isViewers: this.#isViewers(to) };
    const inputs = [viewport.window, isStill, order?.grid, order?.penalties.join()];
    this.labelKey = `${isStill}/${order?.grid.id}/${order?.penalties}`;
    this.layer.paint(inputs, (context) => {
      this.#survey = null;
      this.#labels = null;
      if (isStill) {
        if (this.#isEstimate && to.index !== null) this.#drawLattice(context, viewport);
        this.#survey = this.#drawOrder(context, viewport, order);
        this.#sheets.paintAhead(this.#nextOrder(to, step, viewport));
      } else if (isDragged) {
        this.#drawDrafts(context, viewport, to, step);
        if (this.#rest?.order) this.#sheets.draw(context, viewport, this.#rest.order);
      } else this.#drawGlide(context, viewport, framing, step);
      context.globalAlpha = 1;
      drawMore(context);
    });
    return order?.grid ?? null;
  }

  /**
   * Paints the whole box, for the small map.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   */
  drawWhole(context, viewport) {
    const size = viewport.area.slice(2);
    this.#sheets.draw(context, viewport, { grid: this.grid, window: UNIT, size, penalties: [] });
  }

  /**
   * Names some of the contours and the boundaries, clear of the boxes `taken`.
   * @param {CanvasRenderingContext2D} context that of a layer which is painted for every step
   * @param {Viewport} viewport
   * @param {Frame} frame
   * @param {Area[]} taken
   */
  drawLabels(context, viewport, { step }, taken) {
    const run = this.#track;
    const shot = this.#rest?.shot;
    if (!this.#survey || !shot || !(run instanceof Run)) return;
    const surface = this.#surface;
    const clearing = clearingOf(this.grid, viewport);
    const named = clearing ? nameClearing(context, viewport, surface, clearing, taken) : [];
    /** @param {number} each a step */
    const marksOf = (each) => marksAt(run, each, viewport, 1.5 * surface.em);
    if (!this.#labels) {
      // The places depend only on the shot, so that it looks the same however it was reached.
      const { first } = run.shots;
      const [from, to] =
        shot.index === null ? [0, 0] : [first[shot.index], first[shot.index + 1] ?? run.length];
      const steps = Array.from(
        { length: Math.min(to - from, MOST_STEPS_AVOIDED) },
        (_, k) => from + k,
      );
      const crowd = [...steps.flatMap(marksOf), mapCorner(viewport), ...named.slice(0, 1)];
      this.#labels = new LineLabels(this.#survey, viewport, surface, run.constraintNames, crowd);
    }
    const value = this.#baseAt(run, step, this.#survey);
    const base = value === null ? null : { value, isForAll: shot.index !== null };
    this.#labels.draw(context, [...taken, ...named, ...marksOf(step)], run.sign, base);
  }

  /**
   * Returns the value at the vertex from which a step's values are measured, or null if they are
   * written in full.
   * @param {Run} run
   * @param {number} step
   * @param {Survey} survey
   */
  #baseAt(run, step, survey) {
    const { base, stretch } = run.comparison(step);
    if (!base) return null;
    const best = run.bestVertex(stretch ? step - 1 : step);
    const { constraints } = survey.at(run.point(best));
    return this.#penalties(step).reduce(
      (sum, weight, k) => sum + weight * Math.max(0, constraints[k][0]),
      run.evaluations.fun[best],
    );
  }

  /** Gives up all that would arrive at a moment that depends on the machine. */
  async settle() {
    this.dispose();
    this.#rest = null;
    if (this.#dragged) this.#surface.redraw();
  }

  dispose() {
    this.#refiner.setWindow(null);
    this.#sheets.paintAhead(null);
    clearTimeout(this.#restTimer);
  }

  /** @param {Shot} shot */
  #isViewers(shot) {
    return shot.window === this.#state.zoom;
  }

  /**
   * Returns whether the viewer is still moving the picture, and sees to a redraw when they stop.
   * @param {Shot} shot
   */
  #isDragged(shot) {
    const isDragged = this.#isViewers(shot) && this.#rest?.isViewers && this.#rest.shot !== shot;
    if (isDragged && shot !== this.#dragged) {
      clearTimeout(this.#restTimer);
      this.#restTimer = setTimeout(() => {
        this.#rest = null;
        this.#surface.redraw();
      }, REST_MS);
    }
    this.#dragged = isDragged ? shot : null;
    return Boolean(isDragged);
  }

  /**
   * Returns the step through whose best vertex a shot is sliced, or null for the run's answer.
   * @param {Shot} shot
   * @param {number} step
   */
  #sliceStep({ index }, step) {
    const track = this.#track;
    if (!this.#isSliced || index === null || !(track instanceof Run)) return null;
    return Math.max(step, (track.shots.first[index + 1] ?? track.length) - 1);
  }

  /**
   * Returns whether the server could give better contours for a shot than the scene has.
   * @param {Shot} shot
   */
  #isCoarse({ index, window }) {
    const closeUp = this.#closeUps.get(index);
    if (closeUp) return closeUp.isRough;
    return (this.#isSliced && index !== null) || !this.grid.resolves(window, FINE_GRID_SIZE);
  }

  /**
   * Returns the finest grid that covers a window, among those of a shot's slice.
   * @param {UnitWindow} window
   * @param {Shot} shot
   * @param {number} fewestCells
   */
  #finestGrid(window, shot, fewestCells) {
    const isOwnSlice = this.#isSliced && shot.index !== null;
    let finest = !isOwnSlice && this.grid.resolves(window, fewestCells) ? this.grid : null;
    if (this.#isSliced && !isOwnSlice) return finest;
    for (const grid of finest?.resolves(window, 2 * FEWEST_CELLS) ? [] : this.#closeUps.values()) {
      if (finest && sideOf(grid.window) >= sideOf(finest.window)) continue;
      if (grid.resolves(window, grid.isRough ? fewestCells : grid.size / MOST_ENLARGEMENT))
        finest = grid;
    }
    return finest;
  }

  /**
   * Returns the λ of each constraint if the penalised function is shown, and otherwise none.
   * @param {number} step
   */
  #penalties(step) {
    const weights = this.#state.isPenalised ? this.#track.penalties(step) : [];
    return weights.map((weight) => +weight.toPrecision(2));
  }

  /**
   * Returns the order for a shot's sheet, or null if no grid is fine enough.
   * @param {Shot} shot
   * @param {number} step
   * @param {Viewport} viewport
   * @returns {Order | null}
   */
  #order(shot, step, { area }) {
    const { window, index } = shot;
    const { grid: fetched, step: slice } = this.#refiner;
    const isFetched =
      fetched?.resolves(window, FINE_GRID_SIZE / 2) &&
      slice === this.#sliceStep(shot, step) &&
      this.#isCoarse(shot);
    const grid =
      (isFetched ? fetched : this.#closeUps.get(index)) ??
      (this.#isSliced && index !== null ? null : this.#finestGrid(window, shot, FEWEST_CELLS));
    return grid && { grid, window, size: area.slice(2), penalties: this.#penalties(step) };
  }

  /**
   * Returns the order for the shot that follows this one when the run is played.
   * @param {Shot} shot
   * @param {number} step
   * @param {Viewport} viewport
   */
  #nextOrder({ index }, step, viewport) {
    const track = this.#track;
    const { follows, zoom } = this.#state.choices;
    if (!(track instanceof Run) || !follows || zoom) return null;
    const next = index === null ? step + 1 : track.shots.first[index + 1];
    return next < track.length ? this.#order(shotAt(track, next, "follow"), next, viewport) : null;
  }

  /**
   * Draws a sheet, or a lattice for want of one. Returns the sheet's survey.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Order | null} order
   */
  #drawOrder(context, viewport, order) {
    if (!order && sideOf(viewport.window) < 1) this.#drawLattice(context, viewport);
    return order && this.#sheets.draw(context, viewport, order);
  }

  /**
   * Draws the sheets of the two shots, each as strongly as the view is near it.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Framing} framing
   * @param {number} step
   */
  #drawGlide(context, viewport, { from, to, progress }, step) {
    if (this.#isEstimate) this.#drawLattice(context, viewport);
    const ends = [
      { shot: from, order: this.#order(from, Math.max(step - 1, 0), viewport), near: 1 - progress },
      { shot: to, order: this.#order(to, step, viewport), near: progress },
    ];
    const [wide, close] = ends.sort((a, b) => sideOf(b.shot.window) - sideOf(a.shot.window));
    const wideAlpha = presence(wide.shot, viewport.window, SURROUND);
    const closeAlpha = presence(close.shot, viewport.window, 0) * phase(close.near, 0.1, 0.7);
    // Whatever lies under a sheet at its full strength is hidden, and is not drawn.
    if (closeAlpha < 1) {
      if (wideAlpha < 1) this.#drawDrafts(context, viewport, close.shot, step);
      context.globalAlpha = wideAlpha;
      if (wideAlpha > 0) this.#drawOrder(context, viewport, wide.order);
    }
    context.globalAlpha = closeAlpha;
    if (closeAlpha > 0) this.#drawOrder(context, viewport, close.order);
  }

  /**
   * Fills the view from drafts. There is one for each doubling of the scale, on a tile that is a
   * little larger than the view, and each fades into the next.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Shot} shot the one whose slice is wanted
   * @param {number} step
   */
  #drawDrafts(context, viewport, shot, step) {
    const [left, , bottom] = viewport.window;
    const doublings = Math.log2(longerSide(viewport.window));
    const power = Math.ceil(doublings);
    for (const [side, alpha] of [
      [2 ** (power + 1), 1],
      [2 ** power, power - doublings],
    ]) {
      const [x, y] = [left, bottom].map((edge) => (Math.floor((4 * edge) / side) * side) / 4);
      /** @type {UnitWindow} */
      const window = [x, x + 1.25 * side, y, y + 1.25 * side];
      const grid = this.#finestGrid(window, shot, 2);
      const size = viewport.area.slice(2);
      const order = grid && { grid, window, size, penalties: this.#penalties(step), isDraft: true };
      context.globalAlpha = alpha;
      if (order || alpha === 1) this.#drawOrder(context, viewport, order);
    }
    context.globalAlpha = 1;
  }

  /**
   * Draws lines that are fixed to the landscape, so that the eye sees the camera close in.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   */
  #drawLattice(context, viewport) {
    const { theme } = this.#surface;
    const part = common(viewport.window, UNIT);
    const [left, top, width, height] = viewport.rectangle(part);
    const style = { stroke: theme.grid, alpha: context.globalAlpha };
    context.fillStyle = theme.well;
    context.fillRect(left, top, width, height);
    const gap = 4 ** Math.round(Math.log2(longerSide(viewport.window) / 6) / 2);
    for (let k = 0; k * gap < longerSide(viewport.window); k++) {
      const [x, y] = viewport.pixel([0, 2].map((edge) => (Math.ceil(part[edge] / gap) + k) * gap));
      if (x < left + width) line(context, [x, top], [x, top + height], style);
      if (y > top) line(context, [left, y], [left + width, y], style);
    }
    context.globalAlpha = style.alpha;
  }
}
