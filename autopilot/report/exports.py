"""Files for other programs: a replay's estimates and track, written as it goes, and routes."""

import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace
from xml.sax.saxutils import escape

from gpxpy.gpx import GPX, GPXRoute, GPXRoutePoint

from autopilot.config.marks import plain_name
from autopilot.debrief.logbook import LONGEST_STEP_S
from autopilot.readout.units import State
from policies.files.atomic import replacing
from policies.files.errors import InputError
from policies.geodesy import Position

COLUMNS = (
    "t", "time", "lat", "lon", "heading_deg", "cog_deg", "stw_kn", "sog_kn", "polar_kn",
    "rudder_deg", "twd_deg", "tws_kn", "twa_deg", "current_set_deg", "current_drift_kn",
    "wave_yaw_deg", "tack", "mode", "advice", "course_deg", "mark_distance_m", "eta_s",
)  # fmt: skip

Reader = Callable[[State], None]


@contextmanager
def written(path: Path, kind: str) -> Iterator[Callable[[str], object]]:
    try:
        with replacing(path.resolve()) as file:
            yield lambda text: file.write(text.encode(errors="replace"))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError.from_os(path, f"write the {kind}", error) from None


@contextmanager
def csv_writer(path: Path) -> Iterator[Reader]:
    with written(path, "CSV file") as write:
        table = csv.writer(SimpleNamespace(write=write))

        def add(state: State) -> None:
            mark, alarms = state["mark"], " ".join(alarm["code"] for alarm in state["alarms"])
            name = _as_text(mark["name"]) if mark else ""
            table.writerow([*(state[key] for key in COLUMNS), name, alarms])

        table.writerow([*COLUMNS, "mark", "alarms"])
        yield add


@contextmanager
def gpx_writer(path: Path, name: str) -> Iterator[Reader]:
    """Streams the track to a GPX file. gpxpy would hold the whole of a long track in memory."""
    last: float | None = None

    def add(state: State) -> None:
        nonlocal last
        if state["lat"] is None:
            return
        if last is not None and not 0 <= state["t"] - last < LONGEST_STEP_S:
            write("</trkseg><trkseg>\n")
        # GPX has no way to give a time with no date.
        last, time = state["t"], f"<time>{state['time']}</time>" * ("T" in (state["time"] or ""))
        write(f'<trkpt lat="{state["lat"]:.7f}" lon="{state["lon"]:.7f}">{time}</trkpt>\n')

    with written(path, "GPX file") as write:
        write('<?xml version="1.0" encoding="UTF-8"?>\n')
        write(
            '<gpx version="1.1" creator="sail-autopilot" xmlns="http://www.topografix.com/GPX/1/1">'
        )
        write(f"\n<trk><name>{escape(plain_name(name))}</name><trkseg>\n")
        yield add
        write("</trkseg></trk></gpx>\n")


def write_route(path: Path, positions: Sequence[Position], times: Sequence[float] = ()) -> None:
    """`times` are when the boat is due at each position."""
    gpx, route = GPX(), GPXRoute(name=plain_name(path.stem))
    names = ["Start", *(f"WP{number:03d}" for number in range(1, len(positions) - 1)), "Finish"]
    for (lat, lon), name in zip(positions, names, strict=True):
        route.points.append(GPXRoutePoint(round(lat, 7), round(lon, 7), name=name))
    for point, time in zip(route.points, times, strict=False):
        point.time = datetime.fromtimestamp(round(time), UTC)
    gpx.creator, gpx.routes = "sail-autopilot", [route]
    with written(path, "GPX file") as write:
        write(gpx.to_xml())


def _as_text(name: str) -> str:
    """Escapes a name so that a spreadsheet does not run it, or a part after a `;`, as a formula."""
    parts = name.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "').startswith(tuple("=+-@")) else p for p in parts)
