// Decides which run a player should show, and orders the requests for it. It never touches the DOM.
//
// Three things can ask for a run: the Streamlit page, a slider, and a presentation that moves on to
// a lesson. The latest of them sets the target. Only one request for a target is in flight at a
// time, and when it ends the loader looks again at what the target has become.

import { addressOf, PayloadCache } from "./payload-cache.js";
import { RequestError } from "./server.js";

export const RETRY_MS = 2000;

export class RunLoader {
  /**
   * `load(payload)` is called with each payload to show, with its address and `step` merged in.
   * `setNotice(text)` is called with a sentence on a delay or a failure, or with null to clear it.
   */
  constructor({ load, setNotice }) {
    this.load = load;
    this.setNotice = setNotice;
    this.cache = new PayloadCache();
    this.pageAddress = null; // the address that Python sent last
    this.target = null; // the address to show: the page's, unless a slider or a detour changed it
    this.shownId = null; // the id of the address on screen
    this.pendingEchoes = []; // ids at which a slider was released, until Python sends them back
    this.detour = null; // the lesson that a presentation shows while the page stays where it was
    this.openingStep = null; // the step at which the next payload opens
    this.inFlight = null; // the AbortController of the request in flight
    this.retryTimer = null;
    this.isClosed = false;
  }

  /** Whether the run on screen is the one that the page's own address names. */
  get showsPageAddress() {
    return this.shownId === this.pageAddress.id;
  }

  /**
   * Takes the address that Python has sent, and returns what it turned out to be:
   * - "unchanged": the same as last time;
   * - "echo": a place where a slider was released. The target stays, because the slider may have
   *   moved on since, and the picture must not jump back;
   * - "new": any other. It becomes the target, and opens at `step` unless that is null.
   */
  setPageAddress(address, step) {
    if (address.id === this.pageAddress?.id) return "unchanged";
    this.pageAddress = address;
    // Streamlit may skip a value, so an echo also settles every release before it.
    const echo = this.pendingEchoes.indexOf(address.id);
    this.pendingEchoes = echo < 0 ? [] : this.pendingEchoes.slice(echo + 1);
    if (echo >= 0) return "echo";
    this.detour = null;
    this.openingStep = step ?? this.openingStep;
    this.setTarget(address);
    return "new";
  }

  /** Shows the run that has a slider at `value`. */
  slide(slider, value) {
    this.setTarget(this.addressAt(slider, value));
  }

  /** Notes that a slider was released at `value`, and returns whether Python must be told. */
  release(slider, value) {
    const { id } = this.addressAt(slider, value);
    const knownToPython = this.pendingEchoes.at(-1) ?? this.pageAddress.id;
    if (this.detour || id === knownToPython) return false;
    this.pendingEchoes.push(id);
    return true;
  }

  /** Fetches the runs at these values of a slider, without showing them. */
  prefetch(slider, values) {
    this.cache.prefetch(values.map((value) => this.addressAt(slider, value)));
  }

  /** Shows a lesson that the page itself cannot go to, until `endDetour` or a new page address. */
  startDetour(lesson) {
    this.detour = lesson;
    this.openingStep = lesson.step;
    this.setTarget(addressOf(this.pageAddress.visit, lesson.query));
  }

  /** Goes back to the page's own run, at `step`, if a lesson is shown in its place. */
  endDetour(step) {
    if (!this.detour) return;
    this.detour = null;
    this.openingStep = step;
    this.setTarget(this.pageAddress);
  }

  /** Cancels every request and retry. Nothing is shown after this. */
  close() {
    this.isClosed = true;
    clearTimeout(this.retryTimer);
    this.inFlight?.abort();
    this.cache.close();
  }

  /** Returns the target's address with one parameter changed. */
  addressAt({ name, live }, value) {
    const parameters = new URLSearchParams(this.target.query);
    // Python leaves a default value out of an address, and the ids must match.
    if (value === live.unwritten) parameters.delete(name);
    else parameters.set(name, value);
    return { ...addressOf(this.target.visit, parameters), fromSlider: true };
  }

  setTarget(address) {
    this.target = address;
    this.loadTarget();
  }

  /** Shows the target if it is in the cache, or else fetches it once no request is in flight. */
  loadTarget() {
    clearTimeout(this.retryTimer);
    const cached = this.cache.get(this.target);
    if (this.target.id === this.shownId) this.setNotice(null);
    else if (cached) this.show(cached, this.target);
    else if (!this.inFlight) this.fetch(this.target);
  }

  /** Fetches one address, shows it if it is still of use, and then goes on to the latest target. */
  async fetch(address) {
    const controller = new AbortController();
    const { signal } = controller;
    const isTarget = () => this.target.id === address.id;
    const onWait = () => {
      if (isTarget()) this.setNotice("Computing a long run. Change any setting to cancel it.");
      else controller.abort();
    };
    this.inFlight = controller;
    try {
      const payload = await this.cache.fetch(address, { signal, onWait });
      // A moving slider has passed this value, but it is closer to it than the run on screen.
      const isOnTheWay = this.target.fromSlider && this.target.id !== this.shownId;
      if (!this.isClosed && (isTarget() || isOnTheWay)) this.show(payload, address);
    } catch (error) {
      if (!(error instanceof RequestError || signal.aborted)) throw error;
      if (isTarget() && !signal.aborted) {
        this.reportFailure(error);
        return;
      }
    } finally {
      this.inFlight = null;
    }
    if (!this.isClosed) this.loadTarget();
  }

  /** Says why the target could not be fetched, and tries again later if that may help. */
  reportFailure({ message, isTransient }) {
    this.setNotice(isTransient ? `${message} Trying again…` : message);
    if (isTransient) this.retryTimer = setTimeout(() => this.loadTarget(), RETRY_MS);
  }

  /** Hands a payload to the player. The opening step applies to this one payload only. */
  show(payload, address) {
    const step = this.openingStep;
    this.openingStep = null;
    this.shownId = address.id;
    this.load({ ...payload, ...address, step });
  }
}
