// Be the simplex: drag a triangle, predict its next move, and be told why.

import { el, setText } from "../../core/dom.js";
import { mixAll } from "../../core/maths.js";
import { Grid, GridRefiner } from "../../drawing/grid.js";
import { cross, line, mark, path } from "../../drawing/shapes.js";
import { OneTry } from "../one-try.js";
import { Activity, button } from "./activity.js";
import { WHOLE_BOX } from "./board.js";

/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { SimplexAnswer, Stage, Trial, Vertex } from "../../types/answers.js" */
/** @import { Point, UnitWindow } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */
/** @import { Label } from "./board.js" */

const CORNERS = [0, 1, 2];
const ROOM = 1.7; // the window's side, over that of the construction in it
const SMALLEST_SHARE = 0.3; // of the window; a smaller construction is zoomed in on
const SMALLEST_SIDE = 1e-6;
const FINE_GRID_SIZE = 97;
const FEWEST_CELLS = 40;
const LAST_BEAT = 3; // a move has up to two questions, and each is first asked and then answered
const ENOUGH_ANSWERS = 6; // for the lesson to count as done

/**
 * Returns a square window on `points`. It prefers the whole box and then the current `window`, if
 * the points fit and are not too small in it, so that the picture seldom jumps.
 * @param {Point[]} points
 * @param {UnitWindow} window
 * @returns {UnitWindow}
 */
function framing(points, window) {
  const ranges = [0, 1].map((axis) => {
    const shares = points.map((point) => point[axis]);
    return [Math.min(...shares), Math.max(...shares)];
  });
  const span = Math.max(SMALLEST_SIDE, ...ranges.map(([low, high]) => high - low));
  /** @param {UnitWindow} edges */
  const serves = (edges) =>
    span > SMALLEST_SHARE * (edges[1] - edges[0]) &&
    ranges.every(([low, high], axis) => edges[2 * axis] < low && high < edges[2 * axis + 1]);
  const half = Math.min(span * ROOM, span + 0.2) / 2;
  const [u, v] = ranges.map(([low, high]) => (low + high) / 2);
  return [WHOLE_BOX, window].find(serves) ?? [u - half, u + half, v - half, v + half];
}

/**
 * @typedef {object} Work
 * @property {Point[]} points the triangle. With no points, Python chooses one.
 * @property {number} beat how far the move has been asked and answered
 * @property {number | null} guess the choice whose feedback is shown
 * @property {UnitWindow} window
 * @property {number} attempt how often a new triangle was asked for
 * @property {number} made how many answers the student has given
 * @property {number} right how many of them were right
 */

/**
 * The student shapes a triangle and predicts its move in two stages. Python works the move out.
 * @extends {Activity<"simplex", Work>}
 */
export class BeTheSimplex extends Activity {
  static asksQuestions = true;

  #grid;
  #refiner;
  #quiz = el("div", { class: "quiz" });
  #nextButton = button("Show me", () => this.advance() || this.#takeMove());
  /** @type {OneTry | null} */
  #question = null;
  /** The triangle and the stage that `#question` is about. */
  #askedFor = "";

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    const round = { points: [], beat: 0, guess: null, window: WHOLE_BOX };
    super(inputs, "simplex", { ...round, attempt: 0, right: 0, made: 0 });
    this.#grid = Grid.of("landscape", inputs.run);
    this.#refiner = new GridRefiner(inputs, inputs.run, FINE_GRID_SIZE);
    for (const i of CORNERS) {
      const at = () => this.#triangle.at(i);
      this.board.draggable(`Vertex ${i + 1}`, at, (point) => this.#drag(i, point));
    }
    const another = button("New triangle", () => this.#newTriangle());
    this.begin(this.words, this.#quiz, el("div", { class: "actions" }, this.#nextButton, another));
  }

  /** The question on show. There is none during a drag, which changes it with every frame. */
  get question() {
    return this.board.isDragging ? null : this.#question;
  }

  /** The index of the question on show. */
  get #stage() {
    return Math.min(Math.floor(this.work.beat / 2), this.answer.stages.length - 1);
  }

  /** Whether the last question has been answered, so that the whole move is shown. */
  get #isShown() {
    return this.work.beat >= 2 * this.answer.stages.length - 1;
  }

