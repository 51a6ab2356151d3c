// A phone's side of a poll: the choices to vote on, then the bars, and then the answer.

import { showBars } from "./bars.js";
import { voteStatus } from "./poll.js";
import { el, setText } from "../core/dom.js";
import { Choices } from "../course/choices.js";

/** @import { PhonePollRound } from "../types/classroom.js" */

export class Ballot {
  #vote;
  #status = el("p", { class: "muted", role: "status" });
  /**
   * The question on show, and the round, phase and bars for which it was built.
   * @type {{asked: Choices, stage: string} | null}
   */
  #shown = null;
  el = el("div", { class: "ballot" });

  /** @param {(id: string, index: number) => void} vote hears of a tap on a choice */
  constructor(vote) {
    this.#vote = vote;
  }

  /**
   * Shows a poll, or nothing for null.
   * @param {PhonePollRound | null} round
   * @param {number | null} unsent a vote that the server has yet to hear of
   */
  show(round, unsent) {
    if (!round) {
      this.#shown = null;
      this.el.replaceChildren();
      return;
    }
    const vote = (round.phase === "open" ? unsent : null) ?? round.you.value;
    const stage = JSON.stringify([round.id, round.phase, round.result, round.before]);
    const kept = this.#shown?.stage === stage ? this.#shown.asked : null;
    const asked = kept ?? this.#build(round, vote);
    this.#shown = { asked, stage };
    if (round.phase !== "revealed") asked.mark(vote);
    setText(this.#status, voteStatus(round, unsent));
    if (kept) return;
    this.el.replaceChildren(asked.el);
    this.bringIntoView();
  }

  /** Scrolls as far as it takes to see every choice. */
  bringIntoView() {
    this.el.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {PhonePollRound} round
   * @param {number | null} vote
   */
  #build(round, vote) {
    const { id, phase, question, right, feedback } = round;
    const choices = round.choices.map((text, i) => ({
      text,
      right: right?.includes(i),
      feedback: feedback?.[i],
    }));
    /** @param {number} index */
    const onchoose = (index) => this.#vote(id, index);
    const asked = new Choices({ question, choices }, { onchoose, isSecret: true });
    asked.feedback.before(this.#status);
    for (const button of asked.buttons) button.disabled = phase !== "open";
    if (phase === "revealed") asked.close(vote);
    showBars(asked, round);
    return asked;
  }
}
