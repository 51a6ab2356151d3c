// The controls under the picture: play and step, the timeline, two menus and the status line.

import { watchButton } from "../course/lesson.js";
import { el, icon, iconButton, setText } from "../core/dom.js";
import { count, number } from "../core/maths.js";
import { shortened } from "../core/names.js";
import { inlineMark } from "../drawing/shapes.js";
import { ExportMenu } from "../export/export-menu.js";
import { MoreMenu } from "./more-menu.js";
import { Timeline } from "./timeline.js";

/** @import { Run } from "../data/run.js" */
/** @import { ControlInputs } from "../stage.js" */
/** @import { PlayerState } from "../state/state.js" */

/**
 * Returns the status line's words on the largest λ, whose constraint is the hardest to meet.
 * @param {Run} run
 * @param {number} step
 */
function largestPenalty(run, step) {
  const weights = run.penalties(step);
  const largest = Math.max(...weights);
  const name = shortened(run.constraintNames[weights.indexOf(largest)] ?? "");
  const value = `λ = ${number(largest, 4)}`;
  if (weights.length === 1) return `${value} (${name})`;
  return weights.every((weight) => weight === largest)
    ? `every ${value}`
    : `largest ${value} (${name})`;
}

/**
 * Returns the keys to what the timeline shows.
 * @param {PlayerState} state
 */
function legendKeys(state) {
  const { payload, tracks } = state;
  /** @param {string} kind */
  const isUsed = (kind) =>
    tracks.some(({ searches }) => searches.some((each) => each.kind === kind));
  const hideGhost = {
    type: "button",
    class: "key",
    style: "--kind: var(--comparison)",
    "aria-label": "Hide the last run",
    onclick: () => state.forgetPrevious(),
  };
  return [
    ...Object.entries(payload.marks)
      .filter(([kind]) => kind !== "start" && isUsed(kind))
      .map(([, mark]) => el("span", {}, inlineMark(mark), mark.name)),
    state.racers.length > 0 &&
      el(
        "span",
        { class: "reached" },
        inlineMark({ shape: "star", colour: "gold" }),
        `${tracks[0].sign < 0 ? "maximum" : "minimum"} reached`,
      ),
    state.previous && el("button", hideGhost, "last run ×"),
    state.soleRun && el("span", { class: "key", style: "--kind: var(--ink)" }, "best value"),
  ];
}

/**
 * Returns the status line: how far the playhead is and, for a single run, what it has reached.
 * @param {PlayerState} state
 */
function statusLine({ playhead: { tick, clock }, soleRun: run, mechanism }) {
  if (mechanism)
    return `The picture is of step ${count(mechanism.step)}  ·  Play goes on from step ${count(tick)}`;
  const spent = run?.spent ?? clock;
  const parts = [`evaluation ${count(spent[tick])} of ${count(spent[spent.length - 1])}`];
  if (run) {
    const best = run.steps.best[tick];
    const name = run.constraintCount ? "best feasible" : "best";
    parts.unshift(`Step ${count(tick)}`);
    parts.push(
      Number.isNaN(best) ? "nothing feasible yet" : `${name} ${number(run.sign * best, 7)}`,
    );
    if (run.constraintCount) parts.push(largestPenalty(run, tick));
  }
  return parts.join("  ·  ");
}

/**
 * Returns a button of which every press counts, however quickly it follows the last.
 * @type {typeof iconButton}
 */
function stepButton(name, label, key, onclick) {
  const button = iconButton(name, label, key, onclick);
  button.toggleAttribute("data-repeats");
  return button;
}

/** The bar of controls. It is built anew for each payload. */
export class Transport {
  #state;
  #toast;
  #timeline;
  /** @type {boolean | null} */
  #shownPlaying = null;
  playButton = el("button", { type: "button", class: "primary" });
  status = el("span", { class: "status" });
  more;
  el;

  /** @param {ControlInputs} controls */
  constructor(controls) {
    const { state, host, parts, toast, toastElement } = controls;
    this.#state = state;
    this.#toast = toast;
    this.#timeline = new Timeline(controls);
    this.playButton.onclick = () => state.togglePlay();
    this.more = new MoreMenu(controls);
    const hasRestarts = parts.has("restarts");
    const hasControls = parts.has("controls");
    this.el = el(
      "div",
      { class: "transport" },
      el(
        "div",
        { class: "steps" },
        parts.has("beats") && state.visit && watchButton(state.visit),
        hasRestarts &&
          stepButton("previousRestart", "Previous restart", "Shift ←", () => this.toRestart(-1)),
        hasControls && stepButton("previous", "Previous step", "←", () => state.step(-1)),
        this.playButton,
        hasControls && stepButton("next", "Next step", "→", () => state.step(1)),
        hasRestarts &&
          stepButton("nextRestart", "Next restart", "Shift →", () => this.toRestart(1)),
      ),
      parts.has("timeline") && this.#timeline.el,
      hasControls &&
        el(
          "div",
          { class: "options" },
          !parts.has("courseBar") && host.classroom?.el,
          this.more.el,
          parts.has("export") && new ExportMenu(controls).el,
          iconButton("present", "Presentation mode", "F", () => state.present()),
        ),
      parts.has("timeline") &&
        el(
          "div",
          { class: "legend" },
          this.status,
          el("span", { class: "spacer" }),
          legendKeys(state),
        ),
      toastElement,
    );
  }

  /**
   * Goes to the next restart if `direction` is positive, or else to the previous one. It says so
   * if there is no next one.
   * @param {number} direction
   */
  toRestart(direction) {
    if (!this.#state.toRestart(direction) && direction > 0)
      this.#toast("There is no later restart.");
  }

  /** Updates the timeline, the Play button and the status line. */
  draw() {
    const { playing } = this.#state.playhead;
    this.#timeline.draw();
    if (playing !== this.#shownPlaying) {
      const name = playing ? "Pause" : "Play";
      this.#shownPlaying = playing;
      this.playButton.replaceChildren(icon(playing ? "pause" : "play"), name);
      this.playButton.title = `${name} (Space)`;
    }
    setText(this.status, statusLine(this.#state));
  }
}
