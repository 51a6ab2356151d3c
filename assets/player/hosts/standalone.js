// Starts the player in a saved page (gbnm/player/export.py). After its `#`, `step=40` opens at that
// step, and `figure=true` makes it a figure.

import { hostOfView, savedView } from "../export/saved-page.js";
import { openBundle, unzipped } from "./bundle.js";
import { dataInPage, startPlayer } from "./own-page.js";

/** @import { SavedPage } from "../types/answers.js" */
/** @import { Host } from "../types/host.js" */

const view = savedView();
const player = startPlayer(document.body);

/**
 * Returns the host that the address asks for.
 * @param {URLSearchParams} address
 * @param {string} [sliderName] that of the page's slider, if it has one
 * @returns {Host}
 */
function hostFor(address, sliderName) {
  const host = { isAlone: true, ...hostOfView(view) };
  if (!/^(true|1)$/i.test(address.get("figure") ?? "")) return host;
  const dial = address.get("dial")?.trim().toLowerCase();
  const has = sliderName ? `the slider ${sliderName} alone` : "no slider";
  const fault = `In the address, dial=${dial?.slice(0, 40)}: this page was saved with ${has}.`;
  return { ...host, figure: { notices: dial && dial !== sliderName ? [fault] : [] } };
}

/**
 * Shows the page's run as the address asks, in the view with which it was saved.
 * @param {SavedPage} data
 */
async function open(data) {
  const address = new URLSearchParams(location.hash.slice(1));
  const asked = /^\d+/.exec(address.get("step") ?? "")?.[0];
  const step = Number(asked ?? data.step ?? 0);
  if ("bundle" in data) {
    const bundle = await unzipped(data.bundle);
    const host = hostFor(address, bundle.payloads[bundle.own].slider?.name);
    openBundle(player, bundle, { name: "page", step, host });
  } else player.load({ ...data, id: "page", step }, hostFor(address));
  if (!view) return;
  player.state.choose(view.choices);
  player.state.showOverview(view.overview && asked === undefined);
}

// A change after the `#` does not load the page again.
addEventListener("hashchange", () => open(dataInPage("show")));
open(dataInPage("show"));
