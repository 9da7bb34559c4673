import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from policies.files import geojson
from policies.files.errors import InputError
from policies.files.field import CURRENT, WIND, read_field
from policies.files.geojson import read_areas
from policies.units import KNOT

SQUARE = [[10, 42], [11, 42], [11, 43], [10, 43], [10, 42]]
FIELD = "lat,lon,set_deg,drift_kn\n42,10,90,1.5\n42,11,0,1\n43,10,180,2\n43,11,,\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "file"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return path

    return save


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def named(geometry):
    feature = {"type": "Feature", "properties": {"name": "Shoal"}, "geometry": geometry}
    return {"type": "FeatureCollection", "features": [feature]}


@pytest.mark.parametrize(
    "content",
    [
        polygon(SQUARE),
        polygon(SQUARE[::-1]),
        polygon(SQUARE[:-1]),
        polygon([[*point, 5.0] for point in SQUARE]),
        named(polygon(SQUARE)),
        named({"type": "MultiPolygon", "coordinates": [[SQUARE]]}),
        {"type": "GeometryCollection", "geometries": [polygon(SQUARE), polygon()]},
        {"type": "LineString", "coordinates": SQUARE},
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_spelling_of_an_island_is_the_same_land(saved, content, encoding):
    [shape] = read_areas(saved(content, encoding)).shapes
    assert (shape.area, shape.bounds) == (1, (10, 42, 11, 43))


def test_a_shape_with_no_width_in_parts_is_all_kept(saved):
    bow = [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2], [3, 3], [2, 2], [1, 2], [1, 1], [0, 1]]
    shapes = read_areas(saved(polygon(bow))).shapes
    assert sorted(shape.geom_type for shape in shapes) == ["LineString", "Polygon", "Polygon"]
    [rock] = read_areas(saved({"type": "LineString", "coordinates": [[1, 2]] * 2})).shapes
    assert rock.wkt == "POINT (1 2)"


def test_an_island_drawn_across_the_date_line_stays_small(saved):
    ring = [[179.5, 0], [-179.5, 0], [-179.5, 1], [179.5, 1]]
    assert read_areas(saved(polygon(ring))).shapes[0].area == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"type": "Polygon",\n oops', "not valid JSON"),
        ("[" * 100_000, "not GeoJSON"),
        (named(None), "holds no polygon"),
        (named(polygon([[0, 0], [1, 1], [1, 0], [0, 1]])), r"'Shoal'.*broken polygon.*0\.5"),
        (polygon(SQUARE[:2]), "needs 3 points"),
        (polygon([[37, -122], [38, -122], [38, -123]]), "coordinates swapped"),
        (polygon([[5e5, 4e6], [6e5, 4e6], [6e5, 5e6]]), "not in longitude and latitude"),
        (polygon(SQUARE) | {"crs": {"properties": {"name": "EPSG:3857"}}}, "WGS 84"),
        (polygon([["a", 1], [2, 3], [4, 1]]), "not a number"),
        ({"type": "Topology"}, "which GeoJSON does not have"),
    ],
)
def test_bad_geojson_is_refused_with_its_cause(saved, content, words):
    with pytest.raises(InputError, match=words):
        read_areas(saved(content))


def test_geojson_has_a_size_limit(saved, monkeypatch):
    monkeypatch.setattr(geojson, "MAX_BYTES", 20)
    with pytest.raises(InputError):
        read_areas(saved(polygon(SQUARE)))


NESTED = st.recursive(st.none() | st.floats(-200, 200) | st.text(max_size=2), st.lists)


@given(st.sampled_from(["Point", "LineString", "Polygon", "MultiPolygon"]), NESTED)
def test_any_coordinates_are_read_or_refused(tmp_path_factory, kind, coordinates):
    path = tmp_path_factory.getbasetemp() / "any.geojson"
    path.write_text(json.dumps({"type": kind, "coordinates": coordinates}))
    with suppress(InputError):
        assert all(not shape.is_empty for shape in read_areas(path).shapes)


def test_the_real_coasts_are_read(outside_data):
    counts = {path.stem[:4]: len(read_areas(path).shapes) for path in outside_data.glob("coasts/*")}
    assert counts == {"elba": 22, "livo": 40, "sfba": 3}


@pytest.mark.parametrize(
    "text",
    [
        FIELD,
        FIELD.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "Tide at noon\n\n" + FIELD.replace("lat,lon", "Latitude,Longitude").replace(",", "\t"),
    ],
)
def test_a_field_is_read_however_it_was_saved(saved, text):
    field = read_field(saved(text), CURRENT)
    assert (field.lats.tolist(), field.lons.tolist()) == ([42, 43], [10, 11])
    assert field.vectors / KNOT == pytest.approx(np.array([[1.5j, 1], [-2, np.nan]]), nan_ok=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FIELD + "42,10,90,2\n", "given twice"),
        (FIELD.replace("1.5", "-1"), "cannot be negative"),
        (FIELD.replace("1.5", "1,5"), "more cells than the header"),
        (FIELD.replace("43,10", "142,10"), "a latitude"),
        (FIELD.replace("43,10", "#REF!,10"), "a latitude"),
        (FIELD.replace("43,10,180,2\n", ""), "not a grid"),
    ],
)
def test_a_bad_field_is_refused_with_its_cause(saved, text, words):
    with pytest.raises(InputError, match=words):
        read_field(saved(text), CURRENT)


def test_a_current_is_not_taken_for_a_wind(saved):
    with pytest.raises(InputError, match="lat, lon, twd_deg, tws_kn"):
        read_field(saved(FIELD), WIND)
