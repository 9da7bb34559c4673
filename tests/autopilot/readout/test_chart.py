import cmath
import json

import pytest
from matplotlib.path import Path

from autopilot.readout.chart import draw
from policies.geodesy import Position
from policies.units import DEGREE
from tests.sailing import Trip, degrees_between, mark


def offsets(origin, line):
    return [origin.offset_to(Position(*point)) for point in line]


def in_switch_region(trip):
    state, chart = trip.state, draw(trip.voyage.pilot.pilot.scene())
    region, boat = chart["switch"][state["tack"]], Position(state["lat"], state["lon"])
    outline = offsets(boat, region["tack_front"] + region["rim"] + region["gybe_front"])
    return Path([(point.real, point.imag) for point in outline]).contains_point((0, 0))


@pytest.mark.parametrize(("twa", "bearing"), [(45, 20), (145, 175)], ids=["beat", "run"])
@pytest.mark.long
def test_the_boat_is_told_to_go_round_as_it_enters_the_drawn_region(side, twa, bearing):
    trip = Trip(
        twa * side,
        "route",
        marks=[mark(bearing * side, 500)],
        crew={"tack": "confirm", "gybe": "confirm", "confirms": False},
        sea={"current_kn": 0.8, "current_set_deg": 90 * side % 360, "height_m": 0},
        start={"lon": 179.999},
    ).sail_to(20)
    assert not in_switch_region(trip)
    entered = trip.sail_until(
        lambda: trip.sail_to(trip.world.t + 2) and in_switch_region(trip), 300
    )
    told = trip.sail_until(lambda: trip.state["advice"] != "hold", 20)
    assert told - entered < 8
    assert trip.state["manoeuvre"]["onto"] == ("port" if side > 0 else "starboard")
    assert "layline" in trip.state["manoeuvre"]["reason"]


def test_a_layline_is_the_track_that_the_boat_makes_over_the_ground(side):
    sea = {"current_kn": 1, "current_set_deg": 90 * side % 360, "height_m": 0}
    trip = Trip(45 * side, "route", marks=[mark(-10 * side, 4000)], sea=sea).sail_to(90)
    chart, state = draw(trip.voyage.pilot.pilot.scene()), trip.state
    at_mark, far_end = (Position(*point) for point in chart["laylines"][state["tack"]])
    assert abs(at_mark.offset_to(Position(state["mark"]["lat"], state["mark"]["lon"]))) < 10
    assert degrees_between(cmath.phase(far_end.offset_to(at_mark)) / DEGREE, state["cog_deg"]) < 5


def test_the_boat_lies_between_the_isochrones_either_side_of_its_time_to_go():
    trip = Trip(45, "route", marks=[mark(0, 1700)]).sail_to(30)
    state, chart = trip.state, draw(trip.voyage.pilot.pilot.scene())
    boat = Position(state["lat"], state["lon"])
    for each in chart["isochrones"]:
        ring = Path([(point.real, point.imag) for point in offsets(boat, each["line"])])
        assert ring.contains_point((0, 0)) == (60 * each["minutes"] > state["eta_s"])
    json.dumps(chart, allow_nan=False)


def test_with_no_advice_the_chart_has_the_marks_alone():
    chart = draw(Trip(marks=[mark(0, 2000)]).sail_to(0.1).voyage.pilot.pilot.scene())
    assert (len(chart["marks"]), chart["switch"], chart["laylines"]) == (1, None, None)
