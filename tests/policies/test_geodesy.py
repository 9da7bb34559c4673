import cmath

import pytest

from policies.geodesy import Position
from policies.units import DEGREE


@pytest.mark.parametrize("lat", [-60, 0, 60])
@pytest.mark.parametrize("offset", [500, 500j, -500, -500j])
def test_flat_offsets_agree_with_the_ellipsoid_across_the_date_line(lat, offset):
    here = Position(lat, 179.999)
    there = here.moved(offset)
    assert abs(there.lon) <= 180
    assert here.offset_to(there) == pytest.approx(offset, abs=1e-3)
    assert here.toward(there) == pytest.approx(offset, abs=0.1)


def test_bearings_run_clockwise_from_north():
    east = Position(0, 0).toward(Position(0, 1))
    assert (cmath.phase(east) / DEGREE, abs(east)) == pytest.approx((90, 111_319.5))
