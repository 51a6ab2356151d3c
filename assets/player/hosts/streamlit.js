// The browser's side of the Streamlit components in gbnm/ui/components.py.

import { EmbeddedPlayer } from "./embedded-player.js";

export { clickable } from "./clickable.js";

const playersByParent = new WeakMap();

/**
 * Creates or updates the player in the component's element, and returns Streamlit's clean-up.
 * Streamlit calls this again for each change of data or theme; one player lasts through them all.
 */
export function player(call) {
  const { parentElement } = call;
  const embedded = playersByParent.get(parentElement) ?? new EmbeddedPlayer(parentElement);
  playersByParent.set(parentElement, embedded);
  const replacedCall = embedded.call;
  embedded.update(call);
  return () => {
    if (!parentElement.isConnected) {
      playersByParent.delete(parentElement);
      embedded.destroy();
    } else if (replacedCall && embedded.call === call) {
      // Streamlit has dropped this call, yet the player is still on the page. So the call that it
      // replaced is really the newer one, which overtook it while the scripts were loading.
      embedded.update(replacedCall);
    }
  };
}
