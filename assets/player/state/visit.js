// One visit to a lesson: how far it has been told, and what has been answered.

import { beatsOf, nextBeat, speedFor, stretchOf } from "./beats.js";
import { neighbours } from "../course/course-bar.js";
import { MOTION_SHARE } from "./playhead.js";
import { FIRST_TRIAL_MADE, heldBack } from "../views/move/construction.js";

/** The state of the lesson on show. Unlike the views, it lasts while the lesson's slider moves. */
export class Visit {
  constructor(player) {
    this.player = player;
    this.key = player.payload.lesson.key;
    this.begin();
  }

  /** Puts the lesson as it is before anybody has touched it. */
  begin() {
    this.passed = new Set(); // the names of the beats
    this.chosen = null; // the index of the student's latest choice
    this.isRevealed = false; // whether the answer was shown without being chosen
    this.openingTick = this.player.playhead.tick;
    this.hasMoved = false;
    this.sliderBefore = null; // where the lesson's slider stood, if showing the answer has moved it
  }

  get lesson() {
    return this.player.payload.lesson;
  }

  get stretch() {
    return stretchOf(this.lesson, this.player.playhead.length - 1);
  }

  get isAnswered() {
    return this.chosen !== null || this.isRevealed;
  }

  /** Whether the lesson has yet to be played to the end of its stretch. */
  get hasPlayLeft() {
    const { lesson, stretch, passed, player } = this;
    const { playing, tick } = player.playhead;
    const isUnderWay = playing && stretch && tick < stretch[1];
    return Boolean(isUnderWay) || nextBeat(beatsOf(lesson, stretch), passed) === "play";
  }

  /** Whether the outcome of the lesson's step is still a secret. */
  get isHolding() {
    return Boolean(this.lesson.holdsBack) && !this.isAnswered;
  }

  /** Returns the playhead's frame as the lesson lets it be seen. */
  frame(frame) {
    const { playhead, overview } = this.player;
    if (overview) this.openingTick = playhead.tick; // it was the slider that moved the playhead
    this.hasMoved ||= playhead.moving || playhead.tick !== this.openingTick;
    const isHeld = this.isHolding && playhead.tick === this.lesson.step;
    return { ...(isHeld ? heldBack(frame) : frame), isOpening: !this.hasMoved };
  }

  /** The speed that suits the lesson's stretch. */
  get speed() {
    const [first, last] = this.stretch ?? [0, 0];
    let steps = 0;
    for (let tick = first + 1; tick <= last; tick++)
      steps += this.player.playhead.tickDuration(tick);
    return speedFor(steps);
  }

  /** Plays the lesson's stretch. */
  play() {
    const { player } = this;
    const [first, last] = this.stretch;
    this.passed.add("play");
    player.goTo(first);
    player.playhead.progress = MOTION_SHARE; // the first picture stands still for a moment
    player.playhead.stopAt = last;
    player.playhead.play();
  }

  /** Takes the student's choice. */
  choose(index) {
    this.playHeldMove();
    this.chosen = index;
    this.isRevealed = false;
    this.player.redraw();
    if (!this.lesson.choices[index].right) return;
    this.passed.add("answer");
    this.player.progress.markDone(this.key);
  }

  /** Shows the answer, with the picture that it speaks of. */
  answer() {
    const { player, lesson, stretch } = this;
    if (this.isHolding) this.playHeldMove();
    else if (stretch && player.playhead.tick < stretch[1]) player.goTo(stretch[1]);
    this.isRevealed = true;
    this.passed.add("answer");
    this.sliderBefore ??= player.sliders.moveOwn(lesson.sliderAnswer);
    player.redraw();
  }

  /** Plays the rest of the step that has been held back, if one has. */
  playHeldMove() {
    const { player, lesson } = this;
    if (!this.isHolding) return;
    player.goTo(lesson.step - 1);
    player.goTo(lesson.step, { animate: true });
    player.playhead.progress = Math.max(player.playhead.progress, FIRST_TRIAL_MADE * MOTION_SHARE);
    this.hasMoved = true;
  }

  /** Takes the clicker's forward key. As on a slide, a press during play brings it to its end. */
  forward() {
    const { player, lesson, stretch } = this;
    const { playing, tick } = player.playhead;
    if (player.views.some(({ view }) => view.advance?.())) return;
    if (playing && stretch && tick < stretch[1]) {
      this.passed.add("play");
      player.goTo(stretch[1]);
      return;
    }
    const beat = nextBeat(beatsOf(lesson, stretch), this.passed);
    if (beat) this[beat]();
    else this.goOn();
  }

  /** Takes the clicker's back key: to this lesson's opening, and from there to the one before. */
  back() {
    const { player } = this;
    const { previous } = neighbours(player.payload);
    if (this.passed.size) {
      const { sliderBefore } = this;
      player.goTo(this.lesson.step);
      this.begin();
      player.sliders.moveOwn(sliderBefore);
    } else if (previous) player.host.openLesson?.(previous);
  }

  /** Opens the next lesson. One that asks nothing of the student is done by going on from it. */
  goOn() {
    const { player, lesson } = this;
    const { next } = neighbours(player.payload);
    if (!lesson.choices.length && !lesson.activity) player.progress.markDone(this.key);
    if (next) player.host.openLesson?.(next);
  }
}
