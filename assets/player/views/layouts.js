// How the views are arranged. A layout calls `add(view, run)` to have a view drawn.

import { Chart } from "./charts/chart.js";
import { Constraints } from "./variables/constraints.js";
import { Density } from "./density/density.js";
import { el } from "../core/dom.js";
import { Landscape } from "./landscape/landscape.js";
import { Magnifier } from "./move/magnifier.js";
import { NumberLine } from "./move/number-line.js";
import { Panels } from "./tabs/tabs.js";
import { ParallelCoordinates } from "./variables/parallel.js";
import { raceLayout } from "./race/layout.js";
import { thumbnail } from "./thumbnail.js";
import { Sentence } from "./move/sentence.js";

const charts = (player, add) => player.payload.charts.map((spec) => add(new Chart(player, spec)));

const constraints = (player, run) => (run.constraintCount ? [new Constraints(player, run)] : []);

// The pictures of a plane. The first is the large one until the viewer chooses another.
const PICTURES = {
  landscape: {
    label: "the landscape",
    create: (player, run, isLarge) =>
      new Landscape(player, run, { tools: isLarge, isThumbnail: !isLarge }),
  },
  magnifier: { label: "the magnifier", create: (player, run) => new Magnifier(player, run) },
  density: { label: "the restart density φ", create: (player, run) => new Density(player, run) },
};

/** Returns the chosen picture and two thumbnails. The landscape stands where the chosen one was. */
function plane(player, run) {
  const [usual, ...places] = Object.keys(PICTURES);
  const chosen = player.preferences.large ?? usual;
  const large = PICTURES[chosen].create(player, run, true);
  // Whichever picture is large, its top layer is the live one.
  large.layers.at(-1).el.dataset.layer = "live";
  const thumbnails = places.map((place) => {
    const name = place === chosen ? usual : place;
    const { label, create } = PICTURES[name];
    return thumbnail(player, create(player, run, false), { name, label, place });
  });
  return [large, ...thumbnails];
}

/**
 * Returns the Explorer's pictures, with the large one first. More than two variables are shown all
 * at once or, by the viewer's choice, on a plane. A recorded run has no contours there, and so gets
 * no magnifier.
 */
function pictures(player, run) {
  if (!run.space || (player.preferences.plane && !run.scatter)) return plane(player, run);
  const Picture = player.preferences.plane ? Landscape : ParallelCoordinates;
  return [new Picture(player, run, { tools: true }), ...constraints(player, run)];
}

/** Returns the Explorer's large picture alone. */
export function largePicture(player, run) {
  const [large] = pictures(player, run);
  large.el.classList.add("large");
  return large;
}

/** Returns the views of one run in a row of runs. */
const sideBySide = (player, run) =>
  run.space
    ? [new ParallelCoordinates(player, run, { tools: false }), ...constraints(player, run)]
    : [new Landscape(player, run, { tools: false }), new Magnifier(player, run)];

export const LAYOUTS = {
  /** One run with every instrument. */
  explorer(player, add) {
    const [run] = player.runs;
    const [large, ...small] = pictures(player, run);
    const beside = [...small, new NumberLine(player, run), new Panels(player, run)];
    large.el.classList.add("large");
    return [
      add(large),
      add(new Sentence(run, player.whatChanged)),
      el(
        "div",
        { class: "side" },
        beside.map((view) => add(view)),
      ),
    ];
  },

  /** One run beside charts that follow it. */
  charted(player, add) {
    const [run] = player.runs;
    return [
      add(new Landscape(player, run, { tools: true })),
      el("div", { class: "charts" }, charts(player, add)),
      add(new Sentence(run)),
    ];
  },

  /** GBNM beside a rival. */
  race: raceLayout,

  /** Runs side by side, over charts that compare them. */
  row(player, add) {
    const columns = player.runs.map((run) =>
      el(
        "div",
        { class: "column", style: `--kind: ${run.colour}` },
        el("h2", { class: "key" }, run.title),
        sideBySide(player, run).map((view) => add(view, run)),
        add(new Sentence(run), run),
      ),
    );
    return [
      el(
        "div",
        { class: `columns of-${columns.length}`, style: `--runs: ${columns.length}` },
        columns,
      ),
      el("div", { class: "charts" }, charts(player, add)),
    ];
  },
};
