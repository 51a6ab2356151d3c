// Starts the course in its own file (gbnm/course/offline.py). `#lesson=shrink` opens one.

import { fromBase64 } from "../core/run.js";
import { Player } from "../player.js";

const { course, bundles } = JSON.parse(document.getElementById("show").textContent);
const player = new Player(document.body);
const ROUNDING = 1e-12;

async function unzipped(text) {
  const stream = new Blob([fromBase64(text)]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** The finest patch that holds the whole window. */
async function sample(patches, { window: [left, right, bottom, top] }) {
  const holds = ({ window: [l, r, b, t] }) =>
    Math.max(l - left, right - r, b - bottom, top - t) < ROUNDING;
  const patch = patches.findLast(holds);
  if (!patch) throw new Error("Finer contours need the server.");
  return patch;
}

function show(key, bundle, value, more) {
  const { parts, shows, changes, curves, patches } = bundle;
  const whole = (scene) =>
    Object.fromEntries(Object.entries(scene).map(([name, at]) => [name, parts[at]]));
  const has = (answers) => Object.keys(answers).length > 0;
  const id = `${key}/${value}`;
  if (more.turned && id === player.show.id) return;
  player.load(
    { ...shows[value], scenes: shows[value].scenes.map(whole), course, id, query: value, ...more },
    {
      isCourse: true,
      openLesson: (lesson) => (location.hash = `lesson=${encodeURIComponent(lesson.key)}`),
      turn: (parameter, stop) => show(key, bundle, stop, { turned: true }),
      change: has(changes) && (async (last) => changes[`${last.query} ${value}`]),
      luck: has(curves) && (async ({ was }) => curves[`${was ?? value} ${value}`]),
      sample: (where) => sample(patches, where),
    },
  );
}

async function open() {
  const { hash } = location;
  const address = new URLSearchParams(hash.slice(1));
  const lesson =
    course.lessons.find(({ key }) => key === address.get("lesson")) ?? course.lessons[0];
  const step = /^\d+$/.test(address.get("step")) ? Number(address.get("step")) : lesson.step;
  const bundle = await unzipped(bundles[lesson.key]);
  if (hash === location.hash) show(lesson.key, bundle, bundle.own, { step });
}

addEventListener("hashchange", open);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
open();
