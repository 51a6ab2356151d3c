// The lecturer's browser and the phones of test_real_room.py, without their DOM. Each line of the
// input is an action. Each line of the output has what the sockets did, and what the screens show.

import { createInterface } from "node:readline";

import { Connection } from "../../assets/player/classroom/connection.js";
import { KeptClasses } from "../../assets/player/classroom/kept-classes.js";
import { LedClass } from "../../assets/player/classroom/led-class.js";
import { Outbox, unsentVote } from "../../assets/player/classroom/outbox.js";
import { voteStatus } from "../../assets/player/classroom/poll.js";

let now = 0;
let timers = [];
let sockets = [];
let wire = [];
let lecturer;
let phones;

Date.now = () => 1.8e12 + now;
let randoms = 0;
Math.random = () => (++randoms * 0.618034) % 1;
globalThis.setTimeout = (action, delay) => {
  timers.push({ action, due: now + delay });
  return timers.at(-1);
};
globalThis.clearTimeout = (timer) => (timers = timers.filter((each) => each !== timer));

globalThis.WebSocket = class {
  static OPEN = 1;
  constructor(owner) {
    this.id = sockets.push(this) - 1;
    wire.push([this.id, "open", owner]);
  }
  send(text) {
    wire.push([this.id, "send", text]);
  }
  close() {
    wire.push([this.id, "close", null]);
  }
};

function storage() {
  const items = new Map();
  const own = { getItem: (key) => items.get(key), setItem: (key, text) => items.set(key, text) };
  return () => own;
}

class Lecturer {
  browser = storage();
  tab = storage();
  asked = null;

  constructor() {
    this.lead(null);
  }

  get classes() {
    return new KeptClasses(this.browser, this.tab);
  }

  lead(kept) {
    const connect = (handlers) => (this.connection = new Connection("lecturer", handlers));
    const onleave = (reason) => (this.leftBecause = reason);
    const onrefusal = (reason) => (this.refusal = reason);
    this.led = new LedClass(this.classes, kept, connect, {
      onstart() {},
      onchange() {},
      onrefusal,
      onleave,
    });
  }

  reload() {
    this.connection.close();
    this.lead(this.classes.toResume);
  }

  newTab() {
    this.connection.close();
    this.tab = storage();
    this.lead(this.classes.all[0]);
  }

  /** Goes to the question of this number, whose right choice has the same, or to none for null. */
  ask(number) {
    const choices = [0, 1, 2].map((index) => ({ text: `${index}`, right: index === number }));
    const asked = { key: "", lead: "", answer: "", question: `${number}`, order: [0, 1, 2] };
    const onsettle = () => this.showAnswer(true);
    this.asked = number === null ? null : { ...asked, choices, isAnswered: false, onsettle };
  }

  showAnswer(isShown) {
    if (this.asked) this.asked.isAnswered = isShown;
  }

  click() {
    if (!this.led.poll.showNext()) this.showAnswer(true);
  }

  askAgain() {
    this.led.poll.askAgain();
  }

  undo() {
    this.led.poll.undoAskingAgain();
  }

  make(move) {
    this.led.make(move);
  }

  save() {
    this.classes.markSaved(this.led.kept);
  }

  draw() {
    const { poll, state, link } = this.led;
    poll.follow(this.asked);
    return {
      link,
      state,
      poll: poll.round,
      question: this.asked?.question ?? null,
      isAnswerShown: Boolean(this.asked?.isAnswered),
      kept: this.classes.all[0] ?? null,
      leftBecause: this.leftBecause ?? null,
      refusal: this.refusal ?? null,
    };
  }
}

class Phone {
  constructor(name, code) {
    this.greeting = { type: "join", code, phone: name };
    this.reload();
  }

  reload() {
    this.connection?.close();
    this.round = null;
    this.outbox = new Outbox((answer) => this.connection.send(answer));
    this.connection = new Connection(this.greeting.phone, {
      greeting: () => this.greeting,
      onmessage: (message) => {
        if (message.isFinal) this.leftBecause = message.reason;
        if (message.type !== "state") return;
        this.outbox.confirm(message.heard);
        this.round = message.round;
      },
      onlost: () => this.outbox.hold(),
    });
  }

  tap(value) {
    this.outbox.replace({ type: "answer", id: this.round.id, value });
  }

  draw() {
    const { round, outbox, leftBecause = null } = this;
    const isPoll = round?.kind === "choice";
    return {
      round,
      leftBecause,
      status: isPoll && voteStatus(round, unsentVote(outbox, round.id)),
    };
  }
}

const world = {
  begin() {
    [now, randoms, timers, sockets, phones] = [0, 0, [], [], {}];
    lecturer = new Lecturer();
  },
  join: (name, code) => (phones[name] = new Phone(name, code)),
  wait(milliseconds) {
    const until = now + milliseconds;
    for (let next; (next = timers.sort((a, b) => a.due - b.due)[0])?.due <= until;) {
      now = timers.shift().due;
      next.action();
    }
    now = until;
  },
  hear(id, events) {
    const socket = sockets[id];
    for (const [event, data] of events) {
      socket.readyState = event === "close" ? 3 : WebSocket.OPEN;
      socket[`on${event}`]?.({ data });
    }
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [who, action, ...given] = JSON.parse(line);
  ({ world, lecturer, ...phones })[who][action](...given);
  const screens = Object.entries({ lecturer, ...phones }).map(([name, each]) => [
    name,
    each.draw(),
  ]);
  console.log(JSON.stringify({ wire, screens: Object.fromEntries(screens) }));
  wire = [];
}
