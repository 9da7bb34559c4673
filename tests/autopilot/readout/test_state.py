from autopilot.frame.advice import Turn
from autopilot.frame.knowledge import (
    InputCounts,
    Knowledge,
    Learnt,
    Lessons,
    Performance,
    Uncertainty,
)
from autopilot.frame.modes import Status
from autopilot.frame.tick import Frame
from autopilot.frame.turning import Proposal, Turning
from autopilot.guidance.idle import Hold
from autopilot.guidance.route import RouteMode
from autopilot.readout.state import describe
from policies.interface import Tack
from tests.values import boat, sailing

UNTAUGHT = Lessons((), *[Learnt(1.0, 0.5)] * 4)


def state(frame):
    knowledge = Knowledge(
        None, Uncertainty(0.0, 0.0, 0.0), UNTAUGHT, {}, False, Performance(boat().polar, given=True)
    )
    return describe(frame, boat(), knowledge, InputCounts({}, {}, 0, {}, {}))


def test_a_fallback_is_shown_by_the_name_that_the_crew_knows():
    shown = state(Frame(sailing(-60), status=Status(RouteMode.spec, Hold.spec)))
    assert (shown["mode"], shown["wanted_mode"], shown["rudder_held"]) == ("heading", "route", True)
    assert (shown["heading_deg"], shown["tack"], shown["tws_kn"]) == (60, "port", 12)


def test_a_proposal_is_shown_with_its_time_and_what_it_waits_for():
    turning = Turning(proposal=Proposal(Turn.GYBE, Tack.PORT, 12.0, needs_confirming=True))
    shown = state(Frame(sailing(150), turning=turning))["manoeuvre"]
    assert (shown["text"], shown["status"]) == ("gybe in 12 s", "needs confirming")
