"""Measures the router: beside PyPI's `weatherrouting`, and as its lattice grows.

python -m benchmarks.routing peer POLAR GRIB... [--first N] [--count N]
python -m benchmarks.routing size POLAR GRIB

The peer is not a dependency. Install it first: pip install weatherrouting
"""

import cmath
import math
import resource
import statistics
import time
from bisect import bisect
from collections.abc import Sequence
from datetime import UTC, datetime
from multiprocessing import Pool
from pathlib import Path
from random import Random
from types import SimpleNamespace
from typing import NamedTuple

import click
from geographiclib.geodesic import Geodesic

from policies.coastal.waters import Coast
from policies.files.grib import read_grib
from policies.files.polar import read_polar
from policies.geodesy import Position
from policies.polar import DEEPEST_ANGLE, Polar
from policies.routing.layer import Layer, Quantity
from policies.routing.weather import PassageWeather
from policies.solvers.routing import CELLS, Departure, Router
from policies.solvers.routing_tables import Rig
from policies.units import DEGREE, HOUR, KNOT, NAUTICAL_MILE, wrap

TACK_LOSS_S = 12.0
GYBE_LOSS_S = 7.0
STEP_S = 60.0
PASSAGE_NM = (80, 240)
LEAST_MEAN_WIND = 7 * KNOT
"""A passage is drawn again if its direct line has less wind, as the peer cannot end in a calm."""
MOST_PEER_STEPS = 150


