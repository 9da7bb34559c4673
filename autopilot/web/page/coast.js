// Land, the corridor, and the regions and times of a policy that knows them.

import { line } from "./pen.js";
import { OTHER, hatch, minutesInWords, smooth } from "./policy.js";

export function paintCoastalPolicy(pen, { state, drawn, at }) {
  if (!drawn?.regions) return;
  for (const [tack, rings] of Object.entries(drawn.regions)) {
    const present = tack === state.tack;
    const outline = rings.reduce((path, ring) => line(smooth(ring.map(at), 1), path), new Path2D());
    pen.fill(outline, OTHER[tack], present ? 0.12 : 0.07, "evenodd");
    if (present) pen.within(outline, () => hatch(pen, OTHER[tack]), "evenodd");
    pen.stroke(outline, OTHER[tack], present ? 2 : 1, { alpha: present ? 0.9 : 0.35 });
  }
  const labelled = new Set();
  for (const { minutes, line: ends } of drawn.contours) {
    const points = smooth(ends.map(at));
    pen.stroke(line(points), "current", 1, { alpha: 0.3 });
    const inView = points.filter((point) => pen.holds(point, 50));
    if (!inView.length || labelled.has(minutes)) continue;
    labelled.add(minutes);
    pen.text(minutesInWords(minutes), inView[inView.length >> 1], "current", { size: 11, weight: 500 });
  }
}

export function paintLand(pen, { drawn, at }) {
  for (const rings of drawn?.land ?? []) {
    const outline = rings.reduce((path, ring) => line(ring.map(at), path), new Path2D());
    const [first, last] = [rings[0][0], rings[0].at(-1)];
    const isArea = rings[0].length > 3 && first.every((degrees, axis) => degrees === last[axis]);
    if (isArea) pen.fill(outline, "land", 1, "evenodd");
    // A rock is a line of no length, which its round ends make a dot.
    pen.stroke(isArea ? outline : line([first, ...rings[0]].map(at)), "shore", isArea ? 1.5 : 5);
  }
  if (drawn?.corridor) pen.stroke(line(drawn.corridor.map(at)), "shore", 2.5, { dash: [10, 7] });
}
