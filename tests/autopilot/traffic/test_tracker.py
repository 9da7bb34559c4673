"""The traffic stage, built alone from values."""

import pickle

import pytest

from autopilot.frame.readings import GroundTrack
from autopilot.frame.sightings import Kind, OwnShip, Particulars, SafetyText, Sighting
from autopilot.frame.start import Start
from autopilot.frame.tick import Frame
from autopilot.messages import Order, RefusedError
from autopilot.traffic.table import MOST_TARGETS
from autopilot.traffic.tracker import TrafficTracker
from policies.geodesy import Position
from policies.units import DEGREE, KNOT
from tests.values import HERE, boat, sailing

EAST, WEST = 90 * DEGREE, 270 * DEGREE
SART = 970_010_001


class Watch:
    """The boat lies at `HERE`, and is taken to be making 6 knots to the west."""

    def __init__(self, **settings):
        self.tracker, self.here = TrafficTracker(boat(**settings)), HERE
        self.last, self.knots = Frame(sailing(90)), 6

    def estimate(self, t):
        return sailing(90, t, position=self.here, ground_track=GroundTrack(WEST, self.knots * KNOT))

    def at(self, t, *reports):
        return self.tracker.update(reports, self.estimate(t), self.last)

    def order(self, t, **keys):
        self.tracker.obey(Order.model_validate(keys), self.estimate(t))
        return self.at(t + 1)


def seen(place, course=EAST, knots=12, mmsi=1, kind=Kind.CLASS_A, status=None):
    speed = None if knots is None else knots * KNOT
    return Sighting(mmsi, kind, HERE.moved(place), course, speed, None, status)


def test_a_target_is_reckoned_forward_with_growing_doubt():
    watch = Watch()
    first, later = watch.at(0, seen(3000)).hulls, watch.at(100).hulls
    assert later.places.item() == pytest.approx(3000 + 1200j * KNOT, abs=2)
    assert later.doubts.item() > first.doubts.item() + 40


def test_a_target_across_the_date_line_is_near():
    watch = Watch()
    watch.here = Position(-17.0, 179.99)
    hulls = watch.at(0, seen(0)._replace(position=Position(-17.0, -179.99))).hulls
    assert hulls.places.item() == pytest.approx(2130j, abs=2)


def test_a_target_that_gives_no_speed_has_it_worked_out():
    watch = Watch()
    watch.at(0, seen(3000, None, None))
    traffic = watch.at(10, seen(3000 + 50j, None, None))
    assert traffic.hulls.velocities.item() == pytest.approx(5j, abs=0.05)
    assert traffic.targets[0].speed is None


@pytest.mark.parametrize(
    ("report", "minutes"),
    [
        (seen(9000), 6),
        (seen(9000, knots=5, kind=Kind.CLASS_B), 9),
        (seen(9000, knots=0, status=5), 18),
        (seen(9000, None, None, kind=Kind.AID), 18),
        (seen(9000, knots=0, mmsi=SART, status=14), 60),
        (seen(-9000j), 20),
    ],
    ids=["class A", "class B", "moored", "aid", "beacon", "silent and coming this way"],
)
def test_a_target_is_aged_out_by_its_class(report, minutes):
    watch = Watch()
    watch.at(0, report)
    assert [len(watch.at(60 * minutes + late).targets) for late in (-5, 5)] == [1, 0]


def test_our_own_ship_is_ignored_however_she_is_known():
    told, named, guessed = Watch(traffic={"own_mmsi": 1}), Watch(), Watch()
    assert not told.at(0, seen(300)).targets
    assert not named.at(0, seen(300), OwnShip(1), seen(300)).targets
    assert not len(guessed.at(0, seen(8, WEST, 6)).hulls.places)
    assert len(guessed.at(30, seen(60, WEST, 6)).hulls.places) == 1
    assert len(guessed.at(60, seen(8, WEST, 6)).hulls.places) == 1


def test_a_beacon_is_in_distress_with_no_position_unless_it_says_that_it_is_a_test():
    watch, unplaced = Watch(), Sighting(SART, Kind.CLASS_A, None, status=15)
    assert [each.key for each in watch.at(0, unplaced).beacons] == [SART]
    assert not watch.at(2, SafetyText(SART, "SART TEST"), unplaced).beacons
    assert watch.at(4, unplaced._replace(status=14)).beacons


