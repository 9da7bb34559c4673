"""A log or a recording run through the core, and the files that are made from it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from autopilot.blackbox.playback import Playback, is_recording
from autopilot.config.boat import Boat, load_boat
from autopilot.config.gpx import read_route
from autopilot.config.links import Input
from autopilot.hosts.supplied import Supplies
from autopilot.hosts.supply import supplies
from autopilot.nmea.sentences import KINDS
from autopilot.pilot import Pilot
from autopilot.readout.units import State
from autopilot.replay.digest import Result, tally
from autopilot.replay.doubts import doubts
from autopilot.replay.files import read_sentences
from autopilot.replay.player import each_second, play
from autopilot.replay.summary import Summary
from autopilot.replay.timeline import Timeline
from autopilot.report.exports import csv_writer, gpx_writer, written
from autopilot.report.logbook import Logbook
from policies.catalogue import SHIPPED
from policies.files.errors import InputError
from policies.files.polar import read_polar


class Rerun:
    def __init__(
        self,
        log: Path,
        boat_file: Path | None = None,
        polar: Path | None = None,
        route: Path | None = None,
        route_name: str | None = None,
    ) -> None:
        self.name = "Standard input" if str(log) == "-" else log.name
        self._log, self._found = log, Result()
        self._boat = None if is_recording(log) else _boat(boat_file, polar, route, route_name)
        self._own_polar = bool(boat_file or polar or not self._boat)
        if not self._boat and (boat_file or polar or route):
            click.echo("A recording holds its own boat and route, and those are used.", err=True)
        if route and not self._own_polar:
            click.echo("With no --boat, the advice is for the demo boat's polar.", err=True)

    def ticks(self) -> Iterator[tuple[float, Pilot]]:
        return self._play_log(self._boat) if self._boat else self._play_recording()

    def follow(
        self,
        report: Path | None = None,
        csv: Path | None = None,
        gpx: Path | None = None,
        each: Callable[[State], None] | None = None,
    ) -> Result:
        """A file is replaced only once all of it has been written."""
        summary, logbook = Summary(), Logbook()
        with ExitStack() as stack:
            readers = [each] if each else []
            if csv:
                readers.append(stack.enter_context(csv_writer(csv)))
            if gpx:
                readers.append(stack.enter_context(gpx_writer(gpx, self.name)))
            if report:
                write_report = stack.enter_context(written(report, "report"))
                readers.append(logbook.add)
            for state in each_second(self.ticks()):
                summary.add(state)
                for read in readers if state["sentences"]["used"] else ():
                    read(state)
            result = summary.result() | self._found
            if report:
                from autopilot.report.page import compose

                if not logbook.seconds:
                    raise InputError(self._log, "there is no sailing in it to report on.")
                write_report(compose(self.name, result, logbook, self._pilot, self._own_polar))
        return result

    def _play_log(self, boat: Boat) -> Iterator[tuple[float, Pilot]]:
        timeline, notes, self._pilot = Timeline(), list[str](), Pilot(boat)
        bursts = timeline.place(read_sentences(self._log, notes.append))
        yield from play(bursts, self._pilot, _supply(boat))
        state = self._pilot.state()
        sentences = state["sentences"]
        if not sentences["used"]:
            skipped = f" (skipped: {tally(sentences['skipped'])})" if sentences["skipped"] else ""
            problem = f"found no sentence that the pilot can use{skipped}."
            others = "NMEA 2000, Signal K or Expedition"
            remedy = f"Give a log of {others}, or of NMEA 0183 with any of {', '.join(KINDS)}."
            raise InputError(self._log, f"{problem} {remedy}")
        notes += doubts(timeline, state, date.today())
        timing = {"clock": timeline.clock, "gaps": timeline.gaps}
        self._found = timing | {"sentences": sentences, "notes": notes}

    def _play_recording(self) -> Iterator[tuple[float, Pilot]]:
        playback = Playback(self._log, _supply)
        for t, self._pilot in playback:
            yield t, self._pilot
        orders = {"recorded": playback.orders, "different": playback.different}
        self._found = {"rudder_orders": orders, "notes": playback.notes}


def _boat(
    boat_file: Path | None, polar: Path | None, route: Path | None, route_name: str | None
) -> Boat:
    boat = load_boat(boat_file or SHIPPED / "demo.yaml")
    # A log has no drive in it to answer, and nothing is steered by a sentence that is wrong.
    changes: dict[str, Any] = {
        "drive": None,
        "inputs": (Input(port="log", checksums="optional"),),
        "outputs": (),
    }
    if polar:
        boat, changes["polar"] = replace(boat, polar=read_polar(polar)), polar
    if route:
        marks, notes = read_route(route, route_name)
        boat, changes["follow_plotter"] = replace(boat, route=marks, route_notes=notes), False
    for note in boat.route_notes:
        click.echo(note, err=True)
    return replace(boat, settings=boat.settings.model_copy(update=changes))


def _supply(boat: Boat) -> Supplies:
    return supplies(boat, boat.libraries)
