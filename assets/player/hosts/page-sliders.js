// A group of sliders in a Streamlit page (gbnm/ui/sliders.py), and its link to the page's player.

import { SliderGroup } from "../sliders/slider.js";
import { el } from "../core/dom.js";
import { PendingEdits } from "./pending-edits.js";

/** @import { Player } from "../player.js" */
/** @import { Slider } from "../sliders/slider.js" */
/** @import { SlidersComponentData } from "../types/answers.js" */
/** @import { ComponentCall } from "../types/host.js" */

// Below this width Streamlit's sidebar covers the page, in place of standing beside it.
const ROOM_FOR_A_SIDEBAR = matchMedia("(width >= 768px)");

/** @type {Set<PageSliders>} */
const groups = new Set();
/** @type {Player | null} */
let player = null;

/**
 * Says which player the page has, or null. Call it again when that begins or ends presenting.
 * @param {Player | null} newPlayer
 */
export function setPagePlayer(newPlayer) {
  player = newPlayer;
  for (const group of groups) group.place();
}

/**
 * Says that a player has left the page. The next page's may have arrived already.
 * @param {Player} oldPlayer
 */
export function dropPagePlayer(oldPlayer) {
  if (player === oldPlayer) setPagePlayer(null);
}

/**
 * Leaves the page for the Explorer. The address is relative, to work under any base path.
 * @param {string} query
 */
export const openExplorer = (query) => location.assign(`./?${query}`);

/**
 * Returns the player's listener for a slider, if the run on screen can follow that slider.
 * @param {Slider} slider
 */
const liveSliders = ({ spec }) => (spec.live && player?.state.isLoaded ? player.sliders : null);

/**
 * The sliders of one Streamlit component. If the player can follow a held slider, Python hears only
 * of its release. Otherwise Python follows it, as fast as the page can be run again.
 */
export class PageSliders {
  /** Streamlit's latest call. */
  #call;
  #group;
  /** @type {HTMLElement | null} */
  #sidebar;
  #pending = new PendingEdits();
  /** Whether Python has been sent a value during the current drag. */
  #hasSentHeldValue = false;
  #dock = el("div", { class: "dock" });
  #pageDock = el("div", { class: "page-dock" }, this.#dock);
  #onRoomChange = () => this.place();
  #sidebarWatcher = new MutationObserver(this.#onRoomChange);

  /** @param {ComponentCall<SlidersComponentData>} call */
  constructor(call) {
    this.#call = call;
    this.#group = new SliderGroup({
      touch: (slider) => liveSliders(slider)?.touch(slider),
      notice: (slider) => liveSliders(slider)?.notice(slider),
      move: (slider, isFirst) => {
        liveSliders(slider)?.move(slider, isFirst);
        this.#sendHeldValue();
      },
      explain: (slider) => liveSliders(slider)?.explain(slider),
      explore: (query) =>
        player?.state.isLoaded ? player.sliders.explore(query) : openExplorer(query),
      release: (slider) => this.#release(slider),
    });
    this.#sidebar = call.parentElement.closest("[data-testid=stSidebar]");
    if (this.#sidebar)
      this.#sidebarWatcher.observe(this.#sidebar, { attributeFilter: ["data-collapsed"] });
    ROOM_FOR_A_SIDEBAR.addEventListener("change", this.#onRoomChange);
    groups.add(this);
  }

  /**
   * Takes a call from Streamlit, which comes with each change of the data or the theme.
   * @param {ComponentCall<SlidersComponentData>} call
   */
  update(call) {
    this.#call = call;
    this.#pending.settle(call.data.applied);
    this.#group.show(call.data.sliders.map((spec) => this.#pending.apply(spec)));
    this.place();
    this.#sendHeldValue();
  }

  /**
   * Returns whether a slider stands where Python has it, or will once the pending edits arrive.
   * @param {Slider} slider
   */
  #isKnownToPython({ spec: { name }, value }) {
    const spec = this.#call.data.sliders.find((each) => each.name === name);
    if (!spec) return true; // Python has taken the slider away
    const { values, index } = this.#pending.apply(spec);
    return value === values[index];
  }

  /** @param {Slider} slider */
  #send(slider) {
    this.#hasSentHeldValue = slider.isHeld;
    const edits = this.#pending.add(slider.spec.name, slider.value, slider.isHeld);
    this.#call.setStateValue("edits", edits);
  }

  /** Has Python follow a held slider that the player cannot, with one edit on its way at a time. */
  #sendHeldValue() {
    const slider = this.#group.sliders.find((each) => each.isHeld && !liveSliders(each));
    if (slider && !this.#pending.edits.length && !this.#isKnownToPython(slider)) this.#send(slider);
  }

  /** @param {Slider} slider */
  #release(slider) {
    liveSliders(slider)?.release(slider);
    if (this.#hasSentHeldValue || !this.#isKnownToPython(slider)) this.#send(slider);
  }

  /** Puts a page's main sliders under its pictures whenever they would not be in view beside them. */
  place() {
    const isBeside =
      this.#sidebar?.dataset.collapsed === "false" &&
      ROOM_FOR_A_SIDEBAR.matches &&
      !player?.state.isPresenting;
    const dock = player?.sliders.dock ?? this.#dock;
    const home = this.#call.data.isMain && !isBeside ? dock : this.#call.parentElement;
    if (this.#group.el.parentElement !== home) home.append(this.#group.el);
    if (home.parentElement === this.#pageDock) this.#showPageDock();
    else this.#pageDock.remove();
  }

  /** Shows the dock of a page that has no player, at the foot of the window. */
  #showPageDock() {
    const pageDock = this.#pageDock;
    if (!pageDock.isConnected) document.querySelector("[data-testid=stMain]")?.append(pageDock);
    const app = pageDock.closest("[data-testid=stApp]");
    if (app) pageDock.style.background = getComputedStyle(app).backgroundColor;
  }

  destroy() {
    groups.delete(this);
    this.#sidebarWatcher.disconnect();
    ROOM_FOR_A_SIDEBAR.removeEventListener("change", this.#onRoomChange);
    this.#group.remove();
    this.#pageDock.remove();
  }
}
