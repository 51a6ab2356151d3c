// The player: it draws what Python computed, and decides nothing.
//
// This file joins its parts. The state (state/) knows what is shown and is changed by actions. The
// stage holds the views, which draw that state on the surface. The host (types/host.d.ts) is the
// way to the page and the server.

import { onKey, takeFocusFromMenu } from "./controls/keys.js";
import { ignoreSecondTaps } from "./controls/second-tap.js";
import { el, setText } from "./core/dom.js";
import { unpack } from "./data/packing.js";
import { Surface } from "./drawing/surface.js";
import { partsFor } from "./layouts/parts.js";
import { LiveSliders } from "./sliders/live-sliders.js";
import { Stage } from "./stage.js";
import { PlayerState } from "./state/state.js";

/** @import { ControlInputs } from "./stage.js" */
/** @import { Outdated } from "./state/state.js" */
/** @import { Packed } from "./types/columns.js" */
/** @import { Host } from "./types/host.js" */
/** @import { HostKeys, Payload } from "./types/payload.js" */

const LONGEST_FRAME = 0.1; // seconds; a hidden tab must not leap ahead on its return
// From this many steps a second, nobody can read the small views, so they draw one frame in three.
// They all draw in the same frame, so that in the other two only the pictures are repainted.
const FAST_SPEED = 25;
const SMALL_VIEWS_EVERY = 3; // frames
const CATCH_UP_MS = 120; // a held slider must rest this long for the small views to follow it
const TOAST_MS = 4000;

export class Player {
  /** @type {Host} */
  #host = {};
  #toast = el("div", { class: "toast", role: "status", hidden: true });
  #notice = el("div", { class: "notice", role: "status" });
  #skipLink = el("a", { class: "gbnm-skip", href: "#" }, "Skip to the picture");
  #listeners = new AbortController();
  #timers = { toast: 0, catchUp: 0 };
  #frameCount = 0;
  /**
   * The time of the last animation frame, while the playhead moves.
   * @type {number | null}
   */
  #lastFrame = null;
  /**
   * The tick at which the host last heard that the player stands.
   * @type {number | null}
   */
  #reportedTick = null;

