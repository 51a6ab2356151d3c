import assert from "node:assert/strict";
import { test } from "node:test";

import { newTest, sheetOf, testToOpen } from "../../assets/player/course/exam/numbers.js";
import { Progress } from "../../assets/player/state/progress.js";

const noStorage = () => {
  throw new Error("refused");
};

test("a test from a bank goes by its own number, and keeps the answers given under another", () => {
  const progress = new Progress(noStorage);
  progress.save("test/42", { chosen: [1], at: 1 });
  assert.equal(testToOpen(progress, "42"), "42");
  assert.deepEqual(
    ["7", "42", "abc"].map((asked) => testToOpen(progress, asked, 20)),
    ["7", "2", "abc"],
  );
  assert.deepEqual(sheetOf(progress, "2").chosen, [1]);
});

test("new tests use up the whole bank, and then come again without their answers", () => {
  const progress = new Progress(noStorage);
  const numbers = Array.from({ length: 25 }, () => {
    const number = newTest(progress, 20);
    assert.deepEqual(sheetOf(progress, `${number}`).chosen, []);
    progress.save(`test/${number}`, { chosen: [0], at: 1 });
    return number;
  });
  assert.equal(new Set(numbers.slice(0, 20)).size, 20);
  assert.equal(Math.max(...numbers), 19);
});
