// Who wins over many seeds, as the runs arrive, and how the race is made fair.

import { Menu } from "../../controls/menu.js";
import { el, setText } from "../../core/dom.js";

const POLL_MS = 500;
const RETRY_MS = 3000;
const START_DELAY_MS = 250; // a slider that is being dragged has moved on by then

/** Python's sentence on the race over many seeds. It is fetched unless the payload has it. */
export class Verdict {
  constructor(player) {
    const { fairness, verdict } = player.payload.race;
    this.player = player;
    this.request = new AbortController();
    this.words = el("p", { role: "status" });
    const menu = new Menu("Is it fair?", () => fairness.map((each) => el("p", {}, each)));
    this.el = el("div", { class: "verdict" }, this.words, menu.el);
    if (verdict) this.show(verdict);
    else if (player.host.verdict) {
      this.show({ sentence: "One race may be luck. Racing again on many seeds…", done: false });
      this.timer = setTimeout(() => this.ask(), START_DELAY_MS);
    } else this.show({ sentence: "This is one race on one seed, so it may be luck.", done: true });
  }

  /** Fetches the verdict so far, and polls until it is complete. */
  async ask() {
    const { signal } = this.request;
    try {
      const answer = await this.player.host.verdict(signal);
      if (signal.aborted) return;
      this.show(answer);
      if (answer.done) this.player.payload.race.verdict = answer;
      else this.timer = setTimeout(() => this.ask(), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.show({ sentence: error.message, done: !error.isTransient });
      if (error.isTransient) this.timer = setTimeout(() => this.ask(), RETRY_MS);
    }
  }

  show({ sentence, done }) {
    setText(this.words, sentence);
    this.el.dataset.done = done;
    this.words.ariaBusy = !done;
  }

  draw() {}

  dispose() {
    clearTimeout(this.timer);
    this.request.abort();
  }
}
