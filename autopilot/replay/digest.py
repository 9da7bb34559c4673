"""A replay's result in rows of words, for the terminal and the report."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from autopilot.readout.phrases import briefly, count, duration

Result = dict[str, Any]
LEARNT = {
    "vane_offset_deg": "vane offset {value:+} ± {sd} degrees",
    "upwash_deg": "upwash {value:+} ± {sd} degrees",
    "compass_error_deg": "compass error {value:+} ± {sd} degrees",
    "log_scale": "log reads {value} ± {sd} of the true speed",
    "leeway_deg": "leeway {value} ± {sd} degrees",
}
CAUSES = {"speed": "boat speed", "angles": "angles", "manoeuvres": "manoeuvres", "shifts": "shifts"}
EVEN_POINTS = 3
"""Two tacks that differ by fewer points of the polar than this are alike."""


def in_rows(result: Result) -> dict[str, str | None]:
    def amount(key: str, unit: str) -> str | None:
        return None if result[key] is None else f"{result[key]:z.1f} {unit}"

    gaps = f", with {count(result['gaps'], 'gap')} left out" if result.get("gaps") else ""
    turns = f"{count(result['tacks'], 'tack')}, {count(result['gybes'], 'gybe')}"
    rows = {
        "Time": result["start"] and f"{result['start']} to {result['end']}",
        "Length": duration(result["duration_s"]) + gaps,
        "Distance": amount("distance_nm", "nm"),
        "Mean speed": amount("mean_stw_kn", "kn") or amount("mean_sog_kn", "kn over the ground"),
        "Mean true wind": amount("mean_tws_kn", "kn") or "not known",
        "Mean current": amount("mean_current_drift_kn", "kn") or "not known",
        "Manoeuvres": turns if result["mean_tws_kn"] is not None else None,
        **(_debrief_rows(result["debrief"]) if result["debrief"] else {}),
        "Learnt": "\n".join(_learnt(result["calibration"])),
    }
    if sentences := result.get("sentences"):
        rows["Timed by"] = result["clock"]
        found = (f"{name.replace('_', ' ')} {each}" for name, each in sentences["sources"].items())
        rows["Found"] = textwrap.fill(", ".join(found), 80)
        rows["Used"] = tally(sentences["used"])
        rows["Empty or invalid"] = tally(sentences["empty"]) or None
        rows["Ignored"] = f"{sentences['ignored']:,} of other kinds"
        rows["Skipped"] = tally(sentences["skipped"]) or "none"
    if orders := result.get("rudder_orders"):
        rows["Rudder orders"] = (
            f"{orders['recorded']:,} recorded, {orders['different']:,} different now"
        )
    if (traffic := result.get("traffic")) and traffic["heard"]:
        heard = f"{count(traffic['heard'], 'target')} heard"
        rows["Ships"] = "\n".join([heard, *map(_meeting, traffic["warned_of"])])
    rows["Alarms"] = "\n".join(_alarms(result["alarms"])) or "none"
    return rows | {"Notes": "\n".join(result["notes"])}


def turn_costs(debrief: Result) -> Iterator[str]:
    for kind, where in (("tack", "on a beat"), ("gybe", "on a run")):
        if cost := debrief[f"{kind}_cost_s"]:
            figure = f"{cost['value']:.0f} ± {max(cost['sd'], 1):.0f} s"
            basis = f"the mean of {cost['samples']}" if cost["samples"] > 1 else "the only one"
            yield f"A {kind} {where} cost {figure} ({basis})."


def sides_in_words(sides: Result) -> str:
    way, slower = sides["way"].capitalize(), sides["slower"]
    if sides["points"] < EVEN_POINTS:
        return f"{way}, port and starboard were alike."
    points = f"{sides['points']} points of polar slower"
    return f"{way}, {slower} was {points}, which is worth {briefly(sides['lost_s'])}."


def _debrief_rows(debrief: Result) -> dict[str, str | None]:
    def lost(figures: Result) -> str:
        parts = (f"{words} {figures[f'{cause}_s']}" for cause, words in CAUSES.items())
        return f"lost {figures['lost_s']} s: {', '.join(parts)}"

    legs = [
        f"{number}. {leg['kind']} from {leg['start']}, {duration(leg['seconds'])}, {lost(leg)}"
        for number, leg in enumerate(debrief["legs"], 1)
    ]
    total = debrief["total"]
    worst = (f"{each['lost_s']} s at {each['start']}. {each['text']}" for each in debrief["worst"])
    return {
        "Their cost": "\n".join(turn_costs(debrief)),
        "Legs": "\n".join(legs),
        "In all": f"{duration(total['seconds'])}, {lost(total)}" if legs else None,
        "Worst": "\n".join(worst),
        "Tacks compared": "\n".join(map(sides_in_words, debrief["sides"])),
    }


def _learnt(calibration: Result) -> Iterator[str]:
    for key, words in LEARNT.items():
        if figure := calibration.get(key):
            yield words.format(**figure)


def tally(counts: Mapping[str, int]) -> str:
    return ", ".join(
        f"{name} {counts[name]:,}" for name in sorted(counts, key=lambda name: -counts[name])
    )


def _meeting(ship: Result) -> str:
    when, name = ship["time"] or f"{ship['t']:.0f} s", ship["name"] or f"MMSI {ship['mmsi']:09}"
    if ship["distress"]:
        return f"{when} {name}: distress"
    warned = f"{ship['cpa_m']:.0f} m in {briefly(ship['tcpa_s'])}"
    return f"{when} {name}: warned of {warned}, and passed at {ship['nearest_m']:.0f} m"


def _alarms(alarms: list[Result]) -> Iterator[str]:
    for alarm in alarms:
        when = alarm["time"] or f"{alarm['t']:.0f} s"
        yield f"{alarm['code']} from {when}, for {duration(alarm['seconds'])} in all"
