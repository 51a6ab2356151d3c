// The lecturer's side of a poll: it makes a round of whichever question is on the screen.

import { showBars } from "./bars.js";
import { favourite, nameOf, nextPress, opening, revealing } from "./poll.js";
import { el, setText } from "../core/dom.js";

/** @import { Choices } from "../course/choices.js" */
/** @import { FromLecturer, LecturerState, ProjectorPollRound } from "../types/classroom.js" */

/**
 * What a poll needs of the class.
 * @typedef {object} PolledClass
 * @property {(message: FromLecturer) => void} send
 * @property {() => LecturerState | null} state returns the server's latest
 * @property {(name: string) => number} timesAsked returns the number of a question's latest round
 * @property {(name: string) => void} countAsking raises that number
 */

/** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
const button = (text, onclick) => el("button", { type: "button", onclick }, text);

export class ProjectorPoll {
  #class;
  /**
   * The question on the screen. It is null if there is none, and undefined until a frame has told.
   * @type {Choices | null | undefined}
   */
  #asked;
  /**
   * The id of that question's round.
   * @type {string | null}
   */
  #id = null;
  /**
   * That round, once the server has told of it. It `isClosing` until the server has heard so.
   * @type {(ProjectorPollRound & {isClosing?: boolean}) | null}
   */
  #round = null;
  #phones = 0;
  /** It is true until a question has been put to the class from this page. */
  #isFirst = true;
  #wasAnswered = false;
  #shownBars = "";
  #votes = el("span", { "data-testid": "gbnm-votes", "data-count": 0 });
  #next = button("", () => this.#showNext());
  #again = button("Vote again", () => this.askAgain());
  #el = el("div", { class: "poll" }, this.#votes, this.#again, this.#next);

  /** @param {PolledClass} polledClass */
  constructor(polledClass) {
    this.#class = polledClass;
  }

  get hasQuestion() {
    return Boolean(this.#asked);
  }

  get canAskAgain() {
    return Boolean(this.#round?.result) && !this.#asked?.isAnswered;
  }

  /**
   * Takes the question that is on the screen. This is called for every frame.
   * @param {Choices | null} asked
   */
  follow(asked) {
    if (asked !== this.#asked) {
      if (this.#asked) showBars(this.#asked);
      this.#asked = asked;
      this.#shownBars = "";
      if (asked) asked.feedback.before(this.#el);
      else this.#el.remove();
      this.#open();
    } else if (asked && asked.isAnswered !== this.#wasAnswered) this.#show();
  }

  /** Puts the question's round on the phones, or takes away the round of a question that has gone. */
  #open() {
    const asked = this.#asked;
    const { send, state, timesAsked } = this.#class;
    const message = asked && opening(asked, timesAsked(nameOf(asked)));
    if (message && message.id !== this.#id) send(message);
    if (!message && (this.#id || state()?.round?.kind === "choice")) send({ type: "dismiss" });
    this.#id = message?.id ?? null;
    this.update();
    // After a reload, an answer that the class has already seen is shown again.
    if (this.#isFirst && this.#round?.phase === "revealed") queueMicrotask(() => this.#showNext());
    if (message) this.#isFirst = false;
  }

  /** Forgets what the server has been told, so that the next frame tells it again. */
  reset() {
    if (this.#asked) showBars(this.#asked);
    this.#el.remove();
    this.#asked = undefined;
    this.#id = null;
    this.#round = null;
  }

  /** Shows the class's latest state. */
  update() {
    const { round, phones = 0 } = this.#class.state() ?? {};
    const own = round?.kind === "choice" && round.id === this.#id ? round : null;
    // A state that was on its way while the lecturer pressed must not open the poll again.
    const isStale = own?.phase === "open" && this.#round?.id === own.id && this.#round.isClosing;
    if (!isStale) this.#round = own;
    this.#phones = phones;
    this.#show();
  }

  #show() {
    const asked = this.#asked;
    const round = this.#round;
    if (!asked) return;
    this.#wasAnswered = asked.isAnswered;
    const { count = 0, phase = "open", result, before } = round ?? {};
    if (round && asked.isAnswered && phase !== "revealed") this.#reveal(asked, round);
    const outOf = Math.max(count, this.#phones);
    this.#votes.dataset.count = `${count}`;
    const votes = `${count} ${count === 1 ? "vote" : "votes"}`;
    setText(this.#votes, phase === "open" ? `${count} of ${outOf} answered` : votes);
    setText(this.#next, phase === "open" ? "Show the bars" : "Show the answer");
    this.#next.hidden = asked.isAnswered;
    this.#next.disabled = !(round && nextPress(round, asked.isAnswered));
    this.#again.hidden = !this.canAskAgain;
    const bars = JSON.stringify([result, before, asked.isAnswered]);
    if (bars === this.#shownBars) return;
    this.#shownBars = bars;
    showBars(asked, { result, before });
    if (result) asked.el.scrollIntoView({ block: "nearest" });
  }

  /**
   * Shows the bars once `enough` have voted, or after them the answer. Returns false if neither is
   * next.
   */
  #showNext(enough = 1) {
    const asked = this.#asked;
    const round = this.#round;
    if (!asked || !round) return false;
    const press = nextPress(round, asked.isAnswered, enough);
    if (press === "bars") this.#close(round);
    if (press === "answer") {
      const place = favourite(round.result?.counts ?? []);
      asked.onsettle(place === null ? null : asked.order[place]);
    }
    return Boolean(press);
  }

  /**
   * Takes the clicker's key, and returns false if it is the lesson's own.
   * @param {boolean} hasPlayLeft whether the lesson has yet to be played
   */
  advance(hasPlayLeft) {
    // A hall always has an early voter, who must not close the poll before the lesson has played.
    return this.#showNext(hasPlayLeft ? this.#phones / 2 : 1);
  }

  /** @param {ProjectorPollRound} round */
  #close(round) {
    this.#class.send({ type: "close", id: round.id });
    this.#round = { ...round, phase: "closed", isClosing: true };
  }

  /**
   * @param {Choices} asked
   * @param {ProjectorPollRound} round
   */
  #reveal(asked, round) {
    if (round.phase === "open") this.#close(round);
    this.#class.send(revealing(asked, round.id));
    this.#round = { ...(this.#round ?? round), phase: "revealed" };
  }

  /** Opens another round of the same question, to follow a discussion. */
  askAgain() {
    if (!this.#asked) return;
    this.#class.countAsking(nameOf(this.#asked));
    this.#open();
  }
}
