"""Rule 9, in the simulator. The wind is from north, and the boat makes about 6 knots."""

import cmath
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.blackbox.playback import Playback
from autopilot.daemon import recorder
from autopilot.frame.approach import NO_HULLS, Legs, closest_to_antenna, closest_to_hull
from autopilot.hosts.lockstep import set_sail
from autopilot.hosts.supply import supplies
from hil.referee import judge
from hil.scenario import load_scenario
from policies.units import DEGREE, KNOT, vector, wrap
from tests.recording import record_trip
from tests.sailing import Trip, degrees_between, fault, mark
from tests.ships import MMSI, ship

KEEP_CLEAR = {"traffic": {"keep_clear": True, "clearance_m": 150}}
WARN = {"traffic": {"clearance_m": 150}}
REACH_M_S, BEAT_M_S = 3.5, 2.9
MOTORING = {
    "spells": [{"at_s": 0, "motor_kn": 6.8}],
    "crew": {
        "orders": [
            {"at_s": 1, "command": "motoring", "on": True},
            {"at_s": 5, "command": "engage", "mode": "route"},
        ]
    },
}


def reaching(side, course_deg, in_s=170, mode="route", boat_file=KEEP_CLEAR, other=None, **plan):
    """A ship on that course meets her. The course is mirrored with the boat's own."""
    ships = [ship(-side * 1j * REACH_M_S * in_s, in_s, side * course_deg, **(other or {}))]
    plan = {"marks": [mark(-side * 90, 4000)], "ships": ships, "boat_file": boat_file} | plan
    return Trip(side * 90, mode, **plan)


def tack_due(side, boat_file=WARN, tacks_in=50, mode="route", **plan):
    """She reaches the layline in about that time, and the other tack would meet a ship."""
    corner, in_s = vector(-side * 46 * DEGREE, 3 * tacks_in), tacks_in + 80
    meets = corner + vector(side * 46 * DEGREE, BEAT_M_S * 75)
    to_mark = corner + vector(side * 47 * DEGREE, 1500)
    marks = [{"north_m": to_mark.real, "east_m": to_mark.imag}]
    ships = [ship(meets, in_s, 180 - side * 10)]
    plan = {"marks": marks, "ships": ships, "boat_file": boat_file} | plan
    return Trip(side * 43, mode, {"policies": False}, **plan)


def alarm(trip, code):
    return next((each["text"] for each in trip.state["alarms"] if each["code"] == code), "")


def doing(trip):
    return trip.state["keeping_clear"] or {}


def least(trip):
    return min(each.least for each in trip.verdict.passings)


NEARBY = st.complex_numbers(max_magnitude=600)
SLOW = st.complex_numbers(max_magnitude=5)


@given(NEARBY, SLOW, SLOW, SLOW, st.complex_numbers(max_magnitude=300))
def test_the_closest_approach_is_that_of_a_fine_search(place, velocity, first, second, bow):
    figures = 0, place, velocity, bow, -bow / 4, 10.0, 0.0, 0.0, 0.0, 0.0
    hulls = NO_HULLS._make(
        np.array([new], old.dtype) for new, old in zip(figures, NO_HULLS, strict=True)
    )
    legs, times = Legs.of([(0.0, first), (100.0, second)], 200), np.linspace(0, 200, 1001)
    own = first * np.minimum(times, 100) + second * np.maximum(times - 100, 0)
    apart = place + velocity * times - own
    to_hull = np.abs(apart[:, None] + bow * np.linspace(-0.25, 1, 301)).min() - 10
    assert closest_to_antenna(legs, hulls).distances.item() == pytest.approx(
        abs(apart).min(), abs=1.1
    )
    assert closest_to_hull(legs, hulls).distances.item() == pytest.approx(to_hull, abs=1.3)


