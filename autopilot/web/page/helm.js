// The first screen: the mode, the numbers, the next manoeuvre and the steering buttons.

import { wayTo } from "./deck.js";
import { $, all, write } from "./dom.js";
import { ask, dismiss } from "./sheet.js";
import { DASH, bearing, capital, distance, duration, figures, fixed, known, north, wrap } from "./words.js";

const FULL_SCALE_DEG = 20;
const ON_THE_LINE_M = 5;
const ON_COURSE_DEG = 2;
const BY_WIND = ["wind", "apparent"];

export function connectHelm(give, current) {
  $("standby").onclick = () => {
    dismiss();
    give("standby");
  };
  for (const command of ["cancel", "acknowledge"]) $(command).onclick = () => give(command);
  // The turn that is allowed is the one that showed when the thumb came down. A key has no such moment.
  let pressed;
  $("confirm").onpointerdown = () => (pressed = $("confirm").value);
  $("confirm").onclick = ({ detail: clicks }) => {
    give("confirm", { turn: (clicks && pressed) || $("confirm").value });
    pressed = null;
  };
  for (const button of all("[data-adjust]")) {
    button.onclick = () => give("adjust", { degrees: Number(button.dataset.adjust) });
  }
  for (const button of all("[data-engage]")) {
    button.onclick = () => give("engage", { mode: button.dataset.engage });
  }
  $("go-round").onclick = async () => {
    const { tack } = current();
    const turns = upwind(current()) ? ["tack"] : ["gybe", "tack"];
    const labels = turns.map((turn, at) => (at ? "Tack round" : `${capital(turn)} now`));
    const choice = await ask(`Go onto ${tack === "port" ? "starboard" : "port"} now?`, labels);
    // If the boat has gone round meanwhile, this would take it back.
    if (choice !== null && current().tack === tack) give(turns[choice]);
  };
}

export function showHelm(state, up, replay) {
  const engaged = state.mode !== "standby";
  showMode(state, engaged, replay);
  showNumbers(state, engaged);
  showNext(state, up, engaged);
  showSteering(state);
  $("key-now").className = `hatched ${state.tack === "port" ? "starboard" : "port"}`;
  $("key-other").className = `tinted ${state.tack ?? "starboard"}`;
  for (const button of all("[data-adjust]")) button.disabled = !up || !engaged;
  for (const button of all("[data-engage]")) {
    const chosen = button.dataset.engage === state.wanted_mode;
    button.disabled = !up;
    button.setAttribute("aria-pressed", chosen);
    const inForce = state.mode === state.wanted_mode && !state.rudder_held;
    button.firstChild.textContent = !chosen ? "Engage" : inForce ? "Engaged" : "Waiting";
  }
  $("go-round").disabled = !up || !engaged || !state.tack || (state.motoring && !BY_WIND.includes(state.mode));
  write("go-round-word", upwind(state) ? "Tack…" : "Gybe…");
}

const upwind = (state) => Math.abs(state.twa_deg ?? 0) <= 90;

function showMode(state, engaged, replay) {
  const fallen = state.wanted_mode !== state.mode && `Fallen back from ${state.wanted_mode}`;
  const doing = { heading: "On a heading", wind: "By the wind", apparent: "Wind angle", route: "To the mark" };
  let [mode, note] = [state.mode, fallen || doing[state.mode] || "You have the helm"];
  if (state.motoring && !fallen) note = engaged ? "Under motor" : "Motoring by hand";
  if (Math.abs(state.gust_ease_deg) >= 3) note = state.gust_ease_deg < 0 ? "Feathering" : "Bearing away";
  if (state.rudder_held) [mode, note] = ["Held", "Not steering"];
  if (!state.drive.type) [mode, note] = ["Tactician", "You have the helm"];
  if (state.sails && state.sails.advised !== state.sails.set && !fallen) note = `Change to ${state.sails.names[state.sails.advised - 1]}`;
  if (replay) [mode, note] = ["Replay", state.time?.replace("T", " ").replace("Z", " UTC") ?? duration(state.t)];
  if (replay && state.notices.length) note = state.notices.at(-1);
  write("mode", mode);
  write("mode-note", state.zigzag ? "Zigzagging" : note);
  $("mode").classList.toggle("engaged", engaged && !state.rudder_held);
}

