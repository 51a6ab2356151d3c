// The messages of a class's socket (gbnm/classroom/ and gbnm/server/class_sockets.py). They are
// declared as they are sent, so a column in one is still packed.

import type { Shades } from "./answers.js";
import type { Packed } from "./columns.js";
import type { RichText } from "./payload.js";
import type { Grid, Point } from "./scene.js";

// From a browser to the server.

/** The first message on a socket. */
export type Greeting =
  | { type: "start" }
  /** Of two that resume a class, the later by `sentAt` leads it. */
  | { type: "resume"; code: string; secret: string; sentAt: number }
  | { type: "join"; code: string; phone: string };

/** Either end may ask for a sign of life, and the other gives it. */
export type Heartbeat = { type: "ping" } | { type: "pong" };

export type FromLecturer =
  | ({ type: "slide" } & Slide)
  | Move
  /** Asks for the counts as they are at this moment. */
  | { type: "csv" };

/** What the lecturer does to the class. Unlike a slide, it must not get lost. */
export type Move =
  | Opening
  /** Takes no more answers. */
  | { type: "close"; id: string }
  /**
   * Shows the answer. For a poll, this is when the server learns it, and no vote counts that came
   * after `shownAt` on the server's clock.
   */
  | ({ type: "reveal"; id: string; shownAt?: number } & Partial<PollAnswer>)
  /** Ends the game. */
  | { type: "dismiss" }
  /** Takes the poll off the phones. */
  | { type: "withdraw" }
  | { type: "end" };

/** A message that is sent until a state has `heard` it. A later one has a higher number. */
export type Numbered<Message> = Message & { number: number };

/**
 * Puts a round on show. The server makes the round, unless it has one of that id. A poll's answer
 * is hidden by this, and a game covers the poll for as long as it lasts.
 */
export type Opening = { type: "open"; id: string; follows?: string } & (PollSetup | GameSetup);

/** A phone's answer to a round, in place of any that it gave before. */
export interface FromPhone {
  type: "answer";
  id: string;
  /** The place of a choice, a tap in the unit square, or true to ask for a seed. */
  value: number | Point | true;
}

// From the server to a browser.

export type ToLecturer =
  | LecturerState
  | Refusal
  /** The class's code is for the phones, and its secret lets the lecturer resume it. */
  | { type: "started"; code: string; secret: string }
  /** The counts, which are empty until somebody has answered. They also come unasked. */
  | { type: "csv"; text: string; isReply: boolean };

export type ToPhone = PhoneState | Refusal;

/** A message was not acted on. */
export interface Refusal {
  type: "refused";
  /** A sentence to show. */
  reason: string;
  /** Whether there is no point in trying again. */
  isFinal: boolean;
  /** Tells a lecturer that the class is over. */
  isOver?: true;
  /** Its last counts, or null if the server does not have them. */
  counts?: string | null;
}

/** All that the lecturer knows of the class. It is sent whole after every change. */
export interface LecturerState {
  type: "state";
  slide: SentSlide | null;
  round: ProjectorPollRound | ProjectorGameRound | null;
  /** How many are connected. */
  phones: number;
  /** The number of the last message that this socket has brought the server, or 0. */
  heard: number;
  /** The server's clock, in seconds. */
  clock: number;
}

/** All that one phone knows of the class. It is sent whole after every change. */
export interface PhoneState {
  type: "state";
  slide: SentSlide | null;
  round: PhonePollRound | PhoneGameRound | null;
  /** The number of the last message that this socket has brought the server, or 0. */
  heard: number;
}

/** What the lecturer's player shows. */
export interface Slide {
  query: string;
  step: number;
  playing: boolean;
  /** In steps a second, or 0 for the run's own pace. */
  speed: number;
  /** Whether the camera follows the simplex. */
  follows: boolean;
  /** The option whose mechanism is on show. */
  explaining: string | null;
  stopAt: number | null;
  overview: boolean;
  /** Whether the answer to the lesson's question is on the screen. */
  isRevealed: boolean;
}

export interface SentSlide extends Slide {
  /** It rises whenever the phones need another payload. */
  version: number;
}

// Rounds.

export type Phase = "open" | "closed" | "revealed";

