// Follows lessons' instructions for tests/course/following.py, and prints what is seen after each.
// Standard input has a list of visits, each with a lesson's payloads by the stop of its slider,
// and the one that it opens with as "own".

import { readFileSync } from "node:fs";

import { unpack } from "../../assets/player/data/packing.js";
import { PlayerState } from "../../assets/player/state/state.js";

const FRAME = 0.05; // seconds

function follow({ payloads, actions }) {
  const state = new PlayerState();
  let stop = "own";
  const load = (how) =>
    state.load({ ...unpack(payloads[stop]), id: stop, ...how }, { isCourse: true, moveSlider });
  function moveSlider(value) {
    if (value === null) return null;
    const before = stop;
    stop = value;
    load({ fromSlider: true });
    return before;
  }
  const presses = {
    look: () => {},
    play: () => state.togglePlay(),
    forward: () => state.visit.forward(),
    back: () => state.visit.back(),
  };
  load({ step: payloads.own.lesson.step });
  return actions.map((action) => {
    if (action in presses) presses[action]();
    else moveSlider(action);
    let seconds = 0;
    for (; state.isMoving; seconds += FRAME) state.advance(FRAME);
    const { playhead, tracks, overview } = state;
    const { window } = state.framing(tracks[0]);
    return { step: playhead.tick, at_end: playhead.atEnd, overview, window, seconds, stop };
  });
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(follow)));
