"""The real process, and what a boat does to it."""

import os
import signal
import socket
import sys
import time
from pathlib import Path

import pytest

from autopilot.daemon.ports import MOST_PER_TICK, SerialLine
from hil.cables import PseudoTerminal
from hil.sentences import seal
from policies.catalogue import SHIPPED
from tests.processes import (
    IMPATIENT,
    alarms,
    autopilot,
    autopilot_json,
    engage,
    eventually,
    in_lockstep,
    on_the_bench,
    sabotaged,
    sail_on,
)


def steers(bench, degrees=-20):
    """Whether an order still turns the boat."""
    before = bench.world.boat.heading
    assert bench.pilot.order("adjust", degrees=degrees)[0] == 200
    return eventually(lambda: (bench.world.boat.heading - before) * degrees > 4)


def test_sigterm_releases_the_drive_and_the_recording_replays_to_the_same_orders(tmp_path):
    with on_the_bench(tmp_path, speed=1) as bench:
        engage(bench.pilot)
        sail_on(bench, 1)
        assert bench.pilot.order("tack")[0] == 200
        sail_on(bench, 2)
        with bench.rig.stepping:
            bench.pilot.process.terminate()
            assert bench.pilot.process.wait(10) == 0
            # No time passes for the controller, so this is not its own timeout.
            bench.world.step(b"", bench.rig.drive.read())
            assert not bench.world.drive.holding
    orders = autopilot_json("replay", tmp_path / "state/recordings")["rudder_orders"]
    assert (orders["recorded"] > 20, orders["different"]) == (True, 0)


def test_after_sigkill_the_drive_lets_go_and_the_next_start_alarms(tmp_path):
    with on_the_bench(tmp_path) as bench:
        engage(bench.pilot)
        sail_on(bench, 12)
        bench.pilot.process.kill()
        eventually(lambda: not bench.world.drive.holding)
        assert autopilot_json("replay", tmp_path / "state/recordings")["duration_s"] >= 8
        with bench.restart() as again:
            assert (again.state()["mode"], alarms(again)[0]) == ("standby", "restarted")
            assert not bench.world.drive.holding


def test_with_resume_the_next_start_steers(tmp_path):
    with on_the_bench(tmp_path, {"crew": {"resume": True}}) as bench:
        engage(bench.pilot)
        eventually(lambda: '"route", ' in (tmp_path / "state/memory.json").read_text())
        bench.pilot.process.kill()
        bench.pilot.process.wait()
        eventually(lambda: not bench.world.drive.holding)
        with bench.restart() as again:
            eventually(lambda: again.state()["mode"] == "route" and bench.world.drive.holding)


@pytest.mark.long
def test_after_sigstop_the_drive_lets_go_and_the_pilot_does_not_snatch_it_back(tmp_path):
    with on_the_bench(tmp_path) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.world.drive.holding)
        bench.pilot.process.send_signal(signal.SIGSTOP)
        sail_on(bench, 8)
        held = bench.world.drive.holding
        bench.pilot.process.send_signal(signal.SIGCONT)
        eventually(lambda: "stalled" in alarms(bench.pilot))
        sail_on(bench, 3)
        assert (held, bench.world.drive.holding, bench.pilot.state()["mode"]) == (
            False,
            False,
            "standby",
        )


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGSTOP])
@pytest.mark.long
def test_the_pwm_keeper_centres_the_rudder_when_the_daemon_dies_or_hangs(tmp_path, ending):
    with on_the_bench(tmp_path, {"drive": {"type": "pwm", "rate_deg_s": 60}}, speed=2) as bench:
        engage(bench.pilot, "heading")
        bench.pilot.order("adjust", degrees=-60)
        eventually(lambda: bench.world.drive.microseconds < 1300 and bench.world.drive.holding)
        bench.pilot.process.send_signal(ending)
        eventually(lambda: bench.world.drive.microseconds == 1500)
        bench.pilot.process.kill()
        assert autopilot("release", bench.boat_file).returncode == 0
        eventually(lambda: not bench.world.drive.holding)


