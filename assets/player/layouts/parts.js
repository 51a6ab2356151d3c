// Decides which of the player's optional parts are shown. Views ask `parts.has(…)`, and so need not
// know whether they are in a lesson, a race, a presentation or a figure.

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
  "controls",
  "tally",
  "beats",
  "whatChanged",
  "ownSlider",
  hasCurve && "curve",
  ...(activity ? [] : (VIEWS[panels[0]].uses ?? [])),
];

/**
 * Returns the parts of a figure, which is only the picture, its caption, Play and one slider.
 * @param {Host} host
 * @returns {(Part | false)[]}
 */
const ofFigure = (host) => ["courseBar", "title", "whatChanged", !host.release && "ownSlider"];

/**
 * Returns the parts of any other layout.
 * @param {PlayerState} state
 * @param {Host} host
 * @returns {(Part | false)[]}
 */
const ofPage = ({ payload, isPresenting }, host) => [
  "controls",
  "timeline",
  "restarts",
  "constraints",
  "export",
  "curve",
  "formula",
  // In the app the page around the player names the problem, until a presentation covers it.
  (isPresenting || Boolean(host.isAlone)) && "courseBar",
  Boolean(host.isAlone) && "title",
  // Runs side by side need the room of their charts to be seen from afar.
  (!isPresenting || payload.layout === "charted") && "charts",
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
  const ofPlayer = lesson && state.inLesson ? ofLesson(lesson) : ofPage(state, host);
  const listed = host.figure ? ofFigure(host) : ofPlayer;
  const parts = new Set(listed.filter((part) => part !== false));
  // A race has its own answer over many seeds, the verdict.
  if (race) parts.delete("curve");
  return parts;
}
