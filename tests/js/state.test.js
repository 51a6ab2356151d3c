// The player's state: what each action does, and what a new payload keeps of the one before.

import assert from "node:assert/strict";
import { beforeEach, describe, it } from "node:test";

import { PlayerState } from "../../assets/player/state/state.js";
import { smallPayload, smallScene } from "./small-run.js";

const ZOOM = [0, 0.5, 0, 0.5];
const COMPARING = { canCompare: true };
let state;

beforeEach(() => {
  state = new PlayerState();
  state.load(smallPayload(), COMPARING);
});

it("says so when it is read before it has a payload", () => {
  const empty = new PlayerState();
  assert.equal(empty.isLoaded, false);
  assert.throws(() => empty.payload, /no payload yet/);
});

it("tells its listeners how much each action has made out of date", () => {
  const heard = [];
  state.subscribe((outdated) => heard.push(outdated));
  state.step(1);
  state.choose({ minima: true });
  state.choose({ plane: true });
  state.present(true);
  state.present(true);
  state.load(smallPayload({ id: "b" }));
  assert.deepEqual(heard, ["frame", "painting", "views", "views", "payload"]);
});

describe("time", () => {
  it("animates a step forwards, but not one backwards", () => {
    state.step(1);
    assert.deepEqual([state.playhead.tick, state.playhead.moving], [1, true]);
    state.step(-1);
    assert.deepEqual([state.playhead.tick, state.playhead.moving], [0, false]);
  });

  it("does not animate for a viewer who prefers reduced motion", () => {
    state = new PlayerState({ prefersStill: () => true });
    state.load(smallPayload());
    state.step(1);
    assert.deepEqual([state.playhead.tick, state.playhead.moving], [1, false]);
  });

  it("plays from the beginning once it is at the end", () => {
    state.goTo(Infinity);
    state.togglePlay();
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [0, true]);
    state.togglePlay();
    assert.equal(state.playhead.playing, false);
  });

  it("goes from restart to restart, and says when there is none", () => {
    assert.deepEqual([state.toRestart(1), state.playhead.tick], [true, 3]);
    assert.deepEqual([state.toRestart(1), state.playhead.tick], [false, 3]);
    assert.deepEqual([state.toRestart(-1), state.playhead.tick], [true, 0]);
  });

  it("stands still while it is held, and then goes back to where it was", () => {
    state.goTo(1);
    state.play();
    const { showInstant, release } = state.hold();
    showInstant({ tick: 3, progress: 0.5 });
    state.advance(10);
    assert.deepEqual([state.playhead.tick, state.playhead.progress], [3, 0.5]);
    release();
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [1, true]);
  });

  it("shows a continuation only while its search is the latest to have ended", () => {
    state.goTo(2);
    state.showContinuation(state.runs[0].searches[0], { report: "better", trail: [] });
    state.goTo(4);
    assert.equal(state.continuation.report, "better");
    state.goTo(1);
    assert.equal(state.continuation, null);
  });
});

describe("a new payload", () => {
  it("keeps the place, the speed and the zoom if only an option has changed", () => {
    state.goTo(2);
    state.setSpeed(10);
    state.zoomTo(ZOOM);
    state.load(smallPayload({ id: "b" }), COMPARING);
    assert.deepEqual([state.playhead.tick, state.playhead.speed], [2, 10]);
    assert.deepEqual([state.choices.zoom, state.previous.id], [ZOOM, "a"]);
  });

  it("begins afresh, with no ghost, on another problem", () => {
    state.goTo(2);
    state.zoomTo(ZOOM);
    state.load(smallPayload({ id: "b", runFamilyId: 2, landscapeId: 2 }), COMPARING);
    assert.deepEqual([state.playhead.tick, state.choices.zoom, state.previous], [0, null, null]);
  });

  it("has no ghost if the host cannot compare runs, or if it names a step", () => {
    state.load(smallPayload({ id: "b" }));
    assert.equal(state.previous, null);
    state.load(smallPayload({ id: "c", step: 3 }), COMPARING);
    assert.deepEqual([state.previous, state.playhead.tick], [null, 3]);
  });

  it("is compared with the run at which a drag began, and is shown whole until play", () => {
    state.markDragOrigin();
    for (const id of ["b", "c"]) state.load(smallPayload({ id, fromSlider: true }), COMPARING);
    assert.deepEqual([state.previous.id, state.overview], ["a", true]);
    state.play();
    assert.equal(state.overview, false);
  });

  it("keeps the old comparison until the new one has come", () => {
    state.load(smallPayload({ id: "b" }), COMPARING);
    state.keepChange({ sentence: "first" });
    state.load(smallPayload({ id: "c" }), COMPARING);
    assert.deepEqual([state.change.sentence, state.isCompared], ["first", false]);
    state.forgetPrevious();
    assert.equal(state.change, null);
  });

  it("opens on the diagnosis if its run has failed", () => {
    const scenes = [{ ...smallScene(), outcome: { failure: "No value.", quiet: false } }];
    state.load(smallPayload({ id: "b", runFamilyId: 2, scenes }));
    assert.equal(state.choices.tab, "Diagnosis");
  });

  it("knows the remedy that led to it, and the next does not", () => {
    const remedy = { finding: { kind: "budget" }, summary: [] };
    state.expectRemedy(remedy);
    state.load(smallPayload({ id: "b" }));
    assert.equal(state.appliedRemedy, remedy);
    state.load(smallPayload({ id: "c" }));
    assert.equal(state.appliedRemedy, null);
  });
});

