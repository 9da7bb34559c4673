"""Opens a sample of each stored format, as a release wrote it. Never edit or remake a sample."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from autopilot import Inbox, Pilot, load_boat
from autopilot.daemon.saved import CalibrationFile, ChoicesFile, MemoryFile
from autopilot.estimation.calibration import stored as calibration
from autopilot.estimation.calibration.corrections import PRIOR_SD, Corrections
from policies import InputError, Situation, Tack, load_policy
from policies.units import DEGREE, wrap
from tests.processes import autopilot, autopilot_json

SAMPLES = Path(__file__).with_name("version-1")
POLICIES = ["radial", "shifting", "learned"]


@pytest.fixture
def stored(tmp_path):
    """A copy, since a file that cannot be read may be put aside."""
    return shutil.copytree(SAMPLES, tmp_path / "stored")


@pytest.mark.parametrize("planner", POLICIES)
def test_a_policy_opens_and_beats_to_windward(planner, side):
    policy = load_policy(SAMPLES / f"{planner}.npz")
    decision = policy.decide(Situation(600, 0.0, Tack(side), side * 10 * DEGREE, 0.0))
    assert policy.planner == planner
    # The network has a side of the course that it likes, since it must leave the mark to port.
    assert decision.switch == (planner == "learned" and side > 0)
    assert 35 < side * wrap(decision.situation.wind - decision.course) / DEGREE < 55
    assert 230 < decision.time_to_go < 340


def test_a_pilot_takes_up_its_saved_route_mode_and_calibration(stored):
    memory, calibration, choices = (
        kind(stored).load() for kind in (MemoryFile, CalibrationFile, ChoicesFile)
    )
    pilot = Pilot(load_boat(stored / "boat.yaml"), memory, calibration, choices)
    pilot.tick(Inbox(0.0))
    state = pilot.state()
    assert (state["marks"], state["route_source"]) == (2, "crew")
    assert (state["mark"]["name"], state["mark"]["leave_to"]) == ("Bøye", "port")
    assert [alarm["code"] for alarm in state["alarms"]] == ["restarted"]
    assert pilot.choices() == choices
    saved = json.loads((stored / "calibration.json").read_text())["calibration"]
    assert pilot.calibration().corrections == pytest.approx(saved["corrections"])
    assert pilot.calibration().turning.model_dump() == saved["turning"]


def test_a_recording_replays_whole_from_the_start_and_from_mid_voyage():
    files = sorted((SAMPLES / "recordings").iterdir())
    text = b"".join(gzip.decompress(file.read_bytes()) for file in files)
    ticks = [json.loads(line) for line in text.splitlines()]
    summary = autopilot_json("replay", SAMPLES / "recordings")
    assert [bool(each["checkpoint"]) for each in ticks if "format" in each] == [False, True]
    assert summary["rudder_orders"]["recorded"] == sum("rudder" in each for each in ticks) > 100
    assert summary["mean_tws_kn"] == pytest.approx(12, abs=2)


@pytest.mark.parametrize("planner", POLICIES)
def test_a_newer_policy_is_refused(stored, planner):
    with np.load(path := stored / f"{planner}.npz") as archive:
        arrays = dict(archive)
    header = json.loads(arrays["header"].tobytes()) | {"version": 99}
    np.savez(path, **arrays | {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)})
    with pytest.raises(InputError, match="from a newer release"):
        load_policy(path)


@pytest.mark.parametrize("kind", [MemoryFile, CalibrationFile, ChoicesFile])
def test_newer_saved_state_is_refused_and_kept(stored, kind):
    newer = json.dumps({"version": 99, "anything": "else"})
    (stored / f"{kind.name}.json").write_text(newer)
    with pytest.raises(InputError, match="from a newer release"):
        kind(stored).load()
    assert [file.read_text() for file in stored.glob(f"{kind.name}.*")] == [newer]


def test_a_newer_recording_is_refused(stored):
    file = min((stored / "recordings").iterdir())
    header = json.loads(gzip.decompress(file.read_bytes()).splitlines()[0])
    file.write_bytes(gzip.compress(json.dumps(header | {"version": 99}).encode() + b"\n"))
    assert "from a newer release" in autopilot("replay", file).stderr


@pytest.mark.parametrize("land_found", [pytest.param(True, marks=pytest.mark.long), False])
def test_a_recording_with_a_coastal_leg_and_host_faults_replays_whole(stored, land_found):
    file = stored / "coastal/00000001.jsonl.gz"
    header, *ticks = map(json.loads, gzip.decompress(file.read_bytes()).splitlines())
    # A recording names its land, and does not hold it.
    land = file.with_name("islands.geojson" if land_found else "gone.geojson")
    header["boat"]["settings"]["avoid"] = [str(land)]
    lines = "".join(json.dumps(record) + "\n" for record in (header, *ticks))
    file.write_bytes(gzip.compress(lines.encode()))

    states = [json.loads(line) for line in autopilot("replay", file, "--jsonl").stdout.splitlines()]
    assert states[-1]["t"] == pytest.approx(ticks[-1]["t"], abs=1)
    assert ("chart" in {state["planner"] for state in states}) is land_found
    alarms = {alarm["code"]: alarm["text"] for alarm in states[-1]["alarms"]}
    assert ("stalled" in alarms, states[-1]["mode"]) == (True, "standby")
    assert alarms["policy-missing"].endswith("The disk is full.")


def test_a_calibration_opens_in_a_release_that_has_more_corrections(stored, monkeypatch):
    saved = json.loads((stored / "calibration.json").read_text())
    old, dropped = saved["calibration"], Corrections._fields.index("log")
    del old["corrections"]["log"]
    whole = np.array(old["covariance"])
    old["covariance"] = np.delete(np.delete(whole, dropped, 0), dropped, 1).tolist()
    (stored / "calibration.json").write_text(json.dumps(saved))
    monkeypatch.setattr(calibration, "ADDED_LATER", ("log",))

    grown = CalibrationFile(stored).load()
    assert grown.corrections == old["corrections"] | {"log": 0.0}
    whole[dropped, :] = whole[:, dropped] = 0.0
    whole[dropped, dropped] = PRIOR_SD.log**2
    assert np.array(grown.covariance) == pytest.approx(whole)
