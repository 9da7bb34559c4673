"""Restarts on a card that has failed, and two daemons with one state folder."""

import errno
import json
import os
import threading
from contextlib import closing

import pytest
import yaml

from autopilot.daemon import saved
from autopilot.daemon.saved import MemoryFile
from autopilot.hosts.child import free_address
from autopilot.messages import Memory, Mode
from tests.processes import (
    alarms,
    autopilot,
    engage,
    eventually,
    on_the_bench,
    sabotaged,
    sail_on,
    started,
)

RESUMING = {"crew": {"resume": True}, "marks": [{"east_m": -20_000}, {"east_m": -30_000}]}
CARD = """
import errno, os, sys

def refuse(event, arguments):
    writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    changes = writes or event in ("os.rename", "os.remove", "os.mkdir", "os.utime")
    if changes and str(arguments[0]).startswith({state!r}):
        if os.path.exists({folder!r} + "/read-only"):
            raise OSError(errno.EROFS, "Read-only file system")

def sync(file, sync=os.fsync):
    if os.path.exists({folder!r} + "/full"):
        raise OSError(errno.ENOSPC, "No space left on device")
    sync(file)

sys.addaudithook(refuse)
os.fsync = sync
"""
"""The card is read-only or full for as long as there is a file of that name beside it."""


@pytest.fixture
def runtime(tmp_path, monkeypatch):
    (folder := tmp_path / "run").mkdir()
    monkeypatch.setenv("RUNTIME_DIRECTORY", str(folder))
    return folder


@pytest.fixture
def card(tmp_path, runtime):
    return sabotaged(tmp_path, CARD.format(state=str(tmp_path / "state"), folder=str(tmp_path)))


def on_disk(folder):
    path = folder / "state/memory.json"
    return json.loads(path.read_text())["memory"] if path.exists() else {}


def steer_for_the_second_mark(bench, folder):
    engage(bench.pilot)
    assert bench.pilot.order("next-mark")[0] == 200
    eventually(lambda: on_disk(folder).get("mark") == 1)


def kill(pilot):
    pilot.process.kill()
    pilot.process.wait()


def assert_it_alarms_in_standby_at_the_second_mark(bench, pilot):
    eventually(lambda: pilot.state()["drive"]["ready"])
    sail_on(bench, 4)
    state = pilot.state()
    active = [alarm["code"] for alarm in state["alarms"] if alarm["active"]]
    assert (state["mode"], "restarted" in active, state["mark"]["number"]) == ("standby", True, 2)


@pytest.mark.parametrize(
    ("fault", "mended", "rebooted"),
    [("read-only", False, True), ("read-only", True, False), ("full", True, True)],
)
@pytest.mark.long
def test_a_restart_does_not_undo_a_standby_that_could_not_be_saved(
    tmp_path, card, runtime, fault, mended, rebooted
):
    with on_the_bench(tmp_path, RESUMING, **card) as bench:
        steer_for_the_second_mark(bench, tmp_path)
        (tmp_path / fault).touch()
        assert bench.pilot.order("standby")[0] == 200
        eventually(lambda: "Cannot save" in "".join(bench.pilot.state()["notices"]))
        bench.pilot.process.terminate()
        bench.pilot.process.wait()
        if mended:
            (tmp_path / fault).unlink()
        for note in runtime.iterdir() if rebooted else ():
            note.unlink()
        with started(bench.boat_file, bench.pilot.address, 4, **card) as again:
            assert_it_alarms_in_standby_at_the_second_mark(bench, again)


@pytest.mark.long
def test_an_outdated_memory_alarms_at_every_start_and_resume_returns_with_the_card(tmp_path, card):
    with on_the_bench(tmp_path, RESUMING, **card) as bench:
        steer_for_the_second_mark(bench, tmp_path)
        (tmp_path / "full").touch()
        bench.pilot.order("standby")
        eventually(lambda: "state-unsaved" in alarms(bench.pilot))
        eventually((tmp_path / "state/memory.outdated").exists)
        kill(bench.pilot)
        (tmp_path / "full").unlink()
        with bench.restart() as again:
            assert_it_alarms_in_standby_at_the_second_mark(bench, again)
        with bench.restart() as again:
            assert_it_alarms_in_standby_at_the_second_mark(bench, again)
            again.order("acknowledge")
            eventually(lambda: "restarted" not in alarms(again))
            engage(again, "heading")
        with bench.restart() as again:
            eventually(lambda: again.state()["mode"] == "heading")
        assert autopilot("replay", tmp_path / "state/recordings").returncode == 0


@pytest.mark.long
def test_a_pilot_that_engaged_after_the_card_failed_still_alarms_at_its_restart(tmp_path, card):
    (tmp_path / "state").mkdir()
    (tmp_path / "read-only").touch()
    with on_the_bench(tmp_path, RESUMING, **card) as bench:
        engage(bench.pilot)
        bench.pilot.order("next-mark")
        eventually(lambda: "state-unsaved" in alarms(bench.pilot))
        bench.pilot.order("acknowledge")
        sail_on(bench, 7)
        assert "state-unsaved" not in alarms(bench.pilot)
        kill(bench.pilot)
        with started(bench.boat_file, bench.pilot.address, 4, **card) as again:
            assert_it_alarms_in_standby_at_the_second_mark(bench, again)


def test_a_standby_that_a_stalled_disk_never_took_outdates_the_memory(
    tmp_path, runtime, monkeypatch
):
    with closing(MemoryFile(tmp_path)) as file:
        file.keep(0.0, Memory(mode=Mode.WIND))
        eventually(file.load)
    file, mended = MemoryFile(tmp_path), threading.Event()
    assert (file.load().mode, file.outdated) == (Mode.WIND, False)

    def stall(_):
        mended.wait()
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", stall)
    file.keep(0.0, Memory(mode=Mode.HEADING))
    file.keep(0.1, Memory())
    eventually(lambda: MemoryFile(tmp_path).outdated)
    monkeypatch.setattr(saved, "STALLED_S", 0.0)
    eventually(lambda: "does not answer" in (file.trouble or ""))
    mended.set()
    file.close()


@pytest.mark.parametrize("fault", ["none", "read-only"])
@pytest.mark.long
def test_a_second_daemon_is_refused_the_state_folder_until_the_first_is_dead(tmp_path, card, fault):
    (tmp_path / "state").mkdir()
    (tmp_path / "alias").symlink_to("state")
    (tmp_path / fault).touch()
    with on_the_bench(tmp_path, **card) as bench:
        other, address = tmp_path / "other.yaml", free_address()
        changes = {"state_dir": "alias", "web": {"listen": address}}
        other.write_text(yaml.safe_dump(yaml.safe_load(bench.boat_file.read_text()) | changes))
        refused = autopilot("run", other, timeout=60)
        assert (refused.returncode, "Traceback" in refused.stderr) == (1, False)
        assert "this state folder is in use by another pilot" in refused.stderr
        engage(bench.pilot)
        kill(bench.pilot)
        with started(other, address, 4) as second:
            assert second.state()["mode"] == "standby"
