// One visit to a lesson: how far it has been told, and what has been answered.

import { beatsOf, nextBeat, speedFor, stretchOf } from "./beats.js";
import { neighbours } from "./course.js";
import { FIRST_TRIAL_MADE, heldBack } from "./moments.js";
import { MOTION_SHARE } from "./playhead.js";

/** @import { Lesson } from "../types/payload.js" */
/** @import { Frame } from "../types/view.js" */
/** @import { Beat } from "./beats.js" */
/** @import { PlayerState, Surroundings } from "./state.js" */

/** The state of the lesson on show. Unlike the views, it lasts while the lesson's slider moves. */
export class Visit {
  #state;
  #surroundings;
  /** @type {Set<Beat>} */
  #passed = new Set();
  /** @type {number | null} */
  #chosen = null;
  #isRevealed = false;
  #openingTick = 0;
  #hasMoved = false;
  /**
   * Where the lesson's slider stood, if showing the answer has moved it.
   * @type {string | null}
   */
  #sliderBefore = null;

  /**
   * @param {PlayerState} state whose payload is a lesson
   * @param {() => Surroundings} surroundings returns those of the current payload
   */
  constructor(state, surroundings) {
    this.#state = state;
    this.#surroundings = surroundings;
    /** @readonly */
    this.key = this.lesson.key;
    this.begin();
  }

  /** Puts the lesson as it is before anybody has touched it. */
  begin() {
    this.#passed = new Set();
    this.#chosen = null;
    this.#isRevealed = false;
    this.#openingTick = this.#state.playhead.tick;
    this.#hasMoved = false;
    this.#sliderBefore = null;
  }

  get lesson() {
    return /** @type {Lesson} */ (this.#state.payload.lesson);
  }

  get stretch() {
    return stretchOf(this.lesson, this.#state.playhead.length - 1);
  }

  /** The index of the student's latest choice. */
  get chosen() {
    return this.#chosen;
  }

  /** Whether the answer was shown without being chosen. */
  get isRevealed() {
    return this.#isRevealed;
  }

  get isAnswered() {
    return this.#chosen !== null || this.#isRevealed;
  }

  /** Whether the right answer has been chosen or shown. */
  get isSettled() {
    return this.#passed.has("answer");
  }

  /** The end of the lesson's stretch if play is on its way there, or else null. */
  get #playingTo() {
    const { playing, tick } = this.#state.playhead;
    const { stretch } = this;
    return playing && stretch && tick < stretch[1] ? stretch[1] : null;
  }

  get #nextBeat() {
    return nextBeat(beatsOf(this.lesson, this.stretch), this.#passed);
  }

  /** Whether the lesson has yet to be played to the end of its stretch. */
  get hasPlayLeft() {
    return this.#playingTo !== null || this.#nextBeat === "play";
  }

  /** Whether the playhead stands where the lesson's file says that play ends. */
  get isPlayedOut() {
    return this.lesson.toStep !== null && this.#state.playhead.tick === this.stretch?.[1];
  }

  /** Whether the outcome of the lesson's step is still a secret. */
  get isHolding() {
    return this.lesson.holdsBack && !this.isAnswered;
  }

  /** The speed that suits the lesson's stretch. */
  get speed() {
    const [first, last] = this.stretch ?? [0, 0];
    let steps = 0;
    for (let tick = first + 1; tick <= last; tick++)
      steps += this.#state.playhead.tickDuration(tick);
    return speedFor(steps);
  }

  /**
   * Returns the playhead's frame as the lesson lets it be seen.
   * @param {Frame} frame
   * @returns {Frame}
   */
  frame(frame) {
    const { playhead, overview } = this.#state;
    if (overview) this.#openingTick = playhead.tick; // it was the slider that moved the playhead
    this.#hasMoved ||= playhead.moving || playhead.tick !== this.#openingTick;
    const isHeld = this.isHolding && playhead.tick === this.lesson.step;
    return { ...(isHeld ? heldBack(frame) : frame), isOpening: !this.#hasMoved };
  }

  /** Plays the lesson's stretch, if it has one. */
  play() {
    if (!this.stretch) return;
    const [first, last] = this.stretch;
    this.#passed.add("play");
    this.#state.goTo(first);
    this.#state.stopAt(last);
    this.#state.play({ from: MOTION_SHARE }); // the first picture stands still for a moment
  }

  /**
   * Takes the student's choice.
   * @param {number} index
   */
  choose(index) {
    this.#playHeldMove();
    this.#chosen = index;
    this.#isRevealed = false;
    if (this.lesson.choices[index].right) {
      this.#passed.add("answer");
      this.#state.progress.markDone(this.key);
    }
    this.#state.visitChanged();
  }

  /** Shows the answer, with the picture that it speaks of. */
  answer() {
    const { lesson, stretch } = this;
    if (this.isHolding) this.#playHeldMove();
    else if (stretch && (lesson.toStep !== null || this.#state.playhead.tick < stretch[1]))
      this.#state.goTo(stretch[1]);
    this.#isRevealed = true;
    this.#passed.add("answer");
    this.#sliderBefore ??= this.#surroundings().moveSlider?.(lesson.sliderAnswer) ?? null;
    this.#state.visitChanged();
  }

  /**
   * Shows the answer or hides it again, and leaves the picture alone. A phone in a class does that,
   * since its picture follows the lecturer's.
   * @param {boolean} isRevealed
   */
  reveal(isRevealed) {
    this.#isRevealed = isRevealed;
    this.#state.visitChanged();
  }

  /** Plays the rest of the step that has been held back, if one has. */
  #playHeldMove() {
    if (!this.isHolding) return;
    this.#state.goTo(this.lesson.step - 1);
    this.#state.goTo(this.lesson.step, { animate: true, from: FIRST_TRIAL_MADE * MOTION_SHARE });
    this.#hasMoved = true;
  }

  /** Takes the clicker's forward key. As on a slide, a press during play brings it to its end. */
  forward() {
    if (this.#playingTo !== null) {
      this.#passed.add("play");
      this.#state.goTo(this.#playingTo);
    } else if (this.#nextBeat) this[this.#nextBeat]();
    else this.goOn();
  }

  /** Takes the clicker's back key: to this lesson's opening, and from there to the one before. */
  back() {
    const { previous } = neighbours(this.#state.payload);
    if (this.#passed.size) {
      const sliderBefore = this.#sliderBefore;
      this.#state.goTo(this.lesson.step);
      this.begin();
      this.#surroundings().moveSlider?.(sliderBefore);
    } else if (previous) this.#surroundings().openLesson?.(previous);
  }

  /** Opens the next lesson. One that asks nothing of the student is done by going on from it. */
  goOn() {
    const { choices, activity } = this.lesson;
    const { next } = neighbours(this.#state.payload);
    if (!choices.length && !activity) this.#state.progress.markDone(this.key);
    if (next) this.#surroundings().openLesson?.(next);
  }
}
