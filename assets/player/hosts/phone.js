// Starts the player on the page by which a student joins a class (gbnm/classroom).

import { Student } from "../classroom/student.js";
import { Player } from "../player.js";

const { code } = JSON.parse(document.getElementById("class").textContent);
const player = new Player(document.querySelector("main") ?? document.body);
new Student(player, code);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.relayout();
