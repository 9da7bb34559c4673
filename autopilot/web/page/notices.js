// What needs no action at once. One shows at a time, until this phone puts it away.

import { $, write } from "./dom.js";

const HAS_ITS_OWN_PLACE = /motoring\?|^Do not stand on|^The route is finished|has left the route|^The log has ended|^The (tack|gybe) waits/;
const SENSORS = { gps: "GPS", compass: "compass", wind: "wind instrument" };
const SETTLING_S = 10;
const putAway = new Set();
let showing = null;

export function connectNotices(give, refresh) {
  $("put-away").onclick = () => {
    putAway.add(showing);
    refresh();
  };
  $("resume").onclick = () => give("engage", { mode: "route" });
}

/** What the pilot lacks and raises no alarm for, since it has never had it. */
function wants({ t, sensors, drive }) {
  if (t < SETTLING_S) return [];
  const absent = Object.keys(SENSORS).filter((name) => sensors[name] === "absent");
  const unheard = absent.length ? [`No ${absent.map((name) => SENSORS[name]).join(" or ")} has been heard.`] : [];
  return [...(drive.type && !drive.ready ? ["The drive is not ready. Check its power and cable."] : []), ...unheard];
}

export function showNotices(state, up) {
  const lacking = wants(state);
  const standing = [...lacking, ...state.notices.filter((notice) => !HAS_ITS_OWN_PLACE.test(notice))];
  // One that goes and comes back is news again.
  for (const notice of putAway) if (!standing.includes(notice)) putAway.delete(notice);
  const [first, ...rest] = standing.filter((notice) => !putAway.has(notice));
  showing = first;
  $("notice").hidden = !first;
  write("notice-text", first ?? "");
  write("put-away", rest.length ? `${rest.length} more` : "OK");
  $("boat-tab").classList.toggle("marked", lacking.length > 0);
  $("left-route").hidden = !state.left_route;
  $("resume").disabled = !up;
}
