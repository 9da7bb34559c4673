// The one thing that happens next, or that the crew is to do: what stage it is at, what it is, and why.

import { wayTo } from "./deck.js";
import { $, fit, write } from "./dom.js";
import { gravest, nameOf, passing } from "./ships.js";
import { bearing, capital, clock, distance, fixed, known, wrap } from "./words.js";

const FULL_SCALE_DEG = 20;
const ON_THE_LINE_M = 5;
const ON_COURSE_DEG = 2;
const NOTICEABLE_SHIFT_DEG = 1.5;
const LATE_START_S = 30;

export function showInstruction(state, up) {
  const { manoeuvre } = state;
  const engaged = state.mode !== "standby";
  const ours = Boolean(manoeuvre) && manoeuvre.status !== "advised";
  const { stage = "", title, reason = "", due = false, error = null } = instruction(state, engaged, ours);
  write("next-stage", stage);
  write("next-title", title);
  write("next-reason", reason);
  $("next").classList.toggle("due", up && due);
  const waiting = manoeuvre?.status === "needs confirming";
  Object.assign($("confirm"), { hidden: !ours, disabled: !up || !waiting, value: waiting ? manoeuvre.turn : "" });
  Object.assign($("cancel"), { hidden: !(ours || state.zigzag), disabled: !up });
  showError(error);
  for (const id of ["next-title", "next-reason"]) fit($(id));
}

function instruction(state, engaged, ours) {
  const { manoeuvre, cancelled } = state;
  if (state.rudder_held) return { title: "Not steering", reason: "Go to standby and take the helm.", due: true };
  if (state.mode === "manual") return { stage: "Taken over", title: "By hand", reason: "The sticks have the rudder. Standby ends that." };
  if (ours) return pilots(manoeuvre);
  if (state.man_overboard) return { stage: "Man overboard", title: wayTo(state.man_overboard) };
  const ship = gravest(state);
  if (ship && !isStarting(state.start)) {
    const where = `${distance(ship.range_m).join(" ")} on ${bearing(ship.bearing_deg)}`;
    return { stage: "Risk of collision", title: "Keep clear", reason: `${nameOf(ship)}, ${where}: ${passing(ship)}.`, due: true };
  }
  if (state.keeping_clear && state.advice && !isStarting(state.start)) return keepingClear(state);
  // With no ship in the way, land ahead is the only reason for a boat with a course to have no advice.
  const inDanger = !ship && !state.advice && known(state.course_deg);
  if (cancelled && engaged && !inDanger && !state.course_change && !state.left_route) {
    const asks = state.mode === "route" ? `The pilot proposes none for ${fixed(cancelled.quiet_for_s, 0)} s.` : "";
    return { stage: `${cancelled.turn} cancelled`, title: "Standing on", reason: asks };
  }
  if (!inDanger && state.wanted_mode !== "route" && isStarting(state.start)) return starting(state.start);
  if (state.mode === "station" && !inDanger) return onStation(state);
  if (manoeuvre) return advised(manoeuvre, engaged);
  return withoutAdvice(state) ?? (engaged ? standingOn(state) : byHand(state));
}

/** A manoeuvre that the pilot is to make. */
function pilots({ turn, text, status, confirmed, reason, course_deg: course }) {
  const why = `${known(course) ? `To ${bearing(course)}.` : ""} ${reason ?? ""}`.trim();
  if (status === "under way") return { stage: "Under way", title: turn === "tack" ? "Tacking" : "Gybing", reason: why, due: true };
  const stage = status === "needs confirming" ? "Waiting for you" : confirmed ? "Confirmed" : "Automatic";
  return { stage, title: status === "needs confirming" ? `${capital(text)}?` : capital(text), reason: why, due: true };
}

function onStation(state) {
  const { range_m: away, radius_m: radius } = state.station;
  if (state.course_change) return standingOn(state);
  if (state.sheet?.aim === "eased to stop") return { title: "Lying to", reason: "She may not go round." };
  return { title: away > radius ? "Going to station" : "On station", reason: `Reaching on ${state.tack}.` };
}

function keepingClear({ keeping_clear: { action, manoeuvre, text }, course_change: change, course_deg: course }) {
  if (action === "waiting") return { stage: `The ${manoeuvre} waits`, title: "Stand on", reason: text.replace(/^.*?: /, "") };
  const title = change?.due_in_s ? `Turn in ${fixed(Math.max(change.due_in_s, 1), 0)} s` : `Steering ${bearing(course)}`;
  return { stage: action === "returning" ? "Going back" : "Keeping clear", title, reason: text };
}

