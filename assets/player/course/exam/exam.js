// The final test: one question at a time, and then the result. Python writes and marks it.

import { el, isTransient, setText } from "../../core/dom.js";
import { unpack } from "../../data/packing.js";
import { Grid } from "../../drawing/grid.js";
import { UNIT } from "../../drawing/viewport.js";
import { Activity, button } from "../activities/activity.js";
import { WHOLE_BOX } from "../activities/board.js";
import { OneTry } from "../one-try.js";
import { linkedTest, linkTo } from "./address.js";
import { paintPicture } from "./picture.js";
import { Result } from "./result.js";

/** @import { Progress } from "../../state/progress.js" */
/** @import { Exam as Test, ExamPicture, ExamQuestion } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { UnitWindow } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */

/**
 * What the browser keeps of one test.
 * @typedef {object} Sheet
 * @property {(number | null)[]} chosen for each question so far, the choice made, or null for none
 * @property {number} at the index of the question on show
 * @property {string} [date] the day on which it was finished
 */

const NUMBERS = 1e6; // of tests that are handed out unasked
// From one test to the next. It is a prime, so that the whole of a bank is used before any repeats.
const STRIDE = 100_003;

/**
 * Returns text in which no line can break at an equals sign.
 * @param {string} text
 */
const unbroken = (text) => text.replaceAll(" = ", "\u00a0=\u00a0");

/**
 * Returns the number of the test that the student opened last, or else a random one.
 * @param {Progress} progress
 */
function lastTest(progress) {
  const saved = progress.load("test");
  return Number.isInteger(saved) ? Number(saved) : Math.floor(Math.random() * NUMBERS);
}

/**
 * Returns the sheet of a test as the student left it, or else an empty one.
 * @param {Progress} progress
 * @param {string} number
 * @returns {Sheet}
 */
function sheetOf(progress, number) {
  const saved = /** @type {Sheet | null} */ (progress.load(`test/${number}`));
  return Array.isArray(saved?.chosen) ? saved : { chosen: [], at: 0 };
}

/**
 * Returns the window of a picture. One of the whole box gets the board's margin around it.
 * @param {{window: UnitWindow} | null} picture
 */
const windowOf = (picture) =>
  picture?.window && `${picture.window}` !== `${UNIT}` ? picture.window : WHOLE_BOX;

/**
 * The test that the address names, or else the last one opened. The browser keeps the answers.
 * @extends {Activity<"test", object>}
 */
export class Exam extends Activity {
  static asksQuestions = true;

