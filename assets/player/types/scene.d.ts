// A run as the player receives it (gbnm/player/records/scene.py). The player computes nothing
// about the method. These conventions hold throughout:
//
// - Steps, evaluations and optima are numbered from 0.
// - A *point* has two coordinates, on the two axes that are shown, scaled so that the box is the
//   unit square.
// - Values are those that were minimised. Multiply by the scene's `sign` to get the user's.

import type { Flags, Points, Words } from "./columns.js";

export type Point = [x: number, y: number];
export type Bounds = [low: number, high: number];
/** A part of the unit square. */
export type UnitWindow = [left: number, right: number, bottom: number, top: number];

/** The kinds of step that begin a search. These words are those of gbnm/engine/kinds.py. */
export type StartKind =
  | "start"
  | "probabilistic_restart"
  | "small_test"
  | "large_test"
  | "oriented_restart"
  | "nearby_restart"
  | "scouted_restart"
  | "scaled_restart";

/** The four stretches of the number line, each named for the branch that it chooses. */
export type Stretch = "expand" | "reflect" | "contract_outside" | "contract_inside";
export type NelderMeadMove = Stretch | "shrink";

/** The kinds of step within a search. */
export type MoveKind =
  | NelderMeadMove
  | "model"
  | "survey"
  | "probe"
  | "stencil"
  | "gradient"
  | "curvature"
  | "rebuild"
  | "cloud";

export type StepKind = StartKind | MoveKind | "interrupted";

/** Why a point was evaluated. */
export type Role = "vertex" | "scout" | MoveKind | "earlier";

/** The branch of the flow chart, or of an extension, by which a search ended. */
export type Rule =
  | "T3"
  | "T4"
  | "T5"
  | "T6"
  | "T7"
  | "T8"
  | "single"
  | "stagnation"
  | "failure"
  | "abandoned"
  | "outclassed"
  | "settled"
  | "held"
  | "stalled";

/** What one can run until. */
export type EventKind =
  | StartKind
  | MoveKind
  | "new_optimum"
  | "known_optimum"
  | "small"
  | "flat"
  | "degenerate"
  | "projection"
  | "penalty_change";

/** The part of a scene from which the landscape is drawn. */
export interface Landscape {
  /** The name of the problem. */
  title: string;
  /** The names of the two variables that are shown. The second is empty if there is only one. */
  axes: [string, string];
  /** The bounds of each shown axis, in the user's units. */
  bounds: [Bounds, Bounds];
  /** −1 for a maximisation. */
  sign: 1 | -1;
  /** The grid from which the first contours are drawn. */
  grid: Grid;
  /** The known minima, with a global one first. */
  minima: Points;
  /** For each of the known minima, whether it is as low as the first. */
  isGlobal: boolean[];
}

/** One run of GBNM, with its landscape. */
export interface Scene extends Landscape {
  /** How many variables the problem has. */
  variables: number;
  constraintNames: string[];
  /** Above two variables, the run in the whole space. */
  space: Space | null;
  /** Whether to open on the two shown axes, and not on the parallel coordinates. */
  onPlane: boolean;
  /** For a recorded run, whose evaluations are drawn as dots: whether each is feasible. */
  scatter: Flags | null;
  earlier: Earlier | null;
  /** Null if a recorded run does not say. */
  seed: number | null;
  /** α. */
  alpha: number;
  /** Nr. */
  nCandidates: number;
  /** A sentence to show if the picture is a slice, an estimate or a scatter; otherwise empty. */
  caveat: string;
  /** For each step, a sentence on what happened. */
  sentences: string[];
  comparisons: Comparisons;
  shots: Shots;
  /** One for each main slider. A recorded run has none. */
  mechanisms: Mechanism[];
  closeUps: CloseUps;
  evaluations: Evaluations;
  steps: Steps;
  candidates: Candidates;
  /** The points that the restart density remembers. */
  memory: Points;
  searches: Search[];
  /** How many evaluations went on finding known optima again. */
  spentOnKnown: number;
  /** What those evaluations led back to, as in "optima and possible optima". */
  knownKinds: string;
  /** A row for each time that an optimum is saved or met again. */
  optima: Optimum[];
  /** For each kind of event, the steps at which it happens. */
  events: Record<EventKind, Int32Array>;
  outcome: Outcome;
}

