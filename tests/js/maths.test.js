// Searching, easing, labels, and the map between data and pixels.

import assert from "node:assert/strict";
import { it } from "node:test";

import { countUpTo, number, phase, ticks } from "../../assets/player/core/maths.js";
import { shortened } from "../../assets/player/core/names.js";
import { limitStretch, Viewport } from "../../assets/player/drawing/viewport.js";

const tickLabels = (...range) => ticks(...range).map(({ label }) => label);

it("counts the items up to a value, ties included", () => {
  const counts = [0, 1, 2, 3, 9].map((value) => countUpTo([1, 3, 3, 7], value));
  assert.deepEqual(counts, [0, 1, 1, 3, 4]);
  assert.equal(countUpTo([], 1), 0);
});

it("eases within its interval, and is constant outside it", () => {
  const eased = [0, 1, 2, 3, 4].map((t) => phase(t, 1, 3));
  assert.deepEqual(eased, [0, 0, 0.5, 1, 1]);
});

for (const [value, text] of [
  [0, "0"],
  [-1.23456, "−1.23"],
  [12345.6, "12346"],
  [1234567, "1.23e6"],
  [-0.00001234, "−1.23e−5"],
  [NaN, "undefined"],
  [-Infinity, "−∞"],
]) {
  it(`writes ${value} as ${text}`, () => assert.equal(number(value), text));
}

it("puts ticks at round values, without rounding noise", () => {
  assert.deepEqual(tickLabels(-0.25, 0.65, 5), ["−0.2", "0", "0.2", "0.4", "0.6"]);
});

it("gives ticks enough digits to differ in a narrow range", () => {
  assert.deepEqual(tickLabels(99.99995, 100.00025, 3), ["100", "100.0001", "100.0002"]);
});

it("has no ticks for an empty, infinite or undefined range", () => {
  for (const high of [1, Infinity, NaN]) assert.deepEqual(ticks(1, high, 5), []);
});

it("shortens a long name in the middle, by whole characters", () => {
  assert.equal(shortened("ply 1"), "ply 1");
  assert.equal(shortened(`${"𝜃".repeat(30)} 12`), `${"𝜃".repeat(20)}… 12`);
});

it("maps data to pixels and back, with y upwards", () => {
  const viewport = new Viewport([0, 2, 0, 1], [10, 20, 200, 100]);
  assert.deepEqual(viewport.pixel([0.5, 0.75]), [60, 45]);
  assert.deepEqual(viewport.data([60, 45]), [0.5, 0.75]);
  assert.deepEqual(viewport.rectangle(viewport.window), viewport.area);
});

it("trims an area that is too wide, and leaves a square one alone", () => {
  assert.deepEqual(limitStretch([0, 0, 400, 100]), [125, 0, 150, 100]);
  assert.deepEqual(limitStretch([5, 5, 100, 100]), [5, 5, 100, 100]);
});
