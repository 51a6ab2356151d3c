// "Be the algorithm": the games that a class can play. Python decides them (gbnm/classroom/games/).

import { SeedPhone, SeedProjector } from "./seed.js";
import { TapPhone, TapProjector } from "./tap.js";

/** @import { PlayerState } from "../../state/state.js" */
/** @import { Move, FromPhone, GameSetup, PhoneGameRound, ProjectorGameRound } from "../../types/classroom.js" */
/** @import { GameView } from "./stage.js" */

/**
 * A game as the lecturer's menu offers it.
 * @typedef {object} GameEntry
 * @property {string} title
 * @property {(state: PlayerState) => boolean} applies whether it can be played on what is shown
 * @property {(state: PlayerState) => GameSetup} setup returns what opens its first round
 */

/**
 * Returns whether the server can make the run again, which it cannot do for an uploaded one.
 * @param {PlayerState} state
 */
const isRepeatable = ({ payload }) => !new URLSearchParams(payload.query).has("upload");

/** @type {Record<GameSetup["kind"], GameEntry>} */
export const GAMES = {
  tap: {
    title: "Everyone taps a restart",
    applies: (state) => isRepeatable(state) && state.runs.at(0)?.variables === 2,
    setup: ({ payload: { query = "" }, playhead, runs }) => ({
      kind: "tap",
      query,
      step: playhead.stepOf(runs[0]),
      starts: [],
    }),
  },
  seed: {
    title: "Everyone runs a seed",
    applies: isRepeatable,
    setup: ({ payload: { query = "", landscapeId } }) => ({ kind: "seed", query, landscapeId }),
  },
};

/**
 * Returns the projector's view of a round.
 * @param {ProjectorGameRound} round
 * @param {(message: Move) => void} send
 * @returns {GameView<ProjectorGameRound>}
 */
export function projectorView(round, send) {
  switch (round.kind) {
    case "tap":
      return new TapProjector(round, send);
    case "seed":
      return new SeedProjector(round, send);
  }
}

/**
 * Returns a phone's view of a round.
 * @param {PhoneGameRound} round
 * @param {(answer: FromPhone) => void} send
 * @param {PlayerState} state that of the phone's player
 * @returns {GameView<PhoneGameRound>}
 */
export function phoneView(round, send, state) {
  switch (round.kind) {
    case "tap":
      return new TapPhone(round, send);
    case "seed":
      return new SeedPhone(round, send, state);
  }
}
