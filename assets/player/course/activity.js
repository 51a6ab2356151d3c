// What the activities share: a board, words beside it, and putting questions to Python.

import { Board } from "./board.js";
import { el } from "../core/dom.js";

export const button = (text, onclick) => el("button", { type: "button", onclick }, text);

export const verdict = (isRight, headline, ...more) =>
  el("p", { class: "feedback", "data-right": String(isRight) }, el("b", {}, headline), ...more);

/** A subclass gives `question()`, `describe()` and `paint()`, and calls `begin`. */
export class Activity {
  /** `fresh` is the state before the student has done anything; it outlasts this view. */
  constructor(stage, run, fresh) {
    const { lesson, query } = stage.show;
    const key = `activity/${lesson.key}/${query}`;
    if (!stage.answers.has(key)) stage.answers.set(key, fresh);
    this.stage = stage;
    this.run = run;
    this.state = stage.answers.get(key);
    this.requests = new AbortController();
    this.board = new Board(stage, lesson.title);
    this.tally = el("b");
    this.key = el("span", { class: "muted" });
    this.words = el("div", { class: "coach-words", role: "status" });
    this.fault = el("p", { role: "alert", hidden: true });
    this.coach = el("div", { class: "coach" }, this.fault);
    const table = el("section", { class: "table" }, el("header", {}, this.tally, this.key));
    table.append(this.board.el);
    this.el = el("div", { class: "activity" }, table, this.coach);
  }

  begin(...controls) {
    this.coach.append(...controls);
    this.update();
  }

  /** Whether the answer that is held is to the state as it stands. */
  get isJudged() {
    return this.state.asked === JSON.stringify(this.question());
  }

  /** Call after any change of the state. */
  update() {
    this.refresh();
    this.ask();
  }

  refresh() {
    // A page that got shorter would slide the board away from under a finger.
    this.coach.style.setProperty("--tallest", `${this.coach.offsetHeight}px`);
    if (this.state.answer) this.describe(this.state.answer);
    this.el.dataset.judged = this.isJudged;
    this.version = Symbol();
    this.stage.redraw();
  }

  /** One question at a time, and then the latest: a drag must not flood the server. */
  async ask() {
    if (this.isAsking) return;
    const { signal } = this.requests;
    this.el.dataset.judged = this.isJudged;
    this.isAsking = true;
    while (!this.isJudged) {
      const question = this.question();
      const asked = JSON.stringify(question);
      const activity = this.stage.show.lesson.activity;
      const answer = await this.stage.host
        .judge({ activity, ...question }, signal)
        .catch((error) => this.report(error));
      if (!answer || signal.aborted) break;
      this.fault.hidden = true;
      Object.assign(this.state, { answer, asked });
      this.refresh();
    }
    this.isAsking = false;
  }

  report({ message }) {
    const again = button("Ask again", () => this.update());
    this.fault.replaceChildren(el("span", { class: "alarm" }, message), " ", again);
    this.fault.hidden = false;
  }

  /** Unchanged words are left alone, or a screen reader would say them again. */
  say(...paragraphs) {
    const nodes = paragraphs
      .filter(Boolean)
      .map((each) => (each.append ? each : el("p", {}, each)));
    if (nodes.map((node) => node.textContent).join("") !== this.words.textContent)
      this.words.replaceChildren(...nodes);
  }

  showGroundKey() {
    const { low, high } = this.stage.theme.ground;
    const [left, right] = this.run.sign > 0 ? [low, high] : [high, low];
    this.showKey("low", left, right, "high");
  }

  showKey(from, left, right, to) {
    const style = `background: linear-gradient(to right, rgb(${left}), rgb(${right}))`;
    this.key.replaceChildren(from, el("span", { class: "ramp", style }), to);
  }

  draw() {
    this.board.paint([this.version], (context, view) => {
      this.key.replaceChildren();
      if (this.state.answer) this.paint(context, view, this.state.answer);
    });
  }

  dispose() {
    this.requests.abort();
  }
}
