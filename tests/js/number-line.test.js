import assert from "node:assert/strict";
import { test } from "node:test";

import { Run } from "../../assets/player/data/run.js";
import { heldBack } from "../../assets/player/state/moments.js";
import { labelledPoints } from "../../assets/player/views/move/construction.js";
import { diagramAt } from "../../assets/player/views/move/number-line.js";
import { toleranceOutline, widened, widening } from "../../assets/player/views/move/tolerance.js";

/** Returns a start and one inside contraction, which leaves a needle along the x axis. */
function contraction({ sign = 1, tests = [] } = {}) {
  const at = [0, 0, 1, 0, 0.5, 2e-5, 0.5, -2e-5, 0.5, 1e-5];
  const scene = {
    sign,
    variables: 2,
    evaluations: {
      at,
      aim: at,
      role: ["vertex", "vertex", "vertex", "reflect", "contract_inside"],
      accepted: [1, 1, 1, 0, 1],
    },
    steps: {
      kind: ["start", "contract_inside"],
      nfev: [3, 5],
      vertices: Int32Array.of(0, 1, 2, 0, 4, 1),
      penalties: [],
      small_tol: [2, 2],
      edge_ratio_tol: [0.6, 0.6],
      shape_tol: [4e-5, 4e-5],
    },
    comparisons: {
      base: ["", "7.123"],
      values: ["1 3 4", "+0 +2e−5 +3e−5 +4e−5 +1e−5"],
      stretch: ["", "contract_inside"],
      places: [NaN, NaN, 3.5, 1.5],
      tests,
    },
    searches: [{ first: 0, last: 1 }],
  };
  return new Run(scene, { index: 0, marks: {} });
}

const END = { step: 1, t: 1 };
const lit = ({ stretches }) => stretches.filter(({ isLit }) => isLit).map(({ name }) => name);
const rounded = (points) => points.map((point) => point.map((value) => +value.toFixed(6)));

test("the reflected value lights the stretch that it lands in, and the second trial settles it", () => {
  for (const sign of [1, -1]) {
    const diagram = diagramAt(contraction({ sign }), END);
    const [low, high] = diagram.stretches[3].ends;
    assert.deepEqual(lit(diagram), ["contract inside"]);
    assert.ok(low < diagram.drops[0].at && diagram.drops[0].at < high);
    assert.deepEqual(
      diagram.drops.map(({ text, isKept }) => [text, isKept]),
      [
        ["reflected +4e−5", false],
        ["contracted +1e−5", true],
      ],
    );
    assert.equal(diagram.heading, "Contracted beats worst: kept");
    assert.equal(Math.sign(diagram.ticks[2].at - diagram.ticks[0].at), sign);
    assert.deepEqual(
      diagram.ticks.map(({ value }) => value),
      ["7.123", "+2e−5", "+3e−5"],
    );
  }
});

test("a frame that is held back shows the reflected value and nothing that follows from it", () => {
  const frame = heldBack(END);
  const diagram = diagramAt(contraction(), frame);
  assert.equal(diagram.heading, "Where does +4e−5 fall?");
  assert.deepEqual(lit(diagram), []);
  assert.ok(diagram.drops.every(({ fallen, isKept }) => !fallen && isKept === null));
  const shown = labelledPoints(contraction(), frame).filter(({ from }) => from <= frame.t);
  assert.deepEqual(
    shown.map(({ name, value, at }) => [name, value, at]),
    [
      ["reflected", "+4e−5", [0.5, -2e-5]],
      ["best", "", [0, 0]],
      ["worst", "+3e−5", [0.5, 2e-5]],
      ["2nd", "+2e−5", [1, 0]],
    ],
  );
});

test("the test that ended a search takes the place of the move, to scale", () => {
  const held = {
    step: 1,
    name: "size",
    verdict: "small",
    quantity: "size",
    value: "1",
    share: 0.5,
  };
  const run = contraction({ tests: [held] });
  const diagram = diagramAt(run, END);
  assert.deepEqual(lit(diagram), ["small"]);
  assert.equal(diagram.drops[0].at, diagram.ticks[1].at / 2);
  assert.deepEqual(lit(diagramAt(run, heldBack(END))), []);
});

test("each tolerance is drawn as the region that its test allows", () => {
  const run = contraction();
  const outline = (name) => toleranceOutline(run, { name, step: 1 });
  for (const [x, y] of outline("size")) assert.ok(Math.abs(Math.abs(x) + Math.abs(y) - 2) < 1e-12);
  for (const point of outline("edge_ratio"))
    assert.equal(Math.hypot(...point).toFixed(9), "0.600000000");
  assert.equal(outline("spread"), null);
  // The needle's shape is half of εs4, so once widened it opens half as far as the wedge does.
  const factor = widening(run, { name: "shape", step: 1 });
  assert.deepEqual(rounded(outline("shape")), [
    [0, 0],
    [1, -0.4],
    [1, 0.4],
    [0, 0],
  ]);
  assert.deepEqual(rounded(widened(run, 1, factor)), [
    [0, 0],
    [0.5, 0.1],
    [1, 0],
  ]);
});
