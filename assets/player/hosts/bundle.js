// Reads a bundle (gbnm/player/bundle.py): the runs at several stops of one slider, kept in a file.

import { fromBase64 } from "../data/packing.js";

/** Resolves to the bundle in `text`, which is JSON that was gzipped and written in base64. */
export async function unzipped(text) {
  const stream = new Blob([fromBase64(text)]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * Has the player show a bundle's own run, with a host that answers from the bundle in place of a
 * server. `opening` is added to that first payload, `shared` to every payload, and `host` to the host.
 */
export function openBundle(player, bundle, { name, opening = {}, shared = {}, host = {} }) {
  const { parts, payloads, changes, curves = {} } = bundle;
  // The bundle stores each distinct part of a scene once, and a scene holds indices into them.
  const whole = (scene) =>
    Object.fromEntries(Object.entries(scene).map(([key, at]) => [key, parts[at]]));
  const has = (answers) => Object.keys(answers).length > 0;
  const load = (value, more) => {
    const id = `${name}/${value}`;
    if (more.fromSlider && id === player.payload.id) return;
    const payload = payloads[value];
    player.load(
      { ...payload, scenes: payload.scenes.map(whole), id, query: value, ...shared, ...more },
      {
        slide: (slider, stop) => load(stop, { fromSlider: true }),
        change: has(changes) && (async (previous) => changes[`${previous.query} ${value}`]),
        sweep: has(curves) && (async ({ was }) => curves[`${was ?? value} ${value}`]),
        ...host,
      },
    );
  };
  load(bundle.own, opening);
}
