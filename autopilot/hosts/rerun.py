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
from autopilot.debrief.findings import describe_debrief, hold_debrief
from autopilot.debrief.logbook import Logbook
from autopilot.hosts.supplied import Supplies
from autopilot.hosts.supply import supplies
from autopilot.messages import Order
from autopilot.nmea.sentences import KINDS
from autopilot.pilot import Pilot
from autopilot.readout.chart import Scene
from autopilot.readout.units import State
from autopilot.replay.digest import Result, tally
from autopilot.replay.doubts import doubts
from autopilot.replay.files import read_sentences
from autopilot.replay.player import each_second, play
from autopilot.replay.summary import Summary
from autopilot.replay.timeline import Timeline
from autopilot.replay.window import Window
from autopilot.report.exports import csv_writer, gpx_writer, written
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
        window: Window | None = None,
    ) -> None:
        self._window, self._orders = window or Window(), list[Order]()
        self.name = "Standard input" if str(log) == "-" else log.name
        if self.name == "recordings":
            self.name = "The pilot's recordings"
        self._log, self._found = log, Result()
        self._boat = None if is_recording(log) else _boat(boat_file, polar, route, route_name)
        self._own_polar = bool(boat_file or polar or not self._boat)
        if not self._boat and (boat_file or polar or route):
            click.echo("A recording holds its own boat and route, and those are used.", err=True)
        if route and not self._own_polar:
            click.echo("With no --boat, the advice is for the demo boat's polar.", err=True)

    def ticks(self) -> Iterator[tuple[float, Pilot]]:
        return self._play_log(self._boat) if self._boat else self._play_recording()

    def states(self) -> Iterator[State]:
        """Gives one for each second in the window. The pilot learns from what comes before it."""
        window, seconds = self._window, 0
        for state in each_second(self.ticks()):
            was_open = window.opened
            if window.admits(state):
                seconds += 1
                yield state
            if window.opened and not was_open and state["marks"]:
                # The sail out to the start may have passed some of the marks.
                self._orders.append(Order(command="go-to-mark", number=1))
        if window.is_set and not (seconds and window.last):
            span = f"It runs from {window.first}" + f" to {window.last}" * (not window.closed)
            known = f"{span}." if window.last else "It has no clock."
            raise InputError(self._log, f"none of it is within --since and --until. {known}")

    def scene(self) -> Scene:
        """Gives what the chart is drawn from, as of the latest state."""
        return self._pilot.scene()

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
            for state in self.states():
                summary.add(state)
                for read in readers if state["sentences"]["used"] else ():
                    read(state)
            result = summary.result() | self._found
            if report and not logbook.seconds:
                raise InputError(self._log, "there is no sailing in it to report on.")
            if not logbook.seconds:
                return result | {"tacks": 0, "gybes": 0, "debrief": None}
            debrief = hold_debrief(logbook, self._pilot.boat, self.scene())
            result |= describe_debrief(debrief, logbook)
            result["notes"] = [*result["notes"], *debrief.notes]
            if report:
                from autopilot.report.page import compose

                parts = result, logbook, debrief, self._pilot, self._own_polar
                write_report(compose(self.name, *parts))
        return result

    def _play_log(self, boat: Boat) -> Iterator[tuple[float, Pilot]]:
        timeline, notes, self._pilot = Timeline(), list[str](), Pilot(boat)
        bursts = timeline.place(read_sentences(self._log, notes.append))
        for tick in play(bursts, self._pilot, _supply(boat), self._orders):
            yield tick
            if self._window.closed:
                break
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
            if self._window.closed:
                break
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
