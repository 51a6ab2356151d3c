// The decision table (gbnm/engine/restarts/decision.py) as a flow chart, with the latest path lit.

import { el, setText } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";

// The questions in the order of the chart in docs/method.md, where two of them lead to rule T5.
const ROWS = [
  ["T3", "A known optimum?", "nothing", "probabilistic_restart"],
  ["T4", "Flat, but not small?", "possible", "probabilistic_restart"],
  ["T5", "A test that ended at its start?", "possible", "probabilistic_restart"],
  ["T6", "On a bound?", "nothing", "small_test"],
  ["T7", "Was it a small test?", "possible", "large_test"],
  ["T5", "Small?", "possible", "probabilistic_restart"],
  ["T8", "Otherwise: degenerate", "nothing", "large_test"],
].map(([rule, question, saved, next]) => ({ rule, question, saved, next }));
// No rule confirms a point by itself, but the evidence can do so under any of them.
const SAVES = { nothing: "save nothing", possible: "save it", confirmed: "confirm it" };

/** Returns the row whose question an ending answered with yes, or −1 if it is not on the chart. */
function rowTaken(ending) {
  const applies = ({ rule }) => rule === ending?.rule;
  return ending?.back ? ROWS.findIndex(applies) : ROWS.findLastIndex(applies);
}

/** Returns a restart's mark and name. The word "restart" stands apart, for a narrow chart to drop. */
function restartName(mark) {
  const [name, word] = mark.name.split(/(?= restart)/);
  return [inlineMark(mark), name, word && el("span", { class: "spare" }, word)];
}

/** Returns the chart as a list of questions, with the path to an `ending` lit, if there is one. */
function questions(marks, ending) {
  const taken = rowTaken(ending);
  const item = (row, i) => {
    const isTaken = i === taken;
    const { saved, next } = isTaken ? ending : row;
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
      el("span", { class: "next" }, marks[next] ? restartName(marks[next]) : "stop"),
    );
  };
  const colour = marks[ending?.next]?.colour ?? "var(--muted)";
  return el(
    "ol",
    { class: "questions", style: `--kind: ${colour}`, "aria-label": "Flow chart" },
    ROWS.map(item),
  );
}

/** The chart folded into one line. Once opened, it stays open from one run to the next. */
export class FoldedFlowChart {
  constructor(player) {
    const { preferences } = player;
    this.marks = player.marks;
    this.gist = el("span", { class: "muted" });
    const summary = el("summary", {}, el("b", {}, "Flow chart"), this.gist);
    this.el = el("details", { open: Boolean(preferences.flowChart) && "" }, summary, el("ol"));
    this.el.ontoggle = () => {
      if (this.el.open && !preferences.flowChart) this.el.scrollIntoView({ block: "nearest" });
      preferences.flowChart = this.el.open;
    };
  }

  /** Lights the path to an ending, or none if there is no `ending`. */
  show(ending) {
    const isOffChart = ending && rowTaken(ending) < 0;
    setText(this.gist, isOffChart ? ": not used for this ending" : ": how a restart is chosen");
    this.el.lastChild.replaceWith(questions(this.marks, ending));
  }
}

/** The chart as a view of its own, under a line that says how the latest search ended. */
export class FlowChart {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.shown = null;
    this.el = el("div", { class: "flow", tabindex: 0, role: "group", "aria-label": "Rules" });
  }

  draw({ step }) {
    const search = this.run.latestEnded(step);
    if (search === this.shown) return;
    this.shown = search;
    this.el.replaceChildren(
      el("h3", {}, this.heading(search)),
      questions(this.player.marks, search?.ending),
    );
  }

  /** Returns how the search ended, and what followed if the chart does not show that. */
  heading(search) {
    if (!search) return "When a search ends small, flat or degenerate:";
    const { cause, step, next } = search.ending;
    const start = `Search ${this.run.searches.indexOf(search) + 1} ended ${cause} at step ${step}`;
    if (rowTaken(search.ending) >= 0) return start;
    return `${start} → ${this.player.marks[next]?.name ?? "the end"}`;
  }
}
