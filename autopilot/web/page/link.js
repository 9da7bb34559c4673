// The line to the pilot: its state comes by WebSocket, and each order goes as one POST.

import { remember } from "./dom.js";

const LOST_AFTER_MS = 1500;
const RETRY_MS = 1000;
const GIVE_UP_CONNECTING_MS = 4000;
const ORDER_MS = 3000;

export class Link extends EventTarget {
  up = false;
  /** Why the pilot turns this page away, as an HTTP status and a reason. */
  refusal = null;
  heardAt = null;
  #socket = null;
  #triedAt = -Infinity;
  #clockAhead = null;
  /** A token from a link or the keyboard is on trial, and the one that is kept stays until it has worked. */
  #given = null;
  #kept = remember("token") ?? "";
  /** Which token was last refused: "given", "kept" or "none". */
  refusedToken = "none";

  start() {
    const takeToken = () => (location.hash.includes("token=") ? this.unlock(location.hash) : this.#socket || this.#connect());
    addEventListener("hashchange", takeToken);
    document.addEventListener("visibilitychange", () => this.#watch());
    setInterval(() => this.#watch(), 100);
    takeToken();
  }

  /** Takes a token, or a link that holds one. */
  unlock(text) {
    this.#given = text.trim().replace(/^.*token=/, "").match(/^[\w-]+/)?.[0] ?? "-";
    this.#connect();
  }

  get #token() {
    return this.#given ?? this.#kept;
  }

  /** Sent once, and dated so that the pilot drops it if the network holds it up. */
  async order(command, details = {}) {
    const given = { "X-Given-At": (Date.now() / 1000 + this.#clockAhead).toFixed(3) };
    const headers = this.#clockAhead === null ? {} : given;
    return this.ask("api/command", { command, ...details }, ORDER_MS, headers);
  }

  /** Gives the answer, or throws an error that is fit to show. */
  async ask(route, body, patience, headers = {}, token = this.#kept || this.#token) {
    const cutOff = new AbortController();
    const timer = setTimeout(() => cutOff.abort(), patience);
    let response, answer;
    try {
      response = await fetch(route, {
        method: body ? "POST" : "GET",
        body: body && JSON.stringify(body),
        headers: { "Content-Type": "application/json", Authorization: `Bearer ${token}`, ...headers },
        signal: cutOff.signal,
      });
      answer = await response.json();
    } catch {
      throw new Error("No answer from the pilot. It will not be sent again.");
    } finally {
      clearTimeout(timer);
    }
    if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
    return answer;
  }

  #watch() {
    const now = Date.now();
    if (this.up && Math.abs(now - this.heardAt) > LOST_AFTER_MS) this.#set(false);
    const closed = this.#socket.readyState === WebSocket.CLOSED;
    const waited = Math.abs(now - this.#triedAt);
    if (!this.up && waited > (closed ? RETRY_MS : GIVE_UP_CONNECTING_MS)) this.#connect();
  }

  #connect() {
    this.#socket?.close();
    const address = new URL(`api/live?token=${this.#token}`, location.href.replace(/^http/, "ws"));
    const socket = (this.#socket = new WebSocket(address));
    this.#triedAt = Date.now();
    socket.onmessage = ({ data }) => socket === this.#socket && this.#hear(JSON.parse(data));
    socket.onclose = () => socket === this.#socket && this.#askWhy();
  }

  #hear(message) {
    if (message.state) {
      this.heardAt = Date.now();
      this.#clockAhead = message.clock - this.heardAt / 1000;
      this.refusal = null;
      this.#settleToken();
    }
    this.dispatchEvent(new CustomEvent("message", { detail: message }));
    if (message.state && !this.up) this.#set(true);
  }

  #settleToken() {
    if (this.#given) remember("token", (this.#kept = this.#given));
    else if (this.refusedToken === "given") this.dispatchEvent(new Event("stale-token"));
    [this.#given, this.refusedToken] = [null, "none"];
  }

  /** A browser does not say why a WebSocket was refused. */
  async #askWhy() {
    this.#set(false);
    const tried = this.#token;
    const error = await this.ask("api/state", undefined, ORDER_MS, {}, tried).then(() => null, (e) => e);
    if (tried !== this.#token) return;
    if (error?.status === 401 && this.#given) {
      [this.#given, this.refusedToken] = [null, "given"];
      history.replaceState(null, "", location.pathname);
      if (this.#kept) return this.#connect();
    } else if (error?.status === 401 && this.#kept && this.refusedToken === "none") this.refusedToken = "kept";
    this.refusal = error?.status && !this.up ? error : null;
    this.#set(this.up);
  }

  #set(up) {
    this.up = up;
    this.dispatchEvent(new Event("change"));
  }
}
