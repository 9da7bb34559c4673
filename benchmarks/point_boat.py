"""Sails a scenario with the pilot's navigation stage alone, several times as fast as `hil` does.

The router, the coastal policies and the tactics are the daemon's, and the weather and the land are
the simulator's. The boat is a point that makes her polar's speed on the advised angle, and stops
for the set loss at each tack and gybe. Her instruments are exact, and there is no guard.
"""

import cmath
import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from autopilot.estimation.breeze import BreezeWatch
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Estimate, HeadingSource, Wind
from autopilot.frame.modes import ModeSpec, Need, Status
from autopilot.frame.readings import Samples
from autopilot.hosts.lockstep import fit_out
from autopilot.hosts.supplied import LEG_TAKES_S, Answer
from autopilot.hosts.supply import supplies
from autopilot.messages import Choices, Memory
from autopilot.navigation.navigator import Navigator
from hil.forecast import TrueWeather
from hil.scenario import Scenario
from hil.weather import Weather
from policies.interface import Tack
from policies.units import DEGREE, vector, wrap

STEP_S = 1.0
_ROUTE = ModeSpec("route", Need.STEERING, under_sail=True, follows_route=True)
_STEERED = Status(_ROUTE, _ROUTE)


class Point(NamedTuple):
    t: float
    place: complex
    turns: int


def sail_as_a_point(scenario: Scenario) -> Iterator[Point]:
    """Goes on until the last mark, or the time limit. The scenario must have a forecast."""
    assert scenario.forecast
    boat, start, polar = fit_out(scenario), scenario.start, scenario.polar()
    navigator, supply = Navigator(boat, Choices(), Memory()), supplies(boat)
    truth, watch = TrueWeather(scenario, scenario.forecast), BreezeWatch(boat.polar)
    weather = Weather(scenario.wind, Random(f"{scenario.seed} wind"))
    leeway, losses = scenario.boat.leeway_deg * DEGREE, dict(zip(Turn, boat.losses, strict=True))
    angle = wrap((scenario.wind.from_deg - start.heading_deg) * DEGREE)
    tack, angle, place, turns, stopped_until = Tack.of(angle), abs(angle), 0j, 0, 0.0
    news: list[Answer] = []
    for step in range(round(scenario.duration_s / STEP_S)):
        mean, current = truth.at(t := step * STEP_S, place)
        force, direction = cmath.polar(weather.step(t, STEP_S, mean))
        breeze = watch.update(t, wind := Wind(direction % math.tau, force), 0.0, 0.0)
        heading, speed = (breeze.direction - tack * angle) % math.tau, polar.speed(angle, force)
        estimate = Estimate(
            t=t,
            dt=STEP_S,
            heading_source=HeadingSource.COMPASS,
            heading=heading,
            speed=speed,
            leeway=leeway,
            position=start.position.moved(place),
            reckoned_for=0.0,
            current=current,
            current_known=True,
            wind=wind,
            breeze=breeze,
            tack=tack,
            utc=start.utc + t,
        )
        nav = navigator.update(estimate, Samples(t, STEP_S), news, _STEERED)
        watch.hear_forecast(nav.passage.expects)
        yield Point(t, place, turns)
        if not nav.advice:
            return
        answered = t % LEG_TAKES_S == 0
        news = supply.news(nav.wants, nav.coastal.wants, nav.passage.wants) if answered else []
        if (switch := nav.advice.switch) and switch.due_in <= 0 and t >= stopped_until:
            tack, turns, stopped_until = switch.onto, turns + 1, t + losses[switch.turn]
        slip = tack * leeway * min((1 + math.cos(angle)) / 1.7, 1.0)
        place += (vector(heading - slip, speed * (t >= stopped_until)) + current) * STEP_S
        angle = nav.advice.angle(tack)
