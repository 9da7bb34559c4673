// The controls of a replay: pause, speed, a scrubber, and the manoeuvres to jump to.

import { $, write } from "./dom.js";
import { ask, tell } from "./sheet.js";
import { capital, clock } from "./words.js";

const SPEEDS = [1, 2, 5, 10, 30, 100];
const ANSWER_MS = 5000;
let scrubbing = false;

export function connectPlayer(link, current) {
  const control = (change) => link.ask("api/replay", change, ANSWER_MS).catch((error) => tell(error.message));
  $("pause").onclick = () => control({ paused: !current().playback.paused });
  $("pace").onclick = async () => {
    const choice = await ask("Play at", SPEEDS.map((speed) => `${speed}×`));
    if (choice !== null) control({ speed: SPEEDS[choice] });
  };
  $("turns").onclick = async () => {
    const { manoeuvres = [] } = (await control()) ?? {};
    const label = ({ turn, onto, time, at_s: at }) => `${time?.slice(-9, -1) ?? clock(at)} ${capital(turn)} to ${onto}`;
    const choice = await ask("Go to", manoeuvres.map(label), { listed: true, patient: true });
    if (choice !== null) control({ at_s: manoeuvres[choice].at_s });
  };

  // One jump is on its way at a time, and the last place that was asked for always goes.
  let sent = null;
  $("scrubber").oninput = async () => {
    if (scrubbing) return;
    scrubbing = true;
    do await control({ at_s: (sent = Number($("scrubber").value)) });
    while (sent !== Number($("scrubber").value));
    scrubbing = false;
  };
}

export function showPlayer({ playback }, up) {
  if (!playback) return;
  const { at_s: at, length_s: length, loaded, paused, speed, manoeuvres } = playback;
  write("pause", paused ? "Play" : "Pause");
  write("pace", `${speed}×`);
  write("played", `${clock(at)} of ${clock(length)}${loaded ? "" : ", loading"}`);
  for (const id of ["pause", "pace", "scrubber"]) $(id).disabled = !up;
  $("turns").disabled = !up || !manoeuvres;
  $("scrubber").max = length;
  if (!scrubbing && !$("scrubber").matches(":active")) $("scrubber").value = at;
}
