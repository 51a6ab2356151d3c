// Be the simplex: drag a triangle, predict its next move, and be told why.

import { Activity, button, feedbackLine } from "./activity.js";
import { WHOLE_BOX } from "./board.js";
import { el, setText } from "../core/dom.js";
import { Grid, GridRefiner } from "../core/grid.js";
import { mixAll } from "../core/maths.js";
import { cross, line, mark, path } from "../core/drawing.js";

const CORNERS = [0, 1, 2];
const ROOM = 1.7; // the window's side, over that of the construction in it
const SMALLEST_SHARE = 0.3; // of the window; a smaller construction is zoomed in on
const SMALLEST_SIDE = 1e-6;
const FINE_GRID_SIZE = 97;
const FEWEST_CELLS = 40;

/**
 * Returns a square window on `points`. It prefers the whole box and then the current `window`, if
 * the points fit and are not too small in it, so that the picture seldom jumps.
 */
function framing(points, window) {
  const ranges = [0, 1].map((axis) => {
    const shares = points.map((point) => point[axis]);
    return [Math.min(...shares), Math.max(...shares)];
  });
  const span = Math.max(SMALLEST_SIDE, ...ranges.map(([low, high]) => high - low));
  const serves = (edges) =>
    span > SMALLEST_SHARE * (edges[1] - edges[0]) &&
    ranges.every(([low, high], axis) => edges[2 * axis] < low && high < edges[2 * axis + 1]);
  const half = Math.min(span * ROOM, span + 0.2) / 2;
  const fitted = ranges.flatMap(([low, high]) => [-half, half].map((by) => (low + high) / 2 + by));
  return [WHOLE_BOX, window].find(serves) ?? fitted;
}

/** The student shapes a triangle and guesses its next move, and Python works the move out. */
export class BeTheSimplex extends Activity {
  constructor(player, run) {
    // With no points, Python chooses a triangle. `guess` is the one whose feedback is shown.
    const round = { points: [], isShown: false, guess: null, window: WHOLE_BOX };
    super(player, run, { ...round, attempt: 0, right: 0, made: 0 });
    this.grid = Grid.of("landscape", player, run);
    this.refiner = new GridRefiner(player, run, FINE_GRID_SIZE);
    for (const i of CORNERS) {
      const at = () => this.triangle?.[i];
      this.board.draggable(`Vertex ${i + 1}`, at, (point) => this.drag(i, point));
    }
    this.guesses = el("div", { class: "guesses", role: "group", "aria-label": "Your prediction" });
    this.nextButton = button("Show me", () =>
      this.state.isShown ? this.takeMove() : this.show(null),
    );
    const another = button("New triangle", () => this.newTriangle());
    const actions = el("div", { class: "actions" }, this.nextButton, another);
    this.begin(el("b", {}, "Which move comes next?"), this.guesses, this.words, actions);
  }

  get triangle() {
    return this.state.points.length ? this.state.points : this.state.answer?.triangle;
  }

  question() {
    const { points, attempt } = this.state;
    return { points, attempt };
  }

  /** Moves one vertex to a point. */
  drag(index, point) {
    if (`${point}` !== `${this.triangle[index]}`)
      Object.assign(this.state, { points: this.triangle.with(index, point), guess: null });
    this.update();
  }

  /**
   * Reveals the move, with feedback on `guess` unless that is null. Only a guess made before the
   * move was revealed counts for the score.
   */
  show(guess) {
    const { state } = this;
    if (!this.isJudged) return;
    if (guess !== null && !state.isShown) {
      state.made += 1;
      state.right += state.answer.guesses[guess].right;
    }
    Object.assign(state, { isShown: true, guess });
    this.update();
    this.nextButton.scrollIntoView({ block: "nearest" });
  }

  /** Starts a round with the triangle that the move leads to. */
  takeMove() {
    if (this.isJudged) this.nextRound({ points: this.state.answer.next });
  }

  newTriangle() {
    this.nextRound({ points: [], attempt: this.state.attempt + 1 });
  }

  /** Hides the move, and starts a round with these changes of the state. */
  nextRound(changes) {
    Object.assign(this.state, { isShown: false, guess: null }, changes);
    // The old round stays up until the new one's values have come.
    if (this.isJudged) this.refresh();
    else this.fetchAnswer();
  }

