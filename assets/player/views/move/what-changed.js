// Compares the run with the one before the latest change (`player.previous`): a sentence from
// Python, and a faint drawing of that run, its ghost.

import { restartPoint } from "./construction.js";
import { el } from "../../core/dom.js";
import { mark } from "../../drawing/shapes.js";

/**
 * The sentence, with a button that goes to the step where the runs part. It stands with the step's
 * own sentence, until the viewer moves on to another step.
 */
export class WhatChanged {
  constructor(player) {
    this.player = player;
    this.request = null;
    this.answer = null;
    this.tick = null; // at which the sentence is shown: the first at which this run stood still
    this.sentence = el("span");
    const onclick = () => player.goTo(this.answer.parting, { animate: true });
    this.jump = el("button", { type: "button", onclick }, "Go there");
    this.el = el("span", { class: "what-changed comparison" }, this.sentence, " ", this.jump);
  }

  /**
   * Fetches the sentence for the current pair of runs. Until it comes, the old one stays, faded, so
   * that the words do not flicker while a slider is held.
   */
  async update() {
    const { player } = this;
    this.request?.abort();
    this.tick = null;
    this.el.style.opacity = 0.35;
    if (!player.previous) {
      this.answer = null;
      return;
    }
    this.request = new AbortController();
    const { signal } = this.request;
    const answer = await player.host.change(player.previous, signal).catch(() => null);
    if (signal.aborted) return;
    this.answer = answer;
    this.el.style.opacity = 1;
    this.sentence.textContent = answer?.sentence;
    player.redraw();
  }

  /** Whether the step's sentence should give way, since the picture shows the whole run. */
  get replacesSentence() {
    return !this.el.hidden && this.player.overview;
  }

  draw() {
    const { playing, tick } = this.player.playhead;
    if (!playing) this.tick ??= tick;
    this.el.hidden = !this.answer || playing || tick !== this.tick;
    this.jump.hidden = !(tick < this.answer?.parting);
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
