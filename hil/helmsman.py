"""The rival: a layline helmsman who is given the true wind, current, leeway and position.

He has the same boat, sea and rudder speed as the pilot. He sails the best angle until the other
tack fetches the mark over the ground, and points at the mark whenever he can.
"""

import cmath
import math

from hil.hand import Hand
from hil.scenario import Scenario
from hil.world import STEP_S, World
from policies.interface import Tack
from policies.polar import SpeedCurve
from policies.units import DEGREE, blend, clamp, vector, wrap

WIND_S = 5.0
"""The helmsman steers to the wind averaged over about this long, and not to every eddy."""
LEEWAY_S = 30.0
LEAST_LEG_S = 20.0
THINKS_EVERY = 5
_BISECTIONS = 10


def sail_by_laylines(scenario: Scenario, from_s: float = 0.0) -> World:
    """Takes the helm at `from_s`, and gives the world as it is at the finish or the time limit."""
    world = World(scenario)
    while world.t < from_s:
        world.step()
        # He trims perfectly, whatever a winch that hears no pilot would do.
        world.boat.sheet = None
    helmsman = Helmsman(world)
    while not world.finished and world.t < scenario.duration_s:
        helmsman.steer()
        world.sail()
    return world


class Helmsman:
    def __init__(self, world: World) -> None:
        self._world, self._hand = world, Hand(world.scenario.boat)
        self._wind, self._leeway = world.boat.wind, world.scenario.boat.leeway_deg * DEGREE
        self._tack, self._angle = world.boat.tack, abs(world.boat.wind_angle)
        self._switched_at, self._leg = -math.inf, 0
        self._through_the_wind, self._ticks = True, 0

    def think(self) -> None:
        """Feels the wind, and now and then chooses his tack and angle. Call it in every step."""
        world, boat = self._world, self._world.boat
        self._wind += (boat.wind - self._wind) * blend(STEP_S, WIND_S)
        if self._ticks % THINKS_EVERY == 0 and world.to_mark is not None:
            self._choose(world.to_mark)
        self._ticks += 1

    def steer(self) -> None:
        world, boat = self._world, self._world.boat
        self.think()
        # Unwrapped so that the turn goes the way that was chosen.
        angle = self._tack * (cmath.phase(self._wind) - boat.heading)
        middle = (
            math.pi / 2 if boat.tack is self._tack else 0 if self._through_the_wind else math.pi
        )
        turn = self._tack * (wrap(angle - middle) + middle - self._angle)
        rate = world.scenario.drive.rate_deg_s * DEGREE
        world.drive.move_toward(self._hand.rudder(STEP_S, turn, boat, rate), rate * STEP_S)

    def _choose(self, to_mark: complex) -> None:
        world, boat = self._world, self._world.boat
        curve = world.polar.curve(abs(self._wind))
        if abs(abs(boat.wind_angle) - curve.beat) < 5 * DEGREE:
            slip = abs(boat.sway) / max(boat.speed, 0.1)
            self._leeway += (slip - self._leeway) * blend(THINKS_EVERY * STEP_S, LEEWAY_S)
        self._angle, fetches = self._fetch(curve, to_mark, self._tack)
        settled = world.t - self._switched_at > LEAST_LEG_S or self._leg != len(world.arrivals)
        if not fetches and settled and boat.tack is self._tack:
            other, other_fetches = self._fetch(curve, to_mark, self._tack.other)
            if other_fetches:
                self._through_the_wind = abs(boat.wind_angle) + other < math.pi
                self._tack, self._angle = self._tack.other, other
                self._switched_at, self._leg = world.t, len(world.arrivals)

    def _fetch(self, curve: SpeedCurve, to_mark: complex, tack: Tack) -> tuple[float, bool]:
        """Returns a tack's wind angle that comes nearest the mark, and whether it fetches."""
        wind = cmath.phase(self._wind)

        def off_wind(bearing: float) -> float:
            return wrap(tack * (wind - bearing) - math.pi / 2) + math.pi / 2

        def track(angle: float) -> float:
            slip = self._leeway * clamp((1 + math.cos(angle)) / 1.7, 0.0, 1.0)
            speed = curve.speed(angle) * self._world.scenario.boat.performance
            velocity = vector(wind - tack * (angle + slip), speed) + self._world.current
            return off_wind(cmath.phase(velocity))

        wanted, close, deep = off_wind(cmath.phase(to_mark)), curve.beat, curve.run
        if not track(close) <= wanted <= track(deep):
            return (close if wanted < math.pi / 2 else deep), False
        for _ in range(_BISECTIONS):
            middle = (close + deep) / 2
            close, deep = (middle, deep) if track(middle) < wanted else (close, middle)
        return close, True