  #openLesson;
  /** The test's number, as an address writes it. */
  #number = "";
  /** @type {Sheet} */
  #sheet = { chosen: [], at: 0 };
  #page = el("div", { class: "exam-page", tabindex: -1 });
  #nextButton = button("", () => this.advance());
  /** @type {Packed<ExamPicture> | null} */
  #picture = null;
  /** @type {Grid | null} */
  #grid = null;
  /** @type {Result | null} */
  #result = null;
  /** @type {HTMLElement | null} */
  #printout = null;
  /** @type {OneTry | null} */
  question = null;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    super(inputs, "test", {});
    this.#openLesson = inputs.host.openLesson;
    this.el.classList.add("exam");
    this.#nextButton.className = "go";
    this.coach.append(this.#page);
    const { signal } = this;
    addEventListener("beforeprint", () => this.#addPrintout(), { signal });
    addEventListener("afterprint", () => this.#printout?.remove(), { signal });
    this.#open(linkedTest() ?? `${lastTest(this.state.progress)}`);
  }

  query() {
    return { test: this.#number };
  }

  /**
   * Opens a test where the student left it.
   * @param {string} number
   */
  #open(number) {
    this.#number = number;
    this.#sheet = sheetOf(this.state.progress, number);
    if (!this.isJudged) this.work.answer = null;
    this.#result = null;
    this.el.dataset.picture = "false";
    setText(this.tally, "");
    this.#page.replaceChildren(el("p", { role: "status" }, "Making new runs for your test…"));
    this.update();
  }

  #newTest() {
    const { progress } = this.state;
    let number = lastTest(progress);
    do number = (number + STRIDE) % NUMBERS;
    while (progress.load(`test/${number}`));
    progress.save("test", number);
    // The address must stop naming the old test, or a reload would bring it back.
    if (linkedTest()) location.assign(linkTo({ lesson: this.lesson.key }));
    else this.#open(`${number}`);
  }

  /** @param {unknown} error */
  showError(error) {
    if (isTransient(error)) super.showError(error);
    else
      super.showError(
        error,
        button("Take a new test", () => this.#newTest()),
      );
    this.#page.replaceChildren();
  }

  #save() {
    this.state.progress.save("test", Number(this.#number));
    this.state.progress.save(`test/${this.#number}`, this.#sheet);
  }

  get #isAnswered() {
    return this.#sheet.at < this.#sheet.chosen.length;
  }

  /**
   * Takes the student's choice, or with null shows the answer to a question left open.
   * @param {number | null} index
   */
  #choose(index) {
    const sheet = this.#sheet;
    sheet.chosen.push(index);
    if (sheet.chosen.length === this.answer.questions.length) {
      sheet.date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
      this.markDone();
    }
    this.#save();
    this.#closeQuestion();
    this.repaint();
    this.#nextButton.focus({ preventScroll: true });
    this.#nextButton.scrollIntoView({ block: "nearest" });
  }

  #closeQuestion() {
    this.question?.close(this.#sheet.chosen[this.#sheet.at]);
    this.#nextButton.hidden = false;
  }

  /** Goes on from an answered question, and returns whether the test is still under way. */
  advance() {
    if (this.#result) return false;
    if (!this.isJudged) return true;
    if (!this.#isAnswered) {
      // Only in a lecture, since a student who scrolls with Page Down must not lose a question.
      if (this.state.isPresenting) this.#choose(null);
      return true;
    }
    this.#sheet.at += 1;
    this.refresh();
    this.#page.focus({ preventScroll: true });
    this.coach.scrollTop = 0;
    this.el.closest(".gbnm")?.scrollIntoView({ block: "start" });
    return true;
  }

  /** @param {Packed<Test>} answer */
  describe({ questions }) {
    const { at } = this.#sheet;
    const current = questions[at];
    this.#save();
    this.key.replaceChildren();
    this.#picture = current?.picture ?? null;
    this.#grid = this.#picture?.grid ? new Grid(unpack(this.#picture.grid)) : null;
    this.board.window = windowOf(this.#picture);
    Object.assign(this.el.dataset, { picture: Boolean(this.#picture), begun: at > 0 });
    setText(this.tally, current ? `Question ${at + 1} of ${questions.length}` : "");
    if (current) this.#ask(current, at + 1 === questions.length);
    else this.#showResult(questions);
    this.surface.relayout();
  }

  /**
   * @param {Packed<ExamQuestion>} current
   * @param {boolean} isLast
   */
  #ask(current, isLast) {
    const key = `${this.#number}/${this.#sheet.at}`;
    this.question = new OneTry({ ...current, key, lead: current.text }, (index) =>
      this.#choose(index),
    );
    setText(this.#nextButton, isLast ? "See my result" : "Next question");
    this.#nextButton.hidden = true;
    if (this.#isAnswered) this.#closeQuestion();
    const share = this.#sheet.at === 0 ? this.#sharing() : "";
    this.#page.replaceChildren(
      el("p", {}, unbroken(current.text)),
      this.question.el,
      this.#nextButton,
      share,
    );
  }

  /** @param {Packed<ExamQuestion>[]} questions */
  #showResult(questions) {
    const { chosen, date } = this.#sheet;
    const answered = questions.map((each, i) => ({ ...each, chosen: chosen[i] }));
    const lessons = this.state.payload.course?.lessons ?? [];
    this.#result = new Result(
      { lessons, openLesson: this.#openLesson },
      this.#number,
      answered,
      date,
    );
    const actions = [
      button("Print", () => print()),
      button("Save", () => this.#result?.save()),
      button("Take a new test", () => this.#newTest()),
    ];
    this.#page.replaceChildren(
      ...this.#result.summary(),
      el("div", { class: "actions" }, actions),
      el("details", {}, el("summary", {}, "Go through your answers"), this.#result.review()),
      this.#sharing(),
    );
  }

  /** Returns the line that offers this test's link. */
  #sharing() {
    const href = linkTo({ lesson: this.lesson.key, test: this.#number });
    const link = el("a", { href }, `this link to test ${this.#number}`);
    return el("p", { class: "muted" }, "To give a class the same questions, share ", link, ".");
  }

  /** Adds the result to the page, where exam.css has it printed in place of all else. */
  #addPrintout() {
    this.#printout?.remove();
    this.#printout = this.#result && document.body.appendChild(this.#result.sheet());
  }

  /** @param {CanvasRenderingContext2D} context */
  paint(context) {
    if (this.#picture) paintPicture(this, context, this.#picture, this.#grid, this.#isAnswered);
    if (this.#grid) this.showLandscapeKey();
  }
}
