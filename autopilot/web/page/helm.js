// The first screen: the mode, the numbers and the steering buttons.

import { $, all, fit, write } from "./dom.js";
import { agree, ask, dismiss } from "./sheet.js";
import { DASH, FAR_M, bearing, capital, distance, duration, figures, fixed, known, north } from "./words.js";

const BY_WIND = ["wind", "apparent", "station"];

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
    button.onclick = async () => {
      const mode = button.dataset.engage;
      const doubt = mode === "route" && doubtAboutRoute(current());
      if (!doubt || (await agree(doubt, "Engage"))) give("engage", { mode });
    };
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
  $("key-now").className = `hatched ${state.tack === "port" ? "starboard" : "port"}`;
  $("key-other").className = `tinted ${state.tack ?? "starboard"}`;
  for (const button of all("[data-adjust]")) button.disabled = !up || !engaged;
  for (const button of all("[data-engage]")) {
    const chosen = button.dataset.engage === state.wanted_mode;
    button.disabled = !up;
    button.setAttribute("aria-pressed", chosen);
    const inForce = state.mode === state.wanted_mode && !state.rudder_held;
    button.firstChild.textContent = !chosen ? (lack(state, button.dataset.engage) ?? "Engage") : inForce ? "Engaged" : "Waiting";
  }
  $("go-round").disabled = !up || !engaged || !state.tack || (state.motoring && !BY_WIND.includes(state.mode));
  write("go-round-word", upwind(state) ? "Tack…" : "Gybe…");
}

function doubtAboutRoute({ wanted_mode: mode, route_finished: finished, mark, mark_distance_m: metres }) {
  if (finished) return "The route is finished. Turn back to its first mark?";
  return mode !== "route" && metres > FAR_M && `Turn for ${mark.name}, ${distance(metres).join(" ")} away?`;
}

/** Why a mode would be refused, if that is plain already. The button still asks, and gets the whole reason. */
function lack({ drive, sensors, motoring }, mode) {
  if (!drive.ready) return "No drive";
  if (sensors.wind === "absent" && mode !== "heading" && !(motoring && mode === "route")) return "No wind";
  return sensors.gps === "absent" && ["route", "station"].includes(mode) ? "No GPS" : null;
}

const upwind = (state) => Math.abs(state.twa_deg ?? 0) <= 90;

function showMode(state, engaged, replay) {
  const fallen = state.wanted_mode !== state.mode && `Fallen back from ${state.wanted_mode}`;
  const doing = { heading: "On a heading", wind: "By the wind", apparent: "Wind angle", route: "To the mark", station: "Staying here", manual: "By radio" };
  let [mode, note] = [state.mode, fallen || doing[state.mode] || "You have the helm"];
  if (state.motoring && !fallen) note = engaged ? "Under motor" : "Motoring by hand";
  if (Math.abs(state.gust_ease_deg) >= 3) note = state.gust_ease_deg < 0 ? "Feathering" : "Bearing away";
  if (state.rudder_held) [mode, note] = ["Held", "Not steering"];
  if (!state.drive.type) [mode, note] = ["Tactician", "You have the helm"];
  if (state.sails && state.sails.advised !== state.sails.set && !fallen) note = `Change to ${state.sails.names[state.sails.advised - 1]}`;
  if (replay) [mode, note] = ["Replay", state.time?.replace("T", " ").replace("Z", " UTC") ?? duration(state.t)];
  if (state.playback?.loaded && state.playback.at_s === state.playback.length_s) note = "The log has ended.";
  write("mode", mode);
  write("mode-note", state.zigzag ? "Zigzagging" : note);
  $("mode-note").classList.toggle("plain", note === "You have the helm");
  fit($("mode-note"));
  $("mode").classList.toggle("engaged", engaged && !state.rudder_held);
}

function showNumbers(state, engaged) {
  const figure = (id, text, unit) => {
    write(id, text);
    $(id).dataset.unit = text === DASH ? "" : unit;
  };
  const absent = (sensor, words) => (state.sensors[sensor] === "absent" ? words : "");
  const { stw_kn: throughWater, polar_kn: target } = state;
  // A crew that steers has its course in the instruction, and must not find another here.
  const course = engaged ? state.course_deg : null;
  write("course-label", known(course) ? "Course" : "Heading");
  figure("course", figures(course ?? state.heading_deg), north());
  write("heading", known(course) ? `now ${bearing(state.heading_deg)}` : absent("compass", "no compass"));

  write("speed-label", known(throughWater) ? "Speed" : "GPS speed");
  figure("speed", fixed(throughWater ?? state.sog_kn), "kn");
  write("polar", known(throughWater) && target > 1 ? `${fixed((100 * throughWater) / target, 0)}% polar` : absent("log", "no log"));

  const apparent = state.wanted_mode === "apparent";
  const [blowing, angle] = apparent ? [state.aws_kn, state.awa_deg] : [state.tws_kn, state.twa_deg];
  write("wind-label", apparent ? "Apparent" : state.wind_inferred ? "Est. wind" : "True wind");
  figure("wind", fixed(blowing, blowing < 20 ? 1 : 0), "kn");
  write("wind-angle", known(angle) ? `${fixed(Math.abs(angle), 0)}° ${angle < 0 ? "port" : "stbd"}` : absent("wind", "no vane"));
  $("wind-angle").className = state.tack ?? "";

  const { station } = state;
  write("mark-name", station ? "Station" : (state.mark?.name ?? "No mark"));
  figure("distance", ...distance(station ? station.range_m : state.mark_distance_m));
  write("eta", station ? `of ${distance(station.radius_m).join(" ")}` : duration(state.eta_s) || absent("gps", "no GPS"));
  for (const part of all("#numbers :is(b, span, label)")) fit(part);
}
