// Starts the course in its one offline file (gbnm/course/offline.py).
// An address that ends in `#lesson=shrink` opens that lesson.

import { openBundle, unzipped } from "./bundle.js";
import { Player } from "../player.js";

const { course, bundles } = JSON.parse(document.getElementById("show").textContent);
const player = new Player(document.body);
const ROUNDING = 1e-12; // how far a window may stick out of a grid and still count as inside

/** Resolves to the finest of `grids`, which come coarsest first, that covers the whole window. */
async function sample(grids, { window: [left, right, bottom, top] }) {
  const covers = ({ window: [l, r, b, t] }) =>
    Math.max(l - left, right - r, b - bottom, top - t) < ROUNDING;
  const grid = grids.findLast(covers);
  if (!grid) throw new Error("Finer contours need the server.");
  return grid;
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
  if (hash !== location.hash) return;
  openBundle(player, bundle, {
    name: lesson.key,
    opening: { step },
    shared: { course },
    host: {
      isCourse: true,
      openLesson: ({ key }) => (location.hash = `lesson=${encodeURIComponent(key)}`),
      sample: (where) => sample(bundle.grids, where),
    },
  });
}

addEventListener("hashchange", openFromAddress);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
openFromAddress();
