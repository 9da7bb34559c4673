import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic

from policies.catalogue import SHIPPED
from policies.coastal.waters import Coast, UnsailableError, Waters
from policies.files.geojson import read_areas
from policies.files.gshhg import CLEARANCE_M, load_world
from policies.files.polar import read_polar
from policies.geodesy import Box, Plane, Position
from policies.polar import Polar
from policies.routing.itinerary import Activity, Limits
from policies.routing.layer import Layer, Quantity
from policies.routing.weather import Measured, PassageWeather
from policies.solvers.routing import Departure, Router
from policies.solvers.routing_tables import Rig
from policies.units import DEGREE, HOUR, KNOT, NAUTICAL_MILE
from tests.coasts import areas, box
from tests.forecasts import ISSUED, flow, layer

POLAR = read_polar(SHIPPED / "demo.pol")
ROUND = Polar((0.0, math.pi), (0.0, KNOT), ((0.0, 5 * KNOT),) * 2)
"""She makes five knots on any course that she may sail."""
HOME, TIDE_H = Position(0, 0), 12.42
STILL = Layer.uniform(Quantity.CURRENT)


def steady(degrees, knots=12, current=STILL):
    return PassageWeather(
        Layer.uniform(Quantity.WIND, flow(degrees, knots)), current, over_ground=False
    )


def route(weather, mark, start=HOME, sails=(POLAR,), coast=None, after_h=0, change=120, **limits):
    rig = Rig(sails, 12, 7, change, Limits(**limits))
    router = Router(rig, coast or Coast(), weather, (start, mark))
    return router.route(Departure(ISSUED + after_h * HOUR)).itinerary


def north(miles):
    return HOME.moved(miles * NAUTICAL_MILE)


def stream(value, hours=np.arange(0, 40, 0.25), **grid):  # noqa: B008
    return layer(Quantity.CURRENT, value, hours=hours, **grid)


def room(itinerary, shapes):
    """Gives the least distance in metres from a route to some shapes that are in degrees."""
    plane = Plane(itinerary.corners[0])
    track = shapely.segmentize(shapely.LineString([c[::-1] for c in itinerary.corners]), 0.01)

    def flat(xy):
        places = plane.project(xy[:, 1], xy[:, 0])
        return np.column_stack([places.imag, places.real])

    return shapely.distance(shapely.transform(shapes, flat), shapely.transform(track, flat)).min()


@pytest.mark.parametrize(
    ("start", "mark"), [((50, -5), (47, -60)), ((-45, 160), (-48, -135)), ((60, 10), (61, 14))]
)
def test_on_a_reach_it_sails_a_great_circle(start, mark):
    found = route(steady(0), Position(*mark), Position(*start), [ROUND])
    shortest = Geodesic.WGS84.Inverse(*start, *mark)["s12"]
    assert found.seconds == pytest.approx(shortest / (5 * KNOT), rel=0.001)
    assert found.corners[-1] == pytest.approx(mark)


