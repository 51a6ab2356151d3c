// Plans a video: which instants of a stretch it shows, and for how long.

import { Run } from "../data/run.js";
import { MOTION_SHARE, PACED, SPEEDS } from "../state/playhead.js";

/** @import { PlayheadReading } from "../state/state.js" */

/**
 * What a video shows: what Play would at that speed, from the tick `from` to the tick `to`.
 * @typedef {{from: number, to: number, speed: number}} Stretch
 */

/**
 * One frame of a video: an instant of the playhead, and how long it is on show.
 * @typedef {{tick: number, glide: number, progress: number, hundredths: number}} VideoFrame
 */

export const LONGEST_SECONDS = 60;
const FRAME = 5; // hundredths of a second, which are what a GIF counts in
// The first and the last picture stand still, so that one sees where the loop begins and ends.
const OPENING = 100;
const CLOSING = 200;
const ROUNDING = 1e-6; // of a frame; a sum of seconds may fall short by less than this

/**
 * Returns how many frames the motion of a stretch takes.
 * @param {PlayheadReading} playhead
 * @param {Stretch} stretch
 */
function frameCount(playhead, { from, to, speed }) {
  return Math.floor((100 * playhead.secondsBetween(from, to, speed)) / FRAME + ROUNDING);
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
 * @returns {VideoFrame[]}
 */
export function storyboard(playhead, stretch) {
  const { from, to, speed } = stretch;
  const frames = [{ tick: from, glide: 1, progress: 1, hundredths: OPENING }];
  /** @param {VideoFrame} frame */
  const show = (frame) => {
    const last = frames[frames.length - 1];
    const isSame = last.tick === frame.tick && last.progress === 1 && frame.progress === 1;
    if (isSame) last.hundredths += frame.hundredths;
    else frames.push(frame);
  };
  let [tick, seconds] = [from + 1, 0];
  for (let left = frameCount(playhead, stretch); left > 0; left--) {
    seconds += FRAME / 100;
    while (tick < to && seconds > playhead.secondsBetween(tick - 1, tick, speed)) {
      seconds -= playhead.secondsBetween(tick - 1, tick, speed);
      tick += 1;
    }
    const { glide, motion } = playhead.timing(tick, speed);
    const progress = Math.max(0, seconds - glide) / motion;
    show({
      tick,
      glide: seconds < glide ? seconds / glide : 1,
      progress: progress < MOTION_SHARE ? progress : 1,
      hundredths: FRAME,
    });
  }
  show({ tick: to, glide: 1, progress: 1, hundredths: CLOSING });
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
  return { ...stretch, speed: [PACED, ...SPEEDS].find(fits) ?? Math.max(...SPEEDS) };
}
