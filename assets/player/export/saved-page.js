// Saves the player as one HTML file. Python writes the run into it, and the browser adds the view,
// which only it knows.

import { download, el } from "../core/dom.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { ViewerChoices } from "../state/choices.js" */
/** @import { Packed } from "../types/columns.js" */
/** @import { Host } from "../types/host.js" */
/** @import { Grid } from "../types/scene.js" */

/**
 * What was on the screen when a page was saved, apart from the step.
 * @typedef {object} SavedView
 * @property {ViewerChoices} choices
 * @property {boolean} overview
 * @property {Packed<Grid> | null} grid the contours of the viewer's zoom
 */

const VIEW_ID = "view";
const GRID_SIZE = 129;

/**
 * Resolves to the grid for the viewer's zoom, or to null if there is none. A slice gets none, since
 * it depends on the run.
 * @param {ControlInputs} controls
 */
async function gridOfZoom({ state: { choices, runs }, host }) {
  if (!choices.zoom || !host.grid || runs.at(0)?.space) return null;
  const query = { scene: 0, window: choices.zoom, size: GRID_SIZE, step: null };
  return host.grid(query, new AbortController().signal);
}

/**
 * Downloads the player as a page that opens at this step, in this view.
 * @param {ControlInputs} controls
 * @param {Required<Host>["page"]} fetchPage
 */
export async function savePage(controls, fetchPage) {
  const { choices, overview, playhead } = controls.state;
  const { tick } = playhead;
  const [text, grid] = await Promise.all([
    fetchPage(tick, controls.activeSlider()),
    gridOfZoom(controls),
  ]);
  /** @type {SavedView} */
  const view = { choices, overview, grid };
  const page = new DOMParser().parseFromString(text, "text/html");
  const json = JSON.stringify(view).replaceAll("<", "\\u003c"); // so that no text can end the script
  page.body.prepend(el("script", { type: "application/json", id: VIEW_ID }, json));
  const html = `<!doctype html>\n${page.documentElement.outerHTML}`;
  download(new Blob([html], { type: "text/html" }), `gbnm-step-${tick}.html`);
}

/**
 * Returns the view with which this page was saved, or null if it has none.
 * @returns {SavedView | null}
 */
export const savedView = () => JSON.parse(document.getElementById(VIEW_ID)?.textContent ?? "null");

/**
 * Returns the members of a host that can serve the contours of a saved view's zoom.
 * @param {SavedView | null} view
 * @returns {Host}
 */
export function hostOfView(view) {
  if (!view?.grid) return {};
  const { grid, choices } = view;
  return {
    grid: async ({ window }) => {
      if (`${window}` !== `${choices.zoom}`) throw new Error("This page has no finer contours.");
      return grid;
    },
  };
}
