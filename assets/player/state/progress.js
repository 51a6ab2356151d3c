// What the course remembers in the browser: the lessons done, where the student stopped, and
// whatever an activity keeps.

/**
 * Keeps JSON values by name, and never throws. Where the browser's storage is refused or full,
 * they last until the page is closed. `storage` returns that storage; even asking for it can fail.
 * `prefix` sets these values apart from all others in it.
 */
export class Progress {
  constructor(storage = () => localStorage, prefix = "gbnm-course/") {
    this.prefix = prefix;
    this.storage = storage;
    /** @type {Map<string, string>} */
    this.unsaved = new Map();
    this.onchange = () => {};
    /** How often the set of lessons done has changed. */
    this.revision = 0;
  }

  #changed() {
    this.revision += 1;
    this.onchange();
  }

  /**
   * Returns the value saved under a name, or null if there is none that can be read.
   * @param {string} name
   * @returns {unknown}
   */
  load(name) {
    try {
      return JSON.parse(
        this.unsaved.get(name) ?? this.storage().getItem(this.prefix + name) ?? "null",
      );
    } catch {
      return null;
    }
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  save(name, value) {
    const text = JSON.stringify(value ?? null);
    try {
      this.storage().setItem(this.prefix + name, text);
      this.unsaved.delete(name);
    } catch {
      this.unsaved.set(name, text);
    }
  }

  /** Forgets everything. */
  clear() {
    this.unsaved.clear();
    try {
      const storage = this.storage();
      const keys = Array.from({ length: storage.length }, (_, i) => storage.key(i));
      for (const key of keys) if (key?.startsWith(this.prefix)) storage.removeItem(key);
    } catch {
      // Storage that is refused holds nothing.
    }
    this.#changed();
  }

  /** @param {string} key */
  isDone(key) {
    return this.load(`done/${key}`) === true;
  }

  /** @param {string} key */
  markDone(key) {
    if (this.isDone(key)) return;
    this.save(`done/${key}`, true);
    this.#changed();
  }

  /**
   * Notes the lesson that the student has open.
   * @param {string} key
   */
  stopAt(key) {
    this.save("place", key);
  }

  /**
   * Returns which of the course's `keys` the student stopped at, or else the first.
   * @param {string[]} keys
   */
  place(keys) {
    const key = this.load("place");
    return keys.find((each) => each === key) ?? keys[0];
  }
}
