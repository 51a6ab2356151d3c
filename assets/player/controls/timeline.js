// The whole run on one bar of evaluations: a band for each search, and the best value along it.

import { el } from "../core/dom.js";
import { clamp, countUpTo } from "../core/maths.js";
import { label, line, mark, path } from "../drawing/shapes.js";
import { Layer } from "../drawing/layer.js";

const INSET = 8;
const MANY_SEARCHES = 70; // beyond this, their marks shrink
const GAP_RANGE = 1e4; // the best-value curve shows gaps down to the first gap divided by this
const GHOST_LANE = 0.75; // the height in em of the previous run's lane
const SNAP = 6; // pixels around a restart's mark that count as a click on it

/** The bar that shows the runs, and moves the playhead when it is clicked or dragged. */
export class Timeline {
  constructor(player) {
    this.player = player;
    this.layers = ["bands", "playhead"].map((name) => new Layer(player, name));
    const { playhead } = player;
    this.el = el(
      "div",
      {
        class: "figure timeline",
        role: "slider",
        tabindex: 0,
        "aria-label": "Timeline",
        title: "Click a mark to go straight to a restart",
        "aria-valuemin": 0,
        "aria-valuemax": playhead.length - 1,
        onpointerdown: (event) => {
          this.el.setPointerCapture(event.pointerId);
          // A finger may be about to scroll the page.
          if (event.pointerType !== "touch") this.scrub(event, true);
        },
        onpointerup: (event) => event.pointerType === "touch" && this.scrub(event, true),
        onpointermove: (event) => {
          const isSwipe =
            event.pointerType === "touch" && Math.abs(event.movementY) >= Math.abs(event.movementX);
          if (this.el.hasPointerCapture(event.pointerId) && !isSwipe) this.scrub(event, false);
        },
      },
      this.layers.map((layer) => layer.el),
    );
  }

  /** Returns the pixel for a count of evaluations. */
  x(evaluations) {
    return (
      INSET + (evaluations / this.player.playhead.clock.at(-1)) * (this.layers[0].width - 2 * INSET)
    );
  }

  /** Goes to the tick under the pointer or, with `snap`, to a restart close to it. */
  scrub(event, snap) {
    const { clock, restarts } = this.player.playhead;
    const x = event.clientX - this.el.getBoundingClientRect().left;
    const share = clamp((x - INSET) / (this.layers[0].width - 2 * INSET), 0, 1);
    const gap = (tick) => Math.abs(this.x(clock[tick]) - x);
    const nearest = restarts.reduce((a, b) => (gap(b) < gap(a) ? b : a));
    const onMark = snap && gap(nearest) <= SNAP && share < 1;
    this.player.goTo(onMark ? nearest : countUpTo(clock, share * clock.at(-1)) - 1);
  }

  draw() {
    const { playhead, runs, theme, payload } = this.player;
    const [bands, cursor] = this.layers;
    const { height } = bands.measure();
    bands.paint([], (context) => {
      const { previous, em } = this.player;
      const room = height - (previous ? GHOST_LANE * em : 0);
      if (previous) this.drawGhost(context, previous.run, room, height - room);
      runs.forEach((run, row) =>
        this.drawRun(context, run, (row * room) / runs.length, room / runs.length),
      );
      if (!payload.flag) return;
      const x = this.x(payload.flag.evaluations);
      line(context, [x, 0], [x, height], { stroke: theme.alarm, width: 2, dash: [3, 3] });
      label(context, payload.flag.name, [x + 5, height / 2], theme, { colour: theme.alarm });
    });
    cursor.paint([playhead.tick], (context) => {
      const x = this.x(playhead.clock[playhead.tick]);
      context.fillStyle = `${theme.paper}59`;
      context.fillRect(x, 0, cursor.width, height);
      line(context, [x, 1], [x, height - 1], { stroke: theme.ink, width: 3 });
      this.el.setAttribute("aria-valuenow", playhead.tick);
    });
  }

  /** Draws one run's lane: a band and a mark for each search. */
  drawRun(context, run, top, height) {
    const { marks, theme, em } = this.player;
    const { nfev, best } = run.steps;
    const alone = this.player.runs.length === 1;
    const bandTop = top + (alone ? 0.5 * em : 1);
    const bandHeight = top + height - bandTop - 1;
    for (const search of run.searches) {
      const from = this.x(nfev[search.first]);
      const to = this.x(nfev[Math.min(search.last + 1, run.length - 1)]);
      context.fillStyle = `${marks[search.kind].colour}55`;
      context.fillRect(from, bandTop, Math.max(to - from - 1.5, 0.5), bandHeight);
    }
    if (alone) this.drawBest(context, best, nfev, bandTop + 0.5 * em, bandHeight - 0.8 * em);
    const radius = (run.searches.length > MANY_SEARCHES ? 0.2 : 0.36) * em;
    for (const search of run.searches) {
      const { shape, colour } = marks[search.kind];
      const y = alone ? bandTop : top + height / 2;
      mark(context, shape, [this.x(nfev[search.first]), y], radius, {
        fill: colour,
        stroke: theme.paper,
      });
    }
    for (const spent of run.foundAt ?? []) {
      const style = { fill: theme.gold, stroke: theme.ink };
      mark(context, "star", [this.x(spent), top + height / 2], radius, style);
    }
  }

  /** Draws the previous run's searches in a thin lane, with a star for each new optimum. */
  drawGhost(context, run, top, height) {
    const { marks, theme } = this.player;
    const { nfev } = run.steps;
    for (const { kind, first, last, new: isNew } of run.searches) {
      const from = this.x(nfev[first]);
      const to = this.x(nfev[Math.min(last + 1, run.length - 1)]);
      context.fillStyle = `${theme.comparison}30`;
      context.fillRect(from, top + 1, Math.max(to - from - 1.5, 0.5), height - 1);
      const style = { stroke: theme.comparison, alpha: 0.8 };
      mark(context, marks[kind].shape, [from, top + height / 2], height / 4, style);
      if (isNew)
        mark(context, "star", [to - height, top + height / 2], height / 3, {
          fill: theme.comparison,
        });
    }
  }

  /**
   * Draws the best value so far. Its height is the logarithm of the gap to the final best value, so
   * that late gains still show.
   */
  drawBest(context, best, nfev, top, height) {
    const first = best.find(Number.isFinite);
    const last = best.findLast(Number.isFinite);
    if (first === undefined) return;
    const share = (value) =>
      first > last
        ? Math.log1p((GAP_RANGE * (value - last)) / (first - last)) / Math.log1p(GAP_RANGE)
        : 0;
    const upward = this.player.runs[0].sign < 0;
    const pixels = [];
    best.forEach((value, step) => {
      if (!Number.isFinite(value) || (value === best[step - 1] && value === best[step + 1])) return;
      pixels.push([this.x(nfev[step]), top + height * (upward ? share(value) : 1 - share(value))]);
    });
    path(context, pixels, { stroke: this.player.theme.ink, width: 1.5 });
  }
}
