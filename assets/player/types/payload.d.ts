// The payload: all that one player shows (gbnm/player/records/payload.py).
// It holds a scene for each run.

import type { Verdict } from "./answers.js";
import type { Markup } from "./columns.js";
import type { RaceScene, RivalScene, Scene, Side, StartKind, UnitWindow } from "./scene.js";

/** What Python sends. Its `layout` tells the two kinds apart. */
export type Payload = RunsPayload | RacePayload;

/** The keys that a host adds to a payload before the player loads it. */
export interface HostKeys {
  /** Identifies the payload. The player copies it to its `data-run` attribute. */
  id: string;
  /** What was asked for. */
  query?: string;
  /** True if a slider asked for it. */
  fromSlider?: boolean;
}

export interface RunsPayload extends PayloadBase {
  /** One run with every panel, one run beside charts, or runs side by side. */
  layout: "explorer" | "charted" | "row";
  scenes: Scene[];
  /** The mark for each way in which a search can begin. */
  marks: Record<StartKind, Mark>;
  race: null;
}

/** GBNM beside a rival. */
export interface RacePayload extends PayloadBase {
  layout: "race";
  scenes: [RaceScene, RivalScene];
  /** The mark for the start of a search on each side. */
  marks: Record<Side, Mark>;
  race: Race;
}

export interface PayloadBase {
  /** In a row or a race, a caption for each run. */
  captions: Caption[];
  charts: Chart[];
  /** Whether the contours open on the penalised function L(x, λ) in place of f. */
  penalised: boolean;
  lesson: Lesson | null;
  flag: Flag | null;
  /** Who wins a race or a pair, as far as that is known. Null for any other runs. */
  verdict: Verdict | null;
  /** The function in MathML, for lessons and presentations. A recorded run has none. */
  formula: Markup | null;
  /** The problem's name, in plain text. That of a typed problem is its formula. */
  title: string;
  course: Course | null;
  /** The slider of a lesson or an exported page. */
  slider: Slider | null;
  /** The step to open at. */
  step: number | null;
  /**
   * A checksum of the run's title, seed and start, and of any rival. If it is the same as in the
   * previous payload and `step` is null, the player stays at the viewer's step.
   */
  runFamilyId: number;
  /**
   * A checksum of the formula, box and axes. If it is the same as in the previous payload, the
   * player keeps its zoom and may draw the previous run as a ghost.
   */
  landscapeId: number;
  /** Whether a run has a tuned ingredient, so that another server may compute other steps. */
  isTuned: boolean;
}

/** A run's heading, and the colour of its lines. */
export interface Caption {
  title: string;
  colour: string;
}

/** How one kind of start is shown on every page. */
export interface Mark {
  name: string;
  colour: string;
  /** A Plotly marker symbol. */
  shape:
    | "hexagon"
    | "circle"
    | "square"
    | "diamond"
    | "pentagon"
    | "triangle-up"
    | "triangle-down"
    | "triangle-right";
  /** What it is for, in a few words for the Why panel. */
  purpose: string;
}

/** A flag on the timeline. */
export interface Flag {
  /** The count of evaluations at which it stands. */
  evaluations: number;
  name: string;
}

export interface Race {
  /** The sentences that say how the race is made fair. */
  fairness: string[];
}

/** A lesson's words. It is the empty string if there are none. */
export type RichText = string | (string | Markup)[];

/** What a lesson's file can ask to be shown. */
export type PanelName =
  | "landscape"
  | "magnifier"
  | "density"
  | "charts"
  | "rule" // the number line
  | "bells"
  | "why"
  | "flow"
  | "tests"
  | "ledger"
  | "optima";

export type ActivityName = "blind" | "simplex" | "restart" | "test";

