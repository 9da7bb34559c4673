"""Threads and children that fail or hang."""

import subprocess
import sys
from contextlib import closing

import pytest

from autopilot import load_boat
from autopilot.daemon.background import Background
from autopilot.jobs import client
from autopilot.jobs import legs as leg_jobs
from autopilot.jobs import policies as policy_jobs
from autopilot.messages import Mishap
from autopilot.web.client import Client
from policies.catalogue import SHIPPED, Catalogue, Climate
from tests.processes import alarms, engage, eventually, on_the_bench, sabotaged, sail_on
from tests.serving import Display, served

FAIL_ONCE = """
import os, {module} as module
owner, name, flag = module.{owner}, {name!r}, {flag!r}
sound = getattr(owner, name)

def failing(*arguments):
    if os.path.exists(flag):
        os.unlink(flag)
        raise {error}("a bit has flipped")
    return sound(*arguments)

setattr(owner, name, failing)
"""
HANG = "import time; time.sleep(200)"
DIE = "import os; os.kill(os.getpid(), 9)"


def failing_once(folder, method, error="RuntimeError"):
    """An environment in which a method raises when a file called `fail` appears."""
    module, owner, name = method.rsplit(".", 2)
    flag = str(folder / "fail")
    code = FAIL_ONCE.format(module=module, owner=owner, name=name, flag=flag, error=error)
    return sabotaged(folder, code)


@pytest.fixture
def boat(tmp_path):
    (tmp_path / "boat.yaml").write_text(f"polar: {SHIPPED}/demo.pol")
    return load_boat(tmp_path / "boat.yaml")


def stand_in_solver(monkeypatch, script):
    """Gives the list of the children that get started."""
    children = []

    def start(*_):
        command = [sys.executable, "-S", "-c", script]
        children.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        return children[-1]

    monkeypatch.setattr(client, "start_solver", start)
    monkeypatch.setattr(client, "LONGEST_SOLVE_S", 0.1 if script == HANG else 60)
    monkeypatch.setattr(client, "POLL_S", 0.02)
    return children


@pytest.mark.parametrize("error", [ValueError, MemoryError, SystemExit])
def test_a_job_that_raises_is_reported_and_the_next_is_done(caplog, error):
    done = []

    def work(job):
        if job == "bad":
            raise error("no good")
        done.append(job)

    thread = Background("test", work, depth=2)
    thread.offer("bad")
    thread.offer("good")
    eventually(lambda: done)
    assert f"The test task failed. {error.__name__}: no good" in caplog.text


def test_the_pause_before_a_restart_doubles_to_a_limit_and_is_forgotten_on_recovery(monkeypatch):
    from autopilot import threads

    backoff = threads.Backoff()
    assert [backoff.next_pause() for _ in range(8)] == [0.25, 0.5, 1, 2, 4, 8, 10, 10]
    monkeypatch.setattr(threads, "RECOVERED_S", -100.0)
    assert backoff.next_pause() == 0.25


def test_a_task_that_keeps_failing_alarms_once_and_is_logged_every_time():
    from autopilot.daemon.failures import Failures
    from autopilot.threads import report_failure

    lines = []
    with closing(Failures(lines.append)) as failures:
        for task in ("first", "first", "second"):
            report_failure(task, "It broke.")
    assert [mishap.detail.split()[1] for mishap in failures.news()] == ["first", "second"]
    assert sum("The first task" in line for line in lines) == 2


def test_a_policy_that_was_asked_for_still_comes_after_its_thread_has_failed(
    boat, monkeypatch, caplog
):
    wanted, load, failed = Climate(12, 8, 120), Catalogue.load, []

    def failing(catalogue, climates, folders):
        if wanted in climates and not failed:
            failed.append(True)
            raise MemoryError
        return load(catalogue, climates, folders)

    monkeypatch.setattr(Catalogue, "load", failing)
    with closing(policy_jobs.PolicyJobs(boat, "unused")) as policies:
        policies.ask_for(wanted)
        eventually(lambda: any(wanted in loaded.policies for loaded in policies.news()))
    assert "The policies task failed" in caplog.text


@pytest.mark.parametrize(("script", "said"), [(HANG, "no answer"), (DIE, "signal 9")])
def test_a_policy_solver_that_hangs_or_dies_is_reported_and_tried_again(
    boat, monkeypatch, caplog, script, said
):
    children = stand_in_solver(monkeypatch, script)
    monkeypatch.setattr(policy_jobs, "FIRST_RETRY_S", 0)
    with closing(policy_jobs.PolicyJobs(boat, "unused")) as policies:
        policies.ask_for(Climate(39))
        eventually(lambda: len(children) > 4)
        news = [each for each in policies.news() if isinstance(each, Mishap)]
    assert [(each.code, said in each.detail) for each in news] == [("policy-missing", True)]
    assert [child.poll() for child in children[:4]] == [-9] * 4
    assert said in caplog.text


