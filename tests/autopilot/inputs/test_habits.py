"""The habits of real instruments and files. Each file in `cases` is made up to show one."""

import json
import math
from datetime import date
from pathlib import Path

import pytest

from autopilot import Inbox, Pilot, load_boat
from autopilot.config.gpx import read_route
from autopilot.estimation.variation import MagneticVariation, modelled
from autopilot.frame.readings import Heading, Variation
from autopilot.hosts.rerun import Rerun
from hil.sentences import seal
from policies import InputError, read_polar
from policies.catalogue import SHIPPED
from policies.files.geojson import read_areas
from policies.geodesy import Position
from policies.units import DEGREE, KNOT
from tests.processes import autopilot
from tests.sailing import Trip, degrees_between, fault

CASES = Path(__file__).with_name("cases")
FOURTEEN_WEST = Position(41.3, -70.9)
HEALTHY = {"heading_deg": 100, "cog_deg": 100, "twd_deg": 40, "tws_kn": 12}


def last_state(log):
    *_, (_, pilot) = Rerun(log).ticks()
    return pilot.state()


@pytest.mark.parametrize(
    ("case", "right", "said"),
    [
        ("plain", HEALTHY, None),
        ("variation-zero", HEALTHY, "given as 0° by GPRMC"),
        ("variation-zero-wins", HEALTHY, "given as 0° by GPRMC"),
        ("variation-as-deviation", HEALTHY, "deviation is the variation, 15° E"),
        ("signed-deviation", HEALTHY, "deviation is the variation, 14° W"),
        ("true-equals-magnetic", HEALTHY, "true heading repeats the magnetic"),
        ("heading-unwrapped", {"heading_deg": 340}, None),
        ("course-negative", {"cog_deg": 350}, None),
        ("bad-time-loses-fix", HEALTHY | {"lat": 41.3, "lon": -70.9, "time": None}, None),
        ("mwd-magnetic", HEALTHY, None),
        ("vwt-no-side", HEALTHY, None),
    ],
)
def test_a_log_is_read_rightly_and_a_doubt_is_told(case, right, said):
    state = last_state(CASES / f"{case}.nmea")
    assert {key: state[key] for key in right} == pytest.approx(right, abs=1)
    assert (state["heading_source"], state["sentences"]["skipped"]) == ("compass", {})
    assert [said in notice for notice in state["notices"]] == [True] * bool(said)


def test_a_log_from_an_ikonvert_is_read():
    state = last_state(CASES / "nmea2000-unnamed.log")
    assert (state["sentences"]["used"], int(state["t"])) == ({"127250": 4, "130306": 4}, 3)
    assert state["heading_deg"] == pytest.approx(100, abs=0.2)


def test_a_true_heading_that_is_a_copy_is_found_in_one_sentence_too(tmp_path):
    lines = (CASES / "plain.nmea").read_bytes().splitlines(keepends=True)
    copy = seal("VWVHW,114.0,T,114.0,M,6.0,N,,K")
    kept = (copy if b"VHW" in line else line for line in lines if b"HDM" not in line)
    (tmp_path / "log").write_bytes(b"".join(kept))
    assert last_state(tmp_path / "log")["heading_deg"] == pytest.approx(100, abs=1)


def located(*told):
    variation = MagneticVariation()
    for number, degrees in enumerate(told):
        variation.tell(0, Variation(degrees * DEGREE, f"source {number}"))
    variation.locate(0, FOURTEEN_WEST, None)
    return variation


@pytest.mark.parametrize(
    ("told", "used", "doubted"),
    [((-13,), -13, False), ((14, -15), -15, True), ((9,), 9, True), ((-0.0057,), -13.9, True)],
    ids=["near the model", "one of two has the wrong sign", "the crew's own", "all ones"],
)
def test_the_variation_nearest_the_model_is_used(told, used, doubted):
    variation = located(*told)
    assert variation.east / DEGREE == pytest.approx(used, abs=0.3)
    assert bool(variation.doubts()) == doubted


def test_a_deviation_that_changes_with_the_heading_is_real():
    variation = located()
    for degrees in (-3, -9, -14):
        variation.take(Heading(1.0, True, deviation=degrees * DEGREE))
    assert (variation.added, variation.doubts()) == (variation.east, None)


@pytest.mark.parametrize("day", [date(2006, 10, 27), date(1987, 3, 13), date(2080, 1, 6)])
def test_a_date_that_has_rolled_over_or_is_lost_does_not_feed_the_model(day):
    # The variation moves fast here, by two degrees in twenty years.
    iceland = Position(64.0, -22.0)
    today = modelled(iceland, date(2026, 6, 12))
    assert modelled(iceland, day) == pytest.approx(today, abs=0.4 * DEGREE)


def test_a_variation_that_is_put_right_under_way_does_not_turn_the_boat():
    trip = Trip(90, "heading", start={"lat": 41.3, "lon": -70.9, "variation_deg": -14})
    before, step = trip.sail_to(30).heading, trip.world.step

    def with_another_variation(*sent):
        nmea, drive = step(*sent)
        return nmea + seal("IIHDG,,,,13.9,W") if nmea.endswith(b"\n") else nmea, drive

    trip.world.step = with_another_variation
    assert degrees_between(trip.sail_to(60).heading, before) < 4
    assert (trip.verdict.alarms, trip.state["variation_deg"]) == ({}, -13.9)


