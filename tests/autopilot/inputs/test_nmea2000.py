"""NMEA 2000 as the input stage reads it. `tests/signalk` checks the values against canboatjs."""

import math
import pickle
import struct
from dataclasses import astuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.frame.readings import Fix, GroundTrack, Heading, WindReading
from autopilot.inputs.reader import InputReader
from autopilot.nmea2000.pgns import PGNS
from hil.sentences import seal
from tests.autopilot.inputs import frames
from tests.autopilot.inputs.frames import FORMS, fast, gnss, heading, raw

EAST_BY_SOUTH = Heading(pytest.approx(1.7453), magnetic=False)


def of_kind(kind, readings):
    return [each for each in readings if type(each) is kind]


def hear(*pieces):
    reader = InputReader()
    return [each for piece in pieces for each in reader.listen(0, [piece])], reader.counts()


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_known_by_its_content_however_it_is_cut_up(form):
    # The source's address is the NGT-1's escape byte.
    data = form(127250, heading(), 0x10) + form(130311, bytes(8))
    readings, counts = hear(*(bytes([byte]) for byte in data))
    assert (readings, counts.sources) == ([EAST_BY_SOUTH], {"heading": "127250@16"})
    assert (counts.used, counts.ignored, counts.skipped) == ({"127250": 1}, 1, {})


def test_an_ngt1s_dollars_are_not_damaged_sentences():
    readings, counts = hear(*[frames.ngt1(127250, heading(0x2424), ord("!"))] * 3)
    assert (len(readings), counts.skipped) == (3, {})


def test_one_port_may_mix_nmea_0183_with_nmea_2000():
    readings, counts = hear(seal("WIMWV,45,R,10,N,A") + frames.seasmart(127250, heading()))
    assert {type(each) for each in readings} == {WindReading, Heading}
    assert (counts.used, counts.ignored) == ({"MWV": 1, "127250": 1}, 0)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("length", range(1, 8))
def test_a_cut_frame_is_no_reading(form, length):
    readings, counts = hear(form(127250, heading()[:length]))
    assert (readings, sum(counts.skipped.values())) == ([], 1)


def test_a_frame_that_is_shorter_than_the_devices_last_is_no_reading():
    whole, unpadded = bytes.fromhex("00FFFF7F1002FFFF"), bytes.fromhex("00FFFF7F1002")
    assert len(hear(raw(127245, whole), raw(127245, whole[:1] + whole[2:]))[0]) == 1
    assert len(hear(raw(127245, unpadded), raw(127245, unpadded))[0]) == 2


@pytest.mark.parametrize("counts", [0xFFFF, 0xFFFE, 0xFFFD, 63_000])
def test_an_unknown_heading_is_no_reading_and_its_variation_is_still_one(counts):
    [only], _ = hear(raw(127250, heading(counts, variation=-2443)))
    assert only.east == pytest.approx(-0.2443)


@pytest.mark.parametrize("pgn", PGNS)
def test_a_message_of_all_ones_is_no_reading(pgn):
    readings, counts = hear(frames.seasmart(pgn, b"\xff" * max(PGNS[pgn].layout.size, 8)))
    assert (readings, counts.empty) == ([], {str(pgn): 1})


def test_what_a_computer_has_sent_to_the_bus_is_not_read():
    assert (
        hear(raw(127250, heading(), way="T"), frames.miniplex(127250, heading(), flags=0xA8))[0]
        == []
    )


def test_two_devices_fast_packets_may_be_interleaved():
    pairs = zip(fast(129029, gnss(), 3), fast(129029, gnss(), 4, sequence=5), strict=True)
    readings, counts = hear(*(line for pair in pairs for line in pair))
    assert of_kind(Fix, readings)[0].position == pytest.approx((41.3, -70.9))
    assert counts.used == {"129029": 2}


@pytest.mark.parametrize("lost", range(7))
def test_a_fast_packet_that_has_lost_a_frame_is_dropped_and_the_next_is_read(lost):
    lines = fast(129029, gnss())
    del lines[lost]
    assert hear(*lines)[0] == []
    assert hear(*lines, *fast(129029, gnss(), sequence=1))[1].used == {"129029": 1}


def test_the_halves_of_two_fast_packets_are_never_joined():
    first, second = fast(129029, gnss()), fast(129029, gnss(), sequence=1)
    assert hear(*first[:3], *second[3:])[0] == []
    reader = InputReader()
    assert reader.listen(0, [b"".join(first[:3])]) + reader.listen(8, [b"".join(first[3:])]) == []


@pytest.mark.parametrize(("method", "believed"), [(0, 0), (6, 0), (8, 0), (2, 1)])
def test_a_receiver_with_no_fix_is_not_believed_in_its_rapid_messages(method, believed):
    track = struct.pack("<BBHH2x", 0, 0xFC, 10_000, 300)
    readings, _ = hear(*fast(129029, gnss(method)), raw(129026, track))
    assert len(of_kind(GroundTrack, readings)) == believed


def test_two_compasses_are_two_sources_and_one_takes_over_from_the_other():
    reader, heard = InputReader(), []
    for tick in range(60):
        first = raw(127250, heading(10_000), 3) * (tick < 20)
        heard += reader.listen(tick / 10, [first + raw(127250, heading(20_000), 4)])
    assert [each.bearing for each in heard] == [1.0] * 20 + [2.0] * (len(heard) - 20)
    assert reader.counts().sources == {"heading": "127250@4"}


messages = st.builds(
    lambda form, *parts: form(*parts),
    st.sampled_from(FORMS),
    st.sampled_from(list(PGNS)),
    st.binary(min_size=8, max_size=8) | st.binary(max_size=60),
    st.integers(0, 255),
)


def numbers(value):
    return [n for each in value for n in numbers(each)] if isinstance(value, tuple) else [value]


@given(st.lists(messages | st.binary(max_size=30), max_size=30), st.randoms())
def test_no_bytes_crash_it_or_give_a_value_that_is_not_finite(pieces, random):
    damaged = [
        each[: random.randint(0, len(each))] if random.random() < 0.2 else each for each in pieces
    ]
    values = [n for each in hear(*damaged)[0] for n in numbers(astuple(each))]
    assert all(math.isfinite(n) for n in values if isinstance(n, float))


@pytest.mark.parametrize(
    "unfinished",
    [
        lambda n: b"".join(fast(129029, bytes(223), n % 256, n % 8)[:-1]),
        lambda n: b"\x10\x02\x93" + b"x" * 300,
        lambda n: b'{"updates": [' * 500,
        lambda n: b"12:00:00.000 R 09F11207" + b" FF" * 100,
    ],
    ids=["fast packets", "blocks", "deltas", "lines"],
)
def test_what_is_never_finished_cannot_grow_memory(unfinished):
    reader, sizes = InputReader(), []
    for n in range(768):
        reader.listen(n, [unfinished(n)])
        sizes += [len(pickle.dumps(reader))] * (n % 16 == 15)
    assert max(sizes[32:]) < max(sizes[:32]) + 100 < 120_000
