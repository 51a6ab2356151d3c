// A question that can be answered only once, because the answer counts for a score.

import { Choices } from "./choices.js";

/** `choices` are plain texts, of which the one at index `right` is right. */
export class OneTry extends Choices {
  constructor({ choices, right, explanation, ...rest }, onchoose) {
    const feedback = (index) =>
      index === right ? explanation : `The answer is “${choices[right]}”. ${explanation}`;
    const all = choices.map((text, i) => ({ text, right: i === right, feedback: feedback(i) }));
    super({ ...rest, choices: all }, { onchoose });
  }
}
