// The route view: its marks, and the ways to change them.

import { $, fill, make, show, write } from "./dom.js";
import { rangeAndBearing } from "./globe.js";
import { agree, ask, tell } from "./sheet.js";
import { bearing, distance, known, plural } from "./words.js";

const LARGEST_FILE = 5e6;
const UPLOAD_MS = 60000;
const SOURCES = { crew: "Your route", "boat file": "From the boat file", plotter: "From the plotter" };
const ANSWERS = { "go-to-mark": "Sail to it", "remove-mark": "Remove it" };

export class RouteView {
  #give;
  #link;
  #chart;
  #state = null;
  #dropping = false;

  constructor(give, link, chart) {
    [this.#give, this.#link, this.#chart] = [give, link, chart];
    $("skip").onclick = () => this.#skip();
    $("drop").onclick = () => this.#drop();
    $("load").onclick = () => $("file").click();
    $("file").onchange = () => this.#load($("file").files[0]).catch((error) => tell(error.message));
    $("restore").onclick = async () => {
      const question = this.#warned("Discard your route, and go back to the boat file's?");
      if (await agree(question, "Discard")) this.#give("restore-route");
    };
  }

  show(state, marks, up, replay) {
    this.#state = state;
    const own = up && state.route_source !== "plotter";
    write("skip", state.offered_mark ? "New waypoint" : "Skip mark");
    $("skip").disabled = !up || !(state.mark || state.offered_mark);
    $("drop").disabled = !own || !known(state.lat);
    $("load").disabled = !own;
    $("restore").disabled = !up || state.route_source !== "crew";
    write("route-title", state.marks ? `${SOURCES[state.route_source]}: ${plural(state.marks, "mark")}` : "No marks");
    const next = state.mark?.number ?? Infinity;
    const orders = (mark) => (!up || replay ? [] : [mark.number !== next && "go-to-mark", own && "remove-mark"].filter(Boolean));
    fill("marks", [marks, next, up, own], () => marks.map((mark, at) => this.#row(mark, marks[at - 1], next, orders(mark))));
    if (this.#dropping) write("question", this.#underCross());
  }

  #row(mark, before, next, orders) {
    const leg = before ? inWords(before, mark) : "";
    const name = make("span", {}, mark.name, mark.leave_to ? make("small", {}, `Leave to ${mark.leave_to}`) : "");
    const button = make("button", { disabled: !orders.length }, make("span", {}, mark.number), name, make("span", {}, leg));
    button.classList.toggle("passed", mark.number < next);
    button.setAttribute("aria-current", mark.number === next);
    button.onclick = async () => {
      const sail = `Sail to ${mark.name} next${orders.length > 1 ? ", or remove it" : ""}?`;
      const question = orders[0] === "go-to-mark" ? sail : `Remove ${mark.name}?`;
      const choice = await ask(this.#warned(question), orders.map((order) => ANSWERS[order]));
      if (choice !== null) this.#give(orders[choice], identify(mark));
    };
    return make("li", {}, button);
  }

  #warned(question) {
    return this.#state.wanted_mode === "route" ? `${question} The boat may turn.` : question;
  }

  async #skip() {
    const { mark, offered_mark: offered } = this.#state;
    const [question, yes] = offered ? [`Sail to ${offered.name}?`, "Sail to it"] : [`Skip ${mark.name}?`, "Skip it"];
    if (await agree(this.#warned(question), yes)) this.#give("next-mark", identify(offered ?? mark));
  }

  async #drop() {
    show("chart");
    const answer = ask("", this.#state.mark ? ["Sail there next", "Add at the end"] : ["Drop it"], { patient: true });
    this.#aim(true);
    const choice = await answer;
    const mark = this.#chart.centre;
    this.#aim(false);
    if (choice !== null) this.#give(choice ? "add-mark" : "drop-mark", { mark });
  }

  #aim(dropping) {
    this.#dropping = dropping;
    document.body.classList.toggle("dropping", dropping);
    this.#chart.aim(dropping);
  }

  #underCross() {
    const place = known(this.#state.lat) ? `: ${inWords(this.#state, this.#chart.centre)}` : "";
    return `Drag the chart under the cross${place}`;
  }

  async #load(file) {
    if (!file) return;
    $("file").value = "";
    if (file.size > LARGEST_FILE) throw new Error(`${file.name} is over 5 MB. Export the one route.`);
    tell(`Reading ${file.name}…`);
    const { routes, notes } = await this.#link.ask("api/gpx", { name: file.name, base64: await base64(file) }, UPLOAD_MS);
    tell(notes.join(" "));
    const labels = routes.map(({ name, marks }) => `${name}: ${plural(marks.length, "mark")}`);
    const choice = await ask(this.#warned("Replace the route with this?"), labels, { listed: true, patient: true });
    if (choice !== null) this.#give("route", { marks: routes[choice].marks });
  }
}

/** Another phone may have renumbered the marks, so the pilot is told all that this one showed. */
function identify({ number, name, lat, lon }) {
  return { number, name, mark: { lat, lon } };
}

function inWords(from, to) {
  const [metres, degrees] = rangeAndBearing(from, to);
  return `${bearing(degrees)}, ${distance(metres).join(" ")}`;
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}
