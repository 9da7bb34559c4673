// The policy on the water. Red water is for port tack, green for starboard, and clear for either.
// The water in which this boat should leave its present tack is hatched, and its edge is bold.

import { line } from "./pen.js";

export const OTHER = { port: "starboard", starboard: "port" };
const HATCH_PX = 9;

export function paintPolicy(pen, { state, drawn, at }) {
  if (!drawn?.switch || !state.mark) return;
  const boat = at([state.lat, state.lon]);
  const mark = at([state.mark.lat, state.mark.lon]);
  for (const { line: points } of drawn.isochrones) {
    pen.stroke(line([...points, points[0]].map(at)), "current", 1, { alpha: 0.3 });
  }
  const fronts = Object.keys(OTHER).map((tack) => region(pen, drawn.switch[tack], at, OTHER[tack], tack === state.tack));
  for (const [tack, ends] of Object.entries(drawn.laylines)) {
    pen.stroke(line(ends.map(at)), tack, 1.5, { dash: [7, 6] });
  }
  const labels = fronts.flat().map((front) => labelFront(pen, front, boat, mark)).filter(Boolean);
  labelIsochrones(pen, drawn.isochrones, at, boat, mark, labels);
}

/** Gives the fronts that want a label. */
function region(pen, { tack_front, rim, gybe_front }, at, colour, present) {
  const [tacks, gybes] = [tack_front, gybe_front].map((front) => smooth(front.map(at)));
  const outline = line([...tacks, ...rim.map(at), ...gybes]);
  const edge = line(gybes, line(tacks));
  pen.fill(outline, colour, present ? 0.1 : 0.07);
  pen.within(outline, () => {
    for (let width = 8; width <= 64; width += 8) pen.stroke(edge, colour, width, { alpha: present ? 0.032 : 0.014 });
    if (present) hatch(pen, colour);
  });
  pen.stroke(edge, colour, present ? 3 : 1, { alpha: present ? 1 : 0.5 });
  const inside = (point) => pen.context.isPointInPath(outline, ...point.map((px) => px * pen.context.getTransform().a));
  return present ? [["TACK HERE", tacks], ["GYBE HERE", gybes]].map(([words, points]) => ({ words, points, colour, inside })) : [];
}

export function hatch(pen, colour) {
  const lines = new Path2D();
  for (let x = -pen.height; x < pen.width; x += HATCH_PX) line([[x, 0], [x + pen.height, pen.height]], lines);
  pen.stroke(lines, colour, 1, { alpha: 0.2 });
}

export const minutesInWords = (minutes) => (minutes >= 120 ? `${minutes / 60} h` : `${minutes} min`);

/** The grid's steps are rounded off by cutting each corner, twice. */
export function smooth(points, passes = 2) {
  if (!passes) return points;
  const part = (from, to, share) => from.map((value, axis) => value + share * (to[axis] - value));
  const cut = points.slice(1).flatMap((point, at) => [part(points[at], point, 0.25), part(points[at], point, 0.75)]);
  return smooth([points[0], ...cut, points.at(-1)], passes - 1);
}

/** Gives where the label went, if there was room. */
function labelFront(pen, { words, points, colour, inside }, boat, mark) {
  const gap = ([x, y], from = boat) => Math.hypot(x - from[0], y - from[1]);
  const clear = points.filter((point) => pen.holds(point, 42) && gap(point) > 60 && gap(point, mark) > 75);
  if (clear.length < 3) return;
  const spot = clear.reduce((best, point) => (gap(point) < gap(best) ? point : best));
  const close = points.filter(([x, y]) => Math.hypot(x - spot[0], y - spot[1]) < 60);
  const [from, to] = [close[0], close.at(-1)];
  if (Math.hypot(to[0] - from[0], to[1] - from[1]) < 80) return;
  const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0] || 1e-6));
  const beside = (way) => [spot[0] + way * 14 * Math.sin(angle), spot[1] - way * 14 * Math.cos(angle)];
  pen.text(words, beside(inside(beside(1)) ? 1 : -1), colour, { size: 14, weight: 800, angle });
  return spot;
}

/** On the way from the mark to the boat, a little to one side. */
function labelIsochrones(pen, isochrones, at, boat, mark, labels) {
  const way = ([x, y]) => Math.atan2(y - mark[1], x - mark[0]);
  const off = (point) => -Math.cos(way(point) - way(boat) - 0.3);
  for (const { minutes, line: points } of isochrones) {
    const spot = points.map(at).reduce((best, point) => (off(point) < off(best) ? point : best));
    const clear = [boat, mark, ...labels].every(([x, y]) => Math.hypot(x - spot[0], y - spot[1]) > 48);
    if (clear && pen.holds(spot, 24)) pen.text(minutesInWords(minutes), spot, "current", { size: 11, weight: 500 });
  }
}
