// The player reaches its surroundings only through a host (see hosts/).

import type { Player } from "../player.js";
import type {
  ActivityAnswers,
  Addresses,
  Change,
  Continuation,
  DataFile,
  FigureData,
  SweepCurve,
  Verdict,
} from "./answers.js";
import type { Packed } from "./columns.js";
import type { ActivityName, CourseEntry, Slider } from "./payload.js";
import type { Grid, Point, UnitWindow } from "./scene.js";

/**
 * Every member is optional, and the player leaves out the controls that a missing one would serve.
 *
 * A member that returns a promise may reject, with an Error whose message is a sentence for the
 * user, and whose `isTransient` is true if asking again may help.
 */
export interface Host {
  /** Fetches a finer grid of the landscape. */
  grid?: (query: GridQuery, signal: AbortSignal) => Promise<Packed<Grid>>;
  /** Fetches the player as one HTML file that opens at `step`, with that slider. */
  page?: (step: number, slider?: Slider) => Promise<string>;
  /** Fetches a run's file, or one of its tables. */
  file?: (kind: string, scene: number) => Promise<DataFile>;
  /** Fetches the Python lines that repeat a run. */
  python?: (scene: number) => Promise<string>;
  /** Fetches the continuation of the search that ends at `step`. */
  whatIf?: (step: number) => Promise<Packed<Continuation>>;
  /** Fetches the comparison of this run with the one that the query `before` names. */
  change?: (before: string, signal: AbortSignal) => Promise<Change | undefined>;
  /** Fetches a slider's curve over many seeds, as far as it has got. */
  sweep?: (query: SweepQuery, signal: AbortSignal) => Promise<SweepCurve | undefined>;
  /** Fetches who wins a race over many seeds, as far as that is known. */
  verdict?: (signal: AbortSignal) => Promise<Verdict>;
  /** Fetches Python's answer to all that a student has done so far in an activity. */
  activity?: <Name extends ActivityName>(
    query: { activity: Name } & Record<string, unknown>,
    signal: AbortSignal,
  ) => Promise<Packed<ActivityAnswers[Name]>>;
  /** Fetches a link as each network reaches it, with its QR code. */
  addresses?: (link: string) => Promise<Addresses>;
  /** Loads the Plotly library. It resolves to undefined if that fails. */
  plotly?: () => Promise<Plotly | undefined>;

  /** Changes the settings. */
  apply?: (query: string) => void;
  /** Shows those settings in the Explorer, so that Back returns. */
  explore?: (query: string) => void;
  /** Starts the run from a point. */
  start?: (point: Point) => void;
  /** Shows the run at that value of a slider. */
  slide?: (slider: Slider, value: string) => void;
  /** Prepares the runs at those values of a slider. */
  prefetch?: (slider: Slider, values: string[]) => void;
  /** Shows that lesson. */
  openLesson?: (lesson: CourseEntry) => void;

  /** Hears that a slider was released. `isOwn` says whether it came with the payload. */
  release?: (slider: Slider, value: string, isOwn: boolean) => void;
  /** Hears that the player is standing at a step. */
  pausedAt?: (step: number) => void;
  /** Hears that presentation mode began or ended. */
  presentationChanged?: (isOn: boolean) => void;

  /** Returns the address of a step. `onPlane` is null unless the run has more than two variables. */
  link?: (step: number, onPlane?: boolean | null) => string;
  /** Returns the address of the lesson with that key. */
  lessonLink?: (key: string) => string;
  /** Whether lessons get a layout of their own. */
  isCourse?: boolean;
  /** How many final tests it has, numbered from 0, if it cannot make any that is asked for. */
  bankSize?: number;
  /** Whether there is no page around the player to say which problem it shows. */
  isAlone?: boolean;
  /** If it is there, the player is a figure: only the picture, its caption, Play and a slider. */
  figure?: FigureData | null;
  /** An element that takes the place of a lesson's choices. */
  ballot?: HTMLElement;
  classroom?: Classroom;
}

export interface GridQuery {
  /** The index of the run. */
  scene: number;
  window: UnitWindow;
  /** The number of samples along each side. */
  size: number;
  /** Above two variables, the step through whose best vertex the slice goes. */
  step: number | null;
}

export interface SweepQuery {
  /** The name of the slider. */
  vary: string;
  /** The measure that the viewer chose, if any. */
  measure: string | null;
  /** The slider's value in the previous run, if there is one. */
  was: string | null;
}

/** A live class (see classroom/). Only a lecturer's has the optional members. */
export interface Classroom {
  /** Hears of every frame. */
  draw(player: Player): void;
  /** The class's button. */
  el?: HTMLElement;
  /** Is offered the clicker's forward key, and returns whether it has taken it. */
  advance?(): boolean;
  /** Shows the code that phones scan to join, and returns false if no class is on. */
  showCode?(): boolean;
}

/** One call from Streamlit to a component. It comes with each change of the data or the theme. */
export interface ComponentCall<Data> {
  parentElement: HTMLElement;
  data: Data;
  /** Sends Python a value that it hears of once. */
  setTriggerValue(name: string, value: unknown): void;
  /** Sends Python a value that it keeps. */
  setStateValue(name: string, value: unknown): void;
}

/** The part of Plotly's interface that the player uses. */
export interface Plotly {
  react(element: HTMLElement, data: object[], layout: object, config: object): Promise<unknown>;
  purge(element: HTMLElement): void;
  Plots: { resize(element: HTMLElement): void };
  toImage(element: HTMLElement, options: { format: "png"; scale: number }): Promise<string>;
}