function showNumbers(state, engaged) {
  const figure = (id, text, unit) => {
    write(id, text);
    $(id).dataset.unit = text === DASH ? "" : unit;
  };
  const { course_deg: course, stw_kn: throughWater, polar_kn: target } = state;
  write("course-label", !known(course) ? "Heading" : engaged ? "Course" : "Steer");
  figure("course", figures(course ?? state.heading_deg), north());
  write("heading", known(course) ? `now ${bearing(state.heading_deg)}` : "");

  write("speed-label", known(throughWater) ? "Speed" : "GPS speed");
  figure("speed", fixed(throughWater ?? state.sog_kn), "kn");
  write("polar", known(throughWater) && target > 1 ? `${fixed((100 * throughWater) / target, 0)}% polar` : "");

  const apparent = state.wanted_mode === "apparent";
  const [blowing, angle] = apparent ? [state.aws_kn, state.awa_deg] : [state.tws_kn, state.twa_deg];
  write("wind-label", apparent ? "Apparent" : "True wind");
  figure("wind", fixed(blowing, blowing < 20 ? 1 : 0), "kn");
  write("wind-angle", known(angle) ? `${fixed(Math.abs(angle), 0)}° ${angle < 0 ? "port" : "stbd"}` : "");
  $("wind-angle").className = state.tack ?? "";

  write("mark-name", state.mark?.name ?? "No mark");
  figure("distance", ...distance(state.mark_distance_m));
  write("eta", duration(state.eta_s));
}

function showNext(state, up, engaged) {
  const { manoeuvre } = state;
  const ours = manoeuvre && manoeuvre.status !== "advised";
  const [title, reason] = manoeuvre ? describe(manoeuvre, engaged) : idle(state);
  write("next-title", title);
  write("next-reason", reason);
  const waiting = manoeuvre?.status === "needs confirming";
  $("next").classList.toggle("due", up && Boolean(ours || (manoeuvre && !engaged && !manoeuvre.due_in_s)));
  $("confirm").disabled = !up || !waiting;
  $("confirm").value = waiting ? manoeuvre.turn : "";
  $("cancel").disabled = !up || !(ours || state.zigzag);
}

function describe({ turn, text, status, reason }, engaged) {
  if (status === "under way") return [turn === "tack" ? "Tacking" : "Gybing", reason];
  const aside = status === "advised" && engaged ? "Advice only." : "";
  return [capital(text), `${aside} ${reason ?? ""}`.trim()];
}

function idle(state) {
  if (state.man_overboard) return ["Overboard", wayTo(state.man_overboard)];
  if (state.route_finished) return ["Finished", "The last mark is reached."];
  if (!state.mark) return ["No route", "Give it a mark, under Route."];
  if (!known(state.mark_distance_m)) return ["No advice", "The position is not known."];
  if (!known(state.twd_deg) && !state.motoring) return ["No advice", "The true wind is not known."];
  if (!state.advice) return ["Keep off", "Land is near ahead."];
  if (!known(state.eta_s)) return ["Stand on", "The current bars the mark."];
  if (state.course_change) return turning(state.course_change);
  return ["Stand on", state.motoring || state.settings.hold_track ? offTrack(state.cross_track_m) : `Stay on ${state.tack}.`];
}

function offTrack(metres) {
  if (Math.abs(metres) < ON_THE_LINE_M) return "On the line of the leg.";
  return `${distance(Math.abs(metres)).join(" ")} to ${metres < 0 ? "port" : "starboard"} of the leg.`;
}

function turning({ turn_deg: turn, due_in_s: due }) {
  const way = `to ${turn < 0 ? "port" : "starboard"}, on this tack.`;
  if (!due) return ["Turning", capital(way)];
  return [`Turn in ${fixed(Math.max(due, 1), 0)} s`, `${fixed(Math.abs(turn), 0)}° ${way}`];
}

/** For a crew that steers by hand. The waves' yaw is left out, or they would chase it. */
function showSteering({ course_deg: course, heading_deg: heading, wave_yaw_deg: waves, tack, motoring }) {
  const error = known(course) && known(heading) ? wrap(course - heading + (waves ?? 0)) : null;
  const side = error < 0 ? "port" : "starboard";
  const size = fixed(Math.abs(error), 0);
  const way = motoring ? capital(side) : tack === side ? "Up" : "Down";
  const turn = error < 0 ? `◀ ${way} ${size}°` : `${way} ${size}° ▶`;
  write("steer-by", error === null ? DASH : Math.abs(error) < ON_COURSE_DEG ? "On course" : turn);
  const reach = 50 * Math.min(Math.abs(error) / FULL_SCALE_DEG, 1);
  Object.assign($("steer-bar").style, { width: `${reach}%`, left: `${error < 0 ? 50 - reach : 50}%` });
  $("steer-bar").className = side;
}
