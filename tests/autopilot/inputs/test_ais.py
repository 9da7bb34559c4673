"""AIS as the input stage reads it, from each format. The peers' word is in `tests/signalk`."""

import json
import re
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyais import encode_dict

from autopilot.frame.sightings import Kind, OwnShip, Particulars, SafetyText, Sighting
from autopilot.inputs.reader import InputReader
from autopilot.nmea2000.ais import LAYOUTS
from hil import ais, nmea2000, signalk
from hil.sentences import seal
from policies.geodesy import Position
from policies.units import DEGREE, KNOT
from tests.autopilot.inputs import frames
from tests.ships import MMSI, particulars, sighting

CODECS = pytest.mark.parametrize("codec", [ais, nmea2000, signalk])


def hear(*pieces, every=0.1):
    reader, reports = InputReader([True]), []
    for number, piece in enumerate(pieces):
        assert reader.listen(number * every, [piece]) == []
        reports += reader.reports
    return reports, reader.counts()


def resealed(sentence, change):
    return b"!" + seal(change(sentence[1:-5].decode()))[1:]


def by_pyais(sentence_type="VDM", **fields):
    lines = encode_dict({"mmsi": MMSI} | fields, talker_id="AI", sentence_type=sentence_type)
    return "".join(f"{line}\r\n" for line in lines).encode()


@CODECS
@pytest.mark.parametrize("kind", ["class-a", "class-b"])
@pytest.mark.parametrize("fix", [Position(50.5, -1.25), Position(-33.875, 179.999)])
def test_a_vessel_is_read_alike_from_each_format_however_it_is_cut_up(codec, kind, fix):
    data = particulars(codec, kind=kind) + sighting(0, 359.5, codec=codec, kind=kind, fix=fix)
    (*known, seen), counts = hear(*(data[at : at + 7] for at in range(0, len(data), 7)), every=0.01)
    assert (seen.mmsi, seen.kind, counts.skipped) == (MMSI, kind, {})
    assert seen.position == pytest.approx(fix, abs=2e-6)
    assert (seen.course / DEGREE, seen.speed / KNOT) == pytest.approx((359.5, 12), abs=0.02)
    assert (known[0].name, known[-1][2:]) == ("NORDIC", pytest.approx((120, 20, 90, 70)))


@CODECS
def test_an_aid_to_navigation_has_its_name_and_its_place(codec):
    (known, seen), _ = hear(sighting(codec=codec, kind="aid", mmsi=992_350_001, name="BELL"))
    assert (known.name, seen.kind, seen.speed) == ("BELL", Kind.AID, None)


def test_what_is_not_available_is_unknown():
    nothing = {"lat": 91, "lon": 181, "speed": 102.3, "course": 360, "heading": 511}
    reports, _ = hear(by_pyais(type=1, **nothing), by_pyais(type=5, shipname="@@@@"))
    assert (reports[0][2:6], reports[1]) == ((None,) * 4, Particulars(MMSI))
    unknown = b"\x01" + MMSI.to_bytes(4, "little") + b"\xff\xff\xff\x7f" * 2 + b"\xff" * 15
    assert hear(*frames.fast(129038, unknown))[0][0][2:6] == (None,) * 4


def test_the_rarer_messages_are_read():
    extended = by_pyais(type=19, lat=1, lon=2, shipname="WREN", to_bow=4, to_stern=5)
    virtual = by_pyais(type=21, lat=1, lon=2, name="A" * 20, name_ext="BC", virtual_aid=True)
    reports, counts = hear(extended, virtual, by_pyais(type=14, text="SART TEST"), by_pyais(type=4))
    assert (reports[0][1:3], reports[1].kind) == (("WREN", 9), Kind.CLASS_B)
    assert (reports[2].name, reports[3].kind) == ("A" * 20 + "BC", Kind.VIRTUAL_AID)
    assert (reports[4:], counts.ignored) == ([SafetyText(MMSI, "SART TEST")], 1)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda good: good.replace(b",1", b",2", 1), "bad checksum"),
        (lambda good: good[:-5] + b"\r\n", "no checksum"),
        (lambda good: resealed(good, lambda body: body[:-10] + ",0"), "wrong length in AIS"),
        (lambda good: resealed(good, lambda body: body[:-2] + "0000,0"), "wrong length in AIS"),
        (lambda good: resealed(good, lambda body: body[:-4] + "~~,0"), "bad field in AIS"),
    ],
)
def test_a_damaged_sentence_gives_no_position(damage, reason):
    reports, counts = hear(damage(sighting()))
    assert (reports, counts.skipped) == ([], {reason: 1})


