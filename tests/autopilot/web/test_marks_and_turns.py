"""The page and `ctl` tell the pilot which mark or turn the crew meant."""

import json

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from autopilot.cli import main
from autopilot.hosts.child import free_address
from autopilot.web.client import Client
from tests.autopilot.web.test_page import MARKUP, answer, press
from tests.browser import PHONE, chromium, opened
from tests.processes import eventually, on_the_bench

MARKS = [
    {"name": name, "lat": 50.7 + at / 100, "lon": -1.9}
    for at, name in enumerate(["First", MARKUP, "7", "Last"])
]


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    with on_the_bench(tmp_path_factory.mktemp("bench"), speed=1) as bench:
        yield bench


@pytest.fixture
def pilot(bench):
    eventually(lambda: bench.pilot.order("route", marks=MARKS)[0] == 200)
    eventually(lambda: bench.pilot.state()["mark_distance_m"])
    return bench.pilot


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def names(pilot):
    return [mark["name"] for mark in pilot.request("GET", "/api/chart")[1]["marks"]]


def ctl(*arguments, at=None):
    return CliRunner().invoke(main, ["ctl", *arguments, "--at", at or free_address()])


@pytest.mark.parametrize("width", [320, 390])
@pytest.mark.long
def test_the_page_acts_on_the_mark_that_it_showed(browser, pilot, width):
    phone = PHONE | {"viewport": {"width": width, "height": 600}}
    with opened(browser, f"http://{pilot.address}/", phone) as page:
        page.locator("[data-show=route]").click()
        rows = page.locator("#marks button")

        rows.filter(has_text=MARKUP).click()
        expect(page.locator("#question")).to_contain_text(MARKUP)
        expect(page.get_by_role("button", name="Remove it")).to_be_in_viewport(ratio=1)
        assert page.locator("img").count() == 0
        pilot.order("drop-mark", mark={"name": "Dropped", "lat": 50.5, "lon": -1.9})
        answer(page, "Sail to it")
        expect(page.locator("#mark-name")).to_have_text(MARKUP)

        rows.filter(has_text="Last").click()
        expect(page.locator("#question")).to_have_text("Last")
        pilot.order("remove-mark", name="First")
        answer(page, "Remove it")
        expect(rows).to_have_count(3)
        assert names(pilot) == ["Dropped", MARKUP, "7"]

        press(page, "Skip mark")
        expect(page.locator("#question")).to_contain_text("Skip")
        pilot.order("remove-mark", number=2)
        answer(page, "Skip it")
        expect(page.locator("#toast")).to_contain_text("no longer next")
        assert pilot.state()["mark"]["name"] == "7"


def test_confirm_names_the_turn_that_showed_when_it_was_pressed(browser, pilot):
    state, sent, sockets = pilot.state(), [], []

    def propose(turn):
        manoeuvre = {"turn": turn, "text": f"{turn} now", "status": "needs confirming"}
        sockets[-1].send(json.dumps({"clock": 0, "state": state | {"manoeuvre": manoeuvre}}))
        expect(page.locator("#next-title")).to_contain_text(turn, ignore_case=True)

    def take(route):
        sent.append(route.request.post_data_json)
        route.fulfill(json={"ok": True})

    with opened(browser, f"http://{pilot.address}/") as page:
        page.route("**/api/command", take)
        page.route_web_socket("**/api/live*", lambda socket: sockets.append(socket))
        page.clock.set_fixed_time(1e9)
        page.reload()
        eventually(lambda: page.wait_for_timeout(20) or sockets)
        propose("tack")
        page.locator("#confirm").hover()
        page.mouse.down()
        propose("gybe")
        page.mouse.up()
        page.locator("#confirm").tap()
        eventually(lambda: page.wait_for_timeout(20) or len(sent) == 2)
    assert sent == [{"command": "confirm", "turn": turn} for turn in ("tack", "gybe")]


def test_ctl_goes_to_a_mark_and_removes_one_by_name_or_number(pilot):
    def order(*arguments):
        return ctl(*arguments, at=pilot.address)

    assert "Mark: Last" in order("go-to-mark", "last").stdout
    assert "Mark: Last" in order("remove-mark", "1").stdout
    assert "Mark: 7" in order("go-to-mark", "3", "--mark-name", "7").stdout
    assert "Mark: Last" in order("remove-mark", "--mark-name", "7").stdout
    assert "no mark 'First'" in order("go-to-mark", "First").stderr


@pytest.mark.parametrize("details", [{}, {"turn": "tack"}, {"turn": "gybe"}])
def test_ctl_confirm_passes_the_turn(monkeypatch, details):
    sent = []
    monkeypatch.setattr(Client, "order", lambda _, command, **keys: sent.append(keys) or (200, {}))
    assert (ctl("confirm", *details.values()).exit_code, sent) == (0, [details])


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("confirm jibe", "'tack', 'gybe'"),
        ("remove-mark", "number or its name"),
        ("go-to-mark 0", "x>=1"),
        ("go-to-mark Bell --mark-name Horn", "name once"),
        ("next-mark --mark-name Bell", "goes with"),
    ],
)
def test_ctl_says_what_is_wrong_before_it_sends_anything(arguments, complaint):
    done = ctl(*arguments.split())
    assert (done.exit_code, complaint in done.stderr) == (2, True)
