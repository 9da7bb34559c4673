import math
from random import Random

import pytest

from hil.scenario import Sea
from hil.sea_record import read_sea_record
from hil.waves import Waves
from policies import InputError


def swell(folder, separator=" "):
    """A sine of 1 m amplitude and 8 s."""
    rows = (f"{t / 2}{separator}{math.sin(math.tau * t / 16):.4f}\n" for t in range(801))
    (folder / "sea.dat").write_text("time height\n" + "".join(rows))
    return folder / "sea.dat"


@pytest.mark.parametrize(("separator", "scale"), [(" ", 1), (",", 0.25), ("\t", 1)])
def test_a_measured_sea_keeps_its_height_and_period_or_scales_by_froude(tmp_path, separator, scale):
    sea = Sea(record=swell(tmp_path, separator), record_scale=scale)
    amplitudes, frequencies, _ = Waves(sea, 0.0, 10.0, Random(0)).components
    assert amplitudes.max() == pytest.approx(scale, rel=0.03)
    assert math.tau / frequencies[amplitudes.argmax()] == pytest.approx(8 * math.sqrt(scale))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n1 0.2\n", "60 s of sea"),
        ("0 0\n1 0.2 7\n", "two cells"),
        ("0 0\n9 0.2\n", "time must rise"),
        ("0 0\n1 NaN\n", "height in metres"),
    ],
)
def test_a_bad_record_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "sea.dat").write_text(text)
    with pytest.raises(InputError, match=message):
        read_sea_record(tmp_path / "sea.dat")


@pytest.mark.parametrize(("name", "significant"), [("gfaksr89.dat", 6.56), ("sea.dat", 1.89)])
def test_a_real_record_has_its_published_height(outside_data, name, significant):
    heights = read_sea_record(outside_data / "waves" / name).heights
    assert 4 * heights.std() == pytest.approx(significant, rel=0.03)