@pytest.mark.parametrize(
    ("reports", "berth"),
    [
        ([seen(900)], 500),
        ([seen(900, knots=0.2)], 30),
        ([seen(900, knots=9, status=5)], 500),
        ([seen(900, knots=5, kind=Kind.CLASS_B)], 500),
        ([seen(200, knots=5, kind=Kind.CLASS_B)], 500),
        ([seen(200, WEST, 6)], 15),
        ([seen(200)], 500),
        ([seen(200, knots=25, kind=Kind.CLASS_B)], 500),
        ([Particulars(1, length=200), seen(200, WEST, 6)], 500),
    ],
    ids=[
        *("ship", "at rest", "moored at speed", "lone yacht", "yacht meeting us", "alongside"),
        *("crossing close", "speedboat", "ship alongside"),
    ],
)
def test_the_berth_suits_the_target(reports, berth):
    assert Watch().at(0, *reports).hulls.berths.tolist() == [berth]


def test_a_yacht_joins_a_fleet_once_she_is_among_it_or_the_start_timer_is_set():
    def yacht(place):
        return seen(place, knots=5, mmsi=3, kind=Kind.CLASS_B)

    watch, racing = Watch(), Watch()
    watch.at(0, seen(200, WEST, 6, mmsi=1), seen(-200, WEST, 6, mmsi=2))
    assert [watch.at(t, yacht(at)).hulls.berths[2] for t, at in ((2, 2000), (4, 450))] == [500, 15]
    racing.last = racing.last._replace(start=Start(gun_at=300))
    assert racing.at(0, yacht(2000)).hulls.berths.tolist() == [15]


def test_a_boat_that_lies_still_in_standby_is_warned_only_of_what_passes_close():
    watch = Watch()
    watch.knots = 0.1
    assert [watch.at(t, seen(900)).hulls.berths.item() for t in (0, 130)] == [500, 100]


def test_memory_is_bounded_and_the_nearest_and_any_beacon_are_kept():
    watch, sizes = Watch(), []
    watch.at(0, seen(700, mmsi=1), seen(90_000, mmsi=SART))
    for lot in range(1, 4):
        far = (seen(5000 + at, mmsi=lot * 10_000 + at) for at in range(1500))
        traffic = watch.at(lot, *far)
        sizes.append(len(pickle.dumps(watch.tracker)))
    assert {1, SART} <= {each.key for each in traffic.targets}
    assert len(traffic.targets) <= MOST_TARGETS
    assert max(sizes) < 1.2 * min(sizes)


def test_an_obstacle_is_added_moved_and_removed_and_lapses():
    watch, log = Watch(), {"command": "obstacle", "name": "log"}
    hulls = watch.order(0, **log, obstacle={"range_m": 100, "off_bow_deg": 90, "radius_m": 8}).hulls
    assert hulls.places.item() == pytest.approx(100, abs=0.1)
    assert (hulls.radii - hulls.doubts).item() == 8
    drifting = HERE._asdict() | {"cog_deg": 90, "sog_kn": 1, "for_s": 30}
    assert watch.order(5, **log, obstacle=drifting).hulls.places.item() == pytest.approx(KNOT * 1j)
    assert not watch.at(36).targets
    watch.order(40, **log, obstacle=drifting)
    assert not watch.order(42, **log, on=False).targets


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"command": "obstacle", "obstacle": {"lat": 1, "lon": 1}}, "needs a name"),
        ({"command": "obstacle", "name": "a"}, "needs an obstacle"),
        ({"command": "obstacle", "name": "a", "obstacle": {"lat": 1}}, "give `lat` and `lon`"),
        ({"command": "silence-target"}, "an mmsi or a name"),
    ],
)
def test_an_incomplete_order_says_what_it_lacks(keys, words):
    with pytest.raises(ValueError, match=words):
        Order.model_validate(keys)


def test_only_one_target_that_is_heard_can_be_silenced():
    watch = Watch()
    watch.at(0, *(each for at in (1, 2) for each in (seen(900, mmsi=at), Particulars(at, "WREN"))))
    for keys, words in (({"mmsi": 3}, "No such"), ({"name": "wren"}, "Give the MMSI")):
        with pytest.raises(RefusedError, match=words):
            watch.order(1, command="silence-target", **keys)
    traffic = watch.order(1, command="silence-target", mmsi=2)
    assert [each.silenced_until > traffic.t for each in traffic.targets] == [False, True]
