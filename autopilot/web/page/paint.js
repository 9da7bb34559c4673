// Paints the chart, north up, from the water to the labels.

import { paintCoastalPolicy, paintLand } from "./coast.js";
import { RADIAN } from "./globe.js";
import { paintPassage } from "./passage.js";
import { circle, line, placed } from "./pen.js";
import { paintPolicy } from "./policy.js";
import { paintShips } from "./ships.js";
import { bearing, fixed, known } from "./words.js";

const HULL = new Path2D("M0-17C7-8 8 4 5.5 14H-5.5C-8 4-7-8 0-17Z");
const ARROW = new Path2D("M0-13 7-2H2.5V13H-2.5V-2H-7Z");
const RIPPLE = new Path2D("M0 9C3 5-3 1 0-3V-9M-3-5 0-9 3-5");
const PIN = new Path2D("M0-7 6 5H-6Z");
const COMMITTEE = new Path2D("M-6-6H6V6H-6Z");
const CORNER_PX = 42;
const SLACK_KN = 0.1;
const RIPPLES_PX = 64;
const LONGEST_GAP_S = 30;
const SCALE_BARS = [[10, "10 m"], [20, "20 m"], [50, "50 m"], [100, "100 m"], [200, "200 m"], [500, "500 m"]]
  .concat([0.5, 1, 2, 5, 10, 20, 50, 100, 200].map((miles) => [miles * 1852, `${miles} nm`]));

export function paint(pen, scene) {
  const { state, at } = scene;
  current(pen, state);
  if (known(state.lat) && !state.station) paintPolicy(pen, scene);
  paintCoastalPolicy(pen, scene);
  paintLand(pen, scene);
  paintPassage(pen, scene);
  track(pen, scene);
  startLine(pen, scene);
  marks(pen, scene);
  station(pen, scene);
  paintShips(pen, scene, pointer);
  casualty(pen, scene);
  if (known(state.lat)) boat(pen, state, at([state.lat, state.lon]), scene.scale);
  margins(pen, scene);
}

function current(pen, { current_drift_kn: drift, current_set_deg: set }) {
  if (!(drift > SLACK_KN)) return;
  const ripples = new Path2D();
  for (let row = 0, y = RIPPLES_PX / 2; y < pen.height; row++, y += RIPPLES_PX * 0.87) {
    for (let x = (row % 2 ? 0.25 : 0.75) * RIPPLES_PX; x < pen.width; x += RIPPLES_PX) {
      ripples.addPath(placed(RIPPLE, [x, y], set, Math.min(0.6 + 0.4 * drift, 1.5)));
    }
  }
  pen.stroke(ripples, "current", 1.2, { alpha: 0.33 });
}

function station(pen, { state, at, scale }) {
  if (!state.station) return;
  const { lat, lon, radius_m: radius } = state.station;
  pen.stroke(circle(at([lat, lon]), radius / scale), "ink", 1.5, { dash: [6, 4] });
}

function track(pen, { state, track: rows, at }) {
  const paths = { port: new Path2D(), starboard: new Path2D(), dim: new Path2D() };
  const fixes = [...rows.filter(({ t }) => t < state.t), state].filter(({ lat }) => known(lat));
  fixes.slice(1).forEach((to, index) => {
    const from = fixes[index];
    const ends = [at([from.lat, from.lon]), at([to.lat, to.lon])];
    if (to.t - from.t < LONGEST_GAP_S && ends.some((end) => pen.holds(end, -200))) line(ends, paths[to.tack ?? "dim"]);
  });
  for (const path of Object.values(paths)) pen.stroke(path, "sea", 5, { alpha: 0.8 });
  for (const [colour, path] of Object.entries(paths)) pen.stroke(path, colour, 2);
}

function marks(pen, { state, drawn, at, scale }) {
  const next = state.mark?.number ?? Infinity;
  const listed = (drawn?.marks ?? []).map((mark) => ({ ...mark, point: at([mark.lat, mark.lon]) }));
  const ahead = listed.filter(({ number }) => number >= next);
  pen.stroke(line(ahead.map(({ point }) => point)), "dim", 1.2, { dash: [1, 5] });
  const labelled = [];
  const inView = [...ahead, ...listed.filter(({ number }) => number < next)].filter(({ point }) => pen.holds(point, -40));
  for (const { number, point, gate } of inView.slice().reverse()) {
    if (number === next && !gate) {
      const arrival = circle(point, drawn.arrival_radius_m / scale);
      pen.fill(arrival, "sea", 0.85);
      pen.stroke(arrival, "ink", 1, { alpha: 0.6 });
    }
    for (const place of gate?.map(at) ?? [point]) {
      const buoy = circle(place, number === next ? 7 : 5);
      pen.fill(buoy, number < next ? "sea" : "buoy");
      pen.stroke(buoy, number < next ? "dim" : "ink", 1.5);
    }
  }
  for (const { number, name, leave_to: side, point: [x, y] } of inView) {
    if (labelled.some(([left, top]) => Math.abs(left - x) < 90 && Math.abs(top - y) < 18)) continue;
    labelled.push([x, y]);
    const words = (name.length > 24 ? `${name.slice(0, 23)}…` : name) + (side && number === next ? `, to ${side}` : "");
    const underCorner = y < CORNER_PX + 26 && Math.abs(x - pen.width / 2) > pen.width / 2 - 3.5 * CORNER_PX;
    const half = words.length * (number === next ? 4.6 : 3.7);
    pen.text(words, [Math.max(half, Math.min(x, pen.width - half)), y + (underCorner || y < 28 ? 19 : -18)], number === next ? "ink" : "dim", { size: number === next ? 15 : 12, weight: 700 });
  }
  const beyond = ahead[0] && !pen.holds(ahead[0].point) ? ahead[0].point : null;
  if (beyond) pointer(pen, beyond);
}