def test_fragments_are_joined_only_in_turn_and_in_time():
    first, second = particulars().splitlines(keepends=True)
    other = resealed(first, lambda body: body.replace(",1,0,", ",1,1,"))
    assert [type(each) for each in hear(first, other, sighting(), second)[0]] == [
        Sighting,
        Particulars,
    ]
    for reports, counts in (hear(second), hear(other, second), hear(first, second, every=6)):
        assert (reports, counts.skipped) == ([], {"lost fragment in AIS": 1})


def test_a_cut_message_of_nmea_2000_is_skipped():
    reports, counts = hear(frames.seasmart(129038, b"\x01" * 20))
    assert (reports, counts.skipped) == ([], {"cut short in 129038": 1})


def test_each_format_names_our_own_ship():
    sent = bytearray(b"\x12" + MMSI.to_bytes(4, "little") + bytes(22))
    sent[20] = 4 << 3
    hello = json.dumps({"self": f"vessels.urn:mrn:imo:mmsi:{MMSI}"}).encode() + b"\n"
    for data in (by_pyais("VDO", type=18), frames.seasmart(129039, bytes(sent)), hello):
        assert hear(data)[0] == [OwnShip(MMSI)]


def test_a_name_from_signal_k_has_nothing_in_it_that_a_terminal_would_act_on():
    [known], _ = hear(particulars(signalk, name="\x1b[2J<b>A\n\tB" + "C" * 99))
    assert known.name == ("[2J<b>A B" + "C" * 99)[:40]


@given(
    st.sampled_from("1235>BCEH"), st.text("0123456789:;<=>?@ABUVW`abuvw", min_size=20, max_size=72)
)
def test_no_payload_raises(kind, rest):
    for length in (27, 45, 51, 70):
        reports, _ = hear(b"!" + seal(f"AIVDM,1,1,,A,{kind}{(rest * 4)[:length]},0")[1:])
        assert all(abs(each.position.lat) <= 90 for each in reports if getattr(each, "position", 0))


@given(st.sampled_from(list(LAYOUTS)), st.binary(min_size=9, max_size=80))
def test_no_message_of_nmea_2000_raises(pgn, payload):
    reports, counts = hear(frames.seasmart(pgn, payload[:4] + b"\x01" + payload[5:]))
    assert bool(reports) != bool(counts.skipped)


@pytest.mark.skipif(not shutil.which("gpsdecode"), reason="needs gpsdecode, from gpsd-clients")
def test_a_real_crossing_agrees_with_gpsd(outside_data):
    log = (outside_data / "traffic/channel_crossing_2011.nmea").read_bytes()
    only_ais = b"\n".join(re.findall(rb"!AIVDM.*", log)) + b"\n"
    done = subprocess.run(["gpsdecode"], input=only_ais, capture_output=True, check=True)
    decoded = [json.loads(line) for line in done.stdout.splitlines()]
    theirs = [each for each in decoded if each["type"] in (1, 2, 3, 18)]
    reports, _ = hear(only_ais)
    ours = [each for each in reports if isinstance(each, Sighting)]
    assert len(ours) == len(theirs) > 10_000
    for seen, expected in zip(ours, theirs, strict=True):
        place = expected["lat"], expected["lon"]
        assert seen.mmsi == expected["mmsi"]
        assert seen.position == (None if place[0] > 90 else pytest.approx(place, abs=2e-6))
    names = {each.mmsi: each.name for each in reports if type(each) is Particulars and each.name}
    named = (each for each in decoded if each.get("shipname"))
    assert names == {each["mmsi"]: " ".join(each["shipname"].split()) for each in named}
