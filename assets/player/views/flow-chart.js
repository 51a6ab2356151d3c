// The decision table (gbnm/engine/decision.py) as a flow chart, with the latest path lit.

import { el, svg } from "../core/dom.js";
import { inlineMark, svgMark } from "../core/drawing.js";

const ROWS = [
  { rule: "T3", question: "A known optimum?", saves: "nothing", next: "probabilistic_restart" },
  {
    rule: "T4",
    question: "Flat, and not small?",
    saves: "possible",
    next: "probabilistic_restart",
  },
  {
    rule: "T5",
    question: "Test came back, or small inside?",
    saves: "possible",
    next: "probabilistic_restart",
  },
  { rule: "T6", question: "On a bound?", saves: "nothing", next: "small_test" },
  { rule: "T7", question: "Was it a small test?", saves: "possible", next: "large_test" },
  { rule: "T8", question: "Otherwise: degenerate", saves: "nothing", next: "large_test" },
];
// No rule confirms a point by itself, but the evidence can do so under any of them.
const SAVES = { nothing: "save nothing", possible: "save the point", confirmed: "confirm it ★" };
const PITCH = 35;
const HEIGHT = 23;
const QUESTION_WIDTH = 236;
const TARGET_X = 372;
const WIDTH = 480;
const rowY = (row) => 2 + (row + 1) * PITCH;

/** The rules, both as a drawing and as a list. The style sheet shows whichever fits. */
export class FlowChart {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.el = el("div", { class: "flow", tabindex: 0, role: "group", "aria-label": "Rules" });
  }

  draw({ step }) {
    const search = this.run.latestEnded(step);
    const { theme } = this.player;
    if (this.theme === theme && search === this.shown) return;
    this.theme = theme;
    this.shown = search;
    const ending = search?.ending;
    const taken = ROWS.findIndex(({ rule }) => rule === ending?.rule);
    const colour = this.player.marks[ending?.next]?.colour ?? theme.muted;
    const line = (d, lit) =>
      svg("path", {
        d,
        fill: "none",
        stroke: lit ? colour : theme.grid,
        "stroke-width": lit ? 3.5 : 1.5,
      });
    const box = (x, y, width, height, lit, filled) =>
      svg("rect", {
        x,
        y,
        width,
        height,
        rx: 6,
        fill: filled ? `${colour}40` : theme.well,
        stroke: lit ? colour : theme.grid,
        "stroke-width": lit ? 2 : 1,
      });
    const text = (x, y, words, lit, more) =>
      svg(
        "text",
        {
          x,
          y,
          fill: lit || !ending ? theme.ink : theme.muted,
          "dominant-baseline": "central",
          ...more,
        },
        words,
      );

    const parts = [
      box(1, 2, WIDTH - 2, HEIGHT, ending, ending),
      text(
        9,
        2 + HEIGHT / 2,
        this.heading(search, ROWS[Math.max(taken, 0)].next === ending?.next),
        true,
        { "font-weight": 600 },
      ),
    ];
    ROWS.forEach(({ rule, question, saves }, row) => {
      const y = rowY(row);
      const middle = y + HEIGHT / 2;
      const reached = row <= taken;
      const chosen = row === taken;
      const saved = chosen ? SAVES[ending.saved] : SAVES[saves];
      parts.push(
        line(`M20 ${y - PITCH + HEIGHT}V${y}`, reached),
        row > 0 && text(27, y - 6.5, "no", reached, { class: "no", "font-size": 11 }),
        line(`M${QUESTION_WIDTH + 1} ${middle}H${TARGET_X}m-7 -4l7 4l-7 4`, chosen),
        box(1, y, QUESTION_WIDTH, HEIGHT, reached, chosen),
        text(9, middle, `${rule}  ${question}`, reached, {
          "data-rule": rule,
          "data-taken": chosen && "true",
        }),
        text(
          QUESTION_WIDTH + 9,
          middle - 9,
          row < ROWS.length - 1 ? `yes: ${saved}` : saved,
          chosen,
        ),
      );
    });
    // The rules that are not in the papers' table go straight to their restart.
    if (taken < 0 && ending?.next === ROWS[0].next)
      parts.push(line(`M${(TARGET_X + WIDTH) / 2} ${2 + HEIGHT}V${rowY(0)}`, true));
    for (const kind of new Set(ROWS.map(({ next }) => next))) {
      const rows = ROWS.flatMap(({ next }, row) => (next === kind ? [row] : []));
      const style = this.player.marks[kind];
      const top = rowY(rows[0]);
      const height = rowY(rows.at(-1)) + HEIGHT - top;
      const lit = kind === ending?.next;
      const lines = rows.length > 2 ? style.name.split(" ") : [style.name];
      parts.push(
        box(TARGET_X, top, WIDTH - TARGET_X - 1, height, lit, lit),
        svgMark(
          style.shape,
          style.colour,
          `translate(${TARGET_X + 13} ${top + height / 2}) scale(5.5)`,
        ),
        ...lines.map((words, i) =>
          text(TARGET_X + 25, top + height / 2 + 16 * (i - (lines.length - 1) / 2), words, lit),
        ),
      );
    }
    this.el.replaceChildren(
      svg(
        "svg",
        {
          viewBox: `0 0 ${WIDTH} ${rowY(ROWS.length) - 10}`,
          "font-size": 14,
          role: "img",
          "aria-label": "Flow chart",
        },
        parts,
      ),
      this.list(search, taken, colour),
    );
  }

  /** Returns the rules as a list. `taken` is the row of the rule that applied, or −1. */
  list(search, taken, colour) {
    const item = ({ rule, question, next }, row) => {
      const style = this.player.marks[next];
      const isTaken = row === taken;
      return el(
        "p",
        { "aria-current": isTaken && "step", class: Boolean(search) && row > taken && "muted" },
        `${rule} ${question} `,
        row < taken ? "No." : ["→ ", inlineMark(style)],
        isTaken && el("b", {}, `${SAVES[search.ending.saved]}, ${style.name}`),
      );
    };
    const heading = el("b", {}, this.heading(search, ROWS[taken]?.next === search?.ending.next));
    return el("div", { class: "rules", style: `--kind: ${colour}` }, heading, ROWS.map(item));
  }

  /** Returns the first line: how the search ended, and what followed unless that `isDrawn`. */
  heading(search, isDrawn) {
    if (!search) return "When a search ends small, flat or degenerate:";
    const { cause, step, next } = search.ending;
    const number = this.run.searches.indexOf(search) + 1;
    const start = `Search ${number} ended ${cause} at step ${step}`;
    return isDrawn ? start : `${start} → ${this.player.marks[next]?.name ?? "the end"}`;
  }
}
