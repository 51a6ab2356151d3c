// What the activities share: a board, words beside it, and the requests that have Python judge.

import { el, messageOf } from "../../core/dom.js";
import { Board } from "./board.js";

/** @import { Viewport } from "../../drawing/viewport.js" */
/** @import { ActivityAnswers } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { ActivityName, Lesson } from "../../types/payload.js" */
/** @import { RunInputs } from "../../types/view.js" */

/**
 * Python's answer to an activity. It stays packed, so that the browser can store it as JSON.
 * @template {ActivityName} Name
 * @typedef {Packed<ActivityAnswers[Name]>} Answer
 */

/** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
export const button = (text, onclick) => el("button", { type: "button", onclick }, text);

/**
 * The base of the activities. A subclass calls `begin` at the end of its constructor, and gives
 * `query`, `describe` and `paint`.
 * @template {ActivityName} Name
 * @template {object} Work what the student has done so far
 */
export class Activity {
  /** Whether it has questions with choices, which a class answers by a poll. */
  static asksQuestions = false;

  #name;
  #host;
  #storageKey;
  #requests = new AbortController();
  #isFetching = false;
  /** It changes whenever the board must be painted again. */
  #version = 0;
  tally = el("b");
  key = el("span", { class: "muted" });
  words = el("div", { class: "coach-words", role: "status" });
  errorLine = el("p", { role: "alert", hidden: true });
  coach = el("div", { class: "coach" }, this.errorLine);
  /**
   * The student's work, with Python's latest `answer` and the query that was `asked` for it. It
   * outlasts a reload.
   * @type {Work & {answer?: Answer<Name> | null, asked?: string}}
   */
  work;

  /**
   * @param {RunInputs} inputs
   * @param {Name} name
   * @param {Work} fresh the work before the student has acted
   */
  constructor({ state, surface, host, run }, name, fresh) {
    this.state = state;
    this.surface = surface;
    this.run = run;
    this.lesson = /** @type {Lesson} */ (state.payload.lesson);
    this.#name = name;
    this.#host = host;
    this.#storageKey = `${this.lesson.key}/${state.payload.query}`;
    this.work = /** @type {Work | null} */ (state.answers.load(this.#storageKey)) ?? fresh;
    this.board = new Board(surface, this.lesson.title);
    const table = el("section", { class: "table" }, el("header", {}, this.tally, this.key));
    table.append(this.board.el);
    this.el = el("div", { class: "activity" }, table, this.coach);
  }

  /**
   * Returns what Python must know of the work to judge it.
   * @abstract
   * @type {() => Record<string, unknown>}
   */
  query() {
    return {};
  }

  /**
   * Writes the words for an answer.
   * @abstract
   * @type {(answer: Answer<Name>) => void}
   */
  describe() {}

  /**
   * Paints the board for an answer.
   * @abstract
   * @type {(context: CanvasRenderingContext2D, viewport: Viewport, answer: Answer<Name>) => void}
   */
  paint() {}

  /** It is aborted when the activity leaves the screen. */
  get signal() {
    return this.#requests.signal;
  }

  /** Python's latest answer, for the steps that can only follow one. */
  get answer() {
    if (!this.work.answer) throw new Error("The activity has no answer yet.");
    return this.work.answer;
  }

  /** Whether Python's latest answer is about the current work. */
  get isJudged() {
    return this.work.asked === JSON.stringify(this.query());
  }

  /**
   * Adds the subclass's controls beside the board, and asks Python for the first time.
   * @param {...HTMLElement} controls
   */
  begin(...controls) {
    this.coach.append(...controls);
    this.update();
  }

  /** Shows the current work and has Python judge it. Call this after any change of the work. */
  update() {
    this.refresh();
    this.fetchAnswer();
  }

  /** Rewrites the words and repaints the board from the latest answer. */
  refresh() {
    // A page that got shorter would slide the board away from under a finger.
    this.coach.style.setProperty("--tallest", `${this.coach.offsetHeight}px`);
    if (this.work.answer) this.describe(this.work.answer);
    this.el.dataset.judged = `${this.isJudged}`;
    this.state.answers.save(this.#storageKey, this.work);
    this.repaint();
  }

  repaint() {
    this.#version += 1;
    this.surface.redraw();
  }

  /** Ticks the activity's lesson off in the course. */
  markDone() {
    this.state.progress.markDone(this.lesson.key);
  }

  /**
   * Asks Python until its answer is about the current work. Only one request is in flight at a
   * time, so that a drag does not flood the server.
   */
  async fetchAnswer() {
    if (this.#isFetching) return;
    const { signal } = this;
    this.el.dataset.judged = `${this.isJudged}`;
    this.#isFetching = true;
    while (!this.isJudged) {
      const query = this.query();
      const asked = JSON.stringify(query);
      const answer = await this.#host
        .activity?.({ activity: this.#name, ...query }, signal)
        .catch((error) => this.showError(error));
      if (!answer || signal.aborted) break;
      this.errorLine.hidden = true;
      Object.assign(this.work, { answer, asked });
      this.refresh();
    }
    this.#isFetching = false;
  }

  /**
   * Shows why a request failed, with a button that by default sends it again.
   * @param {unknown} error
   */
  showError(error, remedy = button("Ask again", () => this.update())) {
    this.errorLine.replaceChildren(el("span", { class: "alarm" }, messageOf(error)), " ", remedy);
    this.errorLine.hidden = false;
  }

  /**
   * Shows paragraphs beside the board. Unchanged ones stay, or a screen reader would repeat them.
   * @param {...(string | HTMLElement)} paragraphs
   */
  say(...paragraphs) {
    const nodes = paragraphs
      .filter(Boolean)
      .map((each) => (typeof each === "string" ? el("p", {}, each) : each));
    if (nodes.map((node) => node.textContent).join("") !== this.words.textContent)
      this.words.replaceChildren(...nodes);
  }

  showLandscapeKey() {
    const { low, high } = this.surface.theme.landscape;
    const [left, right] = this.run.sign > 0 ? [low, high] : [high, low];
    this.showKey("low", left, right, "high");
  }

  /**
   * Shows a colour ramp from `left` to `right`, between the labels `from` and `to`.
   * @param {string} from
   * @param {number[]} left
   * @param {number[]} right
   * @param {string} to
   */
  showKey(from, left, right, to) {
    const style = `background: linear-gradient(to right, rgb(${left}), rgb(${right}))`;
    this.key.replaceChildren(from, el("span", { class: "ramp", style }), to);
  }

  /**
   * Paints the board, if `repaint` has been called or any of a subclass's `inputs` has changed.
   * @param {...unknown} inputs
   */
  paintBoard(...inputs) {
    this.board.paint([this.#version, ...inputs], (context, viewport) => {
      this.key.replaceChildren();
      if (this.work.answer) this.paint(context, viewport, this.work.answer);
    });
  }

  draw() {
    this.paintBoard();
  }

  dispose() {
    this.#requests.abort();
  }
}
