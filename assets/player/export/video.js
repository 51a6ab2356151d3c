// Saves a stretch of steps as an animated GIF. Every frame is drawn in its turn, however long that
// takes, so a slow machine makes the same video as a fast one.

import { field } from "../controls/menu.js";
import { speedSelect } from "../controls/more-menu.js";
import { download, el, setText } from "../core/dom.js";
import { count, countUpTo } from "../core/maths.js";
import { Gif } from "./gif.js";
import { Snapshot } from "./snapshot.js";
import { LONGEST_SECONDS, secondsOf, storyboard, suggestedStretch } from "./storyboard.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { PlayheadReading } from "../state/state.js" */
/** @import { Stretch, VideoFrame } from "./storyboard.js" */

const SIZE = { width: 1280, scale: 2 }; // a slide's width; a phone's picture is at most doubled
const WAIT_MS = 200;

/** Resolves once the browser has had a turn. Unlike a timer, it is not slowed in a hidden tab. */
const browsersTurn = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });

/**
 * Resolves once no view is still waiting for its words, as a race does for its verdict.
 * @param {Element} parent
 * @param {AbortSignal} signal
 */
async function wordsComplete(parent, signal) {
  while (parent.querySelector("[aria-busy=true]")) {
    await new Promise((resolve) => setTimeout(resolve, WAIT_MS));
    signal.throwIfAborted();
  }
}

/**
 * Resolves to the GIF of `frames`. It calls `onFrame` with how many are done, unless aborted.
 * @param {ControlInputs} controls
 * @param {VideoFrame[]} frames
 * @param {{speed: number, signal: AbortSignal, onFrame: (done: number) => void}} filming
 */
async function film(controls, frames, { speed, signal, onFrame }) {
  const { state, root } = controls;
  const { playhead } = state;
  const snapshot = new Snapshot(controls, SIZE);
  const { width, height } = snapshot.canvas;
  const gif = new Gif(width, height);
  const { showInstant, release } = state.hold(speed);
  try {
    for (const [done, frame] of frames.entries()) {
      showInstant(frame);
      await snapshot.take();
      gif.add(snapshot.context.getImageData(0, 0, width, height).data, frame.hundredths);
      onFrame(done + 1);
      await browsersTurn();
      signal.throwIfAborted();
      if (state.playhead !== playhead || !root.isConnected)
        throw new Error("The run changed while its video was being made, so nothing was saved.");
    }
    return gif.blob();
  } finally {
    release();
    snapshot.finish();
  }
}

/**
 * Films a stretch behind a dialog that shows the progress and can cancel, and downloads it.
 * @param {ControlInputs} controls
 * @param {Stretch} stretch
 * @param {string} name
 */
export async function saveVideo(controls, stretch, name) {
  const frames = storyboard(controls.state.playhead, stretch);
  const cancelling = new AbortController();
  const bar = el("progress", { max: frames.length });
  const dialog = el(
    "dialog",
    { class: "filming", "aria-label": "Making the video", onclose: () => cancelling.abort() },
    field("Making the video", bar),
    el("button", { type: "button", onclick: () => dialog.close() }, "Cancel"),
  );
  controls.root.append(dialog);
  dialog.showModal();
  try {
    const { signal } = cancelling;
    await wordsComplete(controls.stage.el, signal);
    const gif = await film(controls, frames, {
      speed: stretch.speed,
      signal,
      onFrame: (done) => (bar.value = done),
    });
    download(gif, name);
  } catch (error) {
    if (!cancelling.signal.aborted) throw error;
  } finally {
    dialog.close();
    dialog.remove();
  }
}

/**
 * Returns how the status line counts time: by steps for one run, and by evaluations for runs side
 * by side. `numberOf` and `tickOf` convert between that count and the playhead's ticks.
 * @param {PlayheadReading} playhead
 * @returns {{unit: string, numberOf(tick: number): number, tickOf(number: number): number}}
 */
function timeScale({ tracks, clock }) {
  return tracks.length === 1
    ? { unit: "step", numberOf: (tick) => tick, tickOf: (number) => number }
    : {
        unit: "evaluation",
        numberOf: (tick) => clock[tick],
        tickOf: (number) => countUpTo(clock, number) - 1,
      };
}

/** The fields in which the viewer chooses a stretch, and the sentence that says how long it is. */
export class StretchFields {
  #playhead;
  #scale;
  #ends;
  #speed;
  #note = el("p", { role: "status" });
  /**
   * The viewer's choice, or null if it cannot be filmed.
   * @type {Stretch | null}
   */
  stretch = null;

  /**
   * @param {PlayheadReading} playhead
   * @param {() => void} onchange is called after each edit
   */
  constructor(playhead, onchange) {
    const suggested = suggestedStretch(playhead);
    const update = () => {
      this.#read();
      onchange();
    };
    this.#playhead = playhead;
    this.#scale = timeScale(playhead);
    const { unit, numberOf } = this.#scale;
    const [min, max] = [0, playhead.length - 1].map(numberOf);
    this.#ends = [suggested.from, suggested.to].map((tick) =>
      el("input", {
        type: "number",
        required: true,
        min,
        max,
        value: numberOf(tick),
        oninput: update,
      }),
    );
    this.#speed = speedSelect(playhead, suggested.speed, update);
    this.el = el(
      "div",
      { class: "fields stretch" },
      field(`From ${unit}`, this.#ends[0]),
      field("to", this.#ends[1]),
      field("at", this.#speed),
      this.#note,
    );
    this.#ends[1].ariaLabel = `to ${unit}`;
    this.#speed.ariaLabel = "at this pace";
    this.#read();
  }

  get fileName() {
    return `gbnm-${this.#scale.unit}s-${this.#ends.map((end) => end.valueAsNumber).join("-")}.gif`;
  }

  /** Sets `stretch` from the fields, and says how long it lasts or what is wrong with it. */
  #read() {
    const ends = this.#ends;
    /**
     * @param {string} text
     * @param {Stretch | null} stretch
     */
    const say = (text, stretch = null) => {
      this.stretch = stretch;
      this.#note.className = stretch ? "muted" : "alarm";
      setText(this.#note, text);
    };
    if (!ends.every((end) => end.validity.valid))
      return say(`Give whole numbers from ${count(+ends[0].min)} to ${count(+ends[0].max)}.`);
    const [from, to] = ends.map((end) => this.#scale.tickOf(end.valueAsNumber));
    if (to <= from) return say("The video must end at least one step after it starts.");
    const stretch = { from, to, speed: Number(this.#speed.value) };
    const seconds = Math.round(secondsOf(this.#playhead, stretch));
    if (seconds > LONGEST_SECONDS)
      return say(
        `That is ${count(seconds)} seconds, and the limit is ${LONGEST_SECONDS}. ` +
          "Choose fewer steps, or more steps a second.",
      );
    return say(`It lasts ${seconds} seconds, and plays in a loop.`, stretch);
  }
}
