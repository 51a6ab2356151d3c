// Starts the player on the page by which a student joins a class (gbnm/classroom).

import { Student } from "../classroom/student.js";
import { el } from "../core/dom.js";
import { dataInPage, startPlayer } from "./own-page.js";

// A lesson's links are relative to the app's pages, and this one stands a level below them.
document.head.append(el("base", { href: "../" }));

/** @type {{code: string}} */
const { code } = dataInPage("class");
const player = startPlayer(document.querySelector("main") ?? document.body);
new Student(player, code);
