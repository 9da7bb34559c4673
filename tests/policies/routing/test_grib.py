import bz2
import gzip
import io
import sys
import zipfile

import numpy as np
import pytest

from hil.grib import Message, write_grib
from policies.files import grib
from policies.files.errors import InputError
from policies.files.field import CURRENT, read_field
from policies.files.grib import read_grib
from policies.geodesy import Box, Position
from policies.routing.layer import Layer, Quantity
from policies.routing.weather import Measured, PassageWeather
from policies.units import DEGREE, HOUR, KNOT
from tests.forecasts import ISSUED, flow, layer

LATS, LONS = np.arange(10.0, 13.0), np.arange(178.0, 182.0)
SLOPE = np.arange(12.0).reshape(3, 4)


def wind_file(path, hours=(0, 6), **options):
    parts = ("wind east", 1), ("wind north", -0.5)
    messages = [Message(name, hour, by * SLOPE + hour) for hour in hours for name, by in parts]
    return write_grib(path, ISSUED, LATS, LONS, messages, **options)


def everywhere(found):
    return found.cut(Box(*found.lats[[0, -1]], *found.lons[[0, -1]]))


@pytest.mark.parametrize(
    ("edition", "scan"),
    [(edition, scan << 5) for edition in (1, 2) for scan in range(8)] + [(2, 0x50)],
)
def test_every_scan_order_gives_the_same_wind_across_the_date_line(tmp_path, edition, scan):
    [wind] = read_grib(wind_file(tmp_path / "a", edition=edition, scan=scan)).layers
    assert wind.coverage == (
        "10°N to 12°N and 178°E to 179°W, from 2026-06-21T06:00Z to 2026-06-21T12:00Z"
    )
    assert wind.values[0] == pytest.approx(0.5 * SLOPE - 1j * SLOPE, abs=0.01)
    west = wind.cut(Box(10, 12, -180, -179)).at(ISSUED + 3 * HOUR, 11, -179.5).item()
    assert west == pytest.approx(complex(3.25 - 3, -6.5 - 3), abs=0.01)


def zipped(data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("wind.grb", data)
    return packed.getvalue()


@pytest.mark.parametrize("pack", [bz2.compress, gzip.compress, zipped, lambda b: b"mail\r\n" + b])
def test_a_packed_file_is_read_whatever_its_name(tmp_path, pack):
    (tmp_path / "b.grb").write_bytes(pack(wind_file(tmp_path / "a").read_bytes()))
    plain, packed = (read_grib(tmp_path / name).layers[0] for name in ("a", "b.grb"))
    assert (plain.values == packed.values).all()


@pytest.mark.parametrize("edition", [1, 2])
def test_gusts_current_and_waves_are_read_and_land_is_masked(tmp_path, edition):
    masked = np.where(SLOPE < 2, np.nan, 1.5)
    messages = [
        Message("gust", 0, SLOPE),
        Message("waves", 0, masked),
        Message("current east", 0, masked),
        Message("current north", 0, 0 * masked),
    ]
    layers = read_grib(write_grib(tmp_path / "a", ISSUED, LATS, LONS, messages, edition)).layers
    found = {each.quantity: each for each in layers}
    assert found[Quantity.GUST].values[0] == pytest.approx(SLOPE, abs=0.01)
    assert np.isnan(found[Quantity.WAVES].values[0, 0, :2]).all()
    current = everywhere(found[Quantity.CURRENT])
    assert current.at(ISSUED, [10, 12, 20], 178) == pytest.approx([1.5j, 1.5j, 0], abs=0.01)


def test_the_wind_aloft_is_not_taken_for_the_wind_at_sea(tmp_path):
    aloft = {"typeOfFirstFixedSurface": 100, "level": 500}
    messages = [Message(name, 0, SLOPE, aloft) for name in ("wind east", "wind north")]
    with pytest.raises(InputError, match="no wind at 10 m"):
        read_grib(write_grib(tmp_path / "a", ISSUED, LATS, LONS, messages))


def test_a_grid_that_goes_round_the_world_has_no_seam(tmp_path):
    lons = np.arange(0.0, 360, 10)
    east = np.tile(np.cos(lons * DEGREE) + (lons == 350), (3, 1))
    messages = [Message("wind east", 0, east), Message("wind north", 0, 0 * east)]
    [wind] = read_grib(write_grib(tmp_path / "a", ISSUED, LATS, lons, messages)).layers
    assert wind.covers(Position(11, -5))
    assert wind.cut(Box(10, 12, -20, 20)).at(ISSUED, 11, -5) == pytest.approx(-1.4924j, abs=0.01)


def test_the_corners_are_believed_where_the_step_between_rows_is_wrong(tmp_path):
    wrong = {"jDirectionIncrementInDegrees": 33.268}
    messages = [Message(name, 0, SLOPE, wrong) for name in ("wind east", "wind north")]
    [wind] = read_grib(write_grib(tmp_path / "a", ISSUED, LATS, LONS, messages, 1, 0)).layers
    assert wind.lats == pytest.approx(LATS)
    assert -wind.values[0].imag == pytest.approx(SLOPE, abs=0.01)


def test_what_a_broken_download_brought_is_used_with_a_note(tmp_path):
    path = wind_file(tmp_path / "a", hours=(0, 3, 6))
    path.write_bytes(path.read_bytes()[:-30])
    [wind], [note] = read_grib(path)
    assert wind.ends == ISSUED + 3 * HOUR
    assert "cut short" in note


@pytest.mark.parametrize("size", [0, 22, 2**31])
def test_a_section_of_the_wrong_length_never_reaches_the_decoder(tmp_path, size):
    data = (path := wind_file(tmp_path / "a", edition=2)).read_bytes()
    path.write_bytes(data[:16] + size.to_bytes(4) + data[20:])
    with pytest.raises(InputError, match="damaged"):
        read_grib(path)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "not GRIB"),
        (b"lat,lon", "not GRIB"),
        (b"GRIB\0\1\0\1", "cut short"),
        (b"BZh9x" * 9, "unpacked"),
    ],
)
def test_what_is_no_forecast_is_refused(tmp_path, data, words):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(InputError, match=words):
        read_grib(tmp_path / "a")


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_BYTES", "MB"), ("MOST_VALUES", "values"), ("MOST_MESSAGES", "messages")],
)
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit, words):
    path = wind_file(tmp_path / "a")
    monkeypatch.setattr(grib, limit, 3)
    with pytest.raises(InputError, match=f"{words}.*Ask for a smaller"):
        read_grib(path)


