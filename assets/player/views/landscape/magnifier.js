// The landscape as a lesson's panel `magnifier`.

import { Landscape } from "./landscape.js";

/** @import { RunInputs } from "../../types/view.js" */

/** As a lesson's subject it is the usual picture. As a thumbnail it never leaves the simplex. */
export class Magnifier extends Landscape {
  /** @param {RunInputs} inputs */
  constructor(inputs) {
    super(inputs, { mode: "close", title: "Magnifier" });
  }
}
