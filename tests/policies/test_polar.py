import pytest

from policies import InputError, read_polar
from policies.units import DEGREE, KNOT
from tests.sailing import DEMO_POLAR

TABLE = "TWA\\TWS\t6\t12\n40\t3.0\t5.0\n90\t5.0\t7.5\n150\t3.5\t6.0\n"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "boat.pol").write_bytes(text.encode(encoding))
    return read_polar(tmp_path / "boat.pol")


def knots(polar, twa, tws):
    return polar.speed(twa * DEGREE, tws * KNOT) / KNOT


def test_speeds_are_interpolated_in_angle_and_wind(tmp_path, side):
    assert knots(read(tmp_path, TABLE), side * 65, 9) == pytest.approx((3 + 5 + 5 + 7.5) / 4)


def test_speed_falls_to_nothing_in_a_calm_and_head_to_wind_and_holds_in_a_gale(tmp_path):
    polar = read(tmp_path, TABLE)
    assert knots(polar, 90, 0) == knots(polar, 0, 12) == 0
    assert knots(polar, 90, 50) == pytest.approx(7.5)


def test_a_table_that_stops_short_is_completed_and_says_so(tmp_path):
    polar = read(tmp_path, TABLE)
    assert 4 < knots(polar, 180, 12) < 6
    assert len(polar.notes) == 2


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TABLE.replace("\t", ";").replace(".", ","), "utf-8"),
        (TABLE.replace("\t", ",").replace("\n", "\r\n"), "utf-8-sig"),
        ("My boat\n\n" + TABLE.replace("\t", "  "), "utf-16"),
        (TABLE.replace("0\t", "0°\t", 1), "cp1252"),
    ],
)
def test_it_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == read(tmp_path, TABLE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no row of wind speeds"),
        (TABLE.replace("7.5", "fast"), "line 3: 'fast' is not a number"),
        (TABLE.replace("7.5", "nan"), "line 3"),
        (TABLE.replace("7.5", "-1"), "line 3: -1 should be between"),
        (TABLE.replace("\t7.5", ""), "line 3: this row has 1 boat speeds for 2"),
        (TABLE.replace("\t12", "\t5"), "do not rise"),
        (TABLE + "90\t1\t2\n", "line 5: a second row"),
        (TABLE.rpartition("150")[0], "both upwind and downwind"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_the_best_angles_stay_clear_of_the_no_go_zone_and_of_a_dead_run(tmp_path):
    fanciful = read(tmp_path, "TWA\t6\t12\n5\t6\t9\n90\t6\t9\n180\t6\t9\n").curve(12 * KNOT)
    assert (fanciful.beat / DEGREE, fanciful.run / DEGREE) == pytest.approx((35, 160))
    assert fanciful.no_go == fanciful.beat
    assert DEMO_POLAR.curve(12 * KNOT).beat / DEGREE == pytest.approx(40)
