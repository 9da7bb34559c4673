"""What the alarm command is told, and what comes of its failing."""

from contextlib import closing

import pytest

from autopilot.daemon import buzzer
from tests.processes import alarms, eventually, on_the_bench, sail_on

GPS, LOG = ({"code": code, "text": f"No {code}."} for code in ("gps-silent", "log-silent"))


def telling(heard, then="true"):
    return ["sh", "-c", f'echo "$AUTOPILOT_ALARM" >>{heard}; {then}']


def told(heard):
    return heard.read_text().split() if heard.exists() else []


def tick(new_alarms, *codes, sounding=True, acknowledged=False):
    """Gives the code to repeat and the new ones. A code in capitals has cleared."""
    listed = [{"code": code.lower(), "text": "", "active": code.islower()} for code in codes]
    repeated, new = new_alarms.update({"alarms": listed, "alarm_sounding": sounding}, acknowledged)
    return repeated and repeated["code"], [alarm["code"] for alarm in new]


@pytest.mark.parametrize("acknowledged", [True, False])
@pytest.mark.long
def test_it_is_told_a_new_alarm_while_a_graver_one_stands(tmp_path, acknowledged):
    heard = tmp_path / "heard"
    faults = [{"kind": "gps-silent", "at_s": 12}, {"kind": "log-silent", "at_s": 20}]
    settings = {"alarms": {"command": telling(heard)}}
    with on_the_bench(tmp_path, {"faults": faults}, settings=settings) as bench:
        eventually(lambda: "gps-silent" in told(heard))
        if acknowledged:
            bench.pilot.order("acknowledge")
        eventually(lambda: "log-silent" in told(heard))
        assert alarms(bench.pilot)[:2] == ["gps-silent", "log-silent"]


def test_the_newest_unacknowledged_alarm_is_repeated_and_each_is_new_once():
    from autopilot.daemon.new_alarms import NewAlarms

    new = NewAlarms()
    assert tick(new, "grave", "slight") == ("grave", ["grave", "slight"])
    assert tick(new, "grave", "slight", "third") == ("third", ["third"])
    assert tick(new, "grave", "slight", "THIRD") == ("grave", [])
    assert tick(new, "grave", "slight", "third") == ("third", ["third"])
    assert tick(new, "grave", "fourth", acknowledged=True) == ("fourth", ["fourth"])
    assert tick(new, "grave", "alarm-command-failed", "FOURTH") == ("fourth", [])
    assert tick(new, "grave", sounding=False, acknowledged=True) == (None, [])


def test_a_command_that_never_ends_is_started_again_for_a_new_alarm(tmp_path, monkeypatch):
    monkeypatch.setattr(buzzer, "REPEAT_S", 0.2)
    heard = tmp_path / "heard"
    with closing(buzzer.Buzzer(telling(heard, "exec sleep 200"))) as command:
        command.sound(GPS)
        eventually(lambda: told(heard))
        command.sound(LOG)
        eventually(lambda: told(heard) == ["gps-silent", "log-silent"])
    assert (command.trouble, command.news()) == (None, [])


def test_each_of_two_alarms_that_come_together_is_told(tmp_path):
    heard = tmp_path / "heard"
    with closing(buzzer.Buzzer(telling(heard))) as command:
        command.sound(GPS, [GPS, LOG])
        eventually(lambda: told(heard)[:2] == ["gps-silent", "log-silent"])


def test_an_alarm_that_quotes_a_damaged_file_is_still_sounded(tmp_path):
    heard = tmp_path / "heard"
    with closing(buzzer.Buzzer(telling(heard))) as command:
        command.sound({"code": "policy-damaged", "text": "It has \0 and \ud800 in it."})
        assert eventually(lambda: told(heard)) == ["policy-damaged"]


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("#!/bin/sh\nexit 3", "ended with status 3"),
        ("#!/bin/sh\nkill -9 $$", "died of signal 9"),
        ("#!/no/such/shell", "Cannot run the alarm command"),
    ],
)
@pytest.mark.long
def test_its_failure_is_an_alarm_that_can_be_acknowledged(tmp_path, script, said):
    (tmp_path / "buzz").write_text(script)
    (tmp_path / "buzz").chmod(0o755)
    (tmp_path / "state").mkdir()
    (tmp_path / "state/calibration.json").write_text("[]")
    with on_the_bench(tmp_path, settings={"alarms": {"command": [f"{tmp_path}/buzz"]}}) as bench:
        eventually(lambda: "alarm-command-failed" in alarms(bench.pilot))
        assert said in "".join(alarm["text"] for alarm in bench.pilot.state()["alarms"])
        bench.pilot.order("acknowledge")
        sail_on(bench, 2)
        assert "alarm-command-failed" not in alarms(bench.pilot)
        assert said in "".join(bench.pilot.state()["notices"])


def test_a_command_that_is_not_installed_alarms_at_the_start(tmp_path):
    with on_the_bench(tmp_path, settings={"alarms": {"command": ["no-such-buzzer"]}}) as bench:
        assert "alarm-command-failed" in alarms(bench.pilot)
