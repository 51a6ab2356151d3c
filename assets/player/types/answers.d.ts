// All that Python sends besides a payload: the answers of the routes, the data in a saved file, and
// the data of the Streamlit components. The route for contours answers with a `Grid`.

import type { Packed } from "./columns.js";
import type { Course, Elsewhere, Payload, PayloadBase, Slider } from "./payload.js";
import type { Grid, NelderMeadMove, Point, UnitWindow } from "./scene.js";

/** What a search would have done, had it gone on with its tests off. */
export interface Continuation {
  /** A column of points: the best vertex after each step. */
  trail: Float64Array;
  /** A column of points: all that it evaluated. */
  tried: Float64Array;
  /** Where it ended, as a share of every variable's range. */
  end: number[];
  /** Whether the search ended well, in the light of this. It replaces its ending's `judgement`. */
  judgement: string;
  /** A sentence on what it gained. */
  report: string;
}

/** How a run differs from the one that was shown before it. */
export interface Change {
  sentence: string;
  /** The first step at which the two differ, or null if they evaluate the same points. */
  parting: number | null;
}

/** A slider's curve over many seeds, as far as it has got. It answers "Is it luck?" */
export interface SweepCurve {
  /** The key of the measure that is plotted. */
  measure: string;
  /** The name of each measure on the menu, by its key. */
  measures: Record<string, string>;
  unit: string;
  /** The measure and its 95 % interval at each stop that has enough runs, as an address writes it. */
  points: Record<string, [value: number, low: number, high: number]>;
  sentence: string;
  /** Null until all the seeds are in, and if they cannot tell which values do well. */
  stretch: GoodStretch | null;
  /** If the option has little or no effect here, the way to where it has one; otherwise null. */
  elsewhere: Elsewhere | null;
  /** Whether all the seeds are in. */
  done: boolean;
}

/** The stretch of a slider's track that does well over many seeds. */
export interface GoodStretch {
  /** It holds for a slider that has this `curveId`. */
  curveId: string;
  low: number;
  high: number;
  sentence: string;
}

/** Who wins a race or a pair over many seeds. */
export interface Verdict {
  sentence: string;
  /** Whether all the seeds are in. */
  done: boolean;
}

/** A file of a run's data, to be saved. */
export interface DataFile {
  name: string;
  text: string;
}

/** A link as each of the server's networks reaches it. */
export interface Addresses {
  /** Best first. */
  addresses: NetworkAddress[];
  /** What to do if no phone could open any of them; otherwise empty. */
  advice: string;
}

export interface NetworkAddress {
  /** The name of the network. */
  name: string;
  link: string;
  /** The link's QR code, as rows of "0" and "1". */
  rows: string[];
}

/** The answer to each activity, by its name. */
export interface ActivityAnswers {
  blind: BlindAnswer;
  simplex: SimplexAnswer;
  restart: RestartAnswer;
  test: Exam;
}

/** "Search blind": the values at the student's points. */
export interface BlindAnswer {
  values: string[];
  /** The index of the best of them, or null while there are none. */
  best: number | null;
  /** How many evaluations are left. */
  left: number;
  /** How the latest point compares with the best, or empty. */
  sentence: string;
  /** Null until the budget is spent. */
  reveal: Reveal | null;
}

/** The end of "Search blind": the landscape, GBNM's middle run, and who did better. */
export interface Reveal {
  grid: Grid;
  /** The evaluations of GBNM's run. */
  path: Point[];
  /** The index of the best of them. */
  best: number;
  /** The global minima. */
  minima: Point[];
  labels: { you: string; gbnm: string; minimum: string };
  headline: string;
  sentence: string;
  /** How many of GBNM's runs the student beat. */
  standing: string;
}

/** "Be the simplex": the move that the engine takes from a triangle, and the questions on it. */
export interface SimplexAnswer {
  triangle: Point[];
  /** Best first. */
  vertices: Vertex[];
  centroid: Point;
  trials: Trial[];
  /** The triangle after the move. */
  next: Point[];
  /** There is a second only if the move tried a second point. */
  stages: Stage[];
  /** Sentences on anything unusual about the triangle, or empty. */
  note: string;
}

export interface Vertex {
  /** Its index in `triangle`. */
  index: number;
  name: "best" | "second" | "worst";
  value: string;
}

export interface Trial {
  role: NelderMeadMove;
  /** A word such as "reflected". */
  name: string;
  value: string;
  at: Point;
  /** Where it was before it was projected onto the box. */
  aim: Point;
  accepted: boolean;
}

