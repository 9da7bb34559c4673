"""Keeps the line of the leg, and finds the course that returns to it and holds it."""

import cmath
import math

from autopilot.config.boat import Boat
from autopilot.frame.advice import Advice, Turn
from autopilot.frame.estimate import angle_on
from autopilot.frame.lookup import Lookup
from autopilot.navigation.progress import Target, way
from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector, wrap

STEEPEST = 30 * DEGREE
"""The boat returns to the line at no more than this angle, unless the mark is too near for that."""
CLOSES_IN_S = 20.0
"""Near the line, a 10 m boat steers for the point on it that is this far ahead."""
LEAST_LOOK_LENGTHS = 4.0
ON_THE_LINE_LENGTHS = 5.0
"""A boat that is engaged further than this from a line that nobody has steered gets a new one."""
AT_THE_MARK = 1.5
"""A leg starts at the last mark if the boat is within this many arrival radii of it."""
SURELY_FETCHED = 3 * DEGREE
"""A line is taken up with this much in hand, and is then held for as long as it can be."""
ABOUT_ABEAM = 45 * DEGREE
LAND_REVIEW_S = 3.0
SAME_AIM_M = 1.0
LANE_LAID_OFF_M = 1000.0
LANE_LOOK_LENGTHS = 2.5
"""On a lane she steers for the point that is this far ahead, to be on it sooner."""


class LegLine:
    """The line runs from the last mark, or from where the crew set out for this one."""

    def __init__(self, boat: Boat) -> None:
        self.origin: Position | None = None
        self.steered = False
        """The pilot has steered this leg, so engaging it again takes up the same line."""
        self.cross_track: float | None = None
        """The boat is this far to starboard of the line."""
        self._length, self._radius = boat.settings.length_m, boat.settings.arrival_radius_m
        self._shore = boat.charts.shore if boat.charts else None
        self._aim: Position | None = None
        self._leg: tuple[int, Position | None] | None = None
        self._to_aim = self._along = 0j
        self._holding = self._clear = self._on_lane = False
        self._looked_at = -math.inf

    def restore(self, origin: Position) -> None:
        self.origin, self.steered = origin, True

    def start_afresh(self) -> None:
        self.origin, self.steered = None, False

    def follow(self, position: Position | None, target: Target, on_route: bool) -> None:
        aim, self.cross_track = target.aim, None
        if position is None or aim is None:
            return
        last, self._aim = self._aim, aim
        if last and (target.leg, target.on_plan) != self._leg and abs(way(last, aim)) > SAME_AIM_M:
            arrived = abs(way(position, last)) < AT_THE_MARK * self._radius
            self.origin, self.steered = last if arrived else None, arrived
            self._holding, self._looked_at = False, -math.inf
        self._leg, self._on_lane = (target.leg, target.on_plan), target.lane is not None
        if target.lane is not None:
            lat, lon = aim.moved(vector(target.lane, -LANE_LAID_OFF_M))
            self.origin, self.steered = Position(round(lat, 7), round(lon, 7)), True
        self._measure(position, aim)
        if on_route and not self.steered:
            if abs(self.cross_track or 0.0) > ON_THE_LINE_LENGTHS * self._length:
                self.origin = None
                self._measure(position, aim)
            self.steered = True

    def track(self, speed: float) -> float:
        """Gives the course to make good over the ground."""
        seen = self._to_aim / self._along
        ahead = max(
            CLOSES_IN_S * math.sqrt(self._length / 10) * speed, LEAST_LOOK_LENGTHS * self._length
        )
        ahead = LANE_LOOK_LENGTHS * self._length if self._on_lane else ahead
        to_line = clamp(math.atan2(seen.imag, ahead), -STEEPEST, STEEPEST)
        return cmath.phase(self._along) + max(to_line, cmath.phase(seen), key=abs)

    def hold(self, advice: Advice, position: Position, speed: float) -> Advice:
        """Has the advice hold the line, if that and the mark can be fetched on this tack."""
        plan, breeze = advice.plan, advice.plan.now.breeze
        if self._on_lane and advice.switch and self._turns_about(advice):
            # Either way round is as short, and the lanes are laid for the ground that a tack gains.
            advice = advice._replace(switch=advice.switch._replace(turn=Turn.TACK))
        track, in_hand = self.track(speed), 0.0 if self._holding else SURELY_FETCHED
        closest, deepest = breeze.curve.no_go + in_hand, breeze.deepest - in_hand
        angles = (_angle_for(cmath.phase(each), plan) for each in (self._along, self._to_aim))
        fetched = all(closest <= angle <= deepest for angle in angles)
        self._holding = fetched and self._is_clear(plan.now.t, position, track)
        if not self._holding:
            return advice
        switch = advice.switch if advice.switch and advice.switch.at_mark else None
        return advice._replace(switch=switch, wrong_tack=False, held=_angle_for(track, plan))

    def _turns_about(self, advice: Advice) -> bool:
        now = advice.plan.now
        lane = abs(wrap(now.breeze.direction - cmath.phase(self._along)))
        return max(abs(lane - math.pi / 2), abs(now.wind_angle - math.pi / 2)) < ABOUT_ABEAM

    def _measure(self, position: Position, aim: Position) -> None:
        self.origin = self.origin or Position(round(position.lat, 6), round(position.lon, 6))
        # The line is laid off from the mark, where a great circle has the bearing that counts last.
        back, out, self._to_aim = way(aim, self.origin), way(aim, position), way(position, aim)
        seen = out / back * abs(back) if back else complex(abs(out))
        self.cross_track = -seen.imag
        self._along = cmath.rect(1.0, cmath.phase(self._to_aim) - cmath.phase(seen))

    def _is_clear(self, t: float, position: Position, track: float) -> bool:
        """Says whether the way to the line, and along it, keeps the clearance from the land."""
        if self._shore and t - self._looked_at > LAND_REVIEW_S:
            slope = abs(math.sin(track - cmath.phase(self._along))) or 1.0
            joins = cmath.rect(min(abs(self.cross_track or 0.0) / slope, abs(self._to_aim)), track)
            share = 0.8 if self._holding else 1.0
            self._looked_at = t
            self._clear = self._shore.clears(position, [0j, joins, self._to_aim], share)
        return self._clear or not self._shore


def _angle_for(track: float, plan: Lookup) -> float:
    """Gives the wind angle on this tack that makes good a track, with leeway and current."""
    now, curve = plan.now, plan.now.breeze.curve
    angle = angle_on(now.tack, now.breeze.direction - track)
    for _ in range(4):
        sailed = clamp(angle, curve.no_go, math.pi)
        made_good = cmath.phase(plan.velocity_on(now.tack, sailed) + now.current)
        angle = sailed + now.tack * wrap(made_good - track)
    return angle
