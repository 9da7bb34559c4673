"""The guidance stage, which asks the mode in force for its course."""

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand, WindCourse
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Status
from autopilot.frame.turning import Turning
from autopilot.guidance.gusts import GustResponse
from autopilot.guidance.registry import MODES
from autopilot.guidance.setpoint import Setpoint
from policies.units import DEGREE


class Guidance:
    """Holds one of each mode, and the setpoint that they share."""

    def __init__(self, trims: bool = False) -> None:
        """`trims` says that the pilot has the sheet too."""
        self._setpoint, self._gusts = Setpoint(trims=trims), GustResponse()
        self.modes = {mode.spec.name: mode(self._setpoint) for mode in MODES}
        self.specs = [mode.spec for mode in MODES]

    def demand(
        self, status: Status, estimate: Estimate, nav: Navigation, turning: Turning
    ) -> Demand:
        self._setpoint.note_variation(estimate)
        mode, preferences = status.in_force, status.preferences
        station = None
        if status.wanted.keeps_station:
            radius = preferences.station_radius_m
            station = self._setpoint.follow_station(estimate.trusted_position, radius)
        course, switch, change, *_ = self.modes[mode.name].demand(estimate, nav, turning)
        if preferences.gust_response and isinstance(course, WindCourse) and not turning.manoeuvre:
            course = self._gusts.ease(course, estimate, preferences.heel_limit_deg * DEGREE)
        under_motor = status.motoring and not mode.under_sail
        own, on_route = status.own_course, mode.follows_route
        return Demand(course, switch, change, own, mode.name, under_motor, on_route, station)
