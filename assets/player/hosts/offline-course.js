// Starts the course in its one offline file (gbnm/course/offline.py).
// An address that ends in `#lesson=shrink` opens that lesson.

import { fromBase64 } from "../core/packing.js";
import { Player } from "../player.js";

const { course, bundles } = JSON.parse(document.getElementById("show").textContent);
const player = new Player(document.body);
const ROUNDING = 1e-12; // how far a window may stick out of a grid and still count as inside

/** Resolves to the value in `text`, which is JSON that was gzipped and written in base64. */
async function unzipped(text) {
  const stream = new Blob([fromBase64(text)]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** Resolves to the finest of `grids`, which come coarsest first, that covers the whole window. */
async function sample(grids, { window: [left, right, bottom, top] }) {
  const covers = ({ window: [l, r, b, t] }) =>
    Math.max(l - left, right - r, b - bottom, top - t) < ROUNDING;
  const grid = grids.findLast(covers);
  if (!grid) throw new Error("Finer contours need the server.");
  return grid;
}

/**
 * Loads the lesson `key` with its dial at `value`, with a host that answers from the lesson's
 * bundle in place of a server. `more` is added to the payload: its `step`, or `fromDial`.
 */
function loadLesson(key, bundle, value, more) {
  const { parts, payloads, changes, curves, grids } = bundle;
  // The bundle stores each distinct part of a scene once, and a scene holds indices into them.
  const whole = (scene) =>
    Object.fromEntries(Object.entries(scene).map(([name, at]) => [name, parts[at]]));
  const has = (answers) => Object.keys(answers).length > 0;
  const id = `${key}/${value}`;
  if (more.fromDial && id === player.payload.id) return;
  const payload = payloads[value];
  player.load(
    { ...payload, scenes: payload.scenes.map(whole), course, id, query: value, ...more },
    {
      isCourse: true,
      openLesson: (lesson) => (location.hash = `lesson=${encodeURIComponent(lesson.key)}`),
      turn: (parameter, stop) => loadLesson(key, bundle, stop, { fromDial: true }),
      change: has(changes) && (async (previous) => changes[`${previous.query} ${value}`]),
      sweep: has(curves) && (async ({ was }) => curves[`${was ?? value} ${value}`]),
      sample: (where) => sample(grids, where),
    },
  );
}

/** Opens the lesson and the step that the address names, or else the first lesson. */
async function openFromAddress() {
  const { hash } = location;
  const address = new URLSearchParams(hash.slice(1));
  const lesson =
    course.lessons.find(({ key }) => key === address.get("lesson")) ?? course.lessons[0];
  const step = /^\d+$/.test(address.get("step")) ? Number(address.get("step")) : lesson.step;
  const bundle = await unzipped(bundles[lesson.key]);
  // The viewer may have gone on to another lesson while this one was being unzipped.
  if (hash === location.hash) loadLesson(lesson.key, bundle, bundle.own, { step });
}

addEventListener("hashchange", openFromAddress);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
openFromAddress();
