// The Streamlit side of the components in gbnm/ui/components.py.

import { Seat } from "./seat.js";

export { clickable } from "./clickable.js";

const seats = new WeakMap();

/** Called again for each change of data or theme, and keeps one player through them all. */
export function player(call) {
  const { parentElement } = call;
  const seat = seats.get(parentElement) ?? new Seat(parentElement);
  seats.set(parentElement, seat);
  const earlier = seat.call;
  seat.update(call);
  return () => {
    if (!parentElement.isConnected) {
      seats.delete(parentElement);
      seat.leave();
    } else if (earlier && seat.call === call) {
      // Still on the page, so a newer call overtook this one while the scripts were loading.
      seat.update(earlier);
    }
  };
}
