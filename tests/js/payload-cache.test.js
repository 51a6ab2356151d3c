// Which payloads are kept, and how they are prefetched.

import assert from "node:assert/strict";
import { beforeEach, it } from "node:test";

import { addressOf, PayloadCache } from "../../assets/player/hosts/payload-cache.js";
import { FakeServer } from "./fake-server.js";

const CAPACITY = 25; // characters: room for two payloads of the usual size

let server;
let cache;

beforeEach((test) => {
  server = new FakeServer(test);
  cache = new PayloadCache(CAPACITY);
});

const address = (query) => addressOf(0, query);
const kept = (...queries) => queries.filter((query) => cache.get(address(query)));

/** Has the cache fetch a payload whose JSON has `size` characters. */
async function fetchInto(query, { size = 10, visit = 0 } = {}) {
  const fetching = cache.fetch(addressOf(visit, query));
  await server.answer(query, 200, "{}".padEnd(size));
  await fetching;
}

it("gives a run one id, whatever the order and the escaping of its query", () => {
  assert.equal(address("b=1,2&a=x y").id, address("a=x+y&b=1%2C2").id);
  assert.notEqual(addressOf(0, "a=1").id, addressOf(1, "a=1").id);
});

it("drops the least recently used payload when it is full", async () => {
  await fetchInto("n=1");
  await fetchInto("n=2");
  cache.get(address("n=1"));
  await fetchInto("n=3");
  assert.deepEqual(kept("n=1", "n=2", "n=3"), ["n=1", "n=3"]);
});

it("keeps the newest payload even if that alone is too large", async () => {
  await fetchInto("n=1");
  await fetchInto("n=2", { size: 2 * CAPACITY });
  assert.deepEqual(kept("n=1", "n=2"), ["n=2"]);
});

it("drops the payloads of earlier visits", async () => {
  await fetchInto("n=1");
  await fetchInto("n=2", { visit: 1 });
  assert.deepEqual(kept("n=1"), []);
});

it("prefetches one at a time, and skips what it has", async () => {
  await fetchInto("n=2");
  cache.prefetch(["n=1", "n=2", "n=3"].map(address));
  assert.deepEqual(server.waiting, ["n=1&ahead=1"]);
  await server.answer("n=1&ahead=1", 200, "{}");
  assert.deepEqual(server.waiting, ["n=3&ahead=1"]);
  assert.deepEqual(kept("n=1"), ["n=1"]);
});

it("replaces the prefetches that are still waiting", async () => {
  cache.prefetch(["n=1", "n=2"].map(address));
  cache.prefetch(["n=8"].map(address));
  await server.answer("n=1&ahead=1");
  await server.answer("n=8&ahead=1");
  assert.deepEqual(server.received, ["n=1&ahead=1", "n=8&ahead=1"]);
});

it("stops prefetching when the server is busy, until it is asked again", async () => {
  cache.prefetch(["n=1", "n=2"].map(address));
  await server.answer("n=1&ahead=1", 429);
  assert.deepEqual(server.waiting, []);
  cache.prefetch(["n=3"].map(address));
  assert.deepEqual(server.waiting, ["n=3&ahead=1"]);
});
