"""Lays a survey's lanes over an area, so that each can be sailed in the present wind."""

import cmath
import math
from collections.abc import Iterator, Sequence

from autopilot.config.marks import GivenMark
from autopilot.frame.hull import Hull
from autopilot.messages import MOST_MARKS, RefusedError
from policies.geodesy import Position
from policies.units import DEGREE, vector

RUN_IN_LENGTHS = 3.0
"""Each lane goes this far beyond the area, so that she has settled on the next by its edge."""
NEAREST_POLE_DEG = 89.0
OWN_START_RADII = 6.0
"""Lanes that are over this many turning radii apart each have a mark at their start too."""


def lay_lanes(
    area: Sequence[Position], spacing: float, wind: float, boat: Position, hull: Hull, tacks: bool
) -> tuple[GivenMark, ...]:
    """Gives the marks, or raises RefusedError.

    The lanes lie across the wind, so each is a beam reach and a shift of 45 degrees spoils none.
    A boat that `tacks` works to windward, since that is where a tack carries her. Otherwise she
    works to leeward. A lane crosses any bay in the area's outline.
    """
    origin, onward = area[0], vector(wind + (0 if tacks else math.pi), 1.0)
    corners = [origin.offset_to(corner) / onward for corner in area]
    first, last = min(each.real for each in corners), max(each.real for each in corners)
    own_starts = spacing > OWN_START_RADII * hull.turning_radius
    count = max(math.ceil((last - first) / spacing - 1e-6), 1)
    if count * (1 + own_starts) >= MOST_MARKS:
        raise RefusedError(f"That would take {count:,} lanes. Widen them, or split the area.")
    lines = [(first + last + (2 * n + 1 - count) * spacing) / 2 for n in range(count)]
    run_in = RUN_IN_LENGTHS * hull.length
    spans = [_span(corners, line - spacing / 2, line + spacing / 2) for line in lines]
    spans = [(low - run_in, high + run_in) for low, high in spans]
    way = 1 if (origin.offset_to(boat) / onward).imag < sum(spans[0]) / 2 else -1

    def mark(name: str, line: float, along: float, lane: complex | None = None) -> GivenMark:
        lat, lon = origin.moved(complex(line, along) * onward)
        if abs(lat) > NEAREST_POLE_DEG:
            raise RefusedError("That area is too near the pole, or too large, for straight lanes.")
        bearing = None if lane is None else cmath.phase(lane) / DEGREE % 360
        return GivenMark(name=name, lat=round(lat, 7), lon=round(lon, 7), lane_deg=bearing)

    marks = []
    for at, line in enumerate(lines):
        if own_starts or not at:
            marks.append(mark(f"Start of lane {at + 1}", line, spans[at][way < 0]))
        ends = [span[way > 0] for span in spans[at : at + (1 if own_starts else 2)]]
        end = max(ends) if way > 0 else min(ends)
        marks.append(mark(f"Lane {at + 1}", line, end, 1j * way * onward))
        way = -way
    return tuple(marks)


def _span(corners: Sequence[complex], near: float, far: float) -> tuple[float, float]:
    """Gives the two ends of the part of the area that lies between two lines."""
    along = [each.imag for each in corners if near <= each.real <= far]
    along += [*_crossings(corners, near), *_crossings(corners, far)]
    return min(along), max(along)


def _crossings(corners: Sequence[complex], line: float) -> Iterator[float]:
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        if (start.real - line) * (end.real - line) < 0:
            yield start.imag + (end - start).imag * (line - start.real) / (end - start).real