class TestWarning:
    @pytest.mark.parametrize("mode", [None, "heading", "route"])
    def test_the_alarm_names_the_ship_where_to_look_and_how_long_there_is(self, side, mode):
        trip = reaching(side, 180, 300, mode, boat_file={}).sail_to(40)
        where = f"nm on the {'starboard' if side > 0 else 'port'} bow, passes"
        assert all(each in alarm(trip, "ship-close") for each in ("NORDIC", where, "in 4 min"))
        [target] = trip.state["traffic"]
        assert (target["mmsi"], target["danger"], trip.state["advice"]) == (MMSI, True, None)
        assert (target["cpa_m"] < 120, target["tcpa_s"]) == (True, pytest.approx(260, abs=15))
        assert degrees_between(trip.heading, -side * 90) < 10

    def test_the_closest_approach_counts_the_next_tack(self, side):
        trip = tack_due(side, tacks_in=150).sail_to(35)
        assert "after the next turn" in alarm(trip, "ship-close")
        assert trip.state["traffic"][0]["cpa_m"] < 180
        assert (
            tack_due(side, tacks_in=150, mode="wind").sail_to(35).state["traffic"][0]["cpa_m"] > 220
        )

    def test_a_ship_that_is_turning_toward_her_is_warned_of_before_the_turn_is_over(self, side):
        turns = [{"at_s": 10, "to_deg": -side * 150 % 360}]
        other = ship(1100 + side * 500j, 0, -side * 90, length_m=250, turns=turns)
        trip = Trip(side * 90, "heading", ships=[other], boat_file=WARN)
        trip.sail_until(lambda: "ship-close" in trip.alarms, 150)
        assert f"turning to {'port' if side > 0 else 'starboard'}" in alarm(trip, "ship-close")
        assert trip.state["traffic"][0]["cpa_m"] > 300

    def test_one_ship_can_be_silenced_and_the_next_sounds_all_the_same(self):
        second = ship(-1500j, 430, 0, name="BALTIC", silent_from_s=0, silent_for_s=60)
        trip = reaching(1, 180, boat_file={}, ships=[ship(-1050j, 300, 180), second]).sail_to(25)
        assert trip.order("silence-target", mmsi=MMSI)
        trip.order("acknowledge")
        assert (trip.sail_to(58).alarms, trip.state["traffic"][0]["silenced"]) == ([], True)
        trip.sail_until(lambda: trip.state["alarm_sounding"], 30)
        assert str(MMSI + 1) in alarm(trip, "ship-close")

    def test_an_acknowledged_alarm_sounds_again_with_three_minutes_to_go(self):
        trip = reaching(1, 180, 230, boat_file={}).sail_to(25)
        trip.order("acknowledge")
        assert trip.sail_until(lambda: trip.state["alarm_sounding"], 60) == pytest.approx(
            50, abs=12
        )

    def test_moored_ships_and_a_fleet_alongside_raise_none(self, side):
        moored = [
            ship(across - side * 1j * along, 0, 90, 0, moored=True, length_m=150)
            for across, along in ((90, 250), (-90, 300))
        ]
        fleet = [
            ship(across, 0, -side * (90 + turn), 6.8, kind=kind, length_m=11)
            for across, turn, kind in (
                (60, 2, "class-b"),
                (-55, -1, "class-a"),
                (200, 8, "class-b"),
            )
        ]
        trip = reaching(side, 0, boat_file={}, ships=moored + fleet).sail_to(190)
        assert (len(trip.state["traffic"]), trip.verdict.alarms) == (5, {})

    def test_a_moored_ship_that_is_in_the_way_is_warned_of(self):
        trip = reaching(1, 0, boat_file={}, ships=[ship(-800j, 0, 0, 0, moored=True)])
        assert "ship-close" in trip.sail_to(200).alarms

    def test_a_course_for_the_bow_of_a_long_ship_is_warned_of_though_it_leaves_her_antenna(self):
        long = ship(80 - 60j, 0, 270, 0, moored=True, length_m=440)
        heard_at_once = {"speed_kn": 3.1, "turns": [{"at_s": 0, "to_deg": 270, "speed_kn": 0}]}
        trip = reaching(
            1, 0, mode="heading", boat_file={}, ships=[long | heard_at_once | {"moored": False}]
        )
        trip.sail_to(75).order("acknowledge")
        assert trip.order("adjust", degrees=35)
        trip.sail_until(lambda: "ship-close" in trip.alarms, 25)
        assert trip.world.ships[0].distance(trip.world.t, trip.boat.position) > 10

    def test_a_yacht_on_a_steady_bearing_is_never_taken_for_company(self):
        trip = reaching(
            1, 240, 230, "heading", {}, {"kind": "class-b", "speed_kn": 7, "length_m": 11}
        )
        trip.sail_until(lambda: "ship-close" in trip.alarms, 45)
        active = [trip.sail_to(t).state["alarms"][0]["active"] for t in range(50, 215, 5)]
        assert all(active)

    def test_a_distress_beacon_has_an_alarm_of_its_own(self):
        trip = reaching(1, 0, boat_file={}, ships=[ship(3704, 0, 0, 0, kind="beacon")]).sail_to(15)
        assert "a SART, is 2.0 nm on the starboard beam" in alarm(trip, "distress-beacon")
        assert trip.alarms == ["distress-beacon"]

    def test_with_no_position_the_targets_are_listed_and_the_crew_is_told(self):
        trip = reaching(1, 180, mode=None, instruments={"gps": {"hz": 0}}).sail_to(15)
        [target] = json.loads(json.dumps(trip.state, allow_nan=False))["traffic"]
        assert (target["cpa_m"], target["lat"] > 50) == (None, True)
        assert any("no ship can be warned of" in each for each in trip.state["notices"])


