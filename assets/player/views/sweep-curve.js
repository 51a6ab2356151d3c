// "Is it luck?": the outcome at each stop of the dial over many seeds, drawn as the runs arrive.

import { el } from "../core/dom.js";
import { number } from "../core/maths.js";
import { label, mark, path } from "../core/drawing.js";
import { figure, Layer } from "../core/layer.js";

const POLL_MS = 500;
const RETRY_MS = 3000;
const START_DELAY_MS = 150; // lets the run under the dial arrive first
const THUMB = 1.15; // the width in em of the slider's thumb, as in dial.css

/** The curve behind the dial, its menu of measures, and Python's sentence about it. */
export class SweepCurve {
  constructor(player, dial) {
    this.player = player;
    this.dial = dial;
    this.isOn = false;
    this.measure = null; // the measure that the visitor chose for the parameter `this.name`
    this.name = null;
    this.landscapeId = null;
    this.answer = null;
    this.request = null;
    this.timer = null;
    this.layer = new Layer(player, "luck");
    this.el = figure("", "The outcome at each stop, over many seeds", this.layer.el);
    this.words = el("p");
    this.menu = el("select", {
      "aria-label": "Measure over many seeds",
      onchange: () => {
        this.measure = this.menu.value;
        this.update();
      },
    });
    this.show(null);
  }

  /** Switches the curve on. It is off until the visitor uses the dial or asks for it. */
  start() {
    if (this.isOn || !this.player.host.sweep) return;
    this.isOn = true;
    this.update();
  }

  stop() {
    clearTimeout(this.timer);
    this.request?.abort();
  }

  /** Asks for the curve afresh. Call it after each change of the run, parameter or measure. */
  update() {
    const { player, dial } = this;
    this.stop();
    if (dial.parameter.name !== this.name || player.payload.landscapeId !== this.landscapeId) {
      this.name = dial.parameter.name;
      this.landscapeId = player.payload.landscapeId;
      this.measure = null;
      this.show(null);
    }
    if (player.host.sweep && (this.isOn || dial.parameter.idle))
      this.timer = setTimeout(() => this.ask(), START_DELAY_MS);
    else this.showInvitation();
  }

  /** Shows a hint or the button "Is it luck?" while the curve is off. */
  showInvitation() {
    const { player, dial } = this;
    const ask = el("button", { type: "button", onclick: () => this.start() }, "Is it luck?");
    const hint = el(
      "span",
      { class: dial.parameter.idle ? "muted" : "muted hint" },
      dial.parameter.idle || "Drag the dial, and the run follows.",
    );
    this.words.replaceChildren(player.previous ? (player.host.sweep ? ask : "") : hint);
  }

  /** Fetches the curve as far as it has been computed, and polls until it is complete. */
  async ask() {
    const { player, dial } = this;
    this.request = new AbortController();
    const { signal } = this.request;
    const question = { vary: this.name, measure: this.measure, was: dial.origin.value ?? null };
    try {
      const answer = await player.host.sweep(question, signal);
      if (signal.aborted) return;
      this.show(answer);
      if (!answer.done) this.timer = setTimeout(() => this.ask(), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.words.replaceChildren(error.message);
      if (error.isTransient) this.timer = setTimeout(() => this.ask(), RETRY_MS);
    }
  }

  /** Takes an answer from Python, or null for none, and updates the sentence and the menu. */
  show(answer) {
    const { player, dial } = this;
    const isNew = answer?.measure !== this.answer?.measure;
    this.answer = answer;
    this.el.hidden = !this.isOn || Boolean(dial.parameter.idle);
    this.menu.hidden = this.el.hidden || !answer || Object.keys(answer.measures).length < 2;
    this.words.dataset.done = Boolean(answer?.done);
    if (!answer) {
      this.words.replaceChildren();
      return;
    }
    const { sentence, invitation, elsewhere, measures, measure } = answer;
    const go = el(
      "button",
      { type: "button", onclick: () => player.host.apply(elsewhere) },
      invitation,
    );
    this.words.replaceChildren(
      sentence,
      invitation && (player.host.apply ? go : ` ${invitation}.`),
    );
    if (isNew) {
      const option = ([value, name]) => el("option", { value, selected: value === measure }, name);
      this.menu.replaceChildren(...Object.entries(measures).map(option));
    }
    this.layer.layout = null; // it may have been hidden when it was last measured
    player.redraw();
  }

  draw() {
    if (this.el.hidden) return;
    const { answer, dial } = this;
    this.layer.paint([answer, dial.value], (context) => answer && this.paint(context));
  }

  /** Paints the mean and its interval, with dots where the dial was and where it is. */
  paint(context) {
    const { answer, dial, layer } = this;
    const { theme, em } = this.player;
    const { values } = dial.parameter;
    const known = values
      .map((value, stop) => ({ stop, estimate: answer.points[value] }))
      .filter(({ estimate }) => estimate);
    if (!known.length) return;
    const [MEAN, LOW, HIGH] = [0, 1, 2];
    const bottom = Math.min(...known.map(({ estimate }) => estimate[LOW]));
    const top = Math.max(...known.map(({ estimate }) => estimate[HIGH]));
    // Keep the scale wide enough that a negligible difference does not look like an effect.
    const span = Math.max(top - bottom, 0.2 * Math.abs(top), 1e-9);
    const pixel =
      (edge) =>
      ({ stop, estimate }) => [
        (THUMB * em) / 2 + (stop / (values.length - 1)) * (layer.width - THUMB * em),
        layer.height / 2 -
          ((estimate[edge] - (top + bottom) / 2) / span) * (layer.height - 0.6 * em),
      ];
    const band = [...known.map(pixel(LOW)), ...known.map(pixel(HIGH)).reverse()];
    path(context, band, { fill: "#1480c840", close: true });
    path(context, known.map(pixel(MEAN)), { stroke: "#1480c8", width: em / 7 });
    for (const [value, fill] of [
      [dial.origin.value, theme.paper],
      [dial.value, theme.ink],
    ]) {
      const point = known.find(({ stop }) => values[stop] === value);
      if (!point) continue;
      const [x, y] = pixel(MEAN)(point);
      mark(context, "circle", [x, y], em / 4, { fill, stroke: theme.ink, width: 1.5 });
      if (value !== dial.value) continue;
      const text = number(+point.estimate[MEAN].toFixed(1)) + answer.unit;
      const side = x > layer.width / 2 ? -1 : 1;
      const row = y + (y > layer.height / 2 ? -0.8 : 0.8) * em;
      label(context, text, [x + side * 0.3 * em, row], theme, {
        align: side < 0 ? "right" : "left",
      });
    }
  }
}