@pytest.mark.parametrize(
    ("start", "mark"), [((-24, 0), (24, 0)), ((0, 0), (49, 0)), ((25, 0), (65, 9))]
)
def test_a_long_way_north_takes_its_true_time(start, mark):
    found = route(steady(90), Position(*mark), Position(*start), [ROUND])
    shortest = Geodesic.WGS84.Inverse(*start, *mark)["s12"]
    assert found.seconds == pytest.approx(shortest / (5 * KNOT), rel=0.001)
    for step in found.steps[:: len(found.steps) // 5]:
        sailed = Geodesic.WGS84.Inverse(*start, *step.position)["s12"]
        assert sailed == pytest.approx((step.time - found.departs) * 5 * KNOT, abs=shortest / 1000)


@pytest.mark.parametrize(("miles", "off"), [(2, 0), (60, 15), (400, 0)])
@pytest.mark.parametrize(("wind", "turn", "loss"), [(0, "tack", 12), (180, "gybe", 7)])
def test_in_a_steady_wind_it_goes_round_once(miles, off, side, wind, turn, loss):
    mark, curve = north(miles), POLAR.curve(12 * KNOT)
    found, angle = route(steady(wind + side * off), mark), curve.run if wind else curve.beat
    made_good = curve.speed(angle) * abs(math.cos(angle))
    expected = abs(HOME.toward(mark)) * math.cos(off * DEGREE) / made_good + loss
    assert found.seconds == pytest.approx(expected, rel=0.002)
    assert [name for name, _ in found.turns] == [turn]
    assert not found.time_spent(Activity.SHORT_TACKS)


@pytest.mark.parametrize("peak", [3, 6])
def test_across_a_whole_tide_it_holds_one_heading(side, peak):
    tide = stream(lambda h, *_: 1j * side * peak * KNOT * np.sin(math.tau * h / TIDE_H))
    mark = north(5 * TIDE_H)
    found = route(steady(90, current=tide), mark, sails=[ROUND])
    assert found.seconds == pytest.approx(abs(HOME.toward(mark)) / (5 * KNOT), rel=0.005)
    headings = [np.angle(step.velocity - step.current) / DEGREE for step in found.steps[:-1]]
    assert np.median(np.abs(headings)) < 5


def test_the_polar_is_given_the_wind_over_the_water():
    wind, fair = layer(Quantity.WIND, lambda *_: flow(90, 8)), stream(lambda *_: flow(0, 3))
    found = route(PassageWeather(wind, fair), north(30))
    felt = flow(90, 8) + flow(0, 3)
    speed = POLAR.speed(np.angle(felt), abs(felt)) + 3 * KNOT
    assert found.seconds == pytest.approx(30 * NAUTICAL_MILE / speed, rel=0.003)


def test_a_foul_tide_that_is_faster_than_the_boat_sets_her_back_until_it_turns():
    tide = stream(lambda h, *_: -7 * KNOT * np.sin(math.tau * h / TIDE_H))
    hours = np.arange(0, 30, 0.001)
    made = 5 * hours + 7 * TIDE_H / math.tau * (np.cos(math.tau * hours / TIDE_H) - 1)
    found = route(steady(90, current=tide), north(20), sails=[ROUND])
    assert found.seconds / HOUR == pytest.approx(hours[np.argmax(made > 20)], rel=0.01)


def test_a_foul_tide_never_sets_her_back_onto_the_land():
    tide = stream(lambda h, *_: -7 * KNOT * np.cos(math.tau * h / TIDE_H))
    shore = areas(box(-9000, -50_000, -400, 50_000), mark=HOME)
    coast = Coast([shore], clearance=100)
    found = route(steady(90, current=tide), north(20), sails=[ROUND], coast=coast)
    assert min(HOME.offset_to(step.position).real for step in found.steps) > -305
    assert found.time_spent(Activity.WAITING) > HOUR / 2


def test_a_tide_that_turns_is_preferred_to_a_field_that_does_not():
    wind = layer(Quantity.WIND, lambda *_: flow(0, 12))
    tide = stream(lambda *_: flow(0, 1), issued=ISSUED)
    assert PassageWeather.choose([wind, tide, STILL], [HOME], ISSUED).current is tide


@pytest.mark.parametrize("hours", [9, 20])
def test_what_is_measured_has_faded_from_a_current_that_has_ended(hours):
    tide = stream(lambda h, *_: np.sin(math.tau * h / TIDE_H) + 0j, np.arange(0, hours, 0.25))
    plain, area = steady(0, current=tide), Box.round([HOME], 1000)
    blended = replace(plain, measured=Measured(ISSUED + (hours - 1) * HOUR, HOME, None, 2 + 0j))
    for time in ISSUED + np.arange(hours + 8, 70, 5) * HOUR:
        expected = plain.cut(area).at(time, HOME)[1]
        assert blended.cut(area).at(time, HOME)[1] == pytest.approx(expected, abs=0.1)


def test_the_plan_is_a_guess_once_the_forecast_of_a_limited_quantity_ends():
    weather = replace(steady(0), waves=layer(Quantity.WAVES, lambda *_: 1.0, hours=(0, 6)))
    assert weather.known_until(Limits()) == math.inf
    assert weather.known_until(Limits(waves=2)) == ISSUED + 6 * HOUR


def test_it_sails_toward_a_shift_that_is_coming(side):
    veering = layer(
        Quantity.WIND,
        lambda h, *_: 6 * np.exp(1j * side * np.minimum(h, 8) * 5 * DEGREE),
        hours=range(30),
    )
    found = route(PassageWeather(veering, STILL), north(40))
    assert (found.steps[0].tack, len(found.turns)) == (-side, 1)


def test_a_sail_is_changed_only_if_that_pays():
    kite = replace(POLAR, speeds=tuple(
        tuple(speed * (1.2 if angle > 2 else 0.5) for speed in row)
        for angle, row in zip(POLAR.angles, POLAR.speeds, strict=True)
    ))  # fmt: skip
    backing = layer(
        Quantity.WIND, lambda h, *_: np.where(h < 5, flow(60, 12), flow(140, 12)), hours=range(30)
    )
    cheap, dear = (
        route(PassageWeather(backing, STILL), north(45), sails=(POLAR, kite), change=loss)
        for loss in (120, 3600)
    )
    assert [step.sail for step in cheap.sail_changes] == [1]
    assert not dear.sail_changes


def patch(inside, outside, quantity):
    """It lies across the middle of the way north."""
    grid = np.arange(-1, 2, 0.05)
    return layer(
        quantity,
        lambda _, lat, lon: np.where(np.hypot(lat - 0.5, lon) < 0.2, inside, outside),
        grid,
        grid,
    )


@pytest.mark.parametrize("limit", ["wind", "gust", "waves"])
def test_it_goes_round_weather_that_is_over_a_limit(limit):
    weather = PassageWeather(
        patch(flow(90, 35), flow(90, 15), Quantity.WIND),
        STILL,
        patch(45 * KNOT, 20 * KNOT, Quantity.GUST),
        patch(5.0, 1.0, Quantity.WAVES),
    )
    free = route(weather, north(60))
    kept = route(weather, north(60), **{limit: {"wind": 13, "gust": 16, "waves": 3}[limit]})
    assert room(free, [shapely.Point(0, 0.5)]) < 5 * NAUTICAL_MILE
    assert room(kept, [shapely.Point(0, 0.5)]) > 10 * NAUTICAL_MILE
    assert kept.over_limits == 0


def test_it_waits_for_a_gale_that_cannot_be_gone_round_and_owns_up_to_one_that_lasts():
    def gale(until):
        return layer(
            Quantity.WIND,
            lambda h, lat, _: np.where((lat > 0.5) & (h < until), flow(90, 40), flow(90, 12)),
            np.arange(-1, 2, 0.1),
            hours=range(40),
        )

    passing, lasting = (route(PassageWeather(gale(h), STILL), north(50), wind=13) for h in (15, 99))
    assert passing.over_limits == 0
    assert 16 * HOUR < passing.seconds < 20 * HOUR
    assert lasting.over_limits > 2 * HOUR


def test_in_a_calm_it_motors_if_it_may_and_otherwise_says_that_there_is_no_way():
    found = route(steady(0, 0), north(30), motor_below=2 * KNOT, motor_speed=5 * KNOT)
    assert found.time_spent(Activity.MOTORING) == pytest.approx(6 * HOUR, rel=0.002)
    assert not route(steady(90), north(30), motor_below=KNOT, motor_speed=9).time_spent(
        Activity.MOTORING
    )
    with pytest.raises(UnsailableError, match="too little wind"):
        route(steady(0, 0), north(30))


@pytest.mark.parametrize("wind", [0, 90])
def test_it_finds_a_gap_that_is_far_finer_than_its_lattice(wind):
    wall = areas(box(50_000, -300_000, 51_000, 8000), box(50_000, 8600, 51_000, 300_000), mark=HOME)
    found = route(steady(wind), north(60), coast=Coast([wall], clearance=100))
    assert room(found, wall.shapes) > 99
    assert found.length < 90 * NAUTICAL_MILE


def test_it_goes_a_long_way_round_and_says_when_there_is_none():
    spit = areas(box(900, -9000, 1000, 9000), mark=HOME)
    assert room(route(steady(90), north(2), coast=Coast([spit], clearance=50)), spit.shapes) > 49
    moat = areas(box(-500, -500, 500, 500) - box(-400, -400, 400, 400), mark=HOME)
    with pytest.raises(UnsailableError, match="no water joins"):
        route(steady(90), north(2), coast=Coast([moat], clearance=50))


def test_a_harbour_at_the_end_of_a_long_narrow_entrance_can_be_left():
    land = areas(box(-3000, -9000, 4000, 9000) - box(-40, -60, 5000, 60), mark=HOME)
    found = route(steady(90), north(30), coast=Coast([land], clearance=500))
    assert room(found, land.shapes) > 20


def test_over_three_thousand_miles_is_refused():
    with pytest.raises(UnsailableError, match="3000 is the most"):
        route(steady(0), Position(0, 60))


def test_the_world_knows_land_lakes_and_the_date_line():
    world = load_world()
    places = {(48.85, 2.35): True, (46.45, 6.55): False, (42.6, 10.2): False, (-80, 0): True}
    places |= {(71.2, 179.9): True, (71.2, -179.9): True, (60.0, 180.0): False}
    assert {place: world.is_land(Position(*place)) for place in places} == places
    island = shapely.union_all(world.areas(Box(70, 72, 178, 183)).shapes)
    assert shapely.contains_xy(island, [179.9, 180.1], 71.2).all()
    afloat = world.areas(Box(46, 47, 6, 7), [Position(46.45, 6.55)]).shapes
    assert not shapely.intersects_xy(afloat, 6.55, 46.45).any()


PORTOFERRAIO, MARINA_DI_CAMPO = Position(42.8125, 10.3295), Position(42.7425, 10.2385)


@pytest.mark.parametrize("wind", [20, 110, 250])
def test_round_elba_by_the_built_in_coastline_it_keeps_off_the_real_one(outside_data, wind):
    real = read_areas(outside_data / "coasts" / "elba_tuscan_archipelago.geojson").shapes
    coast = Coast(clearance=CLEARANCE_M, world=load_world())
    for start, mark in ((42.62, 10.2), (42.98, 10.35)), ((42.78, 9.95), (42.76, 10.55)):
        assert room(route(steady(wind), Position(*mark), Position(*start), coast=coast), real) > 200


def test_harbours_that_the_coastline_has_on_land_are_usable_and_a_hill_is_not():
    world = load_world()
    coast = Coast(clearance=CLEARANCE_M, world=world)
    assert world.is_land(PORTOFERRAIO)
    found = route(steady(20), MARINA_DI_CAMPO, PORTOFERRAIO, coast=coast)
    offshore = [
        step.position
        for step in found.steps
        if min(abs(step.position.toward(end)) for end in (PORTOFERRAIO, MARINA_DI_CAMPO)) > 300
    ]
    assert not any(map(world.is_land, offshore))
    assert found.length > 20 * NAUTICAL_MILE
    waters = Waters(coast, PORTOFERRAIO, Position(42.86, 10.33))
    assert not waters.too_near.intersects(shapely.Point(waters.start.imag, waters.start.real))
    with pytest.raises(UnsailableError, match="on land"):
        route(steady(20), Position(42.77, 10.17), PORTOFERRAIO, coast=coast)


def test_a_harbour_is_not_cut_through_a_spit():
    world, on_chesil_beach = load_world(), Position(50.578, -2.4715)
    area = Box.round([on_chesil_beach], 1500)
    whole, opened = (world.areas(area, afloat).shapes for afloat in ([], [on_chesil_beach]))
    assert len(opened) == len(whole)
    assert not shapely.intersects_xy(opened, *on_chesil_beach[::-1]).any()
    assert "m inland" in world.inland({"mark": on_chesil_beach})[0]


@pytest.mark.parametrize(
    ("start", "mark"),
    [((50.3505, -3.574), (50.232, -3.767)), ((50.333, -4.634), (50.157, -5.06))],
)
def test_from_one_river_to_another_the_sea_is_not_taken_for_the_land(start, mark):
    world = load_world()
    coast = Coast(clearance=CLEARANCE_M, world=world)
    found = route(steady(315), Position(*mark), Position(*start), coast=coast)
    assert not any(world.depth_inland(step.position) > 200 for step in found.steps)
