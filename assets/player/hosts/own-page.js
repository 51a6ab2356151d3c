// What the pages without Streamlit share: a saved page, the one-file course and a phone's page.

import { Player } from "../player.js";

/**
 * Returns the JSON that Python has written into an element of the page.
 * @template T
 * @param {string} id
 * @returns {T}
 */
export const dataInPage = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "");

/**
 * Returns a new player that follows the device between its light and its dark theme.
 * @param {Element} parent
 */
export function startPlayer(parent) {
  const player = new Player(parent);
  matchMedia("(prefers-color-scheme: dark)").onchange = () => player.surface.relayout();
  return player;
}
