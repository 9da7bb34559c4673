// The route view: its marks, and the ways to change them.

import { $, fill, make, show, write } from "./dom.js";
import { rangeAndBearing } from "./globe.js";
import { ask, tell } from "./sheet.js";
import { upload } from "./upload.js";
import { FAR_M, bearing, distance, known, plural } from "./words.js";

const LARGEST_FILE = 5e6;
const PREVIEW_MS = 3000;
const SOURCES = { crew: "Your route", "boat file": "From the boat file", plotter: "From the plotter" };
const ANSWERS = { "go-to-mark": "Sail to it", "remove-mark": "Remove it" };

export class RouteView {
  #give;
  #link;
  #chart;
  #state = null;
  #dropping = false;
  #scrolledTo = null;

  constructor(give, link, chart) {
    [this.#give, this.#link, this.#chart] = [give, link, chart];
    $("skip").onclick = () => this.#skip();
    $("drop").onclick = () => this.#drop();
    $("load").onclick = () => $("file").click();
    $("file").onchange = () => this.#load($("file").files[0]).catch((error) => tell(error.message));
    $("undo").onclick = () => {
      const { number, text } = this.#state.undo;
      this.change(`Undo ${text}?`, [["Undo it", "undo-route", { number }]]);
    };
    $("restore").onclick = () => this.change("Go back to the boat file's route?", [["Go back", "restore-route"]]);
  }

  /** Asks before a change, and says what the pilot would then sail to. Each option is an answer, an order and its keys. */
  async change(question, options) {
    const tried = await Promise.allSettled(options.map(([, command, keys]) => this.#link.ask("api/preview", { command, ...keys }, PREVIEW_MS)));
    const open = options.flatMap((option, at) => (tried[at].value ? [{ option, result: tried[at].value }] : []));
    if (!open.length) return tell(tried[0].reason.message);
    const details = open.map(({ option, result }) => (open.length > 1 ? `${option[0]}: ` : "") + meaning(result));
    const choice = await ask(question, open.map(({ option }) => option[0]), { details });
    if (choice !== null) this.#give(...open[choice].option.slice(1));
  }

  show(state, marks, up, replay) {
    this.#state = state;
    const own = up && state.route_source !== "plotter";
    write("skip", state.offered_mark ? "New mark" : "Skip mark");
    $("skip").disabled = !up || !(state.mark || state.offered_mark);
    $("drop").disabled = !own || !known(state.lat);
    $("load").disabled = !own || !$("progress").hidden;
    $("undo").disabled = !up || !state.undo;
    Object.assign($("restore"), { hidden: state.route_source !== "crew", disabled: !up });
    write("route-title", state.marks ? `${SOURCES[state.route_source]}: ${plural(state.marks, "mark")}` : "No marks");
    const next = state.mark?.number ?? Infinity;
    const orders = (mark) => (!up || replay ? [] : [mark.number !== next && "go-to-mark", own && "remove-mark"].filter(Boolean));
    fill("marks", [marks, next, up, own, bearing(0)], () => marks.map((mark, at) => this.#row(mark, marks[at - 1], next, orders(mark))));
    this.#scroll(`${next} of ${marks.length}`);
    if (this.#dropping) write("question", this.#underCross());
  }

  /** To the next mark as the view opens and as the route moves on, and never while the crew reads. */
  #scroll(place) {
    const [list, row] = [$("marks"), document.querySelector('#marks [aria-current="true"]')];
    const wanted = list.clientHeight && row ? place : null;
    if (wanted && wanted !== this.#scrolledTo) list.scrollTop = row.offsetTop - Math.max(list.clientHeight - row.offsetHeight, 0) / 3;
    this.#scrolledTo = wanted;
  }

  #row(mark, before, next, orders) {
    const leg = before ? inWords(before, mark) : "";
    const side = mark.gate ? "Sail between" : mark.leave_to && `Leave to ${mark.leave_to}`;
    const name = make("span", {}, mark.name, side ? make("small", {}, side) : "");
    const button = make("button", { disabled: !orders.length }, make("span", {}, mark.number), name, make("span", {}, leg));
    button.classList.toggle("passed", mark.number < next);
    button.setAttribute("aria-current", mark.number === next);
    button.onclick = () => this.change(mark.name, orders.map((order) => [ANSWERS[order], order, identify(mark)]));
    return make("li", {}, button);
  }

  #skip() {
    const { mark, offered_mark: offered } = this.#state;
    const [question, yes] = offered ? [`Sail to ${offered.name}?`, "Sail to it"] : [`Skip ${mark.name}?`, "Skip it"];
    this.change(question, [[yes, "next-mark", identify(offered ?? mark)]]);
  }

  async #drop() {
    show("chart");
    const answer = ask("", this.#state.mark ? ["Sail there next", "Add at the end"] : ["Drop it"], { patient: true });
    this.#aim(true);
    const choice = await answer;
    const mark = this.#chart.centre;
    this.#aim(false);
    if (choice) this.#give("add-mark", { mark });
    else if (choice === 0) this.change("Sail there next?", [["Sail there", "drop-mark", { mark }]]);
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
    const { routes, notes } = await upload(this.#link, "api/gpx", file);
    tell(notes.join(" "));
    const labels = routes.map(({ name, marks }) => `${name}: ${plural(marks.length, "mark")}`);
    const choice = routes.length > 1 ? await ask("Which route?", labels, { listed: true, patient: true }) : 0;
    if (choice !== null) this.change(`Replace the route with ${labels[choice]}?`, [["Replace it", "route", { marks: routes[choice].marks }]]);
  }
}

function meaning({ mark, changes, range_m: range, bearing_deg: degrees, text }) {
  if (!mark || !changes) return text;
  const way = known(range) ? `, ${distance(range).join(" ")} on ${bearing(degrees)}` : "";
  return `Next is ${mark.name}${way}. ${range > FAR_M ? "That is a long way off. Is it right? " : ""}${text}`;
}

/** Another phone may have renumbered the marks, so the pilot is told all that this one showed. */
function identify({ number, name, lat, lon }) {
  return { number, name, mark: { lat, lon } };
}

function inWords(from, to) {
  const [metres, degrees] = rangeAndBearing(from, to);
  return `${bearing(degrees)}, ${distance(metres).join(" ")}`;
}
