// Turns each call of Signal K's autopilot API into one of the pilot's orders.
// The pilot decides whether to obey it, by the same rules as for its own page.

const { refusal } = require("./pilot");
const { DEGREE, MODES, STATES, info, isEngaged, target, wrapped } = require("./terms");

const OFFLINE = {
  options: { states: STATES, modes: Object.keys(MODES), actions: [] },
  state: "off-line",
  mode: null,
  target: null,
  engaged: false,
};

class Provider {
  chosenMode = "compass";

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
    if (isEngaged(await this.pilot.state())) await this.pilot.order("engage", { mode: MODES[mode] });
    this.chosenMode = mode;
  }

  // A second press must not take the pilot out of the mode that it is in.
  async engage() {
    if (isEngaged(await this.pilot.state())) return;
    await this.pilot.order("engage", { mode: MODES[this.chosenMode] });
  }

  async disengage() {
    await this.pilot.order("standby");
  }

  async setTarget(radians) {
    const state = await this.pilot.state();
    const [now, wanted] = [target(state), wrapped(radians / DEGREE)];
    if (now === null || state.mode === "route") throw refusal(409, "Engage a compass or wind mode first.");
    const byWind = state.mode !== "heading";
    if (byWind && wanted * now < 0) throw refusal(409, "That is the other tack. Tack or gybe first.");
    await this.pilot.order("adjust", { degrees: byWind ? now - wanted : wrapped(wanted - now) });
  }

  // In every mode this turns her to starboard, as the buttons of other pilots do.
  async adjustTarget(radians) {
    await this.pilot.order("adjust", { degrees: Math.round((radians / DEGREE) * 1e3) / 1e3 });
  }

  async courseCurrentPoint() {
    await this.pilot.order("engage", { mode: "route" });
    this.chosenMode = "route";
  }

  async courseNextPoint() {
    await this.pilot.order("next-mark");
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
  async #goRound(turn, direction) {
    const { tack, manoeuvre } = await this.pilot.state();
    if (!tack) throw refusal(409, "The wind is not known.");
    if ((direction === tack) !== (turn === "tack")) {
      throw refusal(409, `She is on ${tack}, so she cannot ${turn} to ${direction}.`);
    }
    const proposed = manoeuvre?.turn === turn && manoeuvre.status === "needs confirming";
    await (proposed ? this.pilot.order("confirm", { turn }) : this.pilot.order(turn));
  }
}

module.exports = { OFFLINE, Provider };
