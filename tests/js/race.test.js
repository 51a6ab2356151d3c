// A side of a race, its clock, and the outline of a cloud.

import assert from "node:assert/strict";
import { it } from "node:test";

import { ellipse } from "../../assets/player/views/race/figures.js";
import { Racer } from "../../assets/player/data/racer.js";
import { RacePlayhead } from "../../assets/player/state/playhead.js";

/** Returns a racer with iterations of two evaluations, whose second search starts at the third. */
function racerOf(length) {
  const ends = Int32Array.from({ length: length / 2 }, (_, i) => 2 * i + 2);
  const racer = {
    best: new Float64Array(length),
    points: Float64Array.from({ length: 2 * length }, (_, i) => i),
    ends,
    starts: Int32Array.of(0, 2),
    held: ends.map((end) => end - 1),
    reachedAt: Int32Array.of(4),
    reachedPoints: Float64Array.of(0.5, 0.25),
  };
  return new Racer({ racer }, { index: 0, marks: {}, caption: { title: "", colour: "" } });
}

it("shows no evaluation, point held or minimum before its time", () => {
  const racer = racerOf(8);
  const at = (step) => racer.iteration(racer.iterationAt(step), step);
  assert.deepEqual(at(2), { tried: [2], held: [1], triedBefore: [0, 1] });
  assert.deepEqual(at(3), { tried: [2, 3], held: [3], triedBefore: [0, 1] });
  assert.deepEqual(racer.minimaAt(2), []);
  assert.deepEqual([...racer.minimaAt(3)[0]], [0.5, 0.25]);
});

it("carries nothing over from one search to the next", () => {
  assert.deepEqual(racerOf(8).iteration(2, 4), { tried: [4], held: [], triedBefore: [] });
});

it("plays at the speed that it names, and leaves a side that has stopped at its end", () => {
  const racers = [racerOf(1000), racerOf(8)];
  const playhead = new RacePlayhead(racers, { speed: 3 });
  assert.equal(playhead.speedName(3), "60 evaluations a second");
  playhead.playing = true;
  playhead.advance(0.999);
  assert.deepEqual(playhead.frame(racers[0]).steps, [60, 7]);
});

it("outlines a cloud at two standard deviations, along its own axes", () => {
  const outline = ellipse([-1, 1].map((side) => [10 + side, 20 + side]));
  assert.deepEqual(outline[0], [12, 22]);
  assert.ok(outline.every(([x, y]) => Math.abs(y - x - 10) < 1e-9));
});
