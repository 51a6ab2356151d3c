// What a search would have done had it gone on (`stage.ghost`), drawn over the run.

import { label, mark, path } from "../core/pen.js";
import { pointAt } from "../core/run.js";

export function drawGhost(context, view, { ghost, theme, em }, { named }) {
  if (!ghost) return;
  const pixels = (flat) =>
    Array.from({ length: flat.length / 2 }, (_, i) => view.pixel(pointAt(flat, i)));
  const trail = pixels(ghost.trail);
  for (const pixel of pixels(ghost.tried))
    mark(context, "circle", pixel, em / 9, { fill: theme.ghost, alpha: 0.6 });
  path(context, trail, { stroke: theme.ghost, width: em / 5, dash: [em / 2, em / 2.5] });
  const [x, y] = trail.at(-1);
  mark(context, "circle", [x, y], 0.7 * em, { stroke: theme.ghost, width: em / 5 });
  if (!named) return;
  const isRight = x > view.area[0] + view.area[2] / 2;
  const style = { colour: theme.ghost, align: isRight ? "right" : "left" };
  label(context, "had it gone on", [x + (isRight ? -1.3 : 1.3) * em, y - 0.9 * em], theme, style);
}
