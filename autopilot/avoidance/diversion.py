"""Decides when a demand must give way to a hazard, what takes its place, and when that ends."""

from typing import NamedTuple

from autopilot.avoidance.escape import LUFFED, ROOM_TO_LIE, WELL_CLEAR, Escape, EscapeSearch
from autopilot.avoidance.tracks import by_way_of, modelled_velocity, turning_time
from autopilot.frame.advice import Switch, Turn
from autopilot.frame.demand import Demand, WindAngles, WindCourse
from autopilot.frame.turning import Cause, Phase, Turning
from policies.interface import Tack

LEAST_DIVERSION_S = 8.0
"""A diversion lasts at least this long, so that the boat does not dither."""
STAYS_DIVERTED = 1.3
"""To end one, the course must be clear for this many times as long as it takes to start one."""
IN_REACH = 4.0
"""Nothing is tried while the hazards are further off than this many times the notice."""


class Ruling(NamedTuple):
    """What takes the place of a demand's switch and, in a diversion, of its course."""

    switch: Switch | None
    course: WindCourse | None = None

    def on(self, demand: Demand) -> Demand:
        if self.course is None:
            return demand._replace(switch=self.switch)
        return demand._replace(course=self.course, switch=self.switch, course_change=None)


class Circumstances(NamedTuple):
    turning: Turning
    steered: bool
    """The pilot steers this demand. Otherwise it is only advice, and the crew may do anything."""
    planned: bool
    """It comes from a plan that knows the land, and so has its own turns in hand."""


class Diverter:
    """Keeps the diversion that is in force, from one review to the next."""

    def __init__(self) -> None:
        self._since: float | None = None
        self._course: WindCourse | None = None

    def end(self) -> None:
        self._since = self._course = None

    def review(
        self, demand: Demand, course: WindCourse, search: EscapeSearch, how: Circumstances
    ) -> Ruling | None:
        """Gives None if the demand may stand as it is. `course` is the demand's own."""
        estimate, manoeuvre, leave = search.estimate, how.turning.manoeuvre, how.turning.leave
        if manoeuvre and (
            manoeuvre.cause is Cause.CREW or manoeuvre.phase is not Phase.BUILDING_SPEED
        ):
            # Once the boat is turning, the safest thing is to finish.
            return self._course and Ruling(demand.switch, self._course._replace(luffing=False))
        t, switch, tack = estimate.t, demand.switch, estimate.tack
        looping = not how.planned and any(map(leave.forbids, Turn))
        slow_to_act = how.turning.held_up or looping or not how.steered
        notice = turning_time(estimate) * (2 if slow_to_act else 1)
        if not search.near.are_within(IN_REACH * notice * (abs(modelled_velocity(estimate)) + 1)):
            self.end()
            return None

        turn = leave.way_round(t, switch) if switch and not switch.due_in else None
        angles = [course.angles.angle(tack)]
        angles += [float(by_way_of(turn, course.angles.angle(tack.other)))] if turn else []
        seconds = notice * (1.0 if self._since is None else STAYS_DIVERTED)
        stays_clear, *switches_clear = search.are_clear(angles, seconds)
        alone = how.steered and not any(_may_take(how, t, way, urgent=True) for way in Turn)
        if stays_clear and alone and (how.turning.held_up or not how.planned):
            stays_clear = search.can_wait(seconds)

        if self._since is None or t - self._since > LEAST_DIVERSION_S:
            at_once = manoeuvre or (turn and _may_take(how, t, turn))
            if all(switches_clear) and (stays_clear or (switches_clear and at_once)):
                self.end()
                return Ruling(switch._replace(turn=turn)) if switch and turn else None
            if stays_clear and self._since is None:
                return Ruling(_other_way(switch, course, search, how.turning))
        self._since = t if self._since is None else self._since
        turns = [way for way in Turn if leave.is_open(t, way)]
        seconds = turning_time(estimate) * (4 if looping else 2)
        asked = manoeuvre or how.turning.proposal
        escape = search.best(angles[0], turns, asked.turn if asked else None, seconds, alone)
        return self._divert(escape, search, how)

    def _divert(self, escape: Escape, search: EscapeSearch, how: Circumstances) -> Ruling:
        t, tack, manoeuvre = search.estimate.t, search.estimate.tack, how.turning.manoeuvre
        turn = escape.turn if not manoeuvre or manoeuvre.turn is escape.turn else None
        urgent = escape.trapped or escape.room_staying < WELL_CLEAR
        switch = Switch(turn, tack.other, 0.0, 1.0, for_room=True, urgent=urgent) if turn else None
        staying = escape.staying
        if escape.trapped and not (turn and (manoeuvre or _may_take(how, t, turn, urgent))):
            staying = self._last_resort(escape, search)
        both = {tack: staying, tack.other: escape.switching}
        angles = WindAngles(both[Tack.PORT], both[Tack.STARBOARD])
        self._course = WindCourse(angles, search.breeze, luffing=staying == LUFFED)
        return Ruling(switch, self._course)

    def _last_resort(self, escape: Escape, search: EscapeSearch) -> float:
        """Gives a luff, or while there is time the beat, from which she can still luff or tack."""
        room, luffing = search.room_luffing(), bool(self._course and self._course.luffing)
        if room < min(escape.room_staying, 1.0) and not luffing:
            return escape.staying
        return LUFFED if luffing or room < ROOM_TO_LIE else search.breeze.curve.beat


def _may_take(how: Circumstances, t: float, turn: Turn, urgent: bool = False) -> bool:
    """Says whether the boat can be counted on to go round that way without waiting for anybody."""
    leave = how.turning.leave
    return leave.is_open(t, turn) and (not how.steered or leave.is_free(t, turn, urgent))


def _other_way(
    switch: Switch | None, course: WindCourse, search: EscapeSearch, turning: Turning
) -> Switch | None:
    """Replaces a switch that would swing the boat too near. With none, she stands on for now."""
    if not switch or turning.manoeuvre:
        return None
    other = switch.turn.other
    if not turning.leave.is_open(search.estimate.t, other):
        return None
    room = search.room(by_way_of(other, course.angles.angle(switch.onto))[None])
    return switch._replace(turn=other) if room.least.item() >= 1 else None
