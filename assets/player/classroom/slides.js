// Where the lecture is: how the lecturer's player tells it, and how a phone's keeps to it.
// It never touches the DOM.

export const MOVE_MS = 80; // at least, between two slides
export const DRAG_MS = 600; // likewise while a slider is held, as each value makes every phone fetch a run
export const PLAY_MS = 1000; // between the slides during play, which are for latecomers
const LEEWAY_SECONDS = 0.5; // by which a playing phone may be ahead or behind

/** Returns what a player shows, as a slide. */
export const slideOf = ({ payload, playhead, preferences, visit, overview }) => ({
  query: payload.query,
  step: playhead.tick,
  playing: playhead.playing,
  speed: preferences.speed,
  hurry: preferences.hurry,
  stopAt: playhead.stopAt,
  overview,
  isRevealed: Boolean(visit?.isAnswered),
});

/** Is offered a slide for every frame, and sends only what is news, at a pace that a hall can take. */
export class SlideSender {
  constructor(send) {
    this.send = send;
    this.reset();
  }

  reset() {
    clearTimeout(this.timer);
    this.sent = null;
    this.sentAt = -Infinity;
  }

  offer(slide, isDragging = false) {
    clearTimeout(this.timer);
    const changed = Object.keys(slide).filter((name) => slide[name] !== this.sent?.[name]);
    if (!changed.length) return;
    const isPlayingOn = slide.playing && `${changed}` === "step";
    const gap = isPlayingOn ? PLAY_MS : isDragging ? DRAG_MS : MOVE_MS;
    const send = () => {
      this.sent = slide;
      this.sentAt = Date.now();
      this.send(slide);
    };
    const wait = Math.min(gap, this.sentAt + gap - Date.now());
    if (wait > 0) this.timer = setTimeout(send, wait);
    else send();
  }
}

/** Puts a phone's player where a slide says. One that is playing nearby is left to play on. */
export function goToSlide(player, { step, playing, speed, hurry, stopAt, overview }) {
  const { playhead, preferences } = player;
  const isNear = Math.abs(playhead.tick - step) <= 1 + speed * LEEWAY_SECONDS;
  const hasArrived = isNear && playhead.tick !== step && isAtStop(playhead);
  Object.assign(preferences, { speed, hurry: Boolean(hurry) });
  playhead.stopAt = stopAt;
  if (playing && isNear && (playhead.playing || (hasArrived && playhead.tick > step))) return;
  if (playhead.tick === step) playhead.pause();
  else player.goTo(step, { animate: step === playhead.tick + 1 });
  playhead.playing = playing;
  player.overview = Boolean(overview);
  player.redraw();
}

const isAtStop = ({ atEnd, tick, stopAt }) => atEnd || tick === stopAt;

/** Returns what a student can change in a player. */
export const placeOf = ({ playhead, preferences }) => ({
  tick: playhead.tick,
  playing: playhead.playing,
  isAtStop: isAtStop(playhead),
  zoom: `${preferences.zoom}`,
});

/** Returns whether it took a student's hand to get from one place to the next. */
export function hasWandered(before, now) {
  if (now.zoom !== before.zoom) return true;
  if (before.playing) return !now.playing && !now.isAtStop;
  return now.playing || now.tick !== before.tick;
}
