// The lecturer's side of a class. There is one for the whole page, and it outlasts the players.

import { GAMES, projectorView } from "./games/index.js";
import { GameStage } from "./games/stage.js";
import { connect, LOST } from "./member.js";
import { ProjectorPoll } from "./projector-poll.js";
import { slideOf, SlideSender } from "./slides.js";
import { Menu } from "../controls/menu.js";
import { hideQr, showQr } from "../controls/qr.js";
import { download, el, setText } from "../core/dom.js";
import { Progress } from "../state/progress.js";
import { ROUTES } from "../hosts/server.js";

/** @import { Player } from "../player.js" */
/** @import { FromLecturer, GameSetup, LecturerState, ProjectorGameRound, ToLecturer } from "../types/classroom.js" */
/** @import { Classroom } from "../types/host.js" */
/** @import { Connection } from "./connection.js" */

/**
 * What the tab remembers of its class.
 * @typedef {object} SavedClass
 * @property {string} code
 * @property {string} secret
 * @property {Record<string, number>} timesAsked by the name of a question, if more than once
 */

/** @param {number} count */
const phonesIn = (count) => `${count} ${count === 1 ? "phone" : "phones"}`;

/** @implements {Classroom} */
export class Lecture {
  // The class belongs to this tab, so that a look at the next lesson in another is not broadcast.
  #storage = new Progress(() => sessionStorage, "gbnm-class/");
  #saved = /** @type {SavedClass | null} */ (this.#storage.load("lecture"));
  /** @type {Player | null} */
  #player = null;
  /** @type {Connection<ToLecturer> | null} */
  #connection = null;
  /**
   * The server's latest, while it can be reached.
   * @type {LecturerState | null}
   */
  #state = null;
  /** @param {FromLecturer} message */
  #send = (message) => this.#connection?.send(message);
  #slides = new SlideSender((slide) => this.#send({ type: "slide", ...slide }));
  #poll = new ProjectorPoll({
    send: this.#send,
    state: () => this.#state,
    timesAsked: (name) => this.#timesAsked(name),
    countAsking: (name) => this.#countAsking(name),
  });
  /** @type {GameStage<ProjectorGameRound>} */
  #games = new GameStage((round) => projectorView(round, this.#send));
  #startButton = el(
    "button",
    { type: "button", class: "start-class", onclick: () => this.#connect() },
    "Start a class",
  );
  #name = el("span", {}, "Class");
  #menu = new Menu("Class", () => this.#menuItems());
  #joined = el("p", { role: "status" });
  #news = el("p", { class: "class-news", role: "status" });
  el = el("span", { class: "class-control" }, this.#startButton);

  constructor() {
    this.#menu.button.firstChild?.replaceWith(this.#name);
    if (this.#saved) this.#connect();
  }

  /** @param {SavedClass | null} saved */
  #save(saved) {
    this.#saved = saved;
    this.#storage.save("lecture", saved);
  }

  /** @param {string} name */
  #timesAsked(name) {
    return this.#saved?.timesAsked[name] ?? 1;
  }

  /** @param {string} name */
  #countAsking(name) {
    if (!this.#saved) return;
    const timesAsked = { ...this.#saved.timesAsked, [name]: this.#timesAsked(name) + 1 };
    this.#save({ ...this.#saved, timesAsked });
  }

  /** Starts a class, or takes up the one that this tab started. */
  #connect() {
    this.#connection = connect({
      greeting: () => {
        const saved = this.#saved;
        return saved
          ? { type: "resume", code: saved.code, secret: saved.secret }
          : { type: "start" };
      },
      onmessage: (message) => this.#take(message),
      onlost: () => {
        this.#forgetState(); // so that the clicker works without the class
        this.#say(LOST);
      },
    });
    this.#say("");
    this.el.replaceChildren(this.#menu.el);
  }

  /** @param {ToLecturer} message */
  #take(message) {
    if (message.type === "state") this.#takeState(message);
    else if (message.type === "csv")
      download(new Blob([message.text], { type: "text/csv" }), `class-${this.#saved?.code}.csv`);
    else if (message.type === "started") {
      if (this.#saved) return;
      this.#save({ code: message.code, secret: message.secret, timesAsked: {} });
      this.showCode();
    } else if (message.isFinal) this.#leave(message.reason);
    else this.#player?.toast(message.reason);
  }

  /** @param {LecturerState} state */
  #takeState(state) {
    const isFirst = !this.#state;
    const hadGame = this.#games.view;
    this.#state = state;
    setText(this.#name, `Class: ${phonesIn(state.phones)}`);
    setText(this.#joined, `${phonesIn(state.phones)} joined`);
    this.#showGame();
    if (isFirst) this.#say("");
    if (isFirst || (hadGame && !this.#games.view)) this.#tellAfresh();
    this.#poll.update();
  }

  /** Takes the class's poll or game off the screen, when the server is out of reach. */
  #forgetState() {
    this.#state = null;
    this.#poll.reset();
    this.#games.clear();
  }

  #showGame() {
    const round = this.#state?.round;
    this.#games.show(this.#player, round && round.kind !== "choice" ? round : null);
  }

  /** Tells the server all that is on the screen, whatever it has been told before. */
  #tellAfresh() {
    this.#slides.reset();
    this.#poll.reset();
    if (this.#player) this.draw(this.#player);
  }

  /**
   * Hears that a player has drawn a frame, and passes on to the class whatever is new in it.
   * @param {Player} player
   */
  draw(player) {
    if (player !== this.#player) {
      this.#player = player;
      player.root.append(this.#news);
      this.#showGame();
    }
    this.#games.followPlayer();
    if (!this.#state || this.#games.view) return;
    this.#slides.offer(slideOf(player.state), player.state.isDragging);
    this.#poll.follow(player.stage.question);
  }

  /**
   * Lets go of a player that is leaving the page.
   * @param {Player} player
   */
  forget(player) {
    if (player !== this.#player) return;
    this.#player = null;
    this.#games.clear();
    this.#poll.follow(null);
  }

  /** Takes the clicker's forward key, and returns false if it is not for the class. */
  advance() {
    if (!this.#connection) {
      this.#say(""); // the lecturer has read why the class is over, and goes on
      return false;
    }
    const wasCovered = this.#hideCode();
    const game = this.#games.view;
    const hasPlayLeft = Boolean(this.#player?.state.visit?.hasPlayLeft);
    if (!game) return this.#poll.advance(hasPlayLeft) || wasCovered;
    if (!wasCovered && !game.advance?.()) this.#endGame();
    return true;
  }

  /** Shows the code that phones scan to join, and returns false if no class is on. */
  showCode() {
    if (!this.#saved || !this.#player) return false;
    const link = new URL(`../join/${this.#saved.code}`, ROUTES).href;
    showQr(this.#player.controls, link, { title: "Join the class", note: this.#joined });
    return true;
  }

  /** Takes the code away, and returns whether it was shown. */
  #hideCode() {
    return this.#player ? hideQr(this.#player.root) : false;
  }

  #menuItems() {
    const player = this.#player;
    const poll = this.#poll;
    if (!player) return [];
    /** @type {(text: string, action: () => void, isEnabled?: boolean) => HTMLElement} */
    const item = (text, action, isEnabled = Boolean(this.#state)) => {
      const onclick = () => {
        this.#menu.close();
        action();
      };
      return el("button", { type: "button", class: "item", onclick, disabled: !isEnabled }, text);
    };
    const games = Object.values(GAMES).filter((game) => game.applies(player.state));
    return [
      item("Show the code (Q)", () => this.showCode()),
      poll.hasQuestion && item("Vote again", () => poll.askAgain(), poll.canAskAgain),
      this.#games.view
        ? item("Back to the lecture", () => this.#endGame())
        : games.map(({ title, setup }) =>
            item(title, () => this.#startGame(player, setup(player.state))),
          ),
      item("Save the counts as CSV", () => this.#send({ type: "csv" })),
      item("End the class", () => this.#end(), true),
    ];
  }

  /**
   * @param {Player} player
   * @param {GameSetup} setup
   */
  #startGame(player, setup) {
    this.#hideCode();
    player.state.goTo(player.state.playhead.tick);
    this.draw(player);
    this.#send({ type: "open", id: `${setup.kind}-${Date.now().toString(36)}`, ...setup });
  }

  #endGame() {
    this.#send({ type: "dismiss" });
  }

  #end() {
    this.#send({ type: "end" });
    this.#leave("");
    this.#player?.toast("The class has ended.");
  }

  /**
   * Goes on without the class, and says why.
   * @param {string} reason
   */
  #leave(reason) {
    this.#connection?.close();
    this.#connection = null;
    this.#save(null);
    this.#forgetState();
    setText(this.#name, "Class");
    this.el.replaceChildren(this.#startButton);
    this.#say(reason);
    const close = el("button", { type: "button", onclick: () => this.#say("") }, "Close");
    if (reason) this.#news.append(close);
    this.#hideCode();
  }

  /** @param {string} text */
  #say(text) {
    setText(this.#news, text);
  }
}
