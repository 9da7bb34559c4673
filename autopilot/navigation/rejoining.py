"""Works out where a boat that has been on the crew's route rejoins the boat file's."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import clamp

DECIMALS = 5
"""Positions that agree to this many places of a degree, which is about a metre, are the same."""
MOVED_WITHIN_M = 200.0
"""A mark of the same name that is this near is the same mark, laid or typed a little apart."""
LAYLINE_SLOPE = 1.2
"""A boat that beats up a leg stays within this many metres of it for each metre from its mark."""
WIDEST_SHARE = 0.6
"""A beat takes a boat no further off a leg than this share of its length."""
CLEARLY_NEARER = 2.0
"""A boat that is wide of a leg has left it only if a later one is this many times nearer."""
LEADS_AWAY = 1.5
"""A route that ends this many first legs from its first mark is a passage, and not laps."""


class _Offset(NamedTuple):
    """How a boat lies to one leg, in metres."""

    length: float
    to_go: float
    """The distance along the leg to its mark, which is negative beyond the mark."""
    across: float

    @property
    def distance(self) -> float:
        return abs(complex(self.to_go - clamp(self.to_go, 0.0, self.length), self.across))

    @property
    def between_laylines(self) -> bool:
        return self.across <= min(LAYLINE_SLOPE * self.to_go, WIDEST_SHARE * self.length)


def is_filed(mark: Mark, filed: Sequence[Mark], index: int) -> bool:
    """Whether the mark is the one that the boat file has at that index."""
    if index >= len(filed):
        return False
    near = abs(mark.position.offset_to(filed[index].position)) < MOVED_WITHIN_M
    return _rounded(mark) == _rounded(filed[index]) or (near and mark.name == filed[index].name)


def rejoins_for(marks: Sequence[Mark], filed: Sequence[Mark], place: int) -> list[int]:
    """For each mark of a new route, the index of the boat file's mark that it is or stands for.

    `place` is the index that had been reached. Of several visits to one spot, a mark is the one
    after which the two routes agree for longest, and otherwise the first that is still to come.
    The place goes back only once the boat has passed one earlier mark and sails for the next.
    """
    rejoins, following = [], None
    for runs in _agreements(marks, filed):
        ranked = ((at == following, runs[at], at >= place, -abs(at - place), at) for at in runs)
        match = max(ranked)[-1] if runs else None
        if match is not None and (match >= place or match == following):
            rejoins.append(match)
            place = match + 1
        else:
            rejoins.append(place)
        following = None if match is None else match + 1
    return rejoins


def first_ahead(filed: Sequence[Mark], place: int, start: Position | None, boat: Position) -> int:
    """The index of the first mark from `place` on that the boat has not left astern.

    `start` is where she was when last she sailed for that mark, if that is known. The last mark is
    never given up.
    """
    points = [mark.position for mark in filed[place:]]
    start = start or (filed[place - 1].position if place else _lead_in(points))
    if start is None or not points:
        return place
    legs = [_offset(boat, *ends) for ends in pairwise([start, *points])]
    distances = [leg.distance for leg in legs]
    nearest = min(distances)
    for index, leg in enumerate(legs):
        near = leg.to_go > 0 and distances[index] <= CLEARLY_NEARER * nearest
        if near or leg.between_laylines:
            return place + index
    return min(place + distances.index(nearest) + 1, len(filed) - 1)


def _agreements(marks: Sequence[Mark], filed: Sequence[Mark]) -> list[dict[int, int]]:
    """Maps each mark's indices in `filed` to the number of marks that agree from there on."""
    visits: defaultdict[object, set[int]] = defaultdict(set)
    for index, mark in enumerate(filed):
        visits[_rounded(mark)].add(index)
        visits[mark.name].add(index)
    alike = {
        mark: [at for at in visits[_rounded(mark)] | visits[mark.name] if is_filed(mark, filed, at)]
        for mark in set(marks)
    }
    runs: list[dict[int, int]] = [{}]
    for mark in reversed(marks):
        runs.append({at: 1 + runs[-1].get(at + 1, 0) for at in alike[mark]})
    return runs[:0:-1]


def _lead_in(points: Sequence[Position]) -> Position | None:
    """Guesses where the boat set out for the first point, or gives None if it cannot.

    A passage is taken to be entered along its first leg. Laps may be begun from anywhere.
    """
    if len(points) < 2:
        return None
    leg, whole = points[0].offset_to(points[1]), points[0].offset_to(points[-1])
    return points[0].moved(-leg) if abs(whole) > LEADS_AWAY * abs(leg) else None


def _offset(boat: Position, start: Position, end: Position) -> _Offset:
    back, to_boat = end.offset_to(start), end.offset_to(boat)
    seen = to_boat * abs(back) / back if back else 1j * abs(to_boat)
    return _Offset(abs(back), seen.real, abs(seen.imag))


def _rounded(mark: Mark) -> tuple[float, float]:
    return round(mark.position.lat, DECIMALS), round(mark.position.lon, DECIMALS)
