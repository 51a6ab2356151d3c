// The camera. In the small run, steps 1 and 2 have a shot each, and step 3 is a restart.

import assert from "node:assert/strict";
import { beforeEach, it } from "node:test";

import { Viewport } from "../../assets/player/drawing/viewport.js";
import { storyboard } from "../../assets/player/export/storyboard.js";
import { PACED } from "../../assets/player/state/playhead.js";
import { fixedShot, glide, sideOf, WHOLE_BOX } from "../../assets/player/state/shots.js";
import { PlayerState } from "../../assets/player/state/state.js";
import { smallPayload } from "./small-run.js";

const SECOND_SHOT = [0.4375, 0.5625, 0.4375, 0.5625];
let state;
const shown = (mode) => state.framing(state.runs[0], mode).window;

beforeEach(() => {
  state = new PlayerState();
  state.load(smallPayload());
});

it("shows the same at a step, whether it was reached forwards, backwards or by a jump", () => {
  const windows = [
    [1, 1],
    [3, -1],
    [2, 0],
  ].map(([from, by]) => {
    state.goTo(from);
    state.step(by);
    state.advance(10);
    return shown();
  });
  assert.deepEqual(windows, [SECOND_SHOT, SECOND_SHOT, SECOND_SHOT]);
});

it("glides to a step's shot before the step begins", () => {
  state.goTo(1);
  state.step(1);
  state.advance(0.2);
  assert.ok(0.125 < sideOf(shown()) && sideOf(shown()) < 0.5);
  assert.equal(state.frame(state.runs[0]).t, 0);
});

it("cuts for a viewer who prefers reduced motion", () => {
  state = new PlayerState({ prefersStill: () => true });
  state.load(smallPayload());
  state.goTo(1);
  state.play();
  state.advance(0.01);
  assert.deepEqual([state.playhead.tick, shown()], [2, SECOND_SHOT]);
  state.pause();
  state.follow(false);
  assert.deepEqual(shown(), WHOLE_BOX);
});

it("shows the whole box at a high speed, and closes in again on Pause", () => {
  state.goTo(1);
  state.setSpeed(10);
  state.play();
  state.advance(10); // the playhead waits for the camera
  state.advance(0.05);
  assert.deepEqual([state.playhead.tick, shown()], [2, WHOLE_BOX]);
  state.pause();
  assert.deepEqual([shown(), state.isMoving], [WHOLE_BOX, true]);
  state.advance(10);
  assert.deepEqual(shown(), SECOND_SHOT);
});

it("leaves the picture to a viewer who zooms, until it is told to follow", () => {
  const zoom = [0, 0.25, 0, 0.25];
  state.zoomTo(zoom);
  state.goTo(2);
  assert.deepEqual([shown(), shown("close")], [zoom, SECOND_SHOT]);
  state.follow(true);
  state.advance(10);
  assert.deepEqual(shown(), SECOND_SHOT);
});

it("shows the whole run after a slider has moved", () => {
  state.goTo(2);
  state.load(smallPayload({ id: "b", fromSlider: true }));
  assert.deepEqual(shown(), WHOLE_BOX);
});

it("keeps a lesson's subject in view: its simplex, its zoom or the whole box", () => {
  const zoom = [0, 0.25, 0, 0.25];
  const opened = (step, lesson) => {
    const told = { key: "one", fromStep: 0, step, toStep: null, zoom: null, ...lesson };
    state.load(smallPayload({ step, lesson: told }));
    return shown();
  };
  assert.equal(sideOf(opened(0, { panels: ["magnifier"], zoom })), 0.5);
  assert.deepEqual(opened(2, { panels: ["landscape"], zoom }), zoom);
  assert.deepEqual(opened(2, { panels: ["landscape"] }), WHOLE_BOX);
});

it("takes in all of a search's continuation", () => {
  state.goTo(2);
  state.showContinuation(state.runs[0].searches[0], { trail: Float64Array.of(0.5, 0.5, 0.8, 0.6) });
  state.advance(10);
  assert.ok(shown()[0] < 0.4375 && 0.8 < shown()[1] && sideOf(shown()) < 1);
});

it("keeps one point of the landscape in its place on the screen throughout a glide", () => {
  const near = fixedShot([0.25 - 1e-12, 0.25 + 3e-12, 0.25 - 1e-12, 0.25 + 3e-12]);
  for (const progress of [0.01, 0.3, 0.6, 0.99]) {
    const { window } = glide(fixedShot([0, 1, 0, 1]), near, progress);
    assert.ok(Math.abs(new Viewport(window, [0, 0, 400, 400]).x(0.25) - 100) < 0.1);
  }
});

it("cuts a trail down to the pieces that are in view", () => {
  const viewport = new Viewport([0, 1, 0, 1], [1, 1, 98, 98]);
  const trail = [
    [-100, 50],
    [50, 50],
    [50, 200],
    [70, 200],
    [70, 60],
  ];
  const pieces = viewport.piecesInView(trail).map((piece) => piece.flat().map(Math.round));
  assert.deepEqual(pieces, [
    [0, 50, 50, 50, 50, 100],
    [70, 100, 70, 60],
  ]);
});

it("glides in a video, even one that is planned while the whole run is on show", () => {
  state.showOverview(true);
  const frames = storyboard(state.playhead, { from: 0, to: 1, speed: PACED });
  const { showInstant } = state.hold(PACED);
  const sides = frames.map((frame) => {
    showInstant(frame);
    return sideOf(shown());
  });
  assert.ok(new Set(sides).size > 5);
  assert.deepEqual(
    sides,
    sides.toSorted((a, b) => b - a),
  );
});
