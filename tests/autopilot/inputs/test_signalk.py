"""Signal K's deltas as the input stage reads them."""

import json
import math
from dataclasses import astuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.frame.readings import Heading, RudderAngle, VaneAngle, Waypoint, WindReading
from autopilot.inputs.reader import InputReader
from autopilot.signalk.paths import PARTNERS, PATHS
from policies.geodesy import Position

OURS, THEIRS = "vessels.urn:mrn:imo:mmsi:235000001", "vessels.urn:mrn:imo:mmsi:235000002"
HELLO = json.dumps({"name": "signalk-server", "self": OURS}).encode() + b"\n"
TRUE = {"navigation.headingTrue": 1.5}
PLACE = {"latitude": 41.3, "longitude": -70.9}


def delta(values, source="can0.35", **more):
    origin = {"$source": source} if isinstance(source, str) else {"source": source}
    listed = [{"path": path, "value": value} for path, value in values.items()]
    return json.dumps({"updates": [origin | {"values": listed}]} | more).encode() + b"\n"


def hear(*pieces, every_s=0.1):
    reader = InputReader()
    heard = [each for n, data in enumerate(pieces) for each in reader.listen(n * every_s, [data])]
    return heard, reader.counts()


@pytest.mark.parametrize(
    ("context", "read"), [(OURS, 1), ("vessels.self", 1), (THEIRS, 0), ("atons.buoy", 0)]
)
def test_only_the_own_vessel_is_read(context, read):
    readings, counts = hear(HELLO, delta(TRUE, context=context))
    assert (readings, counts.skipped) == ([Heading(1.5, magnetic=False)] * read, {})


def test_with_no_greeting_the_own_vessel_is_the_one_that_has_what_ais_does_not_carry():
    ship, own = delta({"navigation.headingTrue": 3.0}, context=THEIRS), delta(TRUE, context=OURS)
    readings, _ = hear(ship, delta({"navigation.speedThroughWater": 3}, context=OURS), ship, own)
    assert readings[1:] == [Heading(1.5, magnetic=False)]


@pytest.mark.parametrize("source", ["sail-autopilot", "serial.AG", {"label": "x", "talker": "AG"}])
def test_the_pilots_own_output_is_never_read(source):
    assert hear(delta({"steering.rudderAngle": 0.1}, source))[0] == []
    assert hear(delta({"steering.rudderAngle": 0.1}))[0] == [RudderAngle(0.1)]


def test_each_device_is_a_source():
    first, second = (delta(TRUE, {"label": "can0", "src": n}) for n in ("3", "4"))
    assert hear(first, second)[1].sources == {"heading": "headingTrue@can0.3"}
    assert hear(first, *[second] * 40)[1].sources == {"heading": "headingTrue@can0.4"}


def test_a_wind_angle_is_read_with_the_same_devices_recent_speed():
    speed = delta({"environment.wind.speedApparent": 6})
    angle, another = (delta({"environment.wind.angleApparent": -0.5}, s) for s in ("can0.35", "b"))
    assert hear(speed, angle)[0] == [WindReading(pytest.approx(-0.5), 6, apparent=True)]
    assert hear(speed, another)[0] == hear(speed, angle, every_s=10)[0] == [VaneAngle(-0.5)]


@pytest.mark.parametrize("value", [None, "1.5", True, math.nan, 1e300, 10**400, [1.5], {}])
def test_a_value_that_is_not_a_number_in_range_is_no_reading(value):
    readings, counts = hear(delta({"navigation.headingTrue": value}))
    assert (readings, counts.empty) == ([], {"headingTrue": 1})


@pytest.mark.parametrize(
    ("quality", "read"), [("no GPS", 0), ("Simulator mode", 0), ("GNSS Fix", 1)]
)
def test_a_position_with_no_fix_is_no_reading(quality, read):
    values = {"navigation.position": PLACE, "navigation.gnss.methodQuality": quality}
    assert len(hear(delta(values))[0]) == read


@pytest.mark.parametrize(("sounded", "read"), [(0, 0), (4, 1)])
def test_a_lost_bottom_is_no_depth_below_the_keel(sounded, read):
    values = {"belowTransducer": sounded, "belowKeel": sounded - 1.5}
    assert len(hear(delta({f"environment.depth.{k}": v for k, v in values.items()}))[0]) == read


def test_the_servers_next_point_is_the_plotters_waypoint():
    readings, _ = hear(delta({"navigation.course.nextPoint": {"position": PLACE}}))
    assert readings == [Waypoint("", Position(41.3, -70.9))]


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=30)
keys = st.sampled_from(["latitude", "longitude", "roll", "position", "values", "updates", "self"])
anything = st.recursive(
    scalars, lambda part: st.lists(part, max_size=3) | st.dictionaries(keys, part), max_leaves=6
)
deltas = st.builds(
    delta, st.dictionaries(st.sampled_from(sorted({*PATHS, *PARTNERS})), anything, max_size=6)
)
shapeless = st.dictionaries(keys, anything).map(lambda each: json.dumps(each).encode() + b"\n")


@given(st.lists(deltas | shapeless | st.binary(max_size=20), max_size=6))
def test_no_bytes_crash_it_or_give_a_value_that_is_not_finite(pieces):
    values = [value for each in hear(*pieces)[0] for value in astuple(each)]
    assert all(math.isfinite(value) for value in values if isinstance(value, float))


@pytest.mark.parametrize(
    "line", [b'{"updates": 3}', b'{"updates": [', b'{"updates":' + b"[" * 9999]
)
def test_a_damaged_delta_is_counted_and_the_next_is_read(line):
    readings, counts = hear(line + b"\n", delta(TRUE))
    assert (len(readings), counts.skipped) == (1, {"bad delta in Signal K": 1})