/** A lesson. A key without a comment is as in the lesson's file; see docs/teaching.md. */
export interface Lesson {
  key: string;
  title: string;
  text: RichText;
  question: RichText;
  answer: RichText;
  choices: Choice[];
  fromStep: number;
  step: number;
  toStep: number | null;
  panels: PanelName[];
  activity: ActivityName | "";
  minima: boolean;
  /** Its file's `curve`. */
  hasCurve: boolean;
  /** Whether the outcome of the move at `step` is hidden until the question is answered. */
  holdsBack: boolean;
  /** Its file's `dial_answer`, as an address writes it. */
  sliderAnswer: string | null;
  /** The window to open on. */
  zoom: UnitWindow | null;
}

/** One possible answer to a lesson's question. */
export interface Choice {
  text: RichText;
  feedback: RichText;
  right: boolean;
}

export interface Course {
  /** In order. */
  lessons: CourseEntry[];
  /** The key of the lesson that Next leads to from a page that is not itself a lesson. */
  nearest: string;
}

/** What the player needs to list a lesson and to open it. */
export interface CourseEntry {
  // As in the lesson's file.
  key: string;
  title: string;
  chapter: string;
  step: number;
  /** The query that fetches the lesson's payload. */
  query: string;
  /** The former keys that lead to the lesson. */
  formerly: string[];
  /** Whether the Explorer can show the lesson. */
  isPlain: boolean;
}

/** A slider of the player or of a page. Each of its positions is a *stop*. */
export interface Slider {
  /** Its name in an address. */
  name: string;
  /** Its name on screen. */
  label: string;
  /** What it means. */
  help: string;
  /** A few words on why it cannot affect this run, or empty. */
  idle: string;
  /** If it is idle, the way to where it matters; or null. */
  elsewhere: Elsewhere | null;
  /** Its stops, as written in an address. */
  values: string[];
  /** Its stops, as shown on screen. */
  texts: string[];
  /** Which stop the run was made with. */
  index: number;
  /** Null if the player cannot follow it while it is held. */
  live: Live | null;
}

/** What the player needs to follow a slider while it is held. */
export interface Live {
  /** The default value, which an address leaves out. */
  unwritten: string;
  /** How many stops to prefetch on each side of the current one. */
  ahead: number;
  /**
   * Stands for all the settings that its curve over many seeds depends on. It is empty if the server
   * offers no curve.
   */
  curveId: string;
}

/** A link to settings under which an option makes a difference. */
export interface Elsewhere {
  text: string;
  /** The Explorer's query for those settings. */
  query: string;
}

/** A small chart, on which a dot follows the current step. */
export interface Chart {
  title: string;
  xLabel: string;
  series: Series[];
  /** Whether the y axis is logarithmic. */
  log: boolean;
  /** Whether the y axis has only whole numbers. */
  whole: boolean;
  levels: Level[];
  /** In the explorer layout, the name of the chart's tab; otherwise empty. */
  tab: string;
}

/** A dashed horizontal line on a chart. */
export interface Level {
  y: number;
  name: string;
  labelOnLeft: boolean;
}

/** One line of a chart. Tell the kinds apart with `"x" in series` and `"column" in series`. */
export type Series = PointSeries | PenaltySeries | RaceSeries;

export interface SeriesStyle {
  colour: string;
  /** Its name in the legend, or empty if it is not listed. */
  name: string;
  /** The lengths of its dashes and gaps. A solid line has none. */
  dash: number[];
  /** Whether to draw the dot without the line. */
  dotOnly: boolean;
}

/** A line that brings its own coordinates. */
export interface PointSeries extends SeriesStyle {
  x: Float64Array;
  y: Float64Array;
  /** The index of a scene that has one step for each point. A dot then follows that run. */
  scene: number | null;
}

/** The λ of a constraint, which the scene already holds. */
export interface PenaltySeries extends SeriesStyle {
  scene: number;
  /** The constraint's index. */
  constraint: number;
}

/** A line of a race, which the scene's racer already holds. */
export interface RaceSeries extends SeriesStyle {
  scene: number;
  /** The racer's `curve`, or its count of the minima reached. */
  column: "curve" | "reached";
}
