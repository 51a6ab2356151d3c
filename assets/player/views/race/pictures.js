// The picture of one side of a race: on the landscape or, above two variables, on parallel axes.

import { AxesPen, FIGURES, PlanePen } from "./figures.js";
import { el, setText } from "../../core/dom.js";
import { label, line } from "../../drawing/shapes.js";
import { figure, Layer } from "../../drawing/layer.js";
import { count, countUpTo, number } from "../../core/maths.js";
import { shortened } from "../../core/names.js";
import { readoutThrottle } from "../../core/throttle.js";
import { Landscape, ringStyle } from "../landscape/landscape.js";

const FADING = 8; // iterations; the earlier ones have all faded to the same strength
const FADING_EVALUATIONS = 40; // or fewer iterations, if they are large
const FADED = 0.33;
const MOST_FADED = 2000; // evaluations; of a longer run, only a sample of the past is drawn
const MANY_MARKS = 30; // beyond this, they shrink

const counted = (howMany, one, many) => `${count(howMany)}\u00a0${howMany === 1 ? one : many}`;

/** Where one side stands: its name, its best value, and its counts of minima and searches. */
class Score {
  constructor(racer) {
    this.racer = racer;
    this.isDue = readoutThrottle();
    this.figures = el("span", { class: "score" });
    this.el = el("header", {}, el("h2", { class: "key" }, racer.title), this.figures);
  }

  draw(frame) {
    if (!this.isDue(frame)) return;
    const { steps, sign, firsts } = this.racer;
    const best = steps.best[frame.step];
    const parts = [
      Number.isNaN(best) ? "nothing feasible" : `best ${number(sign * best, 5)}`,
      counted(
        steps.found[frame.step],
        ...(sign < 0 ? ["maximum", "maxima"] : ["minimum", "minima"]),
      ),
      counted(countUpTo(firsts, frame.step), "search", "searches"),
    ];
    setText(this.figures, parts.join(" · "));
  }
}

/** Paints a racer on two layers: its faded past, and over that its latest iterations and marks. */
class Trail {
  constructor(player, racer, [past, live]) {
    this.player = player;
    this.racer = racer;
    this.past = past;
    this.live = live;
    this.figure = FIGURES[racer.drawnAs];
    this.stride = Math.ceil(racer.length / MOST_FADED);
    this.painted = 0; // how many iterations are on the layer of the past
    this.erasures = 0;
  }

  /** `penOn(context)` gives a pen. `view` is whatever decides where that pen puts a point. */
  draw(frame, view, penOn) {
    const { player, racer } = this;
    const { step } = frame;
    const now = racer.iterationAt(step);
    // Playing only adds to the past, so it is painted afresh only after a step back.
    if (now < this.painted) this.erasures += 1;
    const shown = this.past.measure().shown;
    this.past.paint([view, this.erasures], () => {});
    const from = this.past.shown === shown ? this.painted : 0;
    this.painted = now;
    this.past.add((context) => {
      context.save();
      const pen = penOn(context);
      for (let i = Math.ceil(from / this.stride) * this.stride; i < now; i += this.stride)
        this.figure(pen, racer.iteration(i), FADED);
      context.restore();
    });
    this.live.paint([view, step, player.preferences.minima], (context) => {
      const pen = penOn(context);
      const oldest = racer.iterationAt(step - FADING_EVALUATIONS);
      const fading = Math.min(FADING, now - oldest + 1);
      for (let age = fading - 1; age >= 0; age--)
        this.figure(pen, racer.iteration(now - age, step), age ? 0.6 * (1 - age / fading) : 1);
      this.drawMarks(pen, step);
    });
  }

