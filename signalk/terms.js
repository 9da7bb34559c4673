// Puts the pilot's state in Signal K's terms: SI units, radians, and its names for modes.

const DEGREE = Math.PI / 180;
const KNOT = 1852 / 3600;
// Signal K's `wind` is the apparent wind, as on other pilots.
const MODES = { compass: "heading", wind: "apparent", "true wind": "wind", route: "route", station: "station" };
const STATES = [
  { name: "auto", engaged: true },
  { name: "standby", engaged: false },
];
const ALARMS = "notifications.steering.autopilot";

const known = (value) => value !== null && value !== undefined;
const scaled = (value, unit) => (known(value) ? value * unit : null);
const wrapped = (degrees) => degrees - 360 * Math.round(degrees / 360);
const isEngaged = (state) => state.wanted_mode !== "standby";
const modeOf = (state) => Object.keys(MODES).find((name) => MODES[name] === state.mode) ?? null;

// This is the ordered heading, or in a wind mode the wind angle that it gives. It is in degrees.
function target(state) {
  if (!isEngaged(state) || !known(state.course_deg)) return null;
  if (state.mode !== "wind" && state.mode !== "apparent") return state.course_deg;
  if (!known(state.twd_deg)) return null;
  const angle = wrapped(state.twd_deg - state.course_deg);
  if (state.mode === "wind") return angle;
  const speed = state.stw_kn ?? state.sog_kn ?? 0;
  const [across, ahead] = [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)];
  return Math.atan2(state.tws_kn * across, state.tws_kn * ahead + speed) / DEGREE;
}

function actions(state) {
  const sailing = isEngaged(state) && !state.motoring && known(state.twa_deg);
  const upwind = Math.abs(state.twa_deg) < 90;
  const hasMark = known(state.mark);
  return [
    { id: "tack", name: "Tack", available: sailing && upwind },
    { id: "gybe", name: "Gybe", available: sailing && !upwind },
    { id: "courseCurrentPoint", name: "Sail the route", available: hasMark },
    { id: "courseNextPoint", name: "Next mark", available: hasMark },
    { id: "dodge", name: "Dodge", available: false },
  ];
}

// In standby, the mode is the one that `engage` would take up.
function info(state, chosenMode) {
  return {
    options: { states: STATES, modes: Object.keys(MODES), actions: actions(state) },
    state: isEngaged(state) ? "auto" : "standby",
    mode: isEngaged(state) ? modeOf(state) : chosenMode,
    target: scaled(target(state), DEGREE),
    engaged: isEngaged(state),
  };
}

function values(state) {
  const [set, drift] = [state.current_set_deg, state.current_drift_kn];
  return {
    "environment.wind.directionTrue": scaled(state.twd_deg, DEGREE),
    "environment.wind.angleTrueWater": scaled(state.twa_deg, DEGREE),
    "environment.wind.speedTrue": scaled(state.tws_kn, KNOT),
    "environment.current": known(drift) ? { setTrue: scaled(set, DEGREE), drift: drift * KNOT } : null,
    "performance.polarSpeed": scaled(state.polar_kn, KNOT),
    "steering.autopilot.advice": state.advice,
    "steering.autopilot.advisedHeadingTrue": scaled(state.course_deg, DEGREE),
    "steering.autopilot.manoeuvre": state.manoeuvre?.text ?? state.course_change?.text ?? null,
  };
}

const notification = (state, message, method) => ({ state, message, method });

function alarms(state) {
  const method = state.alarm_sounding ? ["visual", "sound"] : ["visual"];
  const raised = state.alarms.map(({ code, text, active }) => [
    `${ALARMS}.${code.replace(/-(\w)/g, (_, letter) => letter.toUpperCase())}`,
    notification(active ? "alarm" : "warn", text, method),
  ]);
  if (state.manoeuvre?.status === "needs confirming") {
    raised.push([`${ALARMS}.proposal`, notification("alert", state.manoeuvre.text, ["visual"])]);
  }
  return Object.fromEntries(raised);
}

const lost = (message) => ({ [`${ALARMS}.offline`]: notification("alarm", message, ["visual", "sound"]) });
const CLEARED = notification("normal", "", []);

module.exports = { CLEARED, DEGREE, MODES, STATES, alarms, info, isEngaged, lost, target, values, wrapped };
