import math
from dataclasses import replace
from random import Random
from statistics import mean

import numpy as np
import pytest
import shapely

from benchmarks.plain import iterate_chart
from policies import Situation, Tack
from policies.catalogue import WIND_WANDER, Catalogue, Climate
from policies.coastal.passage import plan_passage
from policies.coastal.problem import Wardrobe
from policies.coastal.shifts import WindModel
from policies.coastal.tracks import best_start, sail_chart
from policies.coastal.waters import UnsailableError
from policies.files.field import Field
from policies.solvers import festa_ferretti, library
from policies.solvers.chart import solve
from policies.steady import one_tack
from policies.units import DEGREE, KNOT, vector
from tests import coasts
from tests.coasts import CURVE, GYBE_S, RADIUS, TACK_S, box, line, problem, waters
from tests.sailing import DEMO_POLAR

OSCILLATING = WindModel.oscillating(8 * DEGREE, 120)
CATALOGUE = Catalogue(DEMO_POLAR, TACK_S, GYBE_S, RADIUS)


def sailed(leg, **given):
    return plan_passage(solve(problem(leg, **given)), leg)


def least_room(leg, passage):
    return min(
        leg.barred.distance(line(*each.places)) for each in (passage.expected, *passage.samples)
    )


def field(vectors, is_wind):
    """From the west to the east of the mark, 1,400 m apart."""
    lats, lons = coasts.MARK.lat + np.array([-0.1, 0.1]), coasts.MARK.lon + np.array([-0.01, 0.01])
    return Field("field.csv", lats, lons, np.array([vectors, vectors], complex), is_wind)


@pytest.mark.parametrize(("degrees", "loss"), [(0, TACK_S), (20, TACK_S), (90, 0), (180, GYBE_S)])
def test_in_steady_wind_it_gives_one_tack_and_its_loss(degrees, loss, side):
    way = vector(side * degrees * DEGREE, 2000)
    exact = one_tack(CURVE, way * (1 - RADIUS / 2000)).seconds + loss
    passage = sailed(waters(-way))
    assert (passage.seconds, passage.expected.seconds) == pytest.approx((exact, exact), rel=0.01)


@pytest.mark.parametrize(
    ("model", "climate", "sigma"),
    [(WindModel(WIND_WANDER), Climate(12), WIND_WANDER), (OSCILLATING, Climate(12, 8, 120), 0.0)],
    ids=["radial", "shifting"],
)
def test_in_open_water_it_agrees_with_the_open_water_solvers(model, climate, sigma):
    rival = library.solve(replace(CATALOGUE.problem(climate), sigma=sigma))
    for way in (2000 + 0j, vector(2.8, 2000)):
        policy = solve(problem(waters(-way), model=model))
        for at in (Situation(way, 0, tack, 0, 0) for tack in Tack):
            assert policy.time_to_go(at) == pytest.approx(rival.time_to_go(at), rel=0.01)


def test_the_sweeps_find_what_plain_value_iteration_does():
    leg = waters(-600 + 100j, box(-350, -150, -250, 150))
    given = problem(leg, 40.0, model=OSCILLATING, current=0.2j)
    policy, plain = solve(given), iterate_chart(given).value
    live = plain < given.never / 8
    assert live.mean() > 0.3
    assert np.percentile(np.abs(policy.value - plain)[live] / (plain[live] + 1), 99) < 0.01
    assert policy.residual < 0.005


def test_its_times_are_the_mean_of_its_own_tracks():
    leg = waters(-1500 + 0j, box(-900, -300, -700, 200))
    passage = sailed(leg, model=OSCILLATING)
    assert mean(track.seconds for track in passage.samples) == pytest.approx(
        passage.seconds, rel=0.03
    )
    assert 0 < passage.spread < 0.1 * passage.seconds
    assert least_room(leg, passage) >= 10


def test_it_goes_round_the_nearer_end_of_a_spit_far_thinner_than_a_cell(side):
    leg = waters(-1000j, line(-side * 900 - 500j, side * 300 - 500j), clearance=1.0)
    passage = sailed(leg, cell=60.0)
    assert least_room(leg, passage) > 0
    assert 300 < max(side * place.real for place in passage.expected.places) < 450


def test_it_misses_a_rock_on_the_rhumb_line():
    leg = waters(-1000j, shapely.Point(-510, 0), clearance=5.0)
    assert least_room(leg, sailed(leg, cell=60.0)) >= 5


@pytest.mark.parametrize("seed", [0, 42, 50, 60, 112])
def test_among_random_reefs_it_arrives_as_promised_and_keeps_its_clearance(seed):
    random = Random(seed)
    start, reefs = vector(random.uniform(0, 6.3), 1200), []
    for _ in range(random.randint(1, 5)):
        middle = start * random.uniform(0.2, 0.8) + complex(
            random.gauss(0, 200), random.gauss(0, 200)
        )
        half = vector(random.uniform(0, 6.3), random.uniform(20, 400))
        reefs.append(line(middle - half, middle + half).buffer(random.choice([1, 20, 80]), 2))
    leg = waters(start, *reefs, clearance=random.choice([2, 10, 40]))
    cell, current = random.choice([25, 40, 60]), vector(random.uniform(0, 6.3), random.random())
    passage = sailed(leg, cell=cell, current=current)
    assert passage.expected.seconds == pytest.approx(passage.seconds, rel=0.06)
    assert least_room(leg, passage) > 0.7 * min(leg.coast.clearance, leg.room(start), leg.room(0j))