@pytest.mark.parametrize(("cable", "alarm"), [("nmea", "no-heading"), ("drive", "drive-silent")])
@pytest.mark.long
def test_an_unplugged_cable_alarms_and_is_opened_again(tmp_path, cable, alarm):
    with on_the_bench(tmp_path, speed=2) as bench:
        engage(bench.pilot, "heading")
        with bench.rig.stepping:
            getattr(bench.rig, cable).close()
            setattr(bench.rig, cable, None)
        eventually(lambda: alarm in alarms(bench.pilot))
        assert any(cable in notice for notice in bench.pilot.state()["notices"])
        setattr(bench.rig, cable, PseudoTerminal(tmp_path / cable))
        eventually(
            lambda: not (state := bench.pilot.state())["rudder_held"] and not state["notices"]
        )
        engage(bench.pilot, "heading")
        assert steers(bench)


@pytest.mark.long
def test_a_stalled_disk_costs_the_recording_and_not_the_steering(tmp_path):
    stall = "import os, time\nos.fsync = lambda _: time.sleep(1000)\n"
    stall += "import autopilot.daemon.recorder as r\nr.BATCHES_QUEUED = 2\n"
    with on_the_bench(tmp_path, **sabotaged(tmp_path, stall)) as bench:
        engage(bench.pilot, "heading")
        eventually(lambda: "not keeping up" in "".join(bench.pilot.state()["notices"]))
        assert steers(bench)
        bench.pilot.process.terminate()
        assert bench.pilot.process.wait(10) == 0


@pytest.mark.long
def test_with_no_disk_to_write_to_it_still_solves_its_policies_and_steers(tmp_path):
    (tmp_path / "state").write_text("A file where the folder should be.")
    with on_the_bench(
        tmp_path, {"boat": {"length_m": 12}}, **sabotaged(tmp_path, IMPATIENT)
    ) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.pilot.state()["planner"])
        assert bench.pilot.state()["planner"] == "layline"
        eventually(lambda: bench.pilot.state()["planner"] == "radial")
        assert "Nothing is being recorded" in "".join(bench.pilot.state()["notices"])
        assert steers(bench)


@pytest.mark.long
def test_damaged_files_raise_their_alarms_and_the_policy_is_solved_again(tmp_path):
    name = next(SHIPPED.glob("radial-12*")).name
    (tmp_path / "state/policies").mkdir(parents=True)
    (tmp_path / "state/policies" / name).write_bytes(b"PK rubbish")
    (tmp_path / "state/memory.json").write_text('{"version": 1, "mem')
    (tmp_path / "state/calibration.json").write_text("[]")
    with on_the_bench(tmp_path, **sabotaged(tmp_path, IMPATIENT)) as bench:
        damaged = {"policy-damaged", "memory-damaged", "calibration-damaged"}
        assert damaged <= set(alarms(bench.pilot))
        eventually(lambda: (tmp_path / "state/policies" / name).stat().st_size > 1000)


@pytest.mark.long
def test_what_a_zigzag_teaches_is_there_at_the_next_start(tmp_path):
    with in_lockstep(tmp_path) as bench:
        engage(bench.pilot, "heading")
        sail_on(bench, 10)
        assert bench.pilot.order("zigzag")[0] == 200
        learnt = eventually(lambda: bench.pilot.state()["calibration"]["turning"])
        bench.pilot.process.terminate()
        bench.pilot.process.wait(10)
        with bench.restart() as again:
            assert again.state()["calibration"]["turning"] == learnt


@pytest.mark.long
def test_wind_beyond_the_library_is_solved_for_in_the_background(tmp_path):
    # The pilot measures some 38 knots of it, which is well clear of the library's 32.
    plan = {"wind": {"speed_kn": 46, "gustiness": 0.02}}
    with on_the_bench(tmp_path, plan, **sabotaged(tmp_path, IMPATIENT)) as bench:
        assert bench.pilot.state()["mode"] == "standby"
        eventually(lambda: list(tmp_path.glob("state/policies/radial-39.0kn-*.npz")))


