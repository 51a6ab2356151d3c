// The bottom layer of a picture of the box: contours that are fine enough for what is in view.

import { Grid, GridRefiner } from "../../drawing/grid.js";
import { Layer } from "../../drawing/layer.js";
import { Run } from "../../data/run.js";

/** @import { Painter } from "../../drawing/layer.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Framing } from "../../state/shots.js" */
/** @import { Frame, Inputs, Track } from "../../types/view.js" */

const FINE_GRID_SIZE = 65;
const FEWEST_CELLS = 8; // across the window, for a grid's contours to be worth drawing

export class Ground {
  #state;
  #surface;
  #track;
  #refiner;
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
    const track = this.#track;
    const { window } = viewport;
    const isSlice = track instanceof Run && track.variables > 2 && framing.to.index !== null;
    const penalties = this.#state.choices.penalised
      ? track.penalties(step).map((weight) => +weight.toPrecision(2))
      : [];
    const isCoarse = !this.grid.resolves(window, FINE_GRID_SIZE);
    const isStill = !playing && framing.progress === 1;
    this.#refiner.setWindow(isCoarse && isStill ? window : null, isSlice ? step : null);
    const grids = [isCoarse && this.#refiner.grid, !isSlice && this.grid];
    const grid = grids.find((each) => each && each.resolves(window, FEWEST_CELLS)) || null;
    this.layer.paint([window, grid, penalties.join()], (context) => {
      grid?.paint(context, viewport, this.#surface.theme, penalties);
      drawMore(context);
    });
    return grid;
  }

  /**
   * Paints the whole box, for the small map.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   */
  drawWhole(context, viewport) {
    Grid.of("map", this.#track).paint(context, viewport, this.#surface.theme, []);
  }

  /**
   * Names some of the contours and the boundaries, clear of the boxes `taken`.
   * @param {CanvasRenderingContext2D} context that of a layer which is painted for every step
   * @param {Viewport} viewport
   * @param {Frame} frame
   * @param {Area[]} taken
   */
  // eslint-disable-next-line no-unused-vars
  drawLabels(context, viewport, frame, taken) {}

  /** Gives up the finer contours, which would arrive at a moment that depends on the machine. */
  async settle() {
    this.#refiner.setWindow(null);
  }

  dispose() {
    this.#refiner.setWindow(null);
  }
}
