// A question that can be answered only once, because the answer counts for a score.

import { Choices } from "./choices.js";

/** @import { Question } from "./choices.js" */

/** Its `choices` are plain texts, of which the one at index `right` is right. */
export class OneTry extends Choices {
  /**
   * @param {Omit<Question, "choices"> & {choices: string[], right: number, explanation: string}} question
   * @param {(index: number | null) => void} onchoose hears of the student's choice or the class's,
   *   which is null after a tie
   */
  constructor({ choices, right, explanation, ...rest }, onchoose) {
    const all = choices.map((text, index) => ({
      text,
      right: index === right,
      feedback: index === right ? explanation : `The answer is “${choices[right]}”. ${explanation}`,
    }));
    super({ ...rest, choices: all }, { onchoose, onsettle: onchoose });
  }
}
