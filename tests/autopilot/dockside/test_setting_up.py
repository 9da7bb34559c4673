import json
import math
import termios
import threading
from contextlib import contextmanager

import click
import pytest
from click.testing import CliRunner

from autopilot import load_boat
from autopilot.cli import main
from autopilot.config.links import Input
from autopilot.dockside.editing import change_settings
from autopilot.dockside.findings import problems
from autopilot.dockside.survey import Survey
from hil.cables import PseudoTerminal
from hil.rig import Rig
from hil.scenario import Scenario
from hil.sentences import seal
from policies import InputError
from tests.processes import autopilot, autopilot_json, eventually, on_the_bench


def command(*arguments, **options):
    return CliRunner().invoke(main, list(map(str, arguments)), **options)


@contextmanager
def instrument(folder, data, baud=4800):
    """At any other rate the listener gets rubbish, as on a wire."""
    cable, stopping = PseudoTerminal(folder / "gps #1"), threading.Event()

    def talk():
        while not stopping.wait(0.1):
            right = termios.tcgetattr(cable._far)[4] == getattr(termios, f"B{baud}")
            cable.write(data if right else b"\xf8\x80\x00$\xfe" * 5)

    (thread := threading.Thread(target=talk)).start()
    assert command("init", folder, "--port", cable.far_end).exit_code == 0
    try:
        yield folder / "boat.yaml"
    finally:
        stopping.set()
        thread.join()
        cable.close()


def check(boat_file, *options):
    done = command("check", boat_file, "--seconds", 1.5, "--json", *options)
    assert done.exit_code == (not json.loads(done.stdout)["ok"])
    return json.loads(done.stdout)


def test_init_writes_a_file_that_loads_also_with_its_examples_and_never_replaces_one(tmp_path):
    path = tmp_path / "my boat" / "boat.yaml"
    assert command("init", path, "--length-m", 8.5, "--port", "udp://127.0.0.1:2000").exit_code == 0
    assert load_boat(path).settings.length_m == 8.5
    text = path.read_text()
    assert "there already" in command("init", path).stderr
    for start in ("outputs", "  - ", "drive", "marks", "alarms"):
        text = text.replace(f"\n# {start}", f"\n{start}")
    path.write_text(text)
    assert [mark.leave_to for mark in load_boat(path).route] == ["port", None]


@pytest.mark.long
def test_check_finds_the_baud_rate_says_what_is_missing_and_can_save_it(tmp_path):
    with instrument(tmp_path, seal("HEHDT,10.0,T"), 38400) as boat_file:
        found = check(boat_file)
        assert found["problems"] == [f"{tmp_path}/gps #1 talks at 38400 baud. Set `baud: 38400`."]
        heard = found["inputs"][0]["sentences"]["HEHDT"]
        assert (heard["gives"], heard["hz"] > 1) == (["heading"], True)
        assert found["missing"][1].startswith("No wind")
        assert check(boat_file, "--save")["ok"]
    assert load_boat(boat_file).settings.inputs[0].baud == 38400


@pytest.mark.parametrize(
    ("opening", "cause"),
    [
        (b'{"class":"VERSION"}', "gpsd://"),
        (b'{"updates":[]}', "Signal K"),
        (b"17:33:21.107 R 19F51323 01 2F", "NMEA 2000"),
        (b"hello", "what the gateway is set to send"),
    ],
)
def test_check_says_what_a_network_port_sends_instead_of_nmea(opening, cause):
    found = Survey("tcp://boat", None, received=len(opening), opening=opening)
    (problem,) = problems(Input(port=found.port), found)
    assert cause in problem


def test_check_fails_if_there_is_nothing_to_steer_by(tmp_path):
    with instrument(tmp_path, seal("HEHDT,,T")) as boat_file:
        assert "nothing to steer by" in check(boat_file)["problems"][0]


def test_check_names_missing_checksums_and_a_missing_port(tmp_path):
    with instrument(tmp_path, b"$HEHDT,10.0,T\r\n") as boat_file:
        assert "Set `checksums: optional`" in check(boat_file)["problems"][0]
        boat_file.write_text(boat_file.read_text().replace("4800", "4800, checksums: optional"))
        assert check(boat_file)["ok"]
    assert "not plugged in" in check(boat_file)["problems"][0]


@pytest.mark.parametrize(
    "drive",
    ["{type: pypilot, port: a, rudder_scale: 90}  # ours", "\n  type: pypilot  # ours\n  port: a"],
)
def test_settings_are_changed_in_place_and_never_so_that_the_file_will_not_load(tmp_path, drive):
    command("init", tmp_path)
    path = tmp_path / "boat.yaml"
    path.write_text(text := f"polar: demo.pol\ndrive: {drive}\nlength_m: 9\n")
    with pytest.raises(InputError, match="look disconnected"):
        change_settings(path, {("drive",): {"rudder_scale": 10}})
    kept = change_settings(path, {("drive",): {"rudder_scale": -80.5, "reverse_motor": True}})
    settings = load_boat(path).settings.drive
    assert (settings.rudder_scale, settings.reverse_motor) == (-80.5, True)
    assert (kept.read_text(), "# ours" in path.read_text()) == (text, True)


