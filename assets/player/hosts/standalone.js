// Starts the player in an exported page (gbnm/player/export.py). `#step=40` opens at that step.

import { openBundle, unzipped } from "./bundle.js";
import { dataInPage, startPlayer } from "./own-page.js";

/** @import { SavedPage } from "../types/answers.js" */

/** @type {SavedPage} */
const data = dataInPage("show");
const step = Number(/step=(\d+)/.exec(location.hash)?.[1] ?? data.step ?? 0);
const player = startPlayer(document.body);
if ("bundle" in data)
  unzipped(data.bundle).then((bundle) => openBundle(player, bundle, { name: "page", step }));
else player.load({ ...data, id: "page", step }, {});
