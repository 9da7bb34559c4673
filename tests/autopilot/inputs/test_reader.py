from datetime import date
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autopilot.frame import readings as nmea
from autopilot.inputs.reader import InputReader
from hil.sentences import seal
from policies.units import DEGREE, KNOT

RMC = "GPRMC,020007,A,3330.000,S,07015.000,W,5.0,359.0,140226,3.0,W,A"


def hear(*bodies):
    return {type(each): each for each in InputReader().listen(0.0, [b"".join(map(seal, bodies))])}


def test_rmc_gives_time_position_track_and_variation():
    heard = hear(RMC)
    assert heard[nmea.Calendar] == nmea.Calendar(date(2026, 2, 14), 7207, fixed=True)
    assert heard[nmea.Fix].position == (-33.5, -70.25)
    assert heard[nmea.GroundTrack] == nmea.GroundTrack(359 * DEGREE, 5 * KNOT)
    assert heard[nmea.Variation].east == -3 * DEGREE


@pytest.mark.parametrize(
    ("body", "reading"),
    [
        ("GPGGA,120000,5030.0,N,00115.0,E,1,08,1.0,0,M,0,M,,", nmea.Fix((50.5, 1.25))),
        ("GPGLL,5030.0,N,00115.0,E,120000,A,A", nmea.Fix((50.5, 1.25))),
        ("GPGGA,120000,5030.0,N,00115.0,E,01,08,1.0,0,M,0,M,,", nmea.Fix((50.5, 1.25))),
        ("GPGLL,5030.0,N,00115.0,E,120000,A,N", nmea.Fix((50.5, 1.25))),
        ("VWVHW,000.0,T,180.0,M,4.0,N,,K", nmea.Heading(180 * DEGREE, magnetic=True)),
        ("VWVHW,90.0,T,999.9,M,4.0,N,,K", nmea.Heading(90 * DEGREE, magnetic=False)),
        ("HEHDT,0.0,T,,,,", nmea.Heading(0.0, magnetic=False)),
        ("GPVTG,90.0,T,,M,2.0,N,,K,A", nmea.GroundTrack(90 * DEGREE, 2 * KNOT)),
        ("GPZDA,000001,31,12,2026,,", nmea.Calendar(date(2026, 12, 31), 1)),
        ("HCHDG,0.0,2.0,E,,", nmea.Heading(2 * DEGREE, magnetic=True)),
        ("HCHDM,180.0,M", nmea.Heading(180 * DEGREE, magnetic=True)),
        ("HEHDT,0.0,T", nmea.Heading(0.0, magnetic=False)),
        ("GPTHS,90.0,A", nmea.Heading(90 * DEGREE, magnetic=False)),
        ("TIROT,-60.0,A", nmea.TurnRate(-DEGREE)),
        ("VWVHW,,T,,M,4.0,N,,K", nmea.WaterSpeed(4 * KNOT)),
        ("WIMWV,270.0,R,7.0,M,A", nmea.WindReading(-90 * DEGREE, 7.0, apparent=True)),
        ("IIVWR,90.0,L,,N,7.0,M,,K", nmea.WindReading(-90 * DEGREE, 7.0, apparent=True)),
        ("IIRSA,-5.0,A,,V", nmea.RudderAngle(-5 * DEGREE)),
        ("IIXDR,A,-90.0,D,HEEL", nmea.Heel(-90 * DEGREE)),
    ],
)
def test_each_sentence_is_read_in_the_projects_units_and_signs(body, reading):
    assert hear(body)[type(reading)] == reading


@pytest.mark.parametrize(
    "body",
    [
        RMC.replace(",A,", ",V,"),
        RMC[:-1] + "S",
        "GPGGA,120000,5030.0,N,00115.0,E,0,00,,,M,,M,,",
        "GPGLL,,,,,120000,A",
        "WIMWV,270.0,R,7.0,M,V",
        "GPTHS,90.0,V",
        "HEHDT,,T",
        "IIRSA,0.0,V,,V",
    ],
)
def test_data_that_is_marked_invalid_simulated_or_empty_is_not_used(body):
    assert hear(body).keys() <= {nmea.Clock, nmea.Calendar}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (seal("HEHDT,10.0,T").replace(b"10", b"70"), "bad checksum"),
        (b"$HEHDT,10\r\n", "no checksum"),
        (seal("HEHDT,nan,T"), "bad field in HDT"),
        (seal("HEHDT,400.0,T"), "out of range in HDT"),
        (seal("HEHDT,10.0,T,4.5,N"), "wrong length in HDT"),
    ],
)
def test_a_damaged_sentence_is_counted_and_the_next_is_read(data, reason):
    reader = InputReader()
    assert reader.listen(0.0, [data + seal("TIROT,0.0,A")]) == [nmea.TurnRate(0.0)]
    assert reader.tally.skipped == {reason: 1}


@given(st.lists(st.integers(0, 150)))
def test_it_does_not_matter_where_the_stream_is_cut(cuts):
    stream = b"\xff junk" + seal(RMC) + seal("HEHDT,10.0,T")[:-2] + seal("WIMWV,30,R,7,N,A")
    reader, edges = InputReader(), [0, *sorted(cuts), len(stream)]
    for start, end in pairwise(edges):
        reader.listen(0.0, [stream[start:end]])
    assert (reader.tally.used, reader.tally.skipped) == ({"RMC": 1, "HDT": 1, "MWV": 1}, {})


@pytest.mark.parametrize(
    ("written", "degrees"),
    [
        ("-3.0,W", -3),
        ("-3.0,", -3),
        ("357.0,E", -3),
        ("999.9,E", None),
        ("-3,E", None),
        (",A", None),
    ],
)
def test_an_odd_variation_is_understood_or_left_out_and_never_costs_the_fix(written, degrees):
    heard = hear(RMC.replace("3.0,W", written))
    variation = heard.get(nmea.Variation)
    assert (nmea.Fix in heard, variation and round(variation.east / DEGREE)) == (True, degrees)


def test_time_without_a_fix_is_read_only_until_there_is_time_with_one():
    reader, cold = InputReader(), seal("GPRMC,000001,V,,,,,,,060180,,,N")
    assert reader.listen(0.0, [cold]) == [nmea.Clock(1, fixed=False)]
    assert nmea.Clock(7207, fixed=True) in reader.listen(1.0, [seal(RMC) + cold])
    assert (reader.listen(2.0, [cold]), reader.tally.empty) == ([], {"RMC": 3})


def test_of_two_compasses_one_is_used_until_it_falls_silent():
    reader, bearings = InputReader(), []
    for second in range(20):
        first = seal("HCHDT,10.0,T") if second < 10 else b""
        readings = reader.listen(second, [first, seal("HEHDT,20.0,T")])
        bearings += [round(reading.bearing / DEGREE) for reading in readings]
    assert bearings == [10] * 10 + [20] * 8


def test_true_wind_is_read_only_where_there_is_no_apparent_wind():
    both, alone, true = InputReader(), InputReader(), seal("WIMWV,60,T,10,N,A")
    for second in range(10):
        from_both = both.listen(second, [seal("WIMWV,40,R,14,N,A") + true])
        from_alone = alone.listen(second, [true])
    assert [each.apparent for each in from_both + from_alone] == [True, False]
