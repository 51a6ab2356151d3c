// The lecturer's side of a poll: it makes a round of whichever question is on the screen.
// It never touches the DOM.

import { favourite, nameOf, nextPress, opening, revealing } from "./poll.js";

/** @import { Choices } from "../course/choices.js" */
/** @import { ProjectorPollRound } from "../types/classroom.js" */
/** @import { LedClass } from "./led-class.js" */

/** The phones have the question that the projector has, and its answer while the projector does. */
export class LedPoll {
  #class;
  /**
   * The id of the round that the class has been told of. It is null if that was that there is
   * none, and undefined until this page has told it anything.
   * @type {string | null | undefined}
   */
  #id;
  #isAnswerTold = false;
  #number = 1;
  /**
   * The question on the screen.
   * @type {Choices | null}
   */
  asked = null;

  /** @param {LedClass} ledClass */
  constructor(ledClass) {
    this.#class = ledClass;
  }

  /**
   * The question's round, once the server has told of it. It is closed from the moment of the press.
   * @returns {ProjectorPollRound | null}
   */
  get round() {
    const { state, waiting } = this.#class;
    const round = state?.round;
    if (round?.kind !== "choice" || round.id !== this.#id) return null;
    const isClosing = waiting.some(
      (move) => (move.type === "close" || move.type === "reveal") && move.id === round.id,
    );
    return isClosing && round.phase === "open" ? { ...round, phase: "closed" } : round;
  }

  get #isOnline() {
    return this.#class.link === "online";
  }

  get canAskAgain() {
    return this.#isOnline && Boolean(this.round?.result) && !this.asked?.isAnswered;
  }

  get canUndo() {
    return this.#number > 1 && this.round?.phase === "open" && !this.asked?.isAnswered;
  }

  /**
   * Takes the question that is on the screen. This is called for every frame, online or not.
   * @param {Choices | null} asked
   */
  follow(asked) {
    const isTold = this.#id !== undefined && Boolean(asked?.isAnswered) === this.#isAnswerTold;
    if (asked !== this.asked || !isTold) this.#tell(asked);
  }

  /**
   * Tells the class whatever it does not know yet of a question and its answer.
   * @param {Choices | null} asked
   */
  #tell(asked) {
    const { clock, kept } = this.#class;
    if (clock === null) return;
    const [toldId, wasAnswerTold] = [this.#id, this.#isAnswerTold];
    this.asked = asked;
    this.#number = (asked && kept?.timesAsked[nameOf(asked)]) ?? 1;
    this.#isAnswerTold = Boolean(asked?.isAnswered);
    const open = asked && opening(asked, this.#number);
    this.#id = open?.id ?? null;
    const isNew = this.#id !== toldId;
    if (!isNew && this.#isAnswerTold === wasAnswerTold) return;
    if (!asked || !open) return this.#class.make({ type: "withdraw" });
    if (isNew || !asked.isAnswered) this.#class.make(open);
    if (asked.isAnswered) this.#class.make(revealing(asked, open.id, clock));
  }

  /**
   * Returns what the next press shows, once `enough` have voted. Only the server has the bars, so
   * without it an open poll leaves the clicker to the lesson.
   */
  nextPress(enough = 1) {
    const { asked, round } = this;
    const press = asked && round && nextPress(round, asked.isAnswered, enough);
    return press === "bars" && !this.#isOnline ? null : press;
  }

  /** Shows the bars or the answer, and returns false if neither is next. */
  showNext(enough = 1) {
    const { asked, round } = this;
    const press = this.nextPress(enough);
    if (!asked || !round || !press) return false;
    if (press === "bars") this.#class.make({ type: "close", id: round.id });
    else {
      const place = favourite(round.result?.counts ?? []);
      asked.onsettle(place === null ? null : asked.order[place]);
    }
    return true;
  }

  /** Opens another round of the same question, to follow a discussion. */
  askAgain() {
    if (this.canAskAgain) this.#goToRound(this.#number + 1);
  }

  /** Goes back to the round before. Asking again brings back any votes that this one has. */
  undoAskingAgain() {
    if (this.canUndo) this.#goToRound(this.#number - 1);
  }

  /** @param {number} number */
  #goToRound(number) {
    if (!this.asked) return;
    const timesAsked = { ...this.#class.kept?.timesAsked, [nameOf(this.asked)]: number };
    this.#class.keep({ timesAsked });
    this.#tell(this.asked);
  }
}
