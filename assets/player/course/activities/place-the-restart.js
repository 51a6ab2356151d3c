// Place the restart: choose where to start next, and see how the restart density φ rates it.

import { el, setText } from "../../core/dom.js";
import { mixAll } from "../../core/maths.js";
import { unpack } from "../../data/packing.js";
import { paintContours } from "../../drawing/contours.js";
import { line, mark, path } from "../../drawing/shapes.js";
import { UNIT } from "../../drawing/viewport.js";
import { Activity, button } from "./activity.js";

/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { Opinion, RestartAnswer, Shades } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { Point } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */

const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MANY = 100; // beyond this, points are drawn small
const ARROW_ANGLE = 0.45; // radians
const IS_RIGHT = { won: "true", lost: "false", drawn: null };
const INVITATION = "Click or tap where the next search should start.";

/** @typedef {{points: Point[], isComparing: boolean}} Work */

/**
 * In each round the student picks a start, sees it compared with GBNM's, and searches from it.
 * @extends {Activity<"restart", Work>}
 */
export class PlaceTheRestart extends Activity {
  #nextButton = button("", () => this.#goOn());

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    // While `isComparing`, the last point is shown with φ; after that, with its search.
    super(inputs, "restart", { points: [], isComparing: false });
    this.#nextButton.className = "go";
    this.#nextButton.hidden = true;
    this.board.onChoice((point) => this.#choose(point));
    this.begin(this.words, el("div", { class: "actions" }, this.#nextButton));
  }

  query() {
    return { points: this.work.points, step: this.lesson.step };
  }

  get #isOver() {
    return this.work.points.length === this.answer.rounds;
  }

  /**
   * Takes the student's point for this round.
   * @param {Point} point
   */
  #choose(point) {
    if (!this.isJudged || this.work.isComparing || this.#isOver) return;
    this.work.points.push(point);
    this.work.isComparing = true;
    this.update();
  }

  /** Goes from the comparison to the search, or after the last round starts again. */
  #goOn() {
    const { work } = this;
    if (!work.isComparing) work.points = [];
    work.isComparing = false;
    if (!this.#isOver) this.board.focusCursor();
    this.update();
  }

  /** @param {Packed<RestartAnswer>} answer */
  describe({ rounds, score, opinion, search }) {
    const { points, isComparing } = this.work;
    this.#nextButton.hidden = !this.isJudged || !(isComparing || this.#isOver);
    if (!this.isJudged) return;
    if (this.#isOver) this.markDone();
    const round = Math.min(rounds, points.length + Number(!isComparing));
    setText(this.tally, `Round ${round} of ${rounds}${points.length ? ` · ${score}` : ""}`);
    setText(this.#nextButton, isComparing ? "Search from my point" : "Try again");
    if (isComparing && opinion) {
      const verdict = { class: "feedback", "data-right": IS_RIGHT[opinion.outcome] };
      this.say(el("p", verdict, el("b", {}, opinion.headline)), opinion.sentence);
    } else if (this.#isOver && search) {
      this.say(search.sentence, el("p", {}, el("b", {}, `Your ${rounds} rounds: ${score}.`)));
    } else {
      const memory = search?.sentence ?? "The squares are the remembered points. φ is hidden.";
      this.say(memory, el("p", {}, el("b", {}, INVITATION)));
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Packed<RestartAnswer>} answer
   */
  paint(context, viewport, { memory, opinion, search }) {
    const { theme, em } = this.surface;
    const { points, isComparing } = this.work;
    const yours = points.at(-1);
    const revealed = isComparing && this.isJudged ? opinion : null;
    if (revealed) this.#paintOpinion(context, viewport, revealed);
    else this.key.append("■ remembered");
    const remembered = revealed?.memory ?? memory;
    const radius = (remembered.length > MANY ? 0.1 : 0.25) * em;
    for (const point of remembered)
      mark(context, "square", viewport.pixel(point), radius, { fill: theme.ink });
    if (!yours) return;
    if (!isComparing && search) {
      this.#paintArrow(context, viewport.pixel(yours), viewport.pixel(search.end));
      const shaft = [0.1, 0.2, 0.4].map((share) => mixAll(yours, search.end, share));
      this.board.label(context, [{ text: "your start", at: yours }], [...memory, ...shaft]);
      return;
    }
    mark(context, "circle", viewport.pixel(yours), 0.42 * em, {
      fill: theme.gold,
      stroke: theme.ink,
    });
    if (!revealed) return;
    const { labels, winner, top, candidates } = revealed;
    const named = [
      { text: labels.you, at: yours, strong: true },
      { text: labels.gbnm, at: winner, strong: true },
      { text: labels.top, at: top },
    ];
    this.board.label(context, named, [...remembered, ...candidates]);
  }

  /**
   * Paints φ, GBNM's candidates with their winner, and the point where φ is highest.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Packed<Opinion>} opinion
   */
  #paintOpinion(context, viewport, { shades, candidates, winner, top }) {
    const { theme, em } = this.surface;
    const { colour } = this.run.marks.probabilistic_restart;
    /** @type {Shades} */
    const { size, values } = unpack(shades);
    const field = { window: UNIT, size, values };
    paintContours(context, viewport, field, LEVELS, theme.density, theme.forbidden);
    this.showKey("φ: low", theme.density.low, theme.density.high, "high");
    const radius = (candidates.length > MANY ? 0.12 : 0.27) * em;
    for (const point of candidates)
      mark(context, "circle", viewport.pixel(point), radius, {
        fill: theme.paper,
        stroke: theme.ink,
      });
    mark(context, "circle", viewport.pixel(winner), 0.42 * em, { fill: colour, stroke: theme.ink });
    mark(context, "diamond", viewport.pixel(top), 0.35 * em, {
      fill: theme.good,
      stroke: theme.paper,
    });
  }

  /**
   * Paints an arrow that stops just short of `to`.
   * @param {CanvasRenderingContext2D} context
   * @param {Point} from
   * @param {Point} to
   */
  #paintArrow(context, from, to) {
    const { theme, em } = this.surface;
    const style = { stroke: theme.amber, width: 0.16 * em };
    const back = Math.atan2(from[1] - to[1], from[0] - to[0]);
    /** @type {(pixel: Point, angle: number, by: number) => Point} */
    const towards = ([x, y], angle, by) => [x + by * Math.cos(angle), y + by * Math.sin(angle)];
    const tip = towards(to, back, 0.5 * em);
    const [left, right] = [-ARROW_ANGLE, ARROW_ANGLE].map((by) =>
      towards(tip, back + by, 0.7 * em),
    );
    line(context, from, tip, style);
    path(context, [left, tip, right], style);
  }
}
