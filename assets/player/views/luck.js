// Is it luck? The outcome at each of the dial's stops over many seeds, filling in as runs arrive.

import { el } from "../core/dom.js";
import { number } from "../core/maths.js";
import { label, mark, path } from "../core/pen.js";
import { figure, Sheet } from "../core/sheet.js";

const POLL_MS = 500;
const RETRY_MS = 3000;
const SETTLE_MS = 150; // lets the run under the dial arrive first
const THUMB = 1.15; // em, as in dial.css

export class LuckCurve {
  constructor(stage, dial) {
    this.stage = stage;
    this.dial = dial;
    this.isOn = false;
    this.measure = null; // the visitor's choice, for `this.name`
    this.name = null;
    this.landscapeId = null;
    this.answer = null;
    this.asking = null;
    this.timer = null;
    this.sheet = new Sheet(stage, "luck");
    this.el = figure("", "The outcome at each stop, over many seeds", this.sheet.el);
    this.words = el("p");
    this.menu = el("select", {
      "aria-label": "Measure over many seeds",
      onchange: () => {
        this.measure = this.menu.value;
        this.follow();
      },
    });
    this.show(null);
  }

  start() {
    if (this.isOn || !this.stage.host.luck) return;
    this.isOn = true;
    this.follow();
  }

  stop() {
    clearTimeout(this.timer);
    this.asking?.abort();
  }

  /** After each change of the run, the parameter or the measure. */
  follow() {
    const { stage, dial } = this;
    this.stop();
    if (dial.parameter.name !== this.name || stage.show.landscapeId !== this.landscapeId) {
      this.name = dial.parameter.name;
      this.landscapeId = stage.show.landscapeId;
      this.measure = null;
      this.show(null);
    }
    if (stage.host.luck && (this.isOn || dial.parameter.idle))
      this.timer = setTimeout(() => this.ask(), SETTLE_MS);
    else this.invite();
  }

  invite() {
    const { stage, dial } = this;
    const ask = el("button", { type: "button", onclick: () => this.start() }, "Is it luck?");
    const hint = el(
      "span",
      { class: dial.parameter.idle ? "muted" : "muted hint" },
      dial.parameter.idle || "Drag the dial, and the run follows.",
    );
    this.words.replaceChildren(stage.last ? (stage.host.luck ? ask : "") : hint);
  }

  async ask() {
    const { stage, dial } = this;
    this.asking = new AbortController();
    const { signal } = this.asking;
    const question = { vary: this.name, measure: this.measure, was: dial.origin.value ?? null };
    try {
      const answer = await stage.host.luck(question, signal);
      if (signal.aborted) return;
      this.show(answer);
      if (!answer.done) this.timer = setTimeout(() => this.ask(), POLL_MS);
    } catch (error) {
      if (signal.aborted) return;
      this.words.replaceChildren(error.message);
      if (error.mayPass) this.timer = setTimeout(() => this.ask(), RETRY_MS);
    }
  }

  show(answer) {
    const { stage, dial } = this;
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
      { type: "button", onclick: () => stage.host.apply(elsewhere) },
      invitation,
    );
    this.words.replaceChildren(sentence, invitation && (stage.host.apply ? go : ` ${invitation}.`));
    if (isNew) {
      const option = ([value, name]) => el("option", { value, selected: value === measure }, name);
      this.menu.replaceChildren(...Object.entries(measures).map(option));
    }
    this.sheet.layout = null; // it may have been hidden when it was last measured
    stage.redraw();
  }

  draw() {
    if (this.el.hidden) return;
    const { answer, dial } = this;
    this.sheet.paint([answer, dial.value], (context) => answer && this.paint(context));
  }

  paint(context) {
    const { answer, dial, sheet } = this;
    const { theme, em } = this.stage;
    const { values } = dial.parameter;
    const known = values
      .map((value, stop) => ({ stop, estimate: answer.points[value] }))
      .filter(({ estimate }) => estimate);
    if (!known.length) return;
    const [MEAN, LOW, HIGH] = [0, 1, 2];
    const bottom = Math.min(...known.map(({ estimate }) => estimate[LOW]));
    const top = Math.max(...known.map(({ estimate }) => estimate[HIGH]));
    // Never so narrow that a trifle would look like a finding.
    const span = Math.max(top - bottom, 0.2 * Math.abs(top), 1e-9);
    const pixel =
      (edge) =>
      ({ stop, estimate }) => [
        (THUMB * em) / 2 + (stop / (values.length - 1)) * (sheet.width - THUMB * em),
        sheet.height / 2 -
          ((estimate[edge] - (top + bottom) / 2) / span) * (sheet.height - 0.6 * em),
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
      const side = x > sheet.width / 2 ? -1 : 1;
      const row = y + (y > sheet.height / 2 ? -0.8 : 0.8) * em;
      label(context, text, [x + side * 0.3 * em, row], theme, {
        align: side < 0 ? "right" : "left",
      });
    }
  }
}
