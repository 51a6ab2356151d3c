// The Streamlit side of the components in gbnm/ui/components.py.

import { Player } from "../player.js";
import { ask, loadPlotly, RequestError } from "./server.js";

export { clickable } from "./clickable.js";

const RETRY_MS = 2000;
const REST_MS = 150; // browsers limit how often an address may change

/** With more than two variables, an address opens on the plane only if it names the axes. */
function addressAt(step, onPlane = null) {
  const url = new URL(location.href);
  if (step) url.searchParams.set("step", step);
  else url.searchParams.delete("step");
  if (onPlane === false) url.searchParams.delete("axes");
  if (onPlane && !url.searchParams.has("axes")) url.searchParams.set("axes", "1,2");
  return url.href.replaceAll("%2C", ",");
}

/** One player on a page, and the run that the page wants it to show. */
class Seat {
  constructor(parent) {
    this.player = new Player(parent);
    this.call = null;
    this.wanted = null;
    this.step = null;
    this.fetching = null;
    this.restTimer = null;
  }

  update(call) {
    this.call = call;
    const id = `${call.data.visit}/${call.data.query}`;
    if (id === this.wanted) {
      this.player.relayout(); // the theme may have changed
      return;
    }
    // A run that is overtaken before it arrives leaves its step to the next.
    this.step = call.data.step ?? (this.player.show?.id === this.wanted ? null : this.step);
    this.wanted = id;
    this.fetching?.abort();
    this.fetching = new AbortController();
    if (id === this.player.show?.id) this.player.wait(null);
    else this.fetch(id, call.data, this.fetching.signal);
  }

  async fetch(id, data, signal) {
    const onWait = () => this.player.wait("Computing a long run. Change any setting to cancel it.");
    try {
      const show = JSON.parse(await ask("show", data.query, { signal, onWait }));
      if (!signal.aborted) this.player.load({ ...show, id, step: this.step }, this.host(id, data));
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof RequestError)) throw error;
      this.player.wait(error.mayPass ? `${error.message} Trying again…` : error.message);
      if (error.mayPass) setTimeout(() => this.fetch(id, data, signal), RETRY_MS);
    }
  }

  host(id, { query, clickToStart, adjustable, linkable }) {
    const page = location.pathname;
    const withQuery = (more) => `${query}&${new URLSearchParams(more)}`;
    return {
      sample: async ({ step, ...where }, signal) => {
        const wanted = withQuery(step === null ? where : { ...where, step });
        return JSON.parse(await ask("contours", wanted, { signal }));
      },
      page: (step) => ask("page", withQuery({ step })),
      whatIf: adjustable && (async (step) => JSON.parse(await ask("what-if", withQuery({ step })))),
      apply: adjustable && ((settings) => this.call.setTriggerValue("settings", settings)),
      plotly: loadPlotly,
      start: clickToStart && ((point) => this.call.setTriggerValue("start", point)),
      link: linkable && addressAt,
      rest: (step) => {
        clearTimeout(this.restTimer);
        this.restTimer = setTimeout(() => {
          const isCurrent = this.wanted === id && location.pathname === page;
          if (linkable && isCurrent) history.replaceState(history.state, "", addressAt(step));
        }, REST_MS);
      },
    };
  }

  leave() {
    clearTimeout(this.restTimer);
    this.fetching.abort();
    this.player.destroy();
  }
}

const seats = new WeakMap();

/** Called again for each change of data or theme, and keeps one player through them all. */
export function player(call) {
  const { parentElement } = call;
  const seat = seats.get(parentElement) ?? new Seat(parentElement);
  seats.set(parentElement, seat);
  const earlier = seat.call;
  seat.update(call);
  return () => {
    if (!parentElement.isConnected) {
      seats.delete(parentElement);
      seat.leave();
    } else if (earlier && seat.call === call) {
      // Still on the page, so a newer call overtook this one while the scripts were loading.
      seat.update(earlier);
    }
  };
}