  /** Marks where each search began and each minimum was found, and the true minima if wanted. */
  drawMarks(pen, step) {
    const { racer, player } = this;
    const { theme, marks, preferences } = player;
    const starts = racer.firsts.slice(0, countUpTo(racer.firsts, step));
    const minima = racer.minimaAt(step);
    const scale = (list) => (list.length > MANY_MARKS ? 0.6 : 1);
    const { shape, colour } = marks[racer.mark];
    for (const first of starts)
      pen.mark(shape, racer.point(first), 0.36 * scale(starts), {
        fill: colour,
        stroke: theme.ink,
      });
    for (const point of minima)
      pen.mark("star", point, 0.52 * scale(minima), {
        fill: theme.gold,
        stroke: theme.ink,
        width: 1.3,
      });
    const known = preferences.minima && racer.dimensions === 2 ? racer.minima.length / 2 : 0;
    for (let i = 0; i < known; i++) {
      const style = ringStyle(theme, racer.isGlobal[i]);
      pen.mark("circle", racer.point(i, racer.minima), known > MANY_MARKS ? 0.45 : 0.95, style);
    }
  }
}

/** A racer on the landscape. Both sides draw GBNM's grid, and zoom together. */
class RaceLandscape extends Landscape {
  constructor(player, racer) {
    super(player, player.runs[0], { tools: false });
    this.racer = racer;
    this.badge = new Score(racer);
    this.trail = new Trail(player, racer, this.layers.slice(1));
    this.el.firstChild.replaceWith(this.badge.el);
    this.plot.ariaLabel = `Landscape of ${racer.title}`;
  }

  drawRun(viewport, frame) {
    this.trail.draw(frame, this.window, (context) => {
      viewport.clip(context);
      return new PlanePen(context, this.player, this.racer, (point) => viewport.pixel(point));
    });
  }
}

/** A racer on parallel coordinates: an axis for each variable, from its lower to its upper bound. */
class RaceAxes {
  constructor(player, racer) {
    this.player = player;
    this.racer = racer;
    this.score = new Score(racer);
    this.layers = ["axes", "history", "live"].map((name) => new Layer(player, name));
    this.trail = new Trail(player, racer, this.layers.slice(1));
    const name = `Parallel coordinates of ${racer.title}`;
    const layers = this.layers.map((layer) => layer.el);
    this.el = el("section", {}, this.score.el, figure("", name, ...layers));
  }

  /** Returns the pixel at a share of the way along a variable's axis. */
  along(variable, share) {
    const { width, height } = this.layers[0];
    const { em } = this.player;
    const [left, right] = [6 * em, width - 3 * em];
    const row = (height - em) / this.racer.dimensions;
    return [left + share * (right - left), em / 2 + (variable + 0.5) * row];
  }

  draw(frame) {
    const { player, racer } = this;
    const pixels = (point) => Array.from(point, (share, i) => this.along(i, share));
    this.score.draw(frame);
    this.layers[0].paint([], (context) => this.drawAxes(context));
    this.trail.draw(frame, null, (context) => new AxesPen(context, player, racer, pixels));
  }

  drawAxes(context) {
    const { theme, em } = this.player;
    const { names, ranges } = this.racer;
    // Where the rows are too close for a label on each, every second or third has one.
    const every = Math.ceil((0.85 * em * names.length) / this.layers[0].height);
    names.forEach((name, i) => {
      const [[left, y], [right]] = [this.along(i, 0), this.along(i, 1)];
      const [low, high] = ranges[i].map((end) => number(end));
      line(context, [left, y], [right, y], { stroke: theme.grid, width: 2 });
      if (i % every) return;
      context.fillStyle = theme.ink;
      context.textAlign = "left";
      context.fillText(shortened(name), 0, y, 3 * em);
      label(context, low, [left - 0.6 * em, y], theme, { align: "right", colour: theme.muted });
      label(context, high, [right + 0.6 * em, y], theme, { colour: theme.muted });
    });
  }
}

/** Returns the picture of one side of a race. */
export function racePicture(player, racer) {
  const view = new (racer.dimensions > 2 ? RaceAxes : RaceLandscape)(player, racer);
  view.el.classList.add("racer");
  view.el.style.setProperty("--kind", racer.colour);
  if (racer.rival) view.el.dataset.rival = racer.rival;
  return view;
}
