"""The sheet: on the boat, on the wire, and in the boat file."""

import pytest
from pydantic import ValidationError

from autopilot.config.boat import BoatFile
from autopilot.drives.winch import Winch
from autopilot.frame.trim import Aim, Trim
from hil import sail
from policies.units import DEGREE
from tests.robots import robot
from tests.sailing import fault

MAESTRO = {"type": "maestro", "port": "/dev/ttyACM0"}
RIGS = [{}, {"own_port": True}, {"type": "pwm"}, {"rig": "wing"}, {"rig": "wing", "type": "pwm"}]


def sheet_deg(trip):
    return trip.boat.sheet / DEGREE


@pytest.mark.parametrize("twa", [45, 90, 145])
def test_the_sail_gives_nearly_its_best_drive_and_is_seldom_moved(side, twa):
    trip = robot(side * twa, "wind", wind={"gustiness": 0.1}).sail_to(30)
    moves = trip.world.winch.moves
    trip.sail_to(90)
    assert sail.forces(abs(trip.boat.apparent_angle), trip.boat.sheet).drive > 0.9
    assert trip.world.winch.moves - moves <= 4


@pytest.mark.parametrize("winch", RIGS)
def test_each_rig_sails_on_both_tacks(winch):
    trip = robot(70, "wind", winch=winch).sail_to(20)
    before = trip.boat.speed
    assert trip.order("tack")
    trip.sail_to(60)
    assert (trip.turns, trip.verdict.breaches, trip.alarms) == (["tack"], [], [])
    assert min(before, trip.boat.speed) > 1.1


def test_a_gybe_waits_for_a_slow_sheet_to_come_in(side):
    trip = robot(side * 150, "wind", winch={"travel_s": 12}).sail_to(30)
    assert sheet_deg(trip) > 80
    assert trip.order("gybe")
    trip.sail_until(lambda: trip.turns, 30)
    assert sheet_deg(trip) < 48
    assert (sheet_deg(trip.sail_to(70)) > 80, trip.alarms) == (True, [])


def test_a_gybe_is_made_though_the_crew_will_not_sail_deep():
    trip = robot(115, "wind", boat_file={"deepest_deg": 120}).sail_to(30)
    assert trip.order("gybe")
    assert trip.sail_to(60).twa == pytest.approx(-115, abs=12)


def test_it_eases_to_the_heel_limit(side):
    def heel(limit):
        fitted = {"heel": {"hz": 5}, "wind": {"hz": 5}}
        trip = robot(side * 50, "wind", 18, instruments=fitted, boat_file={"heel_limit_deg": limit})
        return sum(abs(trip.sail_to(t).boat.heel) for t in range(30, 50)) / 20 / DEGREE

    assert heel(60) > 25
    assert heel(20) == pytest.approx(20, abs=3)


def test_it_eases_before_she_bears_away(side):
    trip = robot(side * 45, "wind").sail_to(20)
    assert trip.order("adjust", degrees=-side * 80)
    assert trip.state["sheet"]["aim"] == "eased to bear away"
    assert trip.state["sheet"]["angle_deg"] > sheet_deg(trip) + 5


def test_it_eases_to_get_out_of_irons(side):
    trip = robot(side * 8, "wind", start={"speed_kn": 0}).sail_to(6)
    assert trip.state["sheet"]["aim"] == "eased to gather way"
    trip.sail_until(lambda: trip.boat.speed > 0.9, 45)


def test_nothing_moves_until_she_is_engaged_and_standby_pays_the_sheet_out():
    trip = robot(60).sail_to(10)
    assert trip.world.winch.moves == 0
    assert trip.order("engage", mode="wind")
    assert sheet_deg(trip.sail_to(20)) < 40
    trip.order("standby")
    assert sheet_deg(trip.sail_to(26)) == pytest.approx(85)
    assert (trip.world.drive.second_us, trip.state["sheet"]["aim"]) == (0, None)


@pytest.mark.parametrize("winch", RIGS)
def test_she_loses_her_drive_when_the_host_dies(winch):
    trip = robot(60, "wind", winch=winch, faults=[fault("host-dead")]).sail_to(26)
    assert (
        abs(trip.boat.sheet) > abs(trip.boat.apparent_angle) - 10 * DEGREE or sheet_deg(trip) > 84
    )
    assert (trip.boat.speed < 0.8, trip.verdict.breaches) == (True, [])


def test_a_winch_that_stops_answering_is_an_alarm_and_she_steers_on():
    trip = robot(90, "wind", winch={"own_port": True}, faults=[fault("sheet-silent")]).sail_to(23)
    assert (trip.alarms, trip.state["mode"]) == (["sheet-silent"], "wind")


def test_the_bytes_are_those_of_pololus_manual():
    """Its example sets channel 2 to 1500 us with 84 02 70 2E."""
    settings = BoatFile(length_m=2, drive=MAESTRO, sheet={"type": "maestro", "channel": 2})
    assert Winch.fit(settings).command(Trim(45 * DEGREE, Aim.DRIVE)) == (b"\x84\x02\x70\x2e", b"")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"sheet": {"type": "pwm"}}, "needs a `drive`"),
        ({"drive": MAESTRO, "sheet": {"type": "maestro", "channel": 0}}, "same `channel`"),
        ({"drive": {"type": "pwm"}, "sheet": {"type": "pwm", "channel": 0}}, "same `channel`"),
        ({"drive": {"type": "pwm"}, "sheet": {"type": "maestro"}}, "needs a serial `port`"),
        ({"drive": MAESTRO, "sheet": {"type": "pwm", "out_us": 1000}}, "must differ"),
        ({"drive": MAESTRO, "sheet": {"type": "pwm", "rig": "wing", "in_us": 1000}}, "other side"),
        ({"failsafe": {"lost_contact": {"action": "home"}}}, "needs `home`"),
    ],
)
def test_a_boat_file_that_cannot_work_says_why(keys, said):
    with pytest.raises(ValidationError, match=said):
        BoatFile(length_m=2, **keys)
