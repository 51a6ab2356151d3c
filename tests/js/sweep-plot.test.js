import assert from "node:assert/strict";
import { it } from "node:test";

import { labelledStops, roundTicks } from "../../assets/player/sliders/sweep-plot.js";

it("encloses the curve in three to five round ticks", () => {
  assert.deepEqual(roundTicks(1.8, 2.9), [1.5, 2, 2.5, 3]);
  for (const [low, high] of [
    [0, 0],
    [4, 4],
    [0, 100],
    [3.1, 4.02],
    [-0.3, 12],
    [7.99, 8],
  ]) {
    const ticks = roundTicks(low, high);
    assert.ok(ticks.length >= 3 && ticks.length <= 5, `${ticks}`);
    assert.ok(ticks[0] <= low && high <= ticks.at(-1), `${ticks}`);
  }
});

it("does not magnify a negligible difference", () => {
  const ticks = roundTicks(7.99, 8);
  assert.ok(ticks.at(-1) - ticks[0] >= 1);
});

it("labels the slider's own stop first, and no stop that would overprint another", () => {
  assert.deepEqual(labelledStops(11, [1, 4]), [1, 4, 10]);
  assert.deepEqual(labelledStops(11, [0, -1]), [0, 10, 5]);
});
