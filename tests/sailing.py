"""Short ways to set up a voyage in lockstep, and to look at it along the way."""

import math

from autopilot.hosts.lockstep import set_sail
from hil.referee import Referee
from hil.scenario import Scenario
from policies.catalogue import SHIPPED
from policies.files.polar import read_polar
from policies.units import DEGREE, vector, wrap

DEMO_POLAR = read_polar(SHIPPED / "demo.pol")
STEADY = {"shift_sd_deg": 0, "gustiness": 0.02}


def mark(bearing_deg, metres):
    """The wind is from north unless a test says otherwise, so mirror images cross 0/360."""
    offset = vector(bearing_deg * DEGREE, metres)
    return {"north_m": offset.real, "east_m": offset.imag}


def fault(kind, at_s=20, for_s=1e6):
    return {"kind": kind, "at_s": at_s, "for_s": for_s}


def degrees_between(first, second):
    return abs(wrap((first - second) * DEGREE)) / DEGREE


class Trip:
    """A boat sailing at a wind angle, whose crew engages a mode at 5 s. A referee watches."""

    def __init__(self, twa=60, mode=None, settings=None, **plan):
        orders = [{"at_s": 5, "command": "engage", "mode": mode}] if mode else []
        plan["crew"] = {"orders": orders} | plan.get("crew", {})
        plan["wind"] = STEADY | plan.get("wind", {})
        plan["start"] = {"heading_deg": -twa % 360} | plan.get("start", {})
        self.voyage = set_sail(Scenario.model_validate(plan), **(settings or {}))
        self.world, self.boat = self.voyage.world, self.voyage.world.boat
        self._referee, self._moments = Referee(self.world), iter(self.voyage)
        self.verdict = self._referee.verdict

    @property
    def state(self):
        return self.voyage.pilot.state()

    @property
    def alarms(self):
        return [alarm["code"] for alarm in self.state["alarms"]]

    @property
    def twa(self):
        return self.boat.wind_angle / DEGREE

    @property
    def heading(self):
        return self.boat.heading / DEGREE

    @property
    def turns(self):
        return [crossing.turn for crossing in self.world.crossings]

    def step(self):
        moment = next(self._moments, None)
        if moment:
            self._referee.watch(moment)
        return moment

    def sail_to(self, t=math.inf):
        """Or to the finish."""
        while self.world.t < t and self.step():
            pass
        return self

    def sail_until(self, condition, within):
        deadline = self.world.t + within
        while not condition():
            assert self.world.t < deadline, f"not within {within} s: {self.state}"
            since = self.world.t
            self.sail_to(since + 0.45)
            assert self.world.t > since, f"the voyage ended first: {self.state}"
        return self.world.t

    def order(self, command, **details):
        """Says whether it was obeyed."""
        self.voyage.order(command, **details)
        return bool(self.step().obeyed)
