"""Voyages with a late crew, a squall or a dead gateway. Each says in its file what happens."""

import math
from pathlib import Path

import pytest

from autopilot.hosts.lockstep import set_sail
from hil import load_scenario
from hil.referee import judge
from hil.voyages import mirrored

VOYAGES = Path(__file__).with_name("voyages")


def sail(name, side):
    scenario = load_scenario(VOYAGES / f"{name}.yaml")
    verdict = judge(set_sail(scenario if side > 0 else mirrored(scenario)))
    assert verdict.breaches == []
    return verdict, [crossing.turn for crossing in verdict.world.crossings]


@pytest.mark.parametrize(
    "name",
    [
        "engage-on-dead-run",
        "engage-on-dead-run-vane",
        "fast-drive-with-no-sensor",
        "bearing-away-on-a-worn-drive",
        "squall-double-gybe",
        pytest.param("unanswered-tack", marks=pytest.mark.long),
    ],
)
def test_the_sails_stay_on_their_side(name, side):
    assert sail(name, side)[1] == []


def test_a_squall_that_has_gybed_the_boat_is_not_answered_by_gybing_her_back(side):
    verdict, _ = sail("squall-past-a-slow-vane", side)
    assert sum(crossing.t > 53 for crossing in verdict.world.crossings) <= 1


@pytest.mark.parametrize(
    "name",
    [
        "shift-across-the-bow",
        "late-cancel-of-another-pilots-gybe",
        "squall-that-cannot-be-escaped",
        "slipped-vane-that-comes-to-agree",
    ],
)
def test_the_crew_is_not_surprised_when_the_sails_go_over(name, side):
    assert sail(name, side)[1]


def test_a_real_shift_is_believed_and_only_its_own_blow_may_gybe_the_boat(side):
    verdict, _ = sail("real-shift-taken-for-jump", side)
    assert all(crossing.t < 45 for crossing in verdict.world.crossings)
    assert math.degrees(abs(verdict.world.boat.wind_angle)) == pytest.approx(95, abs=15)


def test_a_gybe_is_finished_whatever_mode_is_ordered_meanwhile(side):
    assert sail("engage-mid-gybe", side)[1] == ["gybe"]


@pytest.mark.parametrize("name", ["all-frozen", "all-frozen-no-gps"])
def test_instruments_that_freeze_together_are_found_within_twenty_seconds(name, side):
    alarms = sail(name, side)[0].alarms
    assert 40 < alarms["no-heading"] < 60
    assert {"compass-frozen", "wind-frozen"} <= alarms.keys()


@pytest.mark.long
def test_the_crew_is_told_when_the_margin_on_a_run_has_headed_the_boat_up(side):
    assert "sailing-high" in sail("margin-widens-on-a-run", side)[0].alarms


def test_a_worn_drive_is_given_all_the_helm_it_can_take_to_keep_clear_of_a_gybe():
    assert sail("squall-on-a-worn-drive", 1)[1] == []


def test_a_doubted_vane_that_proves_right_does_not_send_her_head_to_wind():
    verdict, turns = sail("header-while-the-vane-has-slipped", 1)
    assert (turns, verdict.world.boat.speed > 3) == ([], True)


def test_a_boat_that_is_put_aback_fills_away_without_crossing_the_wind_again():
    assert len(sail("put-aback-and-in-irons", 1)[1]) == 1


def test_a_compass_that_freezes_with_the_gps_is_found_though_she_was_slow():
    assert sail("compass-and-gps-freeze-in-a-tack", 1)[0].alarms["compass-frozen"] < 70


def test_a_swing_back_to_the_course_is_alarmed_though_the_inferred_wind_swings_too():
    assert "yawing" in sail("winch-that-comes-back", 1)[0].alarms


@pytest.mark.parametrize(
    ("name", "after"),
    [("squall-that-stops-short-of-a-gybe", 50), ("blown-astern-with-no-compass", 60)],
)
def test_a_doubt_about_the_boom_or_the_bow_does_not_put_the_sails_over(name, after):
    assert all(crossing.t < after for crossing in sail(name, 1)[0].world.crossings)


def test_a_course_astern_is_not_taken_for_the_heading_when_the_compass_has_frozen():
    assert not sail("blown-astern-with-a-frozen-compass", 1)[0].unannounced


def test_the_crew_is_told_when_a_held_apparent_angle_has_slowly_turned_the_boat():
    assert "yawing" in sail("apparent-angle-in-a-freshening-wind", 1)[0].alarms


def test_a_tack_is_not_given_up_while_the_bow_is_swinging_through_the_wind():
    assert sail("tack-that-comes-round-late", 1)[1] == ["tack"]


def test_a_boat_that_is_slow_for_want_of_her_winch_is_not_taken_to_be_becalmed():
    assert "wind-shift" not in sail("winch-silent-on-a-vane-alone", 1)[0].alarms


def test_a_light_boat_is_taken_to_be_going_astern_until_she_has_fallen_well_off():
    assert len(sail("put-aback-with-no-speed", 1)[1]) <= 1


def test_a_compass_that_freezes_on_a_steady_heading_is_found_though_it_spikes():
    assert sail("frozen-compass-with-a-spike", 1)[0].alarms["compass-frozen"] < 125


