// Decides which run a player should show, and orders the requests for it. It never touches the DOM.
//
// Three things can ask for a run: the Streamlit page, a slider, and a presentation that moves on to
// a lesson. The latest of them sets the target. Only one request for a target is in flight at a
// time, and when it ends the loader looks again at what the target has become.

import { addressOf, PayloadCache } from "./payload-cache.js";
import { RequestError } from "./server.js";

/** @import { Packed } from "../types/columns.js" */
/** @import { CourseEntry, Payload, Slider } from "../types/payload.js" */
/** @import { Address } from "./payload-cache.js" */

export const RETRY_MS = 2000;
/**
 * Stands for the page's address until Python has sent one.
 * @type {Address}
 */
const NOWHERE = { id: "", visit: 0, query: "" };

export class RunLoader {
  #load;
  #setNotice;
  #cache = new PayloadCache();
  /** The address that Python sent last. */
  #pageAddress = NOWHERE;
  /** The address to show: the page's, unless a slider or a detour has changed it. */
  #target = NOWHERE;
  /**
   * The id of the address on screen.
   * @type {string | null}
   */
  #shownId = null;
  /**
   * The ids at which a slider was released, until Python sends them back.
   * @type {string[]}
   */
  #pendingEchoes = [];
  /**
   * The step at which the next payload opens.
   * @type {number | null}
   */
  #openingStep = null;
  /**
   * Cancels the request in flight, if there is one.
   * @type {AbortController | null}
   */
  #inFlight = null;
  #retryTimer = 0;
  #isClosed = false;
  /**
   * The lesson that a presentation shows while the page stays where it was.
   * @type {CourseEntry | null}
   */
  detour = null;

  /**
   * @param {object} player
   * @param {(payload: Packed<Payload> & Address) => void} player.load gets each payload to show
   * @param {(text: string | null) => void} player.setNotice gets a sentence on a delay or a
   *   failure, or null to clear it
   */
  constructor({ load, setNotice }) {
    this.#load = load;
    this.#setNotice = setNotice;
  }

  /** Whether the run on screen is the one that the page's own address names. */
  get showsPageAddress() {
    return this.#shownId === this.#pageAddress.id;
  }

  /**
   * Takes the address that Python has sent, and returns what it turned out to be:
   * - "unchanged": the same as last time;
   * - "echo": a place where a slider was released. The target stays, because the slider may have
   *   moved on since, and the picture must not jump back;
   * - "new": any other. It becomes the target, and opens at `step` unless that is null.
   * @param {Address} address
   * @param {number | null} step
   */
  setPageAddress(address, step) {
    if (address.id === this.#pageAddress.id) return "unchanged";
    this.#pageAddress = address;
    // Streamlit may skip a value, so an echo also settles every release before it.
    const echo = this.#pendingEchoes.indexOf(address.id);
    this.#pendingEchoes = echo < 0 ? [] : this.#pendingEchoes.slice(echo + 1);
    if (echo >= 0) return "echo";
    this.detour = null;
    this.#openingStep = step ?? this.#openingStep;
    this.#setTarget(address);
    return "new";
  }

  /**
   * Shows the run that has a slider at `value`.
   * @param {Slider} slider
   * @param {string} value
   */
  slide(slider, value) {
    this.#setTarget(this.#addressAt(slider, value));
  }

  /**
   * Notes that a slider was released at `value`, and returns whether Python must be told.
   * @param {Slider} slider
   * @param {string} value
   */
  release(slider, value) {
    const { id } = this.#addressAt(slider, value);
    const knownToPython = this.#pendingEchoes.at(-1) ?? this.#pageAddress.id;
    if (this.detour || id === knownToPython) return false;
    this.#pendingEchoes.push(id);
    return true;
  }

  /**
   * Fetches the runs at these values of a slider, without showing them.
   * @param {Slider} slider
   * @param {string[]} values
   */
  prefetch(slider, values) {
    this.#cache.prefetch(values.map((value) => this.#addressAt(slider, value)));
  }

  /**
   * Shows a lesson that the page itself cannot go to, until `endDetour` or a new page address.
   * @param {CourseEntry} lesson
   */
  startDetour(lesson) {
    this.detour = lesson;
    this.#openingStep = lesson.step;
    this.#setTarget(addressOf(this.#pageAddress.visit, lesson.query));
  }

  /**
   * Goes back to the page's own run, at `step`, if a lesson is shown in its place.
   * @param {number} step
   */
  endDetour(step) {
    if (!this.detour) return;
    this.detour = null;
    this.#openingStep = step;
    this.#setTarget(this.#pageAddress);
  }

  /** Cancels every request and retry. Nothing is shown after this. */
  close() {
    this.#isClosed = true;
    clearTimeout(this.#retryTimer);
    this.#inFlight?.abort();
    this.#cache.close();
  }

  /**
   * Returns the target's address with one parameter changed.
   * @param {Slider} slider
   * @param {string} value
   * @returns {Address}
   */
  #addressAt({ name, live }, value) {
    const parameters = new URLSearchParams(this.#target.query);
    // Python leaves a default value out of an address, and the ids must match.
    if (value === live?.unwritten) parameters.delete(name);
    else parameters.set(name, value);
    return { ...addressOf(this.#target.visit, parameters), fromSlider: true };
  }

  /** @param {Address} address */
  #setTarget(address) {
    this.#target = address;
    this.#loadTarget();
  }

  /** Shows the target if it is in the cache, or else fetches it once no request is in flight. */
  #loadTarget() {
    clearTimeout(this.#retryTimer);
    const cached = this.#cache.get(this.#target);
    if (this.#target.id === this.#shownId) this.#setNotice(null);
    else if (cached) this.#show(cached, this.#target);
    else if (!this.#inFlight) this.#fetch(this.#target);
  }

  /**
   * Fetches one address, shows it if it is still of use, and then goes on to the latest target.
   * @param {Address} address
   */
  async #fetch(address) {
    const controller = new AbortController();
    const { signal } = controller;
    const isTarget = () => this.#target.id === address.id;
    const onWait = () => {
      if (isTarget()) this.#setNotice("Computing a long run. Change any setting to cancel it.");
      else controller.abort();
    };
    this.#inFlight = controller;
    try {
      const payload = await this.#cache.fetch(address, { signal, onWait });
      // A moving slider has passed this value, but it is closer to it than the run on screen.
      const isOnTheWay = this.#target.fromSlider && this.#target.id !== this.#shownId;
      if (!this.#isClosed && (isTarget() || isOnTheWay)) this.#show(payload, address);
    } catch (error) {
      if (!signal.aborted) {
        if (!(error instanceof RequestError)) throw error;
        if (isTarget()) return this.#reportFailure(error);
      }
    } finally {
      this.#inFlight = null;
    }
    if (!this.#isClosed) this.#loadTarget();
  }

  /**
   * Says why the target could not be fetched, and tries again later if that may help.
   * @param {RequestError} error
   */
  #reportFailure({ message, isTransient }) {
    this.#setNotice(isTransient ? `${message} Trying again…` : message);
    if (isTransient) this.#retryTimer = setTimeout(() => this.#loadTarget(), RETRY_MS);
  }

  /**
   * Hands a payload to the player. The opening step applies to this one payload only.
   * @param {Packed<Payload>} payload
   * @param {Address} address
   */
  #show(payload, address) {
    const step = this.#openingStep;
    this.#openingStep = null;
    this.#shownId = address.id;
    this.#load({ ...payload, ...address, step });
  }
}
