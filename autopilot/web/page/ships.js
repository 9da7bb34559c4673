// Other vessels: on the chart, and in a list where one can be silenced.

import { $, all, fill, make, show, write } from "./dom.js";
import { RADIAN } from "./globe.js";
import { circle, line, placed } from "./pen.js";
import { ask } from "./sheet.js";
import { bearing, distance, duration, fixed, known } from "./words.js";

const VESSEL = new Path2D("M0-11 6 8H-6Z");
const DIAMOND = new Path2D("M0-7 7 0 0 7-7 0Z");
const BEACON = new Path2D("M-6-6 6 6M6-6-6 6M9 0A9 9 0 1 0-9 0A9 9 0 1 0 9 0");
const VECTOR_MINUTES = 6;
const UNDER_WAY_KN = 0.5;
const UNHEARD_S = 90;
const MOST_LISTED = 20;
const MOST_LABELS = 8;
const ALARMS = ["ship-close", "cannot-keep-clear", "distress-beacon", "keeping-clear"];
const KINDS = { "class-a": "Class A", "class-b": "Class B", aid: "Aid", "virtual-aid": "Virtual aid", beacon: "Beacon", obstacle: "Obstacle" };

export const nameOf = ({ name, mmsi }) => name ?? `MMSI ${String(mmsi).padStart(9, "0")}`;
export const gravest = ({ traffic }) => traffic.filter(({ danger, silenced }) => danger && !silenced).sort((a, b) => (a.tcpa_s || 1e6) - (b.tcpa_s || 1e6))[0];
export const passing = ({ cpa_m: metres, tcpa_s: seconds }) => (seconds ? `${distance(metres).join(" ")} off in ${duration(seconds)}` : "drawing away");

let order = [];

export function connectShips(give, current, refresh) {
  for (const button of all("[data-ships]")) {
    button.onclick = () => {
      order = [];
      show("ships", "boat");
      refresh();
    };
  }
  $("targets").onclick = async ({ target: tapped }) => {
    const key = tapped.closest("button")?.value;
    const ship = current().traffic.find((each) => keyOf(each) === key);
    if (!ship) return;
    const answer = ship.silenced ? "Warn again" : "Silence";
    const effect = ship.silenced ? [] : ["Silence stops her alarms for 30 minutes. No tack is made into her, even so."];
    const which = known(ship.mmsi) ? { mmsi: ship.mmsi } : { name: ship.name };
    if ((await ask(nameOf(ship), [answer], { details: [...particulars(ship), ...effect] })) !== null) {
      give("silence-target", { ...which, on: !ship.silenced });
    }
  };
}

export function showShips(state, up) {
  $("alarm-ships").hidden = !state.alarms.some(({ code, active }) => active && ALARMS.includes(code));
  $("chart-ships").hidden = !state.traffic.length;
  if (document.body.dataset.view !== "ships") return;
  for (const button of all("#ships .order")) button.disabled = !up;
  write("ships-note", `${state.traffic.length ? "" : "No AIS target is heard. "}Many boats have no AIS. Keep a lookout.`);
  // A row stays where it is, so that none moves under a thumb. A newcomer goes last, or first if she is a danger.
  const ships = new Map(state.traffic.slice(0, MOST_LISTED).map((ship) => [keyOf(ship), ship]));
  const fresh = [...ships.keys()].filter((key) => !order.includes(key));
  const isGrave = (key) => ships.get(key).danger || ships.get(key).distress;
  order = [...fresh.filter(isGrave), ...order.filter((key) => ships.has(key)), ...fresh.filter((key) => !isGrave(key))];
  fill("targets", order, (keys) => keys.map((value) => make("li", {}, make("button", { value }, make("b"), make("span"), make("span")))));
  for (const button of all("#targets button")) {
    const ship = ships.get(button.value);
    const where = known(ship.range_m) ? `${distance(ship.range_m).join(" ")} on ${bearing(ship.bearing_deg)}` : "no range";
    const doing = [ship.distress && "Distress", known(ship.cpa_m) && passing(ship), ship.silenced && "silenced"];
    [nameOf(ship), where, doing.filter(Boolean).join(", ")].forEach((text, at) => (button.children[at].textContent = text));
    button.classList.toggle("grave", (ship.danger || ship.distress) && !ship.silenced);
    button.disabled = !up || document.body.matches(".replay");
  }
}

