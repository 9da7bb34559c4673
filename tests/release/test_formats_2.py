"""Opens what the second release added to the stored formats. Never edit or remake a sample."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from autopilot.config.passage import loaded_forecasts
from autopilot.daemon.saved import CalibrationFile, ChoicesFile, ImuFile, MemoryFile
from policies.files.grib import read_grib
from tests.processes import autopilot

SAMPLES = Path(__file__).with_name("release-2")
SAVED = [
    *(
        (boat, kind)
        for boat in ("cruiser", "robot")
        for kind in (MemoryFile, ChoicesFile, CalibrationFile)
    ),
    ("cruiser", ImuFile),
]


def is_within(stored, opened):
    """A later release may add keys, but must keep every value."""
    if isinstance(stored, dict):
        return all(is_within(value, opened[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return all(is_within(*pair) for pair in zip(stored, opened, strict=True))
    return stored == opened


def replayed(boat):
    [file] = (SAMPLES / boat / "recordings").iterdir()
    ticks = [json.loads(line) for line in gzip.decompress(file.read_bytes()).splitlines()]
    states = [json.loads(line) for line in autopilot("replay", file, "--jsonl").stdout.splitlines()]
    assert states[-1]["t"] == pytest.approx(ticks[-1]["t"], abs=1.1)
    return states[-1]


@pytest.mark.parametrize(("boat", "kind"), SAVED)
def test_saved_state_opens_whole(tmp_path, boat, kind):
    folder = shutil.copytree(SAMPLES / boat, tmp_path / boat)
    stored = json.loads((folder / f"{kind.name}.json").read_text())[kind.name]
    assert is_within(stored, kind(folder).load().model_dump(mode="json"))


def test_a_recording_with_a_passage_plan_a_ship_and_a_start_line_replays_whole():
    state = replayed("cruiser")
    assert (state["mode"], state["marks"], state["rudder_source"]) == ("route", 3, "reckoned")
    assert all([state["passage"]["plan"], state["start"]["pin"], state["man_overboard"]])
    assert (len(state["traffic"]), state["settings"]["shallow_m"]) == (1, 3)


def test_a_recording_with_a_winch_and_a_failsafe_replays_whole():
    state = replayed("robot")
    assert (state["mode"], state["station"]["lat"]) == ("station", -41.25)
    assert state["sheet"]["angle_deg"] is not None
    assert "lost-contact" in [alarm["code"] for alarm in state["alarms"]]


def test_a_forecast_that_was_loaded_is_found_again():
    [file] = loaded_forecasts(SAMPLES / "cruiser")
    assert len(read_grib(file).layers) == 2
