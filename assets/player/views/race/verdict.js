// Who wins a race or a pair over many seeds, as the runs arrive, and how a race is made fair.

import { Menu } from "../../controls/menu.js";
import { el, isTransient, messageOf, setText } from "../../core/dom.js";

/** @import { Host } from "../../types/host.js" */
/** @import { Inputs } from "../../types/view.js" */
/** @import { Verdict as Answer } from "../../types/answers.js" */

const POLL_MS = 500;
const RETRY_MS = 3000;
const START_DELAY_MS = 250; // a slider that is being dragged has moved on by then

/** Python's sentence on the two sides over many seeds. It is fetched until it is complete. */
export class Verdict {
  #state;
  #request = new AbortController();
  #timer = 0;
  #words = el("p", { role: "status" });
  el;

  /** @param {Inputs} inputs */
  constructor({ state, host }) {
    const { race } = state.payload;
    const { verdict } = state;
    const fetchVerdict = host.verdict;
    this.#state = state;
    const menu =
      race && new Menu("Is it fair?", () => race.fairness.map((each) => el("p", {}, each)));
    this.el = el("div", { class: "verdict", "data-testid": "gbnm-verdict" }, this.#words, menu?.el);
    if (verdict?.done) this.#show(verdict);
    else if (verdict && fetchVerdict) {
      this.#show(verdict);
      this.#timer = setTimeout(() => this.#ask(fetchVerdict), START_DELAY_MS);
    } else this.#show({ sentence: "This is one seed, so any difference may be luck.", done: true });
  }

  /**
   * Fetches the verdict so far, and polls until it is complete.
   * @param {NonNullable<Host["verdict"]>} fetchVerdict
   */
  async #ask(fetchVerdict) {
    const { signal } = this.#request;
    try {
      const answer = await fetchVerdict(signal);
      if (signal.aborted) return;
      this.#show(answer);
      if (answer.done) this.#state.keepVerdict(answer);
      else this.#timer = setTimeout(() => this.#ask(fetchVerdict), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.#show({ sentence: messageOf(error), done: !isTransient(error) });
      if (isTransient(error)) this.#timer = setTimeout(() => this.#ask(fetchVerdict), RETRY_MS);
    }
  }

  /** @param {Answer} verdict */
  #show({ sentence, done }) {
    setText(this.#words, sentence);
    this.el.dataset.done = `${done}`;
    this.#words.ariaBusy = `${!done}`;
  }

  draw() {}

  dispose() {
    clearTimeout(this.#timer);
    this.#request.abort();
  }
}
