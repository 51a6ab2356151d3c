// The tabs beside the picture. Only the open one is drawn.

import { el } from "../../core/dom.js";
import { WHY_TAB } from "../../state/choices.js";
import { createViews, TABS, VIEWS } from "../registry.js";

/** @import { Frame, RunInputs, View } from "../../types/view.js" */

/** The row of tabs and the open panel. Which one is open is among the viewer's choices. */
export class Tabs {
  /** @type {View | undefined} */
  #open;

  /** @param {RunInputs} inputs */
  constructor(inputs) {
    const { state } = inputs;
    this.state = state;
    this.tabs = TABS.flatMap((name) =>
      createViews(name, inputs).map((view) => {
        const title = view.title ?? VIEWS[name].tab ?? name;
        const attributes = {
          type: "button",
          role: "tab",
          class: view.isSerious && "serious",
          "data-tab": title,
          onclick: () => state.choose({ tab: title }),
        };
        return { title, view, button: el("button", attributes, title) };
      }),
    );
    this.body = el("div", { class: "panel", role: "tabpanel" });
    const buttons = this.tabs.map(({ button }) => button);
    this.el = el(
      "section",
      { class: "panels" },
      el("div", { role: "tablist" }, buttons),
      this.body,
    );
  }

  /** @param {Frame} frame */
  draw(frame) {
    /** @param {string} wanted */
    const titled = (wanted) => this.tabs.find(({ title }) => title === wanted);
    const { view } = titled(this.state.choices.tab) ?? titled(WHY_TAB) ?? this.tabs[0];
    if (view !== this.#open) {
      this.#open = view;
      this.body.replaceChildren(view.el);
      for (const tab of this.tabs) tab.button.setAttribute("aria-selected", `${tab.view === view}`);
    }
    view.draw(frame);
  }

  dispose() {
    for (const { view } of this.tabs) view.dispose?.();
  }
}
