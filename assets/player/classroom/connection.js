// A socket to the class that opens itself again whenever it is lost. It never touches the DOM.

/** @import { FromLecturer, FromPhone, Greeting, Heartbeat, ToLecturer, ToPhone } from "../types/classroom.js" */

export const HEARTBEAT_MS = 5000; // of silence, after which the server is asked for a sign of life
export const PATIENCE_MS = 4000; // for that sign, and for a socket to open
export const FIRST_RETRY_MS = 500;
export const LONGEST_RETRY_MS = 5000;

/**
 * @template Heard
 * @typedef {object} Handlers
 * @property {() => Greeting} greeting returns the first message of each socket
 * @property {(message: Heard) => void} onmessage gets the server's messages
 * @property {() => void} onlost hears of each socket that fails
 */

/**
 * A final refusal closes the connection for good.
 * @template {ToLecturer | ToPhone} Heard what the server sends to this end
 */
export class Connection {
  #url;
  #handlers;
  /** @type {WebSocket | null} */
  #socket = null;
  #failures = 0;
  #timer = 0;
  #isClosed = false;

  /**
   * @param {string} url
   * @param {Handlers<Heard>} handlers
   */
  constructor(url, handlers) {
    this.#url = url;
    this.#handlers = handlers;
    this.#open();
  }

  #open() {
    const socket = new WebSocket(this.#url);
    this.#socket = socket;
    socket.onopen = () => this.send(this.#handlers.greeting());
    socket.onmessage = ({ data }) => this.#take(JSON.parse(data));
    socket.onclose = () => this.retry();
    this.#after(PATIENCE_MS, () => this.retry());
  }

  /**
   * Sends a message if the socket is open. Whatever matters is sent again after a reconnection.
   * @param {Greeting | Heartbeat | FromLecturer | FromPhone} message
   */
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  /** @param {Heard | Heartbeat} message */
  #take(message) {
    this.#after(HEARTBEAT_MS, () => this.check());
    if (message.type === "state") this.#failures = 0;
    if (message.type === "refused" && message.isFinal) this.close();
    if (message.type === "ping") this.send({ type: "pong" });
    else if (message.type !== "pong") this.#handlers.onmessage(message);
  }

  /** Finds out now whether the server can be reached. Lost Wi-Fi does not close a socket. */
  check() {
    if (this.#isClosed) return;
    if (!this.#socket) return this.#open();
    this.send({ type: "ping" });
    this.#after(PATIENCE_MS, () => this.retry());
  }

  /** Gives the socket up, and opens another after a wait that doubles with each failure. */
  retry() {
    if (this.#isClosed) return;
    this.#drop();
    const longest = Math.min(FIRST_RETRY_MS * 2 ** this.#failures++, LONGEST_RETRY_MS);
    // The wait is partly random, so that a whole hall does not come back in the same instant.
    this.#after((longest * (1 + Math.random())) / 2, () => this.#open());
    this.#handlers.onlost();
  }

  /**
   * Does something later, in place of whatever was to be done next.
   * @param {number} delay
   * @param {() => void} action
   */
  #after(delay, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, delay);
  }

  #drop() {
    const socket = this.#socket;
    this.#socket = null;
    if (!socket) return;
    socket.onopen = null;
    socket.onmessage = null;
    socket.onclose = null;
    socket.close();
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#drop();
  }
}
