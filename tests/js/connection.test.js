// How the socket to a class notices that it is lost, and comes back.

import assert from "node:assert/strict";
import { beforeEach, it } from "node:test";

import {
  Connection,
  FIRST_RETRY_MS,
  HEARTBEAT_MS,
  LONGEST_RETRY_MS,
  PATIENCE_MS,
} from "../../assets/player/classroom/connection.js";

let sockets;
let heard;
let losses;
let connection;
let pass;

class FakeSocket {
  static OPEN = 1;
  sent = [];
  constructor() {
    sockets.push(this);
  }
  accept() {
    this.readyState = FakeSocket.OPEN;
    this.onopen();
    this.say({ type: "state" });
  }
  say(message) {
    this.onmessage({ data: JSON.stringify(message) });
  }
  send(text) {
    this.sent.push(JSON.parse(text).type);
  }
  close() {
    this.readyState = 3;
  }
}

beforeEach(({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout"] });
  pass = (ms) => mock.timers.tick(ms);
  globalThis.WebSocket = FakeSocket;
  [sockets, heard, losses] = [[], [], 0];
  connection = new Connection("ws://class", {
    greeting: () => ({ type: "join" }),
    onmessage: ({ type }) => heard.push(type),
    onlost: () => (losses += 1),
  });
  sockets[0].accept();
});

/** Closes the latest socket, and returns how many milliseconds pass before there is another. */
function waitAfterLoss() {
  const count = sockets.length;
  let waited = 0;
  sockets.at(-1).onclose();
  for (; sockets.length === count; waited++) pass(1);
  return waited;
}

it("greets the server again on a new socket", () => {
  waitAfterLoss();
  sockets[1].accept();
  assert.deepEqual([sockets[1].sent, heard, losses], [["join"], ["state", "state"], 1]);
});

it("waits longer after each failure, up to a limit, and briefly again after a success", () => {
  for (let failures = 0; failures < 8; failures++) {
    const longest = Math.min(FIRST_RETRY_MS * 2 ** failures, LONGEST_RETRY_MS);
    const waited = waitAfterLoss();
    assert.ok(longest / 2 <= waited && waited <= longest, `${waited} ms after ${failures}`);
  }
  sockets.at(-1).accept();
  assert.ok(waitAfterLoss() <= FIRST_RETRY_MS);
});

it("keeps a quiet socket that answers a ping, and gives up one that does not", () => {
  pass(HEARTBEAT_MS);
  sockets[0].say({ type: "pong" });
  pass(HEARTBEAT_MS);
  assert.deepEqual([sockets[0].sent, losses], [["join", "ping", "ping"], 0]);
  pass(PATIENCE_MS);
  assert.equal(losses, 1);
});

it("does not wait when the device wakes up", () => {
  sockets[0].onclose();
  connection.check();
  assert.equal(sockets.length, 2);
});

it("stays closed after a final refusal", () => {
  sockets[0].say({ type: "refused", isFinal: true });
  pass(10 * LONGEST_RETRY_MS);
  connection.check();
  assert.deepEqual([sockets.length, heard.at(-1), losses], [1, "refused", 0]);
});