  /** The trial points whose values the student may see. */
  get #knownTrials() {
    const { trials } = this.answer;
    return this.#isShown ? trials : trials.slice(0, this.#stage + 1);
  }

  get #triangle() {
    return this.work.points.length ? this.work.points : (this.work.answer?.triangle ?? []);
  }

  query() {
    const { points, attempt } = this.work;
    return { points, attempt };
  }

  /**
   * Moves one vertex to a point. A move that is shown stays shown, and follows the triangle.
   * @param {number} index
   * @param {Point} point
   */
  #drag(index, point) {
    if (`${point}` !== `${this.#triangle[index]}`) {
      const beat = this.#isShown ? LAST_BEAT : 0;
      Object.assign(this.work, { points: this.#triangle.with(index, point), beat, guess: null });
    }
    this.update();
  }

  /**
   * Scores the student's answer to the question on show.
   * @param {number | null} guess
   * @param {boolean} isRight
   */
  #choose(guess, isRight) {
    const { work } = this;
    if (!this.isJudged) return;
    work.made += Number(guess !== null);
    work.right += Number(isRight);
    if (work.made >= ENOUGH_ANSWERS) this.markDone();
    this.advance(guess);
    this.#nextButton.focus({ preventScroll: true });
  }

  /**
   * Shows the answer, or asks the next question. Returns false if the whole move was shown.
   * @param {number | null} guess
   */
  advance(guess = null) {
    if (!this.isJudged) return true;
    if (this.#isShown) return false;
    Object.assign(this.work, { beat: this.work.beat + 1, guess });
    this.update();
    this.#nextButton.scrollIntoView({ block: "nearest" });
    return true;
  }

  /** Starts a round with the triangle that the move leads to. */
  #takeMove() {
    if (this.isJudged) this.#nextRound({ points: this.answer.next });
  }

  #newTriangle() {
    this.#nextRound({ points: [], attempt: this.work.attempt + 1 });
  }

  /**
   * Hides the move, and starts a round with these changes of the work.
   * @param {Partial<Work>} changes
   */
  #nextRound(changes) {
    Object.assign(this.work, { beat: 0, guess: null }, changes);
    // The old round stays up until the new one's values have come.
    if (this.isJudged) this.refresh();
    else this.fetchAnswer();
  }

  /** @param {SimplexAnswer} answer */
  describe({ stages, note }) {
    const { beat, guess, right, made, asked } = this.work;
    const stage = stages[this.#stage];
    const isAnswered = beat > 2 * this.#stage;
    // An answer goes into the widget that asked, so that a screen reader hears the feedback.
    if (!isAnswered || this.#askedFor !== `${asked}/${this.#stage}`) this.#ask(stage);
    this.#askedFor = `${asked}/${this.#stage}`;
    if (isAnswered) this.#question?.close(guess);
    const toGo = made < ENOUGH_ANSWERS ? ` · ${ENOUGH_ANSWERS - made} more to finish` : "";
    setText(this.tally, `Score: ${right} of ${made}${toGo}`);
    const onward = this.#isShown ? "Take the move" : "Try that point";
    setText(this.#nextButton, isAnswered ? onward : "Show me");
    this.#nextButton.classList.toggle("go", isAnswered);
    this.say(stage.prompt, note && el("p", { class: "muted" }, note));
  }

  /** @param {Stage} stage */
  #ask({ prompt, question, choices, right, reason }) {
    const index = Object.keys(choices).indexOf(right);
    const asked = { question, choices: Object.values(choices), right: index, explanation: reason };
    this.#question = new OneTry({ ...asked, key: this.work.asked, lead: prompt }, (guess) =>
      this.#choose(guess, guess === index),
    );
    this.#quiz.replaceChildren(this.#question.el);
  }

  draw() {
    const { work, board } = this;
    if (this.isJudged && !board.isDragging) {
      // A window that left room for a hidden trial point would give the answer away.
      const aims = this.#knownTrials.flatMap(({ aim, at }) => [aim, at]);
      work.window = framing([...this.#triangle, ...aims], work.window);
    }
    const { window } = work;
    board.window = window;
    this.#refiner.setWindow(this.#grid.resolves(window, FEWEST_CELLS) ? null : window);
    this.paintBoard(this.#refiner.grid);
  }

  async settle() {
    this.#refiner.setWindow(null);
  }

  dispose() {
    super.dispose();
    this.#refiner.setWindow(null);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {SimplexAnswer} answer
   */
  paint(context, viewport, { vertices, centroid, next }) {
    const { theme, em } = this.surface;
    const { window } = this.work;
    const triangle = this.#triangle;
    const shown = this.#knownTrials;
    const finer = this.#refiner.grid;
    const { colour } = this.run.marks.probabilistic_restart;
    const needsFiner = !this.#grid.resolves(window, FEWEST_CELLS);
    const grid = needsFiner && finer?.resolves(window, FEWEST_CELLS) ? finer : this.#grid;
    grid.paint(context, viewport, theme);
    this.showLandscapeKey();
    const zoom = 1 / (window[1] - window[0]);
    if (zoom >= 1.5) this.key.prepend(`zoom ×${Math.round(zoom).toLocaleString("en")} · `);

    /** @param {Point[]} points */
    const pixels = (points) => points.map((point) => viewport.pixel(point));
    const ranked = vertices.map(({ index }) => triangle[index]);
    const worst = ranked[ranked.length - 1];
    const edge = { close: true, width: 2 };
    path(context, pixels(triangle), { ...edge, fill: `${colour}44`, stroke: theme.ink });
    if (this.#isShown) {
      const style = { fill: `${theme.good}44`, stroke: theme.good, dash: [6, 5] };
      path(context, pixels(next), { ...edge, ...style });
    }
    for (const trial of shown) this.#paintTrial(context, viewport, trial, worst);
    mark(context, "diamond", viewport.pixel(centroid), 0.22 * em, { fill: theme.ink });
    for (const pixel of pixels(triangle))
      mark(context, "circle", pixel, 0.55 * em, { fill: colour, stroke: theme.paper, width: 2 });

    /** @type {(point: Vertex | Trial, at: Point) => Label} */
    const named = ({ name, value }, at) => ({ text: `${name} ${value}`, at, strong: true });
    const labels = [
      ...vertices.map((vertex, rank) => named(vertex, ranked[rank])),
      ...shown.map((trial) => ({ ...named(trial, trial.at), optional: trial.role === "shrink" })),
      { text: "centroid", at: centroid, optional: true },
    ];
    const inside = triangle.flatMap((from) => triangle.map((to) => mixAll(from, to, 0.25)));
    const alongMove = [0.15, 0.3].map((share) => mixAll(worst, centroid, share));
    this.board.label(context, labels, [...inside, ...alongMove]);
  }

  /**
   * Paints a trial point, the line to it from the worst vertex, and its projection if any.
   * @param {CanvasRenderingContext2D} context
   * @param {Viewport} viewport
   * @param {Trial} trial
   * @param {Point} worst
   */
  #paintTrial(context, viewport, { role, at, aim, accepted }, worst) {
    const { theme, em } = this.surface;
    const [from, aimed, pixel] = [worst, aim, at].map((point) => viewport.pixel(point));
    if (role !== "shrink")
      line(context, from, aimed, { stroke: theme.ink, width: 1.6, dash: [1, 4] });
    if (`${aim}` !== `${at}`) {
      line(context, aimed, pixel, { stroke: theme.alarm, width: 2 });
      mark(context, "circle", aimed, 0.2 * em, { stroke: theme.alarm, width: 1.5 });
    }
    if (this.#isShown && !accepted) {
      cross(context, pixel, 0.3 * em, { stroke: theme.alarm, width: 2.5 });
      return;
    }
    const fill = this.#isShown ? theme.good : theme.paper;
    mark(context, "circle", pixel, 0.33 * em, { fill, stroke: theme.ink, width: 1.5 });
  }
}
