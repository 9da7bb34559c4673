"""The driver against the emulated controller, trap by trap."""

import math

import pytest

from autopilot.drives import pypilot_wire as wire
from autopilot.drives import release_bytes
from hil.drives import pypilot as board
from tests.autopilot.drives.bench import SETTINGS, Bench

VECTORS = {
    (0xC7, 1000): "C7E8039D",
    (0xC7, 2000): "C7D007DC",
    (0xC7, 0): "C700008F",
    (0x68, 0): "68000092",
    (0x1E, 450): "1EC2015A",
    (0xA7, 65535): "A7FFFF29",
}


@pytest.mark.parametrize(("message", "expected"), VECTORS.items())
def test_both_codecs_match_the_published_frames(message, expected):
    assert wire.frame(*message) == board.frame(*message) == bytes.fromhex(expected)


@pytest.mark.parametrize("rate_deg_s", [3, 6, 15])
@pytest.mark.parametrize("target", [20, -20, 0])
def test_the_rudder_goes_to_its_order_and_rests_there(rate_deg_s, target):
    bench = Bench(rate_deg_s).run(3, 7).run(14, target)
    resting = bench.rudder
    assert resting == pytest.approx(target, abs=0.8)
    assert bench.run(3, target).rudder == resting
    assert math.degrees(bench.report.rudder) == pytest.approx(resting, abs=0.3)
    assert bench.symptoms == set()


def test_starboard_rudder_is_a_command_below_1000():
    assert Bench().run(1, 20).board.output < 1000


def test_commands_are_in_range_and_never_twice_in_a_row_and_no_dangerous_code_is_sent():
    frames = Bench().run(5, 30).run(8, -30).frames()
    commands = [at for at, (code, _) in enumerate(frames) if code == wire.Code.COMMAND]
    assert {frames[at][1] for at in commands} >= {0, 2000}
    assert all(frames[at][1] <= 2000 and frames[at + 1][0] != wire.Code.COMMAND for at in commands)
    assert not {code for code, _ in frames} & {0x19, 0x53, 0x91}


def test_limits_are_set_before_the_first_command():
    codes = [code for code, _ in Bench().run(1, 10).frames()]
    assert set(codes[: codes.index(wire.Code.COMMAND)]) >= {
        0x1E,
        0xA4,
        0x5A,
        0x2B,
        0x4D,
        0x71,
        0x36,
    }


def test_a_restart_is_noticed_and_the_limits_are_set_again():
    bench = Bench().run(2, 5).run(0.2, 5, "drive-rebooted").run(2, 5)
    assert bench.symptoms & {"drive-rebooted", "drive-released"}
    assert (bench.board.settings[board.MAX_CURRENT], bench.board.holding) == (450, True)


def test_a_rudder_that_trails_while_the_controller_restarts_has_not_jumped(side):
    bench = Bench(3).run(10, side * 24).run(0.3, side * 24, "drive-rebooted")
    bench.board.rudder = math.radians(side * 12)
    assert bench.run(8, side * 24).rudder == pytest.approx(side * 24, abs=0.8)
    assert bench.symptoms == {"drive-rebooted"}


def test_it_finds_the_frames_again_after_a_lost_byte():
    bench = Bench().run(1, 20).run(0.1, 20, wire_fault=lambda data: data[1:]).run(5, 20)
    assert bench.rudder == pytest.approx(20, abs=0.8)


def test_standby_gets_through_straight_after_a_damaged_byte():
    bench = Bench().run(1, 20).run(0.1, 20, wire_fault=lambda data: data[:-1] + b"\0")
    assert not bench.run(0.1, None).board.holding


def test_the_release_works_on_a_controller_that_is_half_way_through_a_frame():
    bench = Bench().run(1, 20).run(0.1, 20, wire_fault=lambda data: data[:-2])
    bench.board.step(0.1, release_bytes(SETTINGS), None, ())
    assert not bench.board.holding


def test_a_broken_sensor_wire_stops_the_motor_and_its_false_readings_are_not_followed():
    bench = Bench().run(6, 5).run(1, 25).run(1, 25, "rudder-silent")
    stopped = bench.rudder
    assert bench.run(5, 25, "rudder-silent").rudder == stopped < 15
    assert bench.symptoms == {"rudder-silent"}


def test_on_frozen_feedback_the_rudder_is_brought_back_to_where_it_was():
    bench = Bench().run(6, 5).run(10, 25, "rudder-frozen")
    assert bench.symptoms == {"rudder-frozen"}
    assert bench.rudder == pytest.approx(5, abs=2.5)


def test_a_motor_wired_backwards_is_stopped_long_before_the_end_stop():
    bench = Bench(reverse_motor=True).run(10, 10)
    assert bench.symptoms == {"rudder-reversed"}
    assert abs(bench.rudder) < 12


def test_a_stall_is_reset_only_a_few_times_and_the_other_way_still_works():
    bench = Bench().run(30, 20, "rudder-jammed")
    assert bench.symptoms == {"drive-overcurrent"}
    assert 2 <= sum(code == wire.Code.RESET for code, _ in bench.frames()) <= 7
    assert bench.run(12, -10).rudder == pytest.approx(-10, abs=0.8)


def test_the_controllers_own_end_stop_bars_one_way_only():
    bench = Bench()
    bench.board.rudder = math.radians(38)
    assert bench.run(1, None).board.flags & board.MIN_RUDDER
    assert bench.run(9, 0).rudder == pytest.approx(0, abs=0.8)
