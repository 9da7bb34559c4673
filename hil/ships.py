"""Where each other ship really is. None of them ever gives way."""

import math
from bisect import bisect_right
from typing import NamedTuple

from hil.scenario import Ship
from policies.units import DEGREE, KNOT, clamp, vector, wrap

FIRST_MMSI = 235_000_001
FIRST_AID = 992_350_001
FIRST_BEACON = 970_010_001
TURNING_RADIUS = 3.0
"""It is in her own lengths."""
FASTEST_TURN = 6 * DEGREE
SLOWEST_TURN = 0.3 * DEGREE
ACCELERATION = 0.05
LARGE_M = 60.0
"""A ship of this length has her bridge, and so her antenna, well aft."""


class Run(NamedTuple):
    """She goes straight from this time until the next."""

    t: float
    place: complex
    heading: float
    speed: float
    turning: bool = False


class OtherShip:
    def __init__(self, ship: Ship, number: int) -> None:
        self.ship = ship
        first = {"aid": FIRST_AID, "beacon": FIRST_BEACON}.get(ship.kind, FIRST_MMSI)
        self.mmsi = first + number if ship.mmsi is None else ship.mmsi
        self.beam = min(ship.length_m / 3, 4 + ship.length_m / 8)
        self.to_bow = ship.length_m * (0.8 if ship.length_m > LARGE_M else 0.5)
        start = complex(ship.north_m, ship.east_m)
        self._runs = [Run(0.0, start, ship.course_deg * DEGREE, ship.speed_kn * KNOT)]
        for turn in sorted(ship.turns, key=lambda each: each.at_s):
            speed = None if turn.speed_kn is None else turn.speed_kn * KNOT
            self._turn(turn.at_s, turn.to_deg * DEGREE, speed)
        self._times = [run.t for run in self._runs]

    def at(self, t: float) -> Run:
        """Gives the place of her antenna, as an offset from the boat's start."""
        return _onward(self._runs[max(bisect_right(self._times, t) - 1, 0)], t)

    def distance(self, t: float, place: complex) -> float:
        """Gives the open water between a place and her hull."""
        now = self.at(t)
        seen = (place - now.place) * vector(-now.heading, 1.0)
        along = clamp(seen.real, self.to_bow - self.ship.length_m, self.to_bow)
        return abs(complex(seen.real - along, max(abs(seen.imag) - self.beam / 2, 0.0)))

    def _turn(self, t: float, heading: float, speed: float | None) -> None:
        self._runs = [run for run in self._runs if run.t <= t]
        now = _onward(self._runs[-1], t)
        speed = now.speed if speed is None else speed
        while abs(left := wrap(heading - now.heading)) > 1e-9 or not math.isclose(now.speed, speed):
            radius = TURNING_RADIUS * max(self.ship.length_m, 1.0)
            most = clamp(now.speed / radius, SLOWEST_TURN, FASTEST_TURN)
            faster = clamp(speed - now.speed, -ACCELERATION, ACCELERATION)
            swung = now.heading + clamp(left, -most, most)
            self._runs.append(Run(now.t, now.place, swung, now.speed + faster, abs(left) > 1e-9))
            now = _onward(self._runs[-1], now.t + 1)
        self._runs.append(now._replace(turning=False))


def _onward(run: Run, t: float) -> Run:
    return run._replace(t=t, place=run.place + vector(run.heading, run.speed * (t - run.t)))
