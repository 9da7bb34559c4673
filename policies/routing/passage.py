"""A pilot's request to have its passage routed, and the router's answer.

Both turn into JSON and back exactly. The answer holds all that the pilot takes from the forecast,
so a recording replays without one.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from policies.geodesy import Position
from policies.reshaping import Reshaping
from policies.routing.itinerary import Activity, Itinerary, Step


class PassageRequest(NamedTuple):
    time: float
    start: Position
    marks: tuple[Position, ...]
    wind: complex | None = None
    """This is the mean that has been measured. With no `current`, it is over the ground."""
    current: complex | None = None
    tack: int = 0
    """It is a `Tack`, or 0 if she is on neither."""
    sail: int = 0
    performance: float = 1.0
    leeway: float = 0.0
    deepest: float = 0.0
    """This is the widest wind angle that is safe from a gybe, or 0 if that is not known."""
    reshaping: Reshaping = ()
    motor_speed: float = 0.0
    """She is under motor at this speed, and is to be routed so all the way."""

    def record(self) -> list[Any]:
        return list(map(_plain, self))

    @classmethod
    def from_record(cls, record: list[Any]) -> "PassageRequest":
        time, start, marks, wind, current, tack, sail, *figures, reshaping, motor = record
        performance, leeway, deepest = map(float, figures)
        return cls(
            float(time),
            Position(*map(float, start)),
            tuple(Position(*map(float, mark)) for mark in marks),
            wind and complex(*wind),
            current and complex(*current),
            int(tack),
            int(sail),
            performance,
            leeway,
            deepest,
            tuple(map(int, reshaping)),
            float(motor),
        )


class PassagePlan(NamedTuple):
    request: PassageRequest
    legs: tuple[Itinerary, ...] = ()
    """There is one to each mark in turn, for as far as the forecast and the router reach."""
    failure: str = ""
    """This is the reason that there are none."""
    issued: float | None = None
    ends: float | None = None
    """Past this time the wind or the current is a guess."""
    forecast_wind: complex | None = None
    """This is what the forecast has in place of the request's own wind."""
    notes: tuple[str, ...] = ()

    def record(self) -> list[Any]:
        return list(map(_plain, self))

    @classmethod
    def from_record(cls, record: list[Any]) -> "PassagePlan":
        request, legs, failure, issued, ends, wind, notes = record
        return cls(
            PassageRequest.from_record(request),
            tuple(Itinerary(tuple(map(_step, steps)), float(over)) for steps, over in legs),
            str(failure),
            issued and float(issued),
            ends and float(ends),
            wind and complex(*wind),
            tuple(map(str, notes)),
        )


PassageSupply = Callable[[PassageRequest], PassagePlan]


def _plain(value: Any) -> Any:
    if isinstance(value, complex):
        return [value.real, value.imag]
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _step(record: list[Any]) -> Step:
    time, position, wind, current, velocity, angle, activity, sail, gust, waves, corner = record
    return Step(
        float(time),
        Position(*map(float, position)),
        complex(*wind),
        complex(*current),
        complex(*velocity),
        float(angle),
        Activity(activity),
        int(sail),
        gust and float(gust),
        waves and float(waves),
        bool(corner),
    )
