import csv
import re
from html import escape
from pathlib import Path

import gpxpy
import pytest
from click.testing import CliRunner

from autopilot.cli import main
from autopilot.hosts.lockstep import LockstepPilot
from autopilot.report.exports import csv_writer
from hil.sentences import seal
from tests.sailing import Trip, mark

NAME = "=<script>$x^$</script>"
HIGH_LOG = {"log": {"scale": 1.15}}


def replay(*arguments):
    return CliRunner().invoke(main, ["replay", *map(str, arguments)], catch_exceptions=False)


def rows_of(html, heading):
    section = html.partition(f"<h2>{heading}")[2].partition("<h2>")[0]
    rows = (re.findall(r"<td.*?>(.*?)</td>", row, re.DOTALL) for row in section.split("<tr>"))
    return list(filter(None, rows))


@pytest.fixture(scope="module")
def beat(tmp_path_factory):
    """The log of a boat that the pilot tacked up to a mark, with a log that reads high."""
    folder, heard, tick = tmp_path_factory.mktemp("beat"), [], LockstepPilot.tick
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(LockstepPilot, "tick", lambda *given: heard.append(given[2]) or tick(*given))
        trip = Trip(45, "route", marks=[mark(0, 700)], instruments=HIGH_LOG).sail_to()
    (folder / "beat.nmea").write_bytes(b"".join(heard))
    lat, lon = trip.world.scenario.start.position.moved(700)
    point = f'<rtept lat="{lat}" lon="{lon}"><name>{escape(NAME)}</name></rtept>'
    (folder / "route.gpx").write_text(f'<gpx version="1.1"><rte>{point}</rte></gpx>')
    files = [f"--{kind}={folder / f'out.{kind}'}" for kind in ("report", "csv", "gpx")]
    done = replay(folder / "beat.nmea", "--route", folder / "route.gpx", *files)
    assert done.exit_code == 0, done.output
    return folder, trip, (folder / "out.report").read_text()


def test_the_report_needs_nothing_else_and_names_stay_text(beat):
    html = beat[2]
    assert (html.count("<svg"), "<script" in html) == (2, False)
    assert not re.findall(r'(?:src|href)="(?!#|data:)|url\((?!#)', html)
    assert html.count(escape(NAME)) >= 2


def test_it_finds_each_tack_with_its_cost_and_the_policy_agrees_with_itself(beat):
    _, trip, html = beat
    tacks, calls = rows_of(html, "Tacks and gybes"), rows_of(html, "Where the policy")
    assert [row[2].split()[0].lower() for row in tacks] == trip.turns
    assert 2 < int(tacks[0][6].removesuffix(" s")) < 15
    assert calls[0][4].startswith("Went round")


def test_it_names_the_instrument_that_is_wrong_and_no_other(beat):
    findings = dict(rows_of(beat[2], "Instruments"))
    assert findings.pop("Speed log").endswith("too high.")
    assert not any("reads" in finding for finding in findings.values())


def test_the_exports_hold_the_voyage(beat):
    folder, trip, _ = beat
    rows = list(csv.DictReader((folder / "out.csv").read_text().splitlines()))
    assert len(rows) == pytest.approx(trip.world.t, abs=3)
    assert (rows[30]["mark"], rows[0]["eta_s"]) == (f"'{NAME}", "")
    assert float(rows[-1]["lat"]) == pytest.approx(trip.state["lat"], abs=1e-4)
    (track,) = gpxpy.parse((folder / "out.gpx").read_text()).tracks
    last = track.segments[-1].points[-1]
    assert (last.latitude, f"{last.time:%FT%TZ}") == (float(rows[-1]["lat"]), rows[-1]["time"])


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", "a;=1+1"])
def test_no_name_becomes_a_formula(tmp_path, name):
    with csv_writer(tmp_path / "out.csv") as add:
        add(Trip().state | {"mark": {"name": name}})
    assert not re.search(r"[,;]\"?[-+=@]", (tmp_path / "out.csv").read_text())


@pytest.mark.parametrize(
    "sentences",
    [
        ["HEHDT,4.0,T"],
        ["WIMWV,40,R,10,N,A", "VWVHW,,T,,M,5,N,,K", "HEHDT,4.0,T"] * 50,
        [f"GPGLL,5000.0,N,00100.0,W,{hour}00{s:02},A" for hour in (12, 14) for s in range(9)],
    ],
    ids=["one sentence", "no position", "moored, no date, a gap"],
)
def test_a_log_with_little_in_it_still_gives_all_three(tmp_path, sentences):
    (tmp_path / "log").write_bytes(b"".join(map(seal, sentences)))
    files = [f"--{kind}={tmp_path / kind}" for kind in ("report", "csv", "gpx")]
    assert replay(tmp_path / "log", *files).exit_code == 0
    assert not re.search(r"\bnan\b|None(?!\.)", (tmp_path / "report").read_text())
    assert len(gpxpy.parse((tmp_path / "gpx").read_text()).tracks) == 1


def test_nothing_is_lost_to_a_bad_log_or_a_slip_in_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("log").write_text("not NMEA")
    Path("old.csv").write_text("yesterday")
    assert "found no sentence" in replay("log", "--csv=old.csv", "--report=new.html").output
    assert "would be lost" in replay("log", "--report=./log").output
    assert "cannot write the CSV" in replay("log", "--csv=log/out.csv").output
    kept = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert kept == {"log": "not NMEA", "old.csv": "yesterday"}
