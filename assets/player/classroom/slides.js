// Where the lecture is: how the lecturer's player tells it, and how a phone's keeps to it.
// It never touches the DOM.

/** @import { PlayerState, PlayheadReading } from "../state/state.js" */
/** @import { Slide } from "../types/classroom.js" */

/** @typedef {{tick: number, playing: boolean, isAtStop: boolean, zoom: string}} Place */

export const MOVE_MS = 80; // at least, between two slides
export const REST_MS = 800; // for which a run must stay, if it came within this time of another
export const PLAY_MS = 1000; // between the slides during play, which are for latecomers
const LEEWAY_SECONDS = 0.5; // by which a playing phone may be ahead or behind

/**
 * Returns what a player shows, as a slide.
 * @param {PlayerState} state
 * @returns {Slide}
 */
export const slideOf = ({ payload, playhead, choices, visit, overview, mechanism }) => ({
  query: payload.query ?? "",
  step: playhead.tick,
  playing: playhead.playing,
  speed: playhead.speed,
  follows: choices.follows,
  explaining: mechanism?.option ?? null,
  stopAt: playhead.stopAt,
  overview,
  isRevealed: Boolean(visit?.isAnswered),
});

/**
 * Is offered a slide for every frame, and sends only what is news, at a pace that a hall can take.
 * Every phone has to fetch a new run, so none is sent that the lecturer is only passing through.
 */
export class SlideSender {
  #send;
  /** @type {Record<string, unknown>} */
  #sent = {};
  #sentAt = -Infinity;
  #timer = 0;
  /** The latest run on offer, when it came, and the earliest time at which it may be sent. */
  #run = { query: "", cameAt: -Infinity, dueAt: -Infinity };

  /** @param {(slide: Slide) => void} send */
  constructor(send) {
    this.#send = send;
  }

  /** Forgets what has been sent, so that the next slide goes at once. */
  reset() {
    clearTimeout(this.#timer);
    this.#sent = {};
    this.#sentAt = -Infinity;
    this.#run = { query: "", cameAt: -Infinity, dueAt: -Infinity };
  }

  /**
   * @param {Slide} slide
   * @param {boolean} isDragging whether a slider that changes the run is held
   */
  offer(slide, isDragging = false) {
    clearTimeout(this.#timer);
    const now = Date.now();
    if (slide.query !== this.#run.query) {
      const isInSeries = now - this.#run.cameAt < REST_MS;
      this.#run = { query: slide.query, cameAt: now, dueAt: isInSeries ? now + REST_MS : now };
    }
    const changed = Object.entries(slide)
      .filter(([name, value]) => value !== this.#sent[name])
      .map(([name]) => name);
    const isNewRun = changed.includes("query");
    if (!changed.length || (isNewRun && isDragging)) return;
    const isPlayingOn = slide.playing && `${changed}` === "step";
    const gap = isPlayingOn ? PLAY_MS : MOVE_MS;
    const send = () => {
      this.#sent = { ...slide };
      this.#sentAt = Date.now();
      this.#send(slide);
    };
    const dueAt = Math.max(this.#sentAt + gap, isNewRun ? this.#run.dueAt : now);
    const wait = Math.min(Math.max(gap, REST_MS), dueAt - now); // the clock may have been set back
    if (wait > 0) this.#timer = setTimeout(send, wait);
    else send();
  }
}

/**
 * Puts a phone's player where a slide says. One that is playing nearby is left to play on.
 * @param {PlayerState} state
 * @param {Slide} slide
 */
export function goToSlide(state, { step, playing, speed, follows, explaining, stopAt, overview }) {
  const { playhead } = state;
  const [first, last] = [playhead.tick, step].sort((a, b) => a - b);
  const isNear = playing && playhead.secondsBetween(first, last - 1, speed) <= LEEWAY_SECONDS;
  const hasArrivedFirst = playhead.tick > step && isAtStop(playhead);
  state.setSpeed(speed);
  if (follows !== state.choices.follows) state.follow(follows);
  state.stopAt(stopAt);
  if (isNear && (playhead.playing || hasArrivedFirst)) return;
  if (playhead.tick === step) state.pause();
  else state.goTo(step, { animate: step === playhead.tick + 1 });
  if (playing) state.play();
  state.showOverview(overview);
  state.explain(explaining);
}

/** @param {PlayheadReading} playhead */
const isAtStop = ({ atEnd, tick, stopAt }) => atEnd || tick === stopAt;

/**
 * Returns what a student can change in a player.
 * @param {PlayerState} state
 * @returns {Place}
 */
export const placeOf = ({ playhead, choices }) => ({
  tick: playhead.tick,
  playing: playhead.playing,
  isAtStop: isAtStop(playhead),
  zoom: `${choices.zoom} ${choices.follows}`,
});

/**
 * Returns whether it took a student's hand to get from one place to the next.
 * @param {Place} before
 * @param {Place} now
 */
export function hasWandered(before, now) {
  if (now.zoom !== before.zoom) return true;
  if (before.playing) return !now.playing && !now.isAtStop;
  return now.playing || now.tick !== before.tick;
}
