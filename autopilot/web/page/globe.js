// A sphere is good enough to draw by. The pilot's own figures are on the ellipsoid.

import { wrap } from "./words.js";

export const RADIAN = Math.PI / 180;
const METRES_PER_DEGREE = 111195;

/** Metres east and north of a place nearby. */
export function offset(from, lat, lon) {
  return [wrap(lon - from.lon) * METRES_PER_DEGREE * Math.cos(from.lat * RADIAN), (lat - from.lat) * METRES_PER_DEGREE];
}

export function moved(from, east, north) {
  const lat = Math.max(-89, Math.min(89, from.lat + north / METRES_PER_DEGREE));
  return { lat, lon: wrap(from.lon + east / METRES_PER_DEGREE / Math.cos(from.lat * RADIAN)) };
}

export function rangeAndBearing(from, to) {
  const [first, second, across] = [from.lat * RADIAN, to.lat * RADIAN, (to.lon - from.lon) * RADIAN];
  const east = Math.cos(second) * Math.sin(across);
  const north = Math.cos(first) * Math.sin(second) - Math.sin(first) * Math.cos(second) * Math.cos(across);
  const up = Math.sin(first) * Math.sin(second) + Math.cos(first) * Math.cos(second) * Math.cos(across);
  return [(Math.atan2(Math.hypot(east, north), up) / RADIAN) * METRES_PER_DEGREE, Math.atan2(east, north) / RADIAN];
}
