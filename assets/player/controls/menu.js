// A button that opens a panel beside it. The browser closes the panel on Escape or a click outside.

import { el, icon } from "../core/dom.js";
import { clamp } from "../core/maths.js";

/** @import { Children } from "../core/dom.js" */

const GAP = 6; // pixels between the panel and its button, or the window's edge

export class Menu {
  #panel;
  button;
  el;

  /**
   * @param {string} name
   * @param {() => Children} contents returns what the panel holds, each time that it opens
   */
  constructor(name, contents) {
    this.#panel = el("div", { class: "menu", popover: "auto", role: "group", "aria-label": name });
    this.button = el("button", { type: "button", "aria-expanded": "false" }, name, icon("up"));
    this.button.popoverTargetElement = this.#panel;
    this.#panel.addEventListener("beforetoggle", ({ newState }) => {
      this.button.setAttribute("aria-expanded", String(newState === "open"));
      if (newState !== "open") return;
      this.#panel.replaceChildren(el("div", { class: "items" }, contents()));
      this.#place();
    });
    this.el = el("span", {}, this.button, this.#panel);
    this.el.addEventListener("focusout", ({ relatedTarget: next }) => {
      // A click on a button gives the focus to the player around the menu, which is not leaving it.
      if (next instanceof Node && !this.el.contains(next) && !next.contains(this.el)) this.close();
    });
  }

  /** Puts the panel above or below the button, wherever there is more room. */
  #place() {
    const { top, bottom, right } = this.button.getBoundingClientRect();
    const { clientWidth: width } = document.documentElement;
    const isAbove = top > innerHeight - bottom;
    const edge = clamp(isAbove ? innerHeight - top : bottom, 0, innerHeight) + GAP;
    Object.assign(this.#panel.style, {
      top: isAbove ? "auto" : `${edge}px`,
      bottom: isAbove ? `${edge}px` : "auto",
      right: `clamp(${GAP}px, ${width - right}px, ${width - GAP}px - var(--width))`,
      maxHeight: `${innerHeight - edge - GAP}px`,
    });
  }

  open() {
    this.#panel.togglePopover(true);
  }

  close() {
    if (this.#panel.matches(":popover-open")) this.#panel.hidePopover();
  }
}

/**
 * Returns a control with its name in front of it.
 * @param {string} name
 * @param {HTMLElement} control
 */
export const field = (name, control) => el("label", {}, el("span", {}, name), control);
