// What the lecturer's page and a phone's have in common: the connection, and a game on show.

import { Connection } from "./connection.js";
import { GAMES } from "./games/index.js";
import { el } from "../core/dom.js";
import { ROUTES } from "../hosts/server.js";

export const LOST = "The connection to the class is lost. Trying again…";

/** Returns a connection to the server's classes, which is checked whenever the device wakes up. */
export function connect(handlers) {
  const url = new URL("class/socket", ROUTES).href.replace(/^http/, "ws");
  const connection = new Connection(url, handlers);
  addEventListener("online", () => connection.check());
  addEventListener("offline", () => connection.isClosed || connection.retry());
  document.addEventListener("visibilitychange", () => document.hidden || connection.check());
  return connection;
}

/** Shows a game's view over a player, for as long as a round of that game is on show. */
export class GameStage {
  /** `side` is "Projector" or "Phone", and `send` takes the view's messages for the server. */
  constructor(side, send) {
    this.side = side;
    this.send = send;
    this.el = el("div", { class: "game-stage" });
    this.view = null;
  }

  show(player, round) {
    const View = player?.payload && GAMES[round?.kind]?.[this.side];
    const id = View ? round.id : null;
    if (id !== this.id || player !== this.player) {
      this.view?.dispose();
      this.el.remove();
      this.player?.root.classList.remove("in-game");
      this.id = id;
      this.player = player;
      this.view = View ? new View(player, this.send) : null;
      if (!this.view) return;
      this.el.replaceChildren(this.view.el);
      player.root.append(this.el);
      player.root.classList.add("in-game");
    }
    this.view?.show(round);
    if (this.view) player.redraw();
  }
}
