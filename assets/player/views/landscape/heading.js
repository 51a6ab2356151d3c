// What stands above a main picture: the search that is under way, and the choices of view.

import { el, toggle } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";
import { rearrange } from "../thumbnail.js";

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

/** Returns the "True minima" button, or false if none are known. */
export function minimaToggle(player, run) {
  return (
    run.minima.length > 0 &&
    toggle("True minima", "Show the known minima (M)", player.preferences.minima, (minima) =>
      player.prefer({ minima }),
    )
  );
}

/**
 * Returns the button that switches between the plane and the parallel coordinates. Each of the two
 * pictures has one, and `onPlane` says which picture this one is for.
 */
export function planeToggle(player, run, onPlane) {
  const onclick = () => rearrange(player, { plane: !onPlane }, ".plane-toggle");
  const title = `Show only ${run.axes.join(" and ")}`;
  return el(
    "button",
    { type: "button", class: "plane-toggle", title, "aria-pressed": String(onPlane), onclick },
    run.scatter ? "Scatter" : "Slice",
  );
}
