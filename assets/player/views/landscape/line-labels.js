// Writes values on a few of a sheet's contours, and names on the boundaries of its constraints.

import { number } from "../../core/maths.js";
import { boxAround, overlap } from "../../drawing/labels.js";
import { label } from "../../drawing/shapes.js";
import { crossings, isOnLine } from "./anchors.js";

/** @import { Survey } from "../../drawing/grid.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { Area, Viewport } from "../../drawing/viewport.js" */
/** @import { Anchor, Quantity } from "./anchors.js" */

const TYPE_SIZE = 0.82; // in em
const EM_PER_VALUE = 6.5; // a picture gets a value for each so many em of its height
const MOST_VALUES = 5;
const VALUE_LENGTH = 3.6; // in em; the room that a value is given before its text is known
const LEAST_GAP = 0.6; // in em, from a labelled contour to the next, or the label would fit both
const MOST_TRIES = 8; // of the places for one label
const NAME_PLACES = 4; // kept for each boundary, in case something else takes the first
const LONGEST_VALUE = 7; // characters; a longer one is better written as a difference

/**
 * Returns the box around a label that lies along a line.
 * @param {Anchor} anchor
 * @param {number} length
 * @param {number} height
 */
function boxOf({ pixel, uphill }, length, height) {
  const [dx, dy] = uphill.map(Math.abs);
  return boxAround(pixel, [length * dy + height * dx, length * dx + height * dy]);
}

/**
 * Returns how far a pixel is from a box.
 * @param {number[]} pixel
 * @param {Area} box
 */
const distanceTo = (pixel, box) =>
  Math.hypot(...pixel.map((at, i) => Math.max(0, box[i] - at, at - box[i] - box[i + 2])));

/**
 * Returns the text for a contour: its value, or its difference from `base` if there is one.
 * @param {number} level
 * @param {number} sign the user's, which is −1 if they maximise
 * @param {number | null} base
 */
export function levelText(level, sign, base) {
  if (base === null) return number(sign * level, 15);
  const difference = sign * (level - base);
  return `${difference > 0 ? "+" : ""}${number(difference, 2)}`;
}

/** The labels of one sheet in one viewport. Their places are chosen once, so they hold still. */
export class LineLabels {
  #surface;
  #viewport;
  #crowd;
  /** @type {{level: number, anchor: Anchor}[]} */
  #values = [];
  /** @type {{text: string, anchors: Anchor[]}[]} */
  #names;
  survey;

