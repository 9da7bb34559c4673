// Turns each call of Signal K's autopilot API into one of the pilot's orders.
// The pilot decides whether to obey it, by the same rules as for its own page.

const { refusal } = require("./pilot");
const { DEGREE, MODES, STATES, info, isEngaged, target, wrapped } = require("./terms");

const STALE_MS = 3000;
const OFFLINE = {
  options: { states: STATES, modes: Object.keys(MODES), actions: [] },
  state: "off-line",
  mode: null,
  target: null,
  engaged: false,
};

class Provider {
  chosenMode = "compass";
  #queue = Promise.resolve();
  #standbys = 0;

  constructor(pilot) {
    this.pilot = pilot;
  }

  async getData() {
    return this.pilot.state().then((state) => info(state, this.chosenMode), () => OFFLINE);
  }

  async getState() {
    return (await this.getData()).state;
  }

  async getMode() {
    return (await this.getData()).mode;
  }

  async getTarget() {
    return (await this.getData()).target;
  }

  async setState(state) {
    if (!STATES.some(({ name }) => name === state)) throw refusal(400, "The state is auto or standby.");
    await (state === "auto" ? this.engage() : this.disengage());
  }

  // Choosing a mode in standby never engages the pilot.
  async setMode(mode) {
    if (!Object.hasOwn(MODES, mode)) throw refusal(400, `The modes are ${Object.keys(MODES).join(", ")}.`);
    await this.#inTurn((state) => {
      if (isEngaged(state)) return ["engage", { mode: MODES[mode] }];
      this.chosenMode = mode;
    });
  }

  // A second press must not take the pilot out of the mode that it is in.
  async engage() {
    await this.#inTurn((state) => !isEngaged(state) && ["engage", { mode: MODES[this.chosenMode] }]);
    this.chosenMode = "compass";
  }

  // It waits for nothing, and is given again in case an earlier order was still on its way.
  async disengage() {
    this.#standbys += 1;
    const again = this.#queue.then(() => this.pilot.order("standby"));
    this.#queue = again.catch(() => {});
    await Promise.all([this.pilot.order("standby"), again]);
  }

  setTarget(radians) {
    return this.#inTurn((state) => {
      const [now, wanted] = [target(state), wrapped(radians / DEGREE)];
      const crewsCourse = ["heading", "wind", "apparent"].includes(state.mode);
      if (now === null || !crewsCourse) throw refusal(409, "Engage a compass or wind mode first.");
      const byWind = state.mode !== "heading";
      if (byWind && wanted * now < 0) throw refusal(409, "That is the other tack. Tack or gybe first.");
      return ["adjust", { degrees: byWind ? now - wanted : wrapped(wanted - now) }];
    });
  }

  // In every mode this turns her to starboard, as the buttons of other pilots do.
  adjustTarget(radians) {
    return this.#inTurn(() => ["adjust", { degrees: Math.round((radians / DEGREE) * 1e3) / 1e3 }]);
  }

  courseCurrentPoint() {
    return this.#inTurn(() => ["engage", { mode: "route" }]);
  }

  courseNextPoint() {
    return this.#inTurn(() => ["next-mark"]);
  }

  tack(direction) {
    return this.#goRound("tack", direction);
  }

  gybe(direction) {
    return this.#goRound("gybe", direction);
  }

  async dodge() {
    throw refusal(501, "There is no dodge. Adjust the course, and then engage the route again.");
  }

  // The direction is the way that the bow turns: toward the wind in a tack, and away in a gybe.
  #goRound(turn, direction) {
    return this.#inTurn(({ tack, manoeuvre }) => {
      if (!tack) throw refusal(409, "The wind is not known.");
      if ((direction === tack) !== (turn === "tack")) {
        throw refusal(409, `She is on ${tack}, so she cannot ${turn} to ${direction}.`);
      }
      const proposed = manoeuvre?.turn === turn && manoeuvre.status === "needs confirming";
      return proposed ? ["confirm", { turn }] : [turn];
    });
  }

  // Calls may overlap, so each chooses its order from the state that the one before it has left.
  #inTurn(choose) {
    const [standbys, given] = [this.#standbys, performance.now()];
    const done = this.#queue.then(async () => {
      const state = await this.pilot.state();
      if (standbys !== this.#standbys) throw refusal(409, "Standby was ordered meanwhile.");
      if (performance.now() - given > STALE_MS) throw refusal(409, "The order was held up.");
      const order = choose(state);
      if (order) await this.pilot.order(...order);
    });
    this.#queue = done.catch(() => {});
    return done;
  }
}

module.exports = { OFFLINE, Provider };
