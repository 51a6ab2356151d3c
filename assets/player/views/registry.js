// Every view that a layout, a tab or a lesson can ask for by name.

import { LessonText } from "../course/lesson.js";
import { DIAGNOSIS_TAB, LESSON_TAB, WHY_TAB } from "../state/choices.js";
import { Chart } from "./charts/chart.js";
import { Bells } from "./density/bells.js";
import { Density } from "./density/density.js";
import { Landscape } from "./landscape/landscape.js";
import { Magnifier } from "./landscape/magnifier.js";
import { NumberLine } from "./move/number-line.js";
import { Sentence } from "./move/sentence.js";
import { DiagnosisPanel } from "./tabs/diagnosis.js";
import { FlowChart } from "./tabs/flow-chart.js";
import { Gauges } from "./tabs/gauges.js";
import { OptimaList, SearchList } from "./tabs/lists.js";
import { WhyPanel } from "./tabs/why.js";
import { Constraints } from "./variables/constraints.js";
import { ParallelCoordinates } from "./variables/parallel.js";

/** @import { PanelName } from "../types/payload.js" */
/** @import { Inputs, Part, RunInputs, View } from "../types/view.js" */

/**
 * A view's line in the registry. It has either `View` or `ofPayload`.
 * @typedef {object} Entry
 * @property {new (inputs: RunInputs) => View} [View] the class of a view of one run
 * @property {(inputs: Inputs) => View[]} [ofPayload] returns as many views as the payload has of it
 * @property {string} [tab] makes it a tab of the Explorer, with this title unless it has its own
 * @property {boolean} [isMap] whether it is a picture of the box, which a lesson can make narrow
 * @property {Part[]} [uses] the optional parts of the player that a lesson about it needs
 */

/** @param {Inputs} inputs */
const charts = (inputs) => inputs.state.payload.charts.map((spec) => new Chart(inputs, spec));

/** @param {Inputs} inputs */
const lesson = (inputs) => (inputs.state.visit ? [new LessonText(inputs, inputs.state.visit)] : []);

/**
 * Tabs stand in the order of their lines. Every panel that a lesson can name is here.
 * @satisfies {Record<PanelName, Entry> & Record<string, Entry>}
 */
const ENTRIES = {
  landscape: { View: Landscape, isMap: true, uses: ["formula", "timeline"] },
  magnifier: { View: Magnifier, isMap: true },
  density: { View: Density, isMap: true, uses: ["timeline"] },
  lesson: { ofPayload: lesson, tab: LESSON_TAB },
  why: { View: WhyPanel, tab: WHY_TAB, uses: ["timeline"] },
  ledger: { View: SearchList, tab: "Searches", uses: ["timeline"] },
  charts: { ofPayload: charts, tab: "Chart", uses: ["timeline"] },
  diagnosis: { View: DiagnosisPanel, tab: DIAGNOSIS_TAB },
  parallel: { View: ParallelCoordinates },
  constraints: { View: Constraints },
  sentence: { View: Sentence },
  rule: { View: NumberLine },
  tests: { View: Gauges },
  bells: { View: Bells, uses: ["timeline"] },
  flow: { View: FlowChart, uses: ["timeline"] },
  optima: { View: OptimaList, uses: ["timeline"] },
};

/** @typedef {keyof typeof ENTRIES} ViewName */

/** @type {Record<ViewName, Entry>} */
export const VIEWS = ENTRIES;

/** The names of the views that are tabs. */
export const TABS = /** @type {ViewName[]} */ (Object.keys(VIEWS)).filter(
  (name) => VIEWS[name].tab,
);

/**
 * Returns the new views of a name. A view of one run is left out if `inputs` has no run.
 * @param {ViewName} name
 * @param {Inputs | RunInputs} inputs
 * @returns {View[]}
 */
export function createViews(name, inputs) {
  const { View, ofPayload } = VIEWS[name];
  return View && "run" in inputs ? [new View(inputs)] : (ofPayload?.(inputs) ?? []);
}
