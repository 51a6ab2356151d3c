// Stands in for the network and the clock, so that a test decides when each request is answered.

/** Resolves once every promise that can settle has done so. */
export const flush = () => new Promise((resolve) => setImmediate(resolve));

/** Replaces `fetch` and `setTimeout` for the length of one test. */
export class FakeServer {
  constructor(test) {
    this.timers = test.mock.timers;
    this.timers.enable({ apis: ["setTimeout"] });
    this.received = []; // the query of every request so far
    this.open = []; // the requests that are neither answered nor aborted
    test.mock.method(globalThis, "fetch", (url, { signal }) => this.receive(url, signal));
  }

  /** The queries of the open requests, oldest first. */
  get waiting() {
    return this.open.map(({ query }) => query);
  }

  /** Does the work of `fetch`: holds the request until the test answers it or `signal` aborts. */
  receive(url, signal) {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const request = { query: url.search.slice(1), resolve, reject };
      this.received.push(request.query);
      this.open.push(request);
      signal?.addEventListener("abort", () => {
        this.open = this.open.filter((each) => each !== request);
        reject(signal.reason);
      });
    });
  }

  /** Removes and returns the open request with this query. It is an error if there is none. */
  take(query) {
    const index = this.waiting.indexOf(query);
    if (index < 0) throw new Error(`No request for ${query}; open are: ${this.waiting}`);
    return this.open.splice(index, 1)[0];
  }

  /** Answers a request, by default with a payload that names its query. */
  answer(query, status = 200, text = JSON.stringify({ answers: query })) {
    this.take(query).resolve({ status, text: async () => text });
    return flush();
  }

  /** Fails a request as a lost connection does. */
  disconnect(query) {
    this.take(query).reject(new TypeError("Failed to fetch"));
    return flush();
  }

  /** Lets time pass. */
  wait(milliseconds) {
    this.timers.tick(milliseconds);
    return flush();
  }
}
