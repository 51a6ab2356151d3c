// Decides which of the player's optional parts are shown. Views ask `parts.has(…)`, and so need not
// know whether they are in a lesson, a race or a presentation.

import { VIEWS } from "../views/registry.js";

/** @import { PlayerState } from "../state/state.js" */
/** @import { Host } from "../types/host.js" */
/** @import { Lesson } from "../types/payload.js" */
/** @import { Part } from "../types/view.js" */

/**
 * Returns the parts of a lesson in its own layout: only those that its first panel uses.
 * @param {Lesson} lesson
 * @returns {(Part | false)[]}
 */
const ofLesson = ({ panels, activity, hasCurve }) => [
  "courseBar",
  "tally",
  "beats",
  "whatChanged",
  "ownSlider",
  hasCurve && "curve",
  ...(activity ? [] : (VIEWS[panels[0]].uses ?? [])),
];

/**
 * Returns the parts of any other layout.
 * @param {PlayerState} state
 * @param {Host} host
 * @returns {(Part | false)[]}
 */
const ofPage = ({ payload, isPresenting }, host) => [
  "timeline",
  "restarts",
  "export",
  "curve",
  "formula",
  isPresenting && "courseBar",
  isPresenting && "description",
  payload.layout === "explorer" && "failure",
  payload.layout === "explorer" && "whatChanged",
  // A host that hears of releases has sliders of its own, which include the payload's.
  !host.release && "ownSlider",
];

/**
 * Returns the parts to show.
 * @param {PlayerState} state
 * @param {Host} host
 * @returns {ReadonlySet<Part>}
 */
export function partsFor(state, host) {
  const { lesson, race } = state.payload;
  const listed = lesson && state.inLesson ? ofLesson(lesson) : ofPage(state, host);
  const parts = new Set(listed.filter((part) => part !== false));
  // A race has its own answer over many seeds, the verdict.
  if (race) parts.delete("curve");
  return parts;
}