  describe({ guesses, prompt, sentence, note }) {
    const { isShown, guess, right, made } = this.state;
    if (!this.guesses.children.length) {
      const choice = ({ name, hint }, i) =>
        button([el("b", {}, name), el("small", {}, hint)], () => this.show(i));
      this.guesses.append(...guesses.map(choice));
    }
    [...this.guesses.children].forEach((each, i) => {
      each.setAttribute("aria-pressed", i === guess);
      each.classList.toggle("taken", isShown && guesses[i].right);
    });
    setText(this.tally, `Score: ${right} of ${made}`);
    setText(this.nextButton, isShown ? "Take the move" : "Show me");
    this.nextButton.classList.toggle("onward", isShown);
    const chosen = guesses[guess];
    const headline = chosen?.right ? "✓ Right. " : "✗ Not this time. ";
    this.say(
      chosen && feedbackLine(chosen.right, headline, chosen.feedback),
      isShown ? sentence : prompt,
      note && el("p", { class: "muted" }, note),
    );
  }

  draw() {
    const { state, board } = this;
    if (this.isJudged && !board.isDragging) {
      const aims = state.answer.trials.flatMap(({ aim, at }) => [aim, at]);
      state.window = framing([...this.triangle, ...aims], state.window);
    }
    const { window } = state;
    board.window = window;
    this.refiner.setWindow(this.grid.resolves(window, FEWEST_CELLS) ? null : window);
    if (this.finer !== this.refiner.grid) this.version = Symbol();
    this.finer = this.refiner.grid;
    super.draw();
  }

  paint(context, viewport, { vertices, centroid, trials, next }) {
    const { theme, em, marks } = this.player;
    const { isShown, window } = this.state;
    const { triangle } = this;
    const { colour } = marks.probabilistic_restart;
    const needsFiner = !this.grid.resolves(window, FEWEST_CELLS);
    const hasFiner = this.finer?.resolves(window, FEWEST_CELLS);
    (needsFiner && hasFiner ? this.finer : this.grid).paint(context, viewport, theme);
    this.showLandscapeKey();
    const zoom = 1 / (window[1] - window[0]);
    if (zoom >= 1.5) this.key.prepend(`zoom ×${Math.round(zoom).toLocaleString("en")} · `);

    const pixels = (points) => points.map((point) => viewport.pixel(point));
    const ranked = vertices.map(({ index }) => triangle[index]);
    const shown = isShown ? trials : trials.slice(0, 1);
    const edge = { close: true, width: 2 };
    path(context, pixels(triangle), { ...edge, fill: `${colour}44`, stroke: theme.ink });
    if (isShown) {
      const style = { fill: `${theme.good}44`, stroke: theme.good, dash: [6, 5] };
      path(context, pixels(next), { ...edge, ...style });
    }
    for (const trial of shown) this.paintTrial(context, viewport, trial, ranked.at(-1));
    mark(context, "diamond", viewport.pixel(centroid), 0.22 * em, { fill: theme.ink });
    for (const pixel of pixels(triangle))
      mark(context, "circle", pixel, 0.55 * em, { fill: colour, stroke: theme.paper, width: 2 });

    const named = ({ name, value }, at) => ({ text: `${name} ${value}`, at, strong: true });
    const labels = [
      ...vertices.map((vertex, rank) => named(vertex, ranked[rank])),
      ...shown.map((trial) => ({ ...named(trial, trial.at), optional: trial.role === "shrink" })),
      { text: "centroid", at: centroid, optional: true },
    ];
    const inside = triangle.flatMap((from) => triangle.map((to) => mixAll(from, to, 0.25)));
    const alongMove = [0.15, 0.3].map((share) => mixAll(ranked.at(-1), centroid, share));
    this.board.label(context, labels, [...inside, ...alongMove]);
  }

  /** Paints a trial point, the line to it from the worst vertex, and its projection if any. */
  paintTrial(context, viewport, { role, at, aim, accepted }, worst) {
    const { theme, em } = this.player;
    const [from, aimed, pixel] = [worst, aim, at].map((point) => viewport.pixel(point));
    if (role !== "shrink")
      line(context, from, aimed, { stroke: theme.ink, width: 1.6, dash: [1, 4] });
    if (`${aim}` !== `${at}`) {
      line(context, aimed, pixel, { stroke: theme.alarm, width: 2 });
      mark(context, "circle", aimed, 0.2 * em, { stroke: theme.alarm, width: 1.5 });
    }
    if (this.state.isShown && !accepted) {
      cross(context, pixel, 0.3 * em, { stroke: theme.alarm, width: 2.5 });
      return;
    }
    const fill = this.state.isShown ? theme.good : theme.paper;
    mark(context, "circle", pixel, 0.33 * em, { fill, stroke: theme.ink, width: 1.5 });
  }
}