/** What everybody is told of a round, besides its setup. A game has no shared result. */
export interface Round<Result = null> {
  id: string;
  phase: Phase;
  /** The id of the round that this one repeats. */
  follows: string | null;
  /** Null while it is open. */
  result: Result | null;
  /** The result of the round that it repeats, once both are closed. */
  before: Result | null;
}

/** What only the lecturer is told of a round. */
export interface ForLecturer<Live> {
  /** How many phones have answered. */
  count: number;
  live: Live;
}

export interface GameWords {
  headline: string;
  sentence: string;
}

// A poll. Its choices are listed as they stand on the lecturer's screen.

export interface PollSetup {
  kind: "choice";
  question: RichText;
  choices: RichText[];
}

export interface PollAnswer {
  /** The places of the right choices. */
  right: number[];
  /** For each choice. */
  feedback: RichText[];
}

export interface Votes {
  /** For each choice. */
  counts: number[];
}

/** It has the answer only once it is revealed. */
export interface PollRound extends Round<Votes>, PollSetup, Partial<PollAnswer> {}

export interface ProjectorPollRound extends PollRound, ForLecturer<null> {}

export interface PhonePollRound extends PollRound {
  you: {
    /** The vote that counts. */
    value: number | null;
    /** Whether the phone's last vote came too late to take its place. */
    isLate: boolean;
  };
}

// The games. In each, `failure` says why the game cannot go on, and is otherwise null.

export type GameSetup = TapSetup | SeedSetup;
export type ProjectorGameRound = ProjectorTapRound | ProjectorSeedRound;
export type PhoneGameRound = PhoneTapRound | PhoneSeedRound;

/** Everyone taps where the run that `query` names should restart next. */
export interface TapSetup {
  kind: "tap";
  query: string;
  /** The step after which the class takes over. */
  step: number;
  /** The winners of the earlier rounds. */
  starts: Point[];
}

export interface ProjectorTapRound extends Round, TapSetup, ForLecturer<TapLive> {}

export interface TapLive {
  /** The remembered points. */
  memory: Point[];
  taps: Point[];
  /** Null until the round is closed and φ has been computed. */
  choice: TapChoice | null;
  /** Null until the round is also revealed. */
  search: TapSearch | null;
  /** Whether there may be another round. */
  canGoOn: boolean;
  failure: string | null;
}

export interface TapChoice extends GameWords {
  /** The taps, or GBNM's own candidates if nobody tapped. */
  candidates: Point[];
  winner: Point;
  /** The winner's label. */
  label: string;
  shades: Packed<Shades>;
}

/** The search from the winner. */
export interface TapSearch extends GameWords {
  grid: Packed<Grid>;
  /** The simplex after each step, best vertex first. */
  simplices: Point[][];
  end: Point;
  optimaBefore: Point[];
  optimaAfter: Point[];
}

export interface PhoneTapRound extends Round, TapSetup {
  you: {
    value: Point | null;
    memory: Point[];
    /** Null until φ has chosen. A phone that did not tap is told only where the winner is. */
    verdict: TapVerdict | Pick<TapVerdict, "headline" | "winner"> | null;
    failure: string | null;
  };
}

export interface TapVerdict extends GameWords {
  rank: number;
  phi: number;
  isWinner: boolean;
  winner: Point;
}

/** Everyone gets a run of the problem that `query` names, each with another seed. */
export interface SeedSetup {
  kind: "seed";
  query: string;
  /** That of the lecturer's payload. A phone draws the landscape if its own payload has it too. */
  landscapeId: number | null;
}

export interface ProjectorSeedRound extends Round, SeedSetup, ForLecturer<SeedLive> {}

export interface SeedLive extends GameWords {
  /** The problem and the budget, in words. */
  setting: string;
  histogram: SeedHistogram;
  failure: string | null;
}

export interface SeedHistogram {
  /** The name of what is counted in each run. */
  measure: string;
  bins: { label: string; runs: number }[];
}

export interface PhoneSeedRound extends Round, SeedSetup {
  you: {
    /** Like `seed`, it is null until the phone has asked for one. */
    value: true | null;
    seed: number | null;
    /** Null until its run has finished. */
    outcome: SeedOutcome | null;
    histogram: SeedHistogram;
    failure: string | null;
  };
}

export interface SeedOutcome extends GameWords {
  /** The index of the bin that holds the run. */
  bin: number;
  optima: Point[];
}
