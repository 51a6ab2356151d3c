// "Run until": go to the next step at which a chosen event happens.

import { el } from "../core/dom.js";
import { count, countUpTo } from "../core/maths.js";

/** @import { Run } from "../data/run.js" */
/** @import { ViewerChoices } from "../state/choices.js" */
/** @import { Mark } from "../types/payload.js" */
/** @import { StartKind } from "../types/scene.js" */
/** @import { Inputs } from "../types/view.js" */

const EVENTS = {
  new_optimum: "new star",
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

/**
 * Returns the name of each event that can be chosen.
 * @param {Run} run
 * @returns {Record<string, string>}
 */
function eventNames({ marks, events }) {
  const restarts = /** @type {[StartKind, Mark][]} */ (Object.entries(marks))
    .filter(([kind]) => kind !== "start")
    .filter(([kind]) => !RETIRED.includes(kind) || events[kind].length)
    .map(([kind, { name }]) => [kind, name]);
  return { ...EVENTS, ...Object.fromEntries(restarts), evaluation: "evaluation…" };
}

/**
 * Goes to the event that the viewer has chosen, or says why not. Returns whether it went.
 * @param {Pick<Inputs, "state" | "toast">} inputs
 * @param {Run} run
 */
export function runUntil({ state, toast }, run) {
  const { until, untilEvaluation: target } = state.choices;
  let step;
  let refusal;
  if (until === "evaluation") {
    const isValid =
      target !== null && Number.isInteger(target) && target >= 1 && target <= run.totalSpent;
    step = isValid ? countUpTo(run.spent, target - 1) : undefined;
    refusal = `Give a whole number from 1 to ${count(run.totalSpent)}.`;
  } else {
    const steps = run.events[until];
    const name = eventNames(run)[until];
    step = steps[countUpTo(steps, state.playhead.tick)];
    refusal = `There is no ${steps.length ? "later " : ""}${name} in this run.`;
  }
  if (step === undefined) toast(refusal);
  else state.goTo(step, { animate: true });
  return step !== undefined;
}

/**
 * Returns the button, its list of events, and the field for an evaluation's number.
 * @param {Pick<Inputs, "state" | "toast">} inputs
 * @param {Run} run
 * @param {() => void} onArrival
 */
export function runUntilFields({ state, toast }, run, onArrival) {
  const { choices } = state;
  const { totalSpent } = run;
  const go = () => runUntil({ state, toast }, run) && onArrival();
  const choose = () => {
    const until = /** @type {ViewerChoices["until"]} */ (event.value);
    state.choose({ until, untilEvaluation: target.valueAsNumber });
    target.hidden = event.value !== "evaluation";
  };
  const target = el("input", {
    type: "number",
    min: 1,
    max: totalSpent,
    value: choices.untilEvaluation || Math.ceil(totalSpent / 2),
    "aria-label": "Evaluation number",
    oninput: choose,
    // On release, or the same press would go on to open the menu again from its button.
    onkeyup: ({ key }) => void (key === "Enter" && go()),
  });
  const event = el(
    "select",
    { "aria-label": "Event to run until", onchange: choose },
    Object.entries(eventNames(run)).map(([value, name]) =>
      el("option", { value, selected: value === choices.until }, name),
    ),
  );
  choose();
  const title = "Go to the next such step (U)";
  const button = el("button", { type: "button", title, onclick: go }, "Run until");
  return el("div", { class: "fields" }, button, event, target);
}
