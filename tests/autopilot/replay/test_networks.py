"""One voyage, as each network and each logger would have kept it."""

import math
from functools import cache

import pytest

from autopilot import Inbox, Pilot, load_boat
from autopilot.hosts.rerun import Rerun
from hil import Scenario, World, sentences
from policies.catalogue import SHIPPED
from policies.units import DEGREE
from tests.autopilot.inputs import frames
from tests.processes import autopilot_json
from tests.sailing import degrees_between

SECONDS = 60
VOYAGE = {
    "start": {"lat": -33.8, "lon": 151.3, "heading_deg": 300},
    "sea": {"current_kn": 1, "current_set_deg": 90},
}
ROUNDING = {"heading_deg": 0.21, "twd_deg": 1.0, "tws_kn": 0.1, "stw_kn": 0.03, "depth_m": 0.11}
ROUNDING |= {"current_drift_kn": 0.03, "lat": 3e-6, "lon": 3e-6, "variation_deg": 0.06}
"""NMEA 0183 rounds to tenths, and in a tack the wind filter makes nearly a degree of that."""


@cache
def ticks(network):
    instruments = {"format": network, "baud": 4_000_000, "heel": {"hz": 5}, "depth": {"hz": 1}}
    world, sent = World(Scenario.model_validate(VOYAGE | {"instruments": instruments})), []
    for tick in range(SECONDS * 10):
        world.hand_course = (300 if tick < 250 else 45) * DEGREE
        sent.append(world.step()[0])
    return sent


@cache
def states(network):
    return follow(ticks(network))


def follow(sent):
    pilot, seen = Pilot(load_boat(SHIPPED / "demo.yaml")), []
    for tick, data in enumerate(sent):
        pilot.tick(Inbox(tick / 10, [data]))
        seen += [pilot.state()] * (tick % 10 == 9)
    return seen


@pytest.mark.parametrize("network", ["raw", "signalk"])
def test_the_estimates_are_those_from_nmea_0183_within_its_rounding(network):
    for ours, usual in zip(states(network)[5:], states("nmea0183")[5:], strict=True):
        for key, within in ROUNDING.items():
            if (ours[key], usual[key]) != (None, None):
                assert abs(math.remainder(ours[key] - usual[key], 360)) <= within, (ours["t"], key)
        assert (ours["time"], ours["alarms"], ours["notices"]) == (usual["time"], [], [])
        assert ours["sentences"]["skipped"] == {}


def test_with_more_digits_in_nmea_0183_the_wind_agrees_to_the_states_last(monkeypatch):
    monkeypatch.setattr(sentences, "_bearing", lambda degrees: f"{degrees % 360:.3f}")
    monkeypatch.setattr(sentences, "heel", lambda degrees: f"YXXDR,A,{degrees:.3f},D,ROLL")
    monkeypatch.setattr(sentences, "wind", lambda _, to, kn: f"WIMWV,{to % 360:.3f},R,{kn:.3f},N,A")
    finer = follow(ticks.__wrapped__("nmea0183"))
    for seen in zip(finer[5:], states("raw")[5:], states("signalk")[5:], strict=True):
        assert max(degrees_between(seen[0]["twd_deg"], each["twd_deg"]) for each in seen) < 0.11


def bus():
    """Gives each frame with its time."""
    for tick, data in enumerate(ticks("raw")):
        for line in data.decode().splitlines():
            identifier = int(line[15:23], 16)
            yield tick / 10, identifier >> 8 & 0x3FFFF, identifier & 0xFF, bytes.fromhex(line[24:])


def each_frame(write):
    return lambda: b"".join(map(as_line, (write(*frame) for frame in bus())))


def as_line(written):
    return written if isinstance(written, bytes) else f"{written}\n".encode()


def rows():
    for state in states("nmea0183")[2:]:
        names = {"BSP": "stw_kn", "AWA": "awa_deg", "AWS": "aws_kn", "HDG": "heading_deg"}
        names |= {"Lat": "lat", "Lon": "lon", "COG": "cog_deg", "SOG": "sog_kn"}
        yield (
            46194 + (39600 + state["t"]) / 86400,
            {name: state[key] for name, key in names.items()},
        )


def expedition_columns():
    lines = [",".join(map(str, [0, f"{utc:.6f}", *row.values(), ""])) for utc, row in rows()]
    return "\r\n".join([",".join(["Boat", "Utc", *next(rows())[1], "Baro"]), *lines]).encode()