class Wind:
    """Reads a forecast by its own plain interpolation. Past its end the last wind holds."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self._axes = [axis.tolist() for axis in (layer.times, layer.lats, layer.lons)]

    def at(self, t: float, lat: float, lon: float) -> complex:
        west = self._axes[2][0]
        corners: list[tuple[tuple[int, ...], float]] = [((), 1.0)]
        for axis, value in zip(
            self._axes, (t, lat, west + (lon - west + 1) % 360 - 1), strict=True
        ):
            low = min(max(bisect(axis, value) - 1, 0), max(len(axis) - 2, 0))
            high = min(low + 1, len(axis) - 1)
            share = min(max((value - axis[low]) / (axis[high] - axis[low] or 1), 0.0), 1.0)
            sides = (low, 1 - share), (high, share)
            corners = [((*at, i), weight * w) for at, weight in corners for i, w in sides]
        return complex(sum(weight * self.layer.values.item(at) for at, weight in corners))

    def get_wind_at(self, when: datetime, lat: float, lon: float) -> tuple[float, float]:
        """This is how the peer asks."""
        wind = self.at(when.timestamp(), lat, lon)
        return cmath.phase(wind) / DEGREE % 360, abs(wind)


def sail(route: Sequence[Position], departs: float, wind: Wind, polar: Polar) -> float:
    """Steers for each waypoint in turn, a minute at a time, and gives the time that it takes.

    A course that cannot be laid is made good by short tacks, which cost nothing.
    """
    t, at, side = departs, route[0], 0.0
    for waypoint in route[1:]:
        while (left := abs(way := _rhumb(at, waypoint))) > 0.01:
            air = wind.at(t + STEP_S / 2, *at)
            angle, best = wrap(cmath.phase(air) - cmath.phase(way)), polar.rounded_curve(abs(air))
            board = min(max(abs(angle), best.beat), best.run)
            speed = polar.speed(board, abs(air))
            speed *= math.cos(board) / math.cos(angle) if board != abs(angle) else 1.0
            if best.no_go <= abs(angle) <= DEEPEST_ANGLE:
                speed = max(speed, polar.speed(angle, abs(air)))
                t += (TACK_LOSS_S if abs(angle) < math.pi / 2 else GYBE_LOSS_S) * (side * angle < 0)
                side = angle
            dt = min(STEP_S, left / max(speed, 1e-3))
            t, at = t + dt, waypoint if dt < STEP_S else at.moved(way / left * speed * dt)
    return t - departs


def _rhumb(start: Position, end: Position) -> complex:
    middle = Position((start.lat + end.lat) / 2, start.lon)
    return middle.offset_to(Position(middle.lat + end.lat - start.lat, end.lon))


class Passage(NamedTuple):
    ends: tuple[Position, Position]
    departs: float
    wind: Wind


def draw_passage(seed: int, winds: Sequence[Wind], miles: tuple[float, float]) -> Passage:
    """Land is ignored, by both routers."""
    random, wind = Random(seed), winds[seed % len(winds)]
    box, times = wind.layer.box.grown(-1.0), wind.layer.times
    while True:
        start = Position(random.uniform(box.south, box.north), random.uniform(box.west, box.east))
        way = random.uniform(0, 360), random.uniform(*miles) * NAUTICAL_MILE
        line = Geodesic.WGS84.DirectLine(*start, *way)
        along = [line.Position(way[1] * share / 8) for share in range(9)]
        places = [Position(each["lat2"], each["lon2"]) for each in along]
        departs = random.uniform(times[0], max(times[-1] - 60 * HOUR, times[0]))
        airs = [wind.at(departs + n * way[1] / 20, *at) for n, at in enumerate(places)]
        inside = box.near(places[-1].lon).holds(places[-1]) and abs(start.lon) < 170
        if inside and statistics.harmonic_mean(map(abs, airs)) > LEAST_MEAN_WIND:
            return Passage((start, places[-1]), departs, wind)


def our_route(
    passage: Passage, polar: Polar, cells: int | None = None
) -> tuple[list[Position], float]:
    weather = PassageWeather.choose([passage.wind.layer], passage.ends, passage.departs)
    router = Router(Rig([polar], TACK_LOSS_S, GYBE_LOSS_S), Coast(), weather, passage.ends, cells)
    itinerary = router.route(Departure(passage.departs)).itinerary
    return itinerary.corners, itinerary.seconds


def peer_route(passage: Passage, polar: Polar) -> list[Position] | None:
    """The peer has its default settings, and the same boat, with the same angles barred."""
    from weatherrouting import Routing
    from weatherrouting.routers.linearbestisorouter import LinearBestIsoRouter

    def knots(wind_kn: float, angle: float) -> float:
        sailable = polar.rounded_curve(wind_kn * KNOT).no_go <= angle <= DEEPEST_ANGLE + 1e-9
        return polar.speed(angle, wind_kn * KNOT) / KNOT * sailable

    (start, mark), departs = passage.ends, datetime.fromtimestamp(passage.departs, UTC)
    boat = SimpleNamespace(get_speed=knots)
    routing = Routing(LinearBestIsoRouter, boat, [start, mark], passage.wind, departs)
    for _ in range(MOST_PEER_STEPS):
        if path := routing.step().path:
            return [*(Position(*point.pos) for point in path), mark]
    return None


class Race(NamedTuple):
    promised: float
    ours: float
    peers: float
    our_solve: float
    peers_solve: float


def race(case: tuple[Passage, Polar]) -> Race:
    passage, polar = case
    began = time.process_time()
    ours, promised = our_route(passage, polar)
    middle = time.process_time()
    peers = peer_route(passage, polar)
    solves = middle - began, time.process_time() - middle
    sailed = (
        sail(each, passage.departs, passage.wind, polar) if each else math.inf
        for each in (ours, peers)
    )
    return Race(promised, next(sailed), next(sailed), *solves)


def _winds(files: Sequence[Path]) -> list[Wind]:
    layers = (layer for file in files for layer in read_grib(file).layers)
    return [Wind(layer) for layer in layers if layer.quantity is Quantity.WIND]


def _compile(passage: Passage, polar: Polar) -> None:
    began = time.process_time()
    our_route(passage, polar)
    print(f"The first route, with compiling, took {time.process_time() - began:.1f} s")


@click.group()
def main() -> None:
    pass


@main.command()
@click.argument("polar_file", type=Path)
@click.argument("files", type=Path, nargs=-1)
@click.option("--first", default=1000)
@click.option("--count", default=20)
def peer(polar_file: Path, files: Sequence[Path], first: int, count: int) -> None:
    polar, winds = read_polar(polar_file), _winds(files)
    passages = [draw_passage(seed, winds, PASSAGE_NM) for seed in range(first, first + count)]
    _compile(passages[0], polar)
    races = []
    with Pool() as pool:
        for seed, each in enumerate(pool.imap(race, [(one, polar) for one in passages]), first):
            races.append(each)
            print(
                f"seed {seed}: {each.ours / HOUR:6.2f} h, {each.ours / each.peers - 1:+.2%} on the"
                f" peer's and {each.ours / each.promised - 1:+.2%} on its own estimate;"
                f" found in {each.our_solve:.2f} s against {each.peers_solve:.1f}",
                flush=True,
            )
    ended = [each for each in races if each.peers < math.inf]
    shares = [each.ours / each.peers - 1 for each in ended]
    sooner = [each.peers_solve / each.our_solve for each in ended]
    print(f"The peer finished {len(ended)} of {count}")
    print(
        f"Time beside the peer's: {statistics.mean(shares):+.2%}, and {max(shares):+.2%} at worst"
    )
    in_all = sum(each.peers_solve for each in ended) / sum(each.our_solve for each in ended)
    print(
        f"Found {in_all:.0f} times sooner in all: {statistics.median(sooner):.0f} for the median"
        f" passage, and {min(sooner):.0f} at least"
    )


@main.command()
@click.argument("polar_file", type=Path)
@click.argument("file", type=Path)
@click.option("--first", default=1000)
def size(polar_file: Path, file: Path, first: int) -> None:
    polar, winds = read_polar(polar_file), _winds([file])
    passages = [draw_passage(seed, winds, (500, 500)) for seed in range(first, first + 5)]
    _compile(passages[0], polar)
    for cells in (CELLS, 2 * CELLS, 5 * CELLS, 10 * CELLS):
        began = time.process_time()
        hours = statistics.mean(our_route(each, polar, cells)[1] for each in passages) / HOUR
        each = (time.process_time() - began) / len(passages)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        print(
            f"500 nm, {cells:6,} cells: {each:.2f} s, {each / cells * 1e6:.0f} us a cell,"
            f" {peak:.0f} MB at the peak; the passages take {hours:.2f} h"
        )


if __name__ == "__main__":
    main()
