// The browser's side of the Streamlit components in gbnm/ui/components.py and sliders.py.

import { EmbeddedPlayer } from "./embedded-player.js";
import { PageSliders } from "./page-sliders.js";

export { clickable } from "./clickable.js";

/**
 * Returns the function that Streamlit calls for a component, which in turn returns its clean-up.
 * Streamlit calls it again for each change of data or theme; one `Widget` lasts through them all.
 */
function component(Widget) {
  const widgetsByParent = new WeakMap();
  return (call) => {
    const { parentElement } = call;
    const widget = widgetsByParent.get(parentElement) ?? new Widget(parentElement);
    widgetsByParent.set(parentElement, widget);
    const replacedCall = widget.call;
    widget.update(call);
    return () => {
      if (!parentElement.isConnected) {
        widgetsByParent.delete(parentElement);
        widget.destroy();
      } else if (replacedCall && widget.call === call) {
        // Streamlit has dropped this call, yet the widget is still on the page. So the call that it
        // replaced is really the newer one, which overtook it while the scripts were loading.
        widget.update(replacedCall);
      }
    };
  };
}

export const player = component(EmbeddedPlayer);
export const sliders = component(PageSliders);
