import shutil

import pytest

from autopilot import load_boat
from autopilot.config.marks import Mark
from policies import InputError
from policies.catalogue import SHIPPED

GPX = """<gpx version="1.1">
<wpt lat="1" lon="2"><name>Bell</name></wpt><wpt lat="3" lon="4"><name>Pier</name></wpt>
<rte><name>Long</name><rtept lat="-17" lon="179.9"/><rtept lat="-17" lon="180.1"/></rte>
<rte><name>Short</name><rtept lat="1" lon="2"><name>Bell</name></rtept></rte>
</gpx>"""
LAUGHS = "a: &a [x, x]\n" + "".join(
    f"{'a' * (n + 1)}: &{'a' * (n + 1)} [*{'a' * n}, *{'a' * n}]\n" for n in range(1, 40)
)


@pytest.fixture
def load(tmp_path):
    def load(text, gpx=GPX):
        shutil.copy(SHIPPED / "demo.pol", tmp_path)
        (tmp_path / "race.gpx").write_text(gpx)
        (tmp_path / "boat.yaml").write_text(f"polar: demo.pol\n{text}\n")
        return load_boat(tmp_path / "boat.yaml")

    return load


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("-33.505", "-0.25"),
        ("33 30.3 S", "0 15 W"),
        ("S 33° 30.3'", "W000°15.00'"),
        ("-33 30.3", "-0 15"),
        ("33°30'.3S", "000-15.0W"),
        ("33°30'18\"s", '"0,25 W"'),
    ],
)
def test_a_position_is_typed_in_degrees_or_with_minutes(load, lat, lon):
    [mark] = load(f"marks: [{{lat: {lat}, lon: {lon}}}]").route
    assert mark.position == pytest.approx((-33.505, -0.25))


def test_marks_can_name_the_points_of_the_route_file(load):
    boat = load("route: race.gpx\nmarks: [{name: pier, leave_to: port}, {name: Bell}]")
    assert boat.route == (Mark("pier", (3, 4), "port", 20), Mark("Bell", (1, 2)))


@pytest.mark.parametrize(
    "gpx",
    [
        GPX.replace("</rtept>", "<fix>3D</fix><ele>0,0</ele></rtept>"),
        GPX.replace("</rtept>", "<extensions><opencpn:name>x</opencpn:name></extensions></rtept>"),
        GPX.replace("<rte>", '<rte xmlns="http://www.topografix.com/GPX/1/1">'),
        GPX.replace("<", "<g:").replace("<g:/", "</g:"),
        GPX.replace("179.9", "179,9"),
    ],
    ids=["other fields", "undeclared prefix", "namespace again", "prefixed", "decimal comma"],
)
def test_what_a_plotter_does_to_the_rest_of_the_file_leaves_the_route_as_it_is(load, gpx):
    for choice in ("route: race.gpx", "route: race.gpx\nroute_name: Short"):
        assert load(choice, gpx).route == load(choice).route


def test_of_several_routes_it_says_which_it_takes_unless_it_is_told(load):
    first, named = load("route: race.gpx"), load("route: race.gpx\nroute_name: short")
    assert [mark.position.lon for mark in first.route] == pytest.approx([179.9, -179.9])
    assert "'Long', 'Short'" in first.route_notes[0]
    assert (len(named.route), named.route_notes) == (1, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("marks: [{lat: 5036.5, lon: 1}]", "line 2: `marks.lat` is '5036.5': write degrees"),
        ("marks: [{lat: 50 36,50 N, lon: 1 54,20 W}]", "`50 N` has no value"),
        ("manoeuvres: {tack: auto, gybe:never}", "`gybe:never` has no value"),
        (
            "inputs: [{port: a, send: [HSC]}]\nlength_m: 9\ndrive: {type: nmea, port: a}",
            "Leave HSC",
        ),
        ("marks: [{lat: 50 61 N, lon: 1}]", "minutes to 60"),
        ("marks: [{lat: 50.36 5, lon: 1}]", "write degrees"),
        ("marks: [{lat: 1 54 W, lon: 50 N}]", "2 things need correcting"),
        ("marks: [{lat: 50, lon: -1 54 W}]", "write degrees"),
        ("marks: [{lat: 50, lon: 1, distance_m: 5}]", "needs `leave_to"),
        ("route: race.gpx\nmarks: [{name: Buoy}]", "no points named 'Buoy'"),
        ("route: race.gpx\nroute_name: Medium", "Its routes: 'Long', 'Short'"),
        ("route: race.gpx\nfollow_plotter: true", "Keep one"),
        ("inputs: [{port: '192.168.1.1:10110'}]", "write tcp://192.168.1.1:10110"),
        ("inputs: [{port: 'udp://:2000', send: [MWV]}]", "Use `outputs`"),
        ("outputs: [{port: 'udp://:2000'}]", "say where to send it"),
        ("length_m: 9\ndrive: {type: pypilot, port: 'tcp://boat'}", "needs a serial port"),
        (LAUGHS, "cannot be reused through an alias"),
        ("# " + "x" * 200_000, "0.2 MB at most"),
    ],
    ids=lambda each: each[:30],
)
def test_what_could_mean_two_things_or_nothing_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    ("gpx", "message"),
    [
        ('<!DOCTYPE gpx [<!ENTITY a "aaaa">]>' + GPX, "no use for XML entities"),
        ("<gpx>" + '<wpt lat="1" lon="1"/>' * 20_001 + "</gpx>", "over 20,000 points"),
        (GPX.replace('lat="-17"', ""), r"point 1 is not on the globe \(lat none"),
        ("<kml/>", "this is 'kml' and not GPX"),
    ],
    ids=["entities", "points", "no latitude", "kml"],
)
def test_a_route_beyond_the_limits_or_unsound_is_refused(load, gpx, message):
    with pytest.raises(InputError, match=message):
        load("route: race.gpx", gpx)
