// Compares the run with the one before the latest change (`player.previous`): a sentence from
// Python, and a faint drawing of that run, its ghost.

import { restartPoint } from "./construction.js";
import { el } from "../core/dom.js";
import { mark } from "../core/drawing.js";

/** The sentence, with buttons that go to the step where the runs part and hide the ghost. */
export class WhatChanged {
  constructor(player) {
    this.player = player;
    this.request = null;
    this.parting = null;
    this.sentence = el("span");
    const button = (name, onclick) => el("button", { type: "button", onclick }, name);
    this.jump = button("Go there", () => player.goTo(this.parting, { animate: true }));
    const forget = () => {
      player.previous = null;
      this.update();
      player.relayout();
    };
    this.el = el(
      "p",
      { class: "what-changed comparison", role: "status", hidden: true },
      this.sentence,
      this.jump,
      button("Hide", forget),
    );
  }

  /**
   * Fetches the sentence for the current pair of runs. Until it comes, the old one stays, faded, so
   * that the layout does not jump while a slider is held.
   */
  async update() {
    const { player } = this;
    this.request?.abort();
    this.parting = null;
    this.el.style.opacity = 0.35;
    if (!player.previous) {
      this.el.hidden = true;
      return;
    }
    this.request = new AbortController();
    const { signal } = this.request;
    const answer = await player.host.change(player.previous, signal).catch(() => null);
    if (signal.aborted) return;
    this.el.hidden = !answer;
    this.el.style.opacity = 1;
    this.sentence.textContent = answer?.sentence;
    this.parting = answer?.parting ?? null;
    player.redraw();
  }

  draw() {
    this.jump.hidden = this.parting === null || this.player.playhead.tick >= this.parting;
  }
}

/** Draws where the previous run started its searches, and the optima that it saved. */
export function drawGhost(context, viewport, { previous, theme, em, marks }) {
  if (!previous) return;
  const { run } = previous;
  const style = { stroke: theme.comparison, width: 1.5, alpha: 0.75 };
  for (const { kind, first } of run.searches) {
    mark(context, marks[kind].shape, viewport.pixel(restartPoint(run, first)), em / 3.2, style);
  }
  for (const { at } of run.optimaAt(run.length))
    mark(context, "star", viewport.pixel(at), 0.8 * em, style);
}
