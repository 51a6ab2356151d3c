// The run before the latest change (`stage.last`): Python's sentence on it, and its ghosts.

import { restartPoint } from "./construction.js";
import { el } from "../core/dom.js";
import { mark } from "../core/pen.js";

export class WhatChanged {
  constructor(stage) {
    this.stage = stage;
    this.asking = null;
    this.parting = null;
    this.sentence = el("span");
    const button = (name, onclick) => el("button", { type: "button", onclick }, name);
    this.jump = button("Go there", () => stage.goTo(this.parting, { animate: true }));
    const forget = () => {
      stage.last = null;
      this.follow();
      stage.relayout();
    };
    this.el = el(
      "p",
      { class: "ghost", role: "status", hidden: true },
      this.sentence,
      this.jump,
      button("Hide", forget),
    );
  }

  /** While the dial is held, the old sentence fades and keeps its room until the new one comes. */
  async follow() {
    const { stage } = this;
    this.asking?.abort();
    this.parting = null;
    this.el.style.opacity = 0.35;
    if (!stage.last) {
      this.el.hidden = true;
      return;
    }
    this.asking = new AbortController();
    const { signal } = this.asking;
    const answer = await stage.host.change(stage.last, signal).catch(() => null);
    if (signal.aborted) return;
    this.el.hidden = !answer;
    this.el.style.opacity = 1;
    this.sentence.textContent = answer?.sentence;
    this.parting = answer?.parting ?? null;
    stage.redraw();
  }

  draw() {
    this.jump.hidden = this.parting === null || this.stage.playhead.tick >= this.parting;
  }
}

/** Where the last run started its searches, and what it saved. */
export function drawLastRun(context, view, { last, theme, em, marks }) {
  if (!last) return;
  const { run } = last;
  const style = { stroke: theme.ghost, width: 1.5, alpha: 0.75 };
  for (const { kind, first } of run.searches) {
    mark(context, marks[kind].shape, view.pixel(restartPoint(run, first)), em / 3.2, style);
  }
  for (const { at } of run.optimaAt(run.length))
    mark(context, "star", view.pixel(at), 0.8 * em, style);
}
