// What the activities share: a board, words beside it, and the requests that have Python judge.

import { Board } from "./board.js";
import { el } from "../../core/dom.js";

export const button = (text, onclick) => el("button", { type: "button", onclick }, text);

/**
 * The base of the activities. A subclass calls `begin` at the end of its constructor, and gives
 * `question()`, the state to send to Python; `describe(answer)`, which writes the words; and
 * `paint(context, viewport, answer)`, which draws the board.
 */
export class Activity {
  /** `fresh` is the state before the student has acted. The state outlasts a reload. */
  constructor(player, run, fresh) {
    const { lesson, query } = player.payload;
    this.name = `${lesson.key}/${query}`;
    this.player = player;
    this.run = run;
    this.state = player.answers.load(this.name) ?? fresh;
    this.requests = new AbortController();
    this.board = new Board(player, lesson.title);
    this.tally = el("b");
    this.key = el("span", { class: "muted" });
    this.words = el("div", { class: "coach-words", role: "status" });
    this.errorLine = el("p", { role: "alert", hidden: true });
    this.coach = el("div", { class: "coach" }, this.errorLine);
    const table = el("section", { class: "table" }, el("header", {}, this.tally, this.key));
    table.append(this.board.el);
    this.el = el("div", { class: "activity" }, table, this.coach);
  }

  /** Adds the subclass's controls beside the board, and asks Python the first question. */
  begin(...controls) {
    this.coach.append(...controls);
    this.update();
  }

  /** Whether Python's latest answer is about the current state. */
  get isJudged() {
    return this.state.asked === JSON.stringify(this.question());
  }

  /** Shows the current state and has Python judge it. Call this after any change of the state. */
  update() {
    this.refresh();
    this.fetchAnswer();
  }

  /** Rewrites the words and repaints the board from the latest answer. */
  refresh() {
    // A page that got shorter would slide the board away from under a finger.
    this.coach.style.setProperty("--tallest", `${this.coach.offsetHeight}px`);
    if (this.state.answer) this.describe(this.state.answer);
    this.el.dataset.judged = this.isJudged;
    this.player.answers.save(this.name, this.state);
    this.repaint();
  }

  repaint() {
    this.version = Symbol();
    this.player.redraw();
  }

  /** Ticks the activity's lesson off in the course. */
  markDone() {
    this.player.progress.markDone(this.player.payload.lesson.key);
  }

  /**
   * Asks Python until its answer is about the current state. Only one request is in flight at a
   * time, so that a drag does not flood the server.
   */
  async fetchAnswer() {
    if (this.isFetching) return;
    const { signal } = this.requests;
    this.el.dataset.judged = this.isJudged;
    this.isFetching = true;
    while (!this.isJudged) {
      const question = this.question();
      const asked = JSON.stringify(question);
      const activity = this.player.payload.lesson.activity;
      const answer = await this.player.host
        .judge({ activity, ...question }, signal)
        .catch((error) => this.showError(error));
      if (!answer || signal.aborted) break;
      this.errorLine.hidden = true;
      Object.assign(this.state, { answer, asked });
      this.refresh();
    }
    this.isFetching = false;
  }

  /** Shows why a request failed, with a button that sends it again. */
  showError({ message }) {
    const again = button("Ask again", () => this.update());
    this.errorLine.replaceChildren(el("span", { class: "alarm" }, message), " ", again);
    this.errorLine.hidden = false;
  }

  /**
   * Shows paragraphs beside the board. Unchanged ones stay, or a screen reader would repeat them.
   */
  say(...paragraphs) {
    const nodes = paragraphs
      .filter(Boolean)
      .map((each) => (each.append ? each : el("p", {}, each)));
    if (nodes.map((node) => node.textContent).join("") !== this.words.textContent)
      this.words.replaceChildren(...nodes);
  }

  showLandscapeKey() {
    const { low, high } = this.player.theme.landscape;
    const [left, right] = this.run.sign > 0 ? [low, high] : [high, low];
    this.showKey("low", left, right, "high");
  }

  /** Shows a colour ramp from `left` to `right`, between the labels `from` and `to`. */
  showKey(from, left, right, to) {
    const style = `background: linear-gradient(to right, rgb(${left}), rgb(${right}))`;
    this.key.replaceChildren(from, el("span", { class: "ramp", style }), to);
  }

  draw() {
    this.board.paint([this.version], (context, viewport) => {
      this.key.replaceChildren();
      if (this.state.answer) this.paint(context, viewport, this.state.answer);
    });
  }

  dispose() {
    this.requests.abort();
  }
}
