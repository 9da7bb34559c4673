"""`autopilot replay`."""

import gc
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, count, duration, json_option, print_json, print_rows

if TYPE_CHECKING:
    from autopilot.config.boat import Boat
    from autopilot.pilot import Pilot
    from policies.catalogue import Supply

Result = dict[str, Any]
LEARNT = {
    "vane_offset_deg": "vane offset {value:+} ± {sd} degrees",
    "upwash_deg": "upwash {value:+} ± {sd} degrees",
    "compass_error_deg": "compass error {value:+} ± {sd} degrees",
    "log_scale": "log reads {value} ± {sd} of the true speed",
    "leeway_deg": "leeway {value} ± {sd} degrees",
    "tack_loss_s": "a tack loses {value:.0f} ± {sd:.0f} s",
    "gybe_loss_s": "a gybe loses {value:.0f} ± {sd:.0f} s",
}


@click.command()
@click.argument("log", type=PATH)
@click.option("--boat", "boat_file", type=PATH, help="For its polar, length and route.")
@click.option("--route", type=PATH, help="A GPX route to give advice for.")
@click.option("--route-name", help="Which of the routes in that file.")
@click.option("--jsonl", is_flag=True, help="Print one state a second.")
@json_option
def replay(
    log: Path,
    boat_file: Path | None,
    route: Path | None,
    route_name: str | None,
    jsonl: bool,
    as_json: bool,
) -> None:
    """Run an NMEA log, or the pilot's own recording, through the pilot."""
    from autopilot.blackbox.playback import is_recording

    if jsonl and as_json:
        raise click.UsageError("Give --json or --jsonl, not both.")
    if route_name and not route:
        raise click.UsageError("--route-name needs --route.")
    if not is_recording(log):
        result = _replay_log(log, _boat(boat_file, route, route_name), jsonl)
    else:
        if boat_file or route:
            click.echo("A recording holds its own boat and route, and those are used.", err=True)
        result = _replay_recording(log, jsonl)
    if as_json:
        print_json(result)
    elif not jsonl:
        _print_summary(result)


def _boat(boat_file: Path | None, route: Path | None, route_name: str | None) -> "Boat":
    from autopilot.config.boat import load_boat
    from autopilot.config.gpx import read_route
    from autopilot.config.links import Input
    from policies.catalogue import SHIPPED

    boat = load_boat(boat_file or SHIPPED / "demo.yaml")
    # A log has no drive in it to answer, and nothing is steered by a sentence that is wrong.
    changes: dict[str, Any] = {
        "drive": None,
        "inputs": (Input(port="log", checksums="optional"),),
        "outputs": (),
    }
    if route:
        marks, notes = read_route(route, route_name)
        boat, changes = (
            replace(boat, route=marks, route_notes=notes),
            changes | {"follow_plotter": False},
        )
        if not boat_file:
            click.echo("With no --boat, the advice is for the demo boat's polar.", err=True)
    for note in boat.route_notes:
        click.echo(note, err=True)
    return replace(boat, settings=boat.settings.model_copy(update=changes))


def _supply(boat: "Boat") -> "Supply":
    from autopilot.cli.supply import supplier

    return supplier(boat.catalogue, boat.libraries)


def _replay_log(log: Path, boat: "Boat", jsonl: bool) -> Result:
    from autopilot.pilot import Pilot
    from autopilot.replay.files import read_sentences
    from autopilot.replay.player import play
    from autopilot.replay.timeline import Timeline

    timeline, pilot = Timeline(), Pilot(boat)
    arrivals = timeline.place(read_sentences(log))
    result = _follow(play(arrivals, pilot, _supply(boat)), jsonl)
    _refuse_if_empty(log, sentences := pilot.state()["sentences"])
    notes = [] if timeline.clock else ["The log has no clock, so its times are a guess."]
    timing = {"clock": timeline.clock, "gaps": timeline.gaps}
    return result | timing | {"sentences": sentences, "notes": notes}


def _refuse_if_empty(log: Path, sentences: Mapping[str, Any]) -> None:
    from autopilot.nmea.sentences import KINDS
    from policies.files.errors import InputError

    if not sentences["used"]:
        skipped = f" (skipped: {_tally(sentences['skipped'])})" if sentences["skipped"] else ""
        wanted = f"Give an NMEA 0183 log with any of {', '.join(KINDS)}."
        raise InputError(log, f"found no sentence that the pilot can use{skipped}. {wanted}")


def _replay_recording(path: Path, jsonl: bool) -> Result:
    from autopilot.blackbox.playback import Playback

    playback = Playback(path, _supply)
    result = _follow(playback, jsonl)
    orders = {"recorded": playback.orders, "different": playback.different}
    return result | {"rudder_orders": orders, "notes": playback.notes}


def _follow(ticks: Iterable[tuple[float, "Pilot"]], jsonl: bool) -> Result:
    from autopilot.replay.player import each_second
    from autopilot.replay.summary import Summary

    summary = Summary()
    # The modules live for ever, and need not be searched for garbage again and again.
    gc.freeze()
    for state in each_second(ticks):
        summary.add(state)
        if jsonl and state["sentences"]["used"]:
            print_json(state)
    return summary.result()


def _print_summary(result: Result) -> None:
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
        "Learnt": "\n".join(_learnt(result["calibration"])),
    }
    if sentences := result.get("sentences"):
        rows["Timed by"] = result["clock"]
        found = (f"{name.replace('_', ' ')} {each}" for name, each in sentences["sources"].items())
        rows["Found"] = textwrap.fill(", ".join(found), 80)
        rows["Used"] = _tally(sentences["used"])
        rows["Ignored"] = f"{sentences['ignored']:,} of other kinds"
        rows["Skipped"] = _tally(sentences["skipped"]) or "none"
    if orders := result.get("rudder_orders"):
        rows["Rudder orders"] = (
            f"{orders['recorded']:,} recorded, {orders['different']:,} different now"
        )
    rows["Alarms"] = "\n".join(_alarms(result["alarms"])) or "none"
    print_rows(rows | {"Notes": "\n".join(result["notes"])})


def _learnt(calibration: Result) -> Iterator[str]:
    for key, words in LEARNT.items():
        if figure := calibration.get(key):
            yield words.format(**figure)


def _tally(counts: Mapping[str, int]) -> str:
    return ", ".join(
        f"{name} {counts[name]:,}" for name in sorted(counts, key=lambda name: -counts[name])
    )


def _alarms(alarms: list[Result]) -> Iterator[str]:
    for alarm in alarms:
        when = alarm["time"] or f"{alarm['t']:.0f} s"
        yield f"{alarm['code']} from {when}, for {duration(alarm['seconds'])} in all"
