// "Run until": go to the next step at which a chosen event happens.

import { el } from "../core/dom.js";
import { count, countUpTo } from "../core/maths.js";

const EVENTS = {
  new_optimum: "new optimum",
  shrink: "shrink",
  projection: "projection",
  penalty_change: "change of λ",
  model: "model step",
  stencil: "stencil",
  gradient: "gradient step",
  curvature: "curvature check",
};
// No new run has these restarts, so they are offered only for a saved run that has one.
const RETIRED = ["scouted_restart"];

/** The button, its menu of events, and the field for an evaluation's number. */
export class RunUntil {
  constructor(player, run) {
    const restarts = Object.entries(player.marks)
      .filter(([kind]) => kind !== "start")
      .filter(([kind]) => !RETIRED.includes(kind) || run.events[kind].length)
      .map(([kind, { name }]) => [kind, name]);
    const names = { ...EVENTS, ...Object.fromEntries(restarts), evaluation: "evaluation…" };
    const { preferences } = player;
    const target = el("input", {
      type: "number",
      min: 1,
      max: run.totalSpent,
      value: Math.ceil(run.totalSpent / 2),
      "aria-label": "Evaluation number",
    });
    const choose = () => {
      preferences.until = event.value;
      target.hidden = event.value !== "evaluation";
    };
    const event = el(
      "select",
      { "aria-label": "Event to run until", onchange: choose },
      Object.entries(names).map(([value, name]) =>
        el("option", { value, selected: value === preferences.until }, name),
      ),
    );
    const go = () => {
      if (event.value === "evaluation") {
        if (!target.value || !target.checkValidity())
          return player.showToast(`Give a whole number from 1 to ${count(run.totalSpent)}.`);
        return player.goTo(countUpTo(run.spent, target.valueAsNumber - 1), { animate: true });
      }
      const steps = run.events[event.value];
      const next = steps[countUpTo(steps, player.playhead.tick)];
      if (next === undefined)
        player.showToast(
          `There is no ${steps.length ? "later " : ""}${names[event.value]} in this run.`,
        );
      else player.goTo(next, { animate: true });
    };
    target.onkeydown = ({ key }) => key === "Enter" && go();
    choose();
    this.el = el(
      "span",
      { class: "until" },
      el(
        "button",
        { type: "button", title: "Go to the next such step (U)", onclick: go },
        "Run until",
      ),
      event,
      target,
    );
  }
}
