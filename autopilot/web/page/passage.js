// The passage view: the forecast, and the plan that is made from it, hour by hour.

import { $, fill, make, show, write } from "./dom.js";
import { circle, line } from "./pen.js";
import { ask, tell } from "./sheet.js";
import { upload } from "./upload.js";
import { bearing, capital, duration, figures, fixed, known, north } from "./words.js";

const LARGEST_FILE = 20e6;
const ON_TIME_S = 120;
const SLACK_KN = 0.1;
const LABELS_APART_PX = 46;
const LEAVES_THE_LINE = "In route mode she will then leave the straight line, and keep off only the land that the pilot has been given.";

export function connectPassage(give, link, state, refresh) {
  $("show-passage").onclick = () => {
    show("passage", "route");
    refresh();
  };
  $("load-forecast").onclick = () => $("forecast-file").click();
  $("forecast-file").onchange = () => load($("forecast-file").files[0]).catch((error) => tell(error.message));
  $("use-forecast").onclick = async () => {
    const on = !state().passage;
    const [question, details] = on ? ["Plan by the forecast?", [LEAVES_THE_LINE]] : ["Sail for the mark, with no plan?", []];
    if ((await ask(question, [on ? "Plan by it" : "Drop the plan"], { details })) !== null) give("forecast", { on });
  };
  $("sail-plan").onclick = async () => {
    if ((await ask("Stop holding the track?", ["Sail the plan"], { details: [LEAVES_THE_LINE] })) !== null) give("set", { settings: { hold_track: false } });
  };

  async function load(file) {
    if (!file) return;
    $("forecast-file").value = "";
    if (file.size > LARGEST_FILE) throw new Error(`${file.name} is over 20 MB. Ask for a smaller area.`);
    const { layers, notes } = await upload(link, "api/forecast", file);
    const details = [...layers.map(({ holds, covers }) => `${capital(holds)}: ${covers}.`), ...notes];
    if (state().passage) {
      if (await give("forecast", { on: true })) tell(details.join(" "));
    } else if ((await ask("Plan by this forecast?", ["Plan by it"], { details: [...details, LEAVES_THE_LINE], patient: true })) !== null) {
      give("forecast", { on: true });
    }
  }
}

export function showPassage(state, drawn, up) {
  const { passage } = state;
  const plan = passage?.plan;
  $("load-forecast").disabled = !up || !$("progress").hidden;
  $("use-forecast").disabled = $("sail-plan").disabled = !up;
  $("use-forecast").setAttribute("aria-pressed", Boolean(passage));
  $("sail-plan").hidden = !plan || plan.steered || !state.settings.hold_track;
  write("passage-note", standing(state));
  fill("passage-summary", plan ? summary(plan, state) : [], (rows) => rows.map((cells) => row("td", cells)));
  const hours = plan ? (drawn?.passage?.hours ?? []) : [];
  const heads = hours.length ? [row("th", ["UTC", `Track, ${north()}`, "Wind", "Current"])] : [];
  fill("passage-hours", hours.map(hour), (rows) => [...heads, ...rows.map((cells) => row("td", cells))]);
}

/** The route, a dot at each hour, and a ring at the point that she is sailing for. */
export function paintPassage(pen, { state, drawn, at }) {
  const plan = state.passage?.plan;
  if (!plan || !drawn?.passage) return;
  pen.stroke(line(drawn.passage.route.map(at)), "steering", 2.5, { alpha: 0.75 });
  let labelled = [-Infinity, 0];
  for (const { lat, lon, time } of drawn.passage.hours) {
    const [x, y] = at([lat, lon]);
    pen.fill(circle([x, y], 3), "steering");
    if (Math.hypot(x - labelled[0], y - labelled[1]) < LABELS_APART_PX) continue;
    labelled = [x, y];
    pen.text(time.slice(11), [x + 7, y + 10], "steering", { size: 11, align: "left" });
  }
  if (plan.aim) pen.stroke(circle(at([plan.aim.lat, plan.aim.lon]), 8), "steering", 2);
}

function standing({ passage, mark }) {
  if (!passage) return "No forecast is in use. With one, the pilot plans the way through the wind and the tide.";
  if (passage.trouble) return `No ${passage.plan ? "new " : ""}plan: ${passage.trouble}`;
  if (passage.plan) return passage.plan.steered ? "The advice follows this plan." : "This plan is only shown.";
  return mark ? "The passage is being planned." : "There is no mark to plan for.";
}

function summary(plan, { twd_deg: direction, tws_kn: speed }) {
  const late = plan.behind_s;
  return [
    [plan.marks > 1 ? `Arrive, ${plan.marks} marks on` : "Arrive", day(plan.arrive)],
    ["To go", duration(plan.eta_s)],
    ["On the plan", Math.abs(late) < ON_TIME_S ? "on time" : `${duration(Math.abs(late))} ${late > 0 ? "behind" : "ahead"}`],
    known(plan.forecast_tws_kn) && ["Wind forecast", `${bearing(plan.forecast_twd_deg)}, ${fixed(plan.forecast_tws_kn, 0)} kn`],
    ["Wind now", `${bearing(direction)}, ${fixed(speed, 0)} kn`],
    plan.forecast_issued && ["Forecast from", day(plan.forecast_issued)],
    plan.guessed_s && ["Past its end", duration(plan.guessed_s)],
  ].filter(Boolean);
}

function hour({ time, doing, cog_deg: track, sog_kn: speed, twd_deg: from, tws_kn: wind, current_set_deg: set, current_drift_kn: drift }) {
  const way = doing === "waiting" ? "wait" : `${{ motoring: "motor ", "short tacks": "tacks " }[doing] ?? ""}${figures(track)} ${fixed(speed)}`;
  return [time.endsWith("00:00Z") ? day(time).slice(0, -7) : time.slice(11, 16), way, `${figures(from)} ${fixed(wind, 0)}`, drift > SLACK_KN ? `${figures(set)} ${fixed(drift)}` : "slack"];
}

const day = (time) => `${new Date(time).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" })} ${time.slice(11)}`;
const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
