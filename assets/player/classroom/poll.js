// A question with choices as a round of the class: its messages, and what a press does to it.
// It never touches the DOM. A round lists the choices as they stand on the screen, because their
// order in a lesson's file may give the answer away.

import { shuffledOrder } from "../course/choices.js";

/** @import { Choices } from "../course/choices.js" */
/** @import { Move, Opening, Phase, PhonePollRound } from "../types/classroom.js" */
/** @import { RichText } from "../types/payload.js" */

/**
 * Returns the texts as one, in which a plain string has become a paragraph.
 * @param {...RichText} texts
 * @returns {RichText}
 */
const paragraphs = (...texts) =>
  texts.filter((text) => text.length).flatMap((t) => (Array.isArray(t) ? t : [["p", {}, t]]));

/**
 * Returns a name for a question that is the same after a reload.
 * @param {Choices} asked
 */
export const nameOf = ({ key, question, choices }) =>
  shuffledOrder(16, JSON.stringify([key, question, choices.map(({ text }) => text)]))
    .map((digit) => digit.toString(16))
    .join("");

/**
 * Returns the message that opens a question's first round, or a later one.
 * @param {Choices} asked
 * @returns {Opening}
 */
export const opening = (asked, number = 1) => ({
  type: "open",
  kind: "choice",
  id: `${nameOf(asked)}-${number}`,
  question: paragraphs(asked.lead, asked.question),
  choices: asked.order.map((index) => asked.choices[index].text),
  ...(number > 1 && { follows: `${nameOf(asked)}-${number - 1}` }),
});

/**
 * Returns the message that tells the phones the answer.
 * @param {Choices} asked
 * @param {string} id
 * @param {number} shownAt when the projector showed it, on the server's clock
 * @returns {Move}
 */
export function revealing({ choices, order, answer }, id, shownAt) {
  const shown = order.map((index) => choices[index]);
  return {
    type: "reveal",
    id,
    shownAt,
    right: [...shown.keys()].filter((place) => shown[place].right),
    feedback: shown.map(({ right, feedback = "" }) => paragraphs(feedback, right ? answer : "")),
  };
}

/**
 * Returns what the clicker's next press shows: "bars", "answer", or null if the press is the
 * lesson's own. That is so until `enough` have voted, and again once the answer is on the screen.
 * @param {{phase: Phase, count: number}} round
 * @param {boolean} isAnswerShown
 */
export function nextPress({ phase, count }, isAnswerShown, enough = 1) {
  if (isAnswerShown) return null;
  if (phase !== "open") return "answer";
  return count >= Math.max(enough, 1) ? "bars" : null;
}

/**
 * Returns what a phone says of its vote.
 * @param {PhonePollRound} round
 * @param {number | null} unsent a vote that the server has yet to hear of
 */
export function voteStatus({ phase, follows, you: { value, isLate } }, unsent) {
  const isChanging = unsent !== null && unsent !== value;
  if (phase === "open" && isChanging) return "Sending your vote…";
  if (isChanging || isLate)
    return value === null
      ? "Your vote came too late, and was not counted."
      : "Your change came too late. Your earlier vote was counted.";
  if (phase === "revealed") return "";
  if (phase === "closed") return value === null ? "The vote is closed." : "Your vote was counted.";
  if (value === null) return follows ? "Vote again: tap your answer." : "Tap your answer.";
  return "Your vote is in. You can still change it.";
}

/**
 * Returns the place of the choice with the most votes, or null if no single one has them.
 * @param {number[]} counts
 */
export function favourite(counts) {
  const most = Math.max(...counts);
  return most > 0 && counts.indexOf(most) === counts.lastIndexOf(most)
    ? counts.indexOf(most)
    : null;
}

/**
 * Returns each count as a share of their sum.
 * @param {number[]} counts
 */
export function sharesOf(counts) {
  const sum = counts.reduce((a, b) => a + b, 0);
  return counts.map((count) => count / (sum || 1));
}
