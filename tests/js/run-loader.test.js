// The order in which runs are fetched and shown. A run is named by its query, such as "n=2".

import assert from "node:assert/strict";
import { beforeEach, describe, it } from "node:test";

import { addressOf } from "../../assets/player/hosts/payload-cache.js";
import { RETRY_MS, RunLoader } from "../../assets/player/hosts/run-loader.js";
import { FakeServer, flush } from "./fake-server.js";

const N = { name: "n", live: { unwritten: "10" } }; // a slider
const AN_HOUR_MS = 3_600_000;

let server;
let loader;
let loaded; // every payload that the player was given
let notice;

const shown = () => loaded.map(({ query }) => query);
const page = (query, { step = null, visit = 0 } = {}) =>
  loader.setPageAddress(addressOf(visit, query), step);

/** Turns a slider to a value, lets the run arrive, and releases a slider there. */
async function turnAndRelease(value) {
  loader.slide(N, value);
  await server.answer(`n=${value}`);
  return loader.release(N, value);
}

// Every test begins with n=1 on screen.
beforeEach(async (test) => {
  server = new FakeServer(test);
  loaded = [];
  loader = new RunLoader({
    load: (payload) => {
      loaded.push(payload);
      notice = null; // as the player does
    },
    setNotice: (text) => (notice = text),
  });
  page("n=1");
  await server.answer("n=1");
});

describe("an address from the page", () => {
  it("is fetched and shown at its step", async () => {
    assert.equal(page("n=2", { step: 7 }), "new");
    assert.equal(loader.showsPageAddress, false);
    await server.answer("n=2");
    assert.deepEqual(loaded[1], { answers: "n=2", id: "0/n=2", visit: 0, query: "n=2", step: 7 });
    assert.equal(loader.showsPageAddress, true);
  });

  it("does nothing if it is unchanged", () => {
    assert.equal(page("n=1", { step: 3 }), "unchanged");
    assert.deepEqual(server.waiting, []);
    assert.deepEqual(shown(), ["n=1"]);
  });

  it("is fetched again for a new visit", async () => {
    page("n=1", { visit: 1 });
    await server.answer("n=1");
    assert.deepEqual(shown(), ["n=1", "n=1"]);
  });

  it("waits for the request in flight, and only the latest is then fetched", async () => {
    for (const query of ["n=2", "n=3", "n=4"]) page(query);
    await server.answer("n=2");
    await server.answer("n=4");
    assert.deepEqual(server.received, ["n=1", "n=2", "n=4"]);
    assert.deepEqual(shown(), ["n=1", "n=4"]);
  });

  it("is shown at once from the cache, and a late reply does not replace it", async () => {
    page("n=2");
    await server.answer("n=2");
    page("n=3");
    page("n=1");
    assert.deepEqual(shown(), ["n=1", "n=2", "n=1"]);
    await server.answer("n=3");
    assert.deepEqual(shown(), ["n=1", "n=2", "n=1"]);
  });

  it("keeps its step for the run that overtakes it, and for that run only", async () => {
    page("n=2", { step: 7 });
    page("n=3");
    await server.answer("n=2");
    await server.answer("n=3");
    page("n=2");
    assert.deepEqual(
      loaded.map(({ step }) => step),
      [null, 7, null],
    );
  });
});

describe("a moving slider", () => {
  it("shows a run that it has passed, and then skips to where it is", async () => {
    for (const value of ["2", "3", "4"]) loader.slide(N, value);
    await server.answer("n=2");
    await server.answer("n=4");
    assert.deepEqual(shown(), ["n=1", "n=2", "n=4"]);
    assert.deepEqual(server.received, shown());
    assert.equal(loaded.at(-1).fromSlider, true);
  });

  it("ignores a late reply once it is back at the run on screen", async () => {
    loader.slide(N, "2");
    loader.slide(N, "1");
    await server.answer("n=2");
    assert.deepEqual(shown(), ["n=1"]);
  });

  it("stays at a prefetched run that overtook an earlier request", async () => {
    loader.slide(N, "2");
    loader.prefetch(N, ["3"]);
    await server.answer("n=3&ahead=1");
    assert.deepEqual(shown(), ["n=1"]);
    loader.slide(N, "3");
    await server.answer("n=2");
    assert.deepEqual(shown(), ["n=1", "n=3"]);
    assert.deepEqual(server.waiting, []);
  });

  it("keeps the other settings, and leaves out a default as Python does", async () => {
    page("seed=5&n=1");
    await server.answer("n=1&seed=5");
    loader.slide(N, N.live.unwritten);
    assert.deepEqual(server.waiting, ["seed=5"]);
  });
});

