// A phone's side of a poll: the choices to vote on, then the bars, and then the answer.

import { showBars } from "./bars.js";
import { el, setText } from "../core/dom.js";
import { Choices } from "../course/choices.js";

/** Returns the line under the choices, until the answer takes its place. */
function statusOf({ phase, follows, you }, vote) {
  if (phase === "closed") return vote === null ? "The vote is closed." : "Your vote was counted.";
  if (phase !== "open") return "";
  if (vote === null) return follows ? "Vote again: tap your answer." : "Tap your answer.";
  return vote === you?.value ? "Your vote is in. You can still change it." : "Sending your vote…";
}

export class Ballot {
  /** `vote(id, index)` hears of a tap on a choice. */
  constructor(vote) {
    this.vote = vote;
    this.status = el("p", { class: "muted", role: "status" });
    this.el = el("div", { class: "ballot" });
  }

  /** Shows a round, if it is a poll. `vote` is the index of this phone's choice, or null. */
  show(round, vote) {
    const isPoll = round?.kind === "choice";
    const stage = isPoll ? `${round.id}/${round.phase}` : null;
    const isNew = stage !== this.stage;
    if (isNew) this.el.replaceChildren(isPoll ? this.build(round, vote) : "");
    this.stage = stage;
    if (!isPoll) return;
    if (round.phase !== "revealed") this.asked.mark(vote);
    setText(this.status, statusOf(round, vote));
    if (isNew) this.bringIntoView();
  }

  /** Scrolls as far as it takes to see every choice. */
  bringIntoView() {
    this.el.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  build(round, vote) {
    const { id, phase, question, right, feedback } = round;
    const choices = round.choices.map((text, i) => ({
      text,
      right: right?.includes(i),
      feedback: feedback?.[i],
    }));
    const onchoose = (index) => this.vote(id, index);
    this.asked = new Choices({ question, choices }, { onchoose, isSecret: true });
    this.asked.feedback.before(this.status);
    for (const button of this.asked.buttons) button.disabled = phase !== "open";
    if (phase === "revealed") this.asked.close(vote);
    showBars(this.asked, round);
    return this.asked.el;
  }
}
