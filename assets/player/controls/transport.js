// The controls under the picture, and the keys that work them.

import { download, el, icon, iconButton, setText, table, toggle } from "../core/dom.js";
import { count, number } from "../core/maths.js";
import { shortened } from "../core/names.js";
import { inlineMark } from "../core/pen.js";
import { SPEEDS } from "../core/playhead.js";
import { RunUntil } from "./run-until.js";
import { savePicture } from "./snapshot.js";
import { Timeline } from "./timeline.js";

const KEY_HELP = [
  ["Space", "play or pause"],
  ["← →", "previous or next step (also a clicker's Page Up and Page Down)"],
  ["Shift ← →", "previous or next restart"],
  ["Home, End", "first or last step"],
  ["− +", "slower or faster"],
  ["H", "hurry through sub-pixel steps"],
  ["U", "run until the chosen event"],
  ["M, L, D", "true minima, penalty, 3-D view"],
  ["F", "presentation mode"],
];

/** The largest λ, which belongs to the constraint that has been hardest to meet. */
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

function keyTable() {
  const row = ([key, action]) => el("tr", {}, el("td", {}, key), el("td", {}, action));
  return table(["Key", "Action"], KEY_HELP.map(row));
}

export class Transport {
  constructor(stage) {
    const { playhead, preferences, host, runs } = stage;
    this.stage = stage;
    this.timeline = new Timeline(stage);
    this.playButton = el("button", {
      type: "button",
      class: "primary",
      onclick: () => this.togglePlay(),
    });
    this.speed = el(
      "select",
      {
        "aria-label": "Speed",
        title: "Speed (− and +)",
        onchange: () => (preferences.speed = +this.speed.value),
      },
      SPEEDS.map((speed) =>
        el(
          "option",
          { value: speed, selected: speed === preferences.speed },
          `${speed} ${speed === 1 ? "step" : "steps"}/s`,
        ),
      ),
    );
    this.hurry = toggle(
      "Hurry",
      "Hurry through the steps that are smaller than a pixel (H)",
      preferences.hurry,
      (on) => (preferences.hurry = on),
    );
    this.until = runs.length === 1 && new RunUntil(stage, runs[0]);
    this.status = el("span", { class: "status" });
    this.help = el("div", { class: "help", hidden: true }, keyTable());
    const kinds = Object.keys(stage.marks).filter(
      (kind) =>
        kind !== "start" && runs.some((run) => run.searches.some((search) => search.kind === kind)),
    );
    this.el = el(
      "div",
      { class: "transport" },
      el(
        "div",
        { class: "controls" },
        iconButton("previousRestart", "Previous restart", "Shift ←", () => this.toRestart(-1)),
        iconButton("previous", "Previous step", "←", () => this.step(-1)),
        this.playButton,
        iconButton("next", "Next step", "→", () => this.step(1)),
        iconButton("nextRestart", "Next restart", "Shift →", () => this.toRestart(1)),
        this.speed,
        this.hurry,
        this.until?.el,
        el("span", { class: "spacer" }),
        host.link &&
          iconButton("link", "Copy link", "to this step", () =>
            this.copy(host.link(playhead.tick, runs[0].space && preferences.plane)),
          ),
        iconButton("camera", "Save picture", "PNG", () => savePicture(stage)),
        host.page &&
          iconButton("page", "Save web page", "HTML that works offline", () => this.savePage()),
        iconButton("keys", "Keyboard shortcuts", "?", () => (this.help.hidden = !this.help.hidden)),
        iconButton("present", "Presentation mode", "F", () => stage.present()),
      ),
      this.timeline.el,
      el(
        "div",
        { class: "legend" },
        this.status,
        el("span", { class: "spacer" }),
        kinds.map((kind) => el("span", {}, inlineMark(stage.marks[kind]), stage.marks[kind].name)),
        stage.last && el("span", { class: "key", style: "--kind: var(--ghost)" }, "last run"),
        runs.length === 1 &&
          el("span", { class: "key", style: "--kind: var(--ink)" }, "best value"),
      ),
      stage.toast,
      this.help,
    );
  }

  togglePlay() {
    const { playhead } = this.stage;
    if (playhead.playing) playhead.pause();
    else playhead.play();
    this.stage.redraw();
  }

  step(by) {
    this.stage.goTo(this.stage.playhead.tick + by, { animate: by > 0 });
  }

  toRestart(direction) {
    const { restarts, tick } = this.stage.playhead;
    const target =
      direction > 0 ? restarts.find((at) => at > tick) : restarts.findLast((at) => at < tick);
    if (target !== undefined) this.stage.goTo(target, { animate: true });
    else if (direction > 0) this.stage.say("There is no later restart.");
  }

  changeSpeed(by) {
    const { preferences } = this.stage;
    preferences.speed = SPEEDS[SPEEDS.indexOf(preferences.speed) + by] ?? preferences.speed;
    this.speed.value = preferences.speed;
  }

  async savePage() {
    const { tick } = this.stage.playhead;
    try {
      const page = await this.stage.host.page(tick);
      download(new Blob([page], { type: "text/html" }), `gbnm-step-${tick}.html`);
    } catch (error) {
      this.stage.say(error.message);
    }
  }

  async copy(link) {
    try {
      await navigator.clipboard.writeText(link);
      this.stage.say("The link to this step is copied.");
    } catch {
      prompt("The link to this step:", link); // plain http has no clipboard
    }
  }

  /** The action for a key press, if it has one. */
  actionFor({ key, shiftKey }) {
    const { stage } = this;
    const move = (by) => () => (shiftKey ? this.toRestart(by) : this.step(by));
    const press = (letter) => () =>
      stage.root.querySelector(`button[title$="(${letter})"]`)?.click();
    return {
      " ": () => this.togglePlay(),
      arrowright: move(1),
      pagedown: move(1),
      arrowleft: move(-1),
      pageup: move(-1),
      home: () => stage.goTo(0),
      end: () => stage.goTo(Infinity),
      "+": () => this.changeSpeed(1),
      "=": () => this.changeSpeed(1),
      "-": () => this.changeSpeed(-1),
      h: press("H"),
      u: press("U"),
      m: press("M"),
      l: press("L"),
      d: press("D"),
      f: press("F"),
      "?": press("?"),
    }[key.toLowerCase()];
  }

  draw() {
    const { playhead, runs } = this.stage;
    const { playing, tick, clock } = playhead;
    this.timeline.draw();
    if (playing !== this.shownPlaying) {
      const name = playing ? "Pause" : "Play";
      this.shownPlaying = playing;
      this.playButton.replaceChildren(icon(name.toLowerCase()), name);
      this.playButton.title = `${name} (Space)`;
    }
    const parts = [`evaluation ${count(clock[tick])} of ${count(clock.at(-1))}`];
    if (runs.length === 1) {
      const best = runs[0].steps.best[tick];
      parts.unshift(`Step ${count(tick)}`);
      parts.push(
        Number.isNaN(best) ? "nothing feasible yet" : `best ${number(runs[0].sign * best, 7)}`,
      );
      if (runs[0].constraintCount) parts.push(largestPenalty(runs[0], tick));
    }
    setText(this.status, parts.join("  ·  "));
  }
}
