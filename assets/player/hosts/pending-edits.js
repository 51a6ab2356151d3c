// The edits of sliders that Python has yet to apply. gbnm/ui/binding.py is the other side.

let latestNumber = 0; // shared by all lists, so that a list made later never reuses a number

/**
 * Streamlit may merge two messages and keep only the later one. So every message repeats all the
 * edits that are still pending, each with a number, and Python says how far it has got.
 */
export class PendingEdits {
  constructor() {
    this.edits = [];
  }

  /** Notes an edit, and returns all that are pending, as `[number, name, value, isHeld]`. */
  add(name, value, isHeld = false) {
    this.edits = [...this.edits, [(latestNumber += 1), name, value, isHeld]];
    return this.edits;
  }

  /** Forgets the edits up to the number `applied`. */
  settle(applied) {
    latestNumber = Math.max(latestNumber, applied);
    this.edits = this.edits.filter(([number]) => number > applied);
  }

  /** Returns a slider's description, moved to its latest pending value if it has one. */
  apply(spec) {
    const edit = this.edits.findLast(([, name]) => name === spec.name);
    const index = edit ? spec.values.indexOf(edit[2]) : -1;
    return index < 0 ? spec : { ...spec, index };
  }
}
