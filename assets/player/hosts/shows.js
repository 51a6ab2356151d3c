// The shows that have been fetched, and the fetching ahead of those that the dial may come to.

import { ask } from "./server.js";

const MOST_CHARACTERS = 30e6; // of JSON, in all

/** One run has one address, whether Python wrote it or the dial did. */
export function addressOf(visit, query) {
  const parameters = new URLSearchParams(query);
  parameters.sort();
  return { id: `${visit}/${parameters}`, visit, query: `${parameters}` };
}

export class Shows {
  constructor() {
    this.byId = new Map(); // the least recently used first
    this.queue = [];
    this.fetchingAhead = false;
    this.closed = new AbortController();
  }

  kept({ id }) {
    const entry = this.byId.get(id);
    if (this.byId.delete(id)) this.byId.set(id, entry);
    return entry?.show;
  }

  async fetch({ id, visit, query }, options, more = "") {
    const text = await ask("show", query + more, options);
    const show = JSON.parse(text);
    this.byId.set(id, { show, visit, size: text.length });
    let total = 0;
    for (const [each, entry] of [...this.byId].reverse()) {
      total += entry.size;
      const isStale = entry.visit < visit;
      if (each !== id && (isStale || total > MOST_CHARACTERS)) this.byId.delete(each);
    }
    return show;
  }

  /** One at a time, in this order, in place of whatever was still waiting. */
  async fetchAhead(addresses) {
    this.queue = addresses;
    if (this.fetchingAhead) return;
    this.fetchingAhead = true;
    try {
      while (this.queue.length) {
        const next = this.queue.shift();
        if (!this.byId.has(next.id))
          await this.fetch(next, { signal: this.closed.signal }, "&ahead=1");
      }
    } catch {
      this.queue = []; // a busy server has better things to do
    }
    this.fetchingAhead = false;
  }

  close() {
    this.closed.abort();
  }
}
