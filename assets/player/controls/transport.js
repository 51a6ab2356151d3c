// The controls under the picture: play, step, speed, export, the timeline and the status line.

import { download, el, icon, iconButton, setText, toggle } from "../core/dom.js";
import { count, number } from "../core/maths.js";
import { shortened } from "../core/names.js";
import { inlineMark } from "../core/drawing.js";
import { SPEEDS } from "../core/playhead.js";
import { keyTable } from "./keys.js";
import { RunUntil } from "./run-until.js";
import { savePicture } from "./snapshot.js";
import { Timeline } from "./timeline.js";

/** Returns the status line's words on the largest λ, whose constraint is the hardest to meet. */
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

/** The bar of controls. It is built anew for each payload. */
export class Transport {
  constructor(player) {
    const { preferences, runs } = player;
    this.player = player;
    this.timeline = new Timeline(player);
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
    this.until = runs.length === 1 && new RunUntil(player, runs[0]);
    this.status = el("span", { class: "status" });
    this.help = el("div", { class: "help", hidden: true }, keyTable());
    const kinds = Object.keys(player.marks).filter(
      (kind) =>
        kind !== "start" && runs.some((run) => run.searches.some((search) => search.kind === kind)),
    );
    this.el = el(
      "div",
      { class: "transport" },
      el(
        "div",
        { class: "controls" },
        el(
          "div",
          { class: "steps" },
          iconButton("previousRestart", "Previous restart", "Shift ←", () => this.toRestart(-1)),
          iconButton("previous", "Previous step", "←", () => this.step(-1)),
          this.playButton,
          iconButton("next", "Next step", "→", () => this.step(1)),
          iconButton("nextRestart", "Next restart", "Shift →", () => this.toRestart(1)),
        ),
        el(
          "div",
          { class: "options" },
          this.speed,
          this.hurry,
          this.until?.el,
          el("span", { class: "spacer" }),
          el("span", { class: "take-away" }, this.exportButtons()),
          iconButton(
            "keys",
            "Keyboard shortcuts",
            "?",
            () => (this.help.hidden = !this.help.hidden),
          ),
          iconButton("present", "Presentation mode", "F", () => player.present()),
        ),
      ),
      this.timeline.el,
      el(
        "div",
        { class: "legend" },
        this.status,
        el("span", { class: "spacer" }),
        kinds.map((kind) =>
          el("span", {}, inlineMark(player.marks[kind]), player.marks[kind].name),
        ),
        player.previous &&
          el("span", { class: "key", style: "--kind: var(--comparison)" }, "last run"),
        runs.length === 1 &&
          el("span", { class: "key", style: "--kind: var(--ink)" }, "best value"),
      ),
      player.toast,
      this.help,
    );
  }

  /** Returns the buttons that copy a link, save a picture and save a web page. */
  exportButtons() {
    const { player } = this;
    const { host, playhead, preferences, runs } = player;
    const link = () => host.link(playhead.tick, runs[0].space && preferences.plane);
    return [
      host.link && iconButton("link", "Copy link", "to this step", () => this.copy(link())),
      iconButton("camera", "Save picture", "PNG", () => savePicture(player)),
      host.page &&
        iconButton("page", "Save web page", "HTML that works offline", () => this.savePage()),
    ];
  }

  togglePlay() {
    const { playhead } = this.player;
    if (playhead.playing) playhead.pause();
    else playhead.play();
    this.player.redraw();
  }

  step(by) {
    this.player.goTo(this.player.playhead.tick + by, { animate: by > 0 });
  }

  /** Goes to the next restart if `direction` is positive, or else to the previous one. */
  toRestart(direction) {
    const { restarts, tick } = this.player.playhead;
    const target =
      direction > 0 ? restarts.find((at) => at > tick) : restarts.findLast((at) => at < tick);
    if (target !== undefined) this.player.goTo(target, { animate: true });
    else if (direction > 0) this.player.showToast("There is no later restart.");
  }

  /** Moves `by` places along the list of speeds. */
  changeSpeed(by) {
    const { preferences } = this.player;
    preferences.speed = SPEEDS[SPEEDS.indexOf(preferences.speed) + by] ?? preferences.speed;
    this.speed.value = preferences.speed;
  }

  /** Downloads the player as one HTML file that opens at this step. */
  async savePage() {
    const { tick } = this.player.playhead;
    try {
      const page = await this.player.host.page(tick);
      download(new Blob([page], { type: "text/html" }), `gbnm-step-${tick}.html`);
    } catch (error) {
      this.player.showToast(error.message);
    }
  }

  /** Puts a link on the clipboard, or shows it for copying by hand. */
  async copy(link) {
    try {
      await navigator.clipboard.writeText(link);
      this.player.showToast("The link to this step is copied.");
    } catch {
      prompt("The link to this step:", link); // plain http has no clipboard
    }
  }

  /** Updates the timeline, the Play button and the status line. */
  draw() {
    const { playhead, runs } = this.player;
    const { playing, tick, clock } = playhead;
    this.timeline.draw();
    if (playing !== this.shownPlaying) {
      const name = playing ? "Pause" : "Play";
      this.shownPlaying = playing;
      this.playButton.replaceChildren(icon(name.toLowerCase()), name);
      this.playButton.title = `${name} (Space)`;
    }
    const spent = runs.length === 1 ? runs[0].spent : clock;
    const parts = [`evaluation ${count(spent[tick])} of ${count(spent.at(-1))}`];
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
