// Everyone taps where to restart: the taps are the candidates, and φ picks the winner.

import { Game, keyEntry } from "./game.js";
import { paintContours } from "../../drawing/contours.js";
import { el, setText } from "../../core/dom.js";
import { mark, path } from "../../drawing/shapes.js";
import { Grid } from "../../drawing/grid.js";
import { clamp, count, mean, mixAll, phase } from "../../core/maths.js";
import { unpack } from "../../data/packing.js";
import { UNIT } from "../../drawing/viewport.js";

const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MANY = 100; // beyond this, points are drawn small
const SEARCH_MS = 6000;
// A search does its travelling in its first steps, so its clock starts slowly and then hurries.
const HURRY = 2.5;
const TINY_SIMPLEX = 0.03; // of the box; a smaller one gets a ring
const BLUE = "#1480c8"; // of a probabilistic restart, as in gbnm/player/style.py
const GOLD = "#ffd84d"; // as in both themes
const REMEMBERED = ["square", "currentColor", "remembered"];

/** The box with its remembered points, as both the projector and a phone show it. */
class TapGame extends Game {
  constructor(player, send, className) {
    super(player, send, `tap-game ${className}`);
    this.addBoard("The box, with the remembered points");
  }

  show(round) {
    const { length } = round.starts;
    setText(this.title, `Where should GBNM restart?${length ? ` Round ${length + 1}` : ""}`);
    super.show(round);
  }

  showKey(...entries) {
    this.key.replaceChildren(...entries.filter(Boolean).map((entry) => keyEntry(...entry)));
  }

  /** Paints a mark at each point. `radius` is in em, and is smaller when they are many. */
  paintMarks(context, shape, points, radius, style) {
    const { viewport } = this.board;
    const size = (points.length > MANY ? 0.6 : 1) * radius * this.screen.em;
    for (const point of points) mark(context, shape, viewport.pixel(point), size, style);
  }

  paintMemory(context, memory = []) {
    const { ink, paper } = this.theme;
    this.paintMarks(context, "square", memory, 0.3, { fill: ink, stroke: paper });
  }

  paintPoint(context, point, fill) {
    this.paintMarks(context, "circle", [point], 0.5, { fill, stroke: this.theme.ink, width: 2.5 });
  }
}

/** The taps as they come; then φ and its winner; then the search from there. */
export class TapProjector extends TapGame {
  constructor(player, send) {
    super(player, send, "on-projector");
    this.searchBegan = null; // the time at which its animation did; each round has a new view
    this.tally = el("p", { class: "game-tally", "data-testid": "gbnm-taps" });
    this.side.prepend(this.tally);
    this.again = this.addButton("Another round", () => this.openNextRound());
    this.next = this.addButton("", () => this.advance() || send({ type: "dismiss" }), "go");
  }

  /** Takes the game one stage on. Returns false if there is none left. */
  advance() {
    const { id, phase: stage, live } = this.round;
    if (live.failure) return false;
    if (stage === "open") this.send({ type: "close", id });
    else if (!live.choice)
      return true; // φ is still being computed
    else if (stage === "closed") this.send({ type: "reveal", id });
    else if (this.progress < 1) this.skipSearch();
    else return false;
    return true;
  }

  openNextRound() {
    const { id, kind, query, step, starts, live } = this.round;
    const opening = { query, step, starts: [...starts, live.choice.winner] };
    this.send({ type: "open", id: `${id}+`, kind, ...opening });
  }

  show(round) {
    if (round.phase === "revealed" && round.live.search) {
      const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.searchBegan ??= isStill ? -Infinity : performance.now();
    }
    super.show(round);
  }

  skipSearch() {
    this.searchBegan = -Infinity;
    this.redraw();
  }

  /** How much of the search has been shown, from 0 to 1. */
  get progress() {
    return this.searchBegan ? clamp((performance.now() - this.searchBegan) / SEARCH_MS, 0, 1) : 0;
  }

  describe({ phase: stage, live }) {
    const { taps, choice, search, failure } = live;
    const isOver = this.progress === 1;
    const candidates = (choice?.candidates ?? taps).length;
    this.el.dataset.over = isOver;
    this.tally.dataset.count = taps.length;
    this.tally.replaceChildren(
      el("b", {}, `Nr = ${count(candidates)}`),
      candidates === 1 ? " candidate" : " candidates",
    );
    this.again.hidden = !isOver || !live.canGoOn;
    const labels = { open: "Let φ choose", closed: "Search from there", revealed: "Skip" };
    setText(this.next, isOver || failure ? "Finish" : labels[stage]);
    if (failure) this.say({ headline: "This game cannot go on.", sentence: failure });
    else if (isOver) this.say(search);
    else if (this.searchBegan) this.say({ headline: "Nelder-Mead searches from the winner…" });
    else if (choice) this.say(choice);
    else
      this.say({
        headline: "Tap the box on your phone.",
        sentence: "GBNM will restart at the tap where φ is highest. φ is low near the squares.",
      });
    const winner = choice && ["circle", GOLD, "winner"];
    if (this.searchBegan) this.showKey(REMEMBERED, winner, ["star", GOLD, "saved optimum"]);
    else this.showKey(REMEMBERED, ["circle", BLUE, "candidate"], winner);
    if (choice && !this.searchBegan) this.key.append(el("span", {}, el("i"), "higher φ"));
  }