def test_a_gybe_is_announced_when_she_is_handed_back_swinging_toward_a_dead_run():
    verdict, turns = sail("handed-back-swinging-to-a-gybe", 1)
    assert len(verdict.unannounced) < len(turns)


def test_a_light_boat_that_turns_against_her_rudder_is_known_to_be_going_astern():
    assert len(sail("backing-with-no-speed", 1)[0].unannounced) <= 1


def test_a_silent_drive_does_not_take_the_sticks_away():
    assert {"drive-silent", "drive-lost"} & {
        *sail("drive-silent-under-the-sticks", 1)[0].alarms
    } == {"drive-silent"}


def test_a_vane_that_froze_under_sail_is_alarmed_though_she_is_now_motoring():
    assert "wind-frozen" in sail("vane-frozen-before-the-engine", 1)[0].alarms


def test_a_gybe_that_the_wind_will_finish_cannot_be_cancelled():
    verdict, turns = sail("cancel-as-the-wind-backs", 1)
    assert (turns, verdict.unannounced) == (["gybe"], [])


def test_a_log_that_jumps_is_not_believed_for_want_of_a_gps():
    assert "log-jumped" in sail("log-jump-with-no-gps", 1)[0].alarms


def test_the_crew_is_told_when_her_bow_blows_off_a_course_under_motor():
    assert "yawing" in sail("engine-stops-head-to-wind", 1)[0].alarms


def test_sternway_is_known_though_a_shift_has_upset_a_heading_that_is_kept_by_the_vane():
    assert not sail("blown-astern-after-a-shift-with-no-compass", 1)[0].unannounced


def test_the_false_current_of_a_wrong_compass_does_not_reverse_the_rudder_in_a_tack():
    assert sail("tack-on-an-unswung-compass", 1)[1] == ["tack"]


def test_the_crew_is_told_when_she_is_put_aback_before_she_has_gathered_way_from_a_tack():
    assert {"nearly-aback", "sails-over"} & sail("put-aback-out-of-a-slow-tack", 1)[0].alarms.keys()


def test_a_light_boat_whose_compass_fails_in_sternway_is_not_turned_end_for_end():
    assert not sail("compass-freezes-as-she-misses-stays", 1)[0].unannounced


def test_a_slipped_vane_is_found_in_any_wind_that_a_light_boat_sails_in():
    verdict, _ = sail("vane-slips-in-light-air", 1)
    assert ("wind-jumped" in verdict.alarms, verdict.unannounced) == (True, [])


def test_a_pilot_that_cannot_take_the_helm_back_for_want_of_a_heading_says_so():
    assert sail("handed-back-with-no-heading", 1)[0].alarms["no-heading"] < 65


def test_a_gps_that_freezes_at_a_crawl_is_not_believed_once_she_sails_again():
    verdict, _ = sail("gps-freezes-in-a-tack-with-no-log", 1)
    assert ("gps-frozen" in verdict.alarms, verdict.unannounced) == (True, [])


def test_whoever_has_the_sticks_is_told_that_the_pilot_could_not_take_her_back():
    assert sail("no-heading-under-the-sticks", 1)[0].alarms["no-heading"] < 60


def test_a_bow_that_has_fallen_past_the_wind_is_not_brought_back_for_a_run_up():
    crossings = sail("tack-confirmed-past-the-wind", 1)[0].world.crossings
    assert sum(crossing.t > 43 for crossing in crossings) == 1


def test_a_light_boat_that_turns_with_her_rudder_is_known_to_be_going_ahead():
    assert not sail("slow-tack-with-no-speed", 1)[0].unannounced


def test_a_header_is_warned_of_before_the_filter_is_sure_of_it():
    assert sail("squall-out-of-a-calm-on-a-vane-alone", 1)[0].alarms["nearly-aback"] < 60


def test_a_slipped_vane_is_found_in_light_air_when_her_own_way_keeps_it_firm():
    verdict, turns = sail("vane-slips-on-a-light-beat", 1)
    assert verdict.alarms["wind-jumped"] < 32
    assert all(crossing.t > 45 for crossing in verdict.world.crossings), turns


@pytest.mark.parametrize(
    ("name", "code", "by"),
    [
        ("handed-back-in-a-gybe", "sails-over", 42),
        ("handed-back-by-the-lee", "sails-over", 89),
        ("restart-on-a-dead-run", "wind-leapt", 93),
        ("gybe-while-the-host-is-dead", "sails-over", 106),
        ("restart-by-the-lee", "sails-over", 119),
        ("death-in-a-stall", "restarted", 93),
        ("compass-freezes-while-she-drifts", "compass-frozen", 80),
    ],
)
def test_the_alarm_comes_in_time(name, code, by):
    assert sail(name, 1)[0].alarms[code] < by


def test_her_own_swing_back_after_a_squall_is_not_taken_for_a_second_gybe():
    crossings = sail("squall-just-after-a-gybe", 1)[0].world.crossings
    assert sum(crossing.t > 80 for crossing in crossings) == 1


@pytest.mark.long
def test_a_boat_that_falls_away_before_she_has_reached_her_course_is_alarmed():
    assert "yawing" in sail("blown-off-short-of-her-course", 1)[0].alarms


def test_a_drive_with_no_sensor_is_not_counted_on_to_meet_a_bear_away_quickly(side):
    assert sail("bearing-away-on-a-slow-drive-with-no-sensor", side)[1] == []