/** One question on a move. */
export interface Stage {
  /** The value that has just been learnt. */
  prompt: string;
  question: string;
  choices: Partial<Record<NelderMeadMove, string>>;
  right: NelderMeadMove;
  reason: string;
}

/** "Place the restart": the memory at the next restart, and feedback on the latest point. */
export interface RestartAnswer {
  /** How many restarts the student places. */
  rounds: number;
  memory: Point[];
  /** The rounds won, drawn and lost, in words. It is empty before the first. */
  score: string;
  /** Null before the first round. */
  opinion: Opinion | null;
  /** The search from the student's latest point, or null before the first round. */
  search: StudentSearch | null;
}

export interface StudentSearch {
  /** Where it ended. */
  end: Point;
  sentence: string;
}

/** How φ rates the student's point against GBNM's. */
export interface Opinion {
  /** The points that were remembered at that turn. */
  memory: Point[];
  shades: Shades;
  /** The candidates that GBNM drew, and the one that it chose. */
  candidates: Point[];
  winner: Point;
  /** Where φ is highest. */
  top: Point;
  labels: { you: string; gbnm: string; top: string };
  outcome: "won" | "drawn" | "lost";
  headline: string;
  sentence: string;
}

/** A picture of φ over the unit square. */
export interface Shades {
  /** The number of samples along each side. */
  size: number;
  /** From the bottom row up, as shares of the highest φ. */
  values: Float32Array;
}

/** The final test. It is sent whole, with its answers, so that it needs only one request. */
export interface Exam {
  questions: ExamQuestion[];
}

export interface ExamQuestion {
  chapter: string;
  /** The key of the lesson that teaches the answer. */
  lesson: string;
  /** A few words, for the list of results. */
  topic: string;
  text: string;
  question: string;
  choices: string[];
  /** An index into `choices`. */
  right: number;
  explanation: string;
  picture: ExamPicture | null;
}

export interface ExamPicture {
  marks: ExamMark[];
  /** The contours behind it. */
  grid: Grid | null;
  simplices: Point[][];
  /** Dotted lines. */
  lines: [Point, Point][];
  window: UnitWindow;
}

export interface ExamMark {
  at: Point;
  kind: "vertex" | "trial" | "remembered";
  label: string;
  /** The label once the student has answered. */
  answered: string;
}

/** JSON for a `T`, gzipped and written in base64. */
export type Zipped<T> = string & { readonly unzipsTo?: T };

/**
 * The runs at several stops of one slider, for a file that has no server to ask. It is read as it
 * is sent, with its columns still packed. A stop is written as in an address, and a move of the
 * slider is two stops with a space between. Without a slider, the one stop is the empty string.
 */
export interface Bundle {
  /** The stop to open at. */
  own: string;
  payloads: Record<string, BundledPayload>;
  /** Each distinct part of a scene, stored once. */
  parts: unknown[];
  /** By move. It is empty unless the payloads are of single runs. */
  changes: Record<string, Change>;
  /** By move. Only a lesson has any. */
  curves: Record<string, SweepCurve>;
}

/** A payload in which each key of a scene has an index into the bundle's `parts` for its value. */
export interface BundledPayload extends Packed<
  PayloadBase & Pick<Payload, "layout" | "marks" | "race">
> {
  scenes: Record<string, number>[];
}

/** The data in a saved page: one payload, or a bundle and the step to open at. */
export type SavedPage = Packed<Payload> | SavedBundle;

export interface SavedBundle {
  bundle: Zipped<Bundle>;
  step: number | null;
}

/** The data in the one-file course. */
export interface SavedCourse {
  course: Course;
  /** By a lesson's key, or by a former key. */
  bundles: Record<string, Zipped<Bundle>>;
  /** The bank of final tests. */
  tests: Zipped<Packed<Exam>>[];
}

/** The data of the player's Streamlit component. gbnm/ui/components.py explains each key. */
export interface PlayerComponentData {
  query: string;
  step: number | null;
  visit: number;
  clickToStart: boolean;
  adjustable: boolean;
  opensLessons: boolean;
  isCourse: boolean;
  resumeAmong: string[];
  linkable: boolean;
  figure: FigureData | null;
}

/** What a player that is a figure needs to know. */
export interface FigureData {
  /** A sentence on each fault in its address. */
  notices: string[];
}

/** The data of a page's group of sliders (gbnm/ui/sliders.py). */
export interface SlidersComponentData {
  sliders: Slider[];
  /** The number of the last edit that Python has applied. */
  applied: number;
  /** Whether they move under the pictures while no sidebar is open beside them. */
  isMain: boolean;
}

/** The data of a figure that reports clicks. */
export interface ClickableComponentData {
  /** A Plotly figure, as JSON. */
  figure: string;
}
