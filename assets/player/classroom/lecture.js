// The lecturer's side of a class. There is one for the whole page, and it outlasts the players.

import { GAMES, projectorView } from "./games/index.js";
import { GameStage } from "./games/stage.js";
import { hasUnsavedCounts, isOver, KeptClasses } from "./kept-classes.js";
import { LedClass } from "./led-class.js";
import { connect, LOST } from "./member.js";
import { ProjectorPoll } from "./projector-poll.js";
import { slideOf, SlideSender } from "./slides.js";
import { reloadAt, spotOf, wasReloaded, WayBack } from "./spot.js";
import { Menu } from "../controls/menu.js";
import { hideQr, showQr } from "../controls/qr.js";
import { download, el, setText } from "../core/dom.js";
import { ROUTES } from "../hosts/server.js";

/** @import { Player } from "../player.js" */
/** @import { GameSetup, ProjectorGameRound } from "../types/classroom.js" */
/** @import { Classroom } from "../types/host.js" */
/** @import { KeptClass } from "./kept-classes.js" */

const SAVE = "Save the counts as CSV";
const ENDING = "The class will end once the server is reached. Until then, phones can still vote.";

/** @param {number} count */
const phonesIn = (count) => `${count} ${count === 1 ? "phone" : "phones"}`;

/** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
const button = (text, onclick) => el("button", { type: "button", onclick }, text);

/** @implements {Classroom} */
export class Lecture {
  #classes = new KeptClasses();
  /**
   * The class that this page leads.
   * @type {LedClass | null}
   */
  #class = null;
  /** @type {Player | null} */
  #player = null;
  /**
   * After a reload, the class is told nothing until the player is back where it was.
   * @type {WayBack | null}
   */
  #wayBack = null;
  /** What the line of news last said of the connection. */
  #trouble = "";
  /** Whether the phones were following the slides at the last change. */
  #wasSliding = false;
  #slides = new SlideSender((slide) => this.#class?.show(slide));
  #poll = new ProjectorPoll();
  /** @type {GameStage<ProjectorGameRound>} */
  #games = new GameStage((round) => projectorView(round, (move) => this.#class?.make(move)));
  #startButton = el(
    "button",
    { type: "button", class: "start-class", onclick: () => this.#lead(null) },
    "Start a class",
  );
  #name = el("span", {}, "Class");
  #menu = new Menu("Class", () => this.#menuItems());
  #joined = el("p", { role: "status" });
  #news = el("p", { class: "class-news", role: "status" });
  el = el("span", { class: "class-control" }, this.#startButton);

  constructor() {
    this.#menu.button.firstChild?.replaceWith(this.#name);
    const { toResume } = this.#classes;
    if (toResume?.spot && wasReloaded()) this.#wayBack = new WayBack(toResume.spot);
    if (toResume) this.#lead(toResume);
    else this.#offerKeptClass();
  }

  /**
   * Leads a class that the browser has kept, or with null a new one.
   * @param {KeptClass | null} kept
   */
  #lead(kept) {
    this.#class = new LedClass(this.#classes, kept, connect, {
      onstart: () => this.showCode(),
      onchange: () => this.#update(),
      onrefusal: (reason) => this.#player?.toast(reason),
      onleave: (reason) => this.#leave(reason),
    });
    this.#say("");
    this.el.replaceChildren(this.#menu.el);
  }

  /** Offers what another tab has left in this browser: a class that is on, or its counts. */
  #offerKeptClass() {
    const [kept] = this.#classes.all;
    if (!kept) return this.#say("");
    const { code } = kept;
    this.#say(
      isOver(kept)
        ? `The counts of class ${code} have not been saved.`
        : `Class ${code} was started in this browser.`,
      !isOver(kept) && button("Take it up here", () => this.#takeUp(code)),
      hasUnsavedCounts(kept) && button(SAVE, () => this.#save(this.#classes.find(code) ?? kept)),
      button("Close", () => this.#say("")),
    );
  }

  /** @param {string} code */
  #takeUp(code) {
    const kept = this.#classes.find(code);
    if (!kept || isOver(kept)) return this.#offerKeptClass();
    this.#classes.leadHere(code);
    if (kept.spot) reloadAt(kept.spot);
    else this.#lead(kept);
  }

  /** Shows the class as it stands. */
  #update() {
    const led = this.#class;
    const state = led?.link === "online" ? led.state : null;
    const phones = state ? phonesIn(state.phones) : null;
    setText(this.#name, phones ? `Class: ${phones}` : "Class");
    if (phones) setText(this.#joined, `${phones} joined`);
    // A game needs the server, so without it the clicker goes back to the lesson.
    const round = state?.round;
    this.#games.show(this.#player, round && round.kind !== "choice" ? round : null);
    this.#poll.show(led?.poll ?? null, led?.state?.phones ?? 0);
    this.#sayTrouble();
    const isSliding = Boolean(state) && !this.#games.view;
    const hasResumed = isSliding && !this.#wasSliding;
    this.#wasSliding = isSliding;
    if (!hasResumed) return;
    this.#slides.reset();
    if (this.#player) this.draw(this.#player);
  }

  #sayTrouble() {
    const led = this.#class;
    const trouble = led?.isEnding ? ENDING : led?.link === "lost" ? LOST : "";
    if (trouble !== this.#trouble) this.#say(trouble);
    this.#trouble = trouble;
  }

  /**
   * Hears that a player has drawn a frame, and passes on to the class whatever is new in it.
   * @param {Player} player
   */
  draw(player) {
    if (player !== this.#player) {
      this.#player = player;
      player.root.append(this.#news);
      this.#update();
    }
    this.#games.followPlayer();
    const led = this.#class;
    const wayBack = this.#wayBack;
    if (!led) return;
    // The player is in the middle of a frame, in which its state must not change.
    if (wayBack && !wayBack.hasArrived) return queueMicrotask(() => wayBack.advance(player));
    const spot = spotOf(player);
    if (JSON.stringify(spot) !== JSON.stringify(led.kept?.spot)) led.keep({ spot });
    if (this.#wasSliding) this.#slides.offer(slideOf(player.state), player.state.isDragging);
    const { asked } = led.poll;
    led.poll.follow(player.stage.question);
    if (led.poll.asked !== asked) this.#update();
  }

  /**
   * Lets go of a player that is leaving the page. The class's poll or game goes on without it.
   * @param {Player} player
   */
  forget(player) {
    if (player !== this.#player) return;
    this.#player = null;
    this.#games.clear();
  }

  /** Takes the clicker's forward key, and returns false if it is not for the class. */
  advance() {
    const led = this.#class;
    this.#say(this.#trouble); // the lecturer has read any other news, and goes on
    if (!led) return false;
    const wasCovered = this.#hideCode();
    const game = this.#games.view;
    // A hall always has an early voter, who must not close the poll before the lesson has played.
    const enough = this.#player?.state.visit?.hasPlayLeft ? (led.state?.phones ?? 0) / 2 : 1;
    if (!game) return led.poll.showNext(enough) || wasCovered;
    if (!wasCovered && !game.advance?.()) led.make({ type: "dismiss" });
    return true;
  }

  /** Shows the code that phones scan to join, and returns false if no class is on. */
  showCode() {
    const code = this.#class?.kept?.code;
    if (!code || !this.#player) return false;
    showQr(this.#player.controls, new URL(`../join/${code}`, ROUTES).href, {
      title: "Join the class",
      caption: el("p", { class: "join-code" }, "The class's code is ", el("b", {}, code)),
      note: this.#joined,
    });
    return true;
  }

  /** Takes the code away, and returns whether it was shown. */
  #hideCode() {
    return this.#player ? hideQr(this.#player.root) : false;
  }

  #menuItems() {
    const player = this.#player;
    const led = this.#class;
    if (!player || !led) return [];
    const { poll } = led;
    /** @type {(text: string, action: () => void, isEnabled?: boolean) => HTMLElement} */
    const item = (text, action, isEnabled = led.link === "online") => {
      const onclick = () => {
        this.#menu.close();
        action();
      };
      return el("button", { type: "button", class: "item", onclick, disabled: !isEnabled }, text);
    };
    const games = Object.values(GAMES).filter((game) => game.applies(player.state));
    const save = async () => {
      await led.updateCounts();
      if (led.kept) this.#save(led.kept);
    };
    return [
      item("Show the code (Q)", () => this.showCode()),
      poll.asked && item("Vote again", () => poll.askAgain(), poll.canAskAgain),
      this.#games.view
        ? item("Back to the lecture", () => led.make({ type: "dismiss" }))
        : games.map(({ title, setup }) =>
            item(title, () => this.#startGame(player, setup(player.state))),
          ),
      item(SAVE, save, Boolean(led.kept)),
      item("End the class", () => this.#askWhetherToEnd(), !led.isEnding),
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
    this.#class?.make({ type: "open", id: `${setup.kind}-${Date.now().toString(36)}`, ...setup });
  }

  /** @param {KeptClass} kept */
  #save(kept) {
    if (!kept.counts) return this.#player?.toast("Nobody has answered, so there are no counts.");
    download(new Blob([kept.counts], { type: "text/csv" }), `class-${kept.code}.csv`);
    this.#classes.markSaved(kept);
    if (!this.#class) this.#offerKeptClass();
  }

  #askWhetherToEnd() {
    const goOn = button("Go on", () => this.#say(this.#trouble));
    this.#say(
      "End the class for every phone? This browser keeps the counts until you save them.",
      button("End it", () => this.#class?.end()),
      goOn,
    );
    goOn.focus();
  }

  /**
   * Goes on without the class, and says why.
   * @param {string} reason
   */
  #leave(reason) {
    const kept = this.#classes.find(this.#class?.kept?.code);
    const unsaved = kept?.isOver ? kept : null;
    this.#class = null;
    this.#wayBack = null;
    this.#update();
    this.el.replaceChildren(this.#startButton);
    this.#hideCode();
    this.#say(
      unsaved ? `${reason} Its counts have not been saved.` : reason,
      unsaved && button(SAVE, () => this.#save(unsaved)),
      button("Close", () => this.#say("")),
    );
  }

  /**
   * Shows a line of news with its buttons, or nothing for an empty text.
   * @param {string} text
   * @param {...(HTMLElement | false | null)} buttons
   */
  #say(text, ...buttons) {
    if (text === this.#news.textContent) return;
    const parts = text ? [el("span", {}, text), ...buttons] : [];
    this.#news.replaceChildren(...parts.filter((part) => part instanceof HTMLElement));
  }
}
