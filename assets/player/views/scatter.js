// A recording's evaluations as dots, wherever there is no ground to stand for them.

import { countUpTo, mixAll } from "../core/maths.js";
import { cross, mark } from "../core/pen.js";
import { Sheet } from "../core/sheet.js";

const CELL = 3; // pixels; a second dot of the same look in one cell would not be seen
const SHADES = 6;
const RECENT = 60; // evaluations, in the magnifier
const [UNDEFINED, INFEASIBLE] = [SHADES, SHADES + 1]; // the looks that are not a shade

function drawDot(context, pixel, look, { theme, em }) {
  if (look === UNDEFINED) return mark(context, "circle", pixel, em / 6, { stroke: theme.muted });
  if (look === INFEASIBLE)
    return cross(context, pixel, em / 6, { stroke: theme.alarm, alpha: 0.7 });
  const colour = mixAll(theme.ground.line, theme.ground.high, (0.7 * look) / SHADES);
  mark(context, "circle", pixel, em / 4.5, { fill: `rgb(${colour})` });
}

function lookOf(run, evaluation, levels) {
  const value = run.evaluations.fun[evaluation];
  if (!Number.isFinite(value)) return UNDEFINED;
  return run.scatter[evaluation] ? countUpTo(levels, value) : INFEASIBLE;
}

export function drawRecent(context, view, stage, run, step, ground) {
  const spent = step ? run.steps.nfev[step - 1] : 0;
  for (let i = Math.max(0, spent - RECENT); i < spent; i++) {
    const pixel = view.pixel(run.point(i));
    if (view.holds(pixel) && !ground?.knows(run.point(i)))
      drawDot(context, pixel, lookOf(run, i, []), stage);
  }
}

export class Scatter {
  constructor(stage, run) {
    this.stage = stage;
    this.run = run;
    this.sheet = new Sheet(stage, "scatter");
    const values = run.evaluations.fun
      .filter((value, i) => run.scatter[i] && Number.isFinite(value))
      .sort();
    this.levels = Array.from(
      { length: SHADES - 1 },
      (_, i) => values[Math.floor(((i + 1) * values.length) / SHADES)],
    );
  }

  /** Playing forwards only adds dots, so a frame costs the same however long the run. */
  draw(view, step, ground) {
    const { sheet } = this;
    const spent = this.run.steps.nfev[step];
    if (spent < this.drawn) sheet.shown = null;
    sheet.paint([view.window, ground], (context) => {
      view.clip(context);
      this.drawn = 0;
      this.taken = new Set();
    });
    sheet.add((context) => this.addDots(context, view, spent, ground));
  }

  addDots(context, view, spent, ground) {
    const { run, stage } = this;
    for (; this.drawn < spent; this.drawn++) {
      const point = run.point(this.drawn);
      const pixel = view.pixel(point);
      const look = lookOf(run, this.drawn, this.levels);
      const cell = `${Math.round(pixel[0] / CELL)},${Math.round(pixel[1] / CELL)},${look}`;
      if (!view.holds(pixel) || this.taken.has(cell) || ground.knows(point)) continue;
      this.taken.add(cell);
      drawDot(context, pixel, look, stage);
    }
  }
}
