import assert from "node:assert/strict";
import { test } from "node:test";

import { beatsOf, nextBeat, speedFor, stretchOf } from "../../assets/player/state/beats.js";
import { shuffledOrder } from "../../assets/player/course/choices.js";
import { Progress } from "../../assets/player/state/progress.js";
import { plainText } from "../../assets/player/course/rich-text.js";
import { bellCurves } from "../../assets/player/views/density/bells.js";

const lesson = (fields) => ({ fromStep: 0, step: 0, choices: [], answer: [], ...fields });

function fakeStorage(entries = {}) {
  const items = new Map(Object.entries(entries));
  return {
    get length() {
      return items.size;
    },
    key: (i) => [...items.keys()][i],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

function refuse() {
  throw new Error("refused");
}

test("a lesson plays up to its step, or its whole run if it opens at the start", () => {
  assert.deepEqual(stretchOf(lesson({ fromStep: 3, step: 4 }), 50), [3, 4]);
  assert.deepEqual(stretchOf(lesson({ step: 9999 }), 50), [0, 50]);
  assert.deepEqual(stretchOf(lesson(), 50), [0, 50]);
  assert.deepEqual(stretchOf(lesson({ fromStep: 3, step: 4, toStep: 20 }), 50), [3, 20]);
  assert.deepEqual(stretchOf(lesson({ step: 4, toStep: 9999 }), 50), [0, 50]);
  for (const still of [{ fromStep: 4, step: 4 }, { holdsBack: true }, { activity: "blind" }])
    assert.equal(stretchOf(lesson(still), 50), null);
});

test("a move is played slowly, and a long run within twelve seconds", () => {
  assert.deepEqual([1, 30, 355, 1e5].map(speedFor), [1, 3, 30, 300]);
});

test("the clicker plays, answers and then has nothing left", () => {
  const beats = beatsOf(lesson({ choices: [{}, {}] }), [3, 4]);
  const after = (...passed) => nextBeat(beats, new Set(passed));
  assert.deepEqual(
    [after(), after("play"), after("play", "answer")],
    ["play", "answer", undefined],
  );
  assert.equal(after("answer"), undefined);
  assert.deepEqual(beatsOf(lesson({ answer: ["So."] }), null), ["answer"]);
  assert.deepEqual(beatsOf(lesson(), null), []);
});

test("a seed always gives the same order, and every order is about as likely", () => {
  assert.deepEqual(shuffledOrder(4, "shrink"), shuffledOrder(4, "shrink"));
  const counts = {};
  for (let i = 0; i < 6000; i++) {
    const order = shuffledOrder(3, `lesson-${i}`).join("");
    counts[order] = (counts[order] ?? 0) + 1;
  }
  assert.deepEqual(Object.keys(counts).sort(), ["012", "021", "102", "120", "201", "210"]);
  for (const count of Object.values(counts)) assert.ok(Math.abs(count - 1000) < 120, `${count}`);
});

test("progress outlasts the page, and starting afresh forgets nothing but the course", () => {
  const storage = fakeStorage({ theme: "dark" });
  const today = new Progress(() => storage);
  today.markDone("reflect");
  today.stopAt("expand");
  const tomorrow = new Progress(() => storage);
  assert.deepEqual([tomorrow.isDone("reflect"), tomorrow.isDone("expand")], [true, false]);
  assert.equal(tomorrow.place(["reflect", "expand"]), "expand");
  assert.equal(tomorrow.place(["reflect", "shrink"]), "reflect");
  tomorrow.clear();
  assert.deepEqual([today.isDone("reflect"), storage.length], [false, 1]);
});

test("storage that is refused, full or corrupt still serves until the page closes", () => {
  const full = { ...fakeStorage(), setItem: refuse };
  const corrupt = fakeStorage({ "gbnm-course/place": "{", "gbnm-course/done/a": "[1]" });
  for (const storage of [refuse, () => full, () => corrupt]) {
    const progress = new Progress(storage);
    assert.deepEqual([progress.place(["a", "b"]), progress.isDone("a")], ["a", false]);
    progress.markDone("a");
    assert.ok(progress.isDone("a"));
    progress.clear();
    assert.ok(!progress.isDone("a"));
  }
});

test("rich text has plain words for a screen reader", () => {
  const text = ["Is ", ["b", {}, ["math", {}, ["mi", {}, "x"]], " low"], "?"];
  assert.equal(plainText(text), "Is x low?");
});

test("φ is zero under the tallest bell, highest far from all, and level with no memory", () => {
  const { phi, sum, bell } = bellCurves([0.2], 0.01);
  assert.deepEqual([phi(0.2), sum(0.2), phi(1)], [0, 1, 1]);
  assert.ok(Math.abs(bell(0.2)(0.3) - Math.exp(-0.5)) < 1e-12);
  assert.equal(bellCurves([], 0.01).phi(0.3), 1);
});

test("the revision of the progress changes with the lessons done, and with nothing else", () => {
  const storage = fakeStorage();
  const progress = new Progress(() => storage);
  progress.stopAt("shrink");
  assert.equal(progress.revision, 0);
  progress.markDone("shrink");
  progress.markDone("shrink");
  assert.equal(progress.revision, 1);
  progress.clear();
  assert.equal(progress.revision, 2);
});
