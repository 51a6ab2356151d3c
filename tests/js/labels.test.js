import assert from "node:assert/strict";
import { test } from "node:test";

import {
  boxAround,
  overlap,
  placeLabels,
  spotsAround,
  spotsInRow,
} from "../../assets/player/drawing/labels.js";

const AREA = [10, 20, 200, 120];
const word = (text, width = 40) => ({ text, size: [width, 12] });

test("a label stands on the side that faces away from the crowd", () => {
  const [spot] = placeLabels([spotsAround([100, 80], [[50, 80]], word("best"), 10)], AREA);
  assert.deepEqual(spot.centre, [130, 80]);
});

test("a label does not stand nearer to another point than to its own", () => {
  const neighbour = [140, 89];
  const crowd = [[20, 76], [20, 75], neighbour];
  const [{ centre }] = placeLabels([spotsAround([100, 80], crowd, word("best"), 10)], AREA);
  assert.ok(centre[1] < 80, "it has turned away from the neighbour below it");
});

test("however the points crowd, no label overprints another, a point or the edge", () => {
  let placed = 0;
  for (let trial = 0; trial < 500; trial++) {
    const spread = trial % 100;
    const points = [1, 2, 3, 4, 5, 6].map((i) => [
      110 + spread * Math.sin(i * trial),
      80 + 0.6 * spread * Math.cos(i * i * trial),
    ]);
    const dots = points.map((point) => boxAround(point, [10, 10]));
    const labels = points.map((at, i) => spotsAround(at, points, word("", 20 + 12 * i), 9));
    const boxes = placeLabels(labels, AREA, dots).flatMap((spot) => (spot ? [spot.box] : []));
    boxes.forEach((box, i) => {
      assert.ok(![...dots, ...boxes.slice(0, i)].some((other) => overlap(box, other)));
      for (const axis of [0, 1]) {
        assert.ok(box[axis] > AREA[axis] - 1e-9);
        assert.ok(box[axis] + box[axis + 2] < AREA[axis] + AREA[axis + 2] + 1e-9);
      }
    });
    placed += boxes.length;
  }
  assert.ok(placed > 500 * 4, "most labels find room");
});

test("a label falls back on its shorter text, and is left out if that has no room", () => {
  const spots = [word("reflected 12", 300), word("12")].map((each) => ({
    ...each,
    centre: [0, 0],
  }));
  const [first, second] = placeLabels([spots, spots], AREA);
  assert.deepEqual([first.text, first.centre, second], ["12", [30, 26], null]);
});

test("labels in a row make room for each other, and keep their order", () => {
  const centres = (...xs) =>
    spotsInRow(
      xs.map((x) => ({ ...word(""), x })),
      0,
      0,
      200,
    ).map(({ centre }) => centre[0]);
  assert.deepEqual(centres(30, 150), [30, 150]);
  assert.deepEqual(centres(101, 99), [122, 78]);
  assert.deepEqual(centres(0, 1), [20, 64]);
  assert.deepEqual(centres(198, 199, 200), [92, 136, 180]);
});
