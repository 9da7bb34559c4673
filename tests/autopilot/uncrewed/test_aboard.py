"""An uncrewed boat's fittings and commands, through the real daemon."""

import json
import re
import subprocess
import sys
from pathlib import Path

import click
import pytest
from evdev import ecodes

from autopilot.config.boat import load_boat
from autopilot.config.joystick import Joystick
from autopilot.daemon.joystick import QUIET_S, JoystickLine
from autopilot.hosts.child import free_address
from hil import Scenario, load_scenario
from hil.devices import Keypad
from hil.rig import Rig
from policies import InputError
from policies.units import DEGREE
from tests.autopilot.dockside.test_setting_up import command
from tests.autopilot.web.test_cockpit import phone, says
from tests.browser import chromium, cut_off
from tests.processes import autopilot, engage, eventually, on_the_bench, started
from tests.robots import ROBOT, place

STICKS = {"switch": "ABS_Z", "sheet": "ABS_Y"}
MANUAL = Path(__file__).parents[3] / "docs" / "uncrewed.md"


def spelt(orders):
    return [order.model_dump(exclude_none=True) for order in orders]


def test_the_sticks_give_orders_while_the_switch_is_on_and_they_are_alive(tmp_path):
    pad = Keypad(tmp_path / "js")
    line = JoystickLine(Joystick(device=pad.path, reverse=["sheet"], **STICKS), Path("boat.yaml"))
    eventually(lambda: pad.move(ecodes.ABS_X, 0.5) or line.orders(0, stale=False))
    pad.move(ecodes.ABS_Y, 1)
    pad.move(ecodes.ABS_Z, 1)
    taken = [{"command": "manual", "rudder": 0.5, "sheet": 0.0}]
    assert spelt(line.orders(1, stale=False)) == spelt(line.orders(2, stale=False)) == taken
    assert line.orders(2 + QUIET_S, stale=False) == []
    pad.move(ecodes.ABS_Z, -1)
    assert spelt(line.orders(20, stale=False)) == [{"command": "manual", "on": False}]
    line.close()
    pad.close()


def test_after_standby_the_switch_must_go_off_and_a_burst_is_read_to_its_end(tmp_path):
    pad = Keypad(tmp_path / "js")
    line = JoystickLine(Joystick(device=pad.path, switch="ABS_Z"), Path("boat.yaml"))
    eventually(lambda: pad.move(ecodes.ABS_Z, 1) or line.orders(0, stale=False))
    line.bar()
    pad.move(ecodes.ABS_X, 0.1)
    assert all(order.rudder is None for order in line.orders(30, stale=False))
    pad.move(ecodes.ABS_Z, -1)
    line.orders(31, stale=False)
    pad.move(ecodes.ABS_Z, 1)
    for step in range(301):
        pad.move(ecodes.ABS_X, step / 600)
    assert spelt(line.orders(32, stale=False)) == [{"command": "manual", "rudder": 0.5}]
    line.close()
    pad.close()


@pytest.mark.parametrize(
    ("keys", "said"), [({"rudder": "BTN_A"}, "no axis"), ({"sheet": "ABS_X"}, "two jobs")]
)
def test_a_joystick_that_cannot_work_is_named(keys, said):
    with pytest.raises(InputError, match=said):
        JoystickLine(Joystick(device="js", **STICKS | keys), Path("boat.yaml"))


@pytest.mark.parametrize("winch", [{}, {"type": "pwm"}, {"own_port": True}])
@pytest.mark.long
def test_a_receiver_takes_her_over_and_the_sheet_goes_out_when_the_daemon_dies(tmp_path, winch):
    pad, plan = Keypad(tmp_path / "js"), ROBOT | {"winch": winch}
    settings = {"joystick": {"device": str(pad.path), **STICKS}}
    with on_the_bench(tmp_path, plan, 2, settings) as bench:
        world = bench.world
        engage(bench.pilot, "heading")
        pad.move(ecodes.ABS_X, 0.2)
        pad.move(ecodes.ABS_Y, -1)
        pad.move(ecodes.ABS_Z, 1)
        eventually(lambda: abs(world.drive.rudder - 6 * DEGREE) < 0.3 * DEGREE)
        eventually(lambda: world.boat.sheet < 6 * DEGREE)
        bench.pilot.process.kill()
        eventually(lambda: world.boat.sheet > 84 * DEGREE)
    pad.close()


