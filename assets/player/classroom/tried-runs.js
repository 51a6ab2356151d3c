// Fetches the runs that a student tries with a lesson's slider in a class. It never touches the DOM.

import { messageOf } from "../core/dom.js";

/** @import { Packed } from "../types/columns.js" */
/** @import { Payload } from "../types/payload.js" */

const REST_MS = 150; // a slider must rest this long, or a hall would fetch every stop passed

/** Shows only the latest run that was asked for. */
export class TriedRuns {
  #phone;
  #timer = 0;
  #request = new AbortController();
  /**
   * The query of the run that is on show or on its way, or null while that is the lecturer's.
   * @type {string | null}
   */
  query = null;

  /**
   * @param {object} phone
   * @param {(query: string, signal: AbortSignal) => Promise<Packed<Payload>>} phone.fetch
   * @param {(payload: Packed<Payload>, query: string) => void} phone.show
   * @param {(reason: string) => void} phone.fail
   */
  constructor(phone) {
    this.#phone = phone;
  }

  /**
   * Asks for the lecturer's run with the option `name` at another value.
   * @param {string} lectured the query of the lecturer's run
   * @param {string} name
   * @param {string} value
   */
  try(lectured, name, value) {
    const parameters = new URLSearchParams(lectured);
    parameters.set(name, value);
    const query = `${parameters}`;
    if (query === this.query) return;
    this.cancel();
    this.query = query;
    this.#timer = setTimeout(() => this.#fetch(query), REST_MS);
  }

  /** @param {string} query */
  async #fetch(query) {
    const { signal } = this.#request;
    try {
      const payload = await this.#phone.fetch(query, signal);
      if (!signal.aborted) this.#phone.show(payload, query);
    } catch (error) {
      if (!signal.aborted) this.#phone.fail(messageOf(error));
    }
  }

  /** Gives up whatever was asked for. */
  cancel() {
    clearTimeout(this.#timer);
    this.#request.abort();
    this.#request = new AbortController();
    this.query = null;
  }
}
