// Which water the chart shows. It follows the boat and its mark until the crew drags it.

import { $ } from "./dom.js";
import { moved, offset } from "./globe.js";
import { paint } from "./paint.js";
import { Pen } from "./pen.js";
import { gravest } from "./ships.js";
import { known } from "./words.js";

const NEAREST = 0.15; // Metres to a pixel.
const FURTHEST = 5000;
const LEAST_SPAN_M = 220;
const MOST_SPAN_M = 6000; // A mark further off than this is left outside the picture.
const EASE = 0.3;

export class Chart {
  centre = null;
  #scale = 2;
  #following = true;
  #zoom = 1;
  #aiming = false;
  #scene = null;
  #fingers = new Map();

  constructor() {
    const canvas = $("chart");
    $("zoom-in").onclick = () => this.#zoomBy(1 / 1.6);
    $("zoom-out").onclick = () => this.#zoomBy(1.6);
    $("follow").onclick = () => this.#follow();
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#fingers.set(event.pointerId, event);
    };
    canvas.onpointermove = (event) => this.#drag(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.#fingers.delete(event.pointerId);
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.#zoomBy(Math.exp(event.deltaY / 400));
    };
  }

  /** Holds the chart still under a cross, or lets it follow again. */
  aim(aiming) {
    this.#aiming = aiming;
    if (aiming) this.#following = false;
    else this.#follow();
  }

  show(state, drawn, track) {
    this.#scene = { state, drawn, track };
    if (this.#following && $("chart").clientHeight) this.#frame(state);
    this.#paint();
  }

  #follow() {
    [this.#following, this.#zoom] = [true, 1];
  }

  #frame(state) {
    const from = known(state.lat) ? state : state.mark;
    if (!from) return;
    const { pin, boat, seconds } = state.start ?? {};
    const starting = pin && boat && seconds > 0;
    // Before a start it is the far end of the line that has to be in view.
    const ways = (starting ? [pin, boat] : [state.station ?? state.passage?.plan?.aim ?? state.mark ?? from]).map(({ lat, lon }) => offset(from, lat, lon));
    const toMark = ways.sort((a, b) => Math.hypot(...b) - Math.hypot(...a))[0];
    // While there is a ship to keep clear of, she matters more than the mark.
    const ship = gravest(state) ?? state.traffic.find(({ mmsi }) => mmsi && mmsi === state.keeping_clear?.mmsi);
    const way = ship && !starting ? offset(from, ship.lat, ship.lon) : toMark;
    const share = Math.min(1, (ship ? 2 : 1) * MOST_SPAN_M / Math.hypot(...way));
    const [east, north] = way.map((metres) => metres * share);
    const { clientWidth: width, clientHeight: height } = $("chart");
    const usual = (state.mark && !ship) || starting ? LEAST_SPAN_M : 4 * LEAST_SPAN_M;
    const least = (state.station && !ship ? 4 * state.station.radius_m : usual) / Math.min(width, height);
    const scale = this.#zoom * Math.max(Math.abs(east) / (0.6 * width), Math.abs(north) / (0.62 * height), least);
    const ahead = Math.min(this.#zoom, 1) / 2;
    const wanted = moved(from, east * ahead, north * ahead);
    const away = this.centre ? offset(this.centre, wanted.lat, wanted.lon) : [Infinity];
    const near = Math.hypot(...away) < 2 * width * this.#scale;
    this.centre = near ? moved(this.centre, away[0] * EASE, away[1] * EASE) : wanted;
    this.#scale = bounded(near ? this.#scale * (scale / this.#scale) ** EASE : scale);
  }

  #zoomBy(factor) {
    const scale = bounded(this.#scale * factor);
    this.#zoom *= scale / this.#scale;
    this.#scale = scale;
    this.#paint();
  }

  #drag(event) {
    const before = this.#fingers.get(event.pointerId);
    if (!before || !this.centre) return;
    const [right, down] = [event.clientX - before.clientX, event.clientY - before.clientY];
    const other = [...this.#fingers.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    // A tap, or spray, does not stop the chart following.
    if (this.#following && !other && Math.hypot(right, down) < 12) return;
    this.#fingers.set(event.pointerId, event);
    if (other) {
      const gap = (finger) => Math.max(Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY), 20);
      this.#zoomBy(gap(before) / gap(event));
    } else {
      this.#following = false;
      this.centre = moved(this.centre, -right * this.#scale, down * this.#scale);
      this.#paint();
    }
  }

  #paint() {
    if (!this.#scene || !$("chart").clientHeight) return;
    $("follow").hidden = this.#aiming || (this.#following && this.#zoom === 1);
    const pen = new Pen($("chart"));
    if (!this.centre) {
      pen.text("Waiting for a position", [pen.width / 2, pen.height / 2], "dim", { size: 16 });
      return;
    }
    const at = ([lat, lon]) => {
      const [east, north] = offset(this.centre, lat, lon);
      return [pen.width / 2 + east / this.#scale, pen.height / 2 - north / this.#scale];
    };
    paint(pen, { ...this.#scene, at, scale: this.#scale, aiming: this.#aiming });
  }
}

const bounded = (scale) => Math.max(NEAREST, Math.min(FURTHEST, scale));
