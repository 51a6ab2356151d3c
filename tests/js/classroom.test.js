// A poll's messages and presses, and how phones keep to the lecturer's place.

import assert from "node:assert/strict";
import { describe, it } from "node:test";

import {
  favourite,
  nameOf,
  nextPress,
  opening,
  revealing,
} from "../../assets/player/classroom/poll.js";
import * as slides from "../../assets/player/classroom/slides.js";
import { PlayerState } from "../../assets/player/state/state.js";
import { plainText } from "../../assets/player/course/rich-text.js";
import { smallPayload } from "./small-run.js";

describe("a poll", () => {
  const asked = {
    key: "lesson",
    lead: "",
    question: "Which?",
    answer: "Because.",
    order: [2, 0, 1],
    choices: [
      { text: "A", right: true, feedback: "Yes." },
      { text: "B", right: false, feedback: "Not B." },
      { text: "C", right: false, feedback: "" },
    ],
  };

  it("opens with the choices in the screen's order, and the same whichever is right", () => {
    const choices = asked.choices.map(({ text }) => ({ text, right: text === "B" }));
    assert.deepEqual(opening(asked).choices, ["C", "A", "B"]);
    assert.deepEqual(opening({ ...asked, choices, answer: "" }), opening(asked));
  });

  it("is revealed in the screen's order", () => {
    const { right, feedback } = revealing(asked, "id");
    assert.deepEqual([right, feedback.map(plainText)], [[1], ["", "Yes.Because.", "Not B."]]);
  });

  it("has a second round that follows the first", () => {
    assert.equal(opening(asked, 2).follows, opening(asked).id);
    assert.notEqual(opening(asked, 2).id, opening(asked).id);
  });

  it("tells apart questions in the same words", () => {
    const names = Array.from({ length: 500 }, (_, key) => nameOf({ ...asked, key }));
    assert.equal(new Set(names).size, 500);
  });

  it("takes the clicker from the first vote until the answer is shown", () => {
    const presses = [
      nextPress({ phase: "open", count: 0 }, false),
      nextPress({ phase: "open", count: 1 }, false),
      nextPress({ phase: "closed", count: 1 }, false),
      nextPress({ phase: "revealed", count: 1 }, true),
    ];
    assert.deepEqual(presses, [null, "bars", "answer", null]);
  });

  it("leaves the clicker to the lesson until enough have voted", () => {
    const presses = [0, 1, 2].map((count) => nextPress({ phase: "open", count }, false, 1.5));
    assert.deepEqual(presses, [null, null, "bars"]);
    assert.equal(nextPress({ phase: "open", count: 0 }, false, 0), null);
  });

  it("has no favourite after a tie, or with no votes", () => {
    assert.deepEqual([[1, 3, 2], [2, 0, 2], [0], []].map(favourite), [1, null, null, null]);
  });
});

describe("the lecturer's slides", () => {
  /** Offers a slide every 10 ms, and returns the steps of those that are sent in the end. */
  function stepsSent({ mock }, offered) {
    mock.timers.enable({ apis: ["setTimeout", "Date"] });
    const sent = [];
    const sender = new slides.SlideSender(({ step }) => sent.push(step));
    for (const { isHeld, ...slide } of offered) {
      sender.offer(slide, isHeld);
      mock.timers.tick(10);
    }
    mock.timers.tick(slides.PLAY_MS);
    return sent;
  }

  it("go at once, and of a quick series the last is never lost", (test) => {
    const series = [1, 1, 2, 3].map((step) => ({ step }));
    assert.deepEqual(stepsSent(test, series), [1, 3]);
  });

  it("go once a second during play, and at the pause", (test) => {
    const play = Array.from({ length: 150 }, (_, step) => ({ step, playing: step < 149 }));
    assert.deepEqual(stepsSent(test, play), [0, 99, 149]);
  });

  /** Returns a slide for each frame of a slider that stays on each of five values for a time. */
  const sliding = (frames, more) =>
    [1, 2, 3, 4, 5].flatMap((step) => Array(frames).fill({ query: `${step}`, step, ...more }));

  it("send no run of a held slider, however slowly it moves, until it is let go", (test) => {
    const released = { query: "5", step: 6 };
    assert.deepEqual(stepsSent(test, [...sliding(200, { isHeld: true }), released]), [6]);
  });

  it("send only the first and the last of a quick series of runs", (test) => {
    assert.deepEqual(stepsSent(test, sliding(30)), [1, 5]);
  });

  it("send each run that stays", (test) => {
    assert.deepEqual(stepsSent(test, sliding(100)), [1, 2, 3, 4, 5]);
  });
});

describe("a phone's player", () => {
  const slide = {
    step: 1,
    playing: true,
    speed: 1,
    follows: true,
    explaining: null,
    stopAt: 3,
    overview: false,
  };

  function following() {
    const state = new PlayerState();
    state.load(smallPayload());
    slides.goToSlide(state, slide);
    return state;
  }

  it("plays on by itself while it is near the lecturer, and stops where the lecturer does", () => {
    const state = following();
    state.advance(1.5);
    slides.goToSlide(state, slide);
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [2, true]);
    slides.goToSlide(state, { ...slide, playing: false });
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [1, false]);
  });

  it("shows all that the lecturer's slide says", () => {
    const paused = {
      step: 4,
      playing: false,
      speed: 10,
      follows: false,
      explaining: "alpha",
      stopAt: 2,
      overview: true,
    };
    const state = following();
    slides.goToSlide(state, paused);
    assert.deepEqual(slides.slideOf(state), { ...paused, query: "a", isRevealed: false });
  });

  it("has wandered off after a pause or a zoom, but not when play reaches its stop", () => {
    const wanders = (act) => {
      const state = following();
      const before = slides.placeOf(state);
      act(state);
      return slides.hasWandered(before, slides.placeOf(state));
    };
    assert.ok(wanders((state) => state.pause()));
    assert.ok(wanders((state) => state.zoomTo([0, 0.5, 0, 0.5])));
    assert.ok(!wanders((state) => state.advance(100)));
  });
});
