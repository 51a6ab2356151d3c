// The viewer's choices that change which views there are, or where they stand.

import { el, svg } from "../core/dom.js";

/** Changes some preferences and builds the views anew. The control at `focus` gets the focus. */
export function rearrange(player, changes, focus) {
  Object.assign(player.preferences, changes);
  player.arrange();
  player.relayout();
  player.root.querySelector(focus).focus({ preventScroll: true });
}

/**
 * Makes a view a thumbnail that stands in `place`, and returns it. A click anywhere on it makes the
 * picture called `name` the large one, and its button does the same for a keyboard.
 */
export function thumbnail(player, view, { name, label, place }) {
  const arrows = svg("path", { d: "M14 5h5v5M19 5l-5.5 5.5M10 19H5v-5M5 19l5.5-5.5" });
  const title = `Enlarge ${label}`;
  const button = el(
    "button",
    { type: "button", class: "enlarge", title, "aria-label": title },
    svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true" }, arrows),
  );
  view.el.classList.add("thumbnail");
  view.el.dataset.place = place;
  view.el.querySelector("header").append(button);
  view.el.onclick = ({ detail: isPointer }) => {
    rearrange(player, { large: name }, `[data-place=${place}] .enlarge`);
    // After a click, Space should play, not swap the pictures back.
    if (isPointer) player.root.focus({ preventScroll: true });
    player.root.querySelector(".large").scrollIntoView({ block: "nearest" });
  };
  return view;
}
