// Starts the player in an exported page (gbnm/player/export.py). `#step=40` opens at that step.

import { Player } from "../player.js";

const payload = { id: "page", ...JSON.parse(document.getElementById("show").textContent) };
const step = /step=(\d+)/.exec(location.hash)?.[1];
const player = new Player(document.body);
player.load(step ? { ...payload, step: +step } : payload, {});
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
