// All that the player knows, and every way to change it. It never touches the DOM.

import { Camera } from "./camera.js";
import { FIRST_CHOICES, openingChoices } from "./choices.js";
import { Progress } from "./progress.js";
import { asPrevious, openShow } from "./show.js";
import { Visit } from "./visit.js";

/** @import { Change, Continuation, Verdict } from "../types/answers.js" */
/** @import { CourseEntry } from "../types/payload.js" */
/** @import { Search, UnitWindow } from "../types/scene.js" */
/** @import { Frame, Track } from "../types/view.js" */
/** @import { CameraMode } from "./shots.js" */
/** @import { ViewerChoices } from "./choices.js" */
/** @import { Playhead } from "./playhead.js" */
/** @import { LoadedPayload, Previous, Remedy, Show } from "./show.js" */

/**
 * What an action has made out of date: the frame, all that is painted, the set of views, or
 * everything, because there is a new payload.
 * @typedef {"frame" | "painting" | "views" | "payload"} Outdated
 */

/**
 * What the state needs of the world around it.
 * @typedef {object} Surroundings
 * @property {boolean} [isCourse] whether lessons get a layout of their own
 * @property {boolean} [canCompare] whether a run can be compared with the one before it
 * @property {(lesson: CourseEntry) => void} [openLesson]
 * @property {(value: string | null) => string | null} [moveSlider] moves the lesson's slider, and
 *   returns the value that it had
 */

/** @typedef {Readonly<Omit<Playhead, "seek" | "advance">>} PlayheadReading */

/** Views read it through its getters, and change it only by its actions. */
export class PlayerState {
  /** @type {Show | null} */
  #show = null;
  /** @type {Surroundings} */
  #surroundings = {};
  #choices = FIRST_CHOICES;
  /** @type {Visit | null} */
  #visit = null;
  /** @type {Change | null} */
  #change = null;
  /** @type {Remedy | null} */
  #expectedRemedy = null;
  /**
   * The run that was on the screen when the latest drag of a slider began.
   * @type {Previous | null}
   */
  #dragOrigin = null;
  /**
   * The option whose slider is in use, and where the viewer has zoomed in on its mechanism.
   * @type {{option: string, zoom: UnitWindow | null} | null}
   */
  #explained = null;
  #isDragging = false;
  #isPresenting = false;
  #prefersStill;
  #camera = new Camera(this);
  /** @type {((outdated: Outdated) => void)[]} */
  #listeners = [];

  /**
   * What the course remembers.
   * @readonly
   */
  progress = new Progress();
  /**
   * What the viewer has done in each activity, for as long as the tab is open.
   * @readonly
   */
  answers = new Progress(() => sessionStorage, "gbnm-activity/");

  /** @param {{prefersStill?: () => boolean}} viewer whether the viewer asks for less motion */
  constructor({ prefersStill = () => false } = {}) {
    this.#prefersStill = prefersStill;
    this.progress.onchange = () => this.#announce("frame");
  }

