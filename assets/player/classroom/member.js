// What the lecturer's page and a phone's have in common: the connection to the class.

import { Connection } from "./connection.js";
import { ROUTES } from "../hosts/server.js";

/** @import { ToLecturer, ToPhone } from "../types/classroom.js" */
/** @import { Handlers } from "./connection.js" */

export const LOST = "The connection to the class is lost. Trying again…";

/**
 * Returns a connection to the server's classes, which is checked whenever the device wakes up.
 * @template {ToLecturer | ToPhone} Heard
 * @param {Handlers<Heard>} handlers
 */
export function connect(handlers) {
  const url = new URL("class/socket", ROUTES).href.replace(/^http/, "ws");
  const connection = new Connection(url, handlers);
  addEventListener("online", () => connection.check());
  addEventListener("offline", () => connection.retry());
  document.addEventListener("visibilitychange", () => document.hidden || connection.check());
  return connection;
}
