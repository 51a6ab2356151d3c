// Where a payload stands in the course.

/** @import { CourseEntry, PayloadBase } from "../types/payload.js" */

/**
 * Returns the previous and the next lesson. A page that is not a lesson counts as standing just
 * before the lesson that is most like it.
 * @param {Pick<PayloadBase, "course" | "lesson">} payload
 * @returns {{previous?: CourseEntry, next?: CourseEntry}}
 */
export function neighbours({ course, lesson }) {
  if (!course) return {};
  const { lessons, nearest } = course;
  const at = lessons.findIndex(({ key }) => key === (lesson?.key ?? nearest));
  return { previous: lessons[at - 1], next: lessons[lesson ? at + 1 : at] };
}
