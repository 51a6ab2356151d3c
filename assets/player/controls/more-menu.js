// The More menu: the speed, Hurry, Run until, and the list of keys.

import { el } from "../core/dom.js";
import { SPEEDS } from "../state/playhead.js";
import { keyTable } from "./keys.js";
import { field, Menu } from "./menu.js";
import { runUntilFields } from "./run-until.js";

/** @import { Playhead } from "../state/playhead.js" */
/** @import { Inputs } from "../types/view.js" */

/**
 * Returns a list of the speeds to choose from. `onchange` gets the chosen one.
 * @param {Pick<Playhead, "speedName">} playhead
 * @param {number} chosen
 * @param {(speed: number) => void} onchange
 */
export function speedSelect(playhead, chosen, onchange) {
  const select = el(
    "select",
    {},
    SPEEDS.map((speed) =>
      el("option", { value: speed, selected: speed === chosen }, playhead.speedName(speed)),
    ),
  );
  select.onchange = () => onchange(Number(select.value));
  return select;
}

/** The menu, and the keys that change what is in it. */
export class MoreMenu {
  #state;
  #parts;
  #toast;
  #menu = new Menu("More", () => this.#contents());
  /**
   * The controls that a key can change, once the menu has been opened.
   * @type {{speed: HTMLSelectElement, hurry: HTMLInputElement, keys: HTMLDetailsElement} | null}
   */
  #fields = null;
  el = this.#menu.el;

  /** @param {Pick<Inputs, "state" | "parts" | "toast">} inputs */
  constructor({ state, parts, toast }) {
    this.#state = state;
    this.#parts = parts;
    this.#toast = toast;
  }

  #contents() {
    const state = this.#state;
    const { playhead, soleRun } = state;
    const speed = speedSelect(playhead, playhead.speed, (chosen) => state.setSpeed(chosen));
    const hurry = el("input", { type: "checkbox", checked: playhead.hurry });
    hurry.onchange = () => state.setHurry(hurry.checked);
    const keys = el(
      "details",
      { class: "keys" },
      el("summary", {}, "Keyboard shortcuts"),
      keyTable(),
    );
    this.#fields = { speed, hurry, keys };
    return [
      field("Speed", speed),
      this.#parts.has("hurry") && el("label", {}, hurry, "Hurry through steps too small to see"),
      soleRun && runUntilFields({ state, toast: this.#toast }, soleRun, () => this.#menu.close()),
      keys,
    ];
  }

  /**
   * Moves `by` places along the list of speeds, and says where that is.
   * @param {number} by
   */
  changeSpeed(by) {
    const { playhead } = this.#state;
    const speed = SPEEDS[SPEEDS.indexOf(playhead.speed) + by] ?? playhead.speed;
    this.#state.setSpeed(speed);
    if (this.#fields) this.#fields.speed.value = `${speed}`;
    this.#toast(`Speed: ${playhead.speedName(speed)}.`);
  }

  toggleHurry() {
    const hurry = !this.#state.playhead.hurry;
    this.#state.setHurry(hurry);
    if (this.#fields) this.#fields.hurry.checked = hurry;
    this.#toast(hurry ? "Play hurries through steps too small to see." : "Play shows every step.");
  }

  showKeys() {
    this.#menu.open();
    if (this.#fields) this.#fields.keys.open = true;
  }
}
