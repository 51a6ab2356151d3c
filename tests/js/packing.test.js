// Unpacking. The packed columns here are what `pack` in gbnm/player/packing.py writes.

import assert from "node:assert/strict";
import { it } from "node:test";

import { unpack } from "../../assets/player/data/packing.js";

const INTEGERS = { packed: "int32", data: "AQAAAP7///8=" };

it("unpacks each type of number", () => {
  const doubles = { packed: "float64", data: "AAAAAAAA+D8AAAAAAAD4fw==" };
  assert.deepEqual([...unpack(doubles)], [1.5, NaN]);
  assert.deepEqual(unpack({ packed: "float32", data: "AADAPw==" }), Float32Array.of(1.5));
  assert.deepEqual(unpack(INTEGERS), Int32Array.of(1, -2));
  assert.deepEqual(unpack({ packed: "uint8", data: "" }), new Uint8Array());
});

it("unpacks a column of words", () => {
  const column = { packed: "uint8", data: "AQAB", words: ["expand", "reflect"] };
  assert.deepEqual(unpack(column), ["reflect", "expand", "reflect"]);
});

it("finds columns at any depth, and leaves the cached original as it was", () => {
  const payload = { step: null, scenes: [{ title: "f", g: [INTEGERS] }] };
  const original = structuredClone(payload);
  const unpacked = { step: null, scenes: [{ title: "f", g: [Int32Array.of(1, -2)] }] };
  assert.deepEqual(unpack(payload), unpacked);
  assert.deepEqual(payload, original);
  assert.deepEqual(unpack(unpacked), unpacked);
});
