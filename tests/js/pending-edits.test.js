import assert from "node:assert/strict";
import { it } from "node:test";

import { PendingEdits } from "../../assets/player/hosts/pending-edits.js";

const slider = (name, index) => ({ name, values: ["1", "2", "3"], index });

it("repeats every edit until Python has applied it", () => {
  const pending = new PendingEdits();
  const [[first]] = pending.add("a", "2");
  assert.deepEqual(pending.add("b", "3"), [
    [first, "a", "2", false],
    [first + 1, "b", "3", false],
  ]);
  pending.settle(first);
  assert.deepEqual(pending.edits, [[first + 1, "b", "3", false]]);
});

it("keeps a slider at its latest edit while Python still sends an earlier value", () => {
  const pending = new PendingEdits();
  const [[first]] = pending.add("a", "2");
  pending.add("a", "3");
  pending.settle(first);
  assert.equal(pending.apply(slider("a", 1)).index, 2);
  assert.equal(pending.apply(slider("b", 0)).index, 0);
  pending.settle(first + 1);
  assert.equal(pending.apply(slider("a", 0)).index, 0);
});

it("numbers an edit after all that Python has applied, even in a new list", () => {
  new PendingEdits().settle(500);
  assert.equal(new PendingEdits().add("a", "2")[0][0], 501);
});
