// Grids of the landscape, their contour levels, and the fetching of finer grids.

import assert from "node:assert/strict";
import { beforeEach, describe, it } from "node:test";

import { quantileLevels } from "../../assets/player/drawing/contours.js";
import { Grid, GridRefiner } from "../../assets/player/drawing/grid.js";
import { request } from "../../assets/player/hosts/server.js";
import { FakeServer } from "./fake-server.js";

const A_MINUTE_MS = 60_000;
const LEFT_HALF = [0, 0.5, 0, 1];
const RIGHT_HALF = [0.5, 1, 0, 1];

describe("a grid", () => {
  const g = [
    [-1, 2, -1, 0],
    [-3, 1, 5, -2],
  ];
  const grid = new Grid({ window: LEFT_HALF, size: 2, f: [1, 2, 3, NaN], g });

  it("adds a penalty only where a constraint is violated", () => {
    const plane = new Grid({ window: LEFT_HALF, size: 2, f: [1, 1, 1, 1], g: [[-1, 1, -1, 1]] });
    const { values, violation } = plane.survey(LEFT_HALF, [10]);
    values.forEach((value, i) => assert.equal(value, 1 + 10 * Math.max(0, violation[i])));
    assert.ok(violation[0] < 0 && violation.at(-1) > 0);
    assert.ok(plane.survey(LEFT_HALF).values.every((value) => value === 1));
  });

  it("has no value where f is undefined, or outside its window", () => {
    assert.equal(grid.hasValueAt([0.5, 0]), true);
    assert.equal(grid.hasValueAt([0.5, 1]), false);
    assert.equal(grid.hasValueAt([1, 0]), false);
  });

  it("resolves a window that it covers with enough cells", () => {
    assert.equal(grid.resolves([-0.1, 0.4, 0, 1], 2), true);
    assert.equal(grid.resolves([0.1, 0.6, 0, 1], 2), false);
    assert.equal(grid.resolves([0.1, 0.2, 0, 1], 2), false);
  });
});

describe("contour levels", () => {
  const ramp = Array.from({ length: 1000 }, (_, i) => i);

  it("are not moved by the height of a spike", () => {
    assert.deepEqual(quantileLevels(ramp.with(-1, 1e30)), quantileLevels(ramp));
  });

  it("are absent for a constant or an undefined function", () => {
    assert.deepEqual(quantileLevels([3, 3, 3]), []);
    assert.deepEqual(quantileLevels([NaN, NaN]), []);
  });

  it("crowd into a small feasible region", () => {
    const violation = ramp.map((value) => Math.abs(value - 500) - 20);
    const inside = (levels) => levels.filter((level) => violation[level] <= 0).length;
    assert.ok(inside(quantileLevels(ramp)) <= 1);
    assert.ok(inside(quantileLevels(ramp, violation)) >= 6);
  });
});

describe("a finer grid", () => {
  let server;
  let refiner;

  beforeEach(async (test) => {
    server = new FakeServer(test);
    const grid = async ({ window }, signal) =>
      JSON.parse(await request("contours", `${window}`, { signal }));
    refiner = new GridRefiner({ host: { grid }, surface: { redraw() {} } }, { index: 0 }, 2);
    refiner.setWindow(RIGHT_HALF);
    refiner.setWindow(LEFT_HALF);
    await server.wait(A_MINUTE_MS);
  });

  it("is fetched once, for the window at which the picture stopped", async () => {
    await server.answer(`${LEFT_HALF}`, 200, JSON.stringify({ window: LEFT_HALF, f: [], g: [] }));
    assert.deepEqual(refiner.grid.window, LEFT_HALF);
    refiner.setWindow(null);
    refiner.setWindow(LEFT_HALF);
    await server.wait(A_MINUTE_MS);
    assert.deepEqual(server.received, [`${LEFT_HALF}`]);
  });

  it("is cancelled when the window moves", async () => {
    refiner.setWindow(RIGHT_HALF);
    await server.wait(A_MINUTE_MS);
    assert.deepEqual(server.waiting, [`${RIGHT_HALF}`]);
  });

  it("is asked for again after a lost connection, but not after a 500", async () => {
    await server.disconnect(`${LEFT_HALF}`);
    await server.wait(A_MINUTE_MS);
    await server.answer(`${LEFT_HALF}`, 500);
    await server.wait(A_MINUTE_MS);
    assert.deepEqual(server.waiting, []);
  });
});