def test_check_finds_the_ends_of_the_sheet(tmp_path, monkeypatch):
    rig = Rig(Scenario.model_validate(ROBOT), tmp_path)
    answers = [1100, None, 8, 1900, None, 80, None, None]

    def crew(question, default, **_):
        if question.startswith("Sheet"):
            eventually(lambda: rig.world.drive.second_us == default)
        return answers.pop(0) or default

    monkeypatch.setattr(click, "prompt", crew)
    with rig:
        boat_file = rig.write_boat_file(web={"listen": free_address()})
        done = command("check", boat_file, "--sheet", input="y\ny\n")
    sheet = load_boat(boat_file).settings.sheet
    assert (sheet.in_us, sheet.in_deg, sheet.out_us, sheet.out_deg) == (1100, 8, 1900, 80)
    assert "go to 1900 us" in done.stdout


@pytest.mark.long
def test_station_and_a_survey_from_the_page_and_ctl(tmp_path):
    # The area is well away, so that she cannot be at the start of its first lane already.
    corners = [place(300 + corner) for corner in (0j, 20, 20 + 40j, 40j, 0j)]
    ring = [[each["lon"], each["lat"]] for each in corners]
    (area := tmp_path / "a=b.geojson").write_text(
        json.dumps({"type": "Polygon", "coordinates": [ring]})
    )
    with (
        chromium() as browser,
        on_the_bench(tmp_path, ROBOT, 2) as bench,
        phone(browser, bench, 320, 568) as page,
    ):
        at = "--at", bench.pilot.address
        eventually(lambda: bench.pilot.state()["twd_deg"] is not None)
        page.locator("#boat-tab").click()
        page.locator('[data-engage="station"]').click()
        says(page, mode="station")
        assert cut_off(page) == []
        assert all(
            each in autopilot("ctl", *at).stdout for each in ("Station", "Sheet", "inferred")
        )
        assert "Start of lane 1" in autopilot("ctl", "survey", f"{area}=4", *at).stdout
        assert "FILE=METRES" in autopilot("ctl", "survey", "bay.geojson", *at).stderr
        assert "manual" in autopilot("ctl", "manual", "-0.2,0.5", *at).stdout
        says(page, alarm_list="sticks have fallen silent")


@pytest.mark.long
def test_sim_uncrewed_shows_it_all_through_the_real_daemon(tmp_path):
    plan, address = load_scenario("uncrewed").model_dump(mode="json"), free_address()
    plan["boat_file"]["web"] = {"listen": address}
    (scenario := tmp_path / "uncrewed.yaml").write_text(json.dumps(plan))
    arguments = ["sim", scenario, "--speed=6", "--json", "--folder", tmp_path / "bench"]
    command = [sys.executable, "-m", "autopilot", *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as sim:
        assert "Start the pilot" in sim.stderr.readline()
        with started(tmp_path / "bench" / "boat.yaml", address, 6):
            result, said = sim.communicate()
    modes = iter(json.loads(result)["modes"])
    assert all(
        mode in modes for mode in ("route", "manual", "route", "station", "route", "station")
    )
    assert all(each in said for each in ("for Lane 3", "for Home; lost-contact")), said


@pytest.mark.long
def test_the_manuals_program_hosts_the_pilot_with_its_policies(tmp_path):
    boat_file, program = re.findall(r"```\w+\n(.*?)```", MANUAL.read_text(), re.S)[-2:]
    (tmp_path / "boat.yaml").write_text(boat_file)
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert re.fullmatch(r"At the mark in \d+ s, by the (radial|shifting) policy\n", done.stdout), (
        done
    )
