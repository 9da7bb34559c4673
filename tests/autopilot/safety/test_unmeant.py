"""Tacks and gybes that nobody means: by the lee, in squalls, and across gaps and restarts."""

import pytest

from autopilot import Pilot
from autopilot.hosts.lockstep import LockstepPilot
from autopilot.messages import Memory, Mode
from policies.units import DEGREE
from tests.sailing import Trip, degrees_between, fault, mark

NEVER = {"tack": "never", "gybe": "never"}


def shift(degrees, over_s=1, gain_kn=0, at_s=20):
    return {"changes": [{"at_s": at_s, "over_s": over_s, "veer_deg": degrees, "gain_kn": gain_kn}]}


def test_wind_mode_is_refused_by_the_lee_until_the_boat_has_headed_up(side):
    trip = Trip(176 * side, crew=NEVER, wind=shift(8 * side, at_s=3)).sail_to(20)
    assert not trip.order("engage", mode="wind")
    assert trip.order("engage", mode="heading")
    trip.order("adjust", degrees=35 * side)
    assert trip.sail_to(40).order("engage", mode="wind")
    assert trip.sail_to(50).turns == []


def test_where_gybes_are_allowed_it_engages_by_the_lee_and_turns_away_from_the_boom(side):
    trip = Trip(176 * side, wind=shift(8 * side, at_s=3)).sail_to(25)
    assert trip.order("engage", mode="wind")
    assert trip.state["manoeuvre"]["status"] == "under way"
    assert (trip.sail_to(45).turns, 140 < trip.twa * side < 168) == ([], True)


def test_a_long_swing_is_met_before_it_has_brought_a_reach_round_to_a_run(side):
    plan = {"wind": shift(110 * side, 24, 6), "marks": [mark(-110 * side, 3000)]}
    trip = Trip(110 * side, "route", crew={"gybe": "confirm", "confirms": False}, **plan)
    assert max(trip.sail_to(t).twa * side % 360 for t in range(20, 60)) < 176


def test_a_shift_that_creeps_up_on_a_run_is_met_on_a_slow_vane_and_a_worn_drive(side):
    trip = Trip(
        160 * side,
        "wind",
        wind=shift(50 * side, 15, at_s=40) | {"speed_kn": 16},
        instruments={"wind": {"hz": 1, "delay_s": 0.4}},
        drive={"rate_deg_s": 4, "backlash_deg": 4},
    )
    assert max(trip.sail_to(t).twa * side % 360 for t in range(40, 70)) < 185


def test_a_boat_that_a_shift_has_gybed_alarms_and_stays_on_the_new_tack(side):
    trip = Trip(155 * side, "wind", crew=NEVER, wind=shift(50 * side, 3, 15)).sail_to(60)
    assert (trip.turns, trip.verdict.breaches) == (["gybe"], [])
    assert "sails-over" in trip.alarms


def test_wind_mode_is_refused_while_a_sluggish_boat_still_swings_toward_a_gybe(side):
    plan = {"boat": {"turning": 0.7}, "wind": {"speed_kn": 7}, "drive": {"rate_deg_s": 4}}
    trip = Trip(150 * side, "wind", **plan).sail_to(20)
    trip.order("gybe")
    trip.sail_until(lambda: abs(trip.twa) > 165, within=20)
    trip.order("standby")
    trip.sail_to(trip.world.t + 0.4)
    assert trip.state["drive"]["ready"]
    assert not trip.order("engage", mode="wind")


def test_wind_mode_is_refused_while_the_rudder_is_over_for_a_gybe(side):
    trip = Trip(155 * side, wind={"speed_kn": 16}).sail_to(20)
    trip.world.hand_course -= side * 60 * DEGREE
    trip.sail_until(lambda: abs(trip.world.drive.rudder) > 13 * DEGREE, within=2)
    assert abs(trip.twa) < 158
    assert not trip.order("engage", mode="wind")


def test_a_fast_luff_that_meets_a_header_stops_short_of_the_wind(side):
    plan = {"wind": shift(-70 * side, 11, 10, at_s=15) | {"speed_kn": 19}}
    lively = {"turning": 2.4, "turning_lag": 0.7, "weather_helm_deg": 6}
    trip = Trip(170 * side, boat=lively, marks=[mark(-80 * side, 900)], crew=NEVER, **plan)
    assert trip.sail_to(20).order("engage", mode="route")
    assert min(trip.sail_to(t).twa * side for t in range(21, 40)) > 0


