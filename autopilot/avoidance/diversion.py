"""Decides when a demand must give way to a hazard, what takes its place, and when that ends."""

from dataclasses import dataclass
from functools import cached_property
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
INTO_TRAFFIC = 2.0
"""A way out on the other tack counts this much less if a ship is in the way there."""
IN_REACH = 4.0
"""Nothing is tried while the hazards are further off than this many times the notice."""


class WayRound(NamedTuple):
    """A ruling that lets the course stand, and says which way a switch that is due must go."""

    turn: Turn | None
    """With none, there is no room to go round yet."""

    def on(self, demand: Demand) -> Demand:
        switch, turn = demand.switch, self.turn
        return demand._replace(switch=switch._replace(turn=turn) if switch and turn else None)


class Diversion(NamedTuple):
    """A ruling that puts the guard's own course and switch in place of the demand's."""

    course: WindCourse
    switch: Switch | None

    def on(self, demand: Demand) -> Demand:
        return demand._replace(course=self.course, switch=self.switch, course_change=None)


Ruling = WayRound | Diversion


@dataclass(frozen=True)
class Circumstances:
    """Who is steering, and what the boat may do, at the time of one review."""

    turning: Turning
    steered: bool
    """The pilot steers this demand. Otherwise it is only advice, and the crew may do anything."""
    planned: bool
    """It comes from a plan that knows the land, and so has its own turns in hand."""
    t: float
    ship_on_other_tack: bool = False

    def may_take(self, turn: Turn, urgent: bool = False) -> bool:
        """Says whether she can be counted on to go round that way without waiting for anybody."""
        t, leave = self.t, self.turning.leave
        return leave.is_open(t, turn) and (not self.steered or leave.is_free(t, turn, urgent))

    @cached_property
    def sure_ways(self) -> list[Turn]:
        """These are the ways round that need nobody's word, at least in an emergency."""
        return [way for way in Turn if self.may_take(way, urgent=True)]

    @property
    def hampered(self) -> bool:
        return len(self.sure_ways) < len(Turn)


class Diverter:
    """Keeps the diversion that is in force, from one review to the next."""

    def __init__(self) -> None:
        self._diversion: Diversion | None = None
        self._since = 0.0

    def end(self) -> None:
        self._diversion = None

    def review(
        self, course: WindCourse, switch: Switch | None, search: EscapeSearch, how: Circumstances
    ) -> Ruling | None:
        """Gives None if a demand for this course and this switch may stand as it is."""
        estimate, manoeuvre, leave = search.estimate, how.turning.manoeuvre, how.turning.leave
        t, tack, diversion = estimate.t, estimate.tack, self._diversion
        running_up = manoeuvre is not None and manoeuvre.phase is Phase.BUILDING_SPEED
        if manoeuvre and (manoeuvre.cause is Cause.CREW or not running_up):
            # Once the boat is turning, the safest thing is to finish.
            return diversion and diversion._replace(course=diversion.course._replace(luffing=False))
        looping = not how.planned and any(map(leave.forbids, Turn))
        slow_to_act = how.turning.held_up or looping or not how.steered
        notice = turning_time(estimate) * (2 if slow_to_act else 1)
        if not search.near.are_within(IN_REACH * notice * (abs(modelled_velocity(estimate)) + 1)):
            self.end()
            return None

        if diversion is None or t - self._since > LEAST_DIVERSION_S:
            turn = leave.way_round(t, switch) if switch and not switch.due_in else None
            turn = manoeuvre.turn if manoeuvre and turn else turn
            seconds = notice * (STAYS_DIVERTED if diversion else 1.0)
            stays_clear, turn_is_clear = _try(course, turn, seconds, search, how)
            at_once = turn and (manoeuvre or how.may_take(turn))
            if turn_is_clear and (stays_clear or at_once):
                self.end()
                return WayRound(turn) if turn else None
            if stays_clear and turn and diversion is None:
                return WayRound(None if manoeuvre else _other_way(turn, course, search, how))

        asked = manoeuvre or how.turning.proposal
        escape = search.best(
            wanted=course.angles.angle(tack),
            turns=[way for way in Turn if leave.is_open(t, way)],
            asked=asked.turn if asked else None,
            steering=diversion.course.angles.angle(tack) if diversion else None,
            seconds=turning_time(estimate) * (4 if looping else 2),
            hampered=how.hampered,
            switching=INTO_TRAFFIC if how.ship_on_other_tack else 0.0,
        )
        self._since = self._since if diversion else t
        self._diversion = self._divert(escape, search, how)
        return self._diversion

    def _divert(self, escape: Escape, search: EscapeSearch, how: Circumstances) -> Diversion:
        tack, manoeuvre = search.estimate.tack, how.turning.manoeuvre
        turn = escape.turn if not manoeuvre or manoeuvre.turn is escape.turn else None
        urgent = escape.trapped or escape.room_staying < WELL_CLEAR
        switch = Switch(turn, tack.other, 0.0, 1.0, for_room=True, urgent=urgent) if turn else None
        staying = escape.staying
        if escape.trapped and how.steered and not how.sure_ways and not (turn and manoeuvre):
            staying = self._last_resort(escape, search)
        both = {tack: staying, tack.other: escape.switching}
        angles = WindAngles(both[Tack.PORT], both[Tack.STARBOARD])
        return Diversion(WindCourse(angles, search.breeze, luffing=staying == LUFFED), switch)

    def _last_resort(self, escape: Escape, search: EscapeSearch) -> float:
        """Gives a luff, or while there is time the beat, from which she can still luff or tack."""
        if self._diversion and self._diversion.course.luffing:
            return LUFFED
        if (room := search.room_luffing()) < min(escape.room_staying, 1.0):
            return escape.staying
        return LUFFED if room < ROOM_TO_LIE else search.choices().item(0)


def _try(
    course: WindCourse, turn: Turn | None, seconds: float, search: EscapeSearch, how: Circumstances
) -> tuple[bool, bool]:
    """Says whether it is safe to stand on, and whether it is safe to make the turn, if any."""
    tack = search.estimate.tack
    angles = [course.angles.angle(tack)]
    angles += [float(by_way_of(turn, course.angles.angle(tack.other)))] if turn else []
    stays_clear, *turn_is_clear = search.are_clear(angles, seconds)
    # A luff or a loop needs far more room than a turn away does, and no plan is keeping it.
    if stays_clear and how.hampered and (how.turning.held_up or not how.planned):
        stays_clear = search.can_wait(seconds, how.sure_ways)
    return bool(stays_clear), all(turn_is_clear)


def _other_way(
    turn: Turn, course: WindCourse, search: EscapeSearch, how: Circumstances
) -> Turn | None:
    """Gives the other way round, if that is open and has the room that this one lacks."""
    estimate, other = search.estimate, turn.other
    if not how.turning.leave.is_open(estimate.t, other):
        return None
    room = search.room(by_way_of(other, course.angles.angle(estimate.tack.other))[None])
    return other if room.least.item() >= 1 else None
