// Python's sentence on how the run differs from the one before the latest change.

import { el, setText } from "../../core/dom.js";

/** @import { Host } from "../../types/host.js" */
/** @import { Inputs } from "../../types/view.js" */

/**
 * The sentence, with a button that goes to the step where the runs part. It stands with the step's
 * own sentence, until the viewer moves on to another step.
 */
export class WhatChanged {
  #state;
  #request = new AbortController();
  #sentence = el("span");
  #jump = el("button", { type: "button", onclick: () => this.#goToParting() }, "Go there");
  el = el("span", { class: "what-changed comparison" }, this.#sentence, " ", this.#jump);

  /** @param {Pick<Inputs, "state" | "host">} inputs */
  constructor({ state, host }) {
    this.#state = state;
    if (!state.isCompared) this.#compare(host);
  }

  /**
   * Fetches the sentence for the current pair of runs, if there is a pair.
   * @param {Host} host
   */
  async #compare(host) {
    const { previous, payload } = this.#state;
    if (!previous) return;
    const { signal } = this.#request;
    const change = await host.change?.(previous.query, signal).catch(() => null);
    // While a slider is held, this view outlives its payload.
    if (!signal.aborted && this.#state.payload === payload) this.#state.keepChange(change ?? null);
  }

  #goToParting() {
    const parting = this.#state.change?.parting ?? null;
    if (parting !== null) this.#state.goTo(parting, { animate: true });
  }

  /** Whether the step's sentence should give way, since the picture shows the whole run. */
  get replacesSentence() {
    return !this.el.hidden && this.#state.overview;
  }

  draw() {
    const { change, isCompared, isAtFirstRest, playhead } = this.#state;
    setText(this.#sentence, change?.sentence ?? "");
    // Until the new sentence comes the old one stays, faded, so that the words do not flicker.
    this.el.style.opacity = isCompared ? "1" : "0.35";
    this.el.hidden = !change || !isAtFirstRest;
    this.#jump.hidden = playhead.tick >= (change?.parting ?? 0);
  }

  dispose() {
    this.#request.abort();
  }
}
