// The lecturer's side of a poll: it makes a round of whichever question is on the screen.

import { showBars } from "./bars.js";
import { favourite, nameOf, nextPress, opening, revealing } from "./poll.js";
import { el, setText } from "../core/dom.js";

const button = (text, onclick) => el("button", { type: "button", onclick }, text);

export class ProjectorPoll {
  /** `lecture` sends the messages, and remembers how often each question has been asked. */
  constructor(lecture) {
    this.lecture = lecture;
    this.asked = undefined; // the question on the screen, a `Choices`, or null if there is none
    this.id = null; // of that question's round
    this.round = null; // that round, once the server has told of it
    this.isFirst = true; // until a question has been put to the class from this page
    this.votes = el("span", { "data-testid": "gbnm-votes", "data-count": 0 });
    this.next = button("", () => this.showNext());
    this.again = button("Vote again", () => this.askAgain());
    this.el = el("div", { class: "poll" }, this.votes, this.again, this.next);
  }

  /** Takes the question that is on the screen now, or null. This is called for every frame. */
  follow(asked) {
    if (asked !== this.asked) {
      if (this.asked) showBars(this.asked);
      this.asked = asked;
      this.shownBars = null;
      if (asked) asked.feedback.before(this.el);
      else this.el.remove();
      this.open();
    } else if (asked && asked.isAnswered !== this.wasAnswered) this.show();
  }

  /** Puts the question's round on the phones, or takes away the round of a question that has gone. */
  open() {
    const { asked, lecture } = this;
    const message = asked && opening(asked, lecture.timesAsked[nameOf(asked)]);
    if (message && message.id !== this.id) lecture.send(message);
    if (!message && (this.id || lecture.state?.round?.kind === "choice"))
      lecture.send({ type: "dismiss" });
    this.id = message?.id ?? null;
    this.update();
    // After a reload, an answer that the class has already seen is shown again.
    if (this.isFirst && this.round?.phase === "revealed") queueMicrotask(() => this.showNext());
    if (message) this.isFirst = false;
  }

  /** Forgets what the server has been told, so that the next frame tells it again. */
  reset() {
    if (this.asked) showBars(this.asked);
    this.el.remove();
    this.asked = undefined;
    this.id = null;
    this.round = null;
  }

  /** Shows the class's latest state. */
  update() {
    const { round, phones } = this.lecture.state ?? {};
    const own = round?.id === this.id ? round : null;
    // A state that was on its way while the lecturer pressed must not open the poll again.
    const isStale = own?.phase === "open" && this.round?.id === own.id && this.round.isClosing;
    if (!isStale) this.round = own;
    this.phones = phones;
    this.show();
  }

  show() {
    const { asked, round } = this;
    this.wasAnswered = asked?.isAnswered;
    if (!asked) return;
    const { count = 0, phase = "open", result, before } = round ?? {};
    if (round && asked.isAnswered && phase !== "revealed") this.reveal();
    const outOf = Math.max(count, this.phones ?? 0);
    this.votes.dataset.count = count;
    const votes = `${count} ${count === 1 ? "vote" : "votes"}`;
    setText(this.votes, phase === "open" ? `${count} of ${outOf} answered` : votes);
    setText(this.next, phase === "open" ? "Show the bars" : "Show the answer");
    this.next.hidden = asked.isAnswered;
    this.next.disabled = !this.press;
    this.again.hidden = !this.canAskAgain;
    const bars = JSON.stringify([result, before, asked.isAnswered]);
    if (bars === this.shownBars) return;
    this.shownBars = bars;
    showBars(asked, { result, before });
    if (result) asked.el.scrollIntoView({ block: "nearest" });
  }

  get press() {
    return this.round && this.asked && nextPress(this.round, this.asked.isAnswered);
  }

  get canAskAgain() {
    return Boolean(this.round?.result) && !this.asked.isAnswered;
  }

  /** Shows the bars, or after them the answer. Returns false if neither is next. */
  showNext() {
    const { press, asked, round } = this;
    if (press === "bars") this.close();
    if (press === "answer")
      asked.onsettle(asked.order[favourite(round.result?.counts ?? [])] ?? null);
    return Boolean(press);
  }

  /** Takes the clicker's key, and returns false if it is the lesson's own. */
  advance() {
    const { round, asked, lecture } = this;
    // A hall always has an early voter, who must not close the poll before the lesson has played.
    const enough = lecture.player?.visit?.hasPlayLeft ? this.phones / 2 : 1;
    return Boolean(round && asked && nextPress(round, asked.isAnswered, enough)) && this.showNext();
  }

  close() {
    this.lecture.send({ type: "close", id: this.id });
    this.round = { ...this.round, phase: "closed", isClosing: true };
  }

  reveal() {
    if (this.round.phase === "open") this.close();
    this.lecture.send(revealing(this.asked, this.id));
    this.round = { ...this.round, phase: "revealed" };
  }

  /** Opens another round of the same question, to follow a discussion. */
  askAgain() {
    this.lecture.countAsking(nameOf(this.asked));
    this.open();
  }
}