class TestNoTackIntoDanger:
    @pytest.mark.long
    def test_the_tack_waits_says_why_and_then_has_its_warning(self, side):
        trip = tack_due(side).sail_to(60)
        assert (trip.turns, trip.state["manoeuvre"]) == ([], None)
        assert doing(trip)["text"].startswith("The tack waits: NORDIC")
        trip.sail_until(lambda: trip.state["manoeuvre"], 120)
        assert trip.state["manoeuvre"]["due_in_s"] > 15
        trip.sail_to(230)
        assert (trip.turns, trip.verdict.breaches, least(trip) > 135) == (["tack"], [], True)

    def test_with_no_ship_the_same_tack_is_made(self):
        assert tack_due(1, ships=[]).sail_to(70).turns == ["tack"]

    def test_a_helmsman_is_not_advised_to(self):
        trip = tack_due(1, mode=None, crew={"steers": True}).sail_to(65)
        assert (trip.turns, trip.state["manoeuvre"], doing(trip)["action"]) == ([], None, "waiting")

    def test_the_crews_own_order_must_be_given_twice(self):
        trip = tack_due(1, mode="wind").sail_to(45)
        assert [trip.order("tack"), trip.order("tack")] == [False, True]
        trip.sail_until(lambda: "ship-close" in trip.alarms, 45)


