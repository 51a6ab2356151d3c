// Starts the player on the page by which a student joins a class (gbnm/classroom).

import { Student } from "../classroom/student.js";
import { el } from "../core/dom.js";
import { Player } from "../player.js";

// A lesson's links are relative to the app's pages, and this one stands a level below them.
document.head.append(el("base", { href: "../" }));

const { code } = JSON.parse(document.getElementById("class").textContent);
const player = new Player(document.querySelector("main") ?? document.body);
new Student(player, code);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
