// The boat view: sensors, drive, policy and what has been learnt.

import { $, all, fill, make } from "./dom.js";
import { DASH, bearing, capital, duration, fixed, known, signed } from "./words.js";

const SENSORS = { gps: "GPS", compass: "Compass", wind: "Wind", log: "Speed log" };
const angle = ({ value, sd }) => `${signed(value)}° ± ${sd}`;
const seconds = ({ value, sd }) => `${fixed(value, 0)} s ± ${fixed(sd, 0)}`;
const share = ({ value, sd }) => `${fixed(100 * value, 0)}% ± ${fixed(100 * sd, 0)}`;
const LEARNT = [
  ["vane_offset_deg", "Vane offset", angle],
  ["upwash_deg", "Upwash", angle],
  ["compass_error_deg", "Compass error", angle],
  ["log_scale", "Log reads, of true speed", share],
  ["leeway_deg", "Leeway", angle],
  ["turning", "Answers the helm, of usual", share],
  ["tack_loss_s", "A tack loses", seconds],
  ["gybe_loss_s", "A gybe loses", seconds],
];

let setSail;

export function connectBoat(give) {
  setSail = (number) => give("sail", { number });
  for (const button of all("[data-response]")) {
    button.onclick = () => give("response", { response: Number(button.dataset.response) });
  }
}

export function showBoat(state, up) {
  for (const button of all("[data-response]")) {
    button.disabled = !up;
    button.setAttribute("aria-pressed", Math.round(2 * state.response) === 2 * button.dataset.response);
  }
  showSails(state.sails, up);
  const tables = [
    { title: "Notices", rows: state.notices.map((notice) => [notice]) },
    sensors(state),
    { title: "Drive", rows: drive(state), bad: [state.drive.type && !state.drive.ready] },
    { title: "Policy in use", rows: policy(state) },
    { title: "Calibration", rows: LEARNT.map(([key, name, words]) => [name, state.calibration[key] ? words(state.calibration[key]) : "not learnt yet"]) },
    { title: "Wind and water", rows: water(state) },
    { title: "Sentences", rows: sentences(state.sentences) },
    { title: "Cannot be known", rows: Object.entries(state.unknown).map(([what, why]) => [capital(what.replaceAll("_", " ")), why]) },
  ];
  fill("tables", tables, () => tables.filter(({ rows }) => rows.length).flatMap(table));
}

function showSails(sails, up) {
  $("sail-set").hidden = !sails;
  const button = (name, at) =>
    make("button", { className: "order", disabled: !up, ariaPressed: at + 1 === sails.set, onclick: () => setSail(at + 1) }, capital(name));
  fill("sails", [sails, up], () => sails?.names.map(button) ?? []);
}

function table({ title, heads, rows, bad = [] }) {
  const row = (tag, cells, isBad) => make("tr", { className: isBad ? "bad" : "" }, ...cells.map((cell) => make(tag, {}, cell)));
  const body = rows.map((cells, at) => row("td", cells, bad[at]));
  return [make("h3", {}, title), make("table", {}, heads ? row("th", heads) : "", ...body)];
}

function sensors({ sensors: conditions, readings }) {
  const names = Object.keys(SENSORS);
  const figures = (reading) => [`${fixed(reading.age_s)} s`, `${fixed(1 / reading.period_s)} Hz`, reading.rejected];
  return {
    title: "Sensors",
    heads: ["", "State", "Age", "Rate", "Rejects"],
    rows: names.map((name) => [SENSORS[name], conditions[name], ...(readings[name] ? figures(readings[name]) : [DASH, DASH, DASH])]),
    bad: names.map((name) => conditions[name] !== "ok"),
  };
}

function drive({ drive: { type, ready, volts, amps }, rudder_deg: rudder, rudder_sd_deg: doubt }) {
  const helm = [known(doubt) ? "Rudder, reckoned" : "Rudder", known(rudder) ? `${fixed(Math.abs(rudder))}°${known(doubt) ? ` ± ${fixed(doubt, 0)}` : ""} to ${rudder < 0 ? "port" : "starboard"}` : DASH];
  if (!type) return [["None", "advice only"], helm];
  return [[capital(type), ready ? "ready" : "not ready"], helm, ["Supply", unit(volts, "V")], ["Motor current", unit(amps, "A")]];
}

function policy({ planner, policy: solved, mark }) {
  if (!solved) return [["Planner", (mark && { layline: "plain laylines", learned: "a trained network", motor: "the leg, under motor" }[planner]) || "none"]];
  const shifts = solved.oscillation_deg ? `${fixed(solved.oscillation_deg, 0)}°, ${solved.oscillation_s} s` : "none";
  return [
    ["Planner", planner],
    ["For a wind of", `${solved.wind_kn} kn`],
    ["With shifts of", shifts],
    ["Tack and gybe cost", `${fixed(solved.tack_loss_s, 0)} s and ${fixed(solved.gybe_loss_s, 0)} s`],
  ];
}

function water(state) {
  const { uncertainty: doubt, waves, current_drift_kn: drift, cross_track_m: off } = state;
  return [
    ["Wind from", known(state.twd_deg) ? `${bearing(state.twd_deg)} ± ${fixed(doubt.twd_deg, 0)}` : DASH],
    ["Current", known(drift) ? `${fixed(drift)} kn ± ${fixed(doubt.current_kn)}, to ${bearing(state.current_set_deg)}` : DASH],
    ["Apparent wind", known(state.awa_deg) ? `${fixed(state.aws_kn)} kn at ${fixed(Math.abs(state.awa_deg), 0)}°` : DASH],
    ["Heel", known(state.heel_deg) ? `${fixed(state.heel_deg, 0)}°` : DASH],
    ...(state.sheet ? [["Sheet", state.sheet.aim ? `${fixed(Math.abs(state.sheet.angle_deg), 0)}°, ${state.sheet.aim}` : "not driven"]] : []),
    ...(known(state.battery_v) ? [["Battery", unit(state.battery_v, "V")]] : []),
    ["Depth", unit(state.depth_m, "m")],
    ["Off the leg", known(off) ? `${fixed(Math.abs(off), 0)} m to ${off < 0 ? "port" : "starboard"}` : DASH],
    ...(known(state.watch_s) ? [["Watch timer", duration(state.watch_s)]] : []),
    ["Waves yaw the boat", waves ? `${fixed(waves.yaw_deg)}°, every ${fixed(waves.period_s)} s` : DASH],
  ];
}

function sentences({ used, empty, ignored, skipped, sources }) {
  return [
    ["Used", Object.values(used).reduce((sum, count) => sum + count, 0)],
    ["Of other kinds", ignored],
    ...Object.entries(empty).map(([kind, count]) => [`Empty or invalid: ${kind}`, count]),
    ...Object.entries(skipped).map(([why, count]) => [`Skipped: ${why}`, count]),
    ...Object.entries(sources).map(([what, address]) => [`${capital(what.replaceAll("_", " "))} from`, address]),
  ];
}

const unit = (value, name) => (known(value) ? `${fixed(value)} ${name}` : DASH);
