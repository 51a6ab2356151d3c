// What stands above a main picture: the search that is under way, and the choices of view.

import { el } from "../core/dom.js";
import { inlineMark } from "../core/drawing.js";

/** The number and the kind of the current search. */
export class Badge {
  constructor(player, run) {
    this.player = player;
    this.run = run;
    this.el = el("div", { class: "badge" });
  }

  draw({ step }) {
    const { run, player } = this;
    const search = run.search(step);
    const style = player.marks[search.kind];
    this.el.classList.toggle("event", step > 0 && search.first === step);
    if (search === this.shown) return;
    this.shown = search;
    this.el.style.setProperty("--kind", style.colour);
    this.el.replaceChildren(inlineMark(style), `${run.searchIndex(step) + 1}. ${style.name}`);
  }
}

/**
 * Returns the "True minima" button, or false if none are known. The landscape and the parallel
 * coordinates each have one, and the two stay in step.
 */
export function minimaToggle(player, run) {
  const onclick = () => {
    player.prefer({ minima: !player.preferences.minima });
    for (const button of player.root.querySelectorAll(".minima-toggle"))
      button.setAttribute("aria-pressed", player.preferences.minima);
  };
  const title = "Show the known minima (M)";
  const pressed = String(player.preferences.minima);
  const attributes = {
    type: "button",
    class: "minima-toggle",
    title,
    "aria-pressed": pressed,
    onclick,
  };
  return run.minima.length > 0 && el("button", attributes, "True minima");
}

/**
 * Returns the button that switches between the plane and the parallel coordinates. Each of the two
 * pictures has one, and `onPlane` says which picture this one is for.
 */
export function planeToggle(player, run, onPlane) {
  const onclick = () => {
    player.prefer({ plane: !onPlane });
    player.relayout(); // again, since the other picture had no size until `prefer` unhid it
    player.root.querySelector(`.plane-toggle[aria-pressed=${!onPlane}]`).focus();
  };
  const title = `Show only ${run.axes.join(" and ")}`;
  return el(
    "button",
    { type: "button", class: "plane-toggle", title, "aria-pressed": String(onPlane), onclick },
    run.scatter ? "Scatter" : "Slice",
  );
}
