// Reads a bundle (gbnm/player/bundle.py): the runs at several stops of one slider, kept in a file.

import { fromBase64 } from "../data/packing.js";

/** @import { Player } from "../player.js" */
/** @import { Bundle, Zipped } from "../types/answers.js" */
/** @import { Packed } from "../types/columns.js" */
/** @import { Host } from "../types/host.js" */
/** @import { Course, Payload } from "../types/payload.js" */

/**
 * Resolves to the data in `text`, which is JSON that was gzipped and written in base64.
 * @template T
 * @param {Zipped<T>} text
 * @returns {Promise<T>}
 */
export async function unzipped(text) {
  const stream = new Blob([fromBase64(text)]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * Returns the payload at a stop. A bundle stores each distinct part of a scene once, and a scene
 * holds indices into them.
 * @param {Bundle} bundle
 * @param {string} stop
 */
function payloadAt({ payloads, parts }, stop) {
  const scenes = payloads[stop].scenes.map((scene) =>
    Object.fromEntries(Object.entries(scene).map(([key, at]) => [key, parts[at]])),
  );
  // No type can say which part an index leads to.
  return /** @type {Packed<Payload>} */ (/** @type {unknown} */ ({ ...payloads[stop], scenes }));
}

/**
 * Has the player show a bundle's own run, with a host that answers from the bundle in place of a
 * server.
 * @param {Player} player
 * @param {Bundle} bundle
 * @param {object} options
 * @param {string} options.name begins the id of each payload
 * @param {number} options.step the step to open at
 * @param {Course} [options.course] is given to every payload
 * @param {Host} [options.host] more members for the host
 */
export function openBundle(player, bundle, { name, step, course, host = {} }) {
  const { changes, curves } = bundle;
  /** @param {object} answers */
  const has = (answers) => Object.keys(answers).length > 0;
  /** @type {(stop: string, opening: {step: number} | {fromSlider: true}) => void} */
  const load = (stop, opening) => {
    const id = `${name}/${stop}`;
    if ("fromSlider" in opening && id === player.state.payload.id) return;
    player.load(
      { ...payloadAt(bundle, stop), id, query: stop, ...(course && { course }), ...opening },
      {
        slide: (slider, value) => load(value, { fromSlider: true }),
        change: has(changes) ? async (before) => changes[`${before} ${stop}`] : undefined,
        sweep: has(curves) ? async ({ was }) => curves[`${was ?? stop} ${stop}`] : undefined,
        ...host,
      },
    );
  };
  load(bundle.own, { step });
}
