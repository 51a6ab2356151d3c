// Keeps the second half of a double tap or a double click from doing anything.
//
// A tap often puts another control under the finger, such as the next question's choices. So for a
// moment an invisible shield lies where the tap fell. A tap anywhere else counts at once, and so
// does another on a control with `data-repeats`, such as Next step.

import { el } from "../core/dom.js";

export const SECOND_TAP_MS = 400;
const CONTROLS = "button, a, summary, tr[tabindex], .board";

/**
 * Shields the place of each tap on a control inside `root`.
 * @param {HTMLElement} root
 */
export function ignoreSecondTaps(root) {
  /** @param {MouseEvent} event */
  const onclick = ({ detail: isPointer, target, clientX, clientY }) => {
    const control = isPointer && target instanceof Element ? target.closest(CONTROLS) : null;
    if (!control || control.hasAttribute("data-repeats")) return;
    const shield = el("div", {
      class: "tap-shield",
      popover: "manual", // which puts it over a menu, and over the full screen
      style: `left: ${clientX}px; top: ${clientY}px; cursor: ${getComputedStyle(control).cursor}`,
      onmousedown: (event) => event.preventDefault(), // so that the focus stays where it is
    });
    root.append(shield);
    shield.showPopover();
    // Unlike a timer, an animation begins only once the tap's effect is on the screen.
    shield.animate(null, SECOND_TAP_MS).onfinish = () => shield.remove();
  };
  root.addEventListener("click", onclick, { capture: true });
}
