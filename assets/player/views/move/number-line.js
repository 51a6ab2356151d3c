// The number line that chooses a move: where the reflected value falls among three others. At the
// end of a search the line shows instead the test that ended it.

import { drawVerdict, TRIAL_NAMES } from "./construction.js";
import { line, mark } from "../../drawing/shapes.js";
import { measured, placeLabels, spotsInRow } from "../../drawing/labels.js";
import { figure, Layer } from "../../drawing/layer.js";
import { clamp, mix, phase } from "../../core/maths.js";
import { FIRST_TRIAL_MADE, TRIALS_MADE } from "../../state/moments.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Label, Spot } from "../../drawing/labels.js" */
/** @import { HeldTest } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

/**
 * What the line shows at an instant. Positions on it go from 0 to 1.
 * @typedef {object} Diagram
 * @property {string} heading
 * @property {string} note
 * @property {{name: string, ends: number[], isLit: boolean}[]} stretches
 * @property {{name: string, value: string, at: number}[]} ticks
 * @property {{text: string, at: number, fallen: number, isKept: boolean | null}[]} drops the values
 *   that fall onto the line. `isKept` is null until the move is settled.
 */

/** @typedef {{colour?: string, weight?: number, isShown?: boolean}} WordStyle */
/** @typedef {Label & {x: number, font: string, colour: string, isShown: boolean}} Word */

const STRETCHES = ["expand", "reflect", "contract_outside", "contract_inside"];
const EDGES = [0, 0.175, 0.38, 0.705, 1]; // of the stretches, whose widths suit their names
const RANKS = ["best", "second worst", "worst"];
const TOLERANCE_AT = 0.6; // of the line's length

// When the first value and the second are falling, in a step's time.
const FALLS = [
  [FIRST_TRIAL_MADE, TRIALS_MADE],
  [TRIALS_MADE, 0.7],
];
// The heading once a move is settled, by the stretch and then by whether its last trial was kept.
const OUTCOMES = {
  expand: ["Expanded is no better: reflected is kept", "Expanded is better still: kept"],
  reflect: ["", "Reflected is kept"],
  contract_outside: ["Contracted is worse than reflected: shrink", "Contracted is no worse: kept"],
  contract_inside: ["Contracted does not beat worst: shrink", "Contracted beats worst: kept"],
};

// The drawing's height, and the heights of its rows, in sizes of its type.
const HEIGHT = 7.9;
const ROWS = { heading: 0.7, trials: 2.05, line: 3.5, band: 5.4, names: 6.1, values: 7.25 };
const MARGIN = 0.4; // at either end of the line
const LARGEST_TYPE = 1.5; // ems

/**
 * Returns what the line shows at an instant.
 * @param {Run} run
 * @param {Pick<Frame, "step" | "t">} instant
 * @returns {Diagram}
 */
export function diagramAt(run, { step, t }) {
  const { base, values, stretch, places } = run.comparison(step);
  const test = run.testAt(step);
  const fallen = FALLS.map(([from, to]) => phase(t, from, to));
  if (test) return testDiagram(test, fallen[0]);
  /** @param {number} place */
  const position = (place) => {
    const i = Math.min(Math.floor(place), STRETCHES.length - 1);
    const share = mix(EDGES[i], EDGES[i + 1], place - i);
    // Numbers grow to the right, so a maximisation has its best there.
    return run.sign < 0 ? 1 - share : share;
  };
  const trials = run.trials(step);
  const isSettled = stretch && fallen[places.length - 1] === 1;
  let heading = run.isRestart(step) ? "A new simplex" : "Not a Nelder-Mead move";
  if (run.steps.kind[step] === "interrupted") heading = "The step was cut short";
  if (stretch) heading = `Where does ${t < FIRST_TRIAL_MADE ? "reflected" : values[3]} fall?`;
  if (isSettled) heading = OUTCOMES[stretch][+trials[places.length - 1].accepted];
  return {
    heading,
    note: run.constraintCount ? "(penalised)" : "",
    stretches: STRETCHES.map((name, i) => ({
      name: name.replace("_", " "),
      ends: [position(i), position(i + 1)].sort((a, b) => a - b),
      isLit: name === stretch && fallen[0] === 1,
    })),
    ticks: RANKS.map((name, i) => ({
      name,
      value: name === "best" && base ? base : values[i],
      at: position(i + 1),
    })),
    drops: places.map((place, i) => ({
      text: `${TRIAL_NAMES[trials[i].role]} ${values[3 + i]}`,
      at: position(place),
      fallen: fallen[i],
      isKept: isSettled ? Boolean(trials[i].accepted) : null,
    })),
  };
}

/**
 * Returns the diagram of a test: its value against its tolerance, to scale from zero.
 * @param {HeldTest} test
 * @param {number} fallen
 * @returns {Diagram}
 */
