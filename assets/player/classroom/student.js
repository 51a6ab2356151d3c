// A student's side of a class: a player that follows the lecture, and the student's answers.

import { lessonCamera } from "../state/choices.js";
import { Ballot } from "./ballot.js";
import { phoneView } from "./games/index.js";
import { GameStage } from "./games/stage.js";
import { connect, LOST } from "./member.js";
import { Outbox, unsentVote } from "./outbox.js";
import { goToSlide, hasWandered, placeOf } from "./slides.js";
import { TriedRuns } from "./tried-runs.js";
import { el, setText } from "../core/dom.js";
import { ACTIVITIES } from "../course/activities/index.js";
import { Progress } from "../state/progress.js";
import { loadPlotly, RequestError, requestJson } from "../hosts/server.js";

/** @import { Player } from "../player.js" */
/** @import { FromPhone, PhoneGameRound, PhoneState, ToPhone } from "../types/classroom.js" */
/** @import { Packed } from "../types/columns.js" */
/** @import { Classroom, Host } from "../types/host.js" */
/** @import { Payload, Slider } from "../types/payload.js" */
/** @import { Connection } from "./connection.js" */
/** @import { Place } from "./slides.js" */

const RETRY_MS = 2000;
const SPREAD_MS = 600;
const VERDICT_SPREAD_MS = 4000; // longer, as a verdict is asked for again until it is complete

/** @param {number} delay in milliseconds */
const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

/** Waits for a random time, so that a whole hall does not ask for something in the same instant. */
const stagger = (spread = SPREAD_MS) => sleep(Math.random() * spread);

/** Returns the random name by which the class knows this browser, and no more about it. */
function phoneId() {
  const storage = new Progress(undefined, "gbnm-class/");
  const random = () => crypto.getRandomValues(new BigUint64Array(2)).join("").slice(0, 32);
  if (!storage.load("phone")) storage.save("phone", random());
  return `${storage.load("phone")}`;
}

/**
 * Returns what a payload is about: its lesson, or else its landscape.
 * @param {{lesson: {key: string} | null, landscapeId: number}} payload
 */
const subjectOf = ({ lesson, landscapeId }) => lesson?.key ?? landscapeId;

