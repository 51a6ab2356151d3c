// "Be the algorithm": the games that a class can play. Python decides them (gbnm/classroom/games/).

import { SeedPhone, SeedProjector } from "./seed.js";
import { TapPhone, TapProjector } from "./tap.js";

/** Returns whether the server can make the run again, which it cannot do for an uploaded one. */
const isRepeatable = ({ payload }) => !new URLSearchParams(payload.query).has("upload");

export const GAMES = {
  tap: {
    title: "Everyone taps a restart",
    applies: (player) =>
      isRepeatable(player) && !player.payload.race && player.runs[0].variables === 2,
    opening: ({ payload, playhead, runs }) => ({
      query: payload.query,
      step: playhead.frame(runs[0]).step,
      starts: [],
    }),
    Projector: TapProjector,
    Phone: TapPhone,
  },
  seed: {
    title: "Everyone runs a seed",
    applies: isRepeatable,
    opening: ({ payload }) => ({ query: payload.query, landscapeId: payload.landscapeId }),
    Projector: SeedProjector,
    Phone: SeedPhone,
  },
};
