import shutil

import pytest

from autopilot import load_boat
from policies import InputError
from policies.catalogue import SHIPPED

BOAT = """\
polar: my-boat.pol
length_m: 12
inputs:
  - {port: /dev/serial/by-id/usb-multiplexer, baud: 38400}
drive: {type: pypilot, port: /dev/ttyAMA0}
route: course.gpx
arrival_radius_m: 030
manoeuvres: {tack: auto}
web: {listen: "127.0.0.1:8642"}
state_dir: state
"""
ROUTE = """<?xml version="1.0"?><gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
<rte><rtept lat="-33.5" lon="151.25"><name>Bell &amp; whistle</name></rtept>
<rtept lat="-33.6" lon="151.3"/></rte>
</gpx>"""


@pytest.fixture
def load(tmp_path):
    def load(boat=BOAT, route=ROUTE):
        shutil.copy(SHIPPED / "demo.pol", tmp_path / "my-boat.pol")
        (tmp_path / "course.gpx").write_text(route)
        (tmp_path / "boat.yaml").write_text(boat)
        return load_boat(tmp_path / "boat.yaml")

    return load


def test_paths_are_beside_the_file_and_manoeuvres_need_confirming_unless_allowed(load, tmp_path):
    boat = load()
    assert boat.library == tmp_path / "state" / "policies"
    assert (boat.settings.manoeuvres.tack, boat.settings.manoeuvres.gybe) == ("auto", "confirm")
    assert boat.settings.arrival_radius_m == 30
    marks = [(mark.name, *mark.position) for mark in boat.route]
    assert marks == [("Bell & whistle", -33.5, 151.25), ("Mark 2", -33.6, 151.3)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("length_m", "tack", "line 2: `tack` is not a setting. Did you mean `manoeuvres.tack`"),
        ("length_m", "lenght_m", "line 2: `lenght_m` is not a setting. Did you mean `length_m`"),
        ("length_m: 12", "length_m: .nan", "line 2: `length_m`"),
        ("length_m: 12\n", "", "`length_m` is missing"),
        ("tack: auto", "tack: no", "line 8: `manoeuvres.tack` is 'no'"),
        ("type: pypilot", "type: winch", "line 5: `drive.type` is 'winch': it should be one of"),
        ("type: pypilot, ", "", "line 5: `drive.type` is missing"),
        ("state_dir: state", "length_m: 9", "line 10: `length_m` is given twice"),
        ("127.0.0.1", "pilot.lan", "write an address and a port"),
        ("/dev/ttyAMA0", "/dev/serial/by-id/usb-multiplexer", "named twice"),
        ("type: pypilot", "type: pypilot, rudder_scale: 60", "look disconnected"),
        ("inputs:", "inputs: [", "not valid YAML"),
        ("my-boat.pol", "other.pol", "other.pol: cannot read the polar"),
    ],
)
def test_a_mistake_gets_one_message_that_names_it(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(BOAT.replace(old, new))


@pytest.mark.parametrize(
    ("route", "message"),
    [
        (ROUTE[:150], "not valid GPX"),
        (ROUTE.replace("-33.5", "-133.5"), "point 1 is not on the globe"),
        (ROUTE.replace("-33.6", "nan"), "point 2 is not on the globe"),
        ('<gpx version="1.1"></gpx>', "no route and no waypoints"),
    ],
)
def test_a_bad_route_is_refused(load, route, message):
    with pytest.raises(InputError, match=rf"course\.gpx: .*{message}"):
        load(route=route)


def test_real_routes_load(load, outside_data):
    routes = sorted((outside_data / "routes").glob("*.gpx"))
    loaded = [load(BOAT.replace("course.gpx", str(path))).route for path in routes]
    assert [(len(route), *(round(each, 2) for each in route[0].position)) for route in loaded] == [
        (11, 54.33, 13.52),
        (2, 39.97, -105.47),
        (24, 50.33, -4.13),
        (13, 65.55, 22.23),
        (12, 36.96, -122.01),
        (4, 37.81, -122.45),
    ]
