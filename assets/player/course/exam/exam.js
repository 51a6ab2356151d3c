// The final test: one question at a time, and then the result. Python writes and marks it.

import { Activity, button } from "../activities/activity.js";
import { WHOLE_BOX } from "../activities/board.js";
import { OneTry } from "../one-try.js";
import { linkedTest, linkTo } from "./address.js";
import { paintPicture } from "./picture.js";
import { Result } from "./result.js";
import { el, setText } from "../../core/dom.js";
import { Grid } from "../../drawing/grid.js";
import { unpack } from "../../data/packing.js";

const NUMBERS = 1e6; // of tests that are handed out unasked
// From one test to the next. It is a prime, so that the whole of a bank is used before any repeats.
const STRIDE = 100_003;

/** Returns text in which no line can break at an equals sign. */
const unbroken = (text) => text.replaceAll(" = ", "\u00a0=\u00a0");

/** Returns the number of the test that the student opened last, or else a random one. */
function lastTest(progress) {
  const saved = progress.load("test");
  return Number.isInteger(saved) ? saved : Math.floor(Math.random() * NUMBERS);
}

/** The test that the address names, or else the last one opened. The browser keeps the answers. */
export class Exam extends Activity {
  static asksQuestions = true;

  constructor(player, run) {
    super(player, run, {});
    this.el.classList.add("exam");
    this.page = el("div", { class: "exam-page", tabindex: -1 });
    this.nextButton = button("", () => this.advance());
    this.nextButton.className = "go";
    this.coach.append(this.page);
    const { signal } = this.requests;
    addEventListener("beforeprint", () => this.addPrintout(), { signal });
    addEventListener("afterprint", () => this.printout?.remove(), { signal });
    this.open(linkedTest() ?? lastTest(player.progress));
  }

  question() {
    return { test: String(this.number) };
  }

  /** Opens a test where the student left it. `at` is the question on show. */
  open(number) {
    const saved = this.player.progress.load(`test/${number}`);
    this.number = number;
    this.sheet = Array.isArray(saved?.chosen) ? saved : { chosen: [], at: 0 };
    if (!this.isJudged) this.state.answer = null;
    this.result = null;
    this.el.dataset.picture = false;
    setText(this.tally, "");
    this.page.replaceChildren(el("p", { role: "status" }, "Making new runs for your test…"));
    this.update();
  }

  newTest() {
    const { progress } = this.player;
    let number = lastTest(progress);
    do number = (number + STRIDE) % NUMBERS;
    while (progress.load(`test/${number}`));
    progress.save("test", number);
    // The address must stop naming the old test, or a reload would bring it back.
    if (linkedTest()) location.assign(linkTo({ lesson: this.player.payload.lesson.key }));
    else this.open(number);
  }

  showError(error) {
    super.showError(error);
    this.page.replaceChildren();
    if (!error.isTransient)
      this.errorLine.lastChild.replaceWith(button("Take a new test", () => this.newTest()));
  }

  save() {
    this.player.progress.save("test", Number(this.number));
    this.player.progress.save(`test/${this.number}`, this.sheet);
  }

  get isAnswered() {
    return this.sheet.at < this.sheet.chosen.length;
  }

  /** Takes the student's choice, or with null shows the answer to a question left open. */
  choose(index) {
    const { sheet } = this;
    sheet.chosen.push(index);
    if (sheet.chosen.length === this.state.answer.questions.length) {
      sheet.date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
      this.markDone();
    }
    this.save();
    this.closeQuestion();
    this.repaint();
    this.nextButton.focus({ preventScroll: true });
    this.nextButton.scrollIntoView({ block: "nearest" });
  }

  closeQuestion() {
    this.asked.close(this.sheet.chosen[this.sheet.at]);
    this.nextButton.hidden = false;
  }

  /** Goes on from an answered question, and returns whether the test is still under way. */
  advance() {
    if (this.result) return false;
    if (!this.isJudged) return true;
    if (!this.isAnswered) {
      // Only in a lecture, since a student who scrolls with Page Down must not lose a question.
      if (this.player.isPresenting) this.choose(null);
      return true;
    }
    this.sheet.at += 1;
    this.refresh();
    this.page.focus({ preventScroll: true });
    this.coach.scrollTop = 0;
    this.player.root.scrollIntoView({ block: "start" });
    return true;
  }

  describe({ questions }) {
    const { at } = this.sheet;
    const current = questions[at];
    this.save();
    this.key.replaceChildren();
    this.picture = current?.picture;
    this.grid = this.picture?.grid && new Grid(unpack(this.picture.grid));
    this.board.window = this.picture?.window ?? WHOLE_BOX;
    Object.assign(this.el.dataset, { picture: Boolean(this.picture), begun: at > 0 });
    setText(this.tally, current ? `Question ${at + 1} of ${questions.length}` : "");
    if (current) this.ask(current, at + 1 === questions.length);
    else this.showResult(questions);
    this.player.relayout();
  }

  ask(current, isLast) {
    const key = `${this.number}/${this.sheet.at}`;
    this.asked = new OneTry({ ...current, key, lead: current.text }, (index) => this.choose(index));
    setText(this.nextButton, isLast ? "See my result" : "Next question");
    this.nextButton.hidden = true;
    if (this.isAnswered) this.closeQuestion();
    const share = this.sheet.at === 0 ? this.sharing() : "";
    this.page.replaceChildren(
      el("p", {}, unbroken(current.text)),
      this.asked.el,
      this.nextButton,
      share,
    );
  }

  showResult(questions) {
    const { chosen, date } = this.sheet;
    const answered = questions.map((each, i) => ({ ...each, chosen: chosen[i] }));
    this.result = new Result(this.player, this.number, answered, date);
    const actions = [
      button("Print", () => print()),
      button("Save", () => this.result.save()),
      button("Take a new test", () => this.newTest()),
    ];
    this.page.replaceChildren(
      ...this.result.summary(),
      el("div", { class: "actions" }, actions),
      el("details", {}, el("summary", {}, "Go through your answers"), this.result.review()),
      this.sharing(),
    );
  }

  /** Returns the line that offers this test's link. */
  sharing() {
    const href = linkTo({ lesson: this.player.payload.lesson.key, test: this.number });
    const link = el("a", { href }, `this link to test ${this.number}`);
    return el("p", { class: "muted" }, "To give a class the same questions, share ", link, ".");
  }

  /** Adds the result to the page, where exam.css has it printed in place of all else. */
  addPrintout() {
    this.printout?.remove();
    this.printout = this.result && document.body.appendChild(this.result.sheet());
  }

  paint(context) {
    if (this.picture) paintPicture(this.board, context, this.picture, this.grid, this.isAnswered);
    if (this.grid) this.showLandscapeKey();
  }
}
