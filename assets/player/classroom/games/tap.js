// Everyone taps where to restart: the taps are the candidates, and φ picks the winner.

import { Game, keyEntry } from "./game.js";
import { paintContours } from "../../drawing/contours.js";
import { el, setText } from "../../core/dom.js";
import { mark, path } from "../../drawing/shapes.js";
import { Grid } from "../../drawing/grid.js";
import { clamp, count, mean, mixAll, phase } from "../../core/maths.js";
import { unpack } from "../../data/packing.js";
import { UNIT } from "../../drawing/viewport.js";

/** @import { Field } from "../../drawing/contours.js" */
/** @import { Shape, Style } from "../../drawing/shapes.js" */
/** @import { Shades } from "../../types/answers.js" */
/** @import { Move, FromPhone, PhoneTapRound, ProjectorTapRound, TapChoice, TapSearch } from "../../types/classroom.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { Point } from "../../types/scene.js" */

/** @typedef {[shape: Shape, colour: string, text: string]} KeyEntry */

const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MANY = 100; // beyond this, points are drawn small
const SEARCH_MS = 6000;
// A search does its travelling in its first steps, so its clock starts slowly and then hurries.
const HURRY = 2.5;
const TINY_SIMPLEX = 0.03; // of the box; a smaller one gets a ring
const BLUE = "#1480c8"; // of a probabilistic restart, as in gbnm/player/style.py
const GOLD = "#ffd84d"; // as in both themes
/** @type {KeyEntry} */
const REMEMBERED = ["square", "currentColor", "remembered"];

/**
 * The box with its remembered points, as both the projector and a phone show it.
 * @template {ProjectorTapRound | PhoneTapRound} OwnRound
 * @extends {Game<OwnRound>}
 */
class TapGame extends Game {
  board = this.addBoard("The box, with the remembered points");

  /**
   * @param {OwnRound} round
   * @param {string} className
   */
  constructor(round, className) {
    super(round, `tap-game ${className}`);
  }

  /** @param {OwnRound} round */
  show(round) {
    const { length } = round.starts;
    setText(this.title, `Where should GBNM restart?${length ? ` Round ${length + 1}` : ""}`);
    super.show(round);
  }

  /** @param {...(KeyEntry | false | null)} entries */
  showKey(...entries) {
    this.key.replaceChildren(...entries.flatMap((entry) => (entry ? keyEntry(...entry) : [])));
  }

  /**
   * Paints a mark at each point. `radius` is in em, and is smaller when they are many.
   * @param {CanvasRenderingContext2D} context
   * @param {Shape} shape
   * @param {number[][]} points
   * @param {number} radius
   * @param {Style} style
   */
  paintMarks(context, shape, points, radius, style) {
    const { viewport } = this.board;
    const size = (points.length > MANY ? 0.6 : 1) * radius * this.surface.em;
    for (const point of points) mark(context, shape, viewport.pixel(point), size, style);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Point[]} memory
   */
  paintMemory(context, memory) {
    const { ink, paper } = this.surface.theme;
    this.paintMarks(context, "square", memory, 0.3, { fill: ink, stroke: paper });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Point} point
   * @param {string} fill
   */
  paintPoint(context, point, fill) {
    this.paintMarks(context, "circle", [point], 0.5, {
      fill,
      stroke: this.surface.theme.ink,
      width: 2.5,
    });
  }
}

/**
 * The taps as they come; then φ and its winner; then the search from there.
 * @extends {TapGame<ProjectorTapRound>}
 */
export class TapProjector extends TapGame {
  #send;
  /**
   * The time at which the search's animation began. Each round has a new view.
   * @type {number | null}
   */
  #searchBegan = null;
  /** @type {Field | null} */
  #density = null;
  /** @type {Grid | null} */
  #grid = null;
  #tally = el("p", { class: "game-tally", "data-testid": "gbnm-taps" });
  #again = this.addButton("Another round", () => this.#openNextRound());
  #next = this.addButton("", () => this.advance() || this.#send({ type: "dismiss" }), "go");