@pytest.mark.long
@pytest.mark.parametrize("sense", [1, -1], ids=["as usual", "sensor and motor reversed"])
def test_the_rudder_is_calibrated_at_the_dock(tmp_path, monkeypatch, sense):
    rig = Rig(Scenario(), tmp_path)
    monkeypatch.setattr(rig.world, "_tend_free_rudder", lambda: None)

    def crew(question, default, **_):
        for words, degrees in (("amidships", 0), ("starboard", 32), ("to port", -32)):
            if words in question:
                rig.world.drive.rudder = math.radians(sense * degrees + 4)
        return 32 if "degrees" in question else default

    monkeypatch.setattr(click, "prompt", crew)
    with rig:
        done = command("check", boat_file := rig.write_boat_file(), "--rudder", input="y\ny\n")
        assert done.exit_code == 0, done.output
        eventually(lambda: not rig.world.drive.holding)
    drive = load_boat(boat_file).settings.drive
    assert (drive.rudder_scale, drive.rudder_offset_deg) == pytest.approx(
        (100 * sense, 4 * sense), abs=0.5
    )
    assert (drive.reverse_motor, 26 <= drive.max_rudder_deg <= 27) == (sense < 0, True)


def test_a_servo_is_calibrated_by_eye(tmp_path, monkeypatch):
    rig = Rig(Scenario.model_validate({"drive": {"type": "maestro"}}), tmp_path)
    answers = [1520, None, 1200, 1150, None, 1900, None, 25]

    def crew(question, default, **_):
        if "Rudder" in question:
            eventually(lambda: rig.world.drive.microseconds == default)
        return answers.pop(0) or default

    monkeypatch.setattr(click, "prompt", crew)
    with rig:
        done = command("check", boat_file := rig.write_boat_file(), "--rudder", input="y\ny\n")
        eventually(lambda: rig.world.drive.microseconds == 1500)
    drive = load_boat(boat_file).settings.drive
    assert (drive.starboard_us, drive.centre_us, drive.port_us) == (1150, 1520, 1900)
    assert "set its home to 1520 us, and its limits to 1150 and 1900 us" in done.stdout


def test_check_warns_that_a_maestro_will_go_home_and_hold(tmp_path, no_pilot):
    with Rig(Scenario.model_validate({"drive": {"type": "maestro"}}), tmp_path) as rig:
        done = command("check", rig.write_boat_file(web={"listen": no_pilot}), "--seconds", 0.5)
        eventually(lambda: rig.world.drive.holding)
    assert "Keep clear of the rudder" in done.stderr


def test_ctl_gives_orders_and_shows_the_state(tmp_path, monkeypatch):
    with on_the_bench(tmp_path, speed=1) as bench:

        def ctl(*arguments):
            return command("ctl", *arguments, "--boat", bench.boat_file)

        assert "Engage it first" in ctl("tack").stderr
        eventually(lambda: ctl("engage", "heading").exit_code == 0)
        before = bench.pilot.state()["course_deg"]
        assert ctl("adjust", "-10").stdout == "Done. Mode: heading.\n"
        state = autopilot_json("ctl", "--at", bench.pilot.address)
        assert state["course_deg"] == pytest.approx(before - 10, abs=1)
        assert ctl().stdout.split()[:2] == ["Mode", "heading"]
        assert "Stop it first" in command("check", bench.boat_file).stderr
        assert "a mode" in ctl("engage").stderr
        monkeypatch.chdir(tmp_path)
        assert "Mark: Mark 2 in 24." in command("ctl", "drop-mark", "51,-1.9").stdout
    assert "No pilot answers" in autopilot("ctl", "standby", "--boat", bench.boat_file).stderr


@pytest.mark.parametrize("rate", [3, 12])
def test_a_drive_with_no_sensor_is_set_up_by_eye(tmp_path, monkeypatch, rate):
    drive = {"rudder_sensor": False, "rate_deg_s": rate, "backlash_deg": 1}
    rig = Rig(Scenario.model_validate({"drive": drive}), tmp_path)
    monkeypatch.setattr(rig.world, "_tend_free_rudder", lambda: None)

    def crew(question, default=None, **_):
        eventually(lambda: not rig.world.drive.holding)
        over = math.degrees(rig.world.drive.rudder)
        if "Which way" in question:
            return "port" if over < 0 else "starboard"
        return abs(over) if "is" in question.split() and "degrees" in question else default

    monkeypatch.setattr(click, "prompt", crew)
    with rig:
        boat_file = rig.write_boat_file(drive={"type": "pypilot", "port": rig.drive.far_end})
        done = command("check", boat_file, "--rudder", input="y\n" * 4)
        assert done.exit_code == 0, done.output
    found = load_boat(boat_file).settings.drive
    assert (found.rudder_sensor, found.reverse_motor, found.max_rudder_deg) == (False, False, 30)
    assert found.rate_deg_s == pytest.approx(rate, rel=0.4)
    assert rig.world.drive.motor.ground_for == 0
