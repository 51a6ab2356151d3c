// A camera that follows the simplex down to εs1, long after the landscape shows only a dot.

import { drawSimplex } from "./construction.js";
import { drawGhost } from "./ghost.js";
import { drawRecent } from "./scatter.js";
import { el, setText } from "../core/dom.js";
import { Ground, Survey } from "../core/ground.js";
import { clamp, count, mix, number, phase } from "../core/maths.js";
import { label, line, path } from "../core/pen.js";
import { figure, Sheet, UNIT, View } from "../core/sheet.js";

const SMALLEST = 1e-14; // below this, neighbouring pixels are the same floating-point number
const SURVEY_SIZE = 65;
const FEWEST_CELLS = { local: 12, coarse: 5 }; // across the window, for contours to be drawn
// The camera holds still while the move fills between these shares of the picture.
const LEAST_FILL = 0.27;
const MOST_FILL = 0.8;
const HEADROOM = 1.6; // a new picture over the move that it frames
const SCALE_BAR = [0.1, 0.45]; // the limits of its greatest length, as shares of the picture
const CAMERA_SETTLED = 0.4; // of a step's time

/**
 * Extends `shots` with a square {centre, half} for each step.
 * The camera holds still while the move fits and is
 * legible: if it refitted at every step, an expansion and a contraction would look alike.
 */
function planShots(run, shots, until) {
  for (let step = shots.length; step <= until; step++) {
    const fresh = run.isRestart(step);
    const held = shots.at(-1);
    const points = [
      ...run.simplex(step),
      ...(fresh ? [] : run.simplex(step - 1)),
      ...run.trials(step).map((trial) => trial.aim),
    ];
    const spans = [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis]))),
    );
    const half = Math.max(...spans.map(([low, high]) => (high - low) / 2));
    const fits =
      !fresh &&
      spans.every((span, axis) =>
        span.every((edge) => Math.abs(edge - held.centre[axis]) < MOST_FILL * held.half),
      );
    if (held && ((fits && half > LEAST_FILL * held.half) || (!fresh && !half))) shots.push(held);
    else
      shots.push({
        centre: spans.map(([low, high]) => (low + high) / 2),
        half: Math.max(HEADROOM * half, SMALLEST),
      });
  }
}

export class Magnifier {
  constructor(stage, run) {
    this.stage = stage;
    this.run = run;
    this.shots = [];
    this.ground = Ground.of("magnifier", stage, run);
    this.survey = new Survey(stage, run, SURVEY_SIZE);
    this.sheets = ["local-ground", "local-simplex"].map((name) => new Sheet(stage, name));
    this.plot = figure("framed", "Magnified simplex", ...this.sheets.map((sheet) => sheet.el));
    this.zoom = el("span", { class: "muted" });
    this.el = el(
      "section",
      { class: "magnifier" },
      el("header", {}, el("b", {}, "Magnifier"), this.zoom),
      this.plot,
    );
  }

  windowAt({ step, t }) {
    planShots(this.run, this.shots, step);
    const to = this.shots[step];
    const from = this.run.isRestart(step) ? to : this.shots[step - 1];
    const moved = phase(t, 0, CAMERA_SETTLED);
    const settled = from === to || moved === 1;
    const half = settled ? to.half : from.half * (to.half / from.half) ** moved;
    const [x, y] = settled
      ? to.centre
      : to.centre.map((value, axis) => mix(from.centre[axis], value, moved));
    const { width, height } = this.sheets[0].measure();
    const side = Math.min(width, height) || 1;
    const across = (half * (width || 1)) / side;
    const up = (half * (height || 1)) / side;
    return [x - across, x + across, y - up, y + up];
  }

  draw(frame) {
    const { stage, run, survey } = this;
    const [back, front] = this.sheets;
    const window = this.windowAt(frame);
    const view = new View(window, [0, 0, back.width, back.height]);
    // Beyond two variables the slice runs through the best vertex, so it changes with the step.
    const slice = run.variables > 2 ? frame.step : null;
    survey.want(frame.playing || frame.t < 1 ? null : window, slice);
    const local =
      survey.step === slice && survey.ground?.resolves(window, FEWEST_CELLS.local)
        ? survey.ground
        : null;
    const ground =
      local ??
      (slice === null && this.ground.resolves(window, FEWEST_CELLS.coarse) ? this.ground : null);
    const penalties = stage.preferences.penalised ? run.penalties(frame.step) : [];
    back.paint([window.join(), ground, ground && penalties.join()], (context) => {
      this.drawBackdrop(context, view, ground, penalties);
      this.plot.dataset.contours = local ? "local" : ground ? "coarse" : "none";
      this.plot.dataset.window = window;
    });
    const zoom = +(1 / (window[3] - window[2])).toPrecision(2);
    setText(this.zoom, `× ${zoom < 1e7 ? count(zoom) : number(zoom)}`);
    front.paint([frame.step, frame.t, stage.ghost, ground], (context) => {
      if (run.scatter) drawRecent(context, view, stage, run, frame.step, ground);
      drawGhost(context, view, stage, { named: false });
      drawSimplex(context, view, stage, run, frame, { labels: true });
      this.drawScale(context, view, frame.step);
    });
  }

  drawBackdrop(context, view, ground, penalties) {
    const { theme } = this.stage;
    const [, , width, height] = view.area;
    // Clamped, because a canvas cannot draw a rectangle billions of pixels wide.
    const margin = view.window[1] - view.window[0];
    const box = view.rectangle(
      UNIT.map((edge, i) =>
        i % 2 ? Math.min(edge, view.window[i] + margin) : Math.max(edge, view.window[i] - margin),
      ),
    );
    if (!ground || this.run.scatter) {
      context.fillStyle = theme.well;
      context.fillRect(...box);
      // Lines fixed to the landscape, so that the eye sees the camera close in.
      const gap = 4 ** Math.round(Math.log2(margin / 6) / 2);
      const style = { stroke: theme.grid };
      for (let k = 0; k < 24; k++) {
        const [x, y] = view.pixel(
          [0, 2].map((edge) => (Math.ceil(view.window[edge] / gap) + k) * gap),
        );
        if (x < width) line(context, [x, 0], [x, height], style);
        if (y > 0) line(context, [0, y], [width, y], style);
      }
    }
    ground?.paint(context, view, theme, penalties);
    context.strokeStyle = theme.muted;
    context.lineWidth = 2;
    context.strokeRect(...box);
  }

  drawScale(context, view, step) {
    const { theme, em } = this.stage;
    const [, , width, height] = view.area;
    const span = view.window[1] - view.window[0];
    const bar = (length, text, y, colour) => {
      const end = 8 + (length / span) * width;
      path(
        context,
        [
          [8, y - 4],
          [8, y],
          [end, y],
          [end, y - 4],
        ],
        { stroke: colour, width: 1.6 },
      );
      label(context, text, [end + 6, y - 2], theme, { colour });
    };
    const room = 1 - (context.measureText("1e−10 of the box").width + em) / width;
    const length = 10 ** Math.floor(Math.log10(span * clamp(room, ...SCALE_BAR)));
    const tolerance = this.run.steps.small_tol[step];
    bar(length, `${number(length)} of the box`, height - 0.7 * em, theme.ink);
    if (tolerance > span / 40 && tolerance < span * 0.8)
      bar(tolerance, "εs1", height - 1.9 * em, theme.alarm);
  }
}
