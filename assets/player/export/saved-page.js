// Saves the player as one HTML file. Python writes the run into it, and the browser adds the view,
// which only it knows.

import { download, el } from "../core/dom.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { ViewerChoices } from "../state/choices.js" */
/** @import { Host } from "../types/host.js" */

/**
 * What was on the screen when a page was saved, apart from the step.
 * @typedef {{choices: ViewerChoices, overview: boolean}} SavedView
 */

const VIEW_ID = "view";

/**
 * Downloads the player as a page that opens at this step, in this view.
 * @param {ControlInputs} controls
 * @param {Required<Host>["page"]} fetchPage
 */
export async function savePage({ state, activeSlider }, fetchPage) {
  const { tick } = state.playhead;
  /** @type {SavedView} */
  const view = { choices: state.choices, overview: state.overview };
  const page = new DOMParser().parseFromString(await fetchPage(tick, activeSlider()), "text/html");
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