/** GBNM's side of a race, with the landscape on which both sides are drawn. */
export interface RaceScene extends Landscape {
  racer: Racer;
}

/** The other side of a race. */
export interface RivalScene {
  racer: Racer;
}

/** One side of a race. Its points have a coordinate for every variable, and at least two. */
export interface Racer {
  /** The rival's name in an address, which is empty for GBNM. */
  rival: string;
  /** The side's key in the payload's `marks`. */
  mark: Side;
  drawnAs: "population" | "cloud" | "path" | "simplex" | "points";
  /** A sentence on how it works. */
  how: string;
  /** The name of every variable. */
  names: string[];
  /** The bounds of every variable, in the user's units. */
  ranges: Bounds[];
  /** For each evaluation, its point. */
  points: Float64Array;
  /** For each evaluation, whether it is defined and feasible. */
  usable: Flags;
  /** After each evaluation, the best feasible value. */
  best: Float64Array;
  /** After each evaluation, what the chart shows of `best`. */
  curve: Float64Array;
  /** The count of evaluations at the end of each iteration. */
  ends: Int32Array;
  /** The iterations that begin a search. */
  starts: Int32Array;
  /** For each iteration, the evaluations in its population or simplex, best first, padded with −1. */
  held: Int32Array;
  /** For each minimum that it reached (docs/races.md), the count of evaluations by then. */
  reachedAt: Int32Array;
  /** For each of those minima, its point. */
  reachedPoints: Float64Array;
  /** A sentence if the side stopped early or failed; otherwise empty. */
  ending: string;
  hasFailed: boolean;
}

export type Side = "gbnm" | "rival";

/**
 * A run in all its variables. Here a position has an *offset* for every variable: its distance from
 * `origin`, divided by that variable's range.
 */
export interface Space {
  /** The name of every variable. */
  names: string[];
  /** The bounds of every variable, in the user's units. */
  bounds: Bounds[];
  /** The point of the box nearest to zero. Measuring from there loses the fewest digits. */
  origin: number[];
  /** The offsets of the evaluations. */
  evaluations: Float32Array;
  /** The offsets of the restarts' candidates. */
  candidates: Float32Array;
  /** The offsets of the known minima. */
  minima: Float32Array;
  /** For each step, the value of every constraint at the best vertex. */
  g: Float32Array;
  /** For each value of `g`, whether the constraint is violated. */
  violated: Flags;
}

/**
 * The points that were evaluated before the run began, best first. At most 1,000 are sent, and
 * fewer above five variables. If there are more, a tenth of those sent are the very best, and the
 * others are an even sample of the rest.
 */
export interface Earlier {
  /** The words of their key, which say how many there are. */
  label: string;
  at: Points;
  /** Above two variables, their offsets in the `Space`. */
  offsets: Float32Array | null;
  /** Whether f is finite at each. */
  defined: Flags;
  feasible: Flags;
}

/** Samples of the landscape. When the viewer zooms in, the host fetches a finer grid. */
export interface Grid {
  /** What it covers. */
  window: UnitWindow;
  /** The number of samples along each side. */
  size: number;
  /** From the bottom row up. It is NaN where f is undefined or, for a recorded run, not known. */
  f: Float32Array | Float64Array;
  /** Such a column for each constraint. */
  g: Float32Array[];
  /** A checksum. While it stays the same, the player reuses the contours that it has painted. */
  digest: number;
}

/** A table with a row for each evaluation. */
export interface Evaluations {
  at: Points;
  /** Where the point was before it was projected onto the box. */
  aim: Points;
  role: Words<Role>;
  /** f at the point. */
  fun: Float64Array;
  /** Whether it became a vertex. */
  accepted: Flags;
}

