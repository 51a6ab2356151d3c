// Watches the payload on standard input, and prints what the camera showed, for
// tests/player/test_watching.py: at rest on every step, and in every frame of Play.

import { readFileSync } from "node:fs";

import { unpack } from "../../assets/player/data/packing.js";
import { PlayerState } from "../../assets/player/state/state.js";

const FRAMES_A_SECOND = 60;

const state = new PlayerState();
state.load({ ...unpack(JSON.parse(readFileSync(0, "utf8"))), id: "watched" });
const [run] = state.runs;

const resting = Array.from({ length: run.length }, (_, step) => {
  state.goTo(step);
  return state.framing(run).window;
});

const playing = [];
state.goTo(0);
for (state.play(); state.isMoving; state.advance(1 / FRAMES_A_SECOND)) {
  const { step, t } = state.frame(run);
  const seconds = playing.length / FRAMES_A_SECOND;
  playing.push({ seconds, step, t, window: state.framing(run).window });
}

console.log(JSON.stringify({ resting, playing }));
