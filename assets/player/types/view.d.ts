// What a view is, and what it is handed. CONTRIBUTING.md says how to add one.

import type { Choices } from "../course/choices.js";
import type { Racer } from "../data/racer.js";
import type { Run } from "../data/run.js";
import type { Surface } from "../drawing/surface.js";
import type { PlayerState } from "../state/state.js";
import type { Host } from "./host.js";

/** What the playhead, the timeline and the charts follow: a run, or one side of a race. */
export type Track = Run | Racer;

/** One instant of one run. */
export interface Frame {
  step: number;
  /** The time within the step, from 0 to 1. */
  t: number;
  playing: boolean;
  /** The step of every track at this instant. */
  steps: number[];
  /** Whether a lesson hides the step's outcome, because it asks what happens next. */
  isHeldBack?: boolean;
  /** Whether a lesson stands as it opened. */
  isOpening?: boolean;
}

/** A picture, a panel or a row of controls. Views are built anew for each payload. */
export interface View {
  el: HTMLElement;
  /** Shows an instant. It is called for every frame, so it should skip what has not changed. */
  draw(frame: Frame): void;
  /** The name of its tab, where that depends on the payload. */
  title?: string;
  /** Whether its tab should draw attention. */
  isSerious?: boolean;
  /** The question with choices that it has on the screen, which a class can vote on. */
  question?: Choices | null;
  /** Is offered the clicker's forward key, and returns whether it has taken it. */
  advance?(): boolean;
  /** Is offered the clicker's back key, and returns whether it has taken it. */
  back?(): boolean;
  /** Resolves once the latest `draw` is complete and nothing more will arrive to change it. */
  settle?(): Promise<void>;
  /** Returns those of its drawings that a snapshot cannot copy from the page. */
  images?(scale: number): ViewImage[];
  /** Cancels its requests and timers. */
  dispose?(): void;
}

/** A drawing that has to be asked for its image, as one made with WebGL does. */
export interface ViewImage {
  el: HTMLElement;
  /** It changes whenever the drawing does. */
  key: string;
  /** Resolves to the image's address. */
  address(): Promise<string>;
}

/** The optional parts of the player. layouts/parts.js decides which of them are shown. */
export type Part =
  /** The line over a lesson, a presentation, a saved page or a figure. */
  | "courseBar"
  /** In that line, the problem's name. */
  | "title"
  /** In that line, the function. */
  | "formula"
  /** In that line, the count of lessons done. Without it, the line has the Next lesson button. */
  | "tally"
  /** The charts beside or under the pictures. */
  | "charts"
  /** Above two variables, the history of each constraint. */
  | "constraints"
  /** The line that says why the run's answer cannot be used. */
  | "failure"
  /** The sentence that compares the run with the one before it. */
  | "whatChanged"
  /** A lesson told in beats, with its Watch button among the controls. */
  | "beats"
  /** The buttons beside Play: the two steps, the More menu and presentation mode. */
  | "controls"
  | "timeline"
  /** The buttons that go to the previous and the next restart. */
  | "restarts"
  | "export"
  /** The slider that comes with the payload. */
  | "ownSlider"
  /** A slider's curve over many seeds. */
  | "curve";

/** What every view is handed. It takes what it needs, and changes nothing but by an action. */
export interface Inputs {
  state: PlayerState;
  surface: Surface;
  host: Host;
  parts: ReadonlySet<Part>;
  /** Whether the view stands only until a held slider rests, and so should be quick before fine. */
  isDraft?: boolean;
  /** Shows a sentence for a few seconds. */
  toast(text: string): void;
}

/**
 * How much room a picture has. A large one has buttons over it, a plain one has none, and a
 * thumbnail has no axes, words or gestures either.
 */
export type Size = "large" | "plain" | "thumbnail";

/** What a view of one run is handed. */
export interface RunInputs extends Inputs {
  run: Run;
  size: Size;
}