@pytest.mark.parametrize(
    ("script", "said"),
    [(HANG, "no answer"), (DIE, "leg solver"), (f"print('junk', flush=True); {HANG}", "junk")],
)
def test_a_leg_solver_that_hangs_dies_or_babbles_is_reported_and_replaced(
    monkeypatch, caplog, script, said
):
    children = stand_in_solver(monkeypatch, script)
    with closing(leg_jobs.LegJobs("unused", needed=True)) as legs:
        for leg in (("first",), ("second",)):
            legs.ask_for(leg)
            [answer] = eventually(legs.news)
            assert (answer.leg, answer.policy) == (leg, None)
    assert len(children) >= 2
    assert said in caplog.text


def test_a_chart_that_cannot_be_drawn_is_reported_and_spares_the_orders(
    tmp_path, monkeypatch, caplog
):
    with served(tmp_path) as web, monkeypatch.context() as patch:
        patch.setattr("autopilot.web.charts.draw", lambda *_: 1 / 0)
        display = Display(web.address)
        eventually(lambda: "The chart task failed" in caplog.text)
        assert web.client.request("GET", "/api/chart")[0] == 500
        assert "The web task failed" in caplog.text
        assert web.client.order("standby")[0] == 200
        patch.undo()
        assert display.receive("chart")
        display.close()


@pytest.mark.parametrize(
    ("method", "error"),
    [
        ("autopilot.daemon.recorder._Files._start", "TypeError"),
        ("autopilot.messages.Memory.model_dump", "ValueError"),
        ("autopilot.daemon.ports.KeptLine._open_until_lost", "SystemExit"),
        ("autopilot.web.feed.Feed.follow_state", "SystemExit"),
    ],
    ids=["recorder", "memory", "port", "web"],
)
@pytest.mark.long
def test_a_thread_that_fails_raises_an_alarm_and_goes_back_to_work(tmp_path, method, error):
    environment = failing_once(tmp_path, method, error)
    with (tmp_path / "sitecustomize.py").open("a") as code:
        # Only off the main thread, and with no long wait to record again.
        code.write(
            "import threading, autopilot.daemon.recorder as r\nr.RETRY_S = 0\n"
            "setattr(owner, name, lambda *a: (sound if threading.current_thread()"
            " is threading.main_thread() else failing)(*a))\n"
        )
    (tmp_path / "fail").touch()
    with on_the_bench(tmp_path, **environment) as bench:
        eventually(lambda: "task failed" in bench.pilot.log.read_text())
        eventually(lambda: "task-failed" in alarms(bench.pilot))
        engage(bench.pilot)
        memory = tmp_path / "state/memory.json"
        eventually(lambda: memory.exists() and '"route", ' in memory.read_text())
        eventually(lambda: any(tmp_path.glob("state/recordings/*")))
    assert f"{error}: a bit has flipped" in bench.pilot.log.read_text()


@pytest.mark.long
def test_a_web_thread_that_hangs_sounds_the_alarm_command(tmp_path):
    code = (
        "import time, autopilot.daemon.loop as loop, autopilot.web.history as history\n"
        "loop.WEB_HUNG_S = 2\nhistory.History.as_json = lambda _: time.sleep(200)\n"
    )
    heard = tmp_path / "heard"
    settings = {"alarms": {"command": ["sh", "-c", f'echo "$AUTOPILOT_ALARM_TEXT" >>{heard}']}}
    with on_the_bench(tmp_path, settings=settings, **sabotaged(tmp_path, code)) as bench:
        bench.pilot.state()
        with pytest.raises(ConnectionError):
            Client(bench.pilot.address, 0.2).request("GET", "/api/history")
        eventually(lambda: heard.exists() and "stopped answering" in heard.read_text())


@pytest.mark.parametrize("method", ["tick", "state"])
@pytest.mark.long
def test_an_exception_in_the_tick_releases_the_drive_and_sounds_the_alarm(tmp_path, method):
    heard = tmp_path / "heard"
    tell = f'sleep 0.2; echo "$AUTOPILOT_ALARM $AUTOPILOT_ALARM_TEXT" >>{heard}'
    settings = {"alarms": {"command": ["sh", "-c", tell]}}
    environment = failing_once(tmp_path, f"autopilot.pilot.Pilot.{method}")
    with on_the_bench(tmp_path, speed=1, settings=settings, **environment) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.world.drive.holding)
        sail_on(bench, 0.5)
        with bench.rig.stepping:
            (tmp_path / "fail").touch()
            assert bench.pilot.process.wait(60) == 1
            bench.world.step(b"", bench.rig.drive.read())
            assert not bench.world.drive.holding
    assert "stalled Take the helm. The pilot has failed and let go" in heard.read_text()
    assert "a bit has flipped" in bench.pilot.log.read_text()


def test_a_standby_that_the_tick_died_of_is_not_undone_by_resume(tmp_path):
    code = (
        "import autopilot.pilot as p\ntick = p.Pilot.tick\n"
        "p.Pilot.tick = lambda pilot, inbox: 1 / 0 if any("
        "order.command == 'standby' for order in inbox.orders) else tick(pilot, inbox)\n"
    )
    with on_the_bench(tmp_path, {"crew": {"resume": True}}, **sabotaged(tmp_path, code)) as bench:
        engage(bench.pilot)
        with pytest.raises(Exception, match="does not answer"):
            bench.pilot.order("standby")
        assert bench.pilot.process.wait(60) == 1
    assert '"mode": "standby"' in (tmp_path / "state/memory.json").read_text()
