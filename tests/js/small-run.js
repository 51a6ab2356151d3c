// A run that is small enough to work out by hand.

import { Run } from "../../assets/player/data/run.js";

/** Returns a scene of five steps in two searches, steps 0 to 2 and 3 to 4, with `steps` changed. */
export function smallScene(steps = {}) {
  const evaluations = Array.from({ length: 10 }, (_, i) => i);
  return {
    bounds: [
      [-5, 5],
      [0, 100],
    ],
    evaluations: {
      at: evaluations.flatMap((i) => [i, -i]),
      aim: evaluations.flatMap((i) => [i, -i]),
      role: evaluations.map(() => "reflect"),
      accepted: evaluations.map((i) => i !== 4),
    },
    steps: {
      kind: ["start", "reflect", "expand", "probabilistic_restart", "reflect"],
      nfev: [3, 4, 6, 9, 10],
      size: [1, 1, 1, 1, 1],
      vertices: Int32Array.of(0, 1, 2, 0, 3, 1, 5, 0, 3, 7, 6, 8, 9, 7, 6),
      penalties: Float64Array.of(0, 0, 1, 10, 2, 20, 3, 30, 4, 40),
      ...steps,
    },
    grid: { window: [0, 1, 0, 1] },
    shots: { first: [0, 2, 3], centre: Array(6).fill(0.5), side: [0.5, 0.125, 0.25] },
    mechanisms: [{ option: "alpha", step: 3, gauge: null, slide: [] }],
    comparisons: { tests: [] },
    candidates: { step: [3, 3], at: [0.1, 0.2, 0.3, 0.4], winner: [0, 1] },
    searches: [
      { kind: "start", first: 0, last: 2, ending: { cause: "small" } },
      { kind: "probabilistic_restart", first: 3, last: 4, ending: null },
    ],
    optima: [
      { number: 0, step: 2, confirmed: false },
      { number: 0, step: 4, confirmed: true },
    ],
    outcome: { failure: "", quiet: false },
  };
}

export const smallRun = (steps) => new Run(smallScene(steps), { index: 0, marks: {} });

/** Returns a payload of that scene, with `changes`. */
export const smallPayload = (changes = {}) => ({
  id: "a",
  query: "a",
  layout: "explorer",
  scenes: [smallScene()],
  captions: [],
  marks: {},
  race: null,
  lesson: null,
  course: null,
  step: null,
  penalised: false,
  runFamilyId: 1,
  landscapeId: 1,
  isTuned: false,
  ...changes,
});
