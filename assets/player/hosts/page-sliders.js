// A group of sliders in a Streamlit page (gbnm/ui/sliders.py), and its link to the page's player.

import { SliderGroup } from "../controls/slider.js";
import { PendingEdits } from "./pending-edits.js";

// Below this width Streamlit's sidebar covers the page, in place of standing beside it.
const ROOM_FOR_A_SIDEBAR = matchMedia("(width >= 768px)");

const groups = new Set();
let player = null;

/** Says which player the page has, or null. Call it again when that begins or ends presenting. */
export function setPagePlayer(newPlayer) {
  player = newPlayer;
  for (const group of groups) group.place();
}

/** Says that a player has left the page. The next page's may have arrived already. */
export function dropPagePlayer(oldPlayer) {
  if (player === oldPlayer) setPagePlayer(null);
}

/** Returns the player's listener for a slider, if the run on screen can follow that slider. */
const liveSliders = ({ spec }) => (spec.live && player?.payload ? player.sliders : null);

/** The sliders of one Streamlit component. The run follows them, and Python hears of a release. */
export class PageSliders {
  constructor(parent) {
    this.parent = parent;
    this.call = null; // Streamlit's latest call: the component's `data` and `setStateValue`
    this.pending = new PendingEdits();
    this.group = new SliderGroup({
      notice: (slider) => liveSliders(slider)?.notice(slider),
      move: (slider, isFirst) => liveSliders(slider)?.move(slider, isFirst),
      explain: (slider) => liveSliders(slider)?.explain(slider),
      release: (slider) => this.release(slider),
    });
    this.place = this.place.bind(this);
    this.sidebar = parent.closest("[data-testid=stSidebar]");
    this.sidebarWatcher = new MutationObserver(this.place);
    if (this.sidebar)
      this.sidebarWatcher.observe(this.sidebar, { attributeFilter: ["data-collapsed"] });
    ROOM_FOR_A_SIDEBAR.addEventListener("change", this.place);
    groups.add(this);
  }

  /** Takes a call from Streamlit, which comes with each change of the data or the theme. */
  update(call) {
    this.call = call;
    this.pending.settle(call.data.applied);
    this.group.show(call.data.sliders.map((spec) => this.pending.apply(spec)));
    this.place();
  }

  release(slider) {
    liveSliders(slider)?.release(slider);
    const { name } = slider.spec;
    const { values, index } = this.pending.apply(
      this.call.data.sliders.find((spec) => spec.name === name),
    );
    if (slider.value !== values[index])
      this.call.setStateValue("edits", this.pending.add(name, slider.value));
  }

  /** Puts a page's main sliders in the player whenever they would not be in view beside it. */
  place() {
    const isBeside =
      this.sidebar?.dataset.collapsed === "false" &&
      ROOM_FOR_A_SIDEBAR.matches &&
      !player?.isPresenting;
    const home = this.call?.data.isMain && player && !isBeside ? player.sliders.dock : this.parent;
    if (this.group.el.parentElement !== home) home.append(this.group.el);
  }

  destroy() {
    groups.delete(this);
    this.sidebarWatcher.disconnect();
    ROOM_FOR_A_SIDEBAR.removeEventListener("change", this.place);
    this.group.el.remove();
  }
}
