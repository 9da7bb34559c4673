"""The pilot's own compass, on the simulator's chip."""

import numpy as np
import pytest

from autopilot.config.imu import Imu
from autopilot.imu.iio import ImuError, Sensor
from policies.units import DEGREE
from tests.processes import autopilot_json, eventually, on_the_bench
from tests.sailing import Trip, degrees_between, fault

IRON = {
    "hard_iron_ut": [14, -9, 18],
    "soft_iron": 0.06,
    "tilt_deg": [7, -5],
    "gyro_bias_deg_s": 0.5,
}


def with_imu(imu, twa=60, mode=None, settings=None, **plan):
    instruments = {"compass": {"hz": 0}, "imu": imu}
    return Trip(twa, mode, {"policies": False} | (settings or {}), instruments=instruments, **plan)


def swung(side=1, settings=None, **plan):
    """Levels at rest, and then motors in circles for as long as the pilot asks."""
    spells = [{"at_s": 0, "for_s": 25, "motor_kn": 0.01}, {"at_s": 25, "for_s": 175, "motor_kn": 5}]
    wind = {"speed_kn": 0, "changes": [{"at_s": 190, "over_s": 20, "gain_kn": 19}]}
    plan |= {"spells": spells, "wind": wind, "sea": {"height_m": 0.2}}
    trip = with_imu(IRON, settings=settings, **plan)
    assert trip.sail_to(2).order("level-compass")
    assert trip.sail_to(40).state["heading_source"] != "compass"
    assert trip.order("swing-compass")
    while trip.sail_to(trip.world.t + 0.45).state["imu"]["doing"]:
        trip.world.hand_course = trip.boat.heading + side * 35 * DEGREE
    return trip


@pytest.mark.long
def test_after_two_circles_the_heading_is_good_at_twenty_five_degrees_of_heel(side):
    trip = swung(side)
    assert (trip.state["imu"]["ready"], "pole" in trip.state["imu"]["text"]) == (True, False)
    for until, heading in (300, 50), (400, 310):
        trip.world.hand_course = heading * DEGREE
        state = trip.sail_to(until).state
        own = trip.voyage.pilot.imu.compass.attitude
        assert abs(trip.boat.heel) > 22 * DEGREE
        assert degrees_between(own.heading / DEGREE, trip.heading) < 3
        assert state["heel_deg"] == pytest.approx(abs(trip.boat.heel) / DEGREE, abs=2)
    assert (state["heading_source"], "compass-disturbed" in trip.verdict.alarms) == (
        "compass",
        False,
    )


def test_a_swing_near_a_magnetic_pole_warns_of_the_error_to_expect():
    assert "magnetic pole" in swung(start={"lat": 70, "lon": -70}).state["imu"]["text"]


def test_a_magnetometer_with_mirrored_axes_fails_its_swing():
    trip = swung(settings={"imu": {"magnetometer_axes": ["-x", "y", "z"]}})
    assert (trip.state["imu"]["swung"], "magnetometer_axes" in trip.state["imu"]["text"]) == (
        False,
        True,
    )


def test_a_swing_that_is_cut_short_changes_nothing_and_none_starts_while_steering():
    trip = with_imu({"self_calibrating": True}).sail_to(10)
    assert trip.order("swing-compass")
    assert trip.sail_to(20).order("swing-compass", on=False)
    assert "short of a full circle" in trip.state["imu"]["text"]
    assert trip.order("engage", mode="heading")
    assert not trip.order("level-compass")


def test_a_magnet_alarms_and_the_gyro_holds_the_course_meanwhile():
    faults = [fault("compass-disturbed", 40, 40)]
    trip = with_imu({"self_calibrating": True}, 90, "heading", faults=faults).sail_to(39)
    course = trip.state["course_deg"]
    assert trip.sail_to(46).alarms == ["compass-disturbed"]
    assert max(degrees_between(trip.sail_to(t).heading, course) for t in range(47, 120)) < 9
    assert not any(alarm["active"] for alarm in trip.state["alarms"])


def test_three_chips_with_offsets_and_mount_matrices_are_read_as_one():
    files = {"iio:device0/name": "bmp280", "iio:device2/in_accel_scale": "0.01"}
    files |= {"iio:device1/in_anglvel_offset": "-10", "iio:device1/in_anglvel_y_scale": "2"}
    files |= {
        "iio:device3/in_mount_matrix": "0, -1, 0; 1, 0, 0; 0, 0, 1",
        "iio:device3/in_magn_scale": "0.001",
    }
    for device, kind in (2, "accel"), (1, "anglvel"), (3, "magn"):
        for axis, raw in zip("xyz", (100, 200, 300), strict=True):
            files[f"iio:device{device}/in_{kind}_{axis}_raw"] = f"{raw}\n"
    sensor = Sensor(Imu(magnetometer_axes=("x", "y", "-z")), files, files.__getitem__)
    assert np.array(sensor.sample()) == pytest.approx(
        np.array([[1, 2, 3], [90, 380, 290], [-20, 10, -30]])
    )
    files["iio:device2/in_accel_y_raw"] = "nan"
    with pytest.raises(ImuError, match="not a number"):
        sensor.sample()
    with pytest.raises(ImuError, match="no gyro"):
        Sensor(Imu(), [name for name in files if "anglvel" not in name], files.__getitem__)


@pytest.mark.long
def test_the_daemon_steers_by_the_files_and_saves_its_level(tmp_path):
    plan = {"instruments": {"compass": {"hz": 0}, "imu": {"self_calibrating": True}}}
    with on_the_bench(tmp_path, plan, speed=3) as bench:
        pilot = bench.pilot
        eventually(lambda: pilot.state()["heading_source"] == "compass")
        eventually(
            lambda: (
                degrees_between(pilot.state()["heading_deg"], bench.world.boat.heading / DEGREE) < 5
            )
        )
        autopilot_json("ctl", "level-compass", "--at", pilot.address)
        eventually((tmp_path / "state/imu.json").exists)
        assert pilot.state()["imu"]["levelled"]
