// The controls under the picture: play and step, the timeline, two menus and the status line.

import { watchButton } from "../course/lesson.js";
import { el, icon, iconButton, setText } from "../core/dom.js";
import { count, number } from "../core/maths.js";
import { shortened } from "../core/names.js";
import { inlineMark } from "../drawing/shapes.js";
import { ExportMenu } from "../export/export-menu.js";
import { MoreMenu } from "./more-menu.js";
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
    const { runs } = player;
    this.player = player;
    this.timeline = new Timeline(player);
    this.playButton = el("button", {
      type: "button",
      class: "primary",
      onclick: () => this.togglePlay(),
    });
    this.more = new MoreMenu(player);
    this.status = el("span", { class: "status" });
    const kinds = Object.keys(player.marks).filter(
      (kind) =>
        kind !== "start" && runs.some((run) => run.searches.some((search) => search.kind === kind)),
    );
    const hasRestarts = player.uses("restarts");
    this.el = el(
      "div",
      { class: "transport" },
      el(
        "div",
        { class: "steps" },
        player.inLesson && watchButton(player),
        hasRestarts &&
          iconButton("previousRestart", "Previous restart", "Shift ←", () => this.toRestart(-1)),
        iconButton("previous", "Previous step", "←", () => this.step(-1)),
        this.playButton,
        iconButton("next", "Next step", "→", () => this.step(1)),
        hasRestarts &&
          iconButton("nextRestart", "Next restart", "Shift →", () => this.toRestart(1)),
      ),
      player.uses("timeline") && this.timeline.el,
      el(
        "div",
        { class: "options" },
        !player.hasBar && player.host.classroom?.el,
        this.more.el,
        player.uses("export") && new ExportMenu(player).el,
        iconButton("present", "Presentation mode", "F", () => player.present()),
      ),
      player.uses("timeline") &&
        el(
          "div",
          { class: "legend" },
          this.status,
          el("span", { class: "spacer" }),
          kinds.map((kind) =>
            el("span", {}, inlineMark(player.marks[kind]), player.marks[kind].name),
          ),
          player.payload.race &&
            el(
              "span",
              { class: "found" },
              inlineMark({ shape: "star", colour: "gold" }),
              `${runs[0].sign < 0 ? "maximum" : "minimum"} found`,
            ),
          player.previous &&
            el(
              "button",
              {
                type: "button",
                class: "key",
                style: "--kind: var(--comparison)",
                "aria-label": "Hide the last run",
                onclick: () => player.forgetPrevious(),
              },
              "last run ×",
            ),
          runs.length === 1 &&
            el("span", { class: "key", style: "--kind: var(--ink)" }, "best value"),
        ),
      player.toast,
    );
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
      const name = runs[0].constraintCount ? "best feasible" : "best";
      parts.unshift(`Step ${count(tick)}`);
      parts.push(
        Number.isNaN(best) ? "nothing feasible yet" : `${name} ${number(runs[0].sign * best, 7)}`,
      );
      if (runs[0].constraintCount) parts.push(largestPenalty(runs[0], tick));
    }
    setText(this.status, parts.join("  ·  "));
  }
}
