// The searches with the optima that they found, and for a lesson the optima alone. A click on a row
// goes to its step.

import { clickableRow, el, table } from "../../core/dom.js";
import { count } from "../../core/maths.js";
import { inlineMark } from "../../drawing/shapes.js";

/** @import { SavedOptimum } from "../../data/run.js" */
/** @import { PlayerState } from "../../state/state.js" */
/** @import { Optimum, Search } from "../../types/scene.js" */
/** @import { Frame, RunInputs } from "../../types/view.js" */

const HEADINGS = ["#", "Began as", "Cost", "Ended", "Point"];

/**
 * Returns the cell that says which saved point a search ended at, and whether it was new.
 * @param {Search} search
 */
function outcome({ ending, optimum, new: isNew }) {
  if (!ending || optimum === null) return "–";
  return isNew ? el("b", {}, `${optimum + 1}, new`) : `${optimum + 1} again`;
}

/**
 * Returns the cell that says why a search ended.
 * @param {Search} search
 */
function cause({ ending }) {
  return ending ? ending.cause : "unfinished";
}

/**
 * Returns the cell that says whether an optimum is infeasible, confirmed or only possible, and which
 * constraints are active at it.
 * @param {Optimum} optimum
 */
function status({ feasible, confirmed, doubt, active }) {
  if (!feasible) return el("span", { class: "alarm" }, "infeasible");
  const held = active && ` · ${active}`;
  if (confirmed) return `★ confirmed${held}`;
  return [
    "☆ possible",
    el("small", { class: "muted" }, `: ${doubt || "too little evidence"}`),
    held,
  ];
}

/**
 * Returns a row that describes an optimum. `rank` counts from 0 for the best of the run.
 * @param {PlayerState} state
 * @param {SavedOptimum} optimum
 * @param {number} rank
 */
function optimumRow(state, optimum, rank) {
  const { value, where, visits, found, feasible, number } = optimum;
  const name = found ? "" : `Number ${number + 1}, from earlier points: `;
  const place = feasible ? ` · ${rank ? `rank ${rank + 1}` : "the best"}` : "";
  const more = `${place} · ${count(visits)} ${visits > 1 ? "visits" : "visit"}`;
  const words = [name, el("b", {}, value), ` at ${where} · `, status(optimum), more].flat();
  const row = clickableRow([words], () => state.goTo(found));
  row.className = "optimum";
  row.cells[0].colSpan = HEADINGS.length;
  return row;
}

/**
 * A table of all the searches, which keeps the current one in view. Each optimum is described under
 * the search that found it, as it stands at the end of the run.
 */
export class SearchList {
  #state;
  #run;
  /**
   * The row of each search, once the table is built.
   * @type {HTMLTableRowElement[]}
   */
  #rows = [];
  /** @type {HTMLTableRowElement | null} */
  #current = null;
  #scroller = el("div", { class: "scroll" });
  el = el("div", { class: "list searches" });

  /** @param {RunInputs} inputs */
  constructor({ state, run }) {
    this.#state = state;
    this.#run = run;
  }

  /** Builds the table. That waits until the tab opens, as a run can have thousands of searches. */
  #build() {
    const state = this.#state;
    const run = this.#run;
    const share = Math.round((100 * run.spentOnKnown) / (run.totalSpent || 1));
    this.#rows = run.searches.map((search, i) =>
      clickableRow(
        [
          i + 1,
          [inlineMark(run.marks[search.kind]), run.marks[search.kind].name.replace(" restart", "")],
          count(search.cost),
          cause(search),
          outcome(search),
        ],
        () => state.goTo(search.first, { animate: true }),
      ),
    );
    const optima = new Map(
      run
        .rankedOptima(run.length)
        .map((each, rank) => [each.number, optimumRow(state, each, rank)]),
    );
    const rows = [
      ...run.optimaAt(0).map(({ number }) => optima.get(number)),
      ...run.searches.flatMap((search, i) => [
        this.#rows[i],
        search.new && search.optimum !== null ? optima.get(search.optimum) : undefined,
      ]),
    ].filter((row) => row !== undefined);
    this.#scroller.append(table(HEADINGS, rows));
    this.el.append(
      el(
        "p",
        {},
        el("b", {}, `${share} %`),
        ` of the evaluations (${count(run.spentOnKnown)}) found known ${run.knownKinds} again.`,
      ),
      this.#scroller,
    );
  }

  /** @param {Frame} frame */
  draw({ step }) {
    if (!this.#rows.length) this.#build();
    const row = this.#rows[this.#run.searchIndex(step)];
    const scroller = this.#scroller;
    if (row === this.#current) return;
    this.#current?.removeAttribute("aria-current");
    this.#current = row;
    row.setAttribute("aria-current", "true");
    const top = row.offsetTop - scroller.scrollTop;
    if (top < row.offsetHeight || top > scroller.clientHeight - row.offsetHeight) {
      scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
    }
  }
}

/** A table of the optima found so far: feasible ones first, and the best at the top. */
export class OptimaList {
  #state;
  #run;
  /**
   * The latest search that the table takes in, if any. It is null until the first draw.
   * @type {Search | undefined | null}
   */
  #shown = null;
  el = el("div", { class: "list" });

  /** @param {RunInputs} inputs */
  constructor({ state, run }) {
    this.#state = state;
    this.#run = run;
  }

  /** @param {Frame} frame */
  draw({ step }) {
    const state = this.#state;
    const run = this.#run;
    const latest = run.latestEnded(step);
    if (latest === this.#shown) return;
    this.#shown = latest;
    const rows = run
      .rankedOptima(step)
      .map((optimum) =>
        clickableRow(
          [optimum.number + 1, optimum.where, optimum.value, status(optimum), optimum.visits],
          () => state.goTo(optimum.found),
        ),
      );
    this.el.replaceChildren(
      rows.length
        ? el("div", { class: "scroll" }, table(["#", "Point", "Value", "Status", "Visits"], rows))
        : el("p", { class: "muted" }, "None yet. An optimum is saved when a search converges."),
    );
  }
}
