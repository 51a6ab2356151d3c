// The place over a player where a game is shown.

import { el } from "../../core/dom.js";

/** @import { PlayerState } from "../../state/state.js" */
/** @import { Round } from "../../types/classroom.js" */

/**
 * One end's view of one round of a game.
 * @template OwnRound
 * @typedef {{el: HTMLElement, show(round: OwnRound): void, relayout(): void, advance?(): boolean, dispose(): void}} GameView
 */

/**
 * What a game's stage needs of a player.
 * @typedef {{root: HTMLElement, state: PlayerState, surface: {layoutCount: number}}} Beneath
 */

/**
 * Shows a game's view over a player, for as long as a round of that game is on show.
 * @template {Round} OwnRound a round as this end is told of it
 */
export class GameStage {
  #createView;
  #el = el("div", { class: "game-stage" });
  /** @type {{player: Beneath, id: string, view: GameView<OwnRound>} | null} */
  #shown = null;
  /** The player's count of layouts when the view last followed it. */
  #layoutCount = 0;

  /** @param {(round: OwnRound, state: PlayerState) => GameView<OwnRound>} createView */
  constructor(createView) {
    this.#createView = createView;
  }

  get view() {
    return this.#shown?.view ?? null;
  }

  /**
   * Shows a round over a player. Without one of the two, or before a payload, it shows nothing.
   * @param {Beneath | null} player
   * @param {OwnRound | null} round
   */
  show(player, round) {
    if (this.#shown?.player !== player || this.#shown.id !== round?.id) this.clear();
    if (!round || !player?.state.isLoaded) return;
    if (!this.#shown) {
      const view = this.#createView(round, player.state);
      this.#shown = { player, id: round.id, view };
      this.#el.replaceChildren(view.el);
      player.root.append(this.#el);
      player.root.classList.add("in-game");
    }
    this.#shown.view.show(round);
  }

  /** Lays the view out again if the player has been, as after a new theme or payload. */
  followPlayer() {
    if (!this.#shown || this.#shown.player.surface.layoutCount === this.#layoutCount) return;
    this.#layoutCount = this.#shown.player.surface.layoutCount;
    this.#shown.view.relayout();
  }

  /** Takes the game away. */
  clear() {
    this.#shown?.view.dispose();
    this.#shown?.player.root.classList.remove("in-game");
    this.#shown = null;
    this.#el.remove();
  }
}
