// The More menu: the speed, Hurry, Run until, and the list of keys.

import { el } from "../core/dom.js";
import { SPEEDS } from "../state/playhead.js";
import { keyTable } from "./keys.js";
import { field, Menu } from "./menu.js";
import { runUntilFields } from "./run-until.js";

/** Returns a list of the speeds to choose from. `onchange` gets the chosen one. */
export const speedSelect = (playhead, chosen, onchange) =>
  el(
    "select",
    { onchange: ({ target }) => onchange(Number(target.value)) },
    SPEEDS.map((speed) =>
      el("option", { value: speed, selected: speed === chosen }, playhead.speedName(speed)),
    ),
  );

/** The menu, and the keys that change what is in it. */
export class MoreMenu {
  constructor(player) {
    this.player = player;
    this.menu = new Menu("More", () => this.contents());
    this.el = this.menu.el;
  }

  contents() {
    const { preferences, runs, playhead, payload } = this.player;
    this.speed = speedSelect(playhead, preferences.speed, (speed) => (preferences.speed = speed));
    this.hurry = el("input", {
      type: "checkbox",
      checked: preferences.hurry,
      onchange: () => (preferences.hurry = this.hurry.checked),
    });
    this.keys = el(
      "details",
      { class: "keys" },
      el("summary", {}, "Keyboard shortcuts"),
      keyTable(),
    );
    return [
      field("Speed", this.speed),
      !payload.race && el("label", {}, this.hurry, "Hurry through steps too small to see"),
      runs.length === 1 && runUntilFields(this.player, () => this.menu.close()),
      this.keys,
    ];
  }

  /** Moves `by` places along the list of speeds, and says where that is. */
  changeSpeed(by) {
    const { preferences } = this.player;
    preferences.speed = SPEEDS[SPEEDS.indexOf(preferences.speed) + by] ?? preferences.speed;
    if (this.speed) this.speed.value = preferences.speed;
    this.player.showToast(`Speed: ${this.player.playhead.speedName(preferences.speed)}.`);
  }

  toggleHurry() {
    const { preferences } = this.player;
    preferences.hurry = !preferences.hurry;
    if (this.hurry) this.hurry.checked = preferences.hurry;
    this.player.showToast(
      preferences.hurry ? "Play hurries through steps too small to see." : "Play shows every step.",
    );
  }

  showKeys() {
    this.menu.open();
    this.keys.open = true;
  }
}
