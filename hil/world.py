"""Everything outside the pilot, advanced a tenth of a second at a time."""

import math
from random import Random
from typing import NamedTuple

from hil.ais_receiver import AisReceiver
from hil.boat import Boat
from hil.course import Course
from hil.drives import make_emulator
from hil.forecast import TrueWeather
from hil.hand import Hand
from hil.imu import ImuChip
from hil.instruments import Multiplexer
from hil.scenario import Scenario
from hil.ships import OtherShip
from hil.shore import Soundings
from hil.waves import Waves
from hil.weather import Weather
from hil.winch import Winch
from policies.interface import Tack
from policies.units import DEGREE, KNOT, blend, vector, wrap

STEP_S = 0.1
CREW_TAKES_OVER_S = 8.0
"""A rudder that the drive has let go trails in the flow for this long, until the crew takes it."""
TRAILS_S = 1.5
HAND_RATE = 30 * DEGREE


class Crossing(NamedTuple):
    """An occasion when the sails went over, whether or not anyone meant them to."""

    t: float
    turn: str
    onto: Tack


class World:
    def __init__(self, scenario: Scenario) -> None:
        def stream(name: str) -> Random:
            return Random(f"{scenario.seed} {name}")

        self.scenario, self.t, self._steps = scenario, 0.0, 0
        sea, start = scenario.sea, scenario.start
        self.current = vector(sea.current_set_deg * DEGREE, sea.current_kn * KNOT)
        self.weather = Weather(scenario.wind, stream("wind"))
        self._waves = Waves(
            sea, scenario.wind.from_deg * DEGREE, scenario.boat.length_m, stream("sea")
        )
        self.polar = scenario.polar()
        self._truth = TrueWeather(scenario, scenario.forecast) if scenario.forecast else None
        wind = self._step_weather(0.0, 0j)
        rig = scenario.winch.rig if scenario.winch else None
        self.boat = Boat(scenario.boat, self.polar, start.heading_deg * DEGREE, wind, rig)
        if start.speed_kn is not None:
            self.boat.speed = start.speed_kn * KNOT
        self.drive = make_emulator(scenario, stream("drive"))
        self.winch = Winch(scenario.winch, self.drive) if scenario.winch else None
        self.to_sheet = self.from_sheet = b""
        """These pass to and from a winch that has its own line, in each step."""
        self._instruments = Multiplexer(scenario, stream("instruments"))
        self.ships = [OtherShip(ship, number) for number, ship in enumerate(scenario.ships)]
        self._ais = AisReceiver(scenario, self.ships, stream("ais"))
        imu = scenario.instruments.imu
        self.imu = ImuChip(imu, scenario.start, stream("imu")) if imu else None
        self._hand, self.hand_course = Hand(scenario.boat), self.boat.heading
        """The crew steers this heading while the drive does not hold the rudder."""
        self._held_at = -math.inf

        self.faults: frozenset[str] = frozenset()
        """The kinds of fault that are in effect now."""
        self.soundings = Soundings(scenario)
        self.crossings: list[Crossing] = []
        self.course = Course(scenario)
        self.arrivals = self.course.arrivals

    @property
    def finished(self) -> bool:
        return 0 < len(self.scenario.marks) == len(self.arrivals)

    @property
    def over(self) -> bool:
        return self.t >= self.scenario.duration_s or (self.finished and not self.scenario.sails_on)

    @property
    def compass_drift(self) -> float:
        """How far the compass is out through drifting, which outlasts the fault."""
        return self._instruments.compass.drift

    @property
    def to_mark(self) -> complex | None:
        ahead = self.scenario.marks[len(self.arrivals) :]
        return ahead[0].offset - self.boat.position if ahead else None

    def step(self, to_instruments: bytes = b"", to_drive: bytes = b"") -> tuple[bytes, bytes]:
        """Takes what the pilot sent on each line, and gives what comes back on each."""
        self.faults = frozenset(
            fault.kind for fault in self.scenario.faults if 0 <= self.t - fault.at_s < fault.for_s
        )
        heard = to_instruments if self.scenario.drive.type == "real" else to_drive
        answer = self.drive.step(STEP_S, heard, self.boat, self.faults)
        if self.drive.holding:
            self._held_at = self.t
        elif "rudder-jammed" not in self.faults:
            self._tend_free_rudder()
        if self.winch:
            self.from_sheet = self.winch.step(STEP_S, self.to_sheet, self.boat, self.faults)
        self.sail()
        if self.imu:
            self.imu.step(STEP_S, self.boat, self.faults)
        for burst in self._ais.hear(self.t):
            self._instruments.merge(self.t, burst)
        return self._instruments.step(self.t, STEP_S, self.boat, self.faults), answer

    def sail(self) -> None:
        """Advances the boat and the weather alone, with the rudder as it is."""
        self._steps += 1
        self.t = t = round(self._steps * STEP_S, 1)
        boat, tack = self.boat, self.boat.tack
        wind, sea = self._step_weather(t, boat.position), self._waves.at(t, boat.in_water)
        if self.scenario.spells:
            self._follow_spells()
        boat.step(STEP_S, self.drive.rudder, wind, self.current, sea)
        if boat.tack is not tack and not boat.engine:
            turn = "tack" if abs(boat.wind_angle) < math.pi / 2 else "gybe"
            self.crossings.append(Crossing(t, turn, boat.tack))
        self.soundings.follow(boat.position, len(self.arrivals))
        self.course.follow(t, boat.position)

    def _step_weather(self, t: float, place: complex) -> complex:
        mean = None
        if self._truth:
            mean, self.current = self._truth.at(t, place)
        return self.weather.step(t, STEP_S, mean)

    def _follow_spells(self) -> None:
        now = [each for each in self.scenario.spells if 0 <= self.t - each.at_s < each.for_s]
        self.boat.engine = max((each.motor_kn * KNOT for each in now), default=0.0)
        self.boat.trim = min((each.trim for each in now), default=1.0)

    def _tend_free_rudder(self) -> None:
        boat, drive = self.boat, self.drive
        if self.t - self._held_at < CREW_TAKES_OVER_S:
            drive.rudder *= 1 - blend(STEP_S, TRAILS_S)
            self.hand_course = boat.heading
        else:
            wanted = self._hand.rudder(
                STEP_S, wrap(self.hand_course - boat.heading), boat, HAND_RATE
            )
            drive.move_toward(wanted, HAND_RATE * STEP_S)
