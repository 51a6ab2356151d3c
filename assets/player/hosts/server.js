// The player's requests to the server (gbnm/server/routes.py).

const STILL_COMPUTING = 202;
const BUSY = 429;

// This file's own address holds whatever base path or proxy stands in front of the routes.
const FILES = new URL("../../", import.meta.url);
const ROUTES = new URL("../", FILES);

/** Its message is a sentence for the visitor. */
export class RequestError extends Error {
  constructor(message, { mayPass }) {
    super(message);
    this.mayPass = mayPass;
  }
}

/** Resolves to the answer's text. A run is computed only for as long as it is asked for again. */
export async function ask(route, query, { signal, onWait } = {}) {
  for (;;) {
    const { status, text } = await get(new URL(`${route}?${query}`, ROUTES), signal);
    if (status === STILL_COMPUTING) onWait?.();
    else if (status < 300) return text;
    else if (status < 500) throw new RequestError(text, { mayPass: status === BUSY });
    else throw new RequestError(`The server could not answer (${status}).`, { mayPass: true });
  }
}

async function get(url, signal) {
  try {
    const response = await fetch(url, { signal });
    return { status: response.status, text: await response.text() };
  } catch {
    signal?.throwIfAborted();
    throw new RequestError("The server cannot be reached.", { mayPass: true });
  }
}

let plotly;

/** Resolves to undefined if the server has gone away; the next call tries again. */
export function loadPlotly() {
  plotly ??= new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = new URL("plotly.js", FILES);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      plotly = undefined;
      resolve(undefined);
    };
    document.head.append(script);
  });
  return plotly;
}