def north_through(seconds, sentences):
    """Gives the estimate in each tick, for a boat that lies where the variation is 14 W."""
    pilot, seen = Pilot(load_boat(SHIPPED / "demo.yaml")), []
    for tick in range(seconds * 10):
        fix = [f"GPGLL,4118.{tick % 7:04},N,07054.0000,W,,A"] * (tick % 10 == 0)
        pilot.tick(Inbox(tick / 10, [b"".join(map(seal, fix + sentences(tick / 10)))]))
        seen.append(pilot._last.estimate)
    return seen


def yawing(t):
    return 114 + math.sin(t)


@pytest.mark.parametrize("other", ["0.0,E", "13.4,W", "17.0,W"])
def test_two_compasses_with_one_name_and_two_variations_do_not_move_north(other):
    def sentences(t):
        return [f"HCHDG,{yawing(t):.1f},,,{other if round(t * 10) % 2 else '14.0,W'}"]

    assert len({each.north_offset for each in north_through(30, sentences)[10:]}) == 1


@pytest.mark.parametrize(
    "sentences",
    [
        lambda t: [f"IIVHW,{yawing(t) - 14 * (t > 10):.1f},T,{yawing(t):.1f},M,,N,,K"],
        lambda t: [f"HCHDG,{yawing(t):.1f},14.0,W,,", f"HCHDT,{yawing(t) - 14:.1f},T"],
        lambda t: [f"HCHDT,{yawing(t):.1f},T"] + [f"HCHDM,{yawing(t):.1f},M"] * (t % 1 == 0),
    ],
    ids=["the variation is learnt", "a sound true heading beside a bad HDG", "a slower original"],
)
def test_the_variation_ends_up_in_the_heading_once(sentences):
    assert north_through(50, sentences)[-1].heading / DEGREE == pytest.approx(100, abs=2)


def test_a_turn_does_not_make_a_sound_true_heading_seem_a_copy():
    def sentences(t):
        true = 200 + 14 * min(max(t - 10, 0), 8) + math.sin(t)
        return [f"HCHDT,{true:.1f},T"] + [f"HCHDM,{true + 14:.1f},M"] * (t % 1 == 0)

    assert {each.variation_added for each in north_through(30, sentences)} == {None}


def test_a_source_that_has_fallen_silent_gives_way():
    variation = located(-14)
    variation.tell(5000, Variation(-16 * DEGREE, "another"))
    assert variation.east == -16 * DEGREE


def test_a_gyro_of_the_wrong_sign_is_dropped():
    crew = {"tack": "never", "gybe": "never"}
    trip = Trip(120, "heading", crew=crew, faults=[fault("gyro-reversed", at_s=0)])
    assert trip.sail_to(30).order("adjust", degrees=30)
    offs = [
        degrees_between(trip.sail_to(t).heading, trip.state["course_deg"]) for t in range(60, 99)
    ]
    assert (max(offs) < 15, trip.turns) == (True, [])


@pytest.mark.parametrize("name", ["orc-speed-guide.csv", "vpp-listing.csv"])
def test_a_polar_may_be_a_long_list(name):
    assert read_polar(CASES / name).speed(90 * DEGREE, 14 * KNOT) == pytest.approx(7.3 * KNOT)


def test_a_bare_ampersand_is_part_of_a_name_and_an_escaped_one_stays_one(tmp_path):
    assert [mark.name for mark in read_route(CASES / "gpx-ampersand.gpx").marks] == ["Cow & Calf"]
    for written in ("A &amp; B", "<![CDATA[A & B]]>", "A &#38; B"):
        text = (CASES / "gpx-ampersand.gpx").read_text().replace("Cow & Calf", written)
        (tmp_path / "route.gpx").write_text(text)
        assert read_route(tmp_path / "route.gpx").marks[0].name == "A & B"


def test_a_coast_in_pieces_encloses_land():
    places = "--from", "41.312,-70.905", "--to", "41.318,-70.895", "--twd", 270, "--tws", 12
    coast = "--avoid", CASES / "coast-in-pieces.geojson", "--cell-m", 30
    done = autopilot("plan", "--polar", CASES / "boat.pol", *places, *coast)
    assert (done.returncode, "is on land" in done.stderr) == (1, True)


def test_breakwaters_that_only_cross_enclose_nothing(tmp_path):
    lines = [[[0, 1], [3, 1]], [[0, 2], [3, 2]], [[1, 0], [1, 3]], [[2, 0], [2, 3]]]
    (tmp_path / "a.json").write_text(json.dumps({"type": "MultiLineString", "coordinates": lines}))
    assert {shape.geom_type for shape in read_areas(tmp_path / "a.json").shapes} == {"LineString"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("TWA\\TWS 6 1O 16\n40 3.6 5.2 6.0\n90 5.0 6.6 7.3\n150 3.5 5.4 7.0\n", "'1O' is not a"),
        (";6;8;x;12;16\n40;3;4;5;6;6\n90;4;5;6;7;7\n150;3;4;5;6;7\n", "'x' is not a"),
        ("Angle,6,8,#REF!,12\n40,3,4,5,6\n90,4,5,6,7\n150,3,4,5,6\n", "'#REF!' is not a"),
    ],
)
def test_one_bad_cell_in_a_polars_header_is_named(tmp_path, text, cause):
    (tmp_path / "boat.pol").write_text(text)
    with pytest.raises(InputError, match=f"line 1: {cause}"):
        read_polar(tmp_path / "boat.pol")


@pytest.mark.parametrize("drive", ["{port: /dev/ttyUSB1}", "\n  port: /dev/ttyUSB1", "{}"])
def test_a_drive_with_no_type_is_told_so(tmp_path, drive):
    (tmp_path / "boat.yaml").write_text(f"length_m: 10\ndrive: {drive}\n")
    with pytest.raises(InputError, match=r"`drive.type` is missing"):
        load_boat(tmp_path / "boat.yaml")
