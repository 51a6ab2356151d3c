// Place the restart: choose where to start next, and see φ's opinion.

import { Activity, button, verdict } from "./activity.js";
import { paintContours } from "../core/contours.js";
import { el, setText } from "../core/dom.js";
import { mixAll } from "../core/maths.js";
import { line, mark, path } from "../core/pen.js";
import { unpack } from "../core/run.js";
import { UNIT } from "../core/sheet.js";

const LEVELS = [0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.92, 0.98];
const MANY = 100; // beyond this, points are drawn small
const ARROW_ANGLE = 0.45; // radians
const INVITATION = "Click or tap where the next search should start.";

export class PlaceTheRestart extends Activity {
  constructor(stage, run) {
    // While `isWeighing`, the last point is shown with φ; after that, with its search.
    super(stage, run, { points: [], isWeighing: false });
    this.onward = button("", () => this.goOn());
    this.onward.className = "onward";
    this.onward.hidden = true;
    this.board.onChoice((point) => this.choose(point));
    this.begin(this.words, el("div", { class: "actions" }, this.onward));
  }

  question() {
    return { points: this.state.points, step: this.stage.show.lesson.step };
  }

  get isOver() {
    return this.state.points.length === this.state.answer.rounds;
  }

  choose(point) {
    if (!this.isJudged || this.state.isWeighing || this.isOver) return;
    this.state.points.push(point);
    this.state.isWeighing = true;
    this.update();
  }

  goOn() {
    const { state } = this;
    if (!state.isWeighing) state.points = [];
    state.isWeighing = false;
    if (!this.isOver) this.board.cursor.focus();
    this.update();
  }

  describe({ rounds, wins, opinion, search }) {
    const { points, isWeighing } = this.state;
    this.onward.hidden = !this.isJudged || !(isWeighing || this.isOver);
    if (!this.isJudged) return;
    const round = Math.min(rounds, points.length + !isWeighing);
    setText(this.tally, `Round ${round} of ${rounds}${points.length ? ` · won ${wins}` : ""}`);
    setText(this.onward, isWeighing ? "Search from my point" : "Try again");
    if (isWeighing) {
      this.say(verdict(opinion.won, opinion.headline), opinion.sentence);
    } else if (this.isOver) {
      const score = `φ preferred your point in ${wins} of ${rounds} rounds.`;
      this.say(search.sentence, el("p", {}, el("b", {}, score)));
    } else {
      const memory = search?.sentence ?? "The squares are the remembered points. φ is hidden.";
      this.say(memory, el("p", {}, el("b", {}, INVITATION)));
    }
  }

  paint(context, view, { memory, opinion, search }) {
    const { theme, em } = this.stage;
    const { points, isWeighing } = this.state;
    const yours = points.at(-1);
    const isRevealed = isWeighing && this.isJudged;
    if (isRevealed) this.paintOpinion(context, view, opinion);
    else this.key.append("■ remembered");
    const remembered = isRevealed ? opinion.memory : memory;
    const radius = (remembered.length > MANY ? 0.1 : 0.25) * em;
    for (const point of remembered)
      mark(context, "square", view.pixel(point), radius, { fill: theme.ink });
    if (!yours) return;
    if (!isWeighing) {
      this.paintArrow(context, view.pixel(yours), view.pixel(search.end));
      const shaft = [0.1, 0.2, 0.4].map((share) => mixAll(yours, search.end, share));
      this.board.label(context, [{ text: "your start", at: yours }], [...memory, ...shaft]);
      return;
    }
    mark(context, "circle", view.pixel(yours), 0.42 * em, { fill: theme.gold, stroke: theme.ink });
    if (!isRevealed) return;
    const { labels, winner, top, candidates } = opinion;
    const named = [
      { text: labels.you, at: yours, strong: true },
      { text: labels.gbnm, at: winner, strong: true },
      { text: labels.top, at: top },
    ];
    this.board.label(context, named, [...remembered, ...candidates]);
  }

  paintOpinion(context, view, { shades, candidates, winner, top }) {
    const { theme, em, marks } = this.stage;
    const { colour } = marks.probabilistic_restart;
    const field = { window: UNIT, ...unpack(shades) };
    paintContours(context, view, field, LEVELS, theme.density, theme.forbidden);
    this.showKey("φ: low", theme.density.low, theme.density.high, "high");
    const radius = (candidates.length > MANY ? 0.12 : 0.27) * em;
    for (const point of candidates)
      mark(context, "circle", view.pixel(point), radius, { fill: theme.paper, stroke: theme.ink });
    mark(context, "circle", view.pixel(winner), 0.42 * em, { fill: colour, stroke: theme.ink });
    mark(context, "diamond", view.pixel(top), 0.35 * em, { fill: theme.good, stroke: theme.paper });
  }

  paintArrow(context, from, to) {
    const { theme, em } = this.stage;
    const style = { stroke: theme.amber, width: 0.16 * em };
    const back = Math.atan2(from[1] - to[1], from[0] - to[0]);
    const towards = ([x, y], angle, by) => [x + by * Math.cos(angle), y + by * Math.sin(angle)];
    const tip = towards(to, back, 0.5 * em);
    const [left, right] = [-ARROW_ANGLE, ARROW_ANGLE].map((by) =>
      towards(tip, back + by, 0.7 * em),
    );
    line(context, from, tip, style);
    path(context, [left, tip, right], style);
  }
}
