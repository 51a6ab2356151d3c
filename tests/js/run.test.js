// Looking up what happened at a step of a run.

import assert from "node:assert/strict";
import { it } from "node:test";

import { Space } from "../../assets/player/data/space.js";
import { verticesAt } from "../../assets/player/views/move/construction.js";
import { smallRun } from "./small-run.js";

const run = smallRun();
const STEPS = [0, 1, 2, 3, 4];

it("finds the search of each step, and the last one that has ended", () => {
  const ended = (step) => run.searches.indexOf(run.latestEnded(step));
  assert.deepEqual(STEPS.map(run.searchIndex, run), [0, 0, 0, 1, 1]);
  assert.deepEqual(STEPS.filter(run.isRestart, run), [0, 3]);
  assert.deepEqual(STEPS.map(ended), [-1, -1, 0, 0, 0]);
});

it("gives each evaluation to the step that made it", () => {
  const evaluations = (step) => run.trials(step).map(({ evaluation }) => evaluation);
  assert.deepEqual(STEPS.map(evaluations), [[0, 1, 2], [3], [4, 5], [6, 7, 8], [9]]);
});

it("reads λ by step and by constraint", () => {
  assert.deepEqual(run.penalties(2), [2, 20]);
  assert.deepEqual([...run.penaltyHistory(1)], [0, 10, 20, 30, 40]);
});

it("has candidates only at the restart that drew them", () => {
  const counts = STEPS.map((step) => run.candidatesAt(step).length);
  assert.deepEqual(counts, [0, 0, 0, 2, 0]);
  assert.deepEqual(run.candidatesAt(3)[1], { index: 1, at: [0.3, 0.4], winner: 1 });
});

it("shows an optimum as it stood at the step", () => {
  assert.deepEqual(run.optimaAt(1), []);
  assert.equal(run.optimaAt(3)[0].confirmed, false);
  assert.deepEqual(run.optimaAt(4), [{ number: 0, step: 4, confirmed: true, found: 2, visits: 2 }]);
});

it("converts a point to the user's units", () => {
  assert.deepEqual(run.toUser([0.25, 0.5]), [-2.5, 50]);
});

it("moves a new vertex from the one that it replaces", () => {
  const xs = (t) => verticesAt(run, 2, t).map(([x]) => x);
  assert.deepEqual(xs(0), [1, 0, 3]);
  assert.deepEqual(xs(1), [5, 0, 3]);
});

it("grows a restart's simplex from its first point", () => {
  const xs = (t) => verticesAt(run, 3, t).map(([x]) => x);
  assert.deepEqual(xs(0), [6, 6, 6]);
  assert.deepEqual(xs(1), [7, 6, 8]);
});

it("places a point among many variables, with a fixed one in the middle", () => {
  const space = new Space({
    names: ["wide", "far", "fixed"],
    bounds: [
      [-4, 4],
      [1e9, 1e9 + 1],
      [2, 2],
    ],
    origin: [0, 1e9, 2],
    evaluations: [0, 0, 0, 0.25, 0.5, 0],
  });
  const values = [0, 1, 2].map((variable) => space.value(1, variable));
  assert.deepEqual(space.point(1), [0.75, 0.5, 0.5]);
  assert.deepEqual(values, [2, 1e9 + 0.5, 2]);
});
