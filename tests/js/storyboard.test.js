// Planning a video. In the small run, step 3 is a restart and lasts as long as four other steps.

import assert from "node:assert/strict";
import { it } from "node:test";

import { secondsOf, storyboard, suggestedStretch } from "../../assets/player/export/storyboard.js";
import { Playhead, SPEEDS } from "../../assets/player/state/playhead.js";
import { smallRun } from "./small-run.js";

const playheadOf = (...runs) => new Playhead(runs, { speed: 1 });

it("lasts as long as Play does, with three seconds of stillness", () => {
  assert.equal(secondsOf(playheadOf(smallRun()), { from: 1, to: 4, speed: 2 }), 3 + 6 / 2);
});

it("lasts as long as it says, and begins and ends on its steps, at every speed", () => {
  const playhead = playheadOf(smallRun());
  for (const speed of SPEEDS) {
    const stretch = { from: 1, to: 4, speed };
    const frames = storyboard(playhead, stretch);
    const total = frames.reduce((sum, { hundredths }) => sum + hundredths, 0);
    assert.equal(total / 100, secondsOf(playhead, stretch));
    const ends = [frames[0], frames.at(-1)].map(({ tick, progress }) => [tick, progress]);
    assert.deepEqual(ends, [
      [1, 1],
      [4, 1],
    ]);
  }
});

it("shows each step in motion, and then still for one long frame", () => {
  const frames = storyboard(playheadOf(smallRun()), { from: 0, to: 2, speed: 4 });
  assert.deepEqual(
    frames
      .filter(({ tick }) => tick === 1)
      .map((each) => [each.progress.toFixed(1), each.hundredths]),
    [
      ["0.2", 5],
      ["0.4", 5],
      ["0.6", 5],
      ["1.0", 10],
    ],
  );
});

it("suggests the current search, or the whole of runs side by side", () => {
  const playhead = playheadOf(smallRun());
  assert.deepEqual(suggestedStretch(playhead), { from: 0, to: 2, speed: 1 });
  playhead.tick = 4;
  assert.deepEqual(suggestedStretch(playhead), { from: 3, to: 4, speed: 1 });
  const pair = playheadOf(smallRun(), smallRun({ nfev: [3, 5, 6, 11, 12] }));
  assert.deepEqual(suggestedStretch(pair), { from: 0, to: 7, speed: 1 });
});

it("suggests a higher speed for a search that would be too long", () => {
  const playhead = playheadOf(smallRun());
  playhead.tickDuration = () => 100;
  assert.equal(suggestedStretch(playhead).speed, 5);
});