function testDiagram({ verdict, quantity, symbol, value, tolerance, share }, fallen) {
  return {
    heading:
      fallen === 1 ? `The simplex is ${verdict}: the search ends` : `The ${quantity} is ${value}`,
    note: "",
    stretches: [
      { name: verdict, ends: [0, TOLERANCE_AT], isLit: fallen === 1 },
      { name: `above ${symbol}`, ends: [TOLERANCE_AT, 1], isLit: false },
    ],
    ticks: [
      { name: "0", value: "", at: 0 },
      { name: `tolerance ${symbol}`, value: tolerance, at: TOLERANCE_AT },
    ],
    drops: [{ text: `${quantity} ${value}`, at: share * TOLERANCE_AT, fallen, isKept: null }],
  };
}

/** The number line. It fills its box, with type as large as fits. */
export class NumberLine {
  #surface;
  #run;
  #layer;
  el;

  /** @param {RunInputs} inputs */
  constructor({ surface, run }) {
    this.#surface = surface;
    this.#run = run;
    this.#layer = new Layer(surface, "number-line");
    this.el = figure(
      "number-line",
      "The values that chose the move, on a number line",
      this.#layer.el,
    );
  }

  /** @param {Frame} frame */
  draw(frame) {
    const t = clamp(frame.t, 0, FALLS[1][1]); // nothing moves after that
    this.#layer.paint([frame.step, t], (context) => {
      const diagram = diagramAt(this.#run, frame);
      this.#paint(context, diagram);
      this.el.dataset.lit = diagram.stretches.find(({ isLit }) => isLit)?.name ?? "";
    });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Diagram} diagram
   */
  #paint(context, { heading, note, stretches, ticks, drops }) {
    const { theme, em, fontFamily } = this.#surface;
    const { width, height } = this.#layer;
    context.font = `${em}px ${fontFamily}`;
    // The least width, in sizes of the type, is that at which the longest name fits its stretch.
    const name = context.measureText("contract outside").width / em;
    const leastWidth = (name + 0.7) / (EDGES[3] - EDGES[2]) + 2 * MARGIN;
    const size = Math.min(width / leastWidth, height / HEIGHT, LARGEST_TYPE * em);
    /** @param {keyof typeof ROWS} row */
    const y = (row) => (height - HEIGHT * size) / 2 + ROWS[row] * size;
    /** @param {number} at */
    const x = (at) => mix(MARGIN * size, width - MARGIN * size, at);
    /** @type {(text: string, at: number, style?: WordStyle) => Word} */
    const word = (text, at, { colour = theme.ink, weight = 400, isShown = true } = {}) => {
      const font = `${weight} ${size}px ${fontFamily}`;
      context.font = font;
      return { ...measured(context, text, size), x: x(at), font, colour, isShown };
    };
    /** @type {(name: keyof typeof ROWS, words: Word[]) => (Word & Spot)[][]} */
    const row = (name, words) => spotsInRow(words, y(name), 0, width).map((spot) => [spot]);

    for (const { ends, isLit } of stretches) {
      context.fillStyle = isLit ? theme.penalty : theme.well;
      context.fillRect(x(ends[0]), y("line"), x(ends[1]) - x(ends[0]), y("band") - y("line"));
    }
    const ink = { stroke: theme.ink, width: size / 9 };
    line(context, [x(0), y("line")], [x(1), y("line")], ink);
    for (const { at } of ticks)
      line(context, [x(at), y("line") - 0.35 * size], [x(at), y("band") + 0.1 * size], ink);
    for (const { at, fallen, isKept } of drops.filter((drop) => drop.fallen)) {
      const pixel = [x(at), mix(y("trials") + size / 2, y("line"), fallen)];
      mark(context, "circle", pixel, (isKept === null ? 0.3 : 0.52) * size, {
        ...ink,
        fill: theme.paper,
        stroke: isKept === null ? theme.ink : undefined,
      });
      if (isKept) mark(context, "circle", pixel, 0.27 * size, { fill: theme.good });
      if (isKept !== null) drawVerdict(context, theme, pixel, 0.28 * size, isKept);
    }

    const muted = { colour: theme.muted };
    const labels = [
      [{ ...word(heading, 0, { weight: 700 }), centre: [0, y("heading")] }],
      ...stretches.map(({ name, ends, isLit }) => {
        const centre = [x(mix(ends[0], ends[1], 0.5)), mix(y("line"), y("band"), 0.58)];
        return [{ ...word(name, 0, isLit ? { colour: theme.paper } : muted), centre }];
      }),
      ...row(
        "trials",
        drops.map(({ text, at, fallen }) => word(text, at, { isShown: fallen > 0 })),
      ),
      ...row(
        "names",
        [...ticks, { name: note, at: this.#run.sign < 0 ? 0 : 1 }]
          .filter(({ name }) => name)
          .map(({ name, at }) => word(name, at, muted)),
      ),
      ...row(
        "values",
        ticks.map(({ value, at }) => word(value, at)),
      ),
    ];
    context.textAlign = "center";
    for (const spot of placeLabels(labels, [0, 0, width, height])) {
      if (!spot?.isShown) continue;
      context.font = spot.font;
      context.fillStyle = spot.colour;
      context.fillText(spot.text, spot.centre[0], spot.centre[1]);
    }
  }
}
