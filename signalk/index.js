// A Signal K server plugin that makes sail-autopilot an autopilot provider.

const { Pilot } = require("./pilot");
const { OFFLINE, Provider } = require("./provider");
const { CLEARED, alarms, info, isEngaged, lost, values } = require("./terms");

// The pilot knows its own output by this source, and never reads it back.
const ID = "sail-autopilot";
const USUAL_ADDRESS = "http://127.0.0.1:8642";
const POLL_MS = 500;

const schema = {
  type: "object",
  properties: {
    address: { type: "string", title: "The pilot's address", default: USUAL_ADDRESS },
    token: { type: "string", title: "The pilot's token, if it lets phones in" },
  },
};

// Publishes what the pilot knows, and withdraws whatever it no longer does.
class Publisher {
  #values = {};
  #alarms = {};
  #wasSteering = false;

  constructor(app, provider) {
    this.app = app;
    this.provider = provider;
  }

  show(state) {
    this.#wasSteering = isEngaged(state);
    this.#publish(info(state, this.provider.chosenMode), values(state), alarms(state));
    this.app.setPluginStatus(`The pilot is in ${state.mode} mode.`);
  }

  // A pilot that vanishes while it steers is an alarm. One that was in standby has been turned off.
  showLost(error) {
    this.#publish(OFFLINE, {}, this.#wasSteering ? lost(error.message) : {});
    this.app.setPluginError(error.message);
  }

  withdraw() {
    this.#publish(OFFLINE, {}, {});
  }

  #publish({ options, ...status }, readings, raised) {
    this.app.autopilotUpdate(ID, { ...status, actions: options.actions });
    const known = Object.fromEntries(Object.entries(readings).filter(([, value]) => value !== null));
    const same = (path) => JSON.stringify(raised[path]) === JSON.stringify(this.#alarms[path]);
    const news = [
      ...Object.keys({ ...this.#values, ...known }).map((path) => ({ path, value: known[path] ?? null })),
      ...Object.keys({ ...this.#alarms, ...raised })
        .filter((path) => !same(path))
        .map((path) => ({ path, value: raised[path] ?? CLEARED })),
    ];
    [this.#values, this.#alarms] = [known, raised];
    if (news.length) this.app.handleMessage(ID, { updates: [{ $source: ID, values: news }] });
  }
}

module.exports = (app) => {
  let stop = () => {};

  function start({ address, token }) {
    const pilot = new Pilot(address || USUAL_ADDRESS, token);
    const provider = new Provider(pilot);
    const publisher = new Publisher(app, provider);
    let timer;
    let running = true;
    const poll = async () => {
      try {
        const state = await pilot.state();
        if (running) publisher.show(state);
      } catch (error) {
        if (running) publisher.showLost(error);
      }
      if (running) timer = setTimeout(poll, POLL_MS);
    };
    stop = () => {
      running = false;
      clearTimeout(timer);
      publisher.withdraw();
    };
    app.registerAutopilotProvider(provider, [ID]);
    poll();
  }

  return { id: ID, name: "sail-autopilot", schema, start, stop: () => stop() };
};
