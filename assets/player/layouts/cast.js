// The views that a layout has put on the stage.

import { createViews } from "../views/registry.js";

/** @import { Run } from "../data/run.js" */
/** @import { Inputs, Size, Track, View } from "../types/view.js" */
/** @import { ViewName } from "../views/registry.js" */

/** A layout creates its views through a cast, which notes the track that each of them follows. */
export class Cast {
  /** @type {{view: View, track: Track}[]} */
  members = [];

  /** @param {Inputs} inputs */
  constructor(inputs) {
    this.inputs = inputs;
  }

  /**
   * Has a view drawn from now on, and returns its element.
   * @param {View} view
   * @param {Track} track
   */
  add(view, track = this.inputs.state.tracks[0]) {
    this.members.push({ view, track });
    return view.el;
  }

  /**
   * Adds the views of a name in the registry, and returns their elements.
   * @param {ViewName} name
   * @param {{run?: Run, size?: Size, most?: number}} options the run is the first, unless named
   */
  named(name, { run = this.inputs.state.runs.at(0), size = "plain", most = Infinity } = {}) {
    const views = createViews(name, run ? { ...this.inputs, run, size } : this.inputs);
    return views.slice(0, most).map((view) => this.add(view, run));
  }
}
