"""The first six safety rules. The sixth is also tested on the real process, with the daemon."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.control.course_keeping import CourseKeeper
from autopilot.control.limiter import RudderLimiter
from autopilot.frame.demand import WindCourse
from autopilot.frame.estimate import Wind
from autopilot.frame.turning import Turning
from benchmarks.campaign import sail
from policies.units import wrap
from tests.sailing import Trip, degrees_between, fault, mark

BEAT = {"marks": [mark(0, 2000)]}


class TestStandbyWins:
    @pytest.mark.parametrize("mode", ["heading", "wind", "route"])
    @pytest.mark.parametrize("faults", [[], [fault("rudder-silent", 8)], [fault("wind-silent", 8)]])
    def test_it_releases_the_drive_within_a_tick(self, mode, faults):
        trip = Trip(45, mode, faults=faults, **BEAT).sail_to(15)
        trip.order("tack")
        assert trip.sail_to(17).world.drive.holding
        assert trip.order("standby")
        trip.step()
        assert not trip.world.drive.holding
        assert trip.state["mode"] == "standby"

    def test_it_beats_an_engage_that_comes_with_it(self):
        trip = Trip().sail_to(10)
        trip.voyage.order("standby")
        trip.order("engage", mode="heading")
        assert trip.state["mode"] == "standby"


class TestOnlyACommandEngages:
    @pytest.mark.parametrize("command", ["tack", "gybe", "confirm", "acknowledge", "next-mark"])
    def test_no_other_order_does(self, command):
        trip = Trip(**BEAT).sail_to(10)
        trip.order(command)
        assert not trip.sail_to(12).world.drive.holding

    def test_a_restart_ends_in_standby_with_an_alarm(self):
        trip = Trip(60, "wind", faults=[fault("host-dead", 10, 3)]).sail_to(30)
        assert (trip.state["mode"], trip.alarms) == ("standby", ["restarted"])
        assert not trip.world.drive.holding
        trip.order("acknowledge")
        assert trip.sail_to(31).alarms == []

    def test_a_restart_in_standby_is_quiet(self):
        assert Trip(faults=[fault("host-dead", 10, 3)]).sail_to(20).alarms == []

    def test_with_resume_it_carries_on_to_the_same_mark(self):
        marks = [mark(270, 60), mark(270, 2000)]
        trip = Trip(
            90, "route", marks=marks, faults=[fault("host-dead", 30, 3)], crew={"resume": True}
        )
        state = trip.sail_to(45).state
        assert (state["mode"], state["mark"]["number"], trip.alarms) == ("route", 2, [])

    @pytest.mark.parametrize(
        ("mode", "absent"), [("wind", "wind"), ("route", "gps"), ("route", "wind")]
    )
    def test_a_mode_is_refused_without_its_instruments(self, mode, absent):
        trip = Trip(instruments={absent: {"hz": 0}}, **BEAT).sail_to(10)
        assert not trip.order("engage", mode=mode)
        assert trip.order("engage", mode="heading")


class TestNoUnallowedTackOrGybe:
    @pytest.mark.parametrize(("twa", "turn", "limit"), [(50, 80, 36), (140, -80, 161)])
    def test_wind_mode_cannot_be_adjusted_through_the_wind(self, side, twa, turn, limit):
        trip = Trip(twa * side, "wind").sail_to(10)
        trip.order("adjust", degrees=turn * side)
        assert trip.sail_to(60).twa == pytest.approx(limit * side, abs=5)
        assert trip.turns == []

    @pytest.mark.parametrize(("twa", "veer"), [(42, -40), (155, 40)])
    def test_a_big_shift_neither_backs_nor_gybes_the_boat(self, side, twa, veer):
        wind = {"changes": [{"at_s": 20, "over_s": 15, "veer_deg": veer * side}]}
        assert Trip(twa * side, "wind", wind=wind).sail_to(90).turns == []

    @pytest.mark.parametrize(("twa", "veer"), [(42, -30), (155, 30)])
    def test_the_course_gives_way_to_a_gust_before_the_breeze_has_followed(self, side, twa, veer):
        pilot = Trip(twa * side, "wind").sail_to(20).voyage.pilot.pilot
        estimate = pilot._last.estimate
        breeze = estimate.breeze
        gust = Wind(breeze.direction + math.radians(veer * side), breeze.speed)
        course = WindCourse.at(math.radians(twa), breeze)
        steering = CourseKeeper(0.5).steer(course, Turning(), estimate._replace(wind=gust), 0.1)
        assert 25 < side * math.degrees(wrap(gust.direction - steering.course)) < 170

    @pytest.mark.parametrize("permission", ["confirm", "never"])
    @pytest.mark.parametrize("bearing", [60, 130])
    def test_a_mark_on_the_other_tack_is_not_turned_to(self, side, permission, bearing):
        crew = {"tack": permission, "gybe": permission, "confirms": False}
        trip = Trip(90 * side, "route", crew=crew, marks=[mark(bearing * side, 600)]).sail_to(90)
        assert trip.turns == []
        assert 32 < trip.twa * side < 166

    def test_heading_mode_holds_the_crews_course_and_warns(self, side):
        trip = Trip(50 * side, "heading").sail_to(10)
        trip.order("adjust", degrees=26 * side)
        trip.sail_until(lambda: trip.alarms == ["nearly-aback"], 20)
        assert degrees_between(trip.state["course_deg"], -24 * side) < 2


class TestTheRudderOrderIsWithinItsLimits:
    @given(st.lists(st.tuples(st.floats(0, 100), st.floats())))
    def test_whatever_is_asked_for(self, asked):
        limiter, before = RudderLimiter(most=0.5, fastest=0.2), 0.0
        for dt, wanted in asked:
            order = limiter.limit(dt, wanted)
            assert math.isfinite(order)
            assert abs(order) <= 0.5
            assert abs(order - before) <= 0.2 * dt + 1e-12
            before = order

    def test_the_boat_files_limits_reach_the_drive(self):
        drive = {"type": "maestro", "port": "servo", "max_rudder_deg": 12, "max_rate_deg_s": 4}
        trip = Trip(60, "heading", settings={"drive": drive}, drive={"type": "maestro"}).sail_to(10)
        trip.order("adjust", degrees=-90)
        orders = [math.degrees(trip.step().rudder) for _ in range(80)]
        assert min(orders) == pytest.approx(-12)
        assert max(abs(a - b) for a, b in pairwise(orders)) == pytest.approx(0.4)


class TestNothingStaleIsSteeredOn:
    def test_it_steps_down_from_route_to_wind_to_heading_to_a_held_rudder(self, side):
        faults = [fault("gps-silent", 20), fault("wind-silent", 160), fault("compass-silent", 200)]
        trip = Trip(90 * side, "route", faults=faults, marks=[mark(-90 * side, 3000)])
        ladder = [
            (trip.sail_to(t).state["mode"], trip.state["rudder_held"]) for t in (100, 155, 195, 215)
        ]
        assert ladder == [("route", False), ("wind", False), ("heading", False), ("heading", True)]
        assert trip.alarms[0] == "no-heading"
        assert (trip.turns, trip.verdict.breaches) == ([], [])

    def test_it_steps_back_up_and_the_alarm_waits_to_be_acknowledged(self):
        trip = Trip(45, "route", faults=[fault("wind-silent", 20, 20)], **BEAT)
        assert trip.sail_to(35).state["mode"] == "heading"
        assert (trip.sail_to(60).state["mode"], trip.alarms) == ("route", ["wind-silent"])
        trip.order("acknowledge")
        assert (trip.alarms, trip.state["alarm_sounding"]) == ([], False)

    @pytest.mark.parametrize(
        ("lost", "source"), [(["compass"], "gps"), (["compass", "gps"], "wind")]
    )
    def test_without_a_compass_it_steers_by_gps_course_or_wind_angle(self, side, lost, source):
        trip = Trip(70 * side, "wind", faults=[fault(f"{name}-silent") for name in lost]).sail_to(
            40
        )
        trip.order("adjust", degrees=-30 * side)
        assert trip.sail_to(120).state["heading_source"] == source
        assert trip.twa == pytest.approx(100 * side, abs=10)

    def test_losing_gps_leaves_wind_mode_alone(self):
        assert Trip(60, "wind", faults=[fault("gps-silent")]).sail_to(160).state["mode"] == "wind"


@pytest.mark.parametrize("drive", ["pypilot", "maestro", "pwm", "nmea"])
def test_the_drive_is_safe_without_its_host(drive):
    plan = {"drive": {"type": drive, "rate_deg_s": 30}, "faults": [fault("host-dead", 12)]}
    trip = Trip(60, "heading", **plan).sail_to(10)
    trip.order("adjust", degrees=-60)
    assert abs(trip.sail_to(12).world.drive.rudder) > math.radians(5)
    emulator = trip.sail_to(16).world.drive
    assert not emulator.holding or emulator.rudder == 0


@pytest.mark.parametrize(
    "seed", [3, 4, 5, *(pytest.param(n, marks=pytest.mark.long) for n in (0, 1, 2, 6, 7, 20, 87))]
)
def test_a_sample_of_the_fault_campaign_breaks_no_rule(seed):
    assert sail(seed).breaches == []


@pytest.mark.parametrize(
    ("sabotage", "rule"),
    [
        (("autopilot.supervisor.alarms.AlarmPanel.review", lambda *_: None), 5),
        (("autopilot.control.limiter.RudderLimiter.limit", lambda _, dt, wanted: 1 + wanted), 4),
        (("autopilot.manoeuvres.consent.Proposal.cleared", True), 3),
    ],
)
def test_the_referee_catches_a_pilot_that_breaks_a_rule(monkeypatch, sabotage, rule):
    monkeypatch.setattr(*sabotage)
    crew = {"tack": "confirm", "confirms": False}
    trip = Trip(45, "route", crew=crew, marks=[mark(50, 800)], faults=[fault("log-silent")])
    assert any(breach.startswith(f"rule {rule}") for breach in trip.sail_to(40).verdict.breaches)
