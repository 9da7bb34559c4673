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
  #token = "";

  start() {
    const takeToken = () => this.unlock(location.hash.includes("token=") ? location.hash : "");
    addEventListener("hashchange", takeToken);
    document.addEventListener("visibilitychange", () => this.#watch());
    setInterval(() => this.#watch(), 100);
    takeToken();
  }

  /** Takes a token, or a link that holds one. */
  unlock(text) {
    const given = text.trim().replace(/^.*token=/, "").match(/^[\w-]+/)?.[0];
    this.#token = remember("token", given) ?? "";
    this.#connect();
  }

  /** Sent once, and dated so that the pilot drops it if the network holds it up. */
  async order(command, details = {}) {
    const given = { "X-Given-At": (Date.now() / 1000 + this.#clockAhead).toFixed(3) };
    const headers = this.#clockAhead === null ? {} : given;
    return this.ask("api/command", { command, ...details }, ORDER_MS, headers);
  }

  /** Gives the answer, or throws an error that is fit to show. */
  async ask(route, body, patience, headers = {}) {
    const cutOff = new AbortController();
    const timer = setTimeout(() => cutOff.abort(), patience);
    let response, answer;
    try {
      response = await fetch(route, {
        method: body ? "POST" : "GET",
        body: body && JSON.stringify(body),
        headers: { "Content-Type": "application/json", Authorization: `Bearer ${this.#token}`, ...headers },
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
    }
    this.dispatchEvent(new CustomEvent("message", { detail: message }));
    if (message.state && !this.up) this.#set(true);
  }

  /** A browser does not say why a WebSocket was refused. */
  async #askWhy() {
    this.#set(false);
    const error = await this.ask("api/state", undefined, ORDER_MS).then(() => null, (e) => e);
    this.refusal = error?.status && !this.up ? error : null;
    this.#set(this.up);
  }

  #set(up) {
    this.up = up;
    this.dispatchEvent(new Event("change"));
  }
}
