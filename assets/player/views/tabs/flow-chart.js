// The decision table (gbnm/engine/restarts/decision.py) as a flow chart, with the latest path lit.

import { el, setText } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Mark } from "../../types/payload.js" */
/** @import { Ending, Rule, Search, StartKind } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

/** @typedef {Run["marks"]} Marks */

/**
 * The questions in the order of the chart in docs/method.md, where two of them lead to rule T5.
 * @type {[rule: Rule, question: string, saved: Ending["saved"], next: StartKind][]}
 */
const QUESTIONS = [
  ["T3", "A known optimum?", "nothing", "probabilistic_restart"],
  ["T4", "Flat, but not small?", "possible", "probabilistic_restart"],
  ["T5", "A test that ended at its start?", "possible", "probabilistic_restart"],
  ["T6", "On a bound?", "nothing", "small_test"],
  ["T7", "Was it a small test?", "possible", "large_test"],
  ["T5", "Small?", "possible", "probabilistic_restart"],
  ["T8", "Otherwise: degenerate", "nothing", "large_test"],
];
const ROWS = QUESTIONS.map(([rule, question, saved, next]) => ({ rule, question, saved, next }));
// No rule confirms a point by itself, but the evidence can do so under any of them.
const SAVES = { nothing: "save nothing", possible: "save it", confirmed: "confirm it" };

/**
 * Returns the row whose question an ending answered with yes, or −1 if it is not on the chart.
 * @param {Ending | null} [ending]
 */
function rowTaken(ending) {
  /** @param {{rule: Rule}} row */
  const applies = ({ rule }) => rule === ending?.rule;
  return ending?.back ? ROWS.findIndex(applies) : ROWS.findLastIndex(applies);
}

/**
 * Returns a restart's mark and name. The word "restart" stands apart, for a narrow chart to drop.
 * @param {Mark} mark
 */
function restartName(mark) {
  const [name, word] = mark.name.split(/(?= restart)/);
  return [inlineMark(mark), name, word && el("span", { class: "spare" }, word)];
}

/**
 * Returns the chart as a list of questions, with the path to an `ending` lit, if there is one.
 * @param {Marks} marks
 * @param {Ending | null} [ending]
 */
function questions(marks, ending) {
  const taken = rowTaken(ending);
  /** @type {(row: (typeof ROWS)[number], i: number) => HTMLElement} */
  const item = (row, i) => {
    const isTaken = i === taken;
    const { saved, next } = ending && isTaken ? ending : row;
    const yes = i < ROWS.length - 1 ? "yes: " : "";
    return el(
      "li",
      {
        class: i < taken ? "passed" : Boolean(ending) && !isTaken && "unasked",
        "data-rule": row.rule,
        "data-taken": isTaken && "true",
        "aria-current": isTaken && "step",
      },
      el("span", { class: "question" }, row.question),
      el("span", { class: "answer" }, i < taken ? "no; if yes" : yes + SAVES[saved]),
      el("span", { class: "next" }, next === "stop" ? "stop" : restartName(marks[next])),
    );
  };
  const colour = ending && ending.next !== "stop" ? marks[ending.next].colour : "var(--muted)";
  return el(
    "ol",
    { class: "questions", style: `--kind: ${colour}`, "aria-label": "Flow chart" },
    ROWS.map(item),
  );
}

/** The chart folded into one line. Once opened, it stays open from one run to the next. */
export class FoldedFlowChart {
  #marks;
  #gist = el("span", { class: "muted" });
  el;

  /** @param {RunInputs} inputs */
  constructor({ state, run }) {
    this.#marks = run.marks;
    const summary = el("summary", {}, el("b", {}, "Flow chart"), this.#gist);
    this.el = el("details", { open: state.choices.flowChart && "" }, summary, el("ol"));
    this.el.ontoggle = () => {
      if (this.el.open === state.choices.flowChart) return; // being built open is a toggle too
      state.choose({ flowChart: this.el.open });
      if (this.el.open) this.el.scrollIntoView({ block: "nearest" });
    };
  }

  /**
   * Lights the path to an ending, or none if there is no `ending`.
   * @param {Ending | null} [ending]
   */
  show(ending) {
    const isOffChart = ending && rowTaken(ending) < 0;
    setText(this.#gist, isOffChart ? ": not used for this ending" : ": how a restart is chosen");
    this.el.lastChild?.replaceWith(questions(this.#marks, ending));
  }
}

/** The chart as a view of its own, under a line that says how the latest search ended. */
export class FlowChart {
  #run;
  /**
   * The search whose ending is lit, if any. It is null until the first draw.
   * @type {Search | undefined | null}
   */
  #shown = null;
  el = el("div", { class: "flow", tabindex: 0, role: "group", "aria-label": "Rules" });

  /** @param {RunInputs} inputs */
  constructor({ run }) {
    this.#run = run;
  }

  /** @param {Frame} frame */
  draw({ step }) {
    const search = this.#run.latestEnded(step);
    if (search === this.#shown) return;
    this.#shown = search;
    this.el.replaceChildren(
      el("h3", {}, this.#heading(search)),
      questions(this.#run.marks, search?.ending),
    );
  }

  /**
   * Returns how the search ended, and what followed if the chart does not show that.
   * @param {Search | undefined} search
   */
  #heading(search) {
    if (!search?.ending) return "When a search ends small, flat or degenerate:";
    const { cause, step, next } = search.ending;
    const start = `Search ${this.#run.searches.indexOf(search) + 1} ended ${cause} at step ${step}`;
    if (rowTaken(search.ending) >= 0) return start;
    return `${start} → ${next === "stop" ? "the end" : this.#run.marks[next].name}`;
  }
}
