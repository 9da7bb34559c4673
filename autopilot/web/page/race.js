// The race view: the start, the course, and the figures that a helmsman sails by.

import { $, all, fit, make, remember, write } from "./dom.js";
import { ask, tell } from "./sheet.js";
import { DASH, clock, distance, figures, fixed, known, north, toTrue } from "./words.js";

const MOST_LAPS = 5;
const course = { laps: 2, leave_to: "port", gate: false };
let bearingTyped = false;

export function connectRace(give, changeRoute) {
  for (const button of all("[data-ping]")) button.onclick = () => give("start-line", { end: button.dataset.ping });
  for (const button of all("[data-timer]")) button.onclick = () => give("start-timer", { seconds: Number(button.dataset.timer) });
  $("sync").onclick = () => give("sync-timer");
  $("clear-start").onclick = async () => {
    const choice = await ask("Clear which?", ["The timer", "The line"]);
    if (choice !== null) give(["start-timer", "start-line"][choice], { on: false });
  };

  $("course-range").value = remember("range") ?? "1.0";
  $("course-bearing").onfocus = () => (bearingTyped = true);
  const option = (id, change) => ($(id).onclick = () => Object.assign(course, change()) && showCourse());
  option("laps", () => ({ laps: (course.laps % MOST_LAPS) + 1 }));
  option("side", () => ({ leave_to: course.leave_to === "port" ? "starboard" : "port" }));
  option("gate", () => ({ gate: !course.gate }));
  for (const button of all("[data-shape]")) button.onclick = () => setCourse(button, changeRoute);
  showCourse();
  for (const button of all("[data-expect]")) button.onclick = () => expect(Number(button.dataset.expect), give);
  $("expect-off").onclick = () => give("expect", { on: false });
  for (const box of all(".figures")) {
    box.append(...[0, 1, 2, 3].map(() => make("div", {}, make("label"), make("b"), make("span"))));
  }
}

function showCourse() {
  $("laps").lastChild.textContent = course.laps;
  $("side").lastChild.textContent = course.leave_to === "port" ? "Port" : "Stbd";
  $("gate").setAttribute("aria-pressed", course.gate);
}

const typed = (id) => Number($(id).value.replace(",", ".").trim() || NaN);

function expect(way, give) {
  const [degrees, minutes] = ["expect-degrees", "expect-minutes"].map(typed);
  if (!(degrees >= 0 && degrees <= 90)) return tell("Give the shift in degrees, from 0 to 90.");
  if (!(minutes >= 1 && minutes <= 1440)) return tell("Give the time in minutes, from 1 to 1440.");
  give("expect", { degrees: way * degrees, seconds: 60 * minutes });
}

function expectation({ by, turn_deg: turn, seconds, believed_deg: believed }) {
  const said = `${fixed(Math.abs(turn), 0)}° ${turn < 0 ? "left" : "right"} in ${Math.ceil(seconds / 60)} min`;
  const weight = Math.abs(believed) < Math.abs(turn) / 5 ? "The real wind has overruled it." : `The pilot counts on ${fixed(Math.abs(believed), 0)}°.`;
  return `${by === "crew" ? "You expect" : "The forecast has"} ${said}. ${weight}`;
}

function setCourse(button, changeRoute) {
  const [degrees, miles] = ["course-bearing", "course-range"].map(typed);
  if (!(degrees >= 0 && degrees <= 360)) return tell("Give the bearing of the first mark, from 0 to 360.");
  if (!(miles >= 0.02 && miles <= 10)) return tell("Give its range, from 0.02 to 10 nautical miles.");
  remember("range", $("course-range").value);
  const laid = { ...course, shape: button.dataset.shape, bearing_deg: toTrue(degrees), range_m: miles * 1852 };
  const question = `${button.textContent}, ${course.laps} ${course.laps > 1 ? "laps" : "lap"}, marks to ${course.leave_to}?`;
  changeRoute(question, [["Set it", "course", { course: laid }]]);
}

export function showRace(state, up) {
  const { start } = state;
  showFigures($("start-figures"), startFigures(start));
  showFigures($("target-figures"), targetFigures(state));
  showFigures($("helm-figures"), start?.seconds > 0 ? startFigures(start) : targetFigures(state));
  for (const button of all("#race .order")) button.disabled = !up;
  for (const button of all("[data-ping]")) button.setAttribute("aria-pressed", Boolean(start?.[button.dataset.ping]));
  const expected = state.outlook?.expected;
  write("expected", expected ? expectation(expected) : "");
  $("expect-off").disabled = !up || expected?.by !== "crew";
  $("sync").disabled = !up || !known(start?.seconds);
  $("clear-start").disabled = !up || !start;
  write("course-north", `Bearing, °${north()}`);
  // Until the crew types the committee's, the wind's mean is the best guess.
  const wind = state.outlook?.mean_deg ?? state.twd_deg;
  if (!bearingTyped && known(wind)) $("course-bearing").value = figures(wind).slice(0, 3);
}

function startFigures(start) {
  const { seconds, distance_m: metres, burn_s: burn, burn_by: by, favoured, bias_deg: bias, bias_m: gain } = start ?? {};
  const [away, unit] = distance(known(metres) ? Math.abs(metres) : null);
  return [
    [seconds < 0 ? "Racing" : "Gun in", known(seconds) ? clock(seconds) : DASH, "", ""],
    [metres < 0 ? "Over by" : "Line", away, unit, ""],
    [burn < -0.5 ? "Late by" : "Burn", known(burn) ? fixed(Math.abs(burn), 0) : DASH, "s", known(burn) ? (by === "this course" ? "as you go" : "if you turn") : ""],
    ["Bias", known(bias) ? `${fixed(bias, 0)}°` : DASH, "", favoured ? `${favoured} +${fixed(gain, 0)} m` : ""],
  ];
}

function targetFigures({ polar_target: target, vmg_kn: vmg, layline_s: laylines }) {
  const layline = (tack) => {
    const seconds = laylines?.[tack];
    return [tack === "port" ? "Port lay" : "Stbd lay", known(seconds) ? clock(seconds) : DASH, "", seconds < 0 ? "overstood" : ""];
  };
  const share = target && known(vmg) && target.vmg_kn ? `${fixed(Math.max((100 * vmg) / target.vmg_kn, 0), 0)}%` : "";
  return [
    ["Target", fixed(target?.speed_kn), "kn", target ? `at ${fixed(target.twa_deg, 0)}°` : ""],
    ["VMG", known(vmg) ? fixed(Math.abs(vmg)) : DASH, "kn", share],
    layline("port"),
    layline("starboard"),
  ];
}

function showFigures(box, cells) {
  if (!box.clientWidth) return;
  cells.forEach(([name, value, unit, note], at) => {
    const [label, figure, span] = box.children[at].children;
    [label.textContent, figure.textContent, span.textContent] = [name, value, note];
    figure.dataset.unit = value === DASH ? "" : unit;
    for (const part of [figure, span]) fit(part);
  });
}
