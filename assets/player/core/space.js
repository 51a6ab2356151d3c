// Every variable of a run that has more than two (docs/scene.md). Points are in the unit box.

const FIXED = 0.5; // where a variable without a range is drawn

export class Space {
  constructor({ names, bounds, origin, tried, drawn, minima, g, violated }) {
    this.names = names;
    this.bounds = bounds;
    this.origin = origin;
    this.tried = tried;
    this.drawn = drawn;
    this.minima = minima;
    this.g = g;
    this.violated = violated;
    this.ranges = bounds.map(([low, high]) => high - low);
    this.originShares = bounds.map(([low], i) =>
      this.isFixed(i) ? FIXED : (origin[i] - low) / this.ranges[i],
    );
  }

  isFixed(variable) {
    return this.ranges[variable] === 0;
  }

  share(evaluation, variable) {
    return this.originShares[variable] + this.tried[evaluation * this.names.length + variable];
  }

  /** In the user's units. */
  value(evaluation, variable) {
    const place = this.tried[evaluation * this.names.length + variable];
    return this.origin[variable] + place * this.ranges[variable];
  }

  point(index, places = this.tried) {
    return this.originShares.map((share, i) => share + places[index * this.names.length + i]);
  }
}