  /**
   * @param {ProjectorTapRound} round
   * @param {(message: Move) => void} send
   */
  constructor(round, send) {
    super(round, "on-projector");
    this.#send = send;
    this.side.prepend(this.#tally);
  }

  /** Takes the game one stage on. Returns false if there is none left. */
  advance() {
    const { id, phase: stage, live } = this.round;
    if (live.failure) return false;
    if (stage === "open") this.#send({ type: "close", id });
    else if (!live.choice)
      return true; // φ is still being computed
    else if (stage === "closed") this.#send({ type: "reveal", id });
    else if (this.#progress < 1) this.#skipSearch();
    else return false;
    return true;
  }

  #openNextRound() {
    const { id, kind, query, step, starts, live } = this.round;
    if (!live.choice) return;
    const opening = { query, step, starts: [...starts, live.choice.winner] };
    this.#send({ type: "open", id: `${id}+`, kind, ...opening });
  }

  /** @param {ProjectorTapRound} round */
  show(round) {
    if (round.phase === "revealed" && round.live.search) {
      const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.#searchBegan ??= isStill ? -Infinity : performance.now();
    }
    super.show(round);
  }

  #skipSearch() {
    this.#searchBegan = -Infinity;
    this.surface.redraw();
  }

  /** How much of the search has been shown, from 0 to 1. */
  get #progress() {
    return this.#searchBegan ? clamp((performance.now() - this.#searchBegan) / SEARCH_MS, 0, 1) : 0;
  }

  describe() {
    const { phase: stage, live } = this.round;
    const { taps, choice, search, failure } = live;
    const isOver = this.#progress === 1;
    const candidates = (choice?.candidates ?? taps).length;
    this.el.dataset.over = `${isOver}`;
    this.#tally.dataset.count = `${taps.length}`;
    this.#tally.replaceChildren(
      el("b", {}, `Nr = ${count(candidates)}`),
      candidates === 1 ? " candidate" : " candidates",
    );
    this.#again.hidden = !isOver || !live.canGoOn;
    const labels = { open: "Let φ choose", closed: "Search from there", revealed: "Skip" };
    setText(this.#next, isOver || failure ? "Finish" : labels[stage]);
    if (failure) this.sayFailure(failure);
    else if (isOver && search) this.say(search);
    else if (this.#searchBegan) this.say({ headline: "Nelder-Mead searches from the winner…" });
    else if (choice) this.say(choice);
    else
      this.say({
        headline: "Tap the box on your phone.",
        sentence: "GBNM will restart at the tap where φ is highest. φ is low near the squares.",
      });
    /** @type {KeyEntry | null} */
    const winner = choice && ["circle", GOLD, "winner"];
    if (this.#searchBegan) this.showKey(REMEMBERED, winner, ["star", GOLD, "saved point"]);
    else this.showKey(REMEMBERED, ["circle", BLUE, "candidate"], winner);
    if (choice && !this.#searchBegan) this.key.append(el("span", {}, el("i"), "higher φ"));
  }

  paint() {
    const { round } = this;
    const { memory, taps, choice, search } = round.live;
    const progress = this.#progress;
    this.board.paint([round, progress], (context, viewport) => {
      if (this.#searchBegan && choice && search)
        return this.#paintSearch(context, choice, search, progress);
      if (choice) {
        this.#density ??= densityOf(choice.shades);
        const { density, forbidden } = this.surface.theme;
        paintContours(context, viewport, this.#density, LEVELS, density, forbidden);
      }
      const candidates = choice?.candidates ?? taps;
      const style = { fill: BLUE, stroke: this.surface.theme.ink, width: 2 };
      this.paintMarks(context, "circle", candidates, 0.36, style);
      this.paintMemory(context, memory);
      if (!choice) return;
      this.paintPoint(context, choice.winner, this.surface.theme.gold);
      const label = { text: choice.label, at: choice.winner, strong: true };
      this.board.label(context, [label], [...memory, ...candidates]);
    });
    if (!search || !this.#searchBegan) return;
    if (progress < 1) this.surface.redraw();
    else if (this.el.dataset.over !== "true") this.describe();
  }

  /**
   * Paints the landscape, and the search as far as `progress`.
   * @param {CanvasRenderingContext2D} context
   * @param {TapChoice} choice
   * @param {TapSearch} search
   * @param {number} progress
   */
  #paintSearch(context, choice, search, progress) {
    const { viewport } = this.board;
    const { theme, em } = this.surface;
    const { simplices } = search;
    const isOver = progress === 1;
    this.#grid ??= new Grid(unpack(search.grid));
    this.#grid.paint(context, viewport, theme);
    const time = progress ** HURRY * (simplices.length - 1);
    const step = Math.floor(time);
    const trail = [choice.winner, ...simplices.slice(0, step + 1).map(([best]) => best)];
    /** @param {number[][]} points */
    const pixels = (points) => points.map((point) => viewport.pixel(point));
    path(context, pixels(trail), { stroke: BLUE, width: 0.2 * em });
    this.paintPoint(context, choice.winner, theme.gold);
    const optima = isOver ? search.optimaAfter : search.optimaBefore;
    this.paintMemory(context, this.round.live.memory);
    this.paintMarks(context, "star", optima, 0.5, { fill: theme.gold, stroke: theme.ink });
    if (isOver) return this.#paintRing(context, search.end);
    const vertices = between(simplices[step], simplices[step + 1], phase(time - step, 0, 1));
    path(context, pixels(vertices), { fill: BLUE, alpha: 0.35, close: true });
    path(context, pixels(vertices), { stroke: theme.ink, width: 0.12 * em, close: true });
    const centre = [0, 1].map((axis) => mean(vertices.map((vertex) => vertex[axis])));
    if (vertices.every((vertex) => distance(vertex, centre) < TINY_SIMPLEX / 2))
      this.#paintRing(context, centre);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number[]} point
   */
  #paintRing(context, point) {
    this.paintMarks(context, "circle", [point], 0.95, {
      stroke: this.surface.theme.ink,
      width: 2.5,
    });
  }
}

/**
 * Returns the picture of φ as a field over the whole box.
 * @param {Packed<Shades>} packed
 * @returns {Field}
 */
function densityOf(packed) {
  /** @type {Shades} */
  const shades = unpack(packed);
  return { window: UNIT, ...shades };
}

/** @type {(a: number[], b: number[]) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * Returns a simplex on its way from one step to the next. The vertices that both have stay put.
 * @param {Point[]} from
 * @param {Point[]} to
 * @param {number} share
 */
function between(from, to, share) {
  /** @type {(points: Point[], point: Point) => boolean} */
  const isAmong = (points, point) => points.some((other) => !distance(point, other));
  const arriving = to.filter((vertex) => !isAmong(from, vertex));
  return from.map((vertex) =>
    isAmong(to, vertex) ? vertex : mixAll(vertex, arriving.shift() ?? vertex, share),
  );
}

/**
 * The box to tap on, and then how φ rated this phone's tap.
 * @extends {TapGame<PhoneTapRound>}
 */
export class TapPhone extends TapGame {
  #send;
  /**
   * Where the finger last was. Each round has a new view.
   * @type {Point | null}
   */
  #chosen = null;

  /**
   * @param {PhoneTapRound} round
   * @param {(answer: FromPhone) => void} send
   */
  constructor(round, send) {
    super(round, "on-phone");
    this.#send = send;
    this.board.onChoice((point) => this.#choose(point));
  }

  /** @param {Point} point */
  #choose(point) {
    if (this.round.phase !== "open") return;
    this.#chosen = point;
    this.#send({ type: "answer", id: this.round.id, value: point });
    this.surface.redraw();
  }

  describe() {
    const { phase: stage, you } = this.round;
    const { verdict, failure } = you;
    const isWinner = verdict !== null && "isWinner" in verdict && verdict.isWinner;
    if (isWinner && this.el.dataset.winner === "false") navigator.vibrate?.([150, 80, 150]);
    this.el.dataset.winner = `${isWinner}`;
    if (failure) this.sayFailure(failure);
    else if (verdict) this.say(verdict);
    else if (stage !== "open") this.say({ headline: "φ is choosing…" });
    else if (you.value)
      this.say({ headline: "Your tap is a candidate.", sentence: "Tap again to move it." });
    else this.say({ headline: "Tap the box.", sentence: "The tap where φ is highest wins." });
    this.showKey(
      REMEMBERED,
      you.value && !isWinner && ["circle", BLUE, "you"],
      verdict && ["circle", GOLD, isWinner ? "you" : "winner"],
    );
  }

  paint() {
    const { round } = this;
    const { memory, value, verdict } = round.you;
    // The finger's point shows at once, but what counts in the end is what the server has.
    const own = round.phase === "open" ? (this.#chosen ?? value) : value;
    this.board.paint([round, own], (context) => {
      this.paintMemory(context, memory);
      if (own) this.paintPoint(context, own, BLUE);
      if (verdict) this.paintPoint(context, verdict.winner, this.surface.theme.gold);
    });
  }
}
