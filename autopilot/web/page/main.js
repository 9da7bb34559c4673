// Joins the link to the views.

import { connectBoat, showBoat } from "./boat.js";
import { Chart } from "./chart.js";
import { connectDeck, showDeck } from "./deck.js";
import { $, all, remember, show } from "./dom.js";
import { connectHelm, showHelm } from "./helm.js";
import { History } from "./history.js";
import { showInstruction } from "./instruction.js";
import { Link } from "./link.js";
import { connectNotices, showNotices } from "./notices.js";
import { connectPassage, showPassage } from "./passage.js";
import { connectPlayer, showPlayer } from "./player.js";
import { connectRace, showRace } from "./race.js";
import { RouteView } from "./route.js";
import { chooseNorth, connectSailing, showSailing } from "./sailing.js";
import { connectShips, showShips } from "./ships.js";
import { dismiss, tell } from "./sheet.js";
import { allowSound } from "./sound.js";
import { showStrip } from "./strip.js";
import { connectWarnings, showWarnings } from "./warnings.js";

const link = new Link();
const history = new History();
const chart = new Chart();
const route = new RouteView(give, link, chart);
const latest = { state: null, chart: null, replay: false };
let painting = false;

/** Says whether it was obeyed. Standby is tried even with no link, in case only the state has stopped coming. */
async function give(command, details) {
  try {
    if (!link.up && command !== "standby") throw new Error("No link. The order was not sent.");
    await link.order(command, details);
    if (command !== "jog" || details) tell("");
    return true;
  } catch (error) {
    const unheard = command === "standby" && !error.status;
    tell(unheard ? "Standby was not answered. Disengage the drive by hand." : error.message);
    return false;
  }
}

function refresh() {
  const { state, replay } = latest;
  document.body.classList.toggle("replay", replay);
  showWarnings(state, link);
  if (!state) return;
  document.body.classList.toggle("advising", replay || !state.drive.type);
  chooseNorth(state);
  showHelm(state, link.up, replay);
  showInstruction(state, link.up);
  showNotices(state, link.up);
  showDeck(state, link.up);
  showRace(state, link.up);
  showPlayer(state, link.up);
  route.show(state, latest.chart?.marks ?? [], link.up, replay);
  if (document.body.dataset.view === "passage") showPassage(state, latest.chart, link.up);
  if (document.body.dataset.view === "boat") showBoat(state, link.up);
  if (["boat", "ships"].includes(document.body.dataset.view)) showSailing(state, link);
  showShips(state, link.up);
  // The pictures come last, and not at all in a hidden tab, where alarms must still sound.
  if (painting) return;
  painting = true;
  requestAnimationFrame(() => {
    painting = false;
    chart.show(latest.state, latest.chart, history.rows);
    showStrip(latest.state, history.rows);
  });
}

function setNight(night) {
  document.documentElement.classList.toggle("night", night);
  document.querySelector("meta[name=theme-color]").content = night ? "#000000" : "#ffffff";
  $("night").setAttribute("aria-pressed", night);
  $("night").textContent = night ? "Day" : "Night";
  remember("night", night);
  refresh();
}

link.addEventListener("message", ({ detail: message }) => {
  const jumped = message.state?.playback?.jumps !== latest.state?.playback?.jumps;
  Object.assign(latest, message);
  if (!message.state) return;
  if (jumped) history.fetch(link).catch(() => {});
  history.add(message.state);
  refresh();
});
link.addEventListener("change", () => {
  if (link.up) history.fetch(link).catch(() => {});
  else dismiss();
  refresh();
});
link.addEventListener("stale-token", () => tell("That token is wrong or out of date. This phone's own still works."));
setInterval(() => link.up || refresh(), 500);

for (const button of all(".order")) button.disabled = true;
for (const tab of all("nav button")) {
  tab.onclick = () => {
    dismiss();
    show(tab.dataset.show);
    refresh();
  };
}
$("night").onclick = () => setNight(!document.documentElement.classList.contains("night"));
$("locked").onsubmit = (event) => {
  event.preventDefault();
  link.unlock($("token").value);
};
addEventListener("click", () => {
  allowSound();
  navigator.wakeLock?.request("screen").catch(() => {});
});
addEventListener("resize", refresh);
connectHelm(give, () => latest.state);
connectBoat(give);
connectWarnings(refresh);
connectNotices(give, refresh);
connectRace(give, (question, options) => route.change(question, options));
connectPassage(give, link, () => latest.state, refresh);
connectShips(give, () => latest.state, refresh);
connectPlayer(link, () => latest.state);
connectDeck(give, () => latest.state);
connectSailing(give, () => latest.state, link, refresh);
show("helm");
setNight(document.documentElement.classList.contains("night"));
link.start();
