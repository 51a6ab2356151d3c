// The list of searches (the Ledger tab) and the list of optima. A click on a row goes to its step.

import { clickableRow, el, table } from "../core/dom.js";
import { count } from "../core/maths.js";
import { inlineMark } from "../core/drawing.js";

/** Returns the cell that says which optimum a search found, and whether it was new. */
function outcome({ ending, optimum, new: isNew }) {
  if (!ending || optimum === null) return "–";
  return isNew ? el("b", {}, `new: ${optimum + 1}`) : `known: ${optimum + 1}`;
}

/** Returns the cell that says why a search ended. */
function cause({ ending }) {
  return ending ? ending.cause : "unfinished";
}

/** Returns the cell that says whether an optimum is infeasible, confirmed or only possible. */
function status({ feasible, confirmed, doubt }) {
  if (!feasible) return el("span", { class: "alarm" }, "infeasible");
  if (confirmed) return "★ confirmed";
  return ["☆ possible", el("small", { class: "muted" }, `: ${doubt || "too little evidence"}`)];
}

/** A table of all the searches, which keeps the current one in view. */
export class SearchList {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.el = el("div", { class: "list" });
  }

  /** Builds the table. That waits until the tab opens, as a run can have thousands of searches. */
  build() {
    const { player, run } = this;
    const share = Math.round((100 * run.spentOnKnown) / (run.totalSpent || 1));
    this.rows = run.searches.map((search, i) =>
      clickableRow(
        [
          i + 1,
          [
            inlineMark(player.marks[search.kind]),
            player.marks[search.kind].name.replace(" restart", ""),
          ],
          count(search.cost),
          cause(search),
          outcome(search),
        ],
        () => player.goTo(search.first, { animate: true }),
      ),
    );
    this.el.append(
      el(
        "p",
        {},
        el("b", {}, `${share} %`),
        ` of the budget (${count(run.spentOnKnown)} evaluations) found known optima again.`,
      ),
      el(
        "div",
        { class: "scroll" },
        table(["#", "Began as", "Cost", "Ended", "Optimum"], this.rows),
      ),
    );
  }

  draw({ step }) {
    if (!this.rows) this.build();
    const row = this.rows[this.run.searchIndex(step)];
    const scroller = this.el.lastChild;
    if (row === this.current) return;
    this.current?.removeAttribute("aria-current");
    this.current = row;
    row.setAttribute("aria-current", "true");
    const top = row.offsetTop - scroller.scrollTop;
    if (top < row.offsetHeight || top > scroller.clientHeight - row.offsetHeight) {
      scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
    }
  }
}

/** A table of the optima found so far: feasible ones first, and the best at the top. */
export class OptimaList {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.shown = null;
    this.el = el("div", { class: "list" });
  }

  draw({ step }) {
    const { run, player } = this;
    const latest = run.latestEnded(step);
    const { fun } = run.evaluations;
    if (latest === this.shown) return;
    this.shown = latest;
    const optima = run
      .optimaAt(step)
      .sort((a, b) => b.feasible - a.feasible || fun[a.evaluation] - fun[b.evaluation]);
    const rows = optima.map((optimum) =>
      clickableRow(
        [optimum.number + 1, optimum.where, optimum.value, status(optimum), optimum.visits],
        () => player.goTo(optimum.found),
      ),
    );
    this.el.replaceChildren(
      rows.length
        ? el("div", { class: "scroll" }, table(["#", "Point", "Value", "Status", "Visits"], rows))
        : el("p", { class: "muted" }, "None yet. An optimum is saved when a search converges."),
    );
  }
}
