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

/** Returns the name of each event that can be chosen. */
function eventNames({ marks, runs: [run] }) {
  const restarts = Object.entries(marks)
    .filter(([kind]) => kind !== "start")
    .filter(([kind]) => !RETIRED.includes(kind) || run.events[kind].length)
    .map(([kind, { name }]) => [kind, name]);
  return { ...EVENTS, ...Object.fromEntries(restarts), evaluation: "evaluation…" };
}

/** Goes to the event that the viewer has chosen, or says why not. Returns whether it went. */
export function runUntil(player) {
  const { until, untilEvaluation: target } = player.preferences;
  const [run] = player.runs;
  let step;
  let refusal;
  if (until === "evaluation") {
    const isValid = Number.isInteger(target) && target >= 1 && target <= run.totalSpent;
    step = isValid ? countUpTo(run.spent, target - 1) : undefined;
    refusal = `Give a whole number from 1 to ${count(run.totalSpent)}.`;
  } else {
    const steps = run.events[until];
    const name = EVENTS[until] ?? player.marks[until].name;
    step = steps[countUpTo(steps, player.playhead.tick)];
    refusal = `There is no ${steps.length ? "later " : ""}${name} in this run.`;
  }
  if (step === undefined) player.showToast(refusal);
  else player.goTo(step, { animate: true });
  return step !== undefined;
}

/** Returns the button, its list of events, and the field for an evaluation's number. */
export function runUntilFields(player, onArrival) {
  const { preferences } = player;
  const { totalSpent } = player.runs[0];
  const go = () => runUntil(player) && onArrival();
  const choose = () => {
    preferences.until = event.value;
    preferences.untilEvaluation = target.valueAsNumber;
    target.hidden = event.value !== "evaluation";
  };
  const target = el("input", {
    type: "number",
    min: 1,
    max: totalSpent,
    value: preferences.untilEvaluation || Math.ceil(totalSpent / 2),
    "aria-label": "Evaluation number",
    oninput: choose,
    // On release, or the same press would go on to open the menu again from its button.
    onkeyup: ({ key }) => void (key === "Enter" && go()),
  });
  const event = el(
    "select",
    { "aria-label": "Event to run until", onchange: choose },
    Object.entries(eventNames(player)).map(([value, name]) =>
      el("option", { value, selected: value === preferences.until }, name),
    ),
  );
  choose();
  const title = "Go to the next such step (U)";
  const button = el("button", { type: "button", title, onclick: go }, "Run until");
  return el("div", { class: "fields" }, button, event, target);
}
