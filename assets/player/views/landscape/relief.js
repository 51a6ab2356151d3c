// The surface in three dimensions with the simplex on it, drawn by Plotly.

import { el } from "../../core/dom.js";
import { countUpTo, mix, number } from "../../core/maths.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Grid } from "../../drawing/grid.js" */
/** @import { Theme } from "../../drawing/theme.js" */
/** @import { Plotly } from "../../types/host.js" */
/** @import { Frame, RunInputs, ViewImage } from "../../types/view.js" */

const CELLS = 65;
const LIFT = 0.15; // keeps the simplex from sinking into the surface's facets

/** The 3-D view, which takes the landscape's place on request. */
export class Relief {
  #state;
  #surface;
  #host;
  #run;
  #grid;
  /** @type {Plotly | undefined} */
  #plotly;
  /**
   * The values that are drawn at whole heights.
   * @type {number[]}
   */
  #knots = [];
  /**
   * The trace of f, with the theme that it was made for.
   * @type {{theme: Theme, trace: object} | null}
   */
  #ground = null;
  /** The step that was last asked for. */
  #step = 0;
  /** Says what Plotly last drew. It is empty until then. */
  #shown = "";
  /**
   * The drawing with which Plotly is busy.
   * @type {Promise<void> | null}
   */
  #drawing = null;
  /**
   * Plotly keeps its layout on the element.
   * @type {HTMLElement & {layout?: {scene: {camera: object}}}}
   */
  el = el("div", { class: "surface", "aria-label": "Surface in three dimensions" });

  /**
   * @param {Pick<RunInputs, "state" | "surface" | "host" | "run">} inputs
   * @param {Grid} grid
   */
  constructor({ state, surface, host, run }, grid) {
    this.#state = state;
    this.#surface = surface;
    this.#host = host;
    this.#run = run;
    this.#grid = grid;
  }

