// The player's requests to the server (gbnm/server/routes.py).

/** @import { Plotly } from "../types/host.js" */

/** @typedef {{signal?: AbortSignal, onWait?: () => void}} RequestOptions */

const STILL_COMPUTING = 202;
const BUSY = 429;
const UNAVAILABLE = [502, 503, 504]; // what a proxy answers while the server behind it is down

// This file's own address holds whatever base path or proxy stands in front of the routes.
const FILES = new URL("../../", import.meta.url);
export const ROUTES = new URL("../", FILES);

/**
 * A request that failed. The message is a sentence for the visitor, and `isTransient` says whether
 * the same request may succeed later.
 */
export class RequestError extends Error {
  /**
   * @param {string} message
   * @param {{isTransient: boolean}} kind
   */
  constructor(message, { isTransient }) {
    super(message);
    this.isTransient = isTransient;
  }
}

/**
 * Sends a request to one of the server's routes, and resolves to the text of the answer.
 *
 * While the server answers "still computing", this calls `onWait` and asks again: the server works
 * on a run only for as long as somebody keeps asking for it. Rejects with a `RequestError`, or with
 * the reason of `signal` if that is aborted.
 * @param {string} route
 * @param {string | URLSearchParams} query
 * @param {RequestOptions} options
 */
export async function request(route, query, { signal, onWait } = {}) {
  for (;;) {
    const { status, text } = await get(new URL(`${route}?${query}`, ROUTES), signal);
    if (status === STILL_COMPUTING) onWait?.();
    else if (status < 300) return text;
    else throw errorFor(status, text);
  }
}

/**
 * Sends a request as `request` does, and resolves to the JSON of its answer. The parameters in
 * `more` follow those of `query`, except for any that are null.
 * @template T what the route answers with
 * @param {string} route
 * @param {string} query
 * @param {object} more
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export const requestJson = async (route, query, more, signal) =>
  JSON.parse(await request(route, withParameters(query, more), { signal }));

/**
 * Returns a query followed by those of the parameters in `more` that are not null.
 * @param {string} query
 * @param {object} more
 */
export function withParameters(query, more) {
  const given = Object.entries(more).filter(([, value]) => value !== null);
  return [query, `${new URLSearchParams(given)}`].filter(Boolean).join("&");
}

/**
 * Returns the error for a failing status. Only the text of a 4xx is written for the visitor.
 * @param {number} status
 * @param {string} text
 */
function errorFor(status, text) {
  if (status < 500) return new RequestError(text, { isTransient: status === BUSY });
  if (UNAVAILABLE.includes(status))
    return new RequestError(`The server could not answer (${status}).`, { isTransient: true });
  // The server met a fault of its own, and the same request would meet it again.
  const message = `Something went wrong on the server (error ${status}). Try other settings.`;
  return new RequestError(message, { isTransient: false });
}

/**
 * Resolves to the status and the text of one answer, whatever the status is.
 * @param {URL} url
 * @param {AbortSignal} [signal]
 */
async function get(url, signal) {
  try {
    const response = await fetch(url, { signal });
    return { status: response.status, text: await response.text() };
  } catch {
    signal?.throwIfAborted();
    throw new RequestError("The server cannot be reached.", { isTransient: true });
  }
}

/** @type {Promise<Plotly | undefined> | undefined} */
let plotly;

/** Loads Plotly once, and resolves to it. If that fails: to undefined, and the next call retries. */
export function loadPlotly() {
  plotly ??= new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = new URL("plotly.js", FILES).href;
    script.onload = () => resolve(Reflect.get(window, "Plotly"));
    script.onerror = () => {
      plotly = undefined;
      resolve(undefined);
    };
    document.head.append(script);
  });
  return plotly;
}
