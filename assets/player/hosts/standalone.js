// Starts the player in an exported page (gbnm/player/export.py). `#step=40` opens at that step.

import { openBundle, unzipped } from "./bundle.js";
import { Player } from "../player.js";

// The page holds either one payload, or a step and a bundle of the runs along one slider.
const data = JSON.parse(document.getElementById("show").textContent);
const step = Number(/step=(\d+)/.exec(location.hash)?.[1] ?? data.step ?? 0);
const player = new Player(document.body);
if (data.bundle)
  unzipped(data.bundle).then((bundle) =>
    openBundle(player, bundle, { name: "page", opening: { step } }),
  );
else player.load({ ...data, id: "page", step }, {});
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