  /**
   * Returns the height at which a value is drawn, or null if it is not finite. The height counts
   * contour levels, because on a linear scale one spike would flatten all the rest.
   * @param {number} value
   */
  #height(value) {
    const band = Math.min(Math.max(countUpTo(this.#knots, value) - 1, 0), this.#knots.length - 2);
    const [low, high] = this.#knots.slice(band, band + 2);
    return Number.isFinite(value)
      ? band + Math.min(1, Math.max(-1, (value - low) / (high - low) || 0))
      : null;
  }

  /** Returns the Plotly trace of f, and sets the levels (`knots`) that `height` uses. */
  #groundTrace() {
    const { size, values, levels, window } = this.#grid;
    const { theme } = this.#surface;
    const finite = values.filter(Number.isFinite).sort();
    this.#knots = [finite[0], ...levels, finite[finite.length - 1]];
    const cells = Array.from({ length: CELLS }, (_, i) =>
      Math.round((i * (size - 1)) / (CELLS - 1)),
    );
    const corners = cells.map((cell) =>
      this.#run.toUser(
        [0, 2].map((edge) => mix(window[edge], window[edge + 1], cell / (size - 1))),
      ),
    );
    return {
      type: "surface",
      x: corners.map(([x]) => x),
      y: corners.map(([, y]) => y),
      z: cells.map((j) => cells.map((i) => this.#height(values[j * size + i]))),
      colorscale: [
        [0, `rgb(${theme.landscape.low})`],
        [1, theme.dark ? "#39485a" : "#e9efea"],
      ],
      showscale: false,
      hoverinfo: "skip",
      opacity: 0.88,
      lighting: { ambient: 0.75, specular: 0 },
    };
  }

  /**
   * Returns a Plotly trace through some evaluations of a run, just above the surface.
   * @param {number[]} evaluations
   * @param {object} style
   */
  #traceThrough(evaluations, style, run = this.#run) {
    const points = evaluations.map((evaluation) => run.toUser(run.point(evaluation)));
    const z = evaluations.map((evaluation) => this.#height(run.evaluations.fun[evaluation]));
    return {
      type: "scatter3d",
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
      z: z.map((level) => (level === null ? null : level + LIFT)),
      hoverinfo: "skip",
      ...style,
    };
  }

  /**
   * Returns a Plotly trace of the optima that a run has saved by `step`.
   * @param {Run} run
   * @param {number} step
   * @param {object} marker
   */
  #optimaTrace(run, step, marker) {
    const evaluations = run.optimaAt(step).map((optimum) => optimum.evaluation);
    return this.#traceThrough(evaluations, { mode: "markers", marker }, run);
  }

  /** Returns the Plotly layout, with the camera where the viewer left it. */
  #layout() {
    const { theme } = this.#surface;
    const tickvals = this.#knots.map((_, i) => i).filter((i) => i % 4 === 0);
    /** @param {string} text */
    const axis = (text) => ({
      title: { text: text.replaceAll("&", "&amp;").replaceAll("<", "&lt;") },
      gridcolor: theme.grid,
      zeroline: false,
      showspikes: false,
    });
    return {
      margin: { l: 0, r: 0, t: 0, b: 0 },
      paper_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
      uirevision: "keep",
      font: { color: theme.muted, size: this.#surface.fontSize(0.8) },
      width: this.el.clientWidth,
      height: this.el.clientHeight,
      scene: {
        xaxis: axis(this.#run.axes[0]),
        yaxis: axis(this.#run.axes[1]),
        zaxis: {
          ...axis("f, by contour level"),
          tickvals,
          ticktext: tickvals.map((i) => number(this.#run.sign * this.#knots[i], 2)),
        },
        aspectratio: { x: 1, y: 1, z: 0.55 },
        camera: this.el.layout?.scene.camera ?? {
          eye: { x: -0.9, y: -1.35, z: 1.25 },
          center: { x: 0, y: 0, z: -0.15 },
        },
      },
    };
  }

  /**
   * Draws a step, unless Plotly is still busy. It is slower than play, so it skips steps.
   * @param {Pick<Frame, "step">} frame
   */
  draw({ step }) {
    const key = `${step}/${this.#surface.layoutCount}/${this.#state.overview}`;
    this.#step = step;
    if (key !== this.#shown)
      this.#drawing ??= this.#plot(step, key).finally(() => (this.#drawing = null));
  }

  /** Resolves once the step that was last asked for is drawn. */
  async settle() {
    await this.#drawing;
    if (!this.el.hidden) this.draw({ step: this.#step });
    await this.#drawing;
  }

  /**
   * Returns its drawing, if it has one. A WebGL canvas is emptied once it is on screen.
   * @param {number} scale
   * @returns {ViewImage[]}
   */
  images(scale) {
    const plotly = this.#plotly;
    if (!plotly || !this.#shown || this.el.hidden) return [];
    const address = () => plotly.toImage(this.el, { format: "png", scale });
    return [{ el: this.el, key: this.#shown, address }];
  }

  /**
   * Has Plotly draw a step, after loading the library if need be.
   * @param {number} step
   * @param {string} key
   */
  async #plot(step, key) {
    const state = this.#state;
    const run = this.#run;
    this.#plotly ??= await this.#host.plotly?.();
    if (!this.#plotly || !this.el.isConnected) return;
    const { theme } = this.#surface;
    if (this.#ground?.theme !== theme) this.#ground = { theme, trace: this.#groundTrace() };
    const search = run.search(step);
    const { colour } = run.markAt(step);
    const vertices = run.vertices(step);
    const trail = Array.from({ length: step - search.first + 1 }, (_, i) =>
      run.bestVertex(search.first + i),
    );
    const before = state.previous?.run;
    const ghost = { color: theme.comparison, size: 9, symbol: "diamond-open" };
    await this.#plotly.react(
      this.el,
      [
        this.#ground.trace,
        this.#traceThrough(trail, { mode: "lines", line: { color: colour, width: 5 } }),
        this.#traceThrough([...vertices, vertices[0]], {
          mode: "lines+markers",
          line: { color: theme.ink, width: 6 },
          marker: { color: colour, size: 5 },
        }),
        this.#optimaTrace(run, state.overview ? run.length : step, {
          color: theme.gold,
          size: 5,
          symbol: "diamond",
          line: { color: "#000", width: 1 },
        }),
        ...(before ? [this.#optimaTrace(before, before.length, ghost)] : []),
      ],
      this.#layout(),
      { displayModeBar: false },
    );
    this.#shown = key;
    this.el.dataset.drawn = `${step}`;
    this.#surface.redraw();
  }

  /** Frees the WebGL context, since browsers allow only a few. */
  dispose() {
    this.#plotly?.purge(this.el);
  }
}
