// Which test a student gets, and what the browser keeps of it. It never touches the DOM.
// A `bankSize` is how many tests the one-file course carries. A server has them all.

/** @import { Progress } from "../../state/progress.js" */

/**
 * What the browser keeps of one test.
 * @typedef {object} Sheet
 * @property {(number | null)[]} chosen for each question so far, the choice made, or null for none
 * @property {number} at the index of the question on show
 * @property {string} [date] the day on which it was finished
 */

const NUMBERS = 1e6; // of tests that are handed out unasked
// From one test to the next. It is a prime, so that the whole of a bank is used before any repeats.
const STRIDE = 100_003;

/**
 * Returns the number of the test that the student opened last, or else a random one.
 * @param {Progress} progress
 */
export function lastTest(progress) {
  const saved = progress.load("test");
  return Number.isInteger(saved) ? Number(saved) : Math.floor(Math.random() * NUMBERS);
}

/**
 * Returns the sheet of a test as the student left it, or else an empty one.
 * @param {Progress} progress
 * @param {string} number
 * @returns {Sheet}
 */
export function sheetOf(progress, number) {
  const saved = /** @type {Sheet | null} */ (progress.load(`test/${number}`));
  return Array.isArray(saved?.chosen) ? saved : { chosen: [], at: 0 };
}

/**
 * Returns the number of the test that opens when one is asked for. Numbers beyond the end of a bank
 * go round again, and that test goes by its own number, which means the same questions everywhere.
 * @param {Progress} progress
 * @param {string} asked as an address writes it; the host refuses one that is not a test's number
 * @param {number} [bankSize]
 */
export function testToOpen(progress, asked, bankSize) {
  if (!bankSize || !/^\d{1,9}$/.test(asked)) return asked;
  const number = `${Number(asked) % bankSize}`;
  // Released versions kept the answers under the number that was asked for.
  const sheet = progress.load(`test/${asked}`);
  if (sheet && !progress.load(`test/${number}`)) progress.save(`test/${number}`, sheet);
  return number;
}

/**
 * Returns the number of the next test that the student has not opened, and notes it as the last.
 * Once a whole bank has been used, the next test is cleared of its answers.
 * @param {Progress} progress
 * @param {number} [bankSize]
 */
export function newTest(progress, bankSize = NUMBERS) {
  const last = lastTest(progress);
  let by = 1;
  while (by <= bankSize && progress.load(`test/${(last + by * STRIDE) % bankSize}`)) by += 1;
  const number = (last + by * STRIDE) % bankSize;
  progress.save(`test/${number}`, { chosen: [], at: 0 });
  progress.save("test", number);
  return number;
}
