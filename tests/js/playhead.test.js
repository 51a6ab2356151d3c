// Seeking and playing. At the speed used here, an ordinary step lasts one second.

import assert from "node:assert/strict";
import { beforeEach, it } from "node:test";

import { Playhead } from "../../assets/player/state/playhead.js";
import { smallRun } from "./small-run.js";

let playhead;

beforeEach(() => {
  playhead = new Playhead([smallRun()], { speed: 1 });
});

it("seeks no further than the two ends", () => {
  playhead.seek(Infinity);
  assert.deepEqual([playhead.tick, playhead.atEnd], [4, true]);
  playhead.seek(-1);
  assert.equal(playhead.tick, 0);
});

it("animates a single step and then stands still", () => {
  playhead.seek(1, { animate: true });
  assert.equal(playhead.moving, true);
  playhead.advance(10);
  assert.deepEqual([playhead.tick, playhead.moving], [1, false]);
});

it("spends four times as long on a restart", () => {
  playhead.playing = true;
  playhead.advance(1.5);
  assert.deepEqual([playhead.tick, playhead.progress], [2, 0.5]);
  playhead.advance(1.5);
  assert.deepEqual([playhead.tick, playhead.progress], [3, 0.25]);
});

it("pauses at the end", () => {
  playhead.playing = true;
  playhead.advance(100);
  assert.deepEqual([playhead.tick, playhead.moving], [4, false]);
});

it("pauses at a lesson's step, however long the frame", () => {
  playhead.stopAt = 2;
  playhead.playing = true;
  playhead.advance(100);
  assert.deepEqual([playhead.tick, playhead.playing], [2, false]);
});

it("keeps to a fixed speed, however long the camera would like to glide", () => {
  playhead = new Playhead([smallRun()], { speed: 1, glideSeconds: () => 5 });
  assert.equal(playhead.secondsBetween(0, 2), 2);
});

it("keeps two runs at equal cost, and moves only the one that takes a step", () => {
  const runs = [smallRun(), smallRun({ nfev: [3, 5, 6, 11, 12] })];
  playhead = new Playhead(runs, { speed: 1 });
  assert.deepEqual([...playhead.clock], [3, 4, 5, 6, 9, 10, 11, 12]);
  assert.deepEqual(playhead.restarts, [0, 4, 6]);
  playhead.seek(4, { animate: true });
  assert.deepEqual(playhead.frame(runs[0]), { step: 3, t: 0, playing: false, steps: [3, 2] });
  assert.equal(playhead.frame(runs[1]).t, 1);
});
