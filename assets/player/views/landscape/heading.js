// What stands above a main picture: the search that is under way, and the choices of view.

import { el, setText, toggle } from "../../core/dom.js";
import { inlineMark } from "../../drawing/shapes.js";

/** @import { Run } from "../../data/run.js" */
/** @import { PlayerState } from "../../state/state.js" */
/** @import { Search } from "../../types/scene.js" */
/** @import { Frame } from "../../types/view.js" */

/** The words and the tooltip of the camera's button. */
const OFFERS = {
  follow: ["Follow", "Follow the simplex (Z)"],
  box: ["Whole box", "Show the whole box (Z)"],
  run: ["Back to the run", "Go back to your step of the run (Z)"],
};

/** The number and the kind of the current search. */
export class Badge {
  #run;
  /** @type {Search | null} */
  #shown = null;
  el = el("div", { class: "badge" });

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
  }

  /** @param {Frame} frame */
  draw({ step }) {
    const run = this.#run;
    const search = run.search(step);
    const style = run.markAt(step);
    this.el.classList.toggle("event", step > 0 && search.first === step);
    if (search === this.#shown) return;
    this.#shown = search;
    this.el.style.setProperty("--kind", style.colour);
    this.el.replaceChildren(inlineMark(style), `${run.searchIndex(step) + 1}. ${style.name}`);
  }
}

/**
 * The button that switches between following the simplex and the whole box. After the viewer has
 * panned or zoomed, it hands back to whichever of the two was interrupted, and from a slider's
 * mechanism it goes back to the run.
 */
export class CameraButton {
  #state;
  el = el("button", { type: "button", class: "camera" });

  /** @param {PlayerState} state */
  constructor(state) {
    this.#state = state;
    this.el.onclick = () =>
      state.mechanism ? state.explain(null) : state.follow(this.#offersFollowing);
  }

  get #offersFollowing() {
    const { choices, runs } = this.#state;
    return runs.length > 0 && choices.follows === Boolean(choices.zoom);
  }

  draw() {
    const { choices, runs, mechanism } = this.#state;
    const [text, title] = OFFERS[mechanism ? "run" : this.#offersFollowing ? "follow" : "box"];
    this.el.hidden = !runs.length && !choices.zoom; // a race has no one simplex to follow
    if (this.el.title !== title) this.el.title = title;
    setText(this.el, text);
  }
}

/**
 * Returns the "True minima" button, or false if none are known.
 * @param {PlayerState} state
 * @param {Run} run
 */
export function minimaToggle(state, run) {
  const name = run.sign < 0 ? "maxima" : "minima";
  return (
    run.minima.length > 0 &&
    toggle(`True ${name}`, `Show the known ${name} (M)`, state.choices.minima, (minima) =>
      state.choose({ minima }),
    )
  );
}

/**
 * Returns the button that switches between the plane and the parallel coordinates. Each of the two
 * pictures has one, and `onPlane` says which picture this one is for.
 * @param {PlayerState} state
 * @param {Run} run
 * @param {boolean} onPlane
 */
export function planeToggle(state, run, onPlane) {
  const onclick = () => state.choose({ plane: !onPlane });
  const title = `Show only ${run.axes.join(" and ")}`;
  return el(
    "button",
    {
      type: "button",
      class: "plane-toggle",
      "data-focus": "plane",
      title,
      "aria-pressed": String(onPlane),
      onclick,
    },
    run.scatter ? "Scatter" : "Slice",
  );
}
