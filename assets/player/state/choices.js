// What the viewer has chosen to see. The choices last from one payload to the next.

/** @import { Lesson, Payload } from "../types/payload.js" */
/** @import { EventKind, UnitWindow } from "../types/scene.js" */

/**
 * @typedef {object} ViewerChoices
 * @property {string} tab the title of the open tab
 * @property {UnitWindow | null} zoom the part of the box to which the viewer has zoomed in
 * @property {boolean} follows whether the camera follows the simplex while there is no zoom
 * @property {boolean} plane above two variables, whether to show two of them and not all
 * @property {boolean} wholeRanges above two variables, whether the axes stay at their full length
 * @property {boolean} penalised whether the contours are those of L(x, λ) and not of f
 * @property {boolean} minima whether the known minima are marked
 * @property {boolean} relief whether the landscape is shown in three dimensions
 * @property {boolean} flowChart whether the flow chart is unfolded
 * @property {EventKind | "evaluation"} until the event to run until
 * @property {number | null} untilEvaluation the evaluation to run until
 */

export const DIAGNOSIS_TAB = "Diagnosis";
export const LESSON_TAB = "Lesson";
export const WHY_TAB = "Why";

/** @type {Readonly<ViewerChoices>} */
export const FIRST_CHOICES = {
  tab: WHY_TAB,
  zoom: null,
  follows: true,
  plane: false,
  wholeRanges: false,
  penalised: false,
  minima: false,
  relief: false,
  flowChart: false,
  until: "new_optimum",
  untilEvaluation: null,
};

/**
 * Returns whether a lesson is about the simplex itself, which the camera must then never leave.
 * @param {Lesson | null} lesson
 */
export const isCloseUp = (lesson) => lesson?.panels[0] === "magnifier";

/**
 * Returns how the camera keeps a lesson's subject in view: on the simplex, or else on the lesson's
 * part of the box.
 * @param {Lesson} lesson
 */
export const lessonCamera = (lesson) =>
  isCloseUp(lesson) ? { zoom: null, follows: true } : { zoom: lesson.zoom, follows: false };

/**
 * Returns the choices that a new payload makes for the viewer. A change of options makes none. A
 * new landscape opens whole, a failed run on its diagnosis, and a lesson as its file says.
 * @param {Payload} payload
 * @param {Payload | undefined} before the payload that it replaces
 * @param {{bySlider: boolean, byRemedy: boolean}} cause what asked for it
 * @returns {Partial<ViewerChoices>}
 */
export function openingChoices(payload, before, { bySlider, byRemedy }) {
  const { lesson, penalised } = payload;
  const scene = payload.race ? null : payload.scenes[0];
  const isNewLandscape = before?.landscapeId !== payload.landscapeId;
  const isNewFamily = before?.runFamilyId !== payload.runFamilyId;
  const hasFailed = Boolean(scene?.outcome.failure) && !scene?.outcome.quiet;
  const opensLesson = lesson && payload.step !== null;
  return {
    ...(!before && { penalised }),
    ...(isNewLandscape && { zoom: null, plane: scene?.onPlane ?? false }),
    ...(hasFailed && isNewFamily && !bySlider && { tab: DIAGNOSIS_TAB }),
    ...(lesson && !bySlider && !byRemedy && { tab: LESSON_TAB }),
    ...(before?.lesson && !lesson && { zoom: null, follows: true }),
    ...(opensLesson && { ...lessonCamera(lesson), minima: lesson.minima, penalised }),
  };
}