class TestKeepingClear:
    @pytest.mark.parametrize("plan", [{}, MOTORING], ids=["sail", "motor"])
    @pytest.mark.long
    def test_head_on_she_turns_boldly_to_starboard_once_and_then_goes_back(self, side, plan):
        trip, turns = reaching(side, 90, **plan), set()
        began = trip.sail_until(lambda: trip.state["course_change"] and doing(trip), 20)
        assert degrees_between(trip.sail_to(began + 5).state["course_deg"], -side * 90) < 8
        while doing(trip):
            turns.add(round(doing(trip)["turn_deg"], -1))
            trip.sail_to(trip.world.t + 1)
        assert (len(turns), 30 <= min(turns) <= 60) == (1, True)
        trip.sail_to(260)
        assert (trip.verdict.breaches, [*trip.verdict.alarms]) == ([], ["keeping-clear"])
        assert (least(trip) > 150, degrees_between(trip.heading, -side * 90) < 35) == (True, True)

    def test_she_passes_astern_of_a_ship_that_crosses(self, side):
        trip = reaching(side, 180, **MOTORING)
        trip.sail_until(lambda: abs(trip.boat.position.imag) > REACH_M_S * 170, 330)
        assert trip.world.ships[0].at(trip.world.t).place.real < trip.boat.position.real - 150
        assert (trip.verdict.breaches, least(trip) > 135) == ([], True)

    @pytest.mark.parametrize(
        "other",
        [
            {"silent_from_s": 15},
            {"speed_kn": 25, "length_m": 200},
            {"kind": "class-b", "length_m": 12},
        ],
        ids=["silent", "fast", "small"],
    )
    @pytest.mark.long
    def test_a_ship_that_overtakes_is_not_counted_on(self, other):
        trip = reaching(1, 270, 200, other={"speed_kn": 14} | other).sail_to(260)
        assert (trip.verdict.breaches, least(trip) > 135) == ([], True)

    @pytest.mark.long
    def test_on_a_beat_she_tacks_early_if_she_may_and_otherwise_bears_away(self, side):
        def beating(**crew):
            ships = [ship(vector(-side * 47 * DEGREE, BEAT_M_S * 220), 220, 180 - side * 90)]
            plan = {"marks": [mark(-side * 20, 4000)], "ships": ships, "boat_file": KEEP_CLEAR}
            return Trip(side * 43, "route", {"policies": False}, crew=crew, **plan).sail_to(270)

        free, absent = beating(), beating(tack="confirm", gybe="confirm", confirms=False)
        # From port, a tack would be a turn to port for a ship that is forward of the beam.
        assert (free.turns[:1], absent.turns) == (["tack"] * (side > 0), [])
        for trip in (free, absent):
            assert (trip.verdict.breaches, least(trip) > 135) == ([], True)
            assert "cannot-keep-clear" not in trip.verdict.alarms

    def test_the_crews_own_course_is_only_warned_on(self):
        trip = reaching(1, 90).sail_to(40)
        assert trip.order("adjust", degrees=-10)
        course = trip.sail_to(45).state["course_deg"]
        assert (doing(trip), degrees_between(trip.sail_to(70).state["course_deg"], course) < 5) == (
            {},
            True,
        )

    def test_it_is_switched_on_under_way(self):
        trip = reaching(1, 90, 220, boat_file=WARN).sail_to(30)
        assert (trip.alarms, trip.order("set", settings={"keep_clear": True})) == (
            ["ship-close"],
            True,
        )
        assert least(trip.sail_to(250)) > 135

    def test_she_keeps_clear_when_the_wind_is_lost(self):
        trip = reaching(1, 90, 220, faults=[fault("wind-silent", 8)]).sail_to(250)
        assert (trip.state["mode"], trip.turns, least(trip) > 135) == ("heading", [], True)

    def test_a_wind_that_is_lost_in_mid_alteration_has_her_head_up_from_a_run(self):
        plan = {
            "marks": [mark(125, 4000)],
            "boat_file": KEEP_CLEAR,
            "faults": [fault("wind-silent", 45)],
        }
        trip = Trip(-125, "route", ships=[ship(vector(125 * DEGREE, 600), 190, 305)], **plan)
        assert abs(trip.sail_to(44).twa) > 148
        assert abs(trip.sail_to(75).twa) < 142

    def test_second_thoughts_do_not_put_the_turn_off(self):
        slow = MOTORING | {"spells": [{"at_s": 0, "motor_kn": 3}], "start": {"speed_kn": 3}}
        plan = {"boat_file": {"traffic": {"keep_clear": True}}, "ships": [ship(-470j, 305, 90, 20)]}
        trip = reaching(1, 0, **plan, **slow).sail_to(45)
        assert degrees_between(trip.heading, 270) > 40

    def test_she_does_not_steer_away_from_a_beacon(self):
        trip = reaching(1, 0, ships=[ship(-300j, 0, 0, 0, kind="beacon")]).sail_to(75)
        assert ([*trip.verdict.alarms], doing(trip)) == (["distress-beacon"], {})

    def test_the_turn_back_is_announced_when_the_last_target_goes(self):
        trip = reaching(1, 0, ships=[]).sail_to(10)
        assert trip.order(
            "obstacle", name="net", obstacle={"range_m": 400, "off_bow_deg": 0, "radius_m": 150}
        )
        assert doing(trip.sail_to(50))["action"] == "altering"
        assert trip.order("obstacle", name="net", on=False)
        assert trip.sail_to(53).state["course_change"]["due_in_s"] > 5
        assert (doing(trip.sail_to(70)), trip.state["traffic"]) == ({}, [])

    def test_where_she_cannot_she_says_so_in_time(self):
        trip = reaching(
            1, 90, 70, boat_file={"traffic": {"keep_clear": True}}, other={"speed_kn": 25}
        )
        trip.sail_until(lambda: "cannot-keep-clear" in trip.alarms, 20)
        assert alarm(trip, "cannot-keep-clear").startswith("Go to standby")
        assert (trip.sail_to(90).verdict.breaches, least(trip) > 80) == ([], True)

    def test_an_obstacle_is_steered_round_and_is_no_sign_of_the_crew(self):
        trip = reaching(1, 0, ships=[]).sail_to(10)
        trip.order("set", settings={"watch_minutes": 1})
        for at in (15, 45):
            seen = trip.sail_to(at).world.scenario.start.position.moved(-350j)
            assert trip.order("obstacle", name="raft", obstacle=seen._asdict() | {"radius_m": 10})
        away = [abs(trip.sail_to(t).boat.position + 350j) for t in range(46, 150)]
        assert (min(away) > 37, trip.verdict.alarms["watch"] < 75) == (True, True)
        assert abs(wrap(cmath.phase(-4000j - trip.boat.position) - trip.boat.heading)) < 10 * DEGREE

    @pytest.mark.parametrize("form", ["raw", "signalk"])
    @pytest.mark.long
    def test_a_ship_is_avoided_by_any_format(self, form):
        trip = reaching(1, 90, instruments={"format": form}).sail_to(190)
        assert (trip.state["traffic"][0]["name"], least(trip) > 150) == ("NORDIC", True)
        assert trip.state["traffic"][0]["sog_kn"] * KNOT == pytest.approx(12 * KNOT, abs=0.2)

    @pytest.mark.long
    def test_the_land_binds_the_side_that_she_turns_to(self):
        wall = [(110, 900), (110, -3000), (900, -3000), (900, 900)]
        trip = reaching(1, 90, 200, coast={"islands": [wall]}).sail_to(240)
        assert (trip.verdict.breaches, least(trip) > 135) == ([], True)
        assert (trip.boat.position.real < 0, trip.world.soundings.least_room > 50) == (True, True)

    @pytest.mark.long
    def test_a_ship_that_is_minutes_away_does_not_hold_back_a_tack_off_the_land(self):
        shore, inland = vector(-46 * DEGREE, 300), vector(300 * DEGREE, 1)
        wall = [shore + inland * each for each in (60 - 1500j, 60 + 400j, 600 + 400j, 600 - 1500j)]
        plan = {
            "marks": [{"north_m": 2500, "east_m": 0}],
            "coast": {"islands": [[(each.real, each.imag) for each in wall]]},
            "ships": [ship(shore + vector(46 * DEGREE, BEAT_M_S * 320), 420, 200, speed_kn=6)],
            "crew": {"tack": "confirm", "gybe": "confirm", "confirms": False, "emergency": True},
        }
        trip = Trip(43, "route", {"policies": False}, boat_file=WARN, **plan).sail_to(140)
        assert (trip.turns, trip.world.soundings.least_room > 30) == (["tack"], True)
        assert "ship-close" in trip.alarms

    def test_a_recording_replays_the_same_from_the_middle_of_an_alteration(
        self, tmp_path, monkeypatch
    ):
        monkeypatch.setattr(recorder, "LARGEST_FILE", 20_000)
        trip = reaching(1, 90, settings={"state_dir": str(tmp_path)})
        files = record_trip(trip, 90)
        playback = Playback(files[-1], supplies)
        *_, (_, pilot) = playback
        assert (len(files) > 1, playback.different, playback.notes) == (True, 0, [])
        assert pilot.state()["keeping_clear"] == doing(trip) != {}


def test_the_referee_sees_a_near_miss_that_the_pilot_never_heard_of():
    trip = reaching(1, 90, 60, other={"lost": 1}).sail_to(70)
    assert [each[:6] for each in trip.verdict.breaches] == ["rule 9"]


@pytest.mark.long
def test_the_shipping_lane_is_crossed():
    verdict = judge(set_sail(load_scenario("shipping-lane")))
    assert (verdict.world.finished, verdict.breaches, [*verdict.alarms]) == (
        True,
        [],
        ["keeping-clear"],
    )
    assert min(each.least for each in verdict.passings[:2]) > 450
