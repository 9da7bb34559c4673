// The wind's direction over the last half hour, about its mean, and where the trend leads.
// A veer is drawn upward and green, since it lifts a boat on starboard.

import { $, write } from "./dom.js";
import { Pen, circle, line } from "./pen.js";
import { bearing, known, wrap } from "./words.js";

const SPANS_MIN = [4, 6, 10, 14, 20, 30];
const AHEAD = 0.15; // Of the span.
const LONGEST_GAP_S = 30;
const [LEFT, BOTTOM] = [44, 13];

export function showStrip(state, history) {
  const { outlook } = state;
  const brief = outlook?.text.replaceAll(" degrees", "°").replace("ing now", "ing").replace(/ s$/, "\u00a0s");
  write("outlook", brief ?? (known(state.twd_deg) ? "Learning the wind…" : "No wind direction"));
  if (!$("strip").clientHeight) return;
  const pen = new Pen($("strip"));
  const minutes = SPANS_MIN.find((span) => 60 * span > state.t - history[0]?.t) ?? SPANS_MIN.at(-1);
  const span = 60 * minutes;
  const now = { t: state.t, twd_deg: state.twd_deg, mean_deg: outlook?.mean_deg };
  const rows = [...history.filter(({ t }) => t > state.t - span && t < state.t), now].filter((row) => known(row.twd_deg));
  if (!rows.length) return;

  const centre = outlook?.mean_deg ?? rows.at(-1).twd_deg;
  const reach = Math.max(8, ...rows.map((row) => Math.abs(wrap(row.twd_deg - centre)))) * 1.1;
  const x = (t) => LEFT + ((t - state.t + span) / (span * (1 + AHEAD))) * (pen.width - LEFT);
  const y = (shift) => ((1 - shift / reach) * (pen.height - BOTTOM)) / 2;
  const point = (key) => (row) => [x(row.t), y(wrap(row[key] - centre))];
  grid(pen, x, y, centre, reach, state.t, minutes);

  for (const run of unbroken(rows)) {
    const judged = run.filter((row) => known(row.mean_deg));
    if (judged.length > 1) shade(pen, judged.map(point("twd_deg")), judged.map(point("mean_deg")));
    pen.stroke(line(run.map(point("twd_deg"))), "ink", 1.5);
  }
  if (outlook) {
    const ahead = [x(state.t + AHEAD * span), y((outlook.trend_deg_h * AHEAD * span) / 3600)];
    pen.stroke(line([[x(state.t), y(0)], ahead]), "current", 2, { dash: [2, 5] });
    pen.text("mean", [pen.width - 1, Math.max(ahead[1] - 9, 6)], "current", { size: 11, align: "right", halo: "paper" });
  }
  if (known(state.twd_deg)) pen.fill(circle(point("twd_deg")(now), 3.5), "ink");
}

function grid(pen, x, y, centre, reach, now, minutes) {
  const small = { size: 11, weight: 500, halo: "paper" };
  const step = [5, 10, 20, 30, 45, 90].find((degrees) => y(0) - y(degrees) > 15) ?? 180;
  for (let degrees = Math.ceil((centre - reach) / step) * step; degrees < centre + reach; degrees += step) {
    const level = y(degrees - centre);
    pen.stroke(line([[LEFT, level], [pen.width, level]]), "rule", 1, { alpha: 0.6 });
    if (level > 4) pen.text(bearing(degrees), [LEFT - 4, level], "dim", { ...small, align: "right" });
  }
  for (const ago of [minutes, minutes / 2, 0]) {
    const align = ago === minutes ? "left" : "center";
    pen.text(ago ? `${ago} min ago` : "now", [x(now - 60 * ago), pen.height - 5], "dim", { ...small, align });
  }
}

function shade(pen, wind, mean) {
  const between = line([...wind, ...mean.slice().reverse()]);
  for (const [colour, edge] of [["starboard", 0], ["port", pen.height]]) {
    pen.within(line([...mean, [mean.at(-1)[0], edge], [mean[0][0], edge]]), () => pen.fill(between, colour, 0.35));
  }
  pen.stroke(line(mean), "current", 2);
}

function unbroken(rows) {
  const runs = [];
  rows.forEach((row, at) => (at && row.t - rows[at - 1].t < LONGEST_GAP_S ? runs.at(-1).push(row) : runs.push([row])));
  return runs;
}
