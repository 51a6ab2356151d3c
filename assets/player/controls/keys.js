// The shortcuts for a keyboard or a presenter's clicker. They work wherever the focus is.

import { el, table } from "../core/dom.js";
import { hideQr, toggleQr } from "./qr.js";
import { runUntil } from "./run-until.js";

/** @import { ControlInputs } from "../stage.js" */

const HELP = [
  ["Space", "play or pause"],
  ["← →", "previous or next step"],
  ["Page Down", "next step; in a lesson: play it, show a class's bars, show the answer, go on"],
  ["Page Up", "previous step; in a lesson: go back"],
  ["Shift ← →", "previous or next restart"],
  ["Home, End", "first or last step"],
  ["− +", "slower or faster"],
  ["Z", "follow the simplex, or show the whole box"],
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
const PRESSED = "button, summary, [role=radio], [type=radio], [type=checkbox]";
const TYPING = "input, textarea, select, [role=combobox], [role=listbox], [role=dialog]";

/** Returns the table of shortcuts that the help shows. */
export function keyTable() {
  /** @param {string[]} entry */
  const row = ([key, action]) => el("tr", {}, el("td", {}, key), el("td", {}, action));
  return table(["Key", "Action"], HELP.map(row));
}

/**
 * Returns whether the control that has the focus needs this key itself.
 * @param {KeyboardEvent} event
 */
function isTaken({ key, target }) {
  if (CLICKER.test(key) || !(target instanceof Element)) return false;
  if (key === " " && target.closest(PRESSED)) return true;
  return target.closest(SLIDERS) ? SLIDING.test(key) : Boolean(target.closest(TYPING));
}

/**
 * Returns the function that a key calls, or undefined. Most letters press the button whose tooltip
 * ends with them, so such a shortcut works only where its button exists.
 * @param {ControlInputs} controls
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function actionFor(controls, { key, shiftKey }) {
  const { state, host, parts, root, stage } = controls;
  const { transport } = stage;
  if (!transport) return undefined;
  const { more } = transport;
  const visit = parts.has("beats") ? state.visit : null;
  /** @param {number} by */
  const move = (by) => () => (shiftKey ? transport.toRestart(by) : state.step(by));
  /** @param {string} letter */
  const press = (letter) => () => {
    const button = root.querySelector(`button[title$="(${letter})"]`);
    if (button instanceof HTMLElement) button.click();
  };
  const forward = visit ? () => stage.advance() || visit.forward() : move(1);
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ...Object.fromEntries([..."MLDFNPZ"].map((letter) => [letter.toLowerCase(), press(letter)])),
    " ": () => state.togglePlay(),
    arrowright: move(1),
    pagedown: () => host.classroom?.advance?.() || forward(),
    arrowleft: move(-1),
    pageup: visit ? () => stage.back() || visit.back() : move(-1),
    home: () => state.goTo(0),
    end: () => state.goTo(Infinity),
    "+": () => more.changeSpeed(1),
    "=": () => more.changeSpeed(1),
    "-": () => more.changeSpeed(-1),
    u: () => state.soleRun && runUntil(controls, state.soleRun),
    "?": () => parts.has("controls") && more.showKeys(),
    b: press("N"),
    ".": press("N"),
    q: () => toggleQr(controls),
  };
  return actions[key.toLowerCase()];
}

/**
 * Handles a key press. Listen in the capturing phase, so that a slider or a menu never sees a
 * clicker's keys.
 * @param {ControlInputs} controls
 * @param {KeyboardEvent} event
 */
export function onKey(controls, event) {
  const { state, parts, root } = controls;
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (!event.key || isModified || isTaken(event)) return;
  if (root.querySelector("dialog[open]")) return;
  if (event.key === "Escape") {
    if (root.querySelector(".menu:popover-open")) return; // the browser closes the menu
    if (!hideQr(root)) state.present(false);
    return;
  }
  const action = actionFor(controls, event);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  // A clicker's button that is held a little too long must not run through a lesson.
  if (!(event.repeat && parts.has("beats") && CLICKER.test(event.key))) action();
}

/**
 * Moves the focus from a closed menu to the player, so that keys such as Space and F work.
 * @param {HTMLElement} root
 */
export function takeFocusFromMenu(root) {
  const focused = document.activeElement;
  const isDone = focused?.matches("[role=combobox]:not([aria-expanded=true])");
  if (isDone) root.focus({ preventScroll: true });
}
