// What the crew on deck tells the pilot: the engine, a person in the water, and jogging the rudder.

import { $, all, write } from "./dom.js";
import { agree } from "./sheet.js";
import { bearing, distance, duration, known } from "./words.js";

const JOG_EVERY_MS = 200;
const LONGEST_JOG_MS = 10000;
let jogging = null;

export function connectDeck(give, current) {
  // Marking the place turns nothing, so it asks no question that would cost a boat length.
  $("mob").onclick = () => give("man-overboard");
  $("recovered").onclick = async () => (await agree("End man overboard, and forget the place?", "End it")) && give("man-overboard", { on: false });
  $("motor").onclick = async () => {
    const { motoring, wanted_mode: mode } = current();
    const question = motoring ? "Sail to the mark? She may turn to fill her sails." : "Motor straight to the mark, whatever the wind?";
    if (mode !== "route" || (await agree(question, motoring ? "Sail" : "Motor"))) give("motoring", { on: !motoring });
  };
  $("motoring-yes").onclick = () => give("motoring", { on: true });
  $("motoring-no").onclick = () => give("motoring", { on: false });

  const stop = () => {
    if (!jogging) return;
    clearInterval(jogging);
    jogging = null;
    give("jog");
  };
  for (const button of all("[data-jog]")) {
    let pressedAt = 0;
    const jog = async () => (await give("jog", { side: button.dataset.jog })) || stop();
    const repeat = () => (performance.now() - pressedAt < LONGEST_JOG_MS ? jog() : stop());
    button.onpointerdown = () => {
      stop();
      pressedAt = performance.now();
      jogging = setInterval(repeat, JOG_EVERY_MS);
      jog();
    };
    button.onclick = ({ detail: clicks }) => clicks || jog();
    button.onpointerleave = stop;
    button.oncontextmenu = (event) => event.preventDefault();
  }
  for (const name of ["pointerup", "pointercancel", "blur"]) addEventListener(name, stop);
}

export function wayTo({ bearing_deg: degrees, range_m: range }) {
  return known(range) ? `${bearing(degrees)} ${distance(range).join(" ")}` : "No position";
}

export function showDeck(state, up) {
  const jogs = state.wanted_mode === "standby" && state.drive.type !== "nmea";
  for (const button of all("[data-jog]")) Object.assign(button, { hidden: !jogs, disabled: !up });
  for (const button of all("[data-adjust]")) button.hidden = jogs;
  for (const id of ["mob", "motor", "recovered", "motoring-yes", "motoring-no"]) $(id).disabled = !up;
  $("motor").setAttribute("aria-pressed", state.motoring);
  $("motoring").hidden = !state.asks_motoring;

  const casualty = state.man_overboard;
  $("casualty").hidden = !casualty;
  if (!casualty) return;
  write("casualty-way", wayTo(casualty));
  write("casualty-note", `To the person, with drift${known(casualty.age_s) ? `, after ${duration(casualty.age_s)}` : ""}`);
}