function startLine(pen, { state: { start }, at }) {
  const ends = [start?.pin, start?.boat].map((end) => end && at([end.lat, end.lon]));
  if (ends.every(Boolean)) pen.stroke(line(ends), "ink", 2, { dash: [7, 5] });
  ends.forEach((end, isBoat) => {
    if (!end) return;
    const shape = placed(isBoat ? COMMITTEE : PIN, end, 0);
    pen.fill(shape, "buoy");
    pen.stroke(shape, "ink", 1.5);
  });
}

/** A ring where the person went in, and a buoy where they have drifted to. */
function casualty(pen, { state: { man_overboard: person }, at }) {
  if (!person?.marked) return;
  const [marked, now] = [person.marked, person].map(({ lat, lon }) => at([lat, lon]));
  pen.stroke(line([marked, now]), "danger", 1.5, { dash: [2, 4] });
  pen.stroke(circle(marked, 4), "danger", 1.5);
  if (person.earlier) pen.stroke(circle(at([person.earlier.lat, person.earlier.lon]), 9), "danger", 1.5);
  pen.stroke(circle(now, 9), "danger", 5);
}

/** Toward a mark or a ship that is off the chart. */
function pointer(pen, [x, y], colour = "buoy") {
  const [right, down] = [x - pen.width / 2, y - pen.height / 2];
  const share = Math.min((pen.width / 2 - 18) / Math.abs(right), (pen.height / 2 - 18) / Math.abs(down));
  const arrow = placed(ARROW, [pen.width / 2 + right * share, pen.height / 2 + down * share], Math.atan2(right, -down) / RADIAN);
  pen.fill(arrow, colour);
  pen.stroke(arrow, "ink", 1.5);
}

function boat(pen, state, [x, y], scale) {
  if (known(state.cog_deg) && state.sog_kn > 0.5) {
    const minute = (state.sog_kn * 1852) / 60 / scale;
    const end = [x + minute * Math.sin(state.cog_deg * RADIAN), y - minute * Math.cos(state.cog_deg * RADIAN)];
    pen.stroke(line([[x, y], end]), "ink", 1.5, { dash: [1, 4] });
    pen.fill(circle(end, 2.5), "ink");
  }
  const heading = state.heading_deg ?? state.cog_deg;
  const hull = known(heading) ? placed(HULL, [x, y], heading) : circle([x, y], 8);
  pen.stroke(hull, "sea", 5);
  pen.fill(hull, "ink");
  if (!known(state.twa_deg) || !known(heading)) return;
  const lee = state.twa_deg > 0 ? -1 : 1;
  const boom = Math.min(Math.abs(state.twa_deg) / 2.2, 80) * RADIAN;
  const [across, aft] = [lee * 19 * Math.sin(boom), 19 * Math.cos(boom) - 5];
  const sail = placed(new Path2D(`M0-5Q${across / 2 + lee * 7 * Math.cos(boom)} ${(aft - 5) / 2 - 7 * Math.sin(boom)} ${across} ${aft}`), [x, y], heading);
  pen.stroke(sail, "ink", 4.5);
  pen.stroke(sail, "paper", 2);
}

function margins(pen, { state, scale, aiming }) {
  const corner = (x, degrees, colour, align, title, words) => {
    const arrow = placed(ARROW, [x, 24], degrees);
    pen.stroke(arrow, "sea", 5);
    pen.fill(arrow, colour);
    const left = x + (align === "left" ? 19 : -19);
    pen.text(title, [left, 16], colour, { size: 11, weight: 500, align });
    pen.text(words, [left, 31], colour, { size: 14, weight: 700, align });
  };
  if (known(state.twd_deg)) corner(22, state.twd_deg + 180, "ink", "left", "Wind from", bearing(state.twd_deg));
  if (state.current_drift_kn > SLACK_KN) {
    corner(pen.width - 22, state.current_set_deg, "current", "right", "Current", `${fixed(state.current_drift_kn)} kn`);
  }
  const [metres, words] = SCALE_BARS.filter(([length]) => length / scale < 110).at(-1) ?? SCALE_BARS[0];
  const [right, y] = [12 + metres / scale, pen.height - 10];
  pen.stroke(line([[12, y - 4], [12, y], [right, y], [right, y - 4]]), "ink", 1.5);
  pen.text(words, [16, y - 10], "ink", { size: 11, align: "left" });
  if (!aiming) return;
  const cross = placed(new Path2D("M-22 0H-5M5 0H22M0-22V-5M0 5V22"), [pen.width / 2, pen.height / 2], 0);
  pen.stroke(cross, "sea", 7);
  pen.stroke(cross, "ink", 3);
}