def test_it_short_tacks_up_a_channel_against_the_current():
    leg = waters(-1200 + 0j, box(-2500, -1500, 1500, -90), box(-2500, 90, 1500, 1500))
    slack, foul = (sailed(leg, cell=8.0, current=-knots * KNOT + 0j) for knots in (0, 1))
    assert len(foul.expected.switches) > len(slack.expected.switches) >= 6
    assert foul.seconds > 1.2 * slack.seconds
    assert least_room(leg, foul) >= 10


@pytest.mark.long
def test_it_keeps_within_a_corridor_or_a_boundary():
    for limit in ({"corridor": 150.0}, {"within": coasts.areas(box(-1800, -150, 300, 150))}):
        passage = sailed(waters(-1500 + 0j, **limit), cell=12.0, model=OSCILLATING)
        assert all(track.arrived for track in passage.samples)
        widest = max(abs(place.imag) for track in passage.samples for place in track.places)
        assert 100 < widest < 150


def test_a_start_within_the_clearance_is_led_out_and_noted():
    leg = waters(-1000j, box(20, -1300, 300, -400), clearance=80.0)
    assert leg.notes == ["The start has 20 m of room, so the clearance is less there."]
    assert least_room(leg, sailed(leg, cell=15.0)) > 13


def test_a_cross_current_is_allowed_for():
    speed, drift = CURVE.speeds.max(), 1.5 * KNOT
    track = sailed(waters(-2000j), current=-drift + 0j).expected
    assert max(abs(place.real) for place in track.places) < 40
    assert track.seconds > 1985 / math.sqrt(speed**2 - drift**2)


def test_it_beats_up_the_side_with_the_fair_current_or_the_stronger_wind(side):
    for given in (
        {"current": field([-0.4, 0.4][::side], False)},
        {"wind": field([3.0, 6.0][::side], True)},
    ):
        track = sailed(waters(-1500 + 0j), **given).expected
        assert side * mean(place.imag for place in track.places) > 200


def test_it_sails_toward_the_side_that_the_wind_is_turning_to(side):
    track = sailed(waters(-2000 + 0j), model=WindModel(veer=side * DEGREE / 60)).expected
    assert side * mean(place.imag for place in track.places) > 200


def test_a_sail_is_changed_only_where_that_pays():
    def scaled(upwind, downwind):
        shares = [upwind if angle < math.pi / 2 else downwind for angle in DEMO_POLAR.angles]
        return replace(
            DEMO_POLAR,
            speeds=tuple(map(tuple, (np.array(DEMO_POLAR.speeds) * np.c_[shares]).tolist())),
        )

    # Up one side of a breakwater and down the other.
    leg, sails = waters(-300j, line(-3000 - 150j, 900 - 150j)), [DEMO_POLAR, scaled(0.5, 1.3)]
    quick, slow = (sailed(leg, wardrobe=Wardrobe.of(sails, TACK_S, GYBE_S, s)) for s in (10, 300))
    assert [sail for _, _, sail in quick.expected.sails] == [0, 1]
    assert quick.expected.sails[1][0].real > 800
    assert [sail for _, _, sail in slow.expected.sails] == [0]


@pytest.mark.long
def test_discounting_gives_the_discounted_time():
    given, at = problem(waters(-1000j)), Situation(1000j, 0, Tack.PORT, 0, 0)
    seconds, discounted = (solve(replace(given, discount=d)).time_to_go(at) for d in (0, 0.002))
    assert discounted == pytest.approx((1 - math.exp(-0.002 * seconds)) / 0.002, rel=0.01)


@pytest.mark.parametrize(
    ("pair", "cost", "words"), [((0, 3), 500, "triangle condition"), ((0, 1), 0, "cost some time")]
)
def test_unsound_switching_costs_are_refused(pair, cost, words):
    wardrobe = Wardrobe.of([DEMO_POLAR] * 2, TACK_S, GYBE_S, 60)
    wardrobe.to_windward[pair] = cost
    with pytest.raises(ValueError, match=words):
        solve(problem(waters(-500j), wardrobe=wardrobe))


def test_a_current_too_strong_to_stem_is_said_to_be():
    with pytest.raises(UnsailableError, match="the current is too strong"):
        sailed(waters(-1000 + 0j), current=-6 * KNOT + 0j)


@pytest.mark.long
def test_the_tacking_triangle_narrows_as_diffusion_grows():
    policies = [solve(festa_ferretti.race_problem(DEMO_POLAR, sigma, 0)) for sigma in (0, 0.05)]
    steady, diffusing = map(festa_ferretti.triangle_width, policies)
    curve = DEMO_POLAR.curve(festa_ferretti.WIND_SPEED)
    assert steady == pytest.approx(2 * festa_ferretti.TRIANGLE_AT * math.tan(curve.beat), rel=0.1)
    assert diffusing < 0.8 * steady
    assert sail_chart(policies[1], best_start(policies[1], -1.7 + 0j), 0).arrived
