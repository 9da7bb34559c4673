import csv
import json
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
from tests.browser import chromium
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
    assert (html.count("<svg"), "<script" in html) == (3, False)
    assert not re.findall(r'(?:src|href)="(?!#|data:)|url\((?!#)', html)
    assert html.count(escape(NAME)) >= 2


def test_it_finds_each_tack_with_its_cost_and_the_policy_agrees_with_itself(beat):
    _, trip, html = beat
    tacks, calls = rows_of(html, "Tacks and gybes"), rows_of(html, "Where the policy")
    assert [row[2].split()[0].lower() for row in tacks] == trip.turns
    assert 2 < int(tacks[0][6].removesuffix(" s")) < 15
    assert calls[0][3].startswith("Went round")


def test_it_leads_with_an_account_that_adds_up(beat):
    html = beat[2]
    assert html.index("Where the time went") == html.index("<h2>") + len("<h2>")
    leg, total = rows_of(html, "Where the time went")[:2]
    assert (leg[0], leg[1:]) == ("1. Beat", total[1:])
    assert sum(map(int, leg[1:-1])) == int(leg[-1])


def test_the_terminal_and_the_report_give_one_cost_for_a_tack(beat):
    folder, _, html = beat
    said = re.search(r"A tack on a beat cost \d+ ± \d+ s", replay(folder / "beat.nmea").stdout)
    assert said[0] in html


def test_it_reads_whole_on_a_phone(beat):
    beyond = "[...document.querySelectorAll('body *')].filter(e => e.getBoundingClientRect().right > innerWidth).length"  # noqa: E501
    with chromium() as browser:
        for width in (320, 390):
            page = browser.new_page(viewport={"width": width, "height": 700})
            page.set_content(beat[2])
            assert page.evaluate(beyond) == 0


def test_a_window_by_the_clock_and_a_route_that_is_far_away(beat, tmp_path):
    log, far = beat[0] / "beat.nmea", tmp_path / "far.gpx"
    far.write_text('<gpx version="1.1"><rte><rtept lat="37.8" lon="-122.4"/></rte></gpx>')
    done = replay(log, "--since=12:01+01:00", "--until=11:03:30", "--route", far, "--json")
    result = json.loads(done.stdout)
    assert (result["start"][-9:], result["end"][-9:]) == ("11:01:00Z", "11:03:30Z")
    assert "nowhere near the track" in result["notes"][-1]
    assert "It runs from 2026-06-21T11:00" in replay(log, "--since=15:00").stderr
    assert "like 18:05" in replay(log, "--until=noon").stderr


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


def test_a_recording_that_was_cut_off_before_its_first_tick_has_no_debrief(tmp_path):
    (tmp_path / "00000001.jsonl.gz").touch()
    assert "cut off before its first tick" in replay(tmp_path).stdout


def test_nothing_is_lost_to_a_bad_log_or_a_slip_in_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("log").write_text("not NMEA")
    Path("old.csv").write_text("yesterday")
    assert "found no sentence" in replay("log", "--csv=old.csv", "--report=new.html").output
    assert "would be lost" in replay("log", "--report=./log").output
    assert "cannot write the CSV" in replay("log", "--csv=log/out.csv").output
    kept = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert kept == {"log": "not NMEA", "old.csv": "yesterday"}