/** @implements {Classroom} */
export class Student {
  #player;
  #code;
  /** @type {Connection<ToPhone>} */
  #connection;
  /**
   * The server's latest.
   * @type {PhoneState | null}
   */
  #state = null;
  /**
   * The version of the slide whose run is in the player.
   * @type {number | null}
   */
  #version = null;
  #isFetching = false;
  /**
   * The lecturer's run, to which a student who has moved the slider comes back.
   * @type {{payload: Packed<Payload>, query: string, version: number} | null}
   */
  #lectured = null;
  #tried = new TriedRuns({
    fetch: (query, signal) => requestJson("class/tried", query, {}, signal),
    show: (payload, query) => this.#showTried(payload, query),
    fail: (reason) => {
      this.#comeBack();
      this.#player.toast(reason);
    },
  });
  /**
   * Where following has put the player. It is null once the student has wandered off.
   * @type {Place | null}
   */
  #place = null;
  /** @type {Outbox<FromPhone>} */
  #outbox = new Outbox((answer) => this.#connection.send(answer));
  /**
   * Why the class cannot be followed, or null.
   * @type {string | null}
   */
  #trouble = "Joining the class…";
  #ballot = new Ballot((id, value) => this.#send({ type: "answer", id, value }));
  /** @type {GameStage<PhoneGameRound>} */
  #games = new GameStage((round, state) => phoneView(round, (answer) => this.#send(answer), state));
  #status = el("span", { role: "status" });
  #backButton = el(
    "button",
    { type: "button", class: "primary", onclick: () => this.#comeBack() },
    "Back to the lecture",
  );
  #bar = el("div", { class: "student-bar" }, this.#status, this.#backButton);

  /**
   * @param {Player} player
   * @param {string} code the class's
   */
  constructor(player, code) {
    this.#player = player;
    this.#code = code;
    player.root.prepend(this.#bar);
    player.root.classList.add("of-student");
    player.surface.relayout();
    const phone = phoneId();
    this.#connection = connect({
      greeting: () => ({ type: "join", code, phone }),
      onmessage: (message) => this.#take(message),
      onlost: () => {
        this.#outbox.hold();
        this.#showStatus(LOST);
      },
    });
    this.#showStatus();
  }

  /**
   * Returns the host for a payload.
   * @param {Packed<Payload>} payload
   * @param {string} query what names it
   * @returns {Host}
   */
  #host({ lesson }, query) {
    // An activity that asks questions is done on the projector, and the phones vote.
    const isPolled = lesson?.activity && ACTIVITIES[lesson.activity].asksQuestions;
    return {
      grid: async (where, signal) => {
        await stagger();
        return requestJson("class/grid", query, where, signal);
      },
      activity: isPolled
        ? undefined
        : (question, signal) => requestJson("class/activity", query, question, signal),
      plotly: loadPlotly,
      slide: (slider, value) => this.#try(slider, value),
      isCourse: true,
      ballot: this.#ballot.el,
      classroom: this,
    };
  }

  /** @param {FromPhone} answer */
  #send(answer) {
    this.#outbox.replace(answer);
    this.#showBallot();
  }

  /** @param {ToPhone} message */
  #take(message) {
    if (message.type === "state") return this.#takeState(message);
    if (message.isFinal) {
      this.#state = null;
      this.#games.clear();
      this.#showStatus(message.reason);
    } else this.#player.toast(message.reason);
    this.#showBallot();
  }

  /** @param {PhoneState} state */
  #takeState(state) {
    const { slide } = state;
    const isNews = JSON.stringify(slide) !== JSON.stringify(this.#state?.slide);
    this.#outbox.confirm(state.heard);
    this.#state = state;
    if (isNews || this.#trouble) this.#follow();
    this.#showStatus(null);
    this.#showBallot();
    this.#showGame();
  }

  #showBallot() {
    const round = this.#state?.round;
    this.#ballot.show(round?.kind === "choice" ? round : null, unsentVote(this.#outbox, round?.id));
  }

  /** Shows the game that is on, once the run that it is about has come. */
  #showGame() {
    const { round, slide } = this.#state ?? {};
    const isReady = round && round.kind !== "choice" && slide?.version === this.#version;
    this.#games.show(this.#player, isReady ? round : null);
  }

  /** Brings the player to the lecturer's slide, unless the student has wandered off. */
  #follow() {
    const { state, surface } = this.#player;
    const slide = this.#state?.slide;
    if (!slide) return;
    if (slide.version !== this.#version) return void this.#fetchRun();
    this.#noticeWandering();
    const { visit } = state;
    if (visit?.isRevealed && !slide.isRevealed) visit.begin();
    if (visit && !visit.isRevealed && slide.isRevealed) {
      // A latecomer, or a student who is looking at another step, is not shown the move.
      if (this.#place && slide.step === visit.lesson.step) visit.answer();
      else visit.reveal(true);
    }
    if (this.#place) {
      goToSlide(state, slide);
      this.#place = placeOf(state);
    }
    surface.redraw();
  }

  /** Fetches the run of the latest slide, with one request in flight at a time. */
  async #fetchRun() {
    if (this.#isFetching) return;
    this.#isFetching = true;
    if (this.#player.state.isLoaded) await stagger();
    const { version, query } = this.#state?.slide ?? {};
    try {
      if (version === undefined || query === undefined) return; // the class has ended meanwhile
      this.#load(
        await requestJson("class/show", "", { code: this.#code, version }),
        query,
        version,
      );
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      this.#player.setNotice(error.message);
      if (error.isTransient) await sleep(RETRY_MS);
      else if (version === this.#state?.slide?.version) return;
    } finally {
      this.#isFetching = false;
    }
    this.#follow();
    this.#showGame();
    this.#showStatus();
  }

  /**
   * Shows a run. Another lesson or problem brings back a student who had wandered off.
   * @param {Packed<Payload>} payload
   * @param {string} query
   * @param {number} version
   */
  #load(payload, query, version) {
    const { state } = this.#player;
    const slide = this.#state?.slide;
    if (!slide) return;
    const isNew = !state.isLoaded || subjectOf(payload) !== subjectOf(state.payload);
    const follows = isNew || this.#place;
    // Only a lesson's slider can be moved, and not while another run could give its move away.
    const isFree = payload.lesson && (!payload.lesson.holdsBack || slide.isRevealed);
    const slider =
      payload.slider && !isFree
        ? { ...payload.slider, idle: payload.slider.texts[payload.slider.index] }
        : payload.slider;
    const step = isNew ? slide.step : null;
    this.#place = null;
    this.#version = version;
    this.#lectured = { payload, query, version };
    this.#tried.cancel();
    this.#player.load(
      { ...payload, slider, course: null, id: `${version}`, query, step },
      this.#host(payload, query),
    );
    if (!follows) return;
    this.#place = placeOf(state);
    this.#ballot.bringIntoView();
  }

  /**
   * Takes a move of the lesson's slider, with which the student leaves the lecture.
   * @param {Slider} slider
   * @param {string} value
   */
  #try({ name }, value) {
    if (!this.#lectured) return;
    this.#place = null;
    this.#tried.try(this.#lectured.query, name, value);
    this.#showStatus();
  }

  /**
   * Shows a run that the student has tried, with as much of the lesson as the class has been told.
   * @param {Packed<Payload>} payload
   * @param {string} query
   */
  #showTried(payload, query) {
    const told = this.#lectured?.payload.lesson;
    if (!told || !payload.lesson) return;
    const lesson = { ...payload.lesson, choices: told.choices, answer: told.answer };
    this.#player.load(
      { ...payload, lesson, course: null, id: query, query, step: null, fromSlider: true },
      {
        ...this.#host(payload, query),
        verdict: async (signal) => {
          await stagger(VERDICT_SPREAD_MS);
          return requestJson("class/verdict", query, {}, signal);
        },
      },
    );
  }

  /** Hears that the player has drawn a frame. */
  draw() {
    this.#games.followPlayer();
    this.#noticeWandering();
  }

  #noticeWandering() {
    if (!this.#place) return;
    const now = placeOf(this.#player.state);
    this.#place = hasWandered(this.#place, now) ? null : now;
    if (!this.#place) this.#showStatus();
  }

  #comeBack() {
    if (this.#tried.query && this.#lectured) {
      const { payload, query, version } = this.#lectured;
      this.#load(payload, query, version);
    }
    const { state } = this.#player;
    const { lesson } = state.payload;
    state.choose(lesson ? lessonCamera(lesson) : { zoom: null });
    this.#place = placeOf(state);
    this.#follow();
    this.#showStatus();
  }

  #showStatus(trouble = this.#trouble) {
    const isWaiting = !this.#player.state.isLoaded;
    let text = this.#place ? "Following the lecture" : "Looking on your own";
    if (isWaiting) text = "You have joined. The lecture will appear here.";
    this.#trouble = trouble;
    setText(this.#status, trouble ?? text);
    this.#bar.classList.toggle("has-trouble", Boolean(trouble));
    this.#backButton.hidden = Boolean(trouble || isWaiting || this.#place);
  }
}
