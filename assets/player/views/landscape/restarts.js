// The scenes between two searches: the star of the one that ends, and how the next one begins.

import { mean, phase } from "../../core/maths.js";
import { pointAt } from "../../data/run.js";
import { placeLabels, spotsAround } from "../../drawing/labels.js";
import { line, mark, path } from "../../drawing/shapes.js";
import {
  CANDIDATES_DRAWN,
  DENSITY_SPREAD,
  HOLLOWS_MADE,
  OPTIMUM_SAVED,
  START_MARKED,
  WINNER_CHOSEN,
} from "../../state/moments.js";
import { restartPoint } from "../move/construction.js";
import { name, reserve, reserveSimplex, vertexPixels } from "./annotations.js";
import { times } from "./map.js";
import { drawStar } from "./past.js";

/** @import { Scene } from "./annotations.js" */
/** @import { Frame } from "../../types/view.js" */

const LENS_RADIUS = 0.13; // of the picture's height
const SEEN_WITHOUT_LENS = 2.5; // the size of a simplex, in em

/**
 * Draws the star of the optimum that a search saves or meets at its last step, and says which.
 * @param {Scene} scene
 * @param {Frame} frame
 */
export function drawEnding(scene, { step, t }) {
  const { context, viewport, surface, run } = scene;
  const search = run.search(step);
  const optimum = run.optimaAt(step).find(({ number }) => number === search.optimum);
  if (step !== search.last || !optimum) return;
  const pixel = viewport.pixel(optimum.at);
  const words = `${optimum.name} ${optimum.number + 1}`;
  const crowd = vertexPixels(scene, step);
  const isShown = t >= OPTIMUM_SAVED;
  if (isShown && search.new && viewport.holds(pixel)) {
    const radius = surface.em * (2 - 1.25 * phase(t, OPTIMUM_SAVED, 1));
    drawStar(context, surface.theme, pixel, radius, optimum);
  }
  reserveSimplex(scene, crowd);
  // A known optimum may lie outside the shot in which a search has come close enough to it.
  const place = viewport.holds(pixel) ? pixel : crowd[0];
  name(scene, search.new ? `new: ${words}` : `${words} again`, place, { crowd, isShown });
}

/**
 * Names the hollow that φ has gained where the last search ended, the candidates, and the winner.
 * @param {Scene} scene
 * @param {Frame} frame
 */
export function drawChoice(scene, { step, t }, { namesHollow = true } = {}) {
  const { viewport, run } = scene;
  const candidates = run.candidatesAt(step);
  const pixels = candidates.map(({ at }) => viewport.pixel(at));
  const winner = candidates.findIndex((candidate) => candidate.winner);
  if (candidates.length <= 100) reserve(scene, pixels);
  const crowd = vertexPixels(scene, step);
  reserveSimplex(scene, crowd);
  const words = candidates.length > 1 ? "the least explored wins" : "the only candidate";
  if (winner >= 0) name(scene, words, pixels[winner], { crowd, isShown: t >= WINNER_CHOSEN });
  const latest = namesHollow ? run.steps.memory[step] - 1 : -1;
  const hollow = latest >= 0 && viewport.pixel(pointAt(run.memory, latest));
  if (hollow) name(scene, "explored", hollow, { gap: 0.9, isShown: t >= DENSITY_SPREAD });
  const isDrawing = t >= HOLLOWS_MADE + (CANDIDATES_DRAWN - HOLLOWS_MADE) / run.nCandidates;
  const other = pixels.find((_, i) => i !== winner);
  if (other)
    name(scene, `one of ${run.nCandidates} random candidates`, other, {
      gap: 0.6,
      isShown: isDrawing,
    });
}

/**
 * Draws the simplex that a test replaces: in place, or in a lens if it is too small to see.
 * @param {Scene} scene
 * @param {number} step the test's
 */
function drawReplaced(scene, step) {
  const { context, viewport, surface, run, taken } = scene;
  const { theme, em } = surface;
  const words = run.testAt(step - 1)?.verdict === "degenerate" ? "the needle" : "the old simplex";
  const style = { fill: `${run.markAt(step - 1).colour}66`, stroke: theme.ink, close: true };
  const old = vertexPixels(scene, step - 1);
  const middle = [0, 1].map((axis) => mean(old.map((pixel) => pixel[axis])));
  const reach = Math.max(...old.map(([x, y]) => Math.hypot(x - middle[0], y - middle[1])));
  const crowd = vertexPixels(scene, step);
  if (!reach) return;
  if (2 * reach > SEEN_WITHOUT_LENS * em) {
    path(context, old, { ...style, width: 2, dash: [5, 4] });
    name(scene, words, middle, { crowd });
    return;
  }
  const radius = LENS_RADIUS * viewport.area[3];
  const lens = { text: "", size: [2 * radius, 2 * radius] };
  reserveSimplex(scene, crowd);
  const [spot] = placeLabels([spotsAround(middle, crowd, lens, 2 * em)], viewport.area, taken);
  if (!spot) return;
  const factor = +((0.7 * radius) / reach).toPrecision(1);
  const [x, y] = spot.centre;
  taken.push(spot.box);
  line(context, middle, spot.centre, { stroke: theme.ink });
  mark(context, "circle", spot.centre, radius, {
    fill: theme.paper,
    stroke: theme.ink,
    width: 1.5,
  });
  const enlarged = old.map(([u, v]) => [
    x + factor * (u - middle[0]),
    y + factor * (v - middle[1]),
  ]);
  path(context, enlarged, { ...style, width: 2 });
  name(scene, `${words}, enlarged ${times(factor)}`, spot.centre, {
    gap: radius / em + 0.2,
    crowd: [...crowd, [x, y + radius]],
  });
}

/**
 * Draws how a search begins, besides its simplex and its candidates.
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {{isClose: boolean}} shot whether the camera has closed in on the new simplex
 */
export function drawBeginning(scene, frame, { isClose }) {
  const { context, viewport, surface, run } = scene;
  const { step, t } = frame;
  const { kind } = run.search(step);
  if (kind === "probabilistic_restart") return drawChoice(scene, frame);
  const { shape, colour, name: title } = run.markAt(step);
  const at = viewport.pixel(restartPoint(run, step));
  const crowd = vertexPixels(scene, step);
  if (step > 0) {
    const radius = surface.em * (4.5 - (isClose ? 3.6 : 3) * phase(t, 0, START_MARKED));
    mark(context, shape, at, radius, { stroke: colour, width: 0.28 * surface.em });
  }
  reserveSimplex(scene, crowd);
  const middle = [0, 1].map((axis) => mean(crowd.map((pixel) => pixel[axis])));
  const words = step ? title : "the first simplex";
  const reach = Math.max(...crowd.map(([x, y]) => Math.hypot(x - middle[0], y - middle[1])));
  name(scene, words, middle, { gap: reach / surface.em + 0.5, crowd: [at] });
  if (isClose && step > 0 && kind !== "small_test") drawReplaced(scene, step);
}
