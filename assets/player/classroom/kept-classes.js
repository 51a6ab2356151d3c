// What the lecturer's browser keeps of its classes. It never touches the DOM.

import { Progress } from "../state/progress.js";

/** @import { Move, Numbered } from "../types/classroom.js" */
/** @import { Spot } from "./spot.js" */

const IDLE_MS = 3 * 3600 * 1000; // after which the server ends a class (gbnm/classroom/limits.py)

/**
 * @typedef {object} KeptClass
 * @property {string} code
 * @property {string} secret
 * @property {string} leader names the page that leads it, which alone may change this record
 * @property {number} changedAt by the browser's clock
 * @property {boolean} isOver
 * @property {string} counts as CSV, or empty until somebody has answered
 * @property {boolean} isSaved whether the lecturer has these counts in a file
 * @property {Record<string, number>} timesAsked by the name of a question, if more than once
 * @property {{waiting?: Numbered<Move>[], lastNumber?: number}} outbox
 * @property {number | null} clockLead the seconds by which the server's clock is ahead, at least
 * @property {Spot | null} spot where the lecture is
 */

/** @param {KeptClass} kept */
export const hasUnsavedCounts = ({ counts, isSaved }) => Boolean(counts) && !isSaved;

/** @param {KeptClass} kept */
export const isOver = (kept) => kept.isOver || Date.now() - kept.changedAt > IDLE_MS;

/** @param {KeptClass} kept */
export const isEnding = ({ outbox }) => Boolean(outbox.waiting?.some(({ type }) => type === "end"));

/** @param {KeptClass} kept */
const isNeeded = (kept) => !isOver(kept) || hasUnsavedCounts(kept);

/** A class is kept until it is over and its counts are saved, whatever becomes of its tab. */
export class KeptClasses {
  #browser;
  #tab;

  /**
   * @param {() => Storage} browser returns the storage that all tabs share
   * @param {() => Storage} tab returns this tab's own
   */
  constructor(browser = () => localStorage, tab = () => sessionStorage) {
    this.#browser = new Progress(browser, "gbnm-class/");
    this.#tab = new Progress(tab, "gbnm-class/");
  }

  /** The classes, of which the one changed last is first. */
  get all() {
    const saved = this.#browser.load("classes");
    /** @type {KeptClass[]} */
    const classes = Array.isArray(saved) ? saved : [];
    return classes.filter(isNeeded);
  }

  /** @param {unknown} code */
  find(code) {
    return this.all.find((kept) => kept.code === code);
  }

  /** @param {KeptClass} kept */
  keep(kept) {
    const others = this.all.filter(({ code }) => code !== kept.code);
    this.#browser.save("classes", [kept, ...others].filter(isNeeded));
  }

  /**
   * Notes that some counts of a class are in a file.
   * @param {{code: string, counts: string}} saved
   */
  markSaved({ code, counts }) {
    const kept = this.find(code);
    if (kept?.counts === counts) this.keep({ ...kept, isSaved: true });
  }

  /**
   * Notes which class this tab leads. Only one tab does, so that a look at the next lesson in
   * another is not broadcast.
   * @param {string | null} code
   */
  leadHere(code) {
    this.#tab.save("led", code);
  }

  /** The class that a new page goes on with: its tab's, or one whose end is still to be sent. */
  get toResume() {
    const running = this.all.filter((kept) => !isOver(kept));
    return running.find(({ code }) => code === this.#tab.load("led")) ?? running.find(isEnding);
  }
}