/** Each vector has a dot for every minute, as the boat's own has for one. Nothing relies on colour. */
export function paintShips(pen, { state, at, scale }, pointer) {
  const labelled = [];
  const ships = state.traffic.filter(({ lat }) => known(lat)).map((ship) => ({ ...ship, point: at([ship.lat, ship.lon]) }));
  for (const ship of ships.slice().reverse()) {
    const grave = isMarked(ship, state);
    const colour = grave ? "danger" : "dim";
    const moving = ship.sog_kn >= UNDER_WAY_KN && known(ship.cog_deg);
    if (moving) vector(pen, ship, colour, scale);
    if (!pen.holds(ship.point)) {
      if (grave) pointer(pen, ship.point, "danger");
      continue;
    }
    if (moving && ship.age_s > UNHEARD_S) pen.stroke(circle(ship.point, ship.doubt_m / scale), colour, 1, { dash: [3, 4] });
    const heading = ship.heading_deg ?? (moving ? ship.cog_deg : null);
    const size = Math.max(1, (ship.length_m ?? 0) / scale / 19);
    const shape = outline(ship, heading, size);
    pen.stroke(shape, "sea", 5);
    if (ship.kind !== "beacon") pen.fill(shape, grave ? colour : "sea");
    pen.stroke(shape, grave ? colour : "ink", ship.kind === "beacon" ? 2.5 : 1.5, { dash: ship.kind === "virtual-aid" ? [2, 3] : [] });
  }
  for (const ship of ships.filter(({ point }) => pen.holds(point))) {
    const [x, y] = ship.point;
    if (labelled.length >= MOST_LABELS || labelled.some(([left, top]) => Math.abs(left - x) < 90 && Math.abs(top - y) < 16)) continue;
    labelled.push([x, y]);
    const [words, grave] = [nameOf(ship).slice(0, 20), isMarked(ship, state)];
    const half = words.length * 3.8;
    pen.text(words, [Math.max(half, Math.min(x, pen.width - half)), y + (y > pen.height - 30 ? -19 : 19)], grave ? "danger" : "dim", { size: 11, weight: grave ? 800 : 600 });
  }
}

const keyOf = ({ mmsi, name }) => (known(mmsi) ? `#${mmsi}` : `=${name}`);
const isMarked = (ship, { keeping_clear: doing }) => ship.danger || ship.distress || Boolean(doing && keyOf(doing) === keyOf(ship));

function outline({ kind, point, length_m: length }, heading, size) {
  if (kind === "beacon") return placed(BEACON, point, 0);
  if (kind.endsWith("aid")) return placed(DIAMOND, point, 0);
  return known(heading) && kind !== "obstacle" ? placed(VESSEL, point, heading, size) : circle(point, length ? Math.max(5, 9.5 * size * (size > 1)) : 5);
}

function vector(pen, { point: [x, y], sog_kn: knots, cog_deg: course }, colour, scale) {
  const minute = (knots * 1852) / 60 / scale;
  const after = (minutes) => [x + minutes * minute * Math.sin(course * RADIAN), y - minutes * minute * Math.cos(course * RADIAN)];
  pen.stroke(line([[x, y], after(VECTOR_MINUTES)]), colour, colour === "danger" ? 2.5 : 1);
  for (let minutes = 1; minutes <= VECTOR_MINUTES && minute > 7; minutes++) pen.fill(circle(after(minutes), colour === "danger" ? 3 : 1.8), colour);
}

function particulars(ship) {
  const what = [KINDS[ship.kind], ship.length_m && `${fixed(ship.length_m, 0)} m`, ship.name && known(ship.mmsi) && `MMSI ${ship.mmsi}`];
  const going = known(ship.sog_kn) ? `${fixed(ship.sog_kn)} kn on ${bearing(ship.cog_deg)}. ` : "";
  return [`${what.filter(Boolean).join(", ")}.`, `${going}${known(ship.age_s) ? `Heard ${duration(ship.age_s)} ago.` : "No position."}`];
}
