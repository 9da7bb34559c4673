import errno
import os

import pytest

from autopilot.blackbox import records
from autopilot.blackbox.checkpoint import thaw
from autopilot.blackbox.playback import Playback
from autopilot.daemon import recorder
from autopilot.hosts.supply import supplies
from policies import InputError
from policies.geodesy import Position
from tests.coasts import box, write_areas
from tests.recording import record_trip, rewrite_header
from tests.sailing import Trip, mark


def record(folder, seconds, limit_mb=500, during=lambda t: None, **more):
    settings = {"state_dir": str(folder), "recording_limit_mb": limit_mb} | more
    trip = Trip(45, "route", settings=settings, marks=[mark(0, 250), mark(180, 500)])
    return record_trip(trip, seconds, during)


def play(path):
    playback = Playback(path, supplies)
    return [t for t, _ in playback], playback


@pytest.mark.long
def test_it_rotates_within_its_limit_and_what_is_left_replays_to_the_same_orders(tmp_path):
    files = record(tmp_path, 240, limit_mb=0.16)
    assert sum(file.stat().st_size for file in files) <= 160_000
    times, playback = play(tmp_path / "recordings")
    assert (times[0] > 20, times[-1]) == (True, 239.9)
    assert (playback.orders, playback.different, playback.notes) == (len(times), 0, [])


@pytest.mark.long
def test_a_coastal_leg_replays_to_the_same_orders_and_says_if_its_land_has_gone(tmp_path):
    coast = write_areas(tmp_path / "coast.json", box(60, -400, 140, -90), mark=Position(50.6, -1.9))
    assert len(record(tmp_path, 85, limit_mb=0.2, avoid=str(coast))) > 1
    planners, playback = set(), Playback(tmp_path / "recordings", supplies)
    for t, pilot in playback:
        planners |= {pilot.state()["planner"]} if t % 1 == 0 else set()
    assert planners & {"chart", "turning"}
    assert (playback.different, playback.notes) == (0, [])
    coast.unlink()
    assert "without its land" in play(max((tmp_path / "recordings").iterdir()))[1].notes[0]


def test_a_cruiser_with_no_sensor_or_polar_replays_from_her_checkpoints(tmp_path):
    orders = [{"at_s": 5, "command": "engage", "mode": "apparent"}]
    orders += [{"at_s": 20, "command": "man-overboard"}]
    orders += [{"at_s": 21, "command": "set", "settings": {"watch_minutes": 5}}]
    plan = {"boat": {"polar_known": False}, "drive": {"rudder_sensor": False}}
    settings = {"state_dir": str(tmp_path), "recording_limit_mb": 0.16}
    files = record_trip(Trip(70, None, settings, crew={"orders": orders}, **plan), 90)
    playback = Playback(files[-1], supplies)
    first = next(iter(playback))[1].state()
    assert (first["mode"], first["rudder_source"]) == ("apparent", "reckoned")
    assert first["man_overboard"]["range_m"] > 50
    times, playback = play(files[-1])
    assert (playback.orders, playback.different, playback.notes) == (len(times), 0, [])


@pytest.mark.parametrize("rubbish", [b"", bytes(500), b"\xff" * 500])
def test_a_power_cut_loses_only_the_last_seconds(tmp_path, rubbish):
    [file] = record(tmp_path, 20)
    file.write_bytes(file.read_bytes()[:-200] + rubbish)
    times, playback = play(file)
    assert (times[-1] > 17, playback.different) == (True, 0)


def test_after_a_full_disk_it_records_again(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    sync = os.fsync
    monkeypatch.setattr(recorder, "RETRY_S", 0.0)
    record(
        tmp_path,
        30,
        during=lambda t: monkeypatch.setattr(os, "fsync", full if 10 < t < 15 else sync),
    )
    times, playback = play(tmp_path / "recordings")
    assert (times[-1], playback.different) == (29.9, 0)


def test_a_recording_from_other_code_replays_from_a_cold_start(tmp_path):
    file = record(tmp_path, 90, limit_mb=0.16)[-1]
    rewrite_header(file, code="older")
    *_, (_, pilot) = playback = Playback(file, supplies)
    assert (pilot.state()["mode"], pilot.state()["planner"]) == ("route", "radial")
    assert "start afresh" in playback.notes[0]


def test_a_recording_from_a_newer_release_is_refused(tmp_path):
    [file] = record(tmp_path, 2)
    rewrite_header(file, version=records.VERSION + 1)
    with pytest.raises(InputError, match="newer release"):
        play(file)


@pytest.mark.parametrize(
    "name", ["os\nmkdir", "autopilot.config.boat\nPath", "autopilot.config.boat\nload_boat"]
)
def test_a_checkpoint_can_name_nothing_but_the_cores_classes(tmp_path, name):
    boat = Trip().voyage.pilot.pilot.boat
    with pytest.raises(ValueError, match="no part of a pilot"):
        thaw(f"c{name}\n(V{tmp_path}/made\ntR.".encode(), boat, None)
