// The edits of sliders that Python has yet to apply. gbnm/ui/binding.py is the other side.

/** @import { Slider } from "../types/payload.js" */

/** @typedef {[number: number, name: string, value: string, isHeld: boolean]} Edit */

let latestNumber = 0; // shared by all lists, so that a list made later never reuses a number

/**
 * Streamlit may merge two messages and keep only the later one. So every message repeats all the
 * edits that are still pending, each with a number, and Python says how far it has got.
 */
export class PendingEdits {
  /** @type {Edit[]} */
  edits = [];

  /**
   * Notes an edit, and returns all that are pending.
   * @param {string} name
   * @param {string} value
   */
  add(name, value, isHeld = false) {
    this.edits = [...this.edits, [(latestNumber += 1), name, value, isHeld]];
    return this.edits;
  }

  /**
   * Forgets the edits up to the number `applied`.
   * @param {number} applied
   */
  settle(applied) {
    latestNumber = Math.max(latestNumber, applied);
    this.edits = this.edits.filter(([number]) => number > applied);
  }

  /**
   * Returns a slider's description, moved to its latest pending value if it has one.
   * @param {Slider} spec
   */
  apply(spec) {
    const edit = this.edits.findLast(([, name]) => name === spec.name);
    const index = edit ? spec.values.indexOf(edit[2]) : -1;
    return index < 0 ? spec : { ...spec, index };
  }
}