  paint(round) {
    const { memory, taps, choice, search } = round.live;
    const { progress } = this;
    this.board.paint([round, progress], (context, viewport) => {
      if (this.searchBegan) return this.paintSearch(context, viewport, round.live, progress);
      if (choice) {
        this.density ??= { window: UNIT, ...unpack(choice.shades) };
        const { density, forbidden } = this.theme;
        paintContours(context, viewport, this.density, LEVELS, density, forbidden);
      }
      const candidates = choice?.candidates ?? taps;
      const style = { fill: BLUE, stroke: this.theme.ink, width: 2 };
      this.paintMarks(context, "circle", candidates, 0.36, style);
      this.paintMemory(context, memory);
      if (!choice) return;
      this.paintPoint(context, choice.winner, this.theme.gold);
      const label = { text: choice.label, at: choice.winner, strong: true };
      this.board.label(context, [label], [...memory, ...candidates]);
    });
    if (!search || !this.searchBegan) return;
    if (progress < 1) this.redraw();
    else if (this.el.dataset.over !== "true") this.describe(round);
  }

  /** Paints the landscape, and the search as far as `progress`. */
  paintSearch(context, viewport, { memory, choice, search }, progress) {
    const { theme, em } = this.screen;
    const { simplices } = search;
    const isOver = progress === 1;
    this.grid ??= new Grid(unpack(search.grid));
    this.grid.paint(context, viewport, theme);
    const time = progress ** HURRY * (simplices.length - 1);
    const step = Math.floor(time);
    const trail = [choice.winner, ...simplices.slice(0, step + 1).map(([best]) => best)];
    const pixels = (points) => points.map((point) => viewport.pixel(point));
    path(context, pixels(trail), { stroke: BLUE, width: 0.2 * em });
    this.paintPoint(context, choice.winner, theme.gold);
    const optima = isOver ? search.optimaAfter : search.optimaBefore;
    this.paintMemory(context, memory);
    this.paintMarks(context, "star", optima, 0.5, { fill: theme.gold, stroke: theme.ink });
    if (isOver) return this.paintRing(context, search.end);
    const vertices = between(simplices[step], simplices[step + 1], phase(time - step, 0, 1));
    path(context, pixels(vertices), { fill: BLUE, alpha: 0.35, close: true });
    path(context, pixels(vertices), { stroke: theme.ink, width: 0.12 * em, close: true });
    const centre = [0, 1].map((axis) => mean(vertices.map((vertex) => vertex[axis])));
    if (vertices.every((vertex) => distance(vertex, centre) < TINY_SIMPLEX / 2))
      this.paintRing(context, centre);
  }

  paintRing(context, point) {
    this.paintMarks(context, "circle", [point], 0.95, { stroke: this.theme.ink, width: 2.5 });
  }
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Returns a simplex on its way from one step to the next. The vertices that both have stay put. */
function between(from, to, share) {
  const isAmong = (points, point) => points.some((other) => !distance(point, other));
  const arriving = to.filter((vertex) => !isAmong(from, vertex));
  return from.map((vertex) =>
    isAmong(to, vertex) ? vertex : mixAll(vertex, arriving.shift() ?? vertex, share),
  );
}

/** The box to tap on, and then how φ rated this phone's tap. */
export class TapPhone extends TapGame {
  constructor(player, send) {
    super(player, send, "on-phone");
    this.board.onChoice((point) => this.choose(point));
  }

  choose(point) {
    if (this.round.phase !== "open") return;
    this.chosen = { id: this.round.id, point };
    this.send({ type: "answer", id: this.round.id, value: point });
    this.redraw();
  }

  describe({ phase: stage, you }) {
    const { verdict, failure } = you;
    const isWinner = Boolean(verdict?.isWinner);
    if (isWinner && this.el.dataset.winner === "false") navigator.vibrate?.([150, 80, 150]);
    this.el.dataset.winner = isWinner;
    if (failure) this.say({ headline: "This game cannot go on.", sentence: failure });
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

  paint(round) {
    const { memory, value, verdict } = round.you;
    // The finger's point shows at once, but what counts in the end is what the server has.
    const isChoosing = round.phase === "open" && this.chosen?.id === round.id;
    const own = isChoosing ? this.chosen.point : value;
    this.board.paint([round, own], (context) => {
      this.paintMemory(context, memory);
      if (own) this.paintPoint(context, own, BLUE);
      if (verdict) this.paintPoint(context, verdict.winner, this.theme.gold);
    });
  }
}
