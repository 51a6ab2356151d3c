// A poll on the projector: its line of buttons under the question, and its bars.

import { showBars } from "./bars.js";
import { el, setText } from "../core/dom.js";

/** @import { Choices } from "../course/choices.js" */
/** @import { LedPoll } from "./led-poll.js" */

/** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
const button = (text, onclick) => el("button", { type: "button", onclick }, text);

export class ProjectorPoll {
  /** @type {LedPoll | null} */
  #poll = null;
  /**
   * The question that the line stands in.
   * @type {Choices | null}
   */
  #asked = null;
  #shownBars = "";
  #votes = el("span", { "data-testid": "gbnm-votes", "data-count": 0 });
  #next = button("", () => this.#poll?.showNext());
  #again = button("Vote again", () => this.#poll?.askAgain());
  #undo = button("Undo", () => this.#poll?.undoAskingAgain());
  // Undo stands apart, so that a second click on Vote again does not land on it.
  #el = el("div", { class: "poll" }, this.#undo, this.#votes, this.#again, this.#next);

  constructor() {
    this.#undo.title = "Go back to the vote before this one";
  }

  /**
   * Shows a poll as it stands, or nothing for null.
   * @param {LedPoll | null} poll
   * @param {number} phones how many are connected
   */
  show(poll, phones) {
    this.#poll = poll;
    const asked = poll?.asked ?? null;
    if (asked !== this.#asked) this.#moveTo(asked);
    if (!poll || !asked) return;
    const { count = 0, phase = "open", result, before } = poll.round ?? {};
    const votes = `${count} ${count === 1 ? "vote" : "votes"}`;
    const isOpen = phase === "open";
    this.#votes.dataset.count = `${count}`;
    setText(this.#votes, isOpen ? `${count} of ${Math.max(count, phones)} answered` : votes);
    setText(this.#next, isOpen ? "Show the bars" : "Show the answer");
    this.#next.hidden = asked.isAnswered;
    this.#next.disabled = !poll.nextPress();
    this.#again.hidden = !poll.canAskAgain;
    this.#undo.hidden = !poll.canUndo;
    const bars = JSON.stringify([result, before, asked.isAnswered]);
    if (bars === this.#shownBars) return;
    this.#shownBars = bars;
    showBars(asked, { result, before });
    if (result) asked.el.scrollIntoView({ block: "nearest" });
  }

  /** @param {Choices | null} asked */
  #moveTo(asked) {
    if (this.#asked) showBars(this.#asked);
    this.#asked = asked;
    this.#shownBars = "";
    if (asked) asked.feedback.before(this.#el);
    else this.#el.remove();
  }
}
