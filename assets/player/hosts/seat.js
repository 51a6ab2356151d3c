// One player on a Streamlit page: which run it should show, and what it may ask of the server.

import { Player } from "../player.js";
import { ask, loadPlotly, RequestError } from "./server.js";
import { addressOf, Shows } from "./shows.js";

const RETRY_MS = 2000;
const REST_MS = 150; // browsers limit how often an address may change

/** With more than two variables, an address opens on the plane only if it names the axes. */
function linkTo(step, onPlane = null) {
  const url = new URL(location.href);
  if (step) url.searchParams.set("step", step);
  else url.searchParams.delete("step");
  if (onPlane === false) url.searchParams.delete("axes");
  if (onPlane && !url.searchParams.has("axes")) url.searchParams.set("axes", "1,2");
  return url.href.replaceAll("%2C", ",");
}

const linkToLesson = ({ key }, step) =>
  new URL(`learn?${new URLSearchParams({ lesson: key, step })}`, location.href).href;

export class Seat {
  constructor(parent) {
    this.player = new Player(parent);
    this.page = location.pathname;
    this.shows = new Shows();
    this.call = null; // Streamlit's latest
    this.told = null; // the address in it
    this.released = []; // the addresses at which the dial was let go, until Python has heard
    this.wanted = null; // the address to show: `told`, unless the dial is ahead of it
    this.away = null; // the lesson to which a presentation has gone on, if the page cannot follow
    this.step = null; // to open at, once a run has arrived
    this.fetching = null;
    this.retryTimer = null;
    this.restTimer = null;
  }

  update(call) {
    this.call = call;
    const address = addressOf(call.data.visit, call.data.query);
    if (address.id === this.told?.id) {
      this.player.relayout(); // the theme may have changed
      return;
    }
    this.told = address;
    const heard = this.released.indexOf(address.id);
    this.released = heard < 0 ? [] : this.released.slice(heard + 1);
    if (heard >= 0) {
      this.rest(this.player.playhead.tick);
      return;
    }
    this.away = null;
    this.step = call.data.step ?? this.step;
    this.want(address);
  }

  want(address) {
    this.wanted = address;
    this.settle();
  }

  settle() {
    clearTimeout(this.retryTimer);
    const kept = this.shows.kept(this.wanted);
    if (this.wanted.id === this.player.show?.id) this.player.wait(null);
    else if (kept) this.show(kept, this.wanted);
    else if (!this.fetching) this.fetch(this.wanted);
  }

  async fetch(address) {
    const fetching = new AbortController();
    const isWanted = () => this.wanted.id === address.id;
    const onWait = () => {
      if (isWanted()) this.player.wait("Computing a long run. Change any setting to cancel it.");
      else fetching.abort();
    };
    this.fetching = fetching;
    try {
      const show = await this.shows.fetch(address, { signal: fetching.signal, onWait });
      // A dial on the move has passed this stop, but it is nearer than the picture.
      const isOnTheWay = this.wanted.turned && this.wanted.id !== this.player.show.id;
      if (isWanted() || isOnTheWay) this.show(show, address);
    } catch (error) {
      if (!(error instanceof RequestError || fetching.signal.aborted)) throw error;
      if (isWanted() && !fetching.signal.aborted) {
        this.player.wait(error.mayPass ? `${error.message} Trying again…` : error.message);
        if (error.mayPass) this.retryTimer = setTimeout(() => this.settle(), RETRY_MS);
        return;
      }
    } finally {
      this.fetching = null;
    }
    if (this.player.root.isConnected) this.settle();
  }

  show(show, address) {
    const { step } = this;
    this.step = null;
    this.player.load({ ...show, ...address, step }, this.host(address));
  }

  host({ query }) {
    const isOneRun = new URLSearchParams(query).get("programme") === "run";
    const { isCourse } = this.call.data;
    const { clickToStart, adjustable, linkable } = this.away ? { linkable: true } : this.call.data;
    const text = (route, more, signal) => {
      const given = Object.entries(more).filter(([, value]) => value !== null);
      return ask(route, `${query}&${new URLSearchParams(given)}`, { signal });
    };
    const json = async (...request) => JSON.parse(await text(...request));
    const tell = (name) => (value) => this.call.setTriggerValue(name, value);
    return {
      sample: (where, signal) => json("contours", where, signal),
      page: (step) => text("page", { step }),
      whatIf: isOneRun && ((step) => json("what-if", { step })),
      change: isOneRun && ((before, signal) => json("change", { before: before.query }, signal)),
      luck: (question, signal) => json("luck", question, signal),
      apply: adjustable && tell("settings"),
      start: clickToStart && tell("start"),
      turn: (parameter, value) => this.want(this.turnedTo(parameter, value)),
      release: (parameter, value) => this.release(parameter, value),
      ahead: (parameter, values) =>
        this.shows.fetchAhead(values.map((value) => this.turnedTo(parameter, value))),
      plotly: loadPlotly,
      openLesson: (lesson) => this.openLesson(lesson),
      presented: (on) => on || this.comeBack(),
      isCourse,
      judge: (question, signal) => json("judge", question, signal),
      qr: linkable && (async (link) => JSON.parse(await ask("qr", new URLSearchParams({ link })))),
      link: linkable && (this.away ? (step) => linkToLesson(this.away, step) : linkTo),
      rest: (step) => this.rest(step),
    };
  }

  openLesson(lesson) {
    const { isCourse, opensScenarios } = this.call.data;
    if (isCourse || (opensScenarios && lesson.isPlain)) {
      this.call.setTriggerValue("lesson", lesson.key);
      return;
    }
    this.away = lesson;
    this.step = lesson.step;
    this.want(addressOf(this.told.visit, lesson.query));
  }

  comeBack() {
    if (!this.away) return;
    this.away = null;
    this.step = Number(new URLSearchParams(location.search).get("step"));
    this.want(this.told);
  }

  turnedTo({ name, unwritten }, value) {
    const parameters = new URLSearchParams(this.wanted.query);
    if (value === unwritten) parameters.delete(name);
    else parameters.set(name, value);
    return { ...addressOf(this.wanted.visit, parameters), turned: true };
  }

  release(parameter, value) {
    const { id } = this.turnedTo(parameter, value);
    if (this.away || id === (this.released.at(-1) ?? this.told.id)) return;
    this.released.push(id);
    this.call.setTriggerValue("dial", { name: parameter.name, value });
  }

  rest(step) {
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => {
      const isCurrent = this.player.show.id === this.told.id && location.pathname === this.page;
      if (this.call.data.linkable && isCurrent)
        history.replaceState(history.state, "", linkTo(step));
    }, REST_MS);
  }

  leave() {
    clearTimeout(this.restTimer);
    clearTimeout(this.retryTimer);
    this.fetching?.abort();
    this.shows.close();
    this.player.destroy();
  }
}
