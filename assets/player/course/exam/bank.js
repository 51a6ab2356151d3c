// The tests that the one-file course carries (gbnm/course/offline.py), in place of a server's.

import { unzipped } from "../../hosts/bundle.js";

/** @import { Exam, SavedCourse } from "../../types/answers.js" */
/** @import { Packed } from "../../types/columns.js" */

/**
 * Resolves to a test of the bank.
 * @param {SavedCourse["tests"]} tests
 * @param {Record<string, unknown>} query
 * @returns {Promise<Packed<Exam>>}
 */
export async function fromBank(tests, { test }) {
  if (!/^\d{1,9}$/.test(`${test}`))
    throw new Error("In the address, test must be a whole number from 0 to 999999999.");
  return unzipped(tests[Number(test)]);
}
