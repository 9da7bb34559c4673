// What must not be missed: alarms, a lost link, and a tack that is coming.

import { $, fill, make, write } from "./dom.js";
import { silenced, sound } from "./sound.js";
import { duration } from "./words.js";

const ALARM_EVERY_MS = 1200;
const LOST_EVERY_MS = 6000;
const TOKEN_PROBLEMS = {
  given: "That token is wrong.",
  kept: "The pilot's token has changed.",
  none: "This pilot needs its token.",
};
let soundedAt = 0;
let called = "";
let acknowledged = new Set();
let allShown = false;
let lossSilenced = false;

export function connectWarnings(refresh) {
  $("more-alarms").onclick = () => {
    allShown = !allShown;
    refresh();
  };
  $("hush").onclick = () => {
    lossSilenced = true;
    refresh();
  };
}

export function showWarnings(state, link) {
  const sounding = link.up && state.alarm_sounding;
  const replay = document.body.matches(".replay");
  showAlarms(state?.alarms ?? [], state?.alarm_sounding);
  $("acknowledge").hidden = !sounding;
  $("acknowledge").disabled = !link.up;
  $("sound").hidden = !silenced() || replay;
  document.body.classList.toggle("sounding", sounding && !replay);
  document.title = sounding ? "ALARM · Helm" : link.up ? "Helm" : "No link · Helm";
  lossSilenced &&= !link.up;
  const lossSounds = !link.up && Boolean(state) && !replay && !lossSilenced;
  showLink(state, link, lossSounds);

  if (replay) return;
  if (sounding) repeat("alarm", ALARM_EVERY_MS);
  else if (lossSounds) repeat("lost", LOST_EVERY_MS);
  else if (link.up) call(state);
}

/** The gravest is always in view, and so is the gravest that the crew has yet to silence. */
function showAlarms(alarms, sounding) {
  const codes = alarms.map(({ code }) => code);
  acknowledged = new Set(sounding ? codes.filter((code) => acknowledged.has(code)) : codes);
  const fresh = codes.find((code) => !acknowledged.has(code));
  const rows = alarms.map((alarm, at) => ({ ...alarm, hidden: !allShown && at > 0 && alarm.code !== fresh }));
  const hidden = rows.filter((row) => row.hidden).length;
  allShown &&= alarms.length > 1;
  $("alarm").hidden = !alarms.length;
  $("more-alarms").hidden = !hidden && !allShown;
  write("more-alarms", hidden ? `+${hidden} more` : "Fewer");
  fill("alarm-list", rows, () => rows.map(alarmRow));
}

function alarmRow({ text, active, hidden }) {
  const [action] = text.match(/^.*?\.(?= )/) ?? [text];
  return make("li", { className: active ? "" : "earlier", hidden }, make("b", {}, action), text.slice(action.length));
}

function showLink(state, link, lossSounds) {
  const locked = link.refusal?.status === 401;
  document.body.dataset.link = link.up ? "up" : "down";
  $("locked").hidden = !locked;
  $("no-link").hidden = locked;
  $("hush").hidden = !lossSounds;
  if (locked) write("token-problem", TOKEN_PROBLEMS[link.refusedToken]);
  if (link.refusal) write("no-link-text", link.refusal.message);
  else if (state) {
    const risk = state.mode !== "standby" ? " The pilot may still be steering." : state.drive.type ? "" : " Do not steer by this advice.";
    write("no-link-text", `No link for ${duration((Date.now() - link.heardAt) / 1000)}.${risk}`);
  }
}

function repeat(name, every) {
  if (Math.abs(Date.now() - soundedAt) < every) return;
  soundedAt = Date.now();
  sound(name);
}

/** Once at the warning, and once when it is due. Before a start, the first mark's tacks mean nothing. */
function call({ manoeuvre, mode, drive, cancelled, start }) {
  const advice = (!drive.type || mode === "route") && !cancelled && !(start?.seconds > 0);
  const wanted = manoeuvre && (manoeuvre.status !== "advised" || advice);
  const now = wanted ? `${manoeuvre.turn} ${manoeuvre.due_in_s > 0}` : "";
  if (now && now !== called) repeat("call", ALARM_EVERY_MS);
  called = now;
}
