// What the games' views share: a heading, a picture, words beside it, and their own repainting.

import { el, setText } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";
import { Board } from "../../course/activities/board.js";

const MARGIN = 0.05; // beyond the box, so that a ring around a point on a bound is drawn whole

/** Returns one entry of a picture's key. */
export const keyEntry = (shape, colour, text) =>
  el("span", {}, inlineMark({ shape, colour }), text);

/**
 * The base of the games' views. A subclass puts its picture in `picture`, and gives
 * `describe(round)`, which writes the words, and `paint(round)` if it has a canvas.
 */
export class Game {
  constructor(player, send, className) {
    this.player = player;
    this.send = send;
    // The player as a canvas of this view sees it: with the view's own size of type and layouts.
    this.screen = Object.assign(Object.create(player), { layoutCount: 0 });
    this.title = el("h2");
    this.subtitle = el("p", { class: "muted" });
    this.picture = el("div", { class: "game-picture" });
    this.headline = el("p", { class: "game-headline" });
    this.sentence = el("p");
    this.actions = el("div", { class: "game-actions" });
    this.words = el("div", { class: "game-words", role: "status" }, this.headline, this.sentence);
    this.side = el("div", { class: "game-side" }, this.words, this.actions);
    const header = el("div", { class: "game-heading" }, this.title, this.subtitle);
    this.el = el("div", { class: `game ${className}` }, header, this.picture, this.side);
    this.resizes = new ResizeObserver(() => this.relayout());
    this.resizes.observe(this.picture);
  }

  /** Shows the round as the server's latest state has it. */
  show(round) {
    this.round = round;
    this.el.dataset.phase = round.phase;
    this.describe(round);
    this.redraw();
  }

  say({ headline, sentence }) {
    setText(this.headline, headline);
    setText(this.sentence, sentence ?? "");
  }

  /** Puts a `board` and its `key` in the picture. */
  addBoard(name) {
    this.board = new Board(this.screen, name);
    this.board.window = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];
    this.key = el("p", { class: "game-key" });
    this.picture.append(this.board.el, this.key);
    this.resizes.observe(this.board.el);
  }

  /** Adds and returns a button under the words. */
  addButton(text, onclick, className) {
    const button = el("button", { type: "button", class: className, onclick }, text);
    this.actions.append(button);
    return button;
  }

  relayout() {
    this.screen.em = parseFloat(getComputedStyle(this.el).fontSize);
    this.screen.layoutCount += 1;
    this.draw();
  }

  /** Asks for a draw at the next animation frame, so that a burst of states is painted once. */
  redraw() {
    this.frameRequest ??= requestAnimationFrame(() => {
      this.frameRequest = null;
      this.draw();
    });
  }

  draw() {
    if (!this.round || !this.screen.layoutCount || !this.player.theme) return;
    if (this.theme !== this.player.theme) this.screen.layoutCount += 1;
    this.theme = this.player.theme;
    this.paint?.(this.round);
  }

  dispose() {
    this.resizes.disconnect();
    cancelAnimationFrame(this.frameRequest);
  }
}
