// Plans a video: which instants of a stretch it shows, and for how long.

import { Run } from "../data/run.js";
import { MOTION_SHARE, SPEEDS } from "../state/playhead.js";

/** @import { PlayheadReading } from "../state/state.js" */

/**
 * What a video shows: what Play would at that speed, from the tick `from` to the tick `to`.
 * @typedef {{from: number, to: number, speed: number}} Stretch
 */

/**
 * One frame of a video: an instant of the playhead, and how long it is on show.
 * @typedef {{tick: number, progress: number, hundredths: number}} Shot
 */

export const LONGEST_SECONDS = 60;
const FRAME = 5; // hundredths of a second, which are what a GIF counts in
// The first and the last picture stand still, so that one sees where the loop begins and ends.
const OPENING = 100;
const CLOSING = 200;

/**
 * Returns how many frames the motion of a stretch takes.
 * @param {PlayheadReading} playhead
 * @param {Stretch} stretch
 */
function frameCount(playhead, { from, to, speed }) {
  let steps = 0;
  for (let tick = from + 1; tick <= to; tick++) steps += playhead.tickDuration(tick);
  return Math.floor((100 * steps) / speed / FRAME);
}

/**
 * Returns the length of a stretch's video.
 * @param {PlayheadReading} playhead
 * @param {Stretch} stretch
 */
export const secondsOf = (playhead, stretch) =>
  (OPENING + FRAME * frameCount(playhead, stretch) + CLOSING) / 100;

/**
 * Returns the frames of a stretch.
 * @param {PlayheadReading} playhead
 * @param {Stretch} stretch
 * @returns {Shot[]}
 */
export function storyboard(playhead, stretch) {
  const { from, to, speed } = stretch;
  const frames = [{ tick: from, progress: 1, hundredths: OPENING }];
  /** @type {(tick: number, progress: number, hundredths: number) => void} */
  const show = (tick, progress, hundredths) => {
    const last = frames[frames.length - 1];
    if (last.tick === tick && last.progress === progress) last.hundredths += hundredths;
    else frames.push({ tick, progress, hundredths });
  };
  let [tick, steps] = [from + 1, 0];
  for (let left = frameCount(playhead, stretch); left > 0; left--) {
    steps += (speed * FRAME) / 100;
    while (tick < to && steps > playhead.tickDuration(tick)) steps -= playhead.tickDuration(tick++);
    const progress = steps / playhead.tickDuration(tick);
    show(tick, progress < MOTION_SHARE ? progress : 1, FRAME);
  }
  show(to, 1, CLOSING);
  return frames;
}

/**
 * Returns the stretch to offer first: the current search of one run, or the whole of runs side by
 * side. It has the viewer's speed, or else the next at which it is short enough.
 * @param {PlayheadReading} playhead
 * @returns {Stretch}
 */
export function suggestedStretch(playhead) {
  const { tracks, tick, length } = playhead;
  const [track] = tracks;
  const isSoleRun = tracks.length === 1 && track instanceof Run;
  const { first, last } = isSoleRun ? track.search(tick) : { first: 0, last: length - 1 };
  // A run can end on the first step of a search, which then needs the step before it to move from.
  const stretch = { from: Math.max(0, Math.min(first, last - 1)), to: last };
  /** @param {number} speed */
  const fits = (speed) =>
    speed >= playhead.speed && secondsOf(playhead, { ...stretch, speed }) <= LONGEST_SECONDS;
  return { ...stretch, speed: SPEEDS.find(fits) ?? Math.max(...SPEEDS) };
}
