"""No byte stream on any port crashes the core or gives an order that is not finite."""

import copy
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot import Inbox, Order
from hil.drives.pypilot import REPORTS, frame
from hil.sentences import seal
from tests.sailing import Trip, mark

SAMPLES = [
    "GPRMC,110000,A,5036.0,N,00154.0,W,5.0,300.0,210626,3.0,W,A",
    "GPGGA,110000,5036.0,N,00154.0,W,1,08,1.0,0,M,0,M,,",
    "GPGLL,5036.0,N,00154.0,W,110000,A,A",
    "GPVTG,90.0,T,,M,2.0,N,,K,A",
    "GPZDA,000001,31,12,2026,,",
    "HCHDG,300.0,2.0,E,1.0,W",
    "HEHDT,0.0,T",
    "GPTHS,90.0,A",
    "TIROT,-60.0,A",
    "VWVHW,,T,,M,4.0,N,,K",
    "WIMWV,270.0,R,7.0,M,A",
    "IIVWR,90.0,L,,N,7.0,M,,K",
    "IIRSA,-5.0,A,,V",
]
AWKWARD = [
    "",
    "0",
    "-0",
    "360",
    "9000",
    "18000",
    "79.9",
    "-79",
    "10800",
    "1e9",
    "nan",
    "inf",
    "235960",
    "S",
    "E",
]
FIELDS = (
    st.sampled_from(AWKWARD)
    | st.floats(-400, 400).map("{:.2f}".format)
    | st.text("0123456789.-", max_size=12)
)


@st.composite
def sound_sentences_with_wild_fields(draw):
    fields = draw(st.sampled_from(SAMPLES)).split(",")
    for place in draw(st.sets(st.integers(1, len(fields) - 1), max_size=3)):
        fields[place] = draw(FIELDS)
    return seal(",".join(fields))


def streams(pieces):
    return st.lists(pieces | st.binary(max_size=30), max_size=6).map(b"".join)


FRAMES = st.builds(frame, st.sampled_from(sorted(REPORTS.values())), st.integers(0, 65535))
ORDERS = st.sampled_from(
    [
        Order(command=name)
        for name in ("tack", "gybe", "confirm", "cancel", "next-mark", "acknowledge")
    ]
    + [Order(command="engage", mode=mode) for mode in ("heading", "wind", "route")]
    + [Order(command="adjust", degrees=90.0)]
)
BURSTS = st.tuples(
    st.sampled_from([0.0, 0.1, 0.1, 0.1, 1.0, 9.0, 1e5]),
    streams(sound_sentences_with_wild_fields()),
    streams(FRAMES),
    st.lists(ORDERS, max_size=1),
    st.integers(1, 12),
)


@pytest.fixture(scope="module", params=["pypilot", "maestro", "pwm", "nmea"])
def under_way(request):
    trip = Trip(45, "route", drive={"type": request.param}, marks=[mark(0, 300), mark(180, 300)])
    return trip.sail_to(20).voyage.pilot.pilot


@given(st.lists(BURSTS, min_size=5, max_size=20))
@pytest.mark.long
def test_no_bytes_crash_the_core_or_give_a_wild_order(under_way, bursts):
    pilot, t = copy.deepcopy(under_way), 20.0
    for dt, nmea, drive, orders, repeats in bursts:
        for _ in range(repeats):
            t += dt
            rudder = pilot.tick(Inbox(t, [nmea], drive, orders)).rudder
            assert rudder is None or abs(rudder) <= math.radians(30) + 1e-9
        json.dumps(pilot.state(), allow_nan=False)
