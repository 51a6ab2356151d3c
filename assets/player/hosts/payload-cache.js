// Fetches payloads from the server, keeps the recent ones, and prefetches those near a slider.

import { request } from "./server.js";

/** @import { Packed } from "../types/columns.js" */
/** @import { Payload } from "../types/payload.js" */
/** @import { RequestOptions } from "./server.js" */

/**
 * What names a payload.
 * @typedef {object} Address
 * @property {string} id
 * @property {number} visit a number that Python raises to have the same query opened afresh
 * @property {string} query
 * @property {boolean} [fromSlider] whether a slider asked for it
 */

const MOST_CHARACTERS = 30e6; // of JSON, over all the payloads that are kept

/**
 * Returns the address of a payload. The query is sorted, so that a run has the same id whether
 * Python or a slider named it.
 * @param {number} visit
 * @param {string | URLSearchParams} query
 * @returns {Address}
 */
export function addressOf(visit, query) {
  const parameters = new URLSearchParams(query);
  parameters.sort();
  return { id: `${visit}/${parameters}`, visit, query: `${parameters}` };
}

/** The payloads fetched so far, by address. When it is full, the least recently used go first. */
export class PayloadCache {
  #capacity;
  /**
   * By id, the least recently used first.
   * @type {Map<string, {payload: Packed<Payload>, visit: number, size: number}>}
   */
  #entries = new Map();
  /** @type {Address[]} */
  #prefetchQueue = [];
  #isPrefetching = false;
  #prefetches = new AbortController();

  constructor(capacity = MOST_CHARACTERS) {
    this.#capacity = capacity;
  }

  /**
   * Returns the payload at an address and counts it as used, or undefined if it is not kept.
   * @param {Address} address
   */
  get({ id }) {
    const entry = this.#entries.get(id);
    if (entry && this.#entries.delete(id)) this.#entries.set(id, entry);
    return entry?.payload;
  }

  /**
   * Fetches, keeps and returns the payload at an address.
   * @param {Address} address
   * @param {RequestOptions} [options]
   * @returns {Promise<Packed<Payload>>}
   */
  async fetch({ id, visit, query }, options) {
    const text = await request("show", query, options);
    const payload = JSON.parse(text);
    this.#entries.set(id, { payload, visit, size: text.length });
    this.#evict(id, visit);
    return payload;
  }

  /**
   * Drops the payloads of earlier visits and those beyond the capacity, but never `newestId`.
   * @param {string} newestId
   * @param {number} visit
   */
  #evict(newestId, visit) {
    let total = 0;
    for (const [id, entry] of [...this.#entries].reverse()) {
      total += entry.size;
      const isStale = entry.visit < visit;
      if (id !== newestId && (isStale || total > this.#capacity)) this.#entries.delete(id);
    }
  }

  /**
   * Fetches `addresses` one at a time, in order. They replace any that were still waiting.
   * @param {Address[]} addresses
   */
  async prefetch(addresses) {
    this.#prefetchQueue = addresses;
    if (this.#isPrefetching) return;
    this.#isPrefetching = true;
    const { signal } = this.#prefetches;
    try {
      for (let next; (next = this.#prefetchQueue.shift());) {
        // `ahead` tells the server that nobody is waiting for this run yet.
        if (!this.#entries.has(next.id))
          await this.fetch({ ...next, query: `${next.query}&ahead=1` }, { signal });
      }
    } catch {
      // The server is busy or away. Prefetching is optional, so give up the rest.
      this.#prefetchQueue = [];
    }
    this.#isPrefetching = false;
  }

  /** Cancels the prefetching for good. */
  close() {
    this.#prefetches.abort();
  }
}
