// The shortcuts for a keyboard or a presenter's clicker. They work wherever the focus is.

import { el, table } from "../core/dom.js";
import { hideQr, toggleQr } from "./qr.js";
import { runUntil } from "./run-until.js";

const HELP = [
  ["Space", "play or pause"],
  ["← →", "previous or next step"],
  ["Page Down", "next step; in a lesson: play it, show a class's bars, show the answer, go on"],
  ["Page Up", "previous step; in a lesson: go back"],
  ["Shift ← →", "previous or next restart"],
  ["Home, End", "first or last step"],
  ["− +", "slower or faster"],
  ["H", "hurry through steps too small to see"],
  ["U", "run until the chosen event"],
  ["M, L, D", "true minima, penalty, 3-D view"],
  ["F", "presentation mode"],
  ["N, P", "next or previous lesson (next: also a clicker's blank button)"],
  ["Q", "the QR code of the class, or else of this step"],
  ["?", "this list"],
];
const CLICKER = /^Page(Up|Down)$/;
const SLIDING = /^(Arrow|Home$|End$)/;
const SLIDERS = "input[type=range], [role=slider]:not(.timeline), [role=radio], [role=radiogroup]";
const TYPING = "input, textarea, select, [role=combobox], [role=listbox], [role=dialog]";

/** Returns the table of shortcuts that the help shows. */
export function keyTable() {
  const row = ([key, action]) => el("tr", {}, el("td", {}, key), el("td", {}, action));
  return table(["Key", "Action"], HELP.map(row));
}

/** Returns whether the control that has the focus needs this key itself. */
function isTaken({ key, target }) {
  if (CLICKER.test(key)) return false;
  if (
    key === " " &&
    target.closest?.("button, summary, [role=radio], [type=radio], [type=checkbox]")
  )
    return true;
  return target.closest?.(SLIDERS) ? SLIDING.test(key) : Boolean(target.closest?.(TYPING));
}

/**
 * Returns the function that a key calls, or undefined. Most letters press the button whose tooltip
 * ends with them, so such a shortcut works only where its button exists.
 */
function actionFor(player, { key, shiftKey }) {
  const { transport, visit, inLesson } = player;
  const move = (by) => () => (shiftKey ? transport.toRestart(by) : transport.step(by));
  const press = (letter) => () =>
    player.root.querySelector(`button[title$="(${letter})"]`)?.click();
  const forward = inLesson ? () => visit.forward() : move(1);
  const { more } = transport;
  const pressed = [..."MLDFNP"].map((letter) => [letter.toLowerCase(), press(letter)]);
  return {
    ...Object.fromEntries(pressed),
    " ": () => transport.togglePlay(),
    arrowright: move(1),
    pagedown: () => player.host.classroom?.advance?.() || forward(),
    arrowleft: move(-1),
    pageup: inLesson ? () => visit.back() : move(-1),
    home: () => player.goTo(0),
    end: () => player.goTo(Infinity),
    "+": () => more.changeSpeed(1),
    "=": () => more.changeSpeed(1),
    "-": () => more.changeSpeed(-1),
    h: () => player.payload.race || more.toggleHurry(),
    u: () => player.runs.length === 1 && runUntil(player),
    "?": () => more.showKeys(),
    b: press("N"),
    ".": press("N"),
    q: () => toggleQr(player),
  }[key.toLowerCase()];
}

/**
 * Handles a key press. Listen in the capturing phase, so that a slider or a menu never sees a
 * clicker's keys.
 */
export function onKey(player, event) {
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (!player.payload || !event.key || isModified || isTaken(event)) return;
  if (player.root.querySelector("dialog[open]")) return;
  if (event.key === "Escape") {
    if (player.root.querySelector(":popover-open")) return; // the browser closes the menu
    if (!hideQr(player)) player.present(false);
    return;
  }
  const action = actionFor(player, event);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  // A clicker's button that is held a little too long must not run through a lesson.
  if (!(event.repeat && player.inLesson && CLICKER.test(event.key))) action();
}

/** Moves the focus from a closed menu to the player, so that keys such as Space and F work. */
export function takeFocusFromMenu(root) {
  const focused = document.activeElement;
  const isDone = focused?.matches("[role=combobox]:not([aria-expanded=true])");
  if (isDone) root.focus({ preventScroll: true });
}
