// The lecturer's side of a class. There is one for the whole page, and it outlasts the players.

import { GAMES } from "./games/index.js";
import { connect, GameStage, LOST } from "./member.js";
import { ProjectorPoll } from "./projector-poll.js";
import { slideOf, SlideSender } from "./slides.js";
import { Menu } from "../controls/menu.js";
import { hideQr, showQr } from "../controls/qr.js";
import { download, el, setText } from "../core/dom.js";
import { Progress } from "../state/progress.js";
import { ROUTES } from "../hosts/server.js";

const phonesIn = (count) => `${count} ${count === 1 ? "phone" : "phones"}`;

/** It is a host's `classroom`, as player.js describes it. */
export class Lecture {
  constructor() {
    // The class belongs to this tab, so that a look at the next lesson in another is not broadcast.
    this.storage = new Progress(() => sessionStorage, "gbnm-class/");
    this.saved = this.storage.load("lecture"); // the class's code and secret, and `timesAsked`
    this.player = null;
    this.connection = null;
    this.state = null; // the server's latest, while it can be reached
    this.slides = new SlideSender((slide) => this.send({ type: "slide", ...slide }));
    this.poll = new ProjectorPoll(this);
    this.stage = new GameStage("Projector", (message) => this.send(message));
    const start = { type: "button", class: "start-class", onclick: () => this.connect() };
    this.startButton = el("button", start, "Start a class");
    this.name = el("span", {}, "Class");
    this.menu = new Menu("Class", () => this.menuItems());
    this.menu.button.firstChild.replaceWith(this.name);
    this.joined = el("p", { role: "status" });
    this.news = el("p", { class: "class-news", role: "status" });
    this.el = el("span", { class: "class-control" }, this.startButton);
    if (this.saved) this.connect();
  }

  get isOn() {
    return Boolean(this.connection);
  }

  get timesAsked() {
    return this.saved.timesAsked;
  }

  countAsking(name) {
    this.timesAsked[name] = (this.timesAsked[name] ?? 1) + 1;
    this.storage.save("lecture", this.saved);
  }

  /** Starts a class, or takes up the one that this tab started. */
  connect() {
    this.connection = connect({
      greeting: () => {
        const { code, secret } = this.saved ?? {};
        return code ? { type: "resume", code, secret } : { type: "start" };
      },
      onmessage: (message) => this.take(message),
      onlost: () => {
        this.state = null;
        this.poll.reset();
        this.stage.show(this.player, null); // so that the clicker works without the class
        this.say(LOST);
      },
    });
    this.say("");
    this.el.replaceChildren(this.menu.el);
  }

  send(message) {
    this.connection?.send(message);
  }

  take(message) {
    const { type, code, secret, text, reason, isFinal } = message;
    if (type === "state") this.takeState(message);
    else if (type === "csv")
      download(new Blob([text], { type: "text/csv" }), `class-${this.saved.code}.csv`);
    else if (type === "started" && !this.saved) {
      this.saved = { code, secret, timesAsked: {} };
      this.storage.save("lecture", this.saved);
      this.showCode();
    } else if (isFinal) this.leave(reason);
    else if (type === "refused") this.player?.showToast(reason);
  }

  takeState(state) {
    const { round, phones } = state;
    const isFirst = !this.state;
    const hadGame = this.stage.view;
    this.state = state;
    setText(this.name, `Class: ${phonesIn(phones)}`);
    setText(this.joined, `${phonesIn(phones)} joined`);
    this.stage.show(this.player, round);
    if (isFirst) this.say("");
    if (isFirst || (hadGame && !this.stage.view)) this.tellAfresh();
    this.poll.update();
  }

  /** Tells the server all that is on the screen, whatever it has been told before. */
  tellAfresh() {
    this.slides.reset();
    this.poll.reset();
    if (this.player) this.draw(this.player);
  }

  /** Hears that a player has drawn a frame, and passes on to the class whatever is new in it. */
  draw(player) {
    if (player !== this.player) {
      this.player = player;
      player.root.append(this.news);
      this.stage.show(player, this.state?.round);
    }
    this.stage.view?.draw();
    if (!this.state || this.stage.view) return;
    this.slides.offer(slideOf(player), player.sliders.isHeld);
    this.poll.follow(player.asked);
  }

  /** Lets go of a player that is leaving the page. */
  forget(player) {
    if (player !== this.player) return;
    this.player = null;
    this.stage.show(null, null);
    this.poll.follow(null);
  }

  /** Takes the clicker's forward key, and returns false if it is not for the class. */
  advance() {
    if (!this.isOn) {
      this.say(""); // the lecturer has read why the class is over, and goes on
      return false;
    }
    const wasCovered = hideQr(this.player);
    if (!this.stage.view) return this.poll.advance() || wasCovered;
    if (!wasCovered && !this.stage.view.advance()) this.endGame();
    return true;
  }

  /** Shows the code that phones scan to join. */
  showCode() {
    const { code } = this.saved;
    const link = new URL(`../join/${code}`, ROUTES).href;
    showQr(this.player, link, { title: "Join the class", note: this.joined });
  }

  menuItems() {
    const { player, poll, stage, state } = this;
    const item = (text, action, isEnabled = state) => {
      const onclick = () => {
        this.menu.close();
        action();
      };
      return el("button", { type: "button", class: "item", onclick, disabled: !isEnabled }, text);
    };
    const games = Object.entries(GAMES).filter(([, game]) => game.applies(player));
    return [
      item("Show the code (Q)", () => this.showCode()),
      poll.asked && item("Vote again", () => poll.askAgain(), poll.canAskAgain),
      stage.view
        ? item("Back to the lecture", () => this.endGame())
        : games.map(([kind, game]) => item(game.title, () => this.startGame(kind))),
      item("Save the counts as CSV", () => this.send({ type: "csv" })),
      item("End the class", () => this.end(), true),
    ];
  }

  startGame(kind) {
    const { player } = this;
    hideQr(player);
    player.goTo(player.playhead.tick);
    this.draw(player);
    const id = `${kind}-${Date.now().toString(36)}`;
    this.send({ type: "open", id, kind, ...GAMES[kind].opening(player) });
  }

  endGame() {
    this.send({ type: "dismiss" });
  }

  end() {
    this.send({ type: "end" });
    this.leave("");
    this.player.showToast("The class has ended.");
  }

  /** Goes on without the class, and says why. */
  leave(reason) {
    this.connection.close();
    this.connection = null;
    this.state = null;
    this.saved = null;
    this.storage.save("lecture", null);
    this.poll.reset();
    this.stage.show(this.player, null);
    setText(this.name, "Class");
    this.el.replaceChildren(this.startButton);
    this.say(reason);
    const close = el("button", { type: "button", onclick: () => this.say("") }, "Close");
    if (reason) this.news.append(close);
    if (this.player) hideQr(this.player);
  }

  say(text) {
    setText(this.news, text);
  }
}