/** A table with a row for each step. */
export interface Steps {
  /** The move or the restart that the step made. */
  kind: Words<StepKind>;
  /** The number of evaluations so far, including those that took the values of an earlier point. */
  nfev: Int32Array;
  /** The same without those, or null if the run has no earlier points. */
  spent: Int32Array | null;
  /** For each step, the evaluations that are its vertices, best first. */
  vertices: Int32Array;
  /** NaN if the step has none. */
  centroid: Points;
  /** For each step, λ of every constraint. */
  penalties: Float64Array;
  /** How many of the remembered points are in use. */
  memory: Int32Array;
  /** The best feasible value so far, or NaN until there is one. */
  best: Float64Array;
  // The quantities that the convergence tests measure, and their thresholds, εs1 to εs4.
  size: Float64Array;
  spread: Float64Array;
  edge_ratio: Float64Array;
  shape: Float64Array;
  small_tol: Float64Array;
  flat_tol: Float64Array;
  edge_ratio_tol: Float64Array;
  shape_tol: Float64Array;
  /** Whether the simplex touches a bound. */
  touches_bound: Flags;
}

/**
 * The comparisons that decided each step. The labels, the number line and the sentences all
 * quote these values, which are the penalised ones and have the user's sign.
 *
 * A Nelder-Mead move has the best, second worst and worst values that it began from, and then those
 * of its trials. Any other step, and one after which a test held, has the three values of the
 * simplex that it leaves.
 */
export interface Comparisons {
  /** For each step, its values with spaces between, in only the digits that tell them apart. */
  values: string[];
  /** For each step, its best value if `values` are signed differences from that, or else empty. */
  base: string[];
  /** The branch that the reflected value chose. It is empty if the step shows no move. */
  stretch: Words<Stretch | "">;
  /**
   * For each step, where its reflected value and its second trial stand on the number line, or NaN.
   * The line goes from 0 to 4, with the best at 1, the second worst at 2 and the worst at 3. It
   * keeps the order of the values, but each stretch has its own scale.
   */
  places: Float32Array;
  tests: HeldTest[];
}

/** A convergence test that ended a search. */
export interface HeldTest {
  /** The search's last step. */
  step: number;
  /** The column of the steps that fell below its threshold. */
  name: "size" | "spread" | "edge_ratio" | "shape";
  /** What the simplex became. */
  verdict: "small" | "flat" | "degenerate";
  /** The words for what was measured. */
  quantity: string;
  /** The name of the tolerance. */
  symbol: string;
  /** The measurement. */
  value: string;
  tolerance: string;
  /** The measurement divided by the tolerance. */
  share: number;
}

/**
 * A table of the squares on which the camera holds still while it follows the simplex
 * (gbnm/player/shots.py). Every step is in one, up to the next one's first step.
 */
export interface Shots {
  first: Int32Array;
  centre: Points;
  /** As a share of the box. */
  side: Float64Array;
}

/**
 * A table of small grids, one around each shot that the grid of the whole box is too coarse for
 * (gbnm/player/close_ups.py).
 */
export interface CloseUps {
  /** Its row in the shots. */
  shot: Int32Array;
  /** Its left, right, bottom and top. */
  window: Float64Array;
  /** The number of samples along each side. */
  size: Int32Array;
  /** Whether more samples would change its contours. */
  isRough: Flags;
  /**
   * Whether f jumps along an edge (gbnm/player/jumps.py). Two more quantities then follow the last
   * g: f beyond the edge, and one that is positive there.
   */
  hasJump: Flags;
  /** A number for each quantity, to which its offsets are added. */
  base: Float64Array;
  /** The samples of each quantity, f and then each g, from the bottom row up. */
  offsets: Float32Array | Float64Array;
}

/** How one option acts on a run. The picture turns to it while the option's slider is in use. */
export interface Mechanism {
  option:
    | "n_candidates"
    | "alpha"
    | "small_tol"
    | "flat_tol"
    | "edge_ratio_tol"
    | "shape_tol"
    | "penalty_step";
  /** The step that shows it best. */
  step: number;
  /** The trade-off, with this run's numbers. The words before its first colon are set in bold. */
  sentence: string;
  /** The key of the lesson on it. */
  lesson: string;
  /** Only a tolerance has one. */
  gauge: Gauge | null;
  /** For the penalty step, the lowest point of L(x, λ) as λ rose until `step`; otherwise empty. */
  slide: LowestPoint[];
}

/** What a tolerance measures at one step, beside that tolerance. */
export interface Gauge {
  name: HeldTest["name"];
  /** Null if it is not finite. */
  value: number | null;
  tolerance: number;
  /** The value in words, such as "size 7.3e−6". */
  measured: string;
  /** The tolerance in words, such as "εs1 = 1e−5". */
  limit: string;
  /** What a simplex below the tolerance is. */
  verdict: HeldTest["verdict"];
}