  root = el("div", { class: "gbnm", "data-testid": "gbnm-player", tabindex: -1 });
  state = new PlayerState({
    prefersStill: () => matchMedia("(prefers-reduced-motion: reduce)").matches,
  });
  surface = new Surface(this.root, (time) => this.#draw(time));
  stage = new Stage(this.state, () => this.surface.relayout());
  /** They stand outside the stage, whose views are replaced while a slider is held. */
  sliders = new LiveSliders(this.state);

  /** @param {Element} parent */
  constructor(parent) {
    const { root, state } = this;
    this.stage.el.append(this.#toast);
    root.append(el("div", { class: "deck" }, this.stage.el, this.sliders.dock), this.#notice);
    parent.append(root);
    this.surface.relayout();
    state.subscribe((outdated) => this.#update(outdated));

    this.#skipLink.onclick = (event) => {
      event.preventDefault();
      root.focus();
    };
    if (parent !== document.body) document.body.prepend(this.#skipLink);
    const { signal } = this.#listeners;
    addEventListener("keydown", (event) => state.isLoaded && onKey(this.controls, event), {
      signal,
      capture: true,
    });
    const onFullscreen = () => document.fullscreenElement || state.present(false);
    document.addEventListener("fullscreenchange", onFullscreen, { signal });
    ignoreSecondTaps(root);
    // After a click, Space should play, not press that button again.
    root.onclick = ({ detail: isPointer, target }) => {
      if (isPointer && target instanceof Element && target.closest("button"))
        root.focus({ preventScroll: true });
    };
  }

  /**
   * Shows a payload, with the host that goes with it.
   * @param {Packed<Payload> & HostKeys} packed
   * @param {Host} host
   */
  load(packed, host) {
    const { id, query, fromSlider } = packed;
    /** @type {Payload} */
    const payload = unpack(packed);
    this.#host = host;
    this.state.load(
      { ...payload, id, query, fromSlider },
      {
        isCourse: host.isCourse,
        canCompare: Boolean(host.change),
        openLesson: host.openLesson,
        // On a phone in a class, an answer's run comes from the lecturer.
        moveSlider: host.ballot ? undefined : (value) => this.sliders.moveOwn(value),
      },
    );
  }

  /**
   * What the controls of the current payload are handed.
   * @returns {ControlInputs}
   */
  get controls() {
    const { state, surface, stage, root } = this;
    return {
      state,
      surface,
      host: this.#host,
      parts: partsFor(state, this.#host),
      toast: (text) => this.toast(text),
      root,
      stage,
      toastElement: this.#toast,
      activeSlider: () => this.sliders.active?.spec,
    };
  }

  /**
   * Shows a sentence for a few seconds.
   * @param {string} text
   */
  toast(text) {
    this.#toast.textContent = text;
    this.#toast.hidden = false;
    clearTimeout(this.#timers.toast);
    this.#timers.toast = setTimeout(() => (this.#toast.hidden = true), TOAST_MS);
  }

  /**
   * Shows what the host is waiting for, until `setNotice(null)` or the next `load`.
   * @param {string | null} text
   */
  setNotice(text) {
    setText(this.#notice, text ?? "");
  }

  /** Removes the player and its listeners from the page. */
  destroy() {
    Object.values(this.#timers).forEach((timer) => clearTimeout(timer));
    this.#listeners.abort();
    this.sliders.dispose();
    this.stage.dispose();
    this.surface.dispose();
    this.#skipLink.remove();
    this.root.remove();
  }

  /**
   * Brings the page up to date after an action.
   * @param {Outdated} outdated
   */
  #update(outdated) {
    this.#markPlace();
    if (outdated === "payload") this.#showPayload();
    else if (outdated === "views") this.#arrange();
    else if (outdated === "painting") this.surface.relayout();
    else this.surface.redraw();
  }

  /** Writes the playhead's place on the root element, for styles and tests. */
  #markPlace() {
    this.root.dataset.step = `${this.state.playhead.tick}`;
    this.root.dataset.moving = `${this.state.isMoving}`;
    const { mechanism } = this.state;
    if (mechanism) this.root.dataset.explaining = mechanism.option;
    else delete this.root.dataset.explaining;
  }

  /** Shows a new payload. To keep up with a held slider, only the large picture follows at once. */
  #showPayload() {
    const { state, root, controls } = this;
    this.setNotice(null);
    this.#reportedTick = null;
    root.dataset.steps = `${state.playhead.length}`;
    root.dataset.run = state.payload.id;
    if (state.isDragging && this.stage.replaceLargePicture(controls)) {
      this.sliders.follow(controls);
      clearTimeout(this.#timers.catchUp);
      this.#timers.catchUp = setTimeout(() => this.#arrange(), CATCH_UP_MS);
      this.#drawViews();
    } else this.#arrange();
    takeFocusFromMenu(root);
  }

  /** Builds all the views anew, and enters or leaves full screen with presentation mode. */
  #arrange() {
    const { root, controls } = this;
    const { isPresenting } = this.state;
    const wasPresenting = root.classList.contains("presenting");
    clearTimeout(this.#timers.catchUp);
    root.classList.toggle("presenting", isPresenting);
    this.stage.arrange(controls);
    this.sliders.update(controls);
    this.surface.relayout();
    if (isPresenting === wasPresenting) return;
    this.#host.presentationChanged?.(isPresenting);
    // Where full screen is refused, the class alone still fills the window.
    if (isPresenting) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /**
   * Draws an animation frame, after moving the playhead on to its time.
   * @param {number | null} time null for a draw that follows a new layout
   */
  #draw(time) {
    const { state } = this;
    if (!state.isLoaded) return;
    if (time === null) {
      this.stage.noteSizes();
      this.#drawViews();
      return;
    }
    state.advance(Math.min((time - (this.#lastFrame ?? time)) / 1000, LONGEST_FRAME));
    const { playing, speed, tick } = state.playhead;
    this.#lastFrame = state.isMoving ? time : null;
    this.#frameCount += 1;
    const isFast = playing && 1 / state.playhead.timing(tick, speed).motion >= FAST_SPEED;
    this.#drawViews({ picturesOnly: isFast && this.#frameCount % SMALL_VIEWS_EVERY > 0 });
  }

  /** Draws the current instant, and tells the host when the playhead has come to a stop. */
  #drawViews({ picturesOnly = false } = {}) {
    const { tick, playing } = this.state.playhead;
    this.stage.draw({ picturesOnly });
    this.#markPlace();
    this.#host.classroom?.draw(this);
    if (playing || this.#reportedTick === tick) return;
    this.#reportedTick = tick;
    this.#host.pausedAt?.(tick);
  }
}
