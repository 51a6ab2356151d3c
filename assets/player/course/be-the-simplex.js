// Be the simplex: drag a triangle, predict its next move, and be told why.

import { Activity, button, verdict } from "./activity.js";
import { WHOLE_BOX } from "./board.js";
import { el, setText } from "../core/dom.js";
import { Ground, Survey } from "../core/ground.js";
import { mixAll } from "../core/maths.js";
import { cross, line, mark, path } from "../core/pen.js";

const CORNERS = [0, 1, 2];
const ROOM = 1.7; // the window's side, over that of the construction in it
const SMALLEST_SHARE = 0.3; // of the window; a smaller construction is zoomed in on
const SMALLEST_SIDE = 1e-6;
const SURVEY_SIZE = 97;
const FEWEST_CELLS = 40;

/** A square window on `points`. It stays while it serves, so that the picture seldom jumps. */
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

export class BeTheSimplex extends Activity {
  constructor(stage, run) {
    // Without points, Python deals a triangle. `guess` is the one whose feedback is shown.
    const round = { points: [], isShown: false, guess: null, window: WHOLE_BOX };
    super(stage, run, { ...round, attempt: 0, right: 0, made: 0 });
    this.ground = Ground.of("landscape", stage, run);
    this.survey = new Survey(stage, run, SURVEY_SIZE);
    for (const i of CORNERS) {
      const at = () => this.triangle?.[i];
      this.board.draggable(`Vertex ${i + 1}`, at, (point) => this.drag(i, point));
    }
    this.guesses = el("div", { class: "guesses", role: "group", "aria-label": "Your prediction" });
    this.onward = button("Show me", () => (this.state.isShown ? this.takeMove() : this.show(null)));
    const another = button("New triangle", () => this.deal());
    const actions = el("div", { class: "actions" }, this.onward, another);
    this.begin(el("b", {}, "Which move comes next?"), this.guesses, this.words, actions);
  }

  get triangle() {
    return this.state.points.length ? this.state.points : this.state.answer?.triangle;
  }

  question() {
    const { points, attempt } = this.state;
    return { points, attempt };
  }

  drag(index, point) {
    if (`${point}` !== `${this.triangle[index]}`)
      Object.assign(this.state, { points: this.triangle.with(index, point), guess: null });
    this.update();
  }

  /** Only a guess made before the move is shown counts; a later one is still explained. */
  show(guess) {
    const { state } = this;
    if (!this.isJudged) return;
    if (guess !== null && !state.isShown) {
      state.made += 1;
      state.right += state.answer.guesses[guess].right;
    }
    Object.assign(state, { isShown: true, guess });
    this.update();
    this.onward.scrollIntoView({ block: "nearest" });
  }

  takeMove() {
    if (this.isJudged) this.nextRound({ points: this.state.answer.next });
  }

  deal() {
    this.nextRound({ points: [], attempt: this.state.attempt + 1 });
  }

  nextRound(changes) {
    Object.assign(this.state, { isShown: false, guess: null }, changes);
    // The old round stays up until the new one's values have come.
    if (this.isJudged) this.refresh();
    else this.ask();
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
    setText(this.onward, isShown ? "Take the move" : "Show me");
    this.onward.classList.toggle("onward", isShown);
    const chosen = guesses[guess];
    const headline = chosen?.right ? "✓ Right. " : "✗ Not this time. ";
    this.say(
      chosen && verdict(chosen.right, headline, chosen.feedback),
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
    this.survey.want(this.ground.resolves(window, FEWEST_CELLS) ? null : window);
    if (this.finer !== this.survey.ground) this.version = Symbol();
    this.finer = this.survey.ground;
    super.draw();
  }

  paint(context, view, { vertices, centroid, trials, next }) {
    const { theme, em, marks } = this.stage;
    const { isShown, window } = this.state;
    const { triangle } = this;
    const { colour } = marks.probabilistic_restart;
    const needsFiner = !this.ground.resolves(window, FEWEST_CELLS);
    const hasFiner = this.finer?.resolves(window, FEWEST_CELLS);
    (needsFiner && hasFiner ? this.finer : this.ground).paint(context, view, theme);
    this.showGroundKey();
    const zoom = 1 / (window[1] - window[0]);
    if (zoom >= 1.5) this.key.prepend(`zoom ×${Math.round(zoom).toLocaleString("en")} · `);

    const pixels = (points) => points.map((point) => view.pixel(point));
    const ranked = vertices.map(({ index }) => triangle[index]);
    const shown = isShown ? trials : trials.slice(0, 1);
    const edge = { close: true, width: 2 };
    path(context, pixels(triangle), { ...edge, fill: `${colour}44`, stroke: theme.ink });
    if (isShown) {
      const style = { fill: `${theme.good}44`, stroke: theme.good, dash: [6, 5] };
      path(context, pixels(next), { ...edge, ...style });
    }
    for (const trial of shown) this.paintTrial(context, view, trial, ranked.at(-1));
    mark(context, "diamond", view.pixel(centroid), 0.22 * em, { fill: theme.ink });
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

  paintTrial(context, view, { role, at, aim, accepted }, worst) {
    const { theme, em } = this.stage;
    const [from, aimed, pixel] = [worst, aim, at].map((point) => view.pixel(point));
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