def test_a_boat_that_is_taken_aback_as_she_begins_a_tack_alarms(side):
    trip = Trip(45 * side, "wind", wind=shift(-75 * side, 1.5)).sail_to(21)
    trip.order("tack")
    assert (trip.sail_to(30).turns, "sails-over" in trip.alarms) == (["tack"], True)


def test_a_boat_that_a_shift_gybes_as_she_begins_to_gybe_alarms(side):
    trip = Trip(150 * side, "wind", wind=shift(70 * side, 4)).sail_to(22.5)
    trip.order("gybe")
    assert (trip.sail_to(30).turns, "sails-over" in trip.alarms) == (["gybe"], True)


@pytest.mark.parametrize("at_deg", [178, 183])
def test_a_gybe_is_not_over_while_a_wind_that_swings_with_her_holds_the_boom(side, at_deg):
    def begin(changes):
        wind = {"speed_kn": 9} | changes
        trip = Trip(140 * side, "wind", boat={"turning": 1.4}, wind=wind).sail_to(20)
        trip.order("gybe")
        return trip

    steady = begin({})
    at_s = steady.sail_until(lambda: steady.twa * side % 360 > at_deg, within=30)
    trip = begin(shift(-80 * side, 14, 3, at_s)).sail_to(70)
    assert (trip.turns, trip.verdict.unannounced) == (["gybe"], [])


def test_a_manoeuvre_that_the_loss_of_the_rudder_cuts_short_is_not_left_standing(side):
    trip = Trip(45 * side, "wind", faults=[fault("rudder-silent", 20.2)]).sail_to(20)
    trip.order("gybe")
    assert trip.sail_to(60).state["manoeuvre"] is None


def test_sails_that_go_over_while_the_rudder_is_held_raise_their_own_alarm(side):
    trip = Trip(
        45 * side,
        "wind",
        wind=shift(-90 * side, 8),
        faults=[fault("drive-overheated", 15)],
        crew={"resume": True},
    )
    assert (trip.sail_to(35).turns, trip.state["rudder_held"]) == (["tack"], True)
    assert "sails-over" in trip.alarms


def test_a_boat_that_a_shift_tacks_as_she_begins_a_gybe_alarms(side):
    trip = Trip(45 * side, "wind", wind=shift(-110 * side, 4), drive={"rate_deg_s": 3}).sail_to(20)
    trip.order("gybe")
    assert (trip.sail_to(32).turns, "sails-over" in trip.alarms) == (["tack"], True)


def test_a_gybe_that_finds_the_wind_ahead_warns_and_does_not_become_a_tack(side):
    trip = Trip(80 * side, "wind", wind=shift(-95 * side, 3), drive={"rate_deg_s": 3}).sail_to(20)
    trip.order("gybe")
    assert "nearly-aback" in trip.sail_to(30).alarms
    assert trip.sail_to(60).turns == ["gybe"]


@pytest.mark.parametrize(("twa", "veer"), [(50, 90), (45, 110)])
def test_a_jump_of_the_wind_is_believed_when_the_cups_bear_it_out(side, twa, veer):
    plan = {"wind": shift(veer * side, 0.1), "instruments": {"wind": {"hz": 0.4}}}
    trip = Trip(twa * side, "wind", **plan).sail_to(60)
    assert (trip.state["mode"], trip.turns) == ("wind", [])
    assert trip.twa == pytest.approx(twa * side, abs=12)


def test_a_vane_that_slips_just_as_a_shift_comes_is_not_followed_in_silence():
    plan = {"wind": shift(-70, 2.6, 6) | {"speed_kn": 8}, "faults": [fault("wind-jumped", 20)]}
    trip = Trip(42, "wind", **plan).sail_to(26)
    assert (trip.state["sensors"]["wind"], trip.alarms[0]) == ("ok", "wind-leapt")


@pytest.mark.parametrize(("heel_hz", "within_s"), [(5, 15), (0, 100)])
def test_a_shift_that_the_cups_cannot_see_is_believed_by_heel_or_in_time(side, heel_hz, within_s):
    instruments = {"wind": {"hz": 0.4}, "heel": {"hz": heel_hz}}
    plan = {"wind": shift(-140 * side, 0.1) | {"speed_kn": 16}, "instruments": instruments}
    trip = Trip(70 * side, "wind", **plan).sail_to(20 + within_s)
    assert (trip.state["sensors"]["wind"], trip.turns) == ("ok", ["tack"])
    assert trip.twa == pytest.approx(-70 * side, abs=15)
    assert heel_hz or "wind-jumped" in trip.verdict.alarms


