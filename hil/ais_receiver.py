"""The boat's AIS receiver. Each station reports as often as ITU-R M.1371 has it do."""

import heapq
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from random import Random

from hil import ais
from hil.instruments import NETWORKS
from hil.scenario import Scenario
from hil.ships import OtherShip, Run
from policies.units import DEGREE, KNOT

PARTICULARS_S = 360.0
AT_REST_S = 180.0
POSITION_SD_M = 3.0
COURSE_SD = 0.7 * DEGREE
"""A small craft's course wanders three times as much."""
SPEED_SD = 0.07 * KNOT
_STATUSES = {"under way": 0, "moored": 5, "beacon": 14}
_CARGO, _SAILING = 70, 36


class AisReceiver:
    def __init__(self, scenario: Scenario, ships: Sequence[OtherShip], random: Random) -> None:
        self._ships, self._random, self._start = ships, random, scenario.start
        self._codec = NETWORKS.get(scenario.instruments.format, ais)
        self._due = [
            (random.uniform(0, _interval(ship, ship.at(0))), number, False)
            for number, ship in enumerate(ships)
        ]
        """Each has a time, a ship's number, and whether it is her particulars that are due."""
        vessels = [at for at, each in enumerate(ships) if each.ship.kind.startswith("class")]
        # The receiver was on before the voyage began, so it has not long to wait for a name.
        self._due += [(random.uniform(0, 30), number, True) for number in vessels]
        heapq.heapify(self._due)

    def hear(self, t: float) -> Iterator[bytes]:
        while self._due and self._due[0][0] <= t:
            _, number, particulars = self._due[0]
            ship, plan = self._ships[number], self._ships[number].ship
            run = ship.at(t)
            wait = PARTICULARS_S if particulars else _interval(ship, run)
            heapq.heapreplace(self._due, (t + wait, number, particulars))
            silent = 0 <= t - plan.silent_from_s < plan.silent_for_s
            if not silent and self._random.random() >= plan.lost:
                now = datetime.fromtimestamp(self._start.utc + t, UTC).replace(tzinfo=None)
                write = self._codec.ais_particulars if particulars else self._codec.ais_position
                yield write(now, self._broadcast(ship, run))

    def _broadcast(self, ship: OtherShip, run: Run) -> ais.Broadcast:
        plan, gauss = ship.ship, self._random.gauss
        place = run.place + complex(gauss(0, POSITION_SD_M), gauss(0, POSITION_SD_M))
        small = plan.kind == "class-b"
        doing = "beacon" if plan.kind == "beacon" else "moored" if plan.moored else "under way"
        return ais.Broadcast(
            ship.mmsi,
            plan.kind,
            self._start.position.moved(place),
            run.heading + gauss(0, COURSE_SD * (3 if small else 1)),
            abs(run.speed + gauss(0, SPEED_SD)),
            run.heading,
            _STATUSES[doing],
            plan.name,
            _SAILING if small else _CARGO,
            plan.length_m,
            ship.beam,
            ship.to_bow,
        )


def _interval(ship: OtherShip, run: Run) -> float:
    kind, knots = ship.ship.kind, run.speed / KNOT
    if kind == "beacon":
        return 60.0 / 8
    if kind == "class-b":
        return 30.0 if knots > 2 else AT_REST_S
    if kind == "aid" or (ship.ship.moored and knots <= 3):
        return AT_REST_S
    if knots > 23:
        return 2.0
    if knots > 14:
        return 2.0 if run.turning else 6.0
    return 10 / 3 if run.turning else 10.0
