// Paints a question's picture, as gbnm/course/exam/question.py describes it.

import { line, mark, path } from "../../drawing/shapes.js";
import { mixAll } from "../../core/maths.js";

/** Paints `picture` on a board, over `grid` if there is one. */
export function paintPicture(board, context, picture, grid, isAnswered) {
  const { viewport, player } = board;
  const { theme, em } = player;
  const { colour } = player.marks.probabilistic_restart;
  const { simplices = [], lines = [], marks } = picture;
  const pixels = (points) => points.map((point) => viewport.pixel(point));
  grid?.paint(context, viewport, theme);
  const triangle = { close: true, width: 1.5, fill: `${colour}33`, stroke: theme.ink };
  for (const simplex of simplices) path(context, pixels(simplex), triangle);
  for (const ends of lines)
    line(context, ...pixels(ends), { stroke: theme.ink, width: 1.6, dash: [1, 4] });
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
  const near = (a, b) => [0.1, 0.2, 0.3].map((share) => mixAll(a, b, share));
  const edges = simplices.flatMap((all) => all.flatMap((a) => all.flatMap((b) => near(a, b))));
  board.label(context, labels, [...marks.map(({ at }) => at), ...edges]);
}
