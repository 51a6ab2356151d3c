// What the games' views share: a heading, a picture, words beside it, and their own repainting.

import { el, setText } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";
import { Board } from "../../course/activities/board.js";
import { Surface } from "../../drawing/surface.js";

/** @import { Shape } from "../../drawing/shapes.js" */
/** @import { Round } from "../../types/classroom.js" */

const MARGIN = 0.05; // beyond the box, so that a ring around a point on a bound is drawn whole

/**
 * Returns one entry of a picture's key.
 * @param {Shape} shape
 * @param {string} colour
 * @param {string} text
 */
export const keyEntry = (shape, colour, text) =>
  el("span", {}, inlineMark({ shape, colour }), text);

/**
 * The base of the games' views. A subclass puts its picture in `picture`, writes its words in
 * `describe`, and overrides `paint` if it has a canvas.
 * @template {Round} OwnRound a round as this end is told of it
 */
export class Game {
  #headline = el("p", { class: "game-headline" });
  #sentence = el("p");
  #actions = el("div", { class: "game-actions" });
  #resizes = new ResizeObserver(() => this.relayout());
  title = el("h2");
  subtitle = el("p", { class: "muted" });
  picture = el("div", { class: "game-picture" });
  /** The key under the board, if there is a board. */
  key = el("p", { class: "game-key" });
  side = el(
    "div",
    { class: "game-side" },
    el("div", { class: "game-words", role: "status" }, this.#headline, this.#sentence),
    this.#actions,
  );

  /**
   * @param {OwnRound} round
   * @param {string} className
   */
  constructor(round, className) {
    const header = el("div", { class: "game-heading" }, this.title, this.subtitle);
    this.round = round;
    this.el = el("div", { class: `game ${className}` }, header, this.picture, this.side);
    /** A game has its own size of type, and so its own surface. */
    this.surface = new Surface(this.el, () => this.surface.layoutCount && this.paint());
    this.#resizes.observe(this.picture);
  }

  /**
   * Shows the round as the server's latest state has it. A burst of states is painted once.
   * @param {OwnRound} round
   */
  show(round) {
    this.round = round;
    this.el.dataset.phase = round.phase;
    this.describe();
    this.surface.redraw();
  }

  /** Writes the words for `round`. */
  describe() {}

  /** Paints `round`. */
  paint() {}

  /** @param {{headline: string, sentence?: string}} words */
  say({ headline, sentence = "" }) {
    setText(this.#headline, headline);
    setText(this.#sentence, sentence);
  }

  /** @param {string} reason */
  sayFailure(reason) {
    this.say({ headline: "This game cannot go on.", sentence: reason });
  }

  /**
   * Puts a board and its `key` in the picture, and returns the board.
   * @param {string} name
   */
  addBoard(name) {
    const board = new Board(this.surface, name);
    board.window = [-MARGIN, 1 + MARGIN, -MARGIN, 1 + MARGIN];
    this.picture.append(board.el, this.key);
    this.#resizes.observe(board.el);
    return board;
  }

  /**
   * Adds and returns a button under the words.
   * @param {string} text
   * @param {() => void} onclick
   * @param {string} [className]
   */
  addButton(text, onclick, className) {
    const button = el("button", { type: "button", class: className, onclick }, text);
    this.#actions.append(button);
    return button;
  }

  relayout() {
    this.surface.relayout();
  }

  dispose() {
    this.#resizes.disconnect();
    this.surface.dispose();
  }
}
