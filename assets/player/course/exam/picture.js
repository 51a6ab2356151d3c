// Paints a question's picture, as Python describes it (`ExamPicture` in types/answers.d.ts).

import { mixAll } from "../../core/maths.js";
import { mark, path } from "../../drawing/shapes.js";

/** @import { Run } from "../../data/run.js" */
/** @import { Grid } from "../../drawing/grid.js" */
/** @import { Shape, Style } from "../../drawing/shapes.js" */
/** @import { Surface } from "../../drawing/surface.js" */
/** @import { ExamMark, ExamPicture } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */
/** @import { Point } from "../../types/scene.js" */
/** @import { Board } from "../activities/board.js" */

/**
 * Paints a picture on an activity's board.
 * @param {{board: Board, surface: Surface, run: Run}} activity
 * @param {CanvasRenderingContext2D} context
 * @param {Packed<ExamPicture>} picture
 * @param {Grid | null} grid the contours behind it
 * @param {boolean} isAnswered
 */
export function paintPicture({ board, surface, run }, context, picture, grid, isAnswered) {
  const { viewport } = board;
  const { theme, em } = surface;
  const { colour } = run.marks.probabilistic_restart;
  // A picture that an older version left in the browser's storage may lack these lists.
  const { simplices = [], lines = [], marks } = picture;
  /** @param {Point[]} points */
  const pixels = (points) => points.map((point) => viewport.pixel(point));
  grid?.paint(context, viewport, theme);
  const triangle = { close: true, width: 1.5, fill: `${colour}33`, stroke: theme.ink };
  for (const simplex of simplices) path(context, pixels(simplex), triangle);
  for (const ends of lines)
    path(context, pixels(ends), { stroke: theme.ink, width: 1.6, dash: [1, 4] });
  /** @type {Record<ExamMark["kind"], [shape: Shape, radius: number, style: Style]>} */
  const looks = {
    vertex: ["circle", 0.4 * em, { fill: colour, stroke: theme.paper, width: 2 }],
    trial: ["circle", 0.35 * em, { fill: theme.paper, stroke: theme.ink, width: 2 }],
    remembered: ["square", 0.25 * em, { fill: theme.ink }],
  };
  for (const { at, kind } of marks) {
    const [shape, ...look] = looks[kind];
    mark(context, shape, viewport.pixel(at), ...look);
  }
  const labels = marks
    .filter(({ label }) => label)
    .map(({ at, label, answered }) => ({ at, text: isAnswered ? answered : label, strong: true }));
  /** @type {(a: Point, b: Point) => Point[]} */
  const near = (a, b) => [0.1, 0.2, 0.3].map((share) => mixAll(a, b, share));
  const edges = simplices.flatMap((all) => all.flatMap((a) => all.flatMap((b) => near(a, b))));
  board.label(context, labels, [...marks.map(({ at }) => at), ...edges]);
}
