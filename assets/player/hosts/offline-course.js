// Starts the course in its one offline file (gbnm/course/offline.py).
// An address that ends in `#lesson=shrink` opens that lesson, and a bare one opens the lesson at
// which the student stopped.

import { openBundle, unzipped } from "./bundle.js";
import { fromBank } from "../course/exam/bank.js";
import { dataInPage, startPlayer } from "./own-page.js";

/** @import { SavedCourse } from "../types/answers.js" */
/** @import { Packed } from "../types/columns.js" */
/** @import { GridQuery, Host } from "../types/host.js" */
/** @import { Grid } from "../types/scene.js" */

/** @type {SavedCourse} */
const { course, bundles, tests } = dataInPage("show");
const player = startPlayer(document.body);
const ROUNDING = 1e-12; // how far a window may stick out of a grid and still count as inside

/** @param {{key: string}} lesson */
const hashOf = ({ key }) => `#lesson=${encodeURIComponent(key)}`;

/**
 * Resolves to the finest of `grids`, which come coarsest first, that covers the whole window.
 * @param {Packed<Grid>[]} grids
 * @param {GridQuery} query
 */
async function finestGrid(grids, { window: [left, right, bottom, top] }) {
  const grid = grids.findLast(
    ({ window: [l, r, b, t] }) => Math.max(l - left, right - r, b - bottom, top - t) < ROUNDING,
  );
  if (!grid) throw new Error("Finer contours need the server.");
  return grid;
}

/** Opens the lesson and the step that the address names, or else where the student stopped. */
async function openFromAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const { lessons } = course;
  const named = address.get("lesson") ?? player.state.progress.place(lessons.map(({ key }) => key));
  // A key that only leads to another lesson also has its run in the file.
  const key = Object.hasOwn(bundles, named) ? named : lessons[0].key;
  // The address must name its lesson, or Back to it would lead forward again.
  if (!location.hash) history.replaceState(null, "", hashOf({ key }));
  const { hash } = location;
  const bundle = await unzipped(bundles[key]);
  const { lesson } = bundle.payloads[bundle.own];
  const written = address.get("step") ?? "";
  const step = /^\d+$/.test(written) ? Number(written) : (lesson?.step ?? 0);
  // The viewer may have gone on to another lesson while this one was being unzipped.
  if (hash !== location.hash) return;
  openBundle(player, bundle, {
    name: key,
    step,
    course,
    host: {
      isCourse: true,
      openLesson: (next) => (location.hash = hashOf(next)),
      activity: /** @type {Host["activity"]} */ ((query) => fromBank(tests, query)),
      grid: (where) => finestGrid(bundle.grids, where),
    },
  });
}

addEventListener("hashchange", openFromAddress);
openFromAddress();
