"""Ships on the page and from the command line, against the real daemon."""

import json

import pytest
from playwright.sync_api import expect

from autopilot.dockside.survey import survey_log
from hil import Scenario, World
from tests.autopilot.web.test_cockpit import phone, says
from tests.autopilot.web.test_page import answer, engage, press
from tests.browser import chromium, cut_off
from tests.processes import REACH, autopilot, autopilot_json, eventually, on_the_bench
from tests.sailing import STEADY
from tests.ships import MMSI, ship

NAME = "<B>A&B</B> $(ID)"
HEAD_ON = {"wind": STEADY, "ships": [ship(-1750j, 500, 90, name=NAME)]}


@pytest.mark.long
def test_a_ship_is_warned_of_silenced_and_kept_clear_of_from_a_phone(tmp_path):
    with (
        chromium() as browser,
        on_the_bench(tmp_path, HEAD_ON, 2) as bench,
        phone(browser, bench, 320, 568) as page,
    ):
        engage(page, "route")
        says(page, alarm_list=f"Risk of collision. {NAME}", next_title="Keep clear")
        assert cut_off(page) == []
        page.locator("#alarm-ships").click()
        page.locator("#targets button").click()
        says(page, question=NAME, details="60 m")
        answer(page, "Silence")
        says(page, targets="silenced", next_title="Stand on")
        press(page, "Keep clear")
        answer(page, "Keep clear")
        says(page, next_stage="Keeping clear", next_reason=f"to starboard for {NAME}")
        expect(page.locator("#targets b b")).to_have_count(0)
        assert cut_off(page) == []


@pytest.mark.long
def test_ctl_lists_and_silences_targets_and_adds_an_obstacle(tmp_path):
    with on_the_bench(tmp_path, HEAD_ON) as bench:
        at = "--at", bench.pilot.address
        eventually(lambda: [each for each in bench.pilot.state()["traffic"] if each["name"]])
        assert autopilot("ctl", "silence-target", MMSI, *at).returncode == 0
        assert autopilot("ctl", "obstacle", "old net=50.61,-1.9,40", *at).returncode == 0
        eventually(lambda: len(bench.pilot.state()["traffic"]) == 2)
        listed = autopilot("ctl", "traffic", *at).stdout
        assert all(each in listed for each in (NAME, "danger, silenced", "old net"))
        assert "No such target" in autopilot("ctl", "silence-target", "WREN=off", *at).stderr
        assert "NAME=LAT,LON" in autopilot("ctl", "obstacle", "50,-1", *at).stderr


def test_replay_lists_each_ship_that_was_warned_of_and_check_knows_ais(tmp_path):
    world = World(
        Scenario.model_validate(REACH | HEAD_ON | {"ships": [ship(-210j, 60, 90, name=NAME)]})
    )
    (log := tmp_path / "ship.nmea").write_bytes(b"".join(world.step()[0] for _ in range(800)))
    report = tmp_path / "report.html"
    traffic = autopilot_json("replay", log, "--report", report)["traffic"]
    [meeting] = traffic["warned_of"]
    assert (traffic["heard"], meeting["name"], meeting["nearest_m"] < 40) == (1, NAME, True)
    assert "&lt;B&gt;A&amp;B" in report.read_text()
    assert json.dumps(NAME)[1:-1] in autopilot("replay", log).stdout
    assert ("AIVDM", "traffic") in survey_log(log).readings
