// The surface in three dimensions with the simplex on it, drawn by Plotly.

import { el } from "../core/dom.js";
import { countUpTo, mix, number } from "../core/maths.js";

const CELLS = 65;
const LIFT = 0.15; // keeps the simplex from sinking into the surface's facets

export class Surface {
  constructor(stage, run, ground) {
    this.stage = stage;
    this.run = run;
    this.ground = ground;
    this.el = el("div", { class: "surface", "aria-label": "Surface in three dimensions" });
  }

  /** Height is the contour level, not the value, or one spike would flatten all the rest. */
  height(value) {
    const band = Math.min(Math.max(countUpTo(this.knots, value) - 1, 0), this.knots.length - 2);
    const [low, high] = this.knots.slice(band, band + 2);
    return Number.isFinite(value)
      ? band + Math.min(1, Math.max(-1, (value - low) / (high - low) || 0))
      : null;
  }

  surfaceTrace() {
    const { size, values, levels, window } = this.ground.weigh();
    const { theme } = this.stage;
    const finite = values.filter(Number.isFinite).sort();
    this.knots = [finite[0], ...levels, finite.at(-1)];
    const cells = Array.from({ length: CELLS }, (_, i) =>
      Math.round((i * (size - 1)) / (CELLS - 1)),
    );
    const corners = cells.map((cell) =>
      this.run.toUser([0, 2].map((edge) => mix(window[edge], window[edge + 1], cell / (size - 1)))),
    );
    return {
      type: "surface",
      x: corners.map(([x]) => x),
      y: corners.map(([, y]) => y),
      z: cells.map((j) => cells.map((i) => this.height(values[j * size + i]))),
      colorscale: [
        [0, `rgb(${theme.ground.low})`],
        [1, theme.dark ? "#39485a" : "#e9efea"],
      ],
      showscale: false,
      hoverinfo: "skip",
      opacity: 0.88,
      lighting: { ambient: 0.75, specular: 0 },
    };
  }

  traceThrough(evaluations, style) {
    const points = evaluations.map((evaluation) => this.run.toUser(this.run.point(evaluation)));
    const z = evaluations.map((evaluation) => this.height(this.run.evaluations.fun[evaluation]));
    return {
      type: "scatter3d",
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
      z: z.map((level) => (level === null ? null : level + LIFT)),
      hoverinfo: "skip",
      ...style,
    };
  }

  layout() {
    const { theme, em } = this.stage;
    const tickvals = this.knots.map((_, i) => i).filter((i) => i % 4 === 0);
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
      font: { color: theme.muted, size: this.stage.isPresenting ? em : 0.8 * em },
      width: this.el.clientWidth,
      height: this.el.clientHeight,
      scene: {
        xaxis: axis(this.run.axes[0]),
        yaxis: axis(this.run.axes[1]),
        zaxis: {
          ...axis("f, by contour level"),
          tickvals,
          ticktext: tickvals.map((i) => number(this.run.sign * this.knots[i], 2)),
        },
        aspectratio: { x: 1, y: 1, z: 0.55 },
        camera: this.camera ?? {
          eye: { x: -0.9, y: -1.35, z: 1.25 },
          center: { x: 0, y: 0, z: -0.15 },
        },
      },
    };
  }

  /** Plotly is slower than the clock, so it draws the latest step whenever it is free. */
  async draw({ step }) {
    const { stage, run } = this;
    const wanted = `${step}/${stage.layoutCount}`;
    if (this.busy || wanted === this.shown) return;
    this.busy = true;
    this.plotly ??= await stage.host.plotly();
    if (!this.plotly || !this.el.isConnected) {
      this.busy = false;
      return;
    }
    if (this.theme !== stage.theme) {
      this.theme = stage.theme;
      this.surface = this.surfaceTrace();
    }
    const search = run.search(step);
    const { colour } = stage.marks[search.kind];
    const vertices = run.vertices(step);
    const trail = Array.from({ length: step - search.first + 1 }, (_, i) =>
      run.bestVertex(search.first + i),
    );
    this.camera = this.el.layout?.scene.camera;
    await this.plotly.react(
      this.el,
      [
        this.surface,
        this.traceThrough(trail, { mode: "lines", line: { color: colour, width: 5 } }),
        this.traceThrough([...vertices, vertices[0]], {
          mode: "lines+markers",
          line: { color: stage.theme.ink, width: 6 },
          marker: { color: colour, size: 5 },
        }),
        this.traceThrough(
          run.optimaAt(step).map((optimum) => optimum.evaluation),
          {
            mode: "markers",
            marker: {
              color: stage.theme.gold,
              size: 5,
              symbol: "diamond",
              line: { color: "#000", width: 1 },
            },
          },
        ),
      ],
      this.layout(),
      { displayModeBar: false },
    );
    this.busy = false;
    this.shown = wanted;
    this.el.dataset.drawn = step;
    stage.redraw();
  }

  /** Browsers allow only a few WebGL contexts. */
  dispose() {
    this.plotly?.purge(this.el);
  }
}