function advised({ turn, text, reason, due_in_s: due, course_deg: course }, engaged) {
  const to = known(course) ? `, to ${bearing(course)}` : "";
  if (engaged) return { stage: "Advice only", title: due ? capital(text) : `A ${turn} would pay`, reason: reason ?? "" };
  return { stage: due ? "Ready" : "", title: capital(text) + to, reason: reason ?? "", due: !due };
}

const isStarting = (start) => start?.seconds > 0 || (start?.distance_m > 0 && start.seconds > -LATE_START_S && known(start.seconds));

function starting({ seconds, distance_m: metres, burn_s: burn, favoured, bias_deg: bias }) {
  const stage = seconds > 0 ? `Start in ${clock(seconds)}` : "Started";
  if (!known(metres)) return { stage: "Start in", title: clock(seconds), reason: "Ping both ends, under Race." };
  const away = distance(Math.abs(metres)).join(" ");
  const end = favoured && bias >= 1 ? ` The ${favoured} end is ${fixed(bias, 0)}° favoured.` : "";
  if (metres < 0) return { stage, title: `Over by ${away}`, reason: end.trim(), due: seconds < 60 };
  const title = !known(burn) ? `Line in ${away}` : burn < -0.5 ? `Late by ${fixed(-burn, 0)} s` : `Burn ${fixed(Math.abs(burn), 0)} s`;
  return { stage, title, reason: `${known(burn) ? `${away} to the line.` : ""}${end}`.trim(), due: known(burn) && burn < 0.5 };
}

function withoutAdvice(state) {
  if (!state.mark) {
    const finished = state.route_finished && (state.last_mark_reached ? "The last mark is reached." : "The last mark was skipped.");
    const stage = state.route_finished ? "Route finished" : "No route";
    const shift = lift(state);
    return { stage: shift ? stage : "", title: shift ?? stage, reason: finished || (state.playback ? "Give replay a --route, for advice." : "Give it a mark, under Route.") };
  }
  if (!known(state.mark_distance_m)) return { title: "No advice", reason: "The position is not known." };
  if (!known(state.twd_deg) && !state.motoring) return { title: "No advice", reason: "The true wind is not known." };
  if (!state.advice) return { title: "Keep off", reason: "Land is near ahead.", due: true };
  if (!known(state.eta_s)) return { title: "Stand on", reason: "The current bars the mark." };
  return null;
}

function lift({ outlook, tack, motoring }) {
  if (!outlook || !tack || motoring) return null;
  const degrees = outlook.shift_deg * (tack === "starboard" ? 1 : -1);
  if (Math.abs(degrees) < NOTICEABLE_SHIFT_DEG) return "Wind at its mean";
  return `${degrees > 0 ? "Lifted" : "Headed"} ${fixed(Math.abs(degrees), 0)}°`;
}

function standingOn(state) {
  if (!state.course_change) return { title: "Stand on", reason: whyStandOn(state) };
  const { turn_deg: turn, due_in_s: due } = state.course_change;
  const way = `to ${turn < 0 ? "port" : "starboard"}, on this tack.`;
  if (!due) return { title: "Turning", reason: capital(way) };
  return { title: `Turn in ${fixed(Math.max(due, 1), 0)} s`, reason: `${fixed(Math.abs(turn), 0)}° ${way}` };
}

function whyStandOn({ motoring, settings, cross_track_m: metres, tack }) {
  if (!(motoring || settings.hold_track)) return `Stay on ${tack}.`;
  if (Math.abs(metres) < ON_THE_LINE_M) return "On the line of the leg.";
  return `${distance(Math.abs(metres)).join(" ")} to ${metres < 0 ? "port" : "starboard"} of the leg.`;
}

/** The waves' yaw is left out, or the crew would chase it. */
function byHand(state) {
  const { course_deg: course, heading_deg: heading, wave_yaw_deg: waves, tack, motoring } = state;
  const reason = whyStandOn(state);
  if (!known(course) || !known(heading)) return { title: "Stand on", reason };
  const error = wrap(course - heading + (waves ?? 0));
  if (Math.abs(error) < ON_COURSE_DEG) return { title: `Hold ${bearing(course)}`, reason, error };
  const side = error < 0 ? "port" : "starboard";
  const turn = `${motoring ? capital(side) : tack === side ? "Up" : "Down"} ${fixed(Math.abs(error), 0)}°, to ${bearing(course)}`;
  return { title: error < 0 ? `◀ ${turn}` : `${turn} ▶`, reason, error };
}

function showError(error) {
  $("steer-scale").hidden = error === null;
  const reach = 50 * Math.min(Math.abs(error) / FULL_SCALE_DEG, 1);
  Object.assign($("steer-bar").style, { width: `${reach}%`, left: `${error < 0 ? 50 - reach : 50}%` });
  $("steer-bar").className = error < 0 ? "port" : "starboard";
}
