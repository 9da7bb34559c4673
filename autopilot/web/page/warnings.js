// What must not be missed: alarms, a lost link, and a tack that is coming.

import { $, fill, make, write } from "./dom.js";
import { silenced, sound } from "./sound.js";
import { duration } from "./words.js";

const ALARM_EVERY_MS = 1200;
const LOST_EVERY_MS = 6000;
let soundedAt = 0;
let called = "";

export function showWarnings(state, link) {
  const alarms = state?.alarms ?? [];
  const sounding = link.up && state.alarm_sounding;
  $("alarm").hidden = !alarms.length;
  $("acknowledge").hidden = !sounding;
  $("acknowledge").disabled = !link.up;
  $("sound").hidden = !silenced();
  document.body.classList.toggle("sounding", sounding && !document.body.matches(".replay"));
  document.title = sounding ? "ALARM · Helm" : link.up ? "Helm" : "No link · Helm";
  fill("alarm-list", alarms, () => alarms.map(({ text, active }) => make("li", { className: active ? "" : "earlier" }, text)));
  showLink(state, link);

  if (document.body.matches(".replay")) return;
  if (sounding) repeat("alarm", ALARM_EVERY_MS);
  else if (!link.up && state && state.mode !== "standby") repeat("lost", LOST_EVERY_MS);
  else if (link.up) call(state);
}

function showLink(state, link) {
  const locked = link.refusal?.status === 401;
  document.body.dataset.link = link.up ? "up" : "down";
  $("locked").hidden = !locked;
  $("no-link").hidden = locked;
  if (link.refusal) write("no-link", link.refusal.message);
  else if (state) {
    const steering = state.mode === "standby" ? "" : " The pilot may still be steering.";
    write("no-link", `No link for ${duration((Date.now() - link.heardAt) / 1000)}.${steering}`);
  }
}

function repeat(name, every) {
  if (Math.abs(Date.now() - soundedAt) < every) return;
  soundedAt = Date.now();
  sound(name);
}

/** Once at the warning, and once when it is due. */
function call({ manoeuvre, mode, drive }) {
  const wanted = manoeuvre && (manoeuvre.status !== "advised" || !drive.type || mode === "route");
  const now = wanted ? `${manoeuvre.turn} ${manoeuvre.due_in_s > 0}` : "";
  if (now && now !== called) repeat("call", ALARM_EVERY_MS);
  called = now;
}
