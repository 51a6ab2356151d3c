// Starts the course in its one offline file (gbnm/course/offline.py).
// An address that ends in `#lesson=shrink` opens that lesson, and a bare one opens the lesson at
// which the student stopped.

import { openBundle, unzipped } from "./bundle.js";
import { fromBank } from "../course/exam/bank.js";
import { dataInPage, startPlayer } from "./own-page.js";

/** @import { SavedCourse } from "../types/answers.js" */
/** @import { Host } from "../types/host.js" */

/** @type {SavedCourse} */
const { course, bundles, tests } = dataInPage("show");
const player = startPlayer(document.body);

/** @param {{key: string}} lesson */
const hashOf = ({ key }) => `#lesson=${encodeURIComponent(key)}`;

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
      bankSize: tests.length,
      openLesson: (next) => (location.hash = hashOf(next)),
      activity: /** @type {Host["activity"]} */ ((query) => fromBank(tests, query)),
    },
  });
}

addEventListener("hashchange", openFromAddress);
openFromAddress();