describe("a slider's mechanism", () => {
  const shownStep = () => state.frame(state.runs[0]).step;

  it("is shown at its own step, through every run that the slider leads to", () => {
    state.goTo(1);
    state.play();
    state.explain("alpha");
    state.load(smallPayload({ id: "b", fromSlider: true }));
    assert.deepEqual([state.mechanism.option, shownStep()], ["alpha", 3]);
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [1, false]);
  });

  it("gives way to the viewer's own place and zoom on Play or a step", () => {
    state.goTo(1);
    state.zoomTo(ZOOM);
    for (const [act, step] of [
      [() => state.play(), 1],
      [() => state.step(1), 2],
    ]) {
      state.explain("alpha");
      state.zoomTo([0, 0.1, 0, 0.1]);
      act();
      assert.deepEqual([state.mechanism, shownStep(), state.zoom], [null, step, ZOOM]);
    }
  });

  it("ends with a change that no slider made, and does not exist for other options", () => {
    state.explain("alpha");
    state.load(smallPayload({ id: "b" }));
    assert.equal(state.mechanism, null);
    state.play();
    state.explain("max_start_size");
    assert.deepEqual([state.mechanism, state.playhead.playing], [null, true]);
  });
});

describe("a lesson", () => {
  const lesson = {
    key: "one",
    fromStep: 0,
    step: 2,
    toStep: null,
    zoom: ZOOM,
    choices: [{ right: false }, { right: true }],
    answer: "",
    holdsBack: false,
    panels: ["landscape"],
  };
  const course = { lessons: [{ key: "one" }, { key: "two" }] };
  let opened;
  const open = (changes = {}) => {
    opened = [];
    const openLesson = ({ key }) => opened.push(key);
    const payload = smallPayload({ id: "l", step: 2, course, lesson: { ...lesson, ...changes } });
    state.load(payload, { isCourse: true, openLesson });
  };

  it("opens as its file says, and is where the student stopped", () => {
    open();
    assert.deepEqual([state.inLesson, state.playhead.tick, state.choices.zoom], [true, 2, ZOOM]);
    assert.equal(state.progress.place(["two", "one"]), "one");
  });

  it("is played, ended, answered and left by four presses of the clicker", () => {
    open();
    state.visit.forward();
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [0, true]);
    state.visit.forward();
    assert.deepEqual([state.playhead.tick, state.playhead.playing], [2, false]);
    state.visit.forward();
    assert.deepEqual([state.visit.isRevealed, opened], [true, []]);
    state.visit.forward();
    assert.deepEqual(opened, ["two"]);
  });

  it("is done only by the right choice, until the student starts afresh", () => {
    open();
    state.visit.choose(0);
    assert.equal(state.progress.isDone("one"), false);
    state.visit.choose(1);
    assert.equal(state.progress.isDone("one"), true);
    state.startAfresh();
    assert.deepEqual([state.progress.isDone("one"), state.visit.chosen], [false, null]);
  });

  it("holds back the outcome of its step until it is answered", () => {
    open({ holdsBack: true });
    assert.equal(state.frame(state.runs[0]).isHeldBack, true);
    state.visit.choose(0);
    assert.equal(state.frame(state.runs[0]).isHeldBack, undefined);
  });

  it("keeps its visit while its slider moves", () => {
    open();
    const { visit } = state;
    state.load(smallPayload({ id: "m", lesson, fromSlider: true }), { isCourse: true });
    assert.equal(state.visit, visit);
  });
});
