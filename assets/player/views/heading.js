// What stands above a main picture: the search that is under way, and the choices of view.

import { el } from "../core/dom.js";
import { inlineMark } from "../core/pen.js";

export class Badge {
  constructor(stage, run) {
    this.stage = stage;
    this.run = run;
    this.el = el("div", { class: "badge" });
  }

  draw({ step }) {
    const { run, stage } = this;
    const search = run.search(step);
    const style = stage.marks[search.kind];
    this.el.classList.toggle("event", step > 0 && search.first === step);
    if (search === this.shown) return;
    this.shown = search;
    this.el.style.setProperty("--kind", style.colour);
    this.el.replaceChildren(inlineMark(style), `${run.searchIndex(step) + 1}. ${style.name}`);
  }
}

/** Both pictures have this button, and one choice holds for the two. */
export function minimaToggle(stage, run) {
  const onclick = () => {
    stage.prefer({ minima: !stage.preferences.minima });
    for (const button of stage.root.querySelectorAll(".minima-toggle"))
      button.setAttribute("aria-pressed", stage.preferences.minima);
  };
  const title = "Show the known minima (M)";
  const pressed = String(stage.preferences.minima);
  const attributes = {
    type: "button",
    class: "minima-toggle",
    title,
    "aria-pressed": pressed,
    onclick,
  };
  return run.minima.length > 0 && el("button", attributes, "True minima");
}

/** Each of the two pictures has this button, down on the plane and up off it. */
export function planeToggle(stage, run, onPlane) {
  const onclick = () => {
    stage.prefer({ plane: !onPlane });
    stage.relayout(); // the first has only now made room for the other picture
    stage.root.querySelector(`.plane-toggle[aria-pressed=${!onPlane}]`).focus();
  };
  const title = `Show only ${run.axes.join(" and ")}`;
  return el(
    "button",
    { type: "button", class: "plane-toggle", title, "aria-pressed": String(onPlane), onclick },
    run.scatter ? "Scatter" : "Slice",
  );
}
