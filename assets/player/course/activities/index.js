// The activities by name. Each is a view that takes the place of a lesson's pictures.

import { Exam } from "../exam/exam.js";
import { BeTheSimplex } from "./be-the-simplex.js";
import { PlaceTheRestart } from "./place-the-restart.js";
import { SearchBlind } from "./search-blind.js";

export const ACTIVITIES = {
  blind: SearchBlind,
  simplex: BeTheSimplex,
  restart: PlaceTheRestart,
  test: Exam,
};
