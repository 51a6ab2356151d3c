// The final test: one question at a time, and then the result. Python writes and marks it.

import { SECOND_TAP_MS } from "../../controls/second-tap.js";
import { el, isTransient, setText } from "../../core/dom.js";
import { unpack } from "../../data/packing.js";
import { Grid } from "../../drawing/grid.js";
import { UNIT } from "../../drawing/viewport.js";
import { Activity, button } from "../activities/activity.js";
import { WHOLE_BOX } from "../activities/board.js";
import { OneTry } from "../one-try.js";
import { linkedTest, linkTo } from "./address.js";
import { lastTest, newTest, sheetOf, testToOpen } from "./numbers.js";
import { paintPicture } from "./picture.js";
import { Result } from "./result.js";

/** @import { Exam as Test, ExamPicture, ExamQuestion } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { UnitWindow } from "../../types/scene.js" */
/** @import { RunInputs } from "../../types/view.js" */
/** @import { Sheet } from "./numbers.js" */

/**
 * Returns text in which no line can break at an equals sign.
 * @param {string} text
 */
const unbroken = (text) => text.replaceAll(" = ", "\u00a0=\u00a0");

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
  #bankSize;
  /** Says that this is not the test which the address names, if it is not. */
  #substitution = "";
  /** When the latest turn to another question was. */
  #turnedAt = -Infinity;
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
    this.#bankSize = inputs.host.bankSize;
    this.el.classList.add("exam");
    this.#nextButton.className = "go";
    this.coach.append(this.#page);
    const { signal } = this;
    addEventListener("beforeprint", () => this.#addPrintout(), { signal });
    addEventListener("afterprint", () => this.#printout?.remove(), { signal });
    const { progress } = this.state;
    const linked = linkedTest();
    const number = testToOpen(progress, linked ?? `${lastTest(progress)}`, this.#bankSize);
    if (this.#bankSize && linked && Number(linked) > Number(number))
      this.#substitution = `This file has only tests 0 to ${this.#bankSize - 1}, so this is test ${number}, not test ${linked}.`;
    this.#open(number);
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
    const number = newTest(this.state.progress, this.#bankSize);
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
      const isSecondPress = performance.now() < this.#turnedAt + SECOND_TAP_MS;
      if (this.state.isPresenting && !isSecondPress) this.#choose(null);
      return true;
    }
    this.#turn(1);
    return true;
  }

  /**
   * Goes back to the question before, which keeps its answer. Returns false only in a lecture that
   * has not begun the test, since the clicker must be able to reach the lesson before.
   */
  back() {
    if (this.isJudged && this.#sheet.at > 0) this.#turn(-1);
    return !this.state.isPresenting || this.#sheet.chosen.length > 0;
  }

  /** @param {number} by how many questions to go on, or back if it is negative */
  #turn(by) {
    this.#sheet.at += by;
    this.#turnedAt = performance.now();
    this.#result = null;
    this.refresh();
    this.#page.focus({ preventScroll: true });
    this.coach.scrollTop = 0;
    this.el.closest(".gbnm")?.scrollIntoView({ block: "start" });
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
    const isFirst = this.#sheet.at === 0;
    this.#page.replaceChildren(
      isFirst && this.#substitution ? el("p", { class: "alarm" }, this.#substitution) : "",
      el("p", {}, unbroken(current.text)),
      this.question.el,
      this.#nextButton,
      isFirst ? el("p", { class: "muted" }, "Your first choice counts.") : "",
      isFirst ? this.#sharing() : "",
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
