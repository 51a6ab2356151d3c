// Fetches payloads from the server, keeps the recent ones, and prefetches those near a slider.

import { request } from "./server.js";

const MOST_CHARACTERS = 30e6; // of JSON, over all the payloads that are kept

/**
 * Returns the address of a payload: `{ id, visit, query }`.
 * The query is sorted, so that a run has the same id whether Python or a slider named it.
 * `visit` is a number that Python raises to have the same query fetched and opened afresh.
 */
export function addressOf(visit, query) {
  const parameters = new URLSearchParams(query);
  parameters.sort();
  return { id: `${visit}/${parameters}`, visit, query: `${parameters}` };
}

/** The payloads fetched so far, by address. When it is full, the least recently used go first. */
export class PayloadCache {
  constructor(capacity = MOST_CHARACTERS) {
    this.capacity = capacity;
    this.entries = new Map(); // by id, the least recently used first
    this.prefetchQueue = [];
    this.isPrefetching = false;
    this.prefetches = new AbortController();
  }

  /** Returns the payload at an address and counts it as used, or undefined if it is not kept. */
  get({ id }) {
    const entry = this.entries.get(id);
    if (this.entries.delete(id)) this.entries.set(id, entry);
    return entry?.payload;
  }

  /** Fetches, keeps and returns the payload at an address. `options` are those of `request`. */
  async fetch({ id, visit, query }, options) {
    const text = await request("show", query, options);
    const payload = JSON.parse(text);
    this.entries.set(id, { payload, visit, size: text.length });
    this.evict(id, visit);
    return payload;
  }

  /** Drops the payloads of earlier visits and those beyond the capacity, but never `newestId`. */
  evict(newestId, visit) {
    let total = 0;
    for (const [id, entry] of [...this.entries].reverse()) {
      total += entry.size;
      const isStale = entry.visit < visit;
      if (id !== newestId && (isStale || total > this.capacity)) this.entries.delete(id);
    }
  }

  /** Fetches `addresses` one at a time, in order. They replace any that were still waiting. */
  async prefetch(addresses) {
    this.prefetchQueue = addresses;
    if (this.isPrefetching) return;
    this.isPrefetching = true;
    const { signal } = this.prefetches;
    try {
      while (this.prefetchQueue.length) {
        const next = this.prefetchQueue.shift();
        // `ahead` tells the server that nobody is waiting for this run yet.
        if (!this.entries.has(next.id))
          await this.fetch({ ...next, query: `${next.query}&ahead=1` }, { signal });
      }
    } catch {
      // The server is busy or away. Prefetching is optional, so give up the rest.
      this.prefetchQueue = [];
    }
    this.isPrefetching = false;
  }

  /** Cancels the prefetching for good. */
  close() {
    this.prefetches.abort();
  }
}
