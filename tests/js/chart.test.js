import assert from "node:assert/strict";
import { it } from "node:test";
import { scaleTicks } from "../../assets/player/views/charts/chart.js";

it("gives even a low chart two ticks, so that it has a scale", () => {
  for (let low = -12.9; low < -3; low += 0.7) {
    const ticks = scaleTicks(low, -0.4, 1, true);
    assert.ok(ticks.length >= 2 && ticks.length <= 3, `from ${low}`);
    assert.ok(ticks.every(({ value }) => Number.isInteger(value) && low <= value && value < 0));
  }
});