  /** @param {(outdated: Outdated) => void} listener is called after every action */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  /** @param {Outdated} outdated */
  #announce(outdated) {
    if (!this.#show) return;
    this.#followPlayhead();
    for (const listener of this.#listeners) listener(outdated);
  }

  /** Drops what held only for the place that the playhead has left. */
  #followPlayhead() {
    const show = this.#loaded;
    const { playhead, continuation, runs } = show;
    if (!playhead.playing) show.firstRest ??= playhead.tick;
    else if (!this.#isDragging) show.overview = false;
    if (continuation && continuation.search !== runs[0].latestEnded(playhead.tick))
      show.continuation = null;
  }

  get #loaded() {
    if (!this.#show) throw new Error("The player has no payload yet.");
    return this.#show;
  }

  // What is on show. Until `isLoaded`, there is no payload, no track and no playhead to ask for.

  get isLoaded() {
    return this.#show !== null;
  }

  /** @returns {Readonly<LoadedPayload>} */
  get payload() {
    return this.#loaded.payload;
  }

  /** The runs of GBNM. A race has none. */
  get runs() {
    return this.#loaded.runs;
  }

  /** The two sides of a race. Any other payload has none. */
  get racers() {
    return this.#loaded.racers;
  }

  /** The runs or the racers, whichever there are. */
  get tracks() {
    return this.#loaded.playhead.tracks;
  }

  /** The run, if exactly one is shown. The playhead's tick is then its step. */
  get soleRun() {
    return this.runs.length === 1 ? this.runs[0] : null;
  }

  /** @returns {PlayheadReading} */
  get playhead() {
    return this.#loaded.playhead;
  }

  get choices() {
    return this.#choices;
  }

  /** The visit to the lesson on show, if there is one. */
  get visit() {
    return this.#visit;
  }

  /** The run before the latest change, which is drawn as a ghost. */
  get previous() {
    return this.#loaded.previous;
  }

  /** The comparison with that run. Until `isCompared`, it is still that of the pair before. */
  get change() {
    return this.previous && this.#change;
  }

  get isCompared() {
    return this.#loaded.isCompared;
  }

  /** Whether the playhead stands at the tick where it first stood still in this payload. */
  get isAtFirstRest() {
    const { playhead, firstRest } = this.#loaded;
    return !playhead.playing && playhead.tick === firstRest;
  }

  /** Whether to draw the whole run whatever the step, as after a slider has moved. */
  get overview() {
    return this.#loaded.overview || this.mechanism !== null;
  }

  /**
   * How the option whose slider is in use acts, or null. While there is one, the views show its
   * step, and the playhead keeps the viewer's place. A lesson's words say what to look at instead.
   */
  get mechanism() {
    const { layout, lesson } = this.payload;
    if (this.#explained === null || layout !== "explorer" || lesson) return null;
    return this.runs[0].mechanisms.find(({ option }) => option === this.#explained?.option) ?? null;
  }

  /** The viewer's own zoom. One on a mechanism ends with it. */
  get zoom() {
    return this.mechanism ? (this.#explained?.zoom ?? null) : this.#choices.zoom;
  }

  /** Whether the contours are those of L(x, λ): by choice, or to show the penalty step. */
  get isPenalised() {
    return this.#choices.penalised || this.mechanism?.option === "penalty_step";
  }

  /** What the latest search would have done had it gone on, if the viewer has asked. */
  get continuation() {
    return this.#loaded.continuation;
  }

  /** The remedy that led to this run, if one did. */
  get appliedRemedy() {
    return this.#loaded.appliedRemedy;
  }

  /** Who wins the race over many seeds, once all of them are in. */
  get verdict() {
    return this.#loaded.verdict;
  }

  get isPresenting() {
    return this.#isPresenting;
  }

  /** Whether a slider that changes the run is held. */
  get isDragging() {
    return this.#isDragging;
  }

  /** Whether the payload is a lesson in a layout of its own. */
  get inLesson() {
    return Boolean(this.payload.lesson && (this.#surroundings.isCourse || this.#isPresenting));
  }

  /**
   * Returns the current instant of a track, as far as a lesson lets it be seen.
   * @param {Track} track
   * @returns {Frame}
   */
  frame(track) {
    const step = this.mechanism?.step;
    if (step !== undefined) return { step, t: 1, playing: false, steps: [step] };
    const frame = this.playhead.frame(track);
    return this.#visit && this.inLesson ? this.#visit.frame(frame) : frame;
  }

  /**
   * Returns what the camera shows of a track at this instant. A picture that the viewer cannot
   * steer names its own `mode`.
   * @param {Track} track
   * @param {CameraMode} [mode]
   */
  framing(track, mode) {
    return this.#camera.framing(track, mode);
  }

  /** Whether the playhead or the camera is moving. */
  get isMoving() {
    return this.playhead.moving || this.#camera.isSwitching;
  }

  /**
   * Makes a change after which the camera may want another shot of the same instant, and has it
   * glide there.
   * @param {() => void} change
   */
  #withGlide(change) {
    if (this.#prefersStill()) change();
    else this.#camera.switchShots(change);
    this.#announce("frame");
  }

  // Actions: loading.

  /**
   * Shows a payload.
   * @param {LoadedPayload} payload
   * @param {Surroundings} surroundings
   */
  load(payload, surroundings = {}) {
    const before = this.#show;
    const remedy = this.#expectedRemedy;
    const bySlider = Boolean(payload.fromSlider);
    const previous = bySlider ? this.#dragOrigin : asPrevious(before);
    const chosen = openingChoices(payload, before?.payload, {
      bySlider,
      byRemedy: Boolean(remedy),
    });
    this.#show = openShow(
      payload,
      {
        before,
        previous: surroundings.canCompare ? previous : null,
        remedy,
      },
      (tick, tempo) => (this.#prefersStill() ? 0 : this.#camera.glideSeconds(tick, tempo)),
    );
    this.#camera.cut();
    this.#choices = { ...this.#choices, ...chosen };
    this.#surroundings = surroundings;
    this.#expectedRemedy = null;
    if (!bySlider) this.#explained = null;
    if (!this.previous) this.#change = null;
    if (payload.lesson?.key !== this.#visit?.key || payload.step !== null) this.#beginVisit();
    this.#announce("payload");
  }

  /** Begins the visit to the payload's lesson, at its own speed, and notes how far the student is. */
  #beginVisit() {
    const { payload, playhead } = this.#loaded;
    this.#visit = payload.lesson && new Visit(this, () => this.#surroundings);
    if (!this.#visit || !this.inLesson) return;
    playhead.speed = this.#visit.speed;
    if (this.#surroundings.isCourse) this.progress.stopAt(this.#visit.key);
  }

  // Actions: time.

  /**
   * Pauses at a tick, or at the nearest that exists. `animate` plays that tick's animation, from
   * the progress `from`.
   * @param {number} tick
   */
  goTo(tick, { animate = false, from = 0 } = {}) {
    const show = this.#loaded;
    this.#explained = null;
    show.overview = false;
    show.playhead.playing = false;
    show.playhead.seek(tick, { animate: animate && !this.#prefersStill() });
    show.playhead.progress = Math.max(show.playhead.progress, from);
    if (from) show.playhead.glide = 1;
    this.#camera.cut();
    this.#announce("frame");
  }

  /**
   * Goes `by` ticks on, or back if it is negative.
   * @param {number} by
   */
  step(by) {
    this.goTo(this.playhead.tick + by, { animate: by > 0 });
  }

  /**
   * Goes to the next restart if `direction` is positive, or else to the previous one. Returns
   * whether there is one.
   * @param {number} direction
   */
  toRestart(direction) {
    const { restarts, tick } = this.playhead;
    const target =
      direction > 0 ? restarts.find((at) => at > tick) : restarts.findLast((at) => at < tick);
    if (target !== undefined) this.goTo(target, { animate: true });
    return target !== undefined;
  }

  /** Plays on from the current instant, or from the progress `from` of the current tick. */
  play({ from = this.playhead.progress } = {}) {
    const { playhead } = this.#loaded;
    this.#withGlide(() => {
      this.#explained = null;
      playhead.progress = from;
      playhead.playing = true;
      this.#followPlayhead();
    });
  }

  pause() {
    this.#withGlide(() => (this.#loaded.playhead.playing = false));
  }

  /** Pauses, or else plays. At the end it plays from the beginning, of the run or of a lesson's stretch. */
  togglePlay() {
    if (this.playhead.playing) return this.pause();
    if (this.inLesson && this.#visit?.isPlayedOut) return this.#visit.play();
    if (this.playhead.atEnd) this.goTo(0);
    this.play();
  }

  /**
   * Moves on by `seconds` of real time. The playhead waits for a camera that is switching shots.
   * @param {number} seconds
   */
  advance(seconds) {
    const { playhead } = this.#loaded;
    if (!this.isMoving) return;
    if (this.#camera.isSwitching) this.#camera.advance(seconds);
    else playhead.advance(seconds);
    this.#announce("frame");
  }

  /**
   * Names the tick at which play pauses by itself.
   * @param {number | null} tick
   */
  stopAt(tick) {
    this.#loaded.playhead.stopAt = tick;
  }

  /** @param {number} speed in steps a second, or PACED */
  setSpeed(speed) {
    if (speed !== this.playhead.speed) this.#withGlide(() => (this.#loaded.playhead.speed = speed));
  }

  /**
   * Keeps real time from moving the playhead, so that any instant can be pictured. Returns the
   * functions that show an instant, and that put the viewer back where they were. The camera
   * meanwhile behaves as it would during play at `speed`.
   */
  hold(speed = this.playhead.speed) {
    const show = this.#loaded;
    const { playhead, overview, continuation } = show;
    const { tick, playing, atEnd, speed: ownSpeed } = playhead;
    this.#camera.cut();
    playhead.speed = speed;
    playhead.playing = false;
    playhead.isHeld = true;
    this.#explained = null;
    show.overview = false;
    show.continuation = null;
    return {
      /** @param {{tick: number, glide: number, progress: number}} instant */
      showInstant({ tick, glide, progress }) {
        playhead.glide = glide;
        playhead.tick = tick;
        playhead.progress = progress;
      },
      release: () => {
        playhead.isHeld = false;
        this.#loaded.playhead.speed = ownSpeed;
        show.overview = overview;
        show.continuation = continuation;
        // A run that is being followed may have grown meanwhile, and Back may have opened another.
        if (this.payload.runFamilyId !== show.payload.runFamilyId) return;
        this.#loaded.playhead.seek(atEnd ? Infinity : tick);
        this.#loaded.playhead.playing = playing;
        this.#announce("frame");
      },
    };
  }

  // Actions: what is shown.

  /** @param {Partial<ViewerChoices>} changes */
  choose(changes) {
    this.#choices = { ...this.#choices, ...changes };
    this.#announce("plane" in changes ? "views" : "painting");
  }

  /**
   * Takes over from the camera and shows a part of the box, or with null hands back to it.
   * @param {UnitWindow | null} zoom
   */
  zoomTo(zoom) {
    if (this.mechanism && this.#explained) this.#explained.zoom = zoom;
    else this.#choices = { ...this.#choices, zoom };
    this.#camera.cut();
    this.#announce("frame");
  }

  /**
   * Ends any zoom, and has the camera follow the simplex or else show the whole box.
   * @param {boolean} follows
   */
  follow(follows) {
    this.#withGlide(() => {
      this.#explained = null;
      this.#choices = { ...this.#choices, zoom: null, follows };
    });
  }

  /** @param {boolean} isOn */
  present(isOn = !this.#isPresenting) {
    if (isOn === this.#isPresenting) return;
    this.#isPresenting = isOn;
    this.#announce("views");
  }

  /** @param {boolean} isOn */
  showOverview(isOn) {
    this.#loaded.overview = isOn;
    this.#announce("frame");
  }

  /**
   * Shows what a search would have done had it gone on, for as long as it is the latest to end.
   * @param {Search} search
   * @param {Continuation} continuation
   */
  showContinuation(search, continuation) {
    this.#withGlide(() => (this.#loaded.continuation = { ...continuation, search }));
  }

  /**
   * Keeps the comparison with the previous run, or null if it could not be had.
   * @param {Change | null} change
   */
  keepChange(change) {
    this.#change = change;
    this.#loaded.isCompared = true;
    this.#announce("frame");
  }

  /** Takes the previous run's ghost out of the picture. */
  forgetPrevious() {
    this.#loaded.previous = null;
    this.#change = null;
    this.#announce("views");
  }

  /** @param {Verdict} verdict one for which all the seeds are in */
  keepVerdict(verdict) {
    this.#loaded.verdict = verdict;
  }

  /**
   * Notes that the next payload comes of this remedy.
   * @param {Remedy} remedy
   */
  expectRemedy(remedy) {
    this.#expectedRemedy = remedy;
  }

  /**
   * Pauses, and turns to the mechanism of an option if it has one. Play or a step turns back,
   * and so does null.
   * @param {string | null} option
   */
  explain(option) {
    if (option === (this.#explained?.option ?? null)) return;
    this.#withGlide(() => {
      if (option === null && this.mechanism) this.#loaded.overview = false;
      this.#explained = option === null ? null : { option, zoom: null };
      if (!this.mechanism) return;
      const { playhead } = this.#loaded;
      playhead.playing = false;
      playhead.seek(playhead.tick);
    });
  }

  /** Notes that a slider begins to move. The runs that it leads to are compared with this one. */
  markDragOrigin() {
    this.#dragOrigin = asPrevious(this.#show);
  }

  /** @param {boolean} isDragging whether a slider that changes the run is held */
  setDragging(isDragging) {
    this.#isDragging = isDragging;
    this.#announce("frame"); // a class is sent the run only once the slider is let go
  }

  /** Forgets all of the student's progress, and puts the lesson as it was before it was touched. */
  startAfresh() {
    this.#visit?.begin();
    this.answers.clear();
    this.progress.clear();
  }

  /** Has the frame drawn again, after the visit to a lesson has changed. */
  visitChanged() {
    this.#announce("frame");
  }
}