def test_a_gybe_that_came_while_the_vane_was_doubted_is_not_undone_when_it_is_believed(side):
    changes = shift(105 * side, 2, at_s=30)["changes"] + shift(-11 * side, 20, at_s=60)["changes"]
    plan = {"wind": {"changes": changes}, "faults": [fault("wind-jumped", 20, 30)]}
    trip = Trip(90 * side, "wind", crew=NEVER | {"resume": True}, **plan).sail_to(160)
    assert (trip.state["mode"], trip.turns) == ("wind", ["gybe"])


def test_a_turn_by_the_old_wind_stops_short_of_a_gybe_by_a_doubted_vane(side):
    plan = {"wind": shift(110 * side, 0.1) | {"speed_kn": 16}, "drive": {"rate_deg_s": 4}}
    trip = Trip(125 * side, "wind", instruments={"wind": {"hz": 0.4}}, **plan).sail_to(21)
    assert trip.order("adjust", degrees=80 * side)
    assert (trip.sail_to(60).turns, "wind-jumped" in trip.alarms) == (["gybe"], True)


def test_a_vane_that_is_doubted_still_warns_of_a_gybe():
    trip = Trip(110, "wind", faults=[fault("wind-jumped")]).sail_to(40)
    assert trip.alarms == ["wind-jumped", "nearly-by-the-lee"]


@pytest.mark.parametrize("twa", [60, 130])
def test_a_gap_while_the_wind_is_silent_keeps_the_tack(side, twa):
    faults = [fault("wind-silent", 15), fault("host-stalled", 30, 2)]
    trip = Trip(twa * side, "wind", crew=NEVER | {"resume": True}, faults=faults).sail_to(80)
    assert (trip.turns, trip.world.drive.holding) == ([], True)
    assert trip.twa == pytest.approx(twa * side, abs=20)


@pytest.mark.parametrize("interruption", ["host-dead", "host-stalled"])
@pytest.mark.parametrize("no_fix", [(20, 30), (0, 21), (0, 50)], ids=["late", "first", "both"])
def test_a_resumed_heading_gets_the_variation_once(side, interruption, no_fix):
    plan = {
        "instruments": {"compass": {"sentences": ["HDM"]}},
        "start": {"variation_deg": 19 * side},
        "faults": [fault(interruption, 20, 2), fault("gps-silent", *no_fix)],
    }
    trip = Trip(90, "heading", crew={"resume": True}, **plan)
    assert [degrees_between(trip.sail_to(t).heading, 270) < 7 for t in (45, 75)] == [True, True]


def test_a_heading_that_was_saved_without_its_variation_is_taken_as_true(side):
    plan = {
        "instruments": {"compass": {"sentences": ["HDM"]}},
        "start": {"variation_deg": 19 * side},
        "faults": [fault("gps-silent", 0, 20)],
    }
    trip = Trip(90, crew={"resume": True}, **plan)
    memory = Memory(mode=Mode.HEADING, heading=trip.boat.heading)
    trip.voyage.pilot = LockstepPilot(Pilot(trip.voyage.pilot.pilot.boat, memory), None)
    assert degrees_between(trip.sail_to(50).heading, 270) < 7


def test_a_gybe_on_the_crews_heading_alarms_if_the_wind_jumps_past_the_warning(side):
    squall = {"at_s": 20, "over_s": 2, "veer_deg": 100 * side, "gain_kn": 10}
    slow_vane = {"wind": {"hz": 1}}
    trip = Trip(115 * side, "heading", wind={"changes": [squall]}, instruments=slow_vane)
    assert (trip.sail_to(27).turns, trip.alarms) == (["gybe"], ["sails-over"])


@pytest.mark.parametrize(("rate", "least", "most"), [(2.5, 135, 148), (8, 152, 170)])
def test_a_boat_with_a_slow_drive_keeps_further_from_a_dead_run(side, rate, least, most):
    plan = {"drive": {"rate_deg_s": rate}, "wind": {"speed_kn": 20}, "sea": {"height_m": 0.2}}
    trip = Trip(110 * side, "route", marks=[mark(-175 * side, 3000)], crew=NEVER, **plan)
    angles = [trip.sail_to(t).twa * side for t in range(70, 100)]
    assert least < sum(angles) / len(angles) < most