def test_a_small_file_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(gzip.compress(bytes(5_000_000)))
    monkeypatch.setattr(grib, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="1 MB at most"):
        read_grib(tmp_path / "a")


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    path = wind_file(tmp_path / "a")
    monkeypatch.setitem(sys.modules, "eccodes", None)
    with pytest.raises(InputError, match=r"pip install '.\[forecast\]'"):
        read_grib(path)


def test_real_files_agree_with_the_places_that_eccodes_gives_their_values(outside_data):
    import eccodes

    for name in ("pacific_date_line_2017", "gulf_stream_current_2023"):
        path = outside_data / "forecasts" / f"{name}.grb"
        ours = read_grib(path).layers[0]
        with path.open("rb") as file:
            handles = iter(lambda: eccodes.codes_grib_new_from_file(file), None)
            east = next(
                h for h in handles if eccodes.codes_get(h, "indicatorOfParameter") in (33, 49)
            )
        lats, lons, values = (
            eccodes.codes_get_array(east, key) for key in ("latitudes", "longitudes", "values")
        )
        lons, sea = ours.lons[0] + (lons - ours.lons[0] + 1) % 360 - 1, values < 9999
        sign = -1 if ours.quantity is Quantity.WIND else 1
        read = everywhere(ours).at(ours.times[0], lats[sea], lons[sea])
        assert sign * read.imag == pytest.approx(values[sea], abs=0.01)


def test_a_forecast_for_another_place_or_time_is_refused_with_what_it_covers():
    layers = [layer(Quantity.WIND, lambda *_: 5.0)]
    covers = "It covers 3°S to 3°N and 3°W to 3°E, from 2026-06-21T06:00Z to 2026-07-01T06:00Z"
    with pytest.raises(InputError, match=f"does not cover 4.000, 0.000. {covers}"):
        PassageWeather.choose(layers, [Position(0, 0), Position(4, 0)], ISSUED)
    with pytest.raises(InputError, match=f"does not cover 2026-06-21T05:00Z. {covers}"):
        PassageWeather.choose(layers, [Position(0, 0)], ISSUED - HOUR)


def test_the_newest_issue_that_covers_the_passage_is_used():
    old, new = (layer(Quantity.WIND, lambda *_: 5.0, issued=ISSUED + by) for by in (0, 1))
    elsewhere = layer(Quantity.WIND, lambda *_: 5.0, lats=(20, 30), issued=ISSUED + 2)
    assert PassageWeather.choose([new, elsewhere, old], [Position(0, 0)], ISSUED).wind is new


def tide(hours, *_):
    return np.sin(hours / 12.42 * 2 * np.pi)


def test_past_its_end_a_tide_goes_on_turning():
    current = everywhere(layer(Quantity.CURRENT, tide, hours=np.arange(0, 14, 0.25)))
    later = np.arange(14.0, 60)
    assert current.at(ISSUED + later * HOUR, 0, 0) == pytest.approx(tide(later), abs=0.01)


def test_what_is_measured_starts_the_forecast_and_fades_from_it():
    wind = layer(Quantity.WIND, lambda *_: flow(0, 10))
    current = layer(Quantity.CURRENT, tide, hours=np.arange(0, 14, 0.25))
    now, here = ISSUED + 10 * HOUR, Position(0, 0)
    measured = Measured(now, here, flow(90, 14), flow(200, 2))
    plain, blended = (
        PassageWeather(wind, current, measured=each).cut(Box(-1, 1, -1, 1))
        for each in (None, measured)
    )
    assert blended.at(now, here) == pytest.approx(measured[2:], abs=0.01)
    assert abs(blended.wind.at(now + 1.5 * HOUR, *here)) > 10 * KNOT
    for hours in (9, 12.42, 24.84, 40):
        then = now + hours * HOUR
        assert blended.at(then, here) == pytest.approx(plain.at(then, here), abs=0.02)


def field(tmp_path, times):
    rows = [f"{t},{lat},{lon},90,{n}" for n, t in enumerate(times) for lat in "01" for lon in "01"]
    (tmp_path / "a.csv").write_text("\n".join(["time,lat,lon,set_deg,drift_kn", *rows]))
    return read_field(tmp_path / "a.csv", CURRENT)


def test_a_field_may_have_times_in_any_zone(tmp_path):
    timed = Layer.of_field(field(tmp_path, ["2026-06-21T06:00Z", "2026-06-21 10:00+02:00"]))
    assert everywhere(timed).at(ISSUED + HOUR, 0.5, 0.5) == pytest.approx(flow(90, 0.5))


def test_a_field_for_one_time_holds_for_all_whatever_its_time_column_says(tmp_path):
    assert [field(tmp_path, [text]).times.size for text in ("HW+2", "2026-06-21")] == [0, 0]
    with pytest.raises(InputError, match="line 2: '01/02/2026' is not a time"):
        field(tmp_path, ["01/02/2026", "02/02/2026"])