  /**
   * @param {Survey} survey
   * @param {Viewport} viewport
   * @param {Surface} surface
   * @param {string[]} names those of the constraints
   * @param {Area[]} crowd where other things will be drawn, which the labels stay far from
   */
  constructor(survey, viewport, surface, names, crowd) {
    this.survey = survey;
    this.#viewport = viewport;
    this.#surface = surface;
    this.#crowd = [...crowd];
    this.#names = names.map((name, k) => this.#placeName(`${name} = 0`, k));
    const { levels } = survey;
    const most = Math.min(MOST_VALUES, Math.floor(viewport.area[3] / (EM_PER_VALUE * surface.em)));
    // Every third level comes first, so that the values are spread over the range.
    for (const k of [...levels.keys()].sort((a, b) => ((a + 2) % 3) - ((b + 2) % 3)))
      if (this.#values.length < most) this.#placeValue(k);
  }

  /**
   * Draws the labels that are clear of the boxes `taken`.
   * @param {CanvasRenderingContext2D} context
   * @param {Area[]} taken
   * @param {number} sign
   * @param {{value: number, isForAll: boolean} | null} base what long values, or all, are measured from
   */
  draw(context, taken, sign, base) {
    const { theme } = this.#surface;
    const boxes = [...taken];
    context.font = this.#surface.font(TYPE_SIZE, 700);
    for (const { text, anchors } of this.#names)
      anchors.some((anchor) => this.#write(context, text, anchor, theme.alarm, boxes));
    context.font = this.#surface.font(TYPE_SIZE);
    const isLong = this.#values.some(
      ({ level }) => levelText(level, 1, null).length > LONGEST_VALUE,
    );
    const from = base && (base.isForAll || isLong) ? base.value : null;
    for (const { level, anchor } of this.#values)
      this.#write(context, levelText(level, sign, from), anchor, theme.muted, boxes);
  }

  /**
   * Writes a text along its line if that is clear of `boxes`, and adds its own. Returns if it did.
   * @param {CanvasRenderingContext2D} context
   * @param {string} text
   * @param {Anchor} anchor
   * @param {string} colour
   * @param {Area[]} boxes
   */
  #write(context, text, anchor, colour, boxes) {
    const box = boxOf(anchor, context.measureText(text).width, this.#surface.fontSize(TYPE_SIZE));
    if (!this.#isInView(box) || boxes.some((other) => overlap(box, other))) return false;
    boxes.push(box);
    context.save();
    context.translate(...anchor.pixel);
    context.rotate(Math.atan(-anchor.uphill[0] / anchor.uphill[1]));
    label(context, text, [0, 0], this.#surface.theme, { align: "center", colour });
    context.restore();
    return true;
  }

  /** @param {Area} box */
  #isInView([x, y, width, height]) {
    return this.#viewport.holds([x, y]) && this.#viewport.holds([x + width, y + height]);
  }

  /**
   * Returns a line's anchors that have room for a label, the best first: clear of the crowd, not at
   * the picture's edge, and with the text near level.
   * @param {Quantity} quantity
   * @param {number} level
   * @param {number} length
   */
  #ranked(quantity, level, length) {
    const { em } = this.#surface;
    return crossings(this.survey, this.#viewport, quantity, level)
      .filter(({ pixel }) => this.#viewport.data(pixel).every((share) => share >= 0 && share <= 1))
      .filter((anchor) => this.#isInView(boxOf(anchor, length + 2 * em, 3 * em)))
      .map((anchor) => {
        const room = Math.min(5 * em, ...this.#crowd.map((box) => distanceTo(anchor.pixel, box)));
        return { ...anchor, merit: room / em + 2 * Math.abs(anchor.uphill[1]) };
      })
      .sort((a, b) => b.merit - a.merit);
  }

  /**
   * @param {Anchor} anchor
   * @param {Quantity} quantity
   * @param {number} level
   * @param {number} reach
   */
  #isOnLine(anchor, quantity, level, reach) {
    const { survey } = this;
    return isOnLine(anchor, reach, (at) => quantity(survey.at(this.#viewport.data(at)))[0] - level);
  }

  /**
   * Returns places for the name of constraint `k`, beside its boundary on the infeasible side.
   * @param {string} text
   * @param {number} k
   */
  #placeName(text, k) {
    const size = this.#surface.fontSize(TYPE_SIZE);
    const length = 0.55 * size * text.length;
    /** @type {Quantity} */
    const quantity = ({ constraints }) => constraints[k];
    /** @type {Anchor[]} */
    const anchors = [];
    let left = this.#ranked(quantity, 0, length);
    for (
      let tries = 0;
      left.length && anchors.length < NAME_PLACES && tries < MOST_TRIES;
      tries++
    ) {
      const [anchor] = left;
      const [[x, y], [dx, dy]] = [anchor.pixel, anchor.uphill];
      left = left.filter(({ pixel }) => Math.hypot(pixel[0] - x, pixel[1] - y) > length);
      if (this.#isOnLine(anchor, quantity, 0, size))
        anchors.push({ ...anchor, pixel: [x + 0.9 * size * dx, y + 0.9 * size * dy] });
    }
    if (anchors.length) this.#crowd.push(boxOf(anchors[0], length, size));
    return { text, anchors };
  }

  /** @param {number} k the index of a level */
  #placeValue(k) {
    const { em } = this.#surface;
    const { tamed, violation } = this.survey;
    const levels = this.survey.levels.map(tamed);
    const level = levels[k];
    const gap = Math.min(level - (levels[k - 1] ?? -Infinity), (levels[k + 1] ?? Infinity) - level);
    /** @type {Quantity} */
    const quantity = ({ values }) => values.map(tamed);
    const length = VALUE_LENGTH * em;
    const isMostlyFeasible = 2 * violation.filter((g) => g <= 0).length > violation.length;
    const anchor = this.#ranked(quantity, level, length)
      .filter((each) => gap / each.slope > LEAST_GAP * em && (each.isFeasible || !isMostlyFeasible))
      .slice(0, MOST_TRIES)
      .find((each) => this.#isOnLine(each, quantity, level, length / 3));
    if (!anchor) return;
    this.#values.push({ level: this.survey.levels[k], anchor });
    this.#crowd.push(boxOf(anchor, length, em));
  }
}
