"""The emulators against what is known of each device, with no driver in the loop."""

import cmath
import math

import pytest

from hil.drive_settings import Drive
from hil.drives.motor import FULL_LOAD_SPEED, Motor
from hil.drives.servo import Maestro, PwmKeeper
from hil.scenario import Scenario
from hil.sentences import seal
from hil.world import World
from tests.sailing import STEADY, degrees_between

OFF = bytes.fromhex("84000000")
HARD_OVER = bytes.fromhex("8400403e")


def run(motor, seconds, duty, degrees=0.0, jammed=False):
    rudder = math.radians(degrees)
    for _ in range(round(seconds / 0.02)):
        rudder = motor.run(0.02, duty, rudder, FULL_LOAD_SPEED, jammed)
    return math.degrees(rudder)


def test_a_motor_takes_up_its_backlash_before_the_rudder_follows(side):
    motor = Motor(math.radians(2.5), Drive(backlash_deg=5))
    assert run(motor, 3, side) == pytest.approx(5 * side, abs=0.1)
    assert run(motor, 1.9, -side) == 0
    assert run(motor, 1.1, -side) == pytest.approx(-2.5 * side, abs=0.1)


def test_a_motor_draws_its_stall_current_when_jammed_or_at_a_stop(side):
    motor = Motor(math.radians(6), Drive(stall_current_a=3.5, end_stop_deg=10))
    assert (run(motor, 1, side, jammed=True), motor.amps) == (0, 3.5)
    assert (run(motor, 3, side), motor.amps) == pytest.approx((10 * side, 3.5))


def test_load_slows_a_motor_and_raises_its_current_on_the_way_out_only(side):
    motor = Motor(math.radians(6), Drive(slowing_under_load=0.5))
    assert (run(motor, 1, side, 30 * side), motor.amps) == pytest.approx((33 * side, 7))
    assert (run(motor, 1, -side, 30 * side), motor.amps) == pytest.approx((24 * side, 2))


@pytest.mark.parametrize("steers", ["heading", "track"])
def test_another_pilot_holds_a_bearing_as_a_heading_or_as_a_track(steers, side):
    bearing = 90 * side % 360
    plan = {
        "drive": {"type": "nmea", "steers": steers},
        "start": {"heading_deg": bearing},
        "sea": {"height_m": 0, "current_kn": 1.5, "current_set_deg": 180},
        "wind": STEADY,
    }
    world = World(Scenario.model_validate(plan))
    sentence = seal(f"GPAPB,A,A,0.00,R,N,V,V,{bearing},T,MARK,{bearing},T,{bearing},T,A")
    for step in range(600):
        world.step(to_drive=b"" if step % 10 else sentence)
    held = {"heading": world.boat.heading, "track": cmath.phase(world.boat.ground_velocity)}
    assert degrees_between(math.degrees(held.pop(steers)), bearing) < 2
    assert degrees_between(math.degrees(*held.values()), bearing) > 10


@pytest.mark.parametrize(
    ("data", "faults"),
    [(b"", ()), (b"\x01", ()), (b"", ("drive-rebooted",))],
    ids=["silence", "a stray byte", "power-up"],
)
def test_a_maestro_that_is_off_centres_and_holds(data, faults):
    maestro = Maestro(1.0)
    maestro.step(0.5, HARD_OVER, None, ())
    maestro.step(0.1, OFF, None, ())
    assert (maestro.holding, maestro.rudder > 0.4) == (False, True)
    for _ in range(15):
        maestro.step(0.1, data, None, faults)
    assert (maestro.holding, maestro.rudder) == (True, 0)


def test_a_maestro_keeps_a_target_within_its_factory_limits():
    maestro = Maestro(1.0)
    maestro.step(0.1, bytes.fromhex("84006044"), None, ())
    assert maestro.microseconds == 2000


def test_linux_pwm_that_is_off_stays_off():
    keeper = PwmKeeper(1.0)
    keeper.step(0.1, b"0\n", None, ())
    keeper.step(5, b"", None, ())
    assert not keeper.holding
