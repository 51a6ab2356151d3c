// The bars of a poll, drawn inside the buttons of its choices.

import { sharesOf } from "./poll.js";
import { el } from "../core/dom.js";

/** @import { Choices } from "../course/choices.js" */
/** @import { Votes } from "../types/classroom.js" */

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)}%`;

/**
 * Returns the bar of one choice in one round, with its share and its count.
 * @param {Votes} votes
 * @param {number} place
 * @param {string} [name]
 */
function bar({ counts }, place, name) {
  const share = sharesOf(counts)[place];
  return el(
    "span",
    { class: "votes-bar", style: `--share: ${share}` },
    name && el("span", {}, name),
    el("span", { class: "track" }),
    el("span", { class: "amount" }, el("b", {}, percent(share)), ` (${counts[place]})`),
  );
}

/**
 * Shows a round's result in a question, under the result of the round before it.
 * @param {Choices} asked
 * @param {{result?: Votes | null, before?: Votes | null}} round
 */
export function showBars({ buttons, order, choices, isAnswered }, { result, before } = {}) {
  order.forEach((index, place) => {
    const button = buttons[index];
    button.querySelector(".votes-bars")?.remove();
    if (!result) return;
    const bars = before
      ? [bar(before, place, "before"), bar(result, place, "now")]
      : bar(result, place);
    const isRight = Boolean(isAnswered && choices[index].right);
    button.append(el("span", { class: "votes-bars", "data-right": String(isRight) }, bars));
  });
}
