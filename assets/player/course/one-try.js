// A question that can be answered only once, because the answer counts for a score.

import { Choices } from "./choices.js";

/** `choices` are plain texts, of which the one at index `right` is right. */
export class OneTry extends Choices {
  constructor({ question, choices, right, explanation }, onchoose) {
    const feedback = (index) =>
      index === right ? explanation : `The answer is “${choices[right]}”. ${explanation}`;
    const all = choices.map((text, i) => ({ text, right: i === right, feedback: feedback(i) }));
    super({ question, choices: all }, { onchoose });
  }

  /** Closes the question and marks the right choice. `chosen` is null if nobody chose. */
  close(chosen) {
    if (chosen === null) this.reveal();
    else this.show(chosen);
    this.buttons.forEach((button, i) => {
      button.disabled = true;
      button.classList.toggle("right", this.choices[i].right);
    });
  }
}
