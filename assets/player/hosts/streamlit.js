// The browser's side of the Streamlit components in gbnm/ui/components.py and sliders.py.

import { EmbeddedPlayer } from "./embedded-player.js";
import { keepOneEntryPerArrival } from "./history.js";
import { PageSliders } from "./page-sliders.js";

export { clickable } from "./clickable.js";

/** @import { ComponentCall } from "../types/host.js" */

/**
 * What stands on the page for a component. It is made from the first call, and then updated with
 * that and each later one.
 * @template Data
 * @typedef {{update(call: ComponentCall<Data>): void, destroy(): void}} Widget
 */

/**
 * Returns the function that Streamlit calls for a component, which in turn returns its clean-up.
 * Streamlit calls it again for each change of data or theme; one `Widget` lasts through them all.
 * @template Data
 * @param {new (call: ComponentCall<Data>) => Widget<Data>} Widget
 * @returns {(call: ComponentCall<Data>) => () => void}
 */
function component(Widget) {
  /** @type {WeakMap<Element, {widget: Widget<Data>, latest: ComponentCall<Data> | null}>} */
  const byParent = new WeakMap();
  return (call) => {
    const { parentElement } = call;
    const mounted = byParent.get(parentElement) ?? { widget: new Widget(call), latest: null };
    const { widget, latest: replacedCall } = mounted;
    byParent.set(parentElement, mounted);
    mounted.latest = call;
    widget.update(call);
    return () => {
      if (!parentElement.isConnected) {
        byParent.delete(parentElement);
        widget.destroy();
      } else if (replacedCall && mounted.latest === call) {
        // Streamlit has dropped this call, yet the widget is still on the page. So the call that it
        // replaced is really the newer one, which overtook it while the scripts were loading.
        mounted.latest = replacedCall;
        widget.update(replacedCall);
      }
    };
  };
}

keepOneEntryPerArrival();

export const player = component(EmbeddedPlayer);
export const sliders = component(PageSliders);
