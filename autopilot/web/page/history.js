// The track and the wind so far: fetched once the link is up, and added to from each state.

const EVERY_S = 3;
const KEPT = 3600;

export class History {
  rows = [];
  #asked = 0;

  async fetch(link) {
    const asked = ++this.#asked;
    const { columns, rows } = await link.ask("api/history", undefined, 20000);
    if (asked !== this.#asked) return;
    this.rows = rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
  }

  add({ t, lat, lon, tack, twd_deg, tws_kn, outlook }) {
    const last = this.rows.at(-1)?.t ?? -Infinity;
    if (t < last - 10 * EVERY_S) this.rows = []; // The pilot has restarted.
    else if (t - last < EVERY_S) return;
    this.rows.push({ t, lat, lon, tack, twd_deg, tws_kn, mean_deg: outlook?.mean_deg ?? null });
    if (this.rows.length > KEPT) this.rows.shift();
  }
}