def expedition_pairs():
    names = next(rows())[1]
    header = [f"!Boat,Utc,{','.join(names)}", "!boat,0,1,2,3,13,48,49,50,51", "!v12.9.2"]
    numbers = header[1].split(",")[2:]
    lines = [
        f"0,{round((utc + 109205) * 864e9)},"
        + ",".join(f"{n},{value}" for n, value in zip(numbers, row.values(), strict=True))
        for utc, row in rows()
    ]
    return "\n".join([*header, *lines]).encode()


def multiplexed():
    lines = ((tick, line) for tick, data in enumerate(ticks("signalk")) for line in data.split())
    return b"".join(b"%d;I;%b\n" % (1782039600_000 + tick * 100, line) for tick, line in lines)


LOGS = {
    "raw": lambda: b"".join(ticks("raw")),
    "canboat": each_frame(
        lambda t, pgn, source, data: (
            f"2026-06-21T11:00:{t:06.3f}Z,2,{pgn},{source},255,8," + data.hex(",")
        )
    ),
    "candump": each_frame(
        lambda t, pgn, source, data: (
            f"({1782039600 + t:.6f}) can0 {pgn << 8 | source:08X}#{data.hex()}"
        )
    ),
    "candump with no time": each_frame(
        lambda t, pgn, source, data: f"  can0  {pgn << 8 | source:08X}   [8]  {data.hex(' ')}"
    ),
    "actisense": each_frame(
        lambda t, pgn, source, data: f"A1100{t:06.3f} {source:02X}FF2 {pgn:05X} {data.hex()}"
    ),
    "ikonvert across its timer's end": each_frame(
        lambda t, pgn, source, data: frames.ikonvert(
            pgn, data, source, f"{int(980 + t) % 1000}.{round(t % 1 * 1000)}"
        )
    ),
    "ngt-1": each_frame(
        lambda t, pgn, source, data: frames.ngt1(pgn, data, source, round(t * 1e3))
    ),
    "miniplex": each_frame(lambda t, pgn, source, data: frames.miniplex(pgn, data, source)),
    "signal k": lambda: b"".join(ticks("signalk")),
    "signal k's own log": multiplexed,
    "expedition": expedition_columns,
    "expedition 12": expedition_pairs,
}


@pytest.mark.parametrize("form", LOGS)
def test_a_log_replays_at_its_own_pace_to_the_same_place_and_wind(tmp_path, form):
    (tmp_path / "log").write_bytes(LOGS[form]())
    seen = []
    result = Rerun(tmp_path / "log").follow(each=seen.append)
    assert (result["duration_s"], result["gaps"]) == (pytest.approx(SECONDS - 1, abs=2), 0)
    assert (result["alarms"], result["notes"], result["sentences"]["skipped"]) == ([], [], {})
    assert result["end"].startswith("2026-06-21T11:00:5")
    last, usual = seen[-1], states("nmea0183")[-1]
    assert (last["lat"], last["lon"]) == pytest.approx((usual["lat"], usual["lon"]), abs=1e-4)
    assert degrees_between(last["twd_deg"], usual["twd_deg"]) < 3


def test_an_expedition_log_may_come_from_a_spreadsheet_and_a_bad_cell_is_told_of(tmp_path):
    lines = ["\ufeffHDG; Utc; BSP", "100,5; 46194,5; 6", "100,5; 46194,50001; #N/A"]
    (tmp_path / "log").write_text("\n".join(lines), encoding="utf-8")
    result = Rerun(tmp_path / "log").follow()
    assert result["sentences"]["used"] == {"datetime": 2, "headingTrue": 2, "speedThroughWater": 1}
    assert result["notes"] == ["Cells that are not numbers were left out: 1."]


@pytest.mark.parametrize(
    ("form", "source", "hz"),
    [("candump", "127250@35", 10), ("expedition", "headingTrue@expedition", 1)],
)
def test_check_names_what_is_in_a_log(tmp_path, form, source, hz):
    (tmp_path / "log").write_bytes(LOGS[form]())
    heard = autopilot_json("check", tmp_path / "log")["inputs"][0]["sentences"][source]
    assert ("heading" in heard["gives"], heard["hz"]) == (True, pytest.approx(hz, rel=0.05))


def test_the_installed_command_reports_on_a_log_of_the_bus(tmp_path):
    (tmp_path / "log").write_bytes(LOGS["raw"]())
    result = autopilot_json("replay", tmp_path / "log", "--report", tmp_path / "report.html")
    assert (result["tacks"], (tmp_path / "report.html").stat().st_size > 10_000) == (1, True)