describe("a released slider", () => {
  it("is reported to Python once, and only if it has moved", async () => {
    assert.equal(loader.release(N, "1"), false);
    assert.equal(await turnAndRelease("2"), true);
    assert.equal(loader.release(N, "2"), false);
  });

  it("is not pulled back by the echo of an earlier release", async () => {
    await turnAndRelease("2");
    await turnAndRelease("3");
    assert.equal(page("n=2"), "echo");
    assert.equal(loader.showsPageAddress, false);
    assert.equal(page("n=3"), "echo");
    assert.equal(loader.showsPageAddress, true);
    assert.deepEqual(shown(), ["n=1", "n=2", "n=3"]);
  });

  it("stops expecting the echoes that Python has skipped", async () => {
    for (const value of ["2", "3", "4"]) await turnAndRelease(value);
    assert.equal(page("n=4"), "echo");
    assert.equal(page("n=3"), "new");
    assert.equal(shown().at(-1), "n=3");
  });

  it("is reported when it returns to the page's value before the echo", async () => {
    await turnAndRelease("2");
    loader.slide(N, "1");
    assert.equal(loader.release(N, "1"), true);
    assert.deepEqual([page("n=2"), page("n=1")], ["echo", "echo"]);
    assert.deepEqual(shown(), ["n=1", "n=2", "n=1"]);
  });

  it("gives way to any other address from the page", async () => {
    await turnAndRelease("2");
    assert.equal(page("seed=5"), "new");
    await server.answer("seed=5");
    assert.equal(page("n=2"), "new");
    assert.deepEqual(shown(), ["n=1", "n=2", "seed=5", "n=2"]);
  });
});

describe("a long run", () => {
  beforeEach(async () => {
    page("n=2");
    await server.answer("n=2", 202);
  });

  it("is announced, and asked for until it comes", async () => {
    assert.match(notice, /^Computing a long run/);
    await server.answer("n=2", 202);
    await server.answer("n=2");
    assert.deepEqual(shown(), ["n=1", "n=2"]);
  });

  it("is cancelled once another run is wanted", async () => {
    page("n=3");
    await server.answer("n=2", 202);
    assert.deepEqual(server.waiting, ["n=3"]);
  });

  it("loses its notice when the page returns to the run on screen", async () => {
    page("n=1");
    assert.equal(notice, null);
    await server.answer("n=2", 202);
    assert.deepEqual(server.waiting, []);
  });
});

describe("a failed request", () => {
  beforeEach(() => void page("n=2"));

  const transientFailures = {
    "a lost connection": () => server.disconnect("n=2"),
    "a busy server": () => server.answer("n=2", 429, "The server is busy."),
    "a proxy whose server is down": () => server.answer("n=2", 502),
  };
  for (const [name, fail] of Object.entries(transientFailures)) {
    it(`is tried again after ${name}`, async () => {
      await fail();
      assert.match(notice, /\. Trying again…$/);
      await server.wait(RETRY_MS - 1);
      assert.deepEqual(server.waiting, []);
      await server.wait(1);
      await server.answer("n=2");
      assert.deepEqual(shown(), ["n=1", "n=2"]);
    });
  }

  it("gives a plain message for a 500, and is not tried again", async () => {
    await server.answer("n=2", 500, "Traceback (most recent call last)");
    await server.wait(AN_HOUR_MS);
    assert.equal(notice, "Something went wrong on the server (error 500). Try other settings.");
    assert.deepEqual(server.received, ["n=1", "n=2"]);
  });

  it("gives the server's own reason for a refusal, and is not tried again", async () => {
    await server.answer("n=2", 400, "n is too large.");
    await server.wait(AN_HOUR_MS);
    assert.equal(notice, "n is too large.");
    assert.deepEqual(server.received, ["n=1", "n=2"]);
  });

  it("does not hold up the next address", async () => {
    await server.answer("n=2", 500);
    page("n=3");
    await server.answer("n=3");
    assert.deepEqual(shown(), ["n=1", "n=3"]);
  });

  it("is not mentioned if another run is wanted by then", async () => {
    page("n=3");
    await server.answer("n=2", 500);
    assert.equal(notice, null);
    assert.deepEqual(server.waiting, ["n=3"]);
  });

  it("loses its retry to a new address", async () => {
    await server.disconnect("n=2");
    page("n=3");
    await server.answer("n=3", 500);
    await server.wait(AN_HOUR_MS);
    assert.deepEqual(server.received, ["n=1", "n=2", "n=3"]);
  });
});

describe("a detour to a lesson", () => {
  beforeEach(async () => {
    loader.startDetour({ key: "shrink", query: "n=5", step: 4 });
    await server.answer("n=5");
  });

  it("opens at the lesson's step, and returns to the page's run", () => {
    assert.equal(loader.showsPageAddress, false);
    loader.endDetour(12);
    assert.deepEqual(
      loaded.slice(1).map(({ query, step }) => [query, step]),
      [
        ["n=5", 4],
        ["n=1", 12],
      ],
    );
  });

  it("keeps the lesson's slider from changing the page", async () => {
    assert.equal(await turnAndRelease("6"), false);
  });

  it("is ended by a new address from the page", async () => {
    page("n=2");
    await server.answer("n=2");
    assert.equal(await turnAndRelease("3"), true);
    loader.endDetour(12);
    assert.deepEqual(shown(), ["n=1", "n=5", "n=2", "n=3"]);
  });
});

describe("leaving the page", () => {
  it("aborts every request and starts no other", async () => {
    page("n=2");
    page("n=3");
    loader.prefetch(N, ["4", "5"]);
    loader.close();
    await flush();
    assert.deepEqual(server.waiting, []);
    assert.deepEqual(server.received, ["n=1", "n=2", "n=4&ahead=1"]);
  });

  it("cancels a retry", async () => {
    page("n=2");
    await server.disconnect("n=2");
    loader.close();
    await server.wait(AN_HOUR_MS);
    assert.deepEqual(server.waiting, []);
  });

  it("drops a reply that was already on its way", async () => {
    page("n=2");
    const answered = server.answer("n=2");
    loader.close();
    await answered;
    assert.deepEqual(shown(), ["n=1"]);
  });
});
