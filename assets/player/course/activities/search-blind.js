// Search blind: spend a few evaluations on a hidden landscape, then see it.

import { el, setText } from "../../core/dom.js";
import { unpack } from "../../data/packing.js";
import { Grid } from "../../drawing/grid.js";
import { label, mark, path } from "../../drawing/shapes.js";
import { Activity, button } from "./activity.js";

/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { BlindAnswer, Reveal } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { Point } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */

/** @typedef {{points: Point[], attempt: number}} Work */

/**
 * The student picks points and learns f at each. At the end GBNM's try is shown beside them.
 * @extends {Activity<"blind", Work>}
 */
export class SearchBlind extends Activity {
  #again = button("Try again", () => this.#tryAgain());
  /** @type {Grid | null} */
  #grid = null;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    super(inputs, "blind", { points: [], attempt: 0 });
    this.#again.hidden = true;
    this.board.onChoice((point) => this.#evaluate(point));
    this.begin(this.words, el("div", { class: "actions" }, this.#again));
  }

  query() {
    const { points, attempt } = this.work;
    return { points, attempt };
  }

  /**
   * Spends one evaluation at a point, if any is left.
   * @param {Point} point
   */
  #evaluate(point) {
    const { points, answer } = this.work;
    if (!answer || points.length >= answer.values.length + answer.left) return;
    points.push(point);
    this.update();
  }

  /** Starts a new attempt, for which Python turns or mirrors the landscape. */
  #tryAgain() {
    Object.assign(this.work, { points: [], attempt: this.work.attempt + 1, answer: null });
    this.#grid = null;
    this.board.focusCursor();
    this.update();
  }

  /** @param {Packed<BlindAnswer>} answer */
  describe({ left, sentence, reveal }) {
    this.#again.hidden = !reveal;
    setText(this.tally, `Evaluations left: ${left}`);
    if (reveal) {
      this.say(el("p", {}, el("b", {}, reveal.headline), ` ${reveal.sentence}`), reveal.standing);
      this.markDone();
      return;
    }
    const turned = this.work.attempt ? "The landscape has been turned or mirrored. " : "";
    this.say(sentence || `${turned}Click or tap anywhere in the box to learn the value there.`);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Packed<BlindAnswer>} answer
   */
  paint(context, viewport, { values, best, reveal }) {
    const { theme, em } = this.surface;
    const { points } = this.work;
    if (reveal) this.#paintReveal(context, viewport, reveal);
    if (!points.length) {
      context.font = this.surface.font(1.2);
      label(context, "A landscape is hidden here", viewport.pixel([0.5, 0.58]), theme, {
        align: "center",
        colour: theme.muted,
      });
    }
    points.forEach((point, i) => {
      const fill = i < values.length ? theme.ink : theme.muted;
      mark(context, "circle", viewport.pixel(point), 0.27 * em, { fill, stroke: theme.paper });
    });
    if (best === null) return;
    mark(context, "circle", viewport.pixel(points[best]), 0.55 * em, {
      stroke: theme.ink,
      width: 2,
    });
    if (reveal) {
      const { labels, minima, path: theirs } = reveal;
      const named = [
        { text: labels.you, at: points[best], strong: true },
        { text: labels.gbnm, at: theirs[reveal.best], strong: true },
        { text: labels.minimum, at: minima[0], strong: true },
      ];
      this.board.label(context, named, [...points, ...theirs]);
      return;
    }
    const others = values.map((text, i) => ({
      text,
      at: points[i],
      optional: i < values.length - 1,
    }));
    this.board.label(context, [
      { text: `best ${values[best]}`, at: points[best], strong: true },
      ...others.filter((_, i) => i !== best).reverse(),
    ]);
  }

  /**
   * Paints what was hidden: the contours, GBNM's own path and the true minima.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Packed<Reveal>} reveal
   */
  #paintReveal(context, viewport, { grid, path: theirs, best, minima }) {
    const { theme, em } = this.surface;
    const { colour } = this.run.marks.probabilistic_restart;
    this.#grid ??= new Grid(unpack(grid));
    this.#grid.paint(context, viewport, theme);
    this.showLandscapeKey();
    const pixels = theirs.map((point) => viewport.pixel(point));
    path(context, pixels, { stroke: colour, width: 1.2 });
    for (const pixel of pixels)
      mark(context, "diamond", pixel, 0.22 * em, { fill: colour, stroke: theme.ink });
    mark(context, "circle", pixels[best], 0.55 * em, { stroke: colour, width: 2 });
    for (const point of minima)
      mark(context, "star", viewport.pixel(point), 0.6 * em, {
        fill: theme.gold,
        stroke: theme.ink,
      });
  }
}
