// Plans a video: which instants of a stretch it shows, and for how long.
//
// A stretch is `{ from, to, speed }`. It shows what Play would, from the tick `from` to the tick `to`.

import { MOTION_SHARE, SPEEDS } from "../state/playhead.js";

export const LONGEST_SECONDS = 60;
const FRAME = 5; // hundredths of a second, which are what a GIF counts in
// The first and the last picture stand still, so that one sees where the loop begins and ends.
const OPENING = 100;
const CLOSING = 200;

/** Returns how many frames the motion of a stretch takes. */
function frameCount(playhead, { from, to, speed }) {
  let steps = 0;
  for (let tick = from + 1; tick <= to; tick++) steps += playhead.tickDuration(tick);
  return Math.floor((100 * steps) / speed / FRAME);
}

/** Returns the length of a stretch's video. */
export const secondsOf = (playhead, stretch) =>
  (OPENING + FRAME * frameCount(playhead, stretch) + CLOSING) / 100;

/** Returns the frames of a stretch, each with its `tick`, `progress` and `hundredths` on show. */
export function storyboard(playhead, stretch) {
  const { from, to, speed } = stretch;
  const frames = [{ tick: from, progress: 1, hundredths: OPENING }];
  const show = (tick, progress, hundredths) => {
    const last = frames.at(-1);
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
 */
export function suggestedStretch(playhead) {
  const { runs, tick, length, preferences } = playhead;
  const { first, last } = runs.length === 1 ? runs[0].search(tick) : { first: 0, last: length - 1 };
  // A run can end on the first step of a search, which then needs the step before it to move from.
  const stretch = { from: Math.max(0, Math.min(first, last - 1)), to: last };
  const fits = (speed) =>
    speed >= preferences.speed && secondsOf(playhead, { ...stretch, speed }) <= LONGEST_SECONDS;
  return { ...stretch, speed: SPEEDS.find(fits) ?? SPEEDS.at(-1) };
}
