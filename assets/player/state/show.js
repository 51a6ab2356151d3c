// One payload on the screen: its runs, the place in them, and what it is compared with.

import { Racer } from "../data/racer.js";
import { Run } from "../data/run.js";
import { PACED, Playhead, RacePlayhead } from "./playhead.js";

/** @import { Continuation, Verdict } from "../types/answers.js" */
/** @import { HostKeys, Payload } from "../types/payload.js" */
/** @import { Tempo } from "./playhead.js" */
/** @import { Finding, Outcome, Search } from "../types/scene.js" */

/** @typedef {Payload & HostKeys} LoadedPayload */

/**
 * A run that was on the screen, for a later one to be compared with.
 * @typedef {{id: string, query: string, landscapeId: number, run: Run}} Previous
 */

/**
 * A remedy that the viewer applied, with the figures of the run that had its finding.
 * @typedef {{finding: Finding, summary: Outcome["summary"]}} Remedy
 */

/**
 * All that belongs to one payload, and goes with it.
 * @typedef {object} Show
 * @property {LoadedPayload} payload
 * @property {Run[]} runs
 * @property {Racer[]} racers
 * @property {Playhead} playhead
 * @property {Previous | null} previous
 * @property {boolean} isCompared whether the comparison with `previous` has come
 * @property {number | null} firstRest the first tick at which the playhead stood still
 * @property {boolean} overview
 * @property {(Continuation & {search: Search}) | null} continuation
 * @property {Remedy | null} appliedRemedy
 * @property {Verdict | null} verdict
 */

/**
 * Returns a payload's runs or, for a race, its two sides.
 * @param {Payload} payload
 */
function tracksOf(payload) {
  const { captions } = payload;
  if (!payload.race) {
    const { scenes, marks } = payload;
    const runs = scenes.map(
      (scene, index) => new Run(scene, { index, marks, caption: captions[index] }),
    );
    return { runs, racers: [] };
  }
  const { scenes, marks } = payload;
  // A rival's scene leaves out the landscape, which is that of the first scene.
  const racers = scenes.map(
    (scene, index) =>
      new Racer({ ...scenes[0], ...scene }, { index, marks, caption: captions[index] }),
  );
  return { runs: [], racers };
}

/**
 * Returns the tick at which a payload opens. A change of options keeps the viewer's place, and a
 * new problem, seed or start begins afresh, or for a race at its end. The end of what a lesson plays
 * counts as one place, though its slider may move that to another step.
 * @param {Payload} payload
 * @param {Show | null} before
 */
function openingTick(payload, before) {
  if (payload.step !== null) return payload.step;
  if (before?.payload.runFamilyId !== payload.runFamilyId) return payload.race ? Infinity : 0;
  const { tick, atEnd } = before.playhead;
  const [endBefore, end] = [before.payload, payload].map(({ lesson }) => lesson?.toStep ?? null);
  if (endBefore === null || end === null) return atEnd ? Infinity : tick;
  return tick >= endBefore || atEnd ? end : Math.min(tick, end);
}

/**
 * Returns the first run of a show as one to compare others with, or null for a race.
 * @param {Show | null} show
 * @returns {Previous | null}
 */
export function asPrevious(show) {
  if (!show?.runs.length) return null;
  const { id, query = "", landscapeId } = show.payload;
  return { id, query, landscapeId, run: show.runs[0] };
}

/**
 * Returns the show of a new payload.
 * @param {LoadedPayload} payload
 * @param {object} history
 * @param {Show | null} history.before the show that it replaces
 * @param {Previous | null} history.previous the run to compare it with, if the two are alike
 * @param {Remedy | null} history.remedy the remedy that led to it
 * @param {(tick: number, tempo: Tempo) => number} glideSeconds see `Playhead`
 * @returns {Show}
 */
export function openShow(payload, { before, previous, remedy }, glideSeconds) {
  const { runs, racers } = tracksOf(payload);
  // A lesson's speed is its own, and ends with it.
  const speed = before?.payload.lesson && !payload.lesson ? PACED : before?.playhead.speed;
  const playhead = payload.race
    ? new RacePlayhead(racers, { speed })
    : new Playhead(runs, { speed, glideSeconds });
  const bySlider = Boolean(payload.fromSlider);
  playhead.seek(openingTick(payload, before));
  playhead.stopAt = payload.lesson?.toStep ?? payload.lesson?.step ?? null;
  playhead.playing = Boolean(before?.playhead.playing) && (!payload.lesson || bySlider);
  const isAlike =
    previous?.landscapeId === payload.landscapeId &&
    previous.id !== payload.id &&
    payload.step === null;
  return {
    payload,
    runs,
    racers,
    playhead,
    previous: isAlike ? previous : null,
    isCompared: false,
    firstRest: null,
    // A lesson that says where its play ends is about that moment, and not about the whole run.
    overview: bySlider && (payload.lesson?.toStep ?? null) === null,
    continuation: null,
    appliedRemedy: remedy,
    verdict: payload.verdict,
  };
}
