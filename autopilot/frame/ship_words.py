"""Puts a target into words, the same in an alarm, a notice and a refusal."""

import cmath

from autopilot.frame.estimate import Estimate
from autopilot.frame.sightings import Kind
from autopilot.frame.traffic import Action, Avoiding, Danger
from policies.units import DEGREE, NAUTICAL_MILE, wrap

UNHEARD_S = 90.0
"""The crew is told once a moving ship has been silent for this long."""
_SECTORS = (
    (10, "ahead"),
    (70, "on the {} bow"),
    (110, "on the {} beam"),
    (170, "on the {} quarter"),
    (181, "astern"),
)


def where(place: complex, estimate: Estimate) -> str:
    """Says where to look, as in "2.1 nm on the port bow"."""
    if not estimate.north_known:
        return f"{_distance(abs(place))} on {cmath.phase(place) / DEGREE % 360:03.0f}°T"
    off_bow = wrap(cmath.phase(place) - estimate.heading) / DEGREE
    sector = next(words for widest, words in _SECTORS if abs(off_bow) < widest)
    return f"{_distance(abs(place))} {sector.format('starboard' if off_bow > 0 else 'port')}"


def sighted(danger: Danger, estimate: Estimate) -> str:
    return f"{danger.target.name}, {where(danger.place, estimate)}"


def passes(danger: Danger, estimate: Estimate, verb: str = "passes") -> str:
    target = danger.target
    after = ", after the next turn" * danger.after_turn
    said = f"{verb} {_distance(danger.distance)} off in {_time(danger.seconds)}{after}."
    said = said if danger.seconds else "is drawing away."
    silent = estimate.t - target.fixed_at
    if silent > UNHEARD_S and target.velocity and target.kind is not Kind.OBSTACLE:
        said += f" She has not been heard for {_time(silent)}."
    elif target.turn_to_come:
        said += f" She is turning to {'starboard' if target.turn_to_come > 0 else 'port'}."
    return f"{sighted(danger, estimate)}, {said}"


def doing(avoiding: Avoiding, estimate: Estimate) -> str:
    action, danger, turn, manoeuvre = avoiding
    if action is Action.WAITING:
        return f"The {manoeuvre} waits: {passes(danger, estimate, 'would pass')}"
    if action is Action.RETURNING:
        return f"Clear of {danger.target.name}, and going back to the course."
    how = f"{abs(turn) / DEGREE:.0f}° to {'starboard' if turn > 0 else 'port'}"
    how = f"A {manoeuvre}" if manoeuvre else how if turn else "Holding a course"
    return f"{how} for {sighted(danger, estimate)}."


def _distance(metres: float) -> str:
    if metres < 995:
        return f"{round(metres, -1 if metres > 100 else 0):.0f} m"
    return f"{metres / NAUTICAL_MILE:.1f} nm"


def _time(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 99.5 else f"{seconds // 60:.0f} min"
