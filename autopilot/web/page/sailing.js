// The boat view's controls: how she is sailed, the alarms, the compass and the polar.

import { $, all, fill, make, remember, write } from "./dom.js";
import { agree, ask, tell } from "./sheet.js";
import { distance, fixed, useNorth } from "./words.js";

const degrees = (value) => `${value}°`;
const orOff = (words) => (value) => (value ? words(value) : "Off");
const SWITCHES = { hold_track: "Hold the leg", gust_response: "Ease in gusts", learn_polar: "Learn polar", keep_clear: "Keep clear", station_at_end: "At finish" };
const FIGURES = {
  closest_deg: ["Closest angle", degrees, [35, 40, 45, 50, 55, 60]],
  deepest_deg: ["Deepest angle", degrees, [120, 130, 140, 150, 160]],
  heel_limit_deg: ["Heel limit", degrees, [15, 20, 25, 30, 35]],
  wind_shift_deg: ["Wind shift", orOff(degrees), [0, 15, 20, 30, 45]],
  shallow_m: ["Shallow", orOff((value) => `${value} m`), [0, 2, 3, 5, 10, 20]],
  watch_minutes: ["Watch timer", orOff((value) => `${value} min`), [0, 10, 15, 20, 30, 60]],
  station_radius_m: ["Radius", (value) => distance(value).join(" "), [10, 20, 50, 100, 200, 500]],
  ship_clearance_m: ["Clearance", (value) => distance(value).join(" "), [100, 200, 300, 500, 926, 1852]],
};
const KEEPS_CLEAR = "On a course of its own, the pilot will alter for ships that send AIS. It sees no others, and only the land that it has been given.";
const POLAR_WINDS_KN = [6, 8, 10, 12, 16, 20];

let polar = { revision: null };

export function connectSailing(give, current, link, refresh) {
  const set = (key, value) => give("set", { settings: { [key]: value } });
  for (const button of all("[data-switch]")) {
    const key = button.dataset.switch;
    button.textContent = SWITCHES[key];
    button.onclick = async () => {
      const on = !current().settings[key];
      if (!on || key !== "keep_clear" || (await ask("Keep clear of ships?", ["Keep clear"], { details: [KEEPS_CLEAR] })) !== null) set(key, on);
    };
  }
  for (const button of all("[data-figure]")) {
    const [name, words, choices] = FIGURES[button.dataset.figure];
    button.append(make("small", {}, name), make("span"));
    button.onclick = async () => {
      const choice = await ask(name, choices.map(words));
      if (choice !== null) set(button.dataset.figure, choices[choice]);
    };
  }
  for (const button of all("[data-north]")) {
    button.onclick = () => {
      remember("north", button.dataset.north);
      refresh();
    };
  }
  $("level").onclick = () => give("level-compass");
  $("swing").onclick = () => give("swing-compass", { on: current().imu.doing !== "swinging" });
  $("forget-polar").onclick = async () => (await agree("Forget all that has been learnt of the polar?", "Forget")) && give("forget-polar");
  $("export-polar").onclick = () => exportPolar(link);
}

export function chooseNorth(state) {
  useNorth(remember("north") === "magnetic" ? state.variation_deg : null);
}

export function showSailing({ settings, imu, polar: summary }, link) {
  for (const button of all("#boat .order")) button.disabled = !link.up;
  for (const button of all("[data-switch]")) button.setAttribute("aria-pressed", settings[button.dataset.switch]);
  for (const button of all("[data-figure]")) {
    button.lastChild.textContent = FIGURES[button.dataset.figure][1](settings[button.dataset.figure]);
  }
  for (const button of all("[data-north]")) {
    button.setAttribute("aria-pressed", button.dataset.north === (remember("north") ?? "true"));
  }
  $("compass").hidden = !imu;
  write("compass-note", imu?.text ?? "");
  write("swing", imu?.doing === "swinging" ? "End swing" : "Swing");
  showPolar(summary, link);
}

function showPolar({ source, revision, sailed_minutes: minutes }, link) {
  const notes = {
    given: "It is the boat file's.",
    estimated: "It is all guessed from her length so far.",
    learnt: `Learnt in ${minutes} min of steady sailing. Bold is measured, and the rest is guessed.`,
  };
  write("polar-note", notes[source]);
  $("forget-polar").hidden = source !== "learnt";
  const wanted = `${revision} ${minutes}`;
  if (link.up && polar.revision !== wanted) {
    polar = { ...polar, revision: wanted };
    link.ask("api/polar", undefined, 5000).then((table) => (polar = { table, revision: wanted }), () => (polar.revision = null));
  }
  if (polar.table) fill("polar-table", polar.table, polarRows);
}

function polarRows({ twa_deg: angles, tws_kn: winds, speed_kn: speeds, measured }) {
  const nearest = (knots) => winds.reduce((best, wind, at) => (Math.abs(wind - knots) < Math.abs(winds[best] - knots) ? at : best), 0);
  const columns = [...new Set(POLAR_WINDS_KN.map(nearest))];
  const head = make("tr", {}, make("th", {}, "Knots"), ...columns.map((at) => make("th", {}, fixed(winds[at], 0))));
  const cell = (row, at) => make("td", { className: measured ? (measured[row][at] ? "measured" : "guessed") : "" }, fixed(speeds[row][at]));
  const rows = angles.flatMap((angle, row) => (angle < 35 ? [] : make("tr", {}, make("td", {}, `${fixed(angle, 0)}°`), ...columns.map((at) => cell(row, at)))));
  return [head, ...rows];
}

async function exportPolar(link) {
  try {
    const { file } = await link.ask("api/polar", undefined, 5000);
    const href = URL.createObjectURL(new Blob([file], { type: "text/plain" }));
    make("a", { href, download: "boat.pol" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch (error) {
    tell(error.message);
  }
}
