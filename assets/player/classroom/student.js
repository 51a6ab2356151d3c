// A student's side of a class: a player that follows the lecture, and the student's answers.

import { Ballot } from "./ballot.js";
import { connect, GameStage, LOST } from "./member.js";
import { goToSlide, hasWandered, placeOf } from "./slides.js";
import { el, setText } from "../core/dom.js";
import { ACTIVITIES } from "../course/activities/index.js";
import { Progress } from "../state/progress.js";
import { loadPlotly, request, RequestError } from "../hosts/server.js";

const RETRY_MS = 2000;

/** Returns the random name by which the class knows this browser, and no more about it. */
function phoneId() {
  const storage = new Progress(undefined, "gbnm-class/");
  const random = () => crypto.getRandomValues(new BigUint64Array(2)).join("").slice(0, 32);
  if (!storage.load("phone")) storage.save("phone", random());
  return storage.load("phone");
}

export class Student {
  constructor(player, code) {
    this.player = player;
    this.code = code;
    this.state = null; // the server's latest
    this.version = null; // of the slide whose run is in the player
    this.place = null; // where following has put the player; null once the student has wandered off
    this.unconfirmed = null; // the latest answer, until a state shows that the server has it
    this.trouble = "Joining the class…"; // why the class cannot be followed, or null
    this.ballot = new Ballot((id, value) => this.send({ type: "answer", id, value }));
    this.stage = new GameStage("Phone", (message) => this.send(message));
    this.status = el("span", { role: "status" });
    const back = { type: "button", class: "primary", onclick: () => this.comeBack() };
    this.backButton = el("button", back, "Back to the lecture");
    this.bar = el("div", { class: "student-bar" }, this.status, this.backButton);
    player.root.prepend(this.bar);
    player.root.classList.add("of-student");
    player.relayout();
    const phone = phoneId();
    this.connection = connect({
      greeting: () => ({ type: "join", code, phone }),
      onmessage: (message) => this.take(message),
      onlost: () => this.showStatus(LOST),
    });
    this.showStatus();
  }

  /** Returns the host, as player.js describes it, for a payload. */
  host({ query, lesson }) {
    const ask = (route) => async (more, signal) => {
      const given = Object.entries(more).filter(([, value]) => value !== null);
      return JSON.parse(await request(route, `${query}&${new URLSearchParams(given)}`, { signal }));
    };
    return {
      sample: ask("contours"),
      // An activity that asks questions is done on the projector, and the phones vote.
      judge: !ACTIVITIES[lesson?.activity]?.asksQuestions && ask("judge"),
      plotly: loadPlotly,
      slide: () => {}, // so that the lesson's slider is shown, though it cannot be moved
      isCourse: true,
      ballot: this.ballot.el,
      classroom: this,
    };
  }

  send(message) {
    if (message.type === "answer") this.unconfirmed = message;
    this.connection.send(message);
    this.showBallot();
  }

  take(message) {
    if (message.type === "state") return this.takeState(message);
    this.unconfirmed = null;
    if (message.isFinal) {
      this.state = null;
      this.stage.show(this.player, null);
      this.showStatus(message.reason);
    } else this.player.showToast(message.reason);
    this.showBallot();
  }

  takeState(state) {
    const { round, slide } = state;
    const { id, value } = this.unconfirmed ?? {};
    const isNews = JSON.stringify(slide) !== JSON.stringify(this.state?.slide);
    const isSettled = JSON.stringify(round?.you?.value) === JSON.stringify(value);
    if (round?.id !== id || round?.phase !== "open" || isSettled) this.unconfirmed = null;
    if (this.unconfirmed && this.trouble) this.connection.send(this.unconfirmed);
    this.state = state;
    if (isNews || this.trouble) this.follow();
    this.showStatus(null);
    this.showBallot();
    this.showGame();
  }

  showBallot() {
    const round = this.state?.round;
    this.ballot.show(round, (this.unconfirmed ?? round?.you)?.value ?? null);
  }

  /** Shows the game that is on, once the run that it is about has come. */
  showGame() {
    const { round, slide } = this.state ?? {};
    this.stage.show(this.player, slide?.version === this.version ? round : null);
  }

  /** Brings the player to the lecturer's slide, unless the student has wandered off. */
  follow() {
    const { player } = this;
    const slide = this.state?.slide;
    if (!slide) return;
    if (slide.version !== this.version) return void this.fetchRun();
    this.noticeWandering();
    const { visit } = player;
    if (visit && visit.isRevealed && !slide.isRevealed) visit.begin();
    if (visit && !visit.isRevealed && slide.isRevealed) {
      // A latecomer, or a student who is looking at another step, is not shown the move.
      if (this.place && slide.step === visit.lesson.step) visit.answer();
      else visit.isRevealed = true;
    }
    if (this.place) goToSlide(player, slide);
    if (this.place) this.place = placeOf(player);
    player.redraw();
  }

  /** Fetches the run of the latest slide, with one request in flight at a time. */
  async fetchRun() {
    if (this.isFetching) return;
    const { version, query } = this.state.slide;
    this.isFetching = true;
    try {
      const text = await request("class/show", new URLSearchParams({ code: this.code, version }));
      this.load({ ...JSON.parse(text), query }, version);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      this.player.setNotice(error.message);
      if (error.isTransient) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      else if (version === this.state?.slide?.version) return;
    } finally {
      this.isFetching = false;
    }
    this.follow();
    this.showGame();
    this.showStatus();
  }

  /** Shows a run. Another lesson or problem brings back a student who had wandered off. */
  load(payload, version) {
    const { player } = this;
    if (!this.state) return;
    const subjectOf = ({ lesson, landscapeId } = {}) => lesson?.key ?? landscapeId;
    const isNew = subjectOf(payload) !== subjectOf(player.payload);
    const follows = isNew || this.place;
    const slider = payload.slider && {
      ...payload.slider,
      idle: payload.slider.texts[payload.slider.index],
    };
    const step = isNew ? this.state.slide.step : null;
    this.place = null;
    this.version = version;
    player.load({ ...payload, slider, course: null, id: `${version}`, step }, this.host(payload));
    if (!follows) return;
    this.place = placeOf(player);
    this.ballot.bringIntoView();
  }

  /** Hears that the player has drawn a frame. */
  draw() {
    this.stage.view?.draw();
    this.noticeWandering();
  }

  noticeWandering() {
    if (!this.place) return;
    const now = placeOf(this.player);
    this.place = hasWandered(this.place, now) ? null : now;
    if (!this.place) this.showStatus();
  }

  comeBack() {
    const { player } = this;
    player.prefer({ zoom: player.payload.lesson?.zoom ?? null });
    this.place = placeOf(player);
    this.follow();
    this.showStatus();
  }

  showStatus(trouble = this.trouble) {
    const isWaiting = !this.player.payload;
    let text = this.place ? "Following the lecture" : "Looking on your own";
    if (isWaiting) text = "You have joined. The lecture will appear here.";
    this.trouble = trouble;
    setText(this.status, trouble ?? text);
    this.bar.classList.toggle("has-trouble", Boolean(trouble));
    this.backButton.hidden = Boolean(trouble || isWaiting || this.place);
  }
}
