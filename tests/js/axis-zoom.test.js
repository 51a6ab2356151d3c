import assert from "node:assert/strict";
import { test } from "node:test";

import { Space } from "../../assets/player/data/space.js";
import {
  AxisZoom,
  endLabels,
  glide,
  stretchAround,
} from "../../assets/player/views/variables/axis-zoom.js";

const BOUNDS = [-1000, 1000];
const STEPS = 60;
const RESTART = 50;
const zoomOf = (run) => new AxisZoom(run, run.space);
const read = (label) => Number(label.replaceAll("−", "-"));

/** Returns a run whose two vertices close in on 4.43 from either side. Its y is fixed at 7. */
function closingRun() {
  const xs = Array.from({ length: STEPS + 1 }, (_, i) => 4.43 + 900 * (-0.7) ** i);
  return {
    length: STEPS,
    isRestart: (step) => step === RESTART,
    vertices: (step) => [step + 1, step],
    space: new Space({
      names: ["x", "y"],
      bounds: [BOUNDS, [7, 7]],
      origin: [0, 7],
      evaluations: Float32Array.from(xs.flatMap((x) => [x / 2000, 0])),
    }),
  };
}

test("a stretch has round ends, written with only the digits that tell them apart", () => {
  assert.deepEqual(endLabels(stretchAround([4.421, 4.443], BOUNDS)), ["4.41", "4.45"]);
  assert.deepEqual(endLabels(stretchAround([-310, -120], BOUNDS)), ["−400", "0"]);
  assert.deepEqual(endLabels(stretchAround([0.70001, 0.70003], [0, 1])), ["0.7", "0.70004"]);
});

test("a stretch stops at the bounds, and has a length even around a single point", () => {
  assert.deepEqual(stretchAround([-990, 990], BOUNDS), BOUNDS);
  const [low, high] = stretchAround([1000, 1000], BOUNDS);
  assert.ok(low < 1000);
  assert.equal(high, 1000);
});

test("a glide changes the length at a steady ratio", () => {
  const [low, high] = glide([0, 100], [50, 51], 0.5);
  assert.ok(Math.abs(high - low - 10) < 1e-9);
  assert.deepEqual(glide([0, 2], [1, 3], 0.5), [0.5, 2.5]);
});

test("the simplex stays on its axis at every instant, and the axis never jumps", () => {
  const run = closingRun();
  const zoom = zoomOf(run);
  for (let step = 1; step < STEPS; step++) {
    assert.deepEqual(zoom.at({ step, t: 0 })[0], zoom.at({ step: step - 1, t: 1 })[0]);
    for (const t of [0, 0.1, 0.2, 0.3, 1]) {
      const [low, high] = zoom.at({ step, t })[0];
      for (const vertex of run.vertices(t < 1 ? step - 1 : step)) {
        const x = run.space.value(vertex, 0);
        assert.ok(low <= x && x <= high, `step ${step}, t ${t}`);
      }
    }
  }
});

test("at rest, the labels are the ends of the axis", () => {
  const zoom = zoomOf(closingRun());
  for (let step = 0; step < STEPS; step++) {
    const [stretch] = zoom.at({ step, t: 1 });
    endLabels(stretch).forEach((label, i) => assert.ok(Math.abs(read(label) - stretch[i]) < 1e-9));
  }
});

test("an axis closes in, but holds still for most steps", () => {
  const zoom = zoomOf(closingRun());
  const stretches = Array.from({ length: RESTART }, (_, step) => zoom.at({ step, t: 1 })[0]);
  const [low, high] = stretches.at(-1);
  assert.ok(high - low < 0.1);
  assert.ok(new Set(stretches).size < RESTART / 2);
});

test("the start, a restart and the end show the whole range, as a fixed variable always does", () => {
  const zoom = zoomOf(closingRun());
  for (const step of [0, RESTART, STEPS - 1]) assert.deepEqual(zoom.at({ step, t: 1 })[0], BOUNDS);
  assert.deepEqual(zoom.at({ step: 20, t: 0.2 })[1], [7, 7]);
});
