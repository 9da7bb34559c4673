"""Recordings that other code has made."""

import gzip
import itertools
import json
import shutil
from pathlib import Path

import pytest

import autopilot
import policies
from autopilot.blackbox import checkpoint
from autopilot.blackbox.checkpoint import code_digest
from autopilot.blackbox.playback import Playback
from autopilot.daemon import recorder
from autopilot.hosts.supply import supplies
from policies import InputError
from policies.units import DEGREE
from tests.recording import record_trip, rewrite_header
from tests.sailing import Trip, fault, mark

RELEASED = Path(__file__).parents[2] / "release/version-1/recordings"


@pytest.fixture
def older(tmp_path, monkeypatch):
    """Records a trip in files of 15 s, and marks them as the work of other code."""
    ends = itertools.cycle([False] * 14 + [True])
    monkeypatch.setattr(recorder._Files, "wants_new", property(lambda _: next(ends)))

    def record(seconds, twa, mode, **plan):
        trip = Trip(twa, mode, settings={"state_dir": str(tmp_path)}, **plan)
        files = record_trip(trip, seconds)
        for file in files:
            rewrite_header(file, code="older")
        assert len(files) > 2
        return trip, files

    return record


def replay(path):
    """Gives the playback, its last pilot, and every alarm that was raised."""
    playback, raised = Playback(path, supplies), set()
    for _, pilot in playback:
        raised |= {alarm["code"] for alarm in pilot.state()["alarms"]}
    return playback, pilot, raised


def rewrite_ticks(file, change):
    header, *ticks = map(json.loads, gzip.decompress(file.read_bytes()).splitlines())
    lines = (json.dumps(record).encode() + b"\n" for record in [header, *map(change, ticks)])
    file.write_bytes(gzip.compress(b"".join(lines)))


@pytest.mark.parametrize(
    "source",
    [
        "policies/outlook.py",
        "policies/coastal/leg.py",
        "autopilot/config/boat.py",
        "autopilot/new/stage.py",
    ],
)
def test_the_digest_changes_with_any_source_of_the_core(tmp_path, monkeypatch, source):
    for package in (autopilot, policies):
        copy, ignored = tmp_path / package.__name__, shutil.ignore_patterns("library", "*.pyc")
        shutil.copytree(package.__path__[0], copy, ignore=ignored)
        monkeypatch.setattr(package, "__path__", [str(copy)])
    monkeypatch.setattr(checkpoint, "__file__", str(tmp_path / "autopilot/blackbox/checkpoint.py"))
    before = code_digest.__wrapped__()
    (tmp_path / source).parent.mkdir(exist_ok=True)
    with (tmp_path / source).open("a") as file:
        file.write("CHANGED = True\n")
    assert code_digest.__wrapped__() != before


@pytest.mark.parametrize("path", [RELEASED, RELEASED / "00000002.jsonl.gz"], ids=["all", "last"])
def test_a_released_recording_replays_in_its_mode_with_no_alarm(path):
    _, pilot, raised = replay(path)
    # The route ends in its last seconds.
    assert (pilot.state()["mode"], raised, pilot.boat.settings.resume) == ("wind", set(), False)


def test_one_pilot_sails_through_all_the_files_of_a_run(older):
    _, files = older(70, 45, "route", marks=[mark(0, 2000)])
    playback, _, raised = replay(files[0].parent)
    assert (playback.different, playback.notes, raised) == (0, [], set())
    files[0].unlink()
    assert len(replay(files[0].parent)[0].notes) == 1


def test_it_starts_afresh_where_ticks_are_missing(older):
    _, files = older(70, 90, "heading")
    files[1].unlink()
    playback, pilot, raised = replay(files[0].parent)
    assert [note.split()[0] for note in playback.notes] == [files[2].name]
    assert (pilot.state()["mode"], raised) == ("heading", set())


@pytest.mark.parametrize("mode", ["heading", "wind", "apparent"])
def test_a_file_from_mid_voyage_takes_up_the_recorded_course(older, mode, side):
    orders = [{"at_s": 5, "command": "engage", "mode": mode}]
    orders += [{"at_s": t, "command": "adjust", "degrees": side * -4} for t in range(10, 60, 4)]
    trip, files = older(70, side * 70, None, crew={"orders": orders})
    files[0].unlink()
    _, pilot, raised = replay(files[0].parent)
    recorded, replayed = trip.voyage.pilot.pilot.memory(), pilot.memory()
    assert (replayed.mode, raised) == (mode, set())
    assert replayed.heading == pytest.approx(recorded.heading, abs=0.5 * DEGREE)
    assert replayed.wind_angle == pytest.approx(recorded.wind_angle, abs=0.5 * DEGREE)


def test_a_file_from_mid_voyage_knows_that_she_is_motoring(older):
    orders = [{"at_s": 1, "command": "motoring", "on": True}]
    orders += [{"at_s": 5, "command": "engage", "mode": "route"}]
    plan = {"marks": [mark(0, 2000)], "spells": [{"at_s": 0, "motor_kn": 6}]}
    _, files = older(70, 0, None, crew={"orders": orders}, start={"speed_kn": 5}, **plan)
    files[0].unlink()
    _, pilot, raised = replay(files[0].parent)
    assert (pilot.state()["mode"], pilot.state()["motoring"], raised) == ("route", True, set())


def test_a_fault_of_the_rudder_that_was_real_still_shows(older):
    engage = {"at_s": 5, "command": "engage", "mode": "heading"}
    crew = {"orders": [engage, {"at_s": 41, "command": "adjust", "degrees": -40}]}
    trip, files = older(70, 70, None, crew=crew, faults=[fault("rudder-frozen", at_s=40)])
    files[0].unlink()
    assert "rudder-frozen" in trip.alarms
    assert "rudder-frozen" in replay(files[0].parent)[2]


def test_a_restart_that_was_real_still_shows_and_engages_nothing(older):
    _, files = older(70, 90, None)
    rewrite_header(files[1], memory={"mode": "heading"})
    _, pilot, raised = replay(files[1])
    assert (pilot.state()["mode"], raised) == ("standby", {"restarted"})


def test_a_policy_that_the_recorded_pilot_never_had_is_supplied_in_the_end(older):
    _, files = older(80, 45, "route", marks=[mark(0, 2000)])
    for file in files:
        rewrite_ticks(file, lambda tick: tick | {"news": []})
    assert replay(files[0].parent)[1].state()["planner"] != "layline"


def test_a_tick_that_names_no_known_fault_is_reported_as_damage(tmp_path):
    file = Path(shutil.copy(RELEASED / "00000002.jsonl.gz", tmp_path))
    rewrite_ticks(file, lambda tick: tick | {"news": [{"code": "stallec", "detail": ""}]})
    with pytest.raises(InputError, match="line 2: this tick is damaged"):
        replay(file)
