// Where a lecture is, and how a page that is loaded anew gets back there.

/** @import { Player } from "../player.js" */

/**
 * A page's address, and what of the lecture it does not hold.
 * @typedef {object} Spot
 * @property {string} address
 * @property {boolean} isPresenting
 * @property {string | null} lesson its key
 * @property {boolean} isAnswered
 */

/**
 * @param {Player} player
 * @returns {Spot}
 */
export const spotOf = ({ state: { isPresenting, visit } }) => ({
  address: location.href,
  isPresenting,
  lesson: visit?.key ?? null,
  isAnswered: Boolean(visit?.isAnswered),
});

/** Returns whether this page was reloaded, and not opened by a link or a typed address. */
export const wasReloaded = () =>
  performance
    .getEntriesByType("navigation")
    .some((entry) => entry instanceof PerformanceNavigationTiming && entry.type === "reload");

/**
 * Reloads the page at a spot's address.
 * @param {Spot} spot
 */
export function reloadAt({ address }) {
  history.replaceState(history.state, "", address);
  location.reload();
}

/** Brings a player back to a spot, which takes a second payload if its lesson was a detour. */
export class WayBack {
  #spot;
  /** The payload on show when the spot's lesson was asked for. */
  #leftPayload = /** @type {string | null} */ (null);
  hasArrived = false;

  /** @param {Spot} spot */
  constructor(spot) {
    this.#spot = spot;
  }

  /**
   * Goes as far as it can. Call it after each frame.
   * @param {Player} player
   */
  advance({ state, controls: { host }, surface }) {
    const { address, isPresenting, lesson, isAnswered } = this.#spot;
    if (this.hasArrived || this.#leftPayload === `${state.payload.id}`) return;
    const entry = state.payload.course?.lessons.find(({ key }) => key === lesson);
    const isThere = state.visit?.key === lesson;
    const isSamePage = new URL(address).pathname === location.pathname;
    if (isSamePage && entry && !isThere && this.#leftPayload === null) {
      this.#leftPayload = `${state.payload.id}`;
      host.openLesson?.(entry);
      return;
    }
    this.hasArrived = true;
    if (isSamePage && isPresenting) state.present(true);
    if (isSamePage && isThere && isAnswered) state.visit?.answer();
    surface.redraw();
  }
}
