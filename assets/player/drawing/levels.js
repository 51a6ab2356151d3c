// Chooses the values at which contours are drawn, and the scale on which they are interpolated.

const BANDS = 14;
const CROWDING = 1.7; // the exponent that crowds the levels towards the lowest values
const TOP_SHARES = [0.94, 0.97, 0.99];
const LEEWAY = 0.4; // the share of the way to its neighbour that a level may move to become round
const COARSEST_ROUNDING = 1e-12; // values that move in larger steps than this have true steps
const LEAST_GAP = 24; // between two levels, in steps of rounding
const HUGE_RANGE = 1e8; // between small and large values, beyond which logarithms are interpolated

/**
 * Returns a function that works out its answer only once for each array, which must not change.
 * @template T
 * @param {(values: ArrayLike<number>) => T} work
 * @returns {(values: ArrayLike<number>) => T}
 */
function remembered(work) {
  /** @type {WeakMap<object, {answer: T}>} */
  const known = new WeakMap();
  return (values) => {
    const entry = known.get(values) ?? { answer: work(values) };
    known.set(values, entry);
    return entry.answer;
  };
}

/**
 * Returns an evenly spaced sample of the finite values whose index passes `keep`, sorted.
 * @param {ArrayLike<number>} values
 * @param {(index: number) => boolean} keep
 */
function sortedSample(values, keep = () => true) {
  const stride = 1 + 2 * Math.floor(values.length / 12000);
  const sample = [];
  for (let i = 0; i < values.length; i += stride) {
    if (Number.isFinite(values[i]) && keep(i)) sample.push(values[i]);
  }
  return Float64Array.from(sample).sort();
}

/**
 * Returns the step in which rounding moves these values: the largest power of two that divides all
 * their differences. It can be far above their last digit, where large terms have cancelled.
 */
export const roundingStep = remembered((values) => {
  const sample = sortedSample(values);
  const middle = sample[sample.length >> 1];
  const most = COARSEST_ROUNDING * Math.max(1, Math.abs(middle));
  let step = 2 ** Math.ceil(Math.log2(most));
  for (const value of sample) while (step > 0 && (value - middle) % step) step /= 2;
  return step < most ? step : 0;
});

/**
 * Returns the number with the fewest digits from `low` to `high` that is near `value`.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function roundest(value, low, high) {
  if (low <= 0 && high >= 0) return 0;
  for (let digits = 1; digits < 16; digits++) {
    const fives = +(+(2 * value).toPrecision(digits) / 2).toPrecision(digits + 1);
    const round = [+value.toPrecision(digits), fives].find((each) => low <= each && each <= high);
    if (round !== undefined) return round;
  }
  return value;
}

/**
 * Returns contour levels, in ascending order. They are round numbers near quantiles of the values,
 * closer together at the bottom, so that basins show whether the values span seven decades or hide
 * beside a spike. A small feasible region gets levels of its own.
 * @param {ArrayLike<number>} values
 * @param {ArrayLike<number> | null} [violation] positive where a constraint is violated
 * @param {number} rounding the step of the values' rounding errors, which get no contours
 */
export function quantileLevels(values, violation, rounding = roundingStep(values)) {
  const samples = [sortedSample(values)];
  const feasible = violation && sortedSample(values, (i) => violation[i] <= 0);
  if (feasible && feasible.length > 8 && feasible.length < samples[0].length / 10)
    samples.push(feasible);
  const bands = Math.ceil(BANDS / samples.length);
  const shares = Array.from({ length: bands - 1 }, (_, k) => ((k + 1) / bands) ** CROWDING);
  const quantiles = samples.flatMap((sample) => {
    // On a plateau many quantiles coincide; the slopes below it should get those levels.
    const top = sample.indexOf(sample[sample.length - 1]);
    return top > 0
      ? [...shares, ...TOP_SHARES].map((share) => sample[Math.floor(top * share)])
      : [];
  });
  const [lowest, highest] = [samples[0][0], samples[0][samples[0].length - 1]];
  /** @type {number[]} */
  const levels = [];
  for (const level of new Set(quantiles.sort((a, b) => a - b)))
    if (level - (levels.at(-1) ?? lowest) >= LEAST_GAP * rounding) levels.push(level);
  return levels.map((level, k) => {
    const below = level - (levels[k - 1] ?? lowest);
    const above = (levels[k + 1] ?? Math.min(highest, level + below)) - level;
    return roundest(level, level - LEEWAY * below, level + LEEWAY * above);
  });
}

/**
 * Returns a rising function that tames values which span very many decades, or null if these do
 * not. Between the samples of such a function, its logarithm is nearly straight and it is not.
 */
export const taming = remembered((values) => {
  const sample = sortedSample(values, (i) => values[i] !== 0);
  const sizes = sample.map(Math.abs).sort();
  const [small, large] = [0.1, 0.9].map((share) => sizes[Math.floor(share * sizes.length)]);
  if (!(large > HUGE_RANGE * small)) return null;
  const unit = sample[0] < 0 && sample[sample.length - 1] > 0 ? small : sizes[0];
  const shift = Math.log(unit);
  return {
    /** @param {number} value */
    to: (value) => Math.sign(value) * (Math.log(Math.abs(value) + unit) - shift),
    /** @param {number} tamed */
    from: (tamed) => Math.sign(tamed) * (Math.exp(Math.abs(tamed) + shift) - unit),
  };
});
