// Figures as a sailor reads them. What is not known is a dash, never 0.

export const DASH = "–";
export const FAR_M = 50 * 1852; // A mark that is further off may come from the wrong file.
export const known = (value) => value !== null && value !== undefined;
export const wrap = (degrees) => ((((degrees + 180) % 360) + 360) % 360) - 180;
export const capital = (text) => text[0].toUpperCase() + text.slice(1);
export const fixed = (value, places = 1) => (known(value) ? value.toFixed(places) : DASH);
export const signed = (value) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(1)}`;
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

let variation = null;

/** With a variation, bearings are shown magnetic from now on. With null, they are true. */
export const useNorth = (east) => (variation = east);
export const north = () => (known(variation) ? "M" : "T");

/** Takes a true bearing, and gives it without its letter, for a place that has its own. */
export function figures(degrees) {
  if (!known(degrees)) return DASH;
  return `${String(((Math.round(degrees - (variation ?? 0)) % 360) + 360) % 360).padStart(3, "0")}°`;
}

export const toTrue = (shown) => (((shown + (variation ?? 0)) % 360) + 360) % 360;

export const bearing = (degrees) => (known(degrees) ? figures(degrees) + north() : DASH);

/** The figure and its unit. */
export function distance(metres) {
  if (!known(metres)) return [DASH, ""];
  if (metres < 999.5) return [metres.toFixed(0), "m"];
  const miles = metres / 1852;
  return [miles.toFixed(miles < 9.995 ? 2 : miles < 99.95 ? 1 : 0), "nm"];
}

/** As a race timer shows it: a countdown reads 0:00 only at the gun. It has no sign. */
export function clock(seconds) {
  const whole = seconds > 0 ? Math.ceil(seconds) : Math.floor(-seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (figure) => String(figure).padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

export function duration(seconds) {
  if (!known(seconds)) return "";
  const minutes = Math.round(seconds / 60);
  if (seconds < 99.5) return `${seconds.toFixed(0)} s`;
  if (minutes < 100) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}
