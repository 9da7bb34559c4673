import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from policies.coastal.sheet import Sheet, graded, without_pinches
from policies.coastal.shifts import WindModel, between_layers
from policies.coastal.waters import Coast, UnsailableError, Waters
from policies.files.errors import InputError
from policies.files.geojson import Areas
from policies.geodesy import Plane, Position
from policies.units import DEGREE, KNOT
from tests.coasts import MARK, areas, box, line, problem, waters

PLACES = st.builds(complex, st.floats(-90, 90), st.floats(-90, 90))
LAGOON = box(-300, -300, 300, 300) - box(-200, -200, 200, 200)


@given(PLACES, PLACES, st.floats(0, 6.3))
def test_every_cell_that_a_line_crosses_is_touched(start, end, up):
    axis = graded(-150, 150, 20, [(0, 3)])
    sheet = Sheet(up, axis, axis)
    touched = sheet.touched_by(line(start, end + 0.01))
    assert all(touched[sheet.locate(place)[:2]] for place in np.linspace(start, end + 0.01, 99))
    assert touched.sum() < 3 * axis.size


def test_cells_that_meet_only_at_a_corner_are_no_way_through():
    cells = np.array([[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]], bool)
    assert np.argwhere(cells & ~without_pinches(cells)).tolist() == [[1, 1], [2, 2]]


@given(st.floats(-80, 80), st.floats(-180, 180), PLACES)
def test_the_plane_gives_back_the_place(lat, lon, kilometres):
    plane = Plane(Position(lat, lon))
    assert plane.place(plane.position(1000 * kilometres)) == pytest.approx(1000 * kilometres, abs=1)


def test_the_chain_of_shifts_has_the_winds_drift_and_diffusion():
    model = WindModel.oscillating(8 * DEGREE, 120)
    shifts = model.layers(3000)
    (up, down), step, inner = model.rates(shifts), shifts[1] - shifts[0], slice(2, -2)
    assert ((up - down) * step)[inner] == pytest.approx(-shifts[inner] / 120, abs=1e-9)
    assert ((up + down) * step**2)[inner] == pytest.approx(model.sigma**2)
    assert sum(w * shifts[k] for w, k in between_layers(shifts, 0.1)) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("start", "land", "words"),
    [
        (-1000j, box(-40, -1100, 90, -900), r"the start, 50\.00000, -4\.01\d+, is on land.* 40 m"),
        (-1000j, box(-40, -90, 90, 90), "the mark, .* is on land"),
        (-1000j, LAGOON, "cannot be reached: no water joins"),
        (-1000j, LAGOON - box(-14, -400, 14, 0), "too narrow for the grid"),
        (-10j, box(500, 500, 600, 600), "within the arrival circle"),
        (-400_000j, box(500, 500, 600, 600), "216 nm long"),
    ],
)
def test_a_leg_that_cannot_be_sailed_is_refused_before_solving(start, land, words):
    with pytest.raises(UnsailableError, match=words):
        problem(waters(start, land))


def test_a_start_outside_the_boundary_is_refused():
    with pytest.raises(UnsailableError, match=r"the start, .* is outside the boundary"):
        waters(-1000j, within=areas(box(-500, -500, 500, 500)))


def test_a_grid_too_large_for_memory_is_refused():
    with pytest.raises(UnsailableError, match="GB of memory"):
        problem(waters(-40_000j), cell=1.0)


def test_a_calm_is_refused():
    with pytest.raises(UnsailableError, match=r"does not sail in 0\.01 knots"):
        problem(waters(-1000j), wind=0.01 * KNOT + 0j)


def test_land_that_would_be_here_with_its_coordinates_swapped_is_refused():
    source, shapes = areas(box(200, 200, 400, 400))
    swapped = Areas(source, tuple(shapely.transform(shapes, np.fliplr)))
    with pytest.raises(InputError, match="coordinates swapped"):
        Waters(Coast([swapped]), MARK.moved(-1000), MARK)


def test_land_that_is_nowhere_near_is_noted():
    far = areas(box(0, 0, 100, 100), mark=Position(10, 100))
    assert "nothing in it is near" in Waters(Coast([far]), MARK.moved(-1000), MARK).notes[0]


def test_land_across_the_date_line_is_seen(side):
    mark = Position(-17.0, side * 179.999)
    island = areas(box(-100, side * 500 - 100, 100, side * 500 + 100), mark=mark)
    leg = Waters(Coast([island]), mark.moved(side * 1000j), mark)
    assert (leg.start, leg.room(0j)) == pytest.approx((side * 1000j, 400), abs=1)
