// Starts the course in its one offline file (gbnm/course/offline.py).
// An address that ends in `#lesson=shrink` opens that lesson, and a bare one opens the lesson at
// which the student stopped.

import { openBundle, unzipped } from "./bundle.js";
import { fromBank } from "../course/exam/bank.js";
import { Player } from "../player.js";

const { course, bundles, tests } = JSON.parse(document.getElementById("show").textContent);
const player = new Player(document.body);
const ROUNDING = 1e-12; // how far a window may stick out of a grid and still count as inside

const hashOf = ({ key }) => `#lesson=${encodeURIComponent(key)}`;

/** Resolves to the finest of `grids`, which come coarsest first, that covers the whole window. */
async function sample(grids, { window: [left, right, bottom, top] }) {
  const covers = ({ window: [l, r, b, t] }) =>
    Math.max(l - left, right - r, b - bottom, top - t) < ROUNDING;
  const grid = grids.findLast(covers);
  if (!grid) throw new Error("Finer contours need the server.");
  return grid;
}

/** Opens the lesson and the step that the address names, or else where the student stopped. */
async function openFromAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const { lessons } = course;
  const named = address.get("lesson") ?? player.progress.place(lessons.map(({ key }) => key));
  // A key that is no longer a lesson of its own still has its run in the file.
  const key = Object.hasOwn(bundles, named) ? named : lessons[0].key;
  // The address must name its lesson, or Back to it would lead forward again.
  if (!location.hash) history.replaceState(null, "", hashOf({ key }));
  const { hash } = location;
  const bundle = await unzipped(bundles[key]);
  const { lesson } = bundle.payloads[bundle.own];
  const step = /^\d+$/.test(address.get("step")) ? Number(address.get("step")) : lesson.step;
  // The viewer may have gone on to another lesson while this one was being unzipped.
  if (hash !== location.hash) return;
  openBundle(player, bundle, {
    name: key,
    opening: { step },
    shared: { course },
    host: {
      isCourse: true,
      openLesson: (next) => (location.hash = hashOf(next)),
      judge: (question) => fromBank(tests, question),
      sample: (where) => sample(bundle.grids, where),
    },
  });
}

addEventListener("hashchange", openFromAddress);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
openFromAddress();
