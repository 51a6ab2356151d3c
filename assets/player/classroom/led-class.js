// A class as its lecturer's page leads it. It never touches the DOM.

import { isEnding } from "./kept-classes.js";
import { LedPoll } from "./led-poll.js";
import { Outbox } from "./outbox.js";

/** @import { Greeting, LecturerState, Move, Refusal, Slide, ToLecturer } from "../types/classroom.js" */
/** @import { Connection, Handlers } from "./connection.js" */
/** @import { KeptClass, KeptClasses } from "./kept-classes.js" */

const COUNTS_WAIT_MS = 1000; // for the very latest counts, after which the kept ones will do
const LED_ELSEWHERE = "The class is now led from another tab.";

/**
 * @typedef {object} Listeners
 * @property {() => void} onstart hears that a new class has its code
 * @property {() => void} onchange hears of a state, a move or a lost connection
 * @property {(reason: string) => void} onrefusal
 * @property {(reason: string) => void} onleave hears that this page leads the class no more
 */

/** Whatever the lecturer does is kept in the browser first, and reaches the server when it can. */
export class LedClass {
  #classes;
  #listeners;
  #connection;
  /** @type {Outbox<Move>} */
  #outbox;
  #page = `${Math.random()}`;
  #hasLeft = false;
  #oncounts = () => {};
  /**
   * What the browser keeps of the class. It is null until a new class has its code.
   * @type {KeptClass | null}
   */
  kept = null;
  /**
   * The server's latest.
   * @type {LecturerState | null}
   */
  state = null;
  /** @type {"connecting" | "online" | "lost"} */
  link = "connecting";
  poll = new LedPoll(this);

  /**
   * @param {KeptClasses} classes
   * @param {KeptClass | null} resumed the class to go on with, or null to start one
   * @param {(handlers: Handlers<ToLecturer>) => Connection<ToLecturer>} connect
   * @param {Listeners} listeners
   */
  constructor(classes, resumed, connect, listeners) {
    this.#classes = classes;
    this.#listeners = listeners;
    this.#outbox = new Outbox((move) => this.#connection.send(move), resumed?.outbox);
    if (resumed) this.#claim(resumed);
    this.#connection = connect({
      greeting: () => this.#greeting(),
      onmessage: (message) => this.#take(message),
      onlost: () => {
        this.link = "lost";
        this.#outbox.hold();
        listeners.onchange();
      },
    });
  }

  /** The moves that the server has yet to hear of. */
  get waiting() {
    return this.#outbox.waiting;
  }

  get isEnding() {
    return Boolean(this.kept && isEnding(this.kept));
  }

  /** The server's clock, as far as it is sure to have got, or null if it has never been heard. */
  get clock() {
    const lead = this.kept?.clockLead ?? null;
    return lead === null ? null : Math.max(Date.now() / 1000 + lead, this.state?.clock ?? 0);
  }

  /** @param {KeptClass} kept */
  #claim(kept) {
    this.kept = { ...kept, leader: this.#page, changedAt: Date.now() };
    this.#classes.keep(this.kept);
    this.#classes.leadHere(kept.code);
  }

  /**
   * Changes what the browser keeps, and returns true. If another tab has taken the class up, this
   * one leaves it instead.
   * @param {Partial<KeptClass>} changes
   */
  keep(changes = {}) {
    if (!this.kept || this.#hasLeft) return false;
    const stored = this.#classes.find(this.kept.code) ?? this.kept;
    if (stored.leader !== this.#page) {
      this.#leave(LED_ELSEWHERE);
      return false;
    }
    const { waiting, lastNumber } = this.#outbox;
    const outbox = { waiting, lastNumber };
    const isSaved = stored.isSaved && (changes.counts ?? stored.counts) === stored.counts;
    this.kept = { ...this.kept, isSaved, outbox, changedAt: Date.now(), ...changes };
    this.#classes.keep(this.kept);
    return true;
  }

  /** @returns {Greeting} */
  #greeting() {
    if (!this.kept) return { type: "start" };
    this.keep();
    return { type: "resume", code: this.kept.code, secret: this.kept.secret, sentAt: Date.now() };
  }

  /** @param {Move} move */
  make(move) {
    if (!this.keep()) return;
    // An end that is waiting stays last, so that an answer shown meanwhile still closes its poll.
    const end = this.isEnding ? this.#outbox.waiting.pop() : null;
    this.#outbox.add(move);
    if (end) this.#outbox.add(end);
    this.keep();
    this.#listeners.onchange();
  }

  /** @param {Slide} slide */
  show(slide) {
    this.#connection.send({ type: "slide", ...slide });
  }

  /** Ends the class. It is over only once the server has said so. */
  end() {
    if (this.kept) this.make({ type: "end" });
    else this.#leave("");
  }

  /** Resolves once `kept` has the latest counts that can be had. */
  async updateCounts() {
    if (this.link !== "online") return;
    this.#connection.send({ type: "csv" });
    await new Promise((resolve) => {
      this.#oncounts = () => resolve(null);
      setTimeout(this.#oncounts, COUNTS_WAIT_MS);
    });
  }

  /** @param {ToLecturer} message */
  #take(message) {
    if (message.type === "state") this.#takeState(message);
    else if (message.type === "refused") this.#takeRefusal(message);
    else if (message.type === "started") this.#start(message);
    else {
      this.keep({ counts: message.text });
      if (message.isReply) this.#oncounts();
    }
  }

  /** @param {{code: string, secret: string}} started */
  #start({ code, secret }) {
    this.#claim({
      code,
      secret,
      leader: this.#page,
      changedAt: Date.now(),
      isOver: false,
      counts: "",
      isSaved: false,
      timesAsked: {},
      outbox: {},
      clockLead: null,
      spot: null,
    });
    this.#listeners.onstart();
  }

  /** @param {LecturerState} state */
  #takeState(state) {
    const isFirst = this.link !== "online";
    const waited = this.waiting.length;
    // A state was some time on its way, so the one that came fastest tells the clock best.
    const clockLead = state.clock - Date.now() / 1000;
    const isBetter = isFirst || clockLead > (this.kept?.clockLead ?? -Infinity);
    this.state = state;
    this.link = "online";
    this.#outbox.confirm(state.heard);
    if (isBetter || this.waiting.length < waited) this.keep(isBetter ? { clockLead } : {});
    if (!this.#hasLeft) this.#listeners.onchange();
  }

  /** @param {Refusal} refusal */
  #takeRefusal({ reason, isFinal, isOver, counts }) {
    if (!isFinal) return this.#listeners.onrefusal(reason);
    if (isOver) this.keep({ isOver, counts: counts ?? this.kept?.counts });
    this.#leave(reason);
  }

  /** @param {string} reason */
  #leave(reason) {
    if (this.#hasLeft) return;
    this.#hasLeft = true;
    this.#connection.close();
    this.#classes.leadHere(null);
    this.#listeners.onleave(reason);
  }
}
