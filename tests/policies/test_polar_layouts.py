import json
import math

import pytest

from policies import InputError
from policies.units import DEGREE, KNOT
from tests.policies.test_polar import knots, read
from tests.processes import autopilot_json

WINDS = [6, 12, 20]
SPEEDS = {52: [4.5, 6.3, 6.8], 90: [5.2, 7.1, 8.0], 120: [4.8, 7.0, 8.6], 150: [3.6, 6.0, 8.0]}
BEST = {"beat": ([45, 41, 40], [2.9, 4.3, 4.7]), "run": ([143, 156, 175], [3.2, 5.3, 7.4])}


def lines(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def in_seconds(speeds):
    return [3600 / speed for speed in speeds]


GRID = [["TWA\\TWS", *WINDS], *([angle, *speeds] for angle, speeds in SPEEDS.items())]
POINTS = [(wind, angle, SPEEDS[angle][at]) for at, wind in enumerate(WINDS) for angle in SPEEDS]
PLAIN = {
    "title and footnote": "Blue Moon 32\n\n" + lines(GRID) + "\nMeasured in 2019 by the owner\n",
    "numbers in the title": "Blue Moon 32 2004\nFirst 31.7 35\n" + lines(GRID) + "2019 ORC club\n",
    "unfilled column": lines([[*GRID[0], 25], *([*row, 0] for row in GRID[1:])]),
    "more columns": lines(
        [("tws_kn", "True Wind Angle", "BSP", "VMG"), *((*p, 1) for p in POINTS)], ";"
    ),
    "no corner": lines([WINDS, *GRID[1:]], " "),
    "zero in the corner": lines([[0, *WINDS], *GRID[1:]], ";"),
    "margin": lines([["", *row, ""] for row in GRID], ","),
    "on its side": lines(zip(*GRID, strict=True), ";"),
    "row of zeros": lines([GRID[0], [0, 0, 0, 0], *GRID[1:]], ";"),
    "lined up": lines(GRID, "\t\t"),
    "points": lines([("TWA", "TWS", "BSP"), *((a, w, s) for w, a, s in POINTS)], ","),
    "points with long names": lines([("True wind speed", "TWA (deg)", "Boat speed"), *POINTS]),
    "points and a footnote": lines([("TWS (kn)", "TWA", "BSP (kn)"), *POINTS, ["Ours"]], " "),
    "named winds": lines([["TWA", *(f"TWS {wind}" for wind in WINDS)], *GRID[1:]], ","),
    "french": lines([["TWA", *(f"{wind} nds" for wind in WINDS)], *GRID[1:]], ";"),
    "rings for degrees": lines([GRID[0], *([f"{row[0]}˚", *row[1:]] for row in GRID[1:])], ","),
    "a name like a header": "Westwind 35\n" + lines(GRID),
    "both tacks": lines([*GRID, [270, *SPEEDS[90]]]),
}
CERTIFICATE = [
    ["Wind Velocity", *(f"{wind} kt" for wind in WINDS)],
    ["Beat Angles", *(f"{angle}°" for angle in BEST["beat"][0])],
    ["Beat VMG", *BEST["beat"][1]],
    *([f"{angle}°", *speeds] for angle, speeds in SPEEDS.items()),
    ["Run VMG", *BEST["run"][1]],
    ["Gybe Angles", *BEST["run"][0]],
]
TARGETS = [
    (wind, angles[at], made_good[at] / abs(math.cos(angles[at] * DEGREE)))
    for at, wind in enumerate(WINDS)
    for angles, made_good in BEST.values()
]
VPP = {"speeds": WINDS, "angles": list(SPEEDS), **SPEEDS} | {
    f"{name}_{what}": values
    for name, both in BEST.items()
    for what, values in zip(("angle", "vmg"), both, strict=True)
}
ALLOWANCES = {f"R{angle}": in_seconds(speeds) for angle, speeds in SPEEDS.items()} | {
    "WindSpeeds": WINDS,
    "WindAngles": list(SPEEDS),
    "BeatAngle": BEST["beat"][0],
    "Beat": in_seconds(BEST["beat"][1]),
    "GybeAngle": BEST["run"][0],
    "Run": in_seconds(BEST["run"][1]),
}
WITH_TARGETS = {
    "certificate": lines(CERTIFICATE, " "),
    "certificate from a spreadsheet": lines(CERTIFICATE, ";").replace(".", ","),
    "rows in any order": lines([CERTIFICATE[at] for at in (0, 1, 8, 3, 4, 5, 6, 7, 2)], ","),
    "run first, and VMG unnamed": lines(
        [
            [row[0].replace("Run ", "").replace("Beat V", "V"), *row[1:]]
            for row in (CERTIFICATE[at] for at in (0, 8, 7, 1, 2, 3, 4, 5, 6))
        ],
        ",",
    ),
    "with courses": lines([*CERTIFICATE, ["Selected Courses"], ["All purpose", 800, 600, 500]]),
    "orc-data": json.dumps({"name": "Blue Moon", "vpp": VPP}),
    "orc database": json.dumps({"rms": [{"Allowances": ALLOWANCES}]}),
    "orc csv": lines(
        [*GRID, *([a, *(s * (w == wind) for wind in WINDS)] for w, a, s in TARGETS)], ";"
    ),
    "expedition": "!Expedition polar\n"
    + lines(
        [wind, 0, 0, *(x for w, *pair in sorted(POINTS + TARGETS) if w == wind for x in pair)]
        for wind in WINDS
    ),
}


@pytest.mark.parametrize("text", PLAIN.values(), ids=PLAIN)
def test_every_plain_layout_gives_the_same_speeds(tmp_path, text):
    assert read(tmp_path, text).speeds == read(tmp_path, lines(GRID)).speeds


@pytest.mark.parametrize("text", WITH_TARGETS.values(), ids=WITH_TARGETS)
def test_a_layout_with_target_angles_keeps_them_the_best(tmp_path, text):
    polar = read(tmp_path, text)
    for wind, angle, speed in POINTS + TARGETS:
        assert knots(polar, angle, wind) == pytest.approx(speed)
    light = polar.curve(6 * KNOT)
    assert (light.beat / DEGREE, light.run / DEGREE) == pytest.approx((45, 143), abs=4)


@pytest.mark.parametrize(("separator", "blank"), [("\t", ""), (";", ""), (" ", "-"), (";", "0")])
def test_an_empty_cell_is_filled_in_from_its_own_column(tmp_path, separator, blank):
    polar = read(tmp_path, lines(GRID, separator).replace("7.0", blank))
    assert (knots(polar, 120, 12), knots(polar, 120, 20)) == pytest.approx((6.55, 8.6))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines(GRID).replace("TWS", "TWS (m/s)"), "line 1: it speaks of m/s"),
        (lines(GRID).replace("TWS", "TWS kmh"), "line 1: it speaks of kmh"),
        (lines(GRID).replace("TWA", "AWA"), "line 1: it speaks of AWA"),
        (lines([["TWA", 6, "n/a", 20, 25], [52, 4, 5, 6, 6]]), "line 1: 'n/a' is not a number"),
        (PLAIN["points"] + "100;12;7.5\n", "line 14: this row does not fit"),
        ("# Wind in Beaufort\n" + lines(GRID), "line 1: it speaks of Beaufort"),
        (lines([*GRID, ["TWA", 10, 16, 25], [170, 4, 5, 6]]), "line 6: a second table"),
        (lines([*GRID, ["Heel", 5, 15, 22]]), "line 6: 'Heel' is not a wind angle"),
        (WITH_TARGETS["expedition"].replace("\t8.6", ""), "line 4: an angle in this row has no"),
        (WITH_TARGETS["orc-data"][:-9], "not valid JSON"),
        ('{"name": "Blue Moon"}', "not a whole ORC polar"),
        (json.dumps([{"vpp": VPP}] * 2), "it holds 2 boats"),
        ("<OpenCPNWeatherRoutingBoat/>", "this is XML"),
        (lines(GRID) + " " * 1_000_000, "1 MB at most"),
    ],
    ids=lambda each: each[:20],
)
def test_what_cannot_be_read_safely_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_storm_column_of_zeros_is_kept_and_pointed_out(tmp_path):
    polar = read(tmp_path, lines([[*GRID[0], 60], *([*row, 0] for row in GRID[1:])]))
    assert (knots(polar, 90, 60), "in 60 knots are all zero" in polar.notes[0]) == (0, True)


