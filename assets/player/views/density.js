// The restart density φ at the current step, with the remembered points and the candidates.

import { drawCandidates } from "./construction.js";
import { paintContours } from "../core/contours.js";
import { el, setText } from "../core/dom.js";
import { count } from "../core/maths.js";
import { mark } from "../core/drawing.js";
import { pointAt } from "../core/run.js";
import { figure, Layer } from "../core/layer.js";
import { UNIT, Viewport } from "../core/viewport.js";

const SIZE = 65;
const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MOST_DOTS = 600;
const REPAINT_MS = 80; // during play; a memory of all points grows at every step

/** Draws φ. It keeps a running sum of Gaussians, so a step adds only the new points. */
export class Density {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.sum = new Float64Array(SIZE * SIZE);
    this.summed = 0;
    this.paintedAt = 0;
    this.field = { window: UNIT, size: SIZE };
    this.layers = ["density", "candidates"].map((name) => new Layer(player, name));
    this.note = el("span", { class: "muted" });
    const title = run.variables > 2 ? "Density φ, projected" : "Restart density φ";
    this.el = el(
      "section",
      {
        class: "density",
        title: "Blue is unexplored, where a restart is likely. Dots are the remembered points.",
      },
      el("header", {}, el("b", {}, title), this.note),
      figure("framed", "Restart density", ...this.layers.map((layer) => layer.el)),
    );
  }

  /**
   * Returns φ of equation (6) on the grid for the first `remembered` points, scaled from 0 to 1,
   * which is all that a colour scale needs.
   */
  shades(remembered) {
    if (remembered < this.summed - remembered) {
      this.sum.fill(0);
      this.summed = 0;
    }
    while (this.summed < remembered) this.addGaussian(this.summed++, 1);
    while (this.summed > remembered) this.addGaussian(--this.summed, -1);
    const peak = this.sum.reduce((a, b) => Math.max(a, b));
    const floor = this.sum.reduce((a, b) => Math.min(a, b));
    return this.sum.map((p) => (peak > floor ? (peak - p) / (peak - floor) : 1));
  }

  /** Adds one remembered point's Gaussian to the sum, or with a `sign` of −1 takes it away. */
  addGaussian(index, sign) {
    const [across, up] = pointAt(this.run.memory, index).map((centre) =>
      Float64Array.from({ length: SIZE }, (_, i) =>
        Math.exp(-((i / (SIZE - 1) - centre) ** 2) / (2 * this.run.alpha)),
      ),
    );
    for (let j = 0; j < SIZE; j++) {
      for (let i = 0; i < SIZE; i++) this.sum[j * SIZE + i] += sign * up[j] * across[i];
    }
  }

  draw(frame) {
    const { player, run } = this;
    const { theme, em } = player;
    const [back, front] = this.layers;
    const { width, height } = back.measure();
    const viewport = new Viewport(UNIT, [0, 0, width, height]);
    const restarting = run.steps.kind[frame.step] === "probabilistic_restart";
    if (!frame.playing || restarting || performance.now() > this.paintedAt + REPAINT_MS)
      this.remembered = run.steps.memory[frame.step];
    const remembered = this.remembered ?? 0;
    back.paint([remembered], (context) => {
      this.field.values = this.shades(remembered);
      paintContours(context, viewport, this.field, LEVELS, theme.density, theme.forbidden);
      const stride = Math.ceil(remembered / MOST_DOTS);
      const radius = (remembered > 100 ? 0.09 : 0.17) * em;
      for (let i = 0; i < remembered; i += stride) {
        mark(context, "square", viewport.pixel(pointAt(run.memory, i)), radius, {
          fill: theme.ink,
        });
      }
      this.paintedAt = performance.now();
    });
    front.paint([restarting && frame.step, restarting && frame.t], (context) =>
      drawCandidates(context, viewport, player, run, frame),
    );
    const shown = restarting && run.candidatesAt(frame.step).length;
    const drawn = `${shown < run.nCandidates ? `${shown} of ` : ""}${count(run.nCandidates)} drawn`;
    setText(this.note, restarting ? drawn : `${count(remembered)} in memory`);
  }
}
