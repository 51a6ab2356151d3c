// The messages that must reach the server, however often the connection is lost on the way.
// It never touches the DOM.

/** @import { FromPhone, Numbered } from "../types/classroom.js" */

/**
 * Keeps each message until a state says that the server has heard it. That a socket has taken a
 * message proves nothing, since lost Wi-Fi does not close one.
 * @template {object} Message
 */
export class Outbox {
  #send;
  #isHeld = true;
  /**
   * What the server has yet to hear, oldest first.
   * @type {Numbered<Message>[]}
   */
  waiting;
  lastNumber;

  /**
   * @param {(message: Numbered<Message>) => void} send
   * @param {{waiting?: Numbered<Message>[], lastNumber?: number}} [left] by an earlier page
   */
  constructor(send, { waiting = [], lastNumber = 0 } = {}) {
    this.#send = send;
    this.waiting = [...waiting];
    this.lastNumber = lastNumber;
  }

  /** @param {Message} message */
  add(message) {
    // The clock makes the numbers rise from one page or tab to the next.
    this.lastNumber = Math.max(Date.now(), this.lastNumber + 1);
    const numbered = { ...message, number: this.lastNumber };
    this.waiting.push(numbered);
    if (!this.#isHeld) this.#send(numbered);
  }

  /**
   * Adds a message that makes the waiting ones needless.
   * @param {Message} message
   */
  replace(message) {
    this.waiting = [];
    this.add(message);
  }

  /** Hears that the socket is lost, and sends nothing until the next one has brought a state. */
  hold() {
    this.#isHeld = true;
  }

  /**
   * Forgets what a state says was heard. After a socket's first state, it sends all the rest.
   * @param {number} heard
   */
  confirm(heard) {
    this.waiting = this.waiting.filter(({ number }) => number > heard);
    if (this.#isHeld) this.waiting.forEach((message) => this.#send(message));
    this.#isHeld = false;
  }
}

/**
 * Returns a phone's vote in a poll if the server has yet to hear of it, and otherwise null.
 * @param {Outbox<FromPhone>} outbox
 * @param {string | undefined} id the poll's
 */
export function unsentVote({ waiting }, id) {
  const value = waiting.findLast((answer) => answer.id === id)?.value;
  return typeof value === "number" ? value : null;
}