def test_a_lone_cell_is_not_taken_for_a_best_angle(tmp_path):
    polar = read(tmp_path, lines([*GRID, [100, "", "", 8.2]]))
    assert (knots(polar, 100, 20), knots(polar, 135, 20)) == pytest.approx((8.2, 8.3))


def test_a_slip_of_the_keyboard_is_pointed_out_and_drawn_and_left_as_it_is(tmp_path):
    rows = [[angle, *(wind**0.5 * 2 for wind in range(6, 18, 2))] for angle in range(40, 181, 20)]
    rows[2][3] = 0.63
    read(tmp_path, lines([["TWA", *range(6, 18, 2)], *rows]))
    shown = autopilot_json("polar", tmp_path / "boat.pol", "--plot", tmp_path / "boat.svg")
    assert shown["suspects"] == [{"twa_deg": 80, "tws_kn": 10, "speed_kn": 0.63}]
    assert "suspect" in (tmp_path / "boat.svg").read_text()


REAL = {
    "Akilaria_RC2_decimal_comma.pol": (36, 4, 3.2),
    "BP5_bom.csv": (15, 20, 6.84),
    "BavariaMatch35.pol": (31, 10, 5.4),
    "Bavaria_32-2.pol": (32, 16, 5.3),
    "Bavaria_32.pol": (32, 16, 2.3),
    "Beneteau_375.pol": (75, 14, 7.6),
    "Dehler_35_orc_table.txt": (44.4, 6, 3.2 / math.cos(44.4 * DEGREE)),
    "Example-6-24.pol": (75, 6, 6),
    "First_36.7.txt": (143.9, 6, 4.52),
    "J105.txt": (40.9, 12, 6.45),
    "Melges_32.txt": (45, 4, 4.23),
    "Mini_650.pol": (90, 15, 11.5),
    "Mumm_30_title_line.txt": (135, 20, 11.48),
    "NF.txt": (180, 30, 6.7),
    "OE36_swedish.txt": (120, 18, 8.04),
    "bavaria32_B321.json": (156.5, 12, -5.76 / math.cos(156.5 * DEGREE)),
    "boat_figaro2.csv": (15, 10, 2.25),
    "orc_format_example.csv": (120, 20, 9.74),
    "sun-odyssey-40.pol": (15, 20, 2.8),
}
SUSPECTS = {"Bavaria_32.pol": 6, "NF.txt": 12}


def test_every_real_polar_gives_its_values_or_is_refused(outside_data, tmp_path):
    files = {file.name: file for file in (outside_data / "polars").iterdir()}
    with pytest.raises(InputError, match="line 2: this row has 10 boat speeds for 4"):
        read(tmp_path, files.pop("OceanExpress_broken.pol").read_text())
    for name, file in files.items():
        polar, (angle, wind, speed) = (
            read(tmp_path, file.read_text("latin-1"), "latin-1"),
            REAL[name],
        )
        assert knots(polar, angle, wind) == pytest.approx(speed, abs=0.051), name
        assert len(polar.suspects) == SUSPECTS.get(name, 0), name
        assert 34.9 < polar.curve(10 * KNOT).beat / DEGREE < 50, name