/** Where the penalised function is lowest for one value of λ. */
export interface LowestPoint {
  at: Point;
  /** Its label, or empty. */
  words: string;
}

/** The restarts' candidates. A very long run sends only the winners and a sample of the others. */
export interface Candidates {
  /** The restart that drew the candidate. */
  step: Int32Array;
  at: Points;
  /** Whether it was chosen. */
  winner: Flags;
}

/** One local search. */
export interface Search {
  /** How it began, which is a key of the payload's `marks`. */
  kind: StartKind;
  /** Its first step. */
  first: number;
  /** Its last step. */
  last: number;
  /** How many evaluations it took. */
  cost: number;
  /** Null if the run stopped first. */
  ending: Ending | null;
  /** If it has no ending, a sentence that says why; otherwise empty. */
  unfinished: string;
  /** The number of the optimum that it saved or met. */
  optimum: number | null;
  /** Whether it was the first to save that optimum. */
  new: boolean;
}

/** How one search ended. */
export interface Ending {
  /** The step at which it ended. */
  step: number;
  /** What ended it, in words that can follow "Search 3 ended". */
  cause: string;
  // The facts on which the decision rested.
  small: boolean;
  flat: boolean;
  known: boolean;
  back: boolean;
  on_bound: boolean;
  /** The rule that applied. */
  rule: Rule;
  /** What it added to the list of optima. */
  saved: "nothing" | "possible" | "confirmed";
  /** The kind of restart that follows. */
  next: StartKind | "stop";
  /** What kept the point from being confirmed, as in the run file. */
  doubt: "" | "undefined" | "level" | "jump" | "noisy" | "wide" | "slope";
  // The sentences of the Why panel.
  judgement: string;
  trigger: string;
  conclusion: string;
}

/** An optimum at a step that saved it or met it again. */
export interface Optimum {
  /** Which optimum it is. */
  number: number;
  step: number;
  /** The evaluation that stands for it. */
  evaluation: number;
  // Its status after that step.
  feasible: boolean;
  confirmed: boolean;
  /** "optimum", "possible optimum" or "infeasible stop". */
  name: string;
  /** If it is only a possible optimum, the reason in words. */
  doubt: string;
  /** The constraints on whose boundaries it lies, as in "g1, g2 active", or empty. */
  active: string;
  at: Point;
  /** Its coordinates, in the user's units. */
  where: string;
  /** Its value, with the user's sign. */
  value: string;
}

/** How the run as a whole went. */
export interface Outcome {
  /** A sentence on why the run stopped, shown at the last step. */
  ending: string;
  /** Why the run's answer cannot be used, or empty. */
  failure: string;
  /** Whether that failure is only a short budget, which is shown without alarm. */
  quiet: boolean;
  /** Worst first. */
  findings: Finding[];
  /** Figures for comparing the runs before and after a remedy. */
  summary: [name: string, value: string][];
}

/** One finding of the diagnosis. docs/diagnosis.md explains `kind`, `serious` and `step`. */
export interface Finding {
  kind: FindingKind;
  serious: boolean;
  step: number;
  // Its sentences.
  headline: string;
  evidence: string;
  hint: string;
  /** The remedy as Python. For a recorded run, it is the arguments of the run that follows it up. */
  remedy: string;
  /** The words that come before the remedy. */
  lead: string;
  /** If the app can apply the remedy, the remedy in the app's own labels; otherwise empty. */
  change: string;
  /** If the app can apply the remedy, the new settings as a query; otherwise empty. */
  query: string;
}

export type FindingKind =
  | "interrupted"
  | "contradicted"
  | "no_value"
  | "infeasible"
  | "unbounded"
  | "stagnated"
  | "low_penalty"
  | "stopped"
  | "budget"
  | "wide"
  | "noisy"
  | "loose"
  | "polishing"
  | "rising_penalty"
  | "degenerate"
  | "level"
  | "undefined"
  | "jump"
  | "undetermined"
  | "bound"
  | "new_optima"
  | "few_searches"
  | "known_optima"
  | "unconfirmed"
  | "doubted";
