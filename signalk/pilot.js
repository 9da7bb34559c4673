// Talks to the pilot through its public API, and through nothing else.

const ANSWER_WITHIN_MS = 2500;

// Signal K answers a request with an error's status code and message.
const refusal = (statusCode, message) => Object.assign(new Error(message), { statusCode });

class Pilot {
  constructor(address, token) {
    this.address = address;
    this.headers = { "Content-Type": "application/json" };
    if (token) this.headers.Authorization = `Bearer ${token.trim()}`;
  }

  state() {
    return this.#ask("/api/state");
  }

  order(command, details) {
    return this.#ask("/api/command", { method: "POST", body: JSON.stringify({ command, ...details }) });
  }

  async #ask(path, options) {
    let answer, body;
    try {
      const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
      answer = await fetch(new URL(path, this.address), { ...options, headers: this.headers, signal });
      body = await answer.json();
    } catch {
      throw refusal(503, `The pilot does not answer at ${this.address}.`);
    }
    // The pilot's 401 is about the plugin's token. Passed on, it would log the app out.
    if (answer.status === 401) throw refusal(502, "The plugin's settings need the pilot's token.");
    if (!answer.ok) throw refusal(answer.status, body.error);
    return body;
  }
}

module.exports = { Pilot, refusal };
