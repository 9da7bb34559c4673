"""A simulator that is too kind finds no faults, so these hold it to being unkind."""

import math
import statistics
from random import Random

import pytest

from hil import Scenario, World, load_scenario
from hil.drives import pypilot as board
from hil.helmsman import sail_by_laylines
from hil.scenario import STANDARD, Sea
from hil.waves import Waves
from policies import InputError
from policies.units import DEGREE, KNOT
from tests.sailing import DEMO_POLAR, STEADY, mark

FLAT = {"wind": STEADY | {"gustiness": 0}, "sea": {"height_m": 0}}


def world(twa, **plan):
    start = {"heading_deg": -twa % 360} | plan.pop("start", {})
    return World(Scenario.model_validate(FLAT | {"start": start} | plan))


def by_hand(world, seconds):
    return [world.step()[0] for _ in range(seconds * 10)]


def lashed(world, rudder_deg, seconds):
    world.drive.rudder = rudder_deg * DEGREE
    for _ in range(round(seconds * 10)):
        world.sail()
    return world.boat


def test_close_hauled_it_makes_its_polar_speed_heels_slides_and_carries_weather_helm(side):
    by_hand(sailing := world(45 * side), 90)
    boat = sailing.boat
    assert boat.speed == pytest.approx(DEMO_POLAR.speed(45 * DEGREE, 12 * KNOT), rel=0.03)
    assert 8 < -side * boat.heel / DEGREE < 25
    assert 2 < -side * boat.sway / boat.speed / DEGREE < 6
    assert 1 < -side * sailing.drive.rudder / DEGREE < 6


def test_a_turn_builds_up_slowly_and_follows_speed(side):
    def rate(seconds, knots):
        return side * lashed(world(140, wind={"speed_kn": knots}), 10 * side, seconds).yaw_rate

    assert 0 < rate(0.3, 12) < rate(3, 12) / 2
    assert rate(3, 4) < rate(3, 12) / 2


def test_head_to_wind_it_stops_and_gathers_sternway_where_the_rudder_works_backwards():
    assert lashed(world(0, start={"speed_kn": 2}), 0, 60).speed < -0.3
    assert lashed(world(0, start={"speed_kn": -2}), 20, 2).yaw_rate < 0


def test_a_tack_costs_speed_and_time():
    def seconds(bearing):
        plan = FLAT | {"start": {"heading_deg": 320}, "marks": [mark(bearing, 800)]}
        return sail_by_laylines(Scenario.model_validate(plan)).t

    assert 5 < seconds(50) - seconds(310) < 20


def test_the_sea_has_its_stated_height_and_yaws_the_hull_and_swings_the_masthead():
    waves = Waves(Sea(height_m=1.5), 0.0, 10.0, Random(1))
    assert 4 * math.sqrt((waves.components.amplitudes**2).sum() / 2) == pytest.approx(1.5)
    rough, headings, winds = world(135, sea={"height_m": 1.0}), [], []
    for _ in range(120):
        by_hand(rough, 1)
        headings.append(rough.boat.heading / DEGREE)
        winds.append(rough.boat.masthead_wind.imag)
    assert statistics.stdev(headings) > 1
    assert statistics.stdev(winds) > 0.3


def test_current_carries_the_boat():
    still, carried = (
        world(90),
        world(90, sea={"height_m": 0, "current_kn": 1, "current_set_deg": 90}),
    )
    by_hand(still, 10), by_hand(carried, 10)
    assert carried.boat.position - still.boat.position == pytest.approx(10j * KNOT)


def test_the_line_is_paced_to_its_baud_rate():
    chunks = by_hand(world(60, instruments={"baud": 4800}), 20)
    assert max(map(len, chunks)) == 48


def test_a_seed_gives_the_same_bytes_every_time():
    first, again, other = (by_hand(World(Scenario(seed=seed)), 5) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("name", [path.stem for path in sorted(STANDARD.glob("*.yaml"))])
def test_standard_scenarios_load_by_name(name):
    assert load_scenario(name).marks


def test_an_unknown_scenario_lists_the_known_ones():
    with pytest.raises(InputError, match="windward-leeward"):
        load_scenario("nowhere")


class TestMotorController:
    @pytest.fixture
    def send(self):
        self.board = board.MotorController(6 * DEGREE, Random(0))

        def send(*values, steps=1):
            data = b"".join(board.frame(board.COMMAND, value) for value in values)
            return b"".join(self.board.step(0.1, data, None, ()) for _ in range(steps))

        return send

    def test_it_is_silent_until_the_third_good_frame(self, send):
        assert (send(1000, 1000), self.board.holding) == (b"", False)
        assert send(1000).startswith(b"\x8f\x09\x80")
        assert self.board.holding

    def test_it_lets_go_after_six_tenths_of_a_second(self, send):
        send(2000, 2000, 2000)
        send(steps=4)
        assert self.board.holding
        send(steps=2)
        assert not self.board.holding

    def test_a_value_out_of_range_keeps_the_motor_running(self, send):
        send(2000, 2000, 2000)
        send(2001, steps=20)
        assert (self.board.output, self.board.rudder < -10 * DEGREE) == (2000, True)

    def test_a_repeated_command_can_lock_at_the_wrong_offset(self, send):
        stream = board.frame(board.COMMAND, 1750) * 20
        locked = []
        for offset in (1, 2, 3):
            fresh = board.MotorController(1.0, Random(0))
            fresh.step(0.1, stream[offset:], None, ())
            locked.append(bool(fresh.flags & board.SYNC) and not fresh.holding)
        assert any(locked)
