// The More menu: the speed, Run until, and the list of keys.

import { el } from "../core/dom.js";
import { PACED, SPEEDS, USUAL_SPEED } from "../state/playhead.js";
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
    [PACED, ...SPEEDS].map((speed) =>
      el("option", { value: speed, selected: speed === chosen }, playhead.speedName(speed)),
    ),
  );
  select.onchange = () => onchange(Number(select.value));
  return select;
}

/** The menu, and the keys that change what is in it. */
export class MoreMenu {
  #state;
  #toast;
  #menu = new Menu("More", () => this.#contents());
  /**
   * The controls that a key can change, once the menu has been opened.
   * @type {{speed: HTMLSelectElement, keys: HTMLDetailsElement} | null}
   */
  #fields = null;
  el = this.#menu.el;

  /** @param {Pick<Inputs, "state" | "toast">} inputs */
  constructor({ state, toast }) {
    this.#state = state;
    this.#toast = toast;
  }

  #contents() {
    const state = this.#state;
    const { playhead, soleRun } = state;
    const speed = speedSelect(playhead, playhead.speed, (chosen) => state.setSpeed(chosen));
    const keys = el(
      "details",
      { class: "keys" },
      el("summary", {}, "Keyboard shortcuts"),
      keyTable(),
    );
    this.#fields = { speed, keys };
    return [
      field("Speed", speed),
      soleRun && runUntilFields({ state, toast: this.#toast }, soleRun, () => this.#menu.close()),
      keys,
    ];
  }

  /**
   * Moves `by` places along the list of fixed speeds, and says where that is.
   * @param {number} by
   */
  changeSpeed(by) {
    const { playhead } = this.#state;
    const speed = SPEEDS[SPEEDS.indexOf(playhead.speed || USUAL_SPEED) + by] ?? playhead.speed;
    this.#state.setSpeed(speed);
    if (this.#fields) this.#fields.speed.value = `${speed}`;
    this.#toast(`Speed: ${playhead.speedName(speed)}.`);
  }

  showKeys() {
    this.#menu.open();
    if (this.#fields) this.#fields.keys.open = true;
  }
}
