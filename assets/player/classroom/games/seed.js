// Everyone runs a seed of their own, and the results pile up as a histogram.

import { Game, keyEntry } from "./game.js";
import { el, setText } from "../../core/dom.js";
import { mark } from "../../drawing/shapes.js";
import { Grid } from "../../drawing/grid.js";
import { count } from "../../core/maths.js";
import { pointAt } from "../../data/run.js";
import { UNIT } from "../../drawing/viewport.js";
import { ringStyle } from "../../views/landscape/past.js";

/** @import { PlayerState } from "../../state/state.js" */
/** @import { Move, FromPhone, PhoneSeedRound, ProjectorSeedRound, SeedHistogram } from "../../types/classroom.js" */

const LEAST_TOP = 5; // runs that the histogram has room for, so that the first ones visibly pile up
const MOST_BLOCKS = 40; // in a bar; beyond this the lines between its runs would blur

/** Bars with their counts, made of one block for each run. */
class Histogram {
  #bars = el("div", { class: "game-bars" });
  #axis = el("p");
  /** @type {{column: HTMLElement, amount: HTMLElement, name: HTMLElement}[]} */
  #columns = [];
  el = el(
    "div",
    { class: "game-histogram", role: "img", "data-testid": "gbnm-histogram" },
    this.#bars,
    this.#axis,
  );

  /**
   * Shows the bins. `own` is the index of the one that holds this phone's run.
   * @param {SeedHistogram} histogram
   * @param {number} [own]
   */
  show({ measure, bins }, own) {
    const top = Math.max(LEAST_TOP, ...bins.map(({ runs }) => runs));
    // The bars are kept, so that they grow and do not jump.
    if (this.#columns.length !== bins.length) {
      this.#columns = bins.map(() => {
        const [amount, name] = [el("b"), el("span")];
        return { column: el("div", {}, amount, el("i"), name), amount, name };
      });
      this.#bars.replaceChildren(...this.#columns.map(({ column }) => column));
    }
    bins.forEach(({ label, runs }, i) => {
      const { column, amount, name } = this.#columns[i];
      column.style.setProperty("--share", `${runs / top}`);
      column.style.setProperty("--blocks", `${top <= MOST_BLOCKS ? runs || 1 : 1}`);
      column.classList.toggle("own", i === own);
      setText(amount, runs ? count(runs) : "");
      setText(name, label);
    });
    setText(this.#axis, measure);
    const spoken = bins.map(({ label, runs }) => `${label} in ${runs} of the runs`).join("; ");
    this.el.setAttribute("aria-label", `${measure}: ${spoken}`);
    this.el.dataset.count = `${bins.reduce((sum, { runs }) => sum + runs, 0)}`;
  }
}

/**
 * The class's histogram, and what it says about a single run. The round stays open for latecomers, so
 * the clicker has only to end it.
 * @extends {Game<ProjectorSeedRound>}
 */
export class SeedProjector extends Game {
  #histogram = new Histogram();

  /**
   * @param {ProjectorSeedRound} round
   * @param {(message: Move) => void} send
   */
  constructor(round, send) {
    super(round, "seed-game on-projector");
    this.picture.append(this.#histogram.el);
    this.addButton("Finish", () => send({ type: "dismiss" }), "go");
    setText(this.title, "One problem, a seed for everyone");
  }

  describe() {
    const { live } = this.round;
    setText(this.subtitle, live.setting);
    this.#histogram.show(live.histogram);
    if (live.failure) this.sayFailure(live.failure);
    else this.say(live);
  }
}

/**
 * This phone's run: what it found, and where that stands in the class.
 * @extends {Game<PhoneSeedRound>}
 */
export class SeedPhone extends Game {
  #send;
  #state;
  #board = this.addBoard("The landscape, with the points that your run saved");
  #histogram = new Histogram();
  #hasAsked = false;

  /**
   * @param {PhoneSeedRound} round
   * @param {(answer: FromPhone) => void} send
   * @param {PlayerState} state
   */
  constructor(round, send, state) {
    super(round, "seed-game on-phone");
    this.#send = send;
    this.#state = state;
    this.picture.append(this.#histogram.el);
  }

  /** The run whose landscape is the game's, if this phone has it and it is a whole plane. */
  get #run() {
    const { payload, runs } = this.#state;
    const run = runs.at(0);
    const isSame = payload.landscapeId === this.round.landscapeId;
    return isSame && run?.variables === 2 && `${run.grid.window}` === `${UNIT}` ? run : null;
  }

  describe() {
    const { id, phase, you } = this.round;
    if (phase === "open" && !you.value && !this.#hasAsked) {
      this.#hasAsked = true;
      this.#send({ type: "answer", id, value: true });
    }
    setText(this.title, you.seed ? `Your seed is ${you.seed}` : "A seed for everyone");
    this.#histogram.el.hidden = !you.outcome;
    if (you.outcome) this.#histogram.show(you.histogram, you.outcome.bin);
    if (you.failure) this.sayFailure(you.failure);
    else this.say(you.outcome ?? { headline: "Your run is on its way…" });
  }

  paint() {
    const run = this.#run;
    const { seed, outcome } = this.round.you;
    const { theme, em } = this.surface;
    for (const part of [this.#board.el, this.key]) part.hidden = !(run && outcome);
    if (!run || !outcome) return;
    this.#board.paint([run, seed], (context, viewport) => {
      Grid.of("landscape", run).paint(context, viewport, theme);
      run.isGlobal.forEach((_, i) => {
        const at = viewport.pixel(pointAt(run.minima, i));
        mark(context, "circle", at, 0.8 * em, ringStyle(theme, true));
      });
      const style = { fill: theme.gold, stroke: theme.ink };
      for (const point of outcome.optima)
        mark(context, "star", viewport.pixel(point), 0.42 * em, style);
      this.key.replaceChildren(
        keyEntry("star", theme.gold, "saved by your run"),
        run.isGlobal.length ? keyEntry("circle", "none", "true optimum") : "",
      );
    });
  }
}
