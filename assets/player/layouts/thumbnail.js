// A small picture that a click makes the large one.

import { el, icon } from "../core/dom.js";
import { VIEWS } from "../views/registry.js";

/** @import { PlayerState } from "../state/state.js" */
/** @import { ViewName } from "../views/registry.js" */

/**
 * Makes a picture a thumbnail, and returns it. A click anywhere on it enlarges it, and its button
 * does the same for a keyboard.
 * @param {HTMLElement} picture
 * @param {PlayerState} state
 * @param {{name: ViewName, place: ViewName}} where its name, and that of the picture whose place it has
 */
export function thumbnail(picture, state, { name, place }) {
  const title = `Enlarge ${VIEWS[name].picture}`;
  const attributes = { type: "button", class: "enlarge", title, "aria-label": title };
  picture.classList.add("thumbnail");
  picture.dataset.place = place;
  picture
    .querySelector("header")
    ?.append(el("button", { ...attributes, "data-focus": `enlarge ${place}` }, icon("expand")));
  picture.onclick = () => {
    const stage = picture.closest(".parts");
    state.choose({ large: name });
    stage?.querySelector(".large")?.scrollIntoView({ block: "nearest" });
  };
  return picture;
}
