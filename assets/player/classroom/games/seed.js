// Everyone runs a seed of their own, and the results pile up as a histogram.

import { Game, keyEntry } from "./game.js";
import { el, setText } from "../../core/dom.js";
import { mark } from "../../drawing/shapes.js";
import { Grid } from "../../drawing/grid.js";
import { count } from "../../core/maths.js";
import { pointAt } from "../../data/run.js";
import { UNIT } from "../../drawing/viewport.js";
import { ringStyle } from "../../views/landscape/landscape.js";

const LEAST_TOP = 5; // runs that the histogram has room for, so that the first ones visibly pile up
const MOST_BLOCKS = 40; // in a bar; beyond this the lines between its runs would blur

/** Bars with their counts, made of one block for each run. */
class Histogram {
  constructor() {
    this.bars = el("div", { class: "game-bars" });
    this.axis = el("p");
    const attributes = { class: "game-histogram", role: "img", "data-testid": "gbnm-histogram" };
    this.el = el("div", attributes, this.bars, this.axis);
  }

  /** Shows the bins. `own` is the index of the one that holds this phone's run. */
  show({ measure, bins }, own) {
    const top = Math.max(LEAST_TOP, ...bins.map(({ runs }) => runs));
    // The bars are kept, so that they grow and do not jump.
    if (this.bars.children.length !== bins.length)
      this.bars.replaceChildren(...bins.map(() => el("div", {}, el("b"), el("i"), el("span"))));
    bins.forEach(({ label, runs }, i) => {
      const column = this.bars.children[i];
      column.style.setProperty("--share", runs / top);
      column.style.setProperty("--blocks", top <= MOST_BLOCKS ? runs || 1 : 1);
      column.classList.toggle("own", i === own);
      setText(column.firstChild, runs ? count(runs) : "");
      setText(column.lastChild, label);
    });
    setText(this.axis, measure);
    const spoken = bins.map(({ label, runs }) => `${label} in ${runs} of the runs`).join("; ");
    this.el.setAttribute("aria-label", `${measure}: ${spoken}`);
    this.el.dataset.count = bins.reduce((sum, { runs }) => sum + runs, 0);
  }
}

/** The class's histogram, and what it says about a single run. */
export class SeedProjector extends Game {
  constructor(player, send) {
    super(player, send, "seed-game on-projector");
    this.histogram = new Histogram();
    this.picture.append(this.histogram.el);
    this.addButton("Finish", () => send({ type: "dismiss" }), "go");
    setText(this.title, "One problem, a seed for everyone");
  }

  /** The round stays open for latecomers, so the clicker has only to end it. */
  advance() {
    return false;
  }

  describe({ live }) {
    setText(this.subtitle, live.setting);
    this.histogram.show(live.histogram);
    this.say(live.failure ? { headline: "This game cannot go on.", sentence: live.failure } : live);
  }
}

/** This phone's run: what it found, and where that stands in the class. */
export class SeedPhone extends Game {
  constructor(player, send) {
    super(player, send, "seed-game on-phone");
    this.addBoard("The landscape, with the optima that your run saved");
    this.histogram = new Histogram();
    this.picture.append(this.histogram.el);
  }

  /** The run whose landscape is the game's, if this phone has it and it is a whole plane. */
  get run() {
    const { payload, runs } = this.player;
    const isSame = payload?.landscapeId === this.round.landscapeId;
    return isSame && runs[0].variables === 2 && `${runs[0].grid.window}` === `${UNIT}` && runs[0];
  }

  describe({ id, phase, you }) {
    if (phase === "open" && !you.value && this.asked !== id) {
      this.asked = id;
      this.send({ type: "answer", id, value: true });
    }
    setText(this.title, you.seed ? `Your seed is ${you.seed}` : "A seed for everyone");
    this.histogram.el.hidden = !you.outcome;
    if (you.outcome) this.histogram.show(you.histogram, you.outcome.bin);
    if (you.failure) this.say({ headline: "This game cannot go on.", sentence: you.failure });
    else this.say(you.outcome ?? { headline: "Your run is on its way…" });
  }

  paint({ you }) {
    const { run, theme } = this;
    const { em } = this.screen;
    for (const part of [this.board.el, this.key]) part.hidden = !(run && you.outcome);
    if (this.board.el.hidden) return;
    this.board.paint([run, you.seed], (context, viewport) => {
      Grid.of("landscape", this.player, run).paint(context, viewport, theme);
      run.isGlobal.forEach((_, i) => {
        const at = viewport.pixel(pointAt(run.minima, i));
        mark(context, "circle", at, 0.8 * em, ringStyle(theme, true));
      });
      const style = { fill: theme.gold, stroke: theme.ink };
      for (const point of you.outcome.optima)
        mark(context, "star", viewport.pixel(point), 0.42 * em, style);
      this.key.replaceChildren(
        keyEntry("star", theme.gold, "saved by your run"),
        run.isGlobal.length ? keyEntry("circle", "none", "true optimum") : "",
      );
    });
  }
}