@pytest.mark.long
def test_a_flood_of_input_does_not_stop_the_steering(tmp_path):
    flood = PseudoTerminal(tmp_path / "flood")
    inputs = [{"port": str(tmp_path / "nmea")}, {"port": flood.far_end}]
    junk = (seal("IIRSA,1.0,A,,V") * 5 + os.urandom(60)) * 25
    with on_the_bench(tmp_path, speed=2, settings={"inputs": inputs}) as bench:
        engage(bench.pilot, "heading")
        before = bench.world.boat.heading
        bench.pilot.order("adjust", degrees=-30)
        until = bench.world.t + 12
        while bench.world.t < until:
            flood.write(junk)
            time.sleep(0.001)
        state = bench.pilot.state()
        assert (state["mode"], state["sentences"]["used"]["RSA"] > 3000) == ("heading", True)
        assert bench.world.boat.heading < before - 0.3
    flood.close()


def test_a_backlog_on_a_port_is_dropped_and_not_read_as_fresh(tmp_path):
    cable = PseudoTerminal(tmp_path / "port")
    line = SerialLine(cable.far_end, 4800)
    eventually(lambda: cable.write(b"x") or line.read())
    for _ in range(20):
        cable.write(b"old" * 500)
    time.sleep(0.2)
    assert 0 < len(line.read()) <= MOST_PER_TICK
    assert line.read() == b""
    line.close()
    cable.close()


@pytest.mark.long
def test_the_system_clock_may_jump(tmp_path):
    jumpy = "import itertools, time\ntime.time = itertools.cycle([3e8, 4e9]).__next__\n"
    with on_the_bench(tmp_path, **sabotaged(tmp_path, jumpy)) as bench:
        engage(bench.pilot, "heading")
        assert steers(bench)
        assert bench.pilot.state()["t"] < bench.world.t + 60


@pytest.mark.long
def test_systemd_is_told_of_readiness_and_only_a_running_tick_feeds_its_watchdog(tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        systemd.settimeout(30)
        hang = (
            "import os, time, autopilot.pilot as p\ntick = p.Pilot.tick\n"
            f"flag = {str(tmp_path / 'hang')!r}\n"
            "def hung(*a):\n    while os.path.exists(flag): time.sleep(0.01)\n"
            "    return tick(*a)\np.Pilot.tick = hung\n"
        )
        environment = sabotaged(tmp_path, hang) | {"NOTIFY_SOCKET": str(tmp_path / "notify")}
        with on_the_bench(tmp_path, speed=1, **environment) as bench:
            eventually(lambda: systemd.recv(64) == b"READY=1")
            assert systemd.recv(64) == b"WATCHDOG=1"
            (tmp_path / "hang").touch()
            systemd.settimeout(1.5)
            with pytest.raises(TimeoutError):
                eventually(lambda: not systemd.recv(64))
            assert bench.pilot.order("engage", mode="heading")[0] == 503
            (tmp_path / "hang").unlink()
            systemd.settimeout(30)
            assert systemd.recv(64) == b"WATCHDOG=1"
            assert bench.pilot.state()["mode"] == "standby"
        eventually(lambda: systemd.recv(64) == b"STOPPING=1")


@pytest.mark.long
def test_the_users_command_sounds_an_alarm_until_it_is_acknowledged(tmp_path):
    heard = tmp_path / "heard; not a shell"
    script = (
        "import os, pathlib, sys, time\n"
        "told = os.environ['AUTOPILOT_ALARM'] + ' ' + str(os.getpid())\n"
        "pathlib.Path(sys.argv[1]).write_text(told)\n"
        "time.sleep(200)"
    )
    settings = {"alarms": {"command": [sys.executable, "-c", script, str(heard)]}}
    with on_the_bench(
        tmp_path, {"faults": [{"kind": "log-silent", "at_s": 8}]}, settings=settings
    ) as bench:
        code, pid = eventually(lambda: heard.exists() and heard.read_text().split())
        assert code == "log-silent"
        bench.pilot.order("acknowledge")
        eventually(lambda: not Path(f"/proc/{pid}").exists())


def test_speed_is_refused_on_real_hardware(tmp_path):
    (tmp_path / "boat.yaml").write_text(
        f"polar: {SHIPPED}/demo.pol\ninputs: [{{port: /dev/ttyNOSUCH0}}]"
    )
    done = autopilot("run", tmp_path / "boat.yaml", "--speed", 5, timeout=30)
    assert (done.returncode, "--speed is for simulators" in done.stderr) == (1, True)
