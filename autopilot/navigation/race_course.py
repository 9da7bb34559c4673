"""Lays out a race course from what the committee boat displays."""

import math

from autopilot.config.boat import Boat
from autopilot.config.course import RaceCourse
from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import DEGREE, vector

LEEWARD_M = 100.0
"""The leeward mark is usually laid about this far up the course from the line."""
LEEWARD_OF_RANGE = 0.1
"""On a short course it is no further up than this share of the range."""
ROUNDING_LENGTHS = 2.0
GATE_LENGTHS = 10.0
"""The buoys of a gate are at least this many boat lengths apart."""


def lay_out(course: RaceCourse, line: Position, boat: Boat) -> list[Mark]:
    """Gives the marks of every lap. The last lap ends at the line, in place of the leeward mark."""
    settings, side = boat.settings, course.leave_to
    up, distance = vector(course.bearing_deg * DEGREE, 1.0), ROUNDING_LENGTHS * settings.length_m
    top = up * course.range_m
    bottom = up * min(LEEWARD_M, LEEWARD_OF_RANGE * course.range_m)
    lap = [Mark("Windward", line.moved(top), side, distance)]
    if course.shape == "triangle":
        # The reaches are of one length, and meet at a right angle.
        wing = (top + bottom) / 2 + (top - bottom) / 2 * (-1j if side == "port" else 1j)
        lap.append(Mark("Wing", line.moved(wing), side, distance))
    leeward = Mark("Leeward", line.moved(bottom), side, distance)
    if course.gate:
        half = max(GATE_LENGTHS * settings.length_m / 2, distance + settings.arrival_radius_m)
        across = vector(course.bearing_deg * DEGREE + math.pi / 2, half)
        leeward = Mark("Gate", leeward.position, None, distance, across)
    return [*([*lap, leeward] * course.laps)[:-1], Mark("Finish", line)]
