"""Starts, follows and ends every tack, gybe and zigzag."""

import math

from autopilot.config.boat import Boat
from autopilot.frame import ship_words
from autopilot.frame.advice import Turn
from autopilot.frame.codes import Code
from autopilot.frame.demand import Demand, Rudder, Vetted, WindCourse
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec
from autopilot.frame.tick import Controls
from autopilot.frame.traffic import Danger
from autopilot.frame.turning import Cause, Manoeuvre, Phase, Turning
from autopilot.manoeuvres import zigzag
from autopilot.manoeuvres.consent import Consent
from autopilot.manoeuvres.progress import LONGEST_RUN_UP_S, advance, swings_through_wind
from autopilot.messages import RefusedError
from policies.interface import Tack

TIME_LIMIT_S = 30.0
"""A 10 m boat has this long to come further round, or her manoeuvre has failed."""
INSISTS_WITHIN_S = 20.0
SWINGS_ON_S = 4.0
"""Whoever had the helm may have begun a swing that takes her to a dead run this much later."""

_NEAR_DEAD_RUN = "The wind is so near the stern that the boom may be on either side. Head up first."


class ManoeuvreSequencer:
    """The manoeuvres stage. A switch reaches it only by way of the guard."""

    def __init__(self, boat: Boat) -> None:
        rules = boat.settings.manoeuvres
        self._consent = Consent(rules)
        self._time_limit = rules.time_limit_s or TIME_LIMIT_S * max(boat.time_scale, 0.6)
        self._under_way: Manoeuvre | None = None
        self._zigzag: zigzag.Zigzag | None = None
        self._swings_until = -math.inf
        self._warned = -math.inf, Turn.TACK
        self._demand, self._symptoms = Demand(), dict[Code, str]()

    def update(
        self, vetted: Vetted, estimate: Estimate, drive: DriveReport, last: Controls
    ) -> Turning:
        t, demand, consent = estimate.t, vetted.demand, self._consent
        if t < self._swings_until and not (estimate.tack_certain or self._under_way):
            self._swings_until = -math.inf
            if isinstance(demand.course, WindCourse) and consent.leave.is_free(t, Turn.GYBE):
                self._under_way = _begin(Turn.GYBE, estimate.tack, Cause.DEAD_RUN, t)
        idle = not (self._under_way or self._zigzag or consent.proposal or consent.held_up)
        if idle and not (demand.switch or self._symptoms) and demand.mode == self._demand.mode:
            self._demand = demand
            return self.result()
        if demand.mode != self._demand.mode:
            consent.spend()
        # What the guard passed while she was going round is not fit to start the next manoeuvre.
        switch = None if self._under_way else demand.switch
        failed = self._put_away(t, demand)
        consent.review(t, estimate.dt, switch)
        if (proposal := consent.proposal) and proposal.turn and proposal.cleared:
            consent.spend()
            cause = Cause.GUARD if proposal.for_room else Cause.ROUTE
            self._under_way = _begin(proposal.turn, proposal.onto, cause, t)
        if self._under_way and isinstance(demand.course, WindCourse):
            breeze = demand.course.breeze
            self._under_way = advance(
                self._under_way, estimate, breeze, drive.rate, self._time_limit
            )
        if self._zigzag:
            self._follow_zigzag(self._zigzag, demand, estimate, last)
        self._demand, self._symptoms = demand, consent.symptoms()
        if failed:
            self._symptoms[Code.MANOEUVRE_FAILED] = ""
        return self.result()

    def result(self) -> Turning:
        consent, demand = self._consent, self._demand
        return Turning(
            demand.course,
            self._under_way,
            consent.proposal,
            self._zigzag.offset if self._zigzag else None,
            None if self._under_way else demand.course_change,
            consent.leave,
            consent.held_up,
            self._symptoms,
        )

    def change_mode(
        self, old: ModeSpec, new: ModeSpec, estimate: Estimate, rate: float, urgent: bool
    ) -> None:
        """Drops any manoeuvre, and starts one if the new mode needs it. Raises RefusedError.

        Heading up from a dead run is a gybe if the boom is not on the side that it seems to be.
        With `urgent` nobody else is steering, so doubts about the wind are no ground to refuse.
        """
        if self._under_way and self._under_way.phase is Phase.TURNING and old.steers:
            self.check_none_under_way()
        way_in = None
        if new.under_sail and not old.needs_wind:
            if swings_through_wind(estimate, rate) and not urgent:
                raise RefusedError(
                    "The boat is swinging toward a tack or a gybe. Steady her first."
                )
            may_gybe = estimate.wind and self._consent.leave.is_free(estimate.t, Turn.GYBE)
            if not estimate.tack_certain and may_gybe:
                way_in = _begin(Turn.GYBE, estimate.tack, Cause.DEAD_RUN, estimate.t)
            elif not (estimate.tack_certain or urgent):
                raise RefusedError(f"Cannot engage {new.name} mode. {_NEAR_DEAD_RUN}")
        self._under_way = way_in
        settling = new.under_sail and not (old.needs_wind or way_in)
        self._swings_until = estimate.t + SWINGS_ON_S if settling else -math.inf

    def check_none_under_way(self) -> None:
        """Raises RefusedError if there is a manoeuvre."""
        if under_way := self._under_way:
            raise RefusedError(f"A {under_way.turn} is under way. Cancel it or let it finish.")

    def go_round(self, turn: Turn, estimate: Estimate, ship: Danger | None = None) -> None:
        """Starts a tack or a gybe on the crew's order. Raises RefusedError.

        An order that would meet a `ship` must be given twice. The crew may see what AIS does not.
        """
        if self._consent.leave.forbids(turn):
            raise RefusedError(f"The boat file says `{turn}: never`.")
        if self._under_way:
            raise RefusedError(f"A {self._under_way.turn} is under way already.")
        if estimate.wind is None:
            raise RefusedError(f"The true wind is not known, so the pilot cannot {turn}.")
        if turn is Turn.TACK and not estimate.tack_certain:
            raise RefusedError(_NEAR_DEAD_RUN)
        warned_at, warned_of = self._warned
        insists = estimate.t - warned_at < INSISTS_WITHIN_S and warned_of is turn
        if ship and not insists:
            self._warned, meeting = (
                (estimate.t, turn),
                ship_words.passes(ship, estimate, "would pass"),
            )
            raise RefusedError(f"{meeting} Order the {turn} again to make it all the same.")
        self._under_way = _begin(turn, estimate.tack.other, Cause.CREW, estimate.t)
        self._consent.stand_off(estimate.t)

    def confirm(self, t: float, named: Turn | None) -> None:
        """Raises RefusedError."""
        self._consent.confirm(t, named)

    def cancel(self, t: float) -> None:
        """Raises RefusedError."""
        under_way, proposal = self._under_way, self._consent.proposal
        if not (under_way or proposal or self._zigzag):
            raise RefusedError("There is no tack or gybe to cancel.")
        if under_way and (under_way.crossed or under_way.committed):
            where = "through the wind" if under_way.crossed else "swinging too fast to stop"
            raise RefusedError(f"The boat is {where}, so the {under_way.turn} stands.")
        guards = under_way.cause is Cause.GUARD if under_way else proposal and proposal.for_room
        called_off, self._under_way = under_way or proposal, None
        self._consent.stand_off(t, bool(guards), called_off.turn if called_off else None)

    def abandon(self) -> None:
        """Drops whatever is under way, since somebody else has the rudder."""
        self._under_way = self._zigzag = None
        self._consent.spend()

    def forget_proposal(self) -> None:
        self._consent.spend()

    def start_zigzag(self, estimate: Estimate) -> None:
        """Raises RefusedError."""
        if self._under_way:
            raise RefusedError(f"A {self._under_way.turn} is under way.")
        if reason := zigzag.objection(estimate):
            raise RefusedError(reason)
        self._zigzag = zigzag.Zigzag(estimate.t)

    def end_zigzag(self) -> None:
        self._zigzag = None

    def _put_away(self, t: float, demand: Demand) -> bool:
        """Drops a manoeuvre that is over or pointless, and says if its failure needs the crew."""
        manoeuvre, consent = self._under_way, self._consent
        if manoeuvre is None:
            return False
        if manoeuvre.phase in (Phase.DONE, Phase.FAILED) or _is_pointless(t, manoeuvre, demand):
            self._under_way = None
        if manoeuvre.phase is Phase.DONE:
            consent.note_success(manoeuvre.turn)
        if manoeuvre.phase is not Phase.FAILED:
            return False
        if manoeuvre.cause is Cause.CREW:
            return True
        consent.note_failure(t, manoeuvre.turn)
        return not any(consent.leave.is_open(t, way) for way in Turn)

    def _follow_zigzag(
        self, swinging: zigzag.Zigzag, demand: Demand, estimate: Estimate, last: Controls
    ) -> None:
        turn_to_course = last.steering.error if last.steering else 0.0
        swinging.advance(estimate.t, turn_to_course)
        on_crews_course = not (demand.own or isinstance(demand.course, Rudder))
        if swinging.done or not on_crews_course or zigzag.objection(estimate, turn_to_course):
            self._zigzag = None


def _begin(turn: Turn, onto: Tack, cause: Cause, t: float) -> Manoeuvre:
    return Manoeuvre(turn, onto, cause, deadline=t + LONGEST_RUN_UP_S)


def _is_pointless(t: float, manoeuvre: Manoeuvre, demand: Demand) -> bool:
    """Once the boat is turning, the safest thing is to finish."""
    running_up = manoeuvre.phase is Phase.BUILDING_SPEED
    if isinstance(demand.course, Rudder):
        return demand.by_hand or running_up or t > manoeuvre.deadline
    return running_up and manoeuvre.cause in (Cause.ROUTE, Cause.GUARD) and demand.switch is None
