"""Headless Chromium, the real daemon and the simulator."""

import re
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

from hil.sentences import seal
from tests.browser import LAPTOP, WiFi, chromium, opened
from tests.processes import autopilot, autopilot_json, eventually, on_the_bench, sail_on
from tests.sailing import STEADY, degrees_between, mark

MARKUP = '<img src=x onerror="document.title=1">&amp;'
GPX = f"""<gpx version="1.1">
<rte><name>Short</name><rtept lat="50.61" lon="-1.9"/></rte>
<rte><name>Long</name><rtept lat="50.62" lon="-1.9"><name><![CDATA[{MARKUP}]]></name></rtept>
<rtept lat="50.63" lon="-1.9"><name>Second</name></rtept></rte></gpx>"""
SCREENS = [(320, 520), (390, 750), (800, 360), (1280, 760)]


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def press(page, name):
    page.get_by_role("button", name=name).click()


def answer(page, name, closes=True):
    """A question is deaf at first, against double taps."""
    expect(page.locator("#sheet").get_by_role("button", name=name)).to_be_visible()
    page.wait_for_timeout(450)
    page.locator("#sheet").get_by_role("button", name=name).click()
    if closes:
        expect(page.locator("#sheet")).to_be_hidden()


def engage(page, mode):
    def engaged():
        press(page, re.compile(f"Engaged? ?{mode}", re.IGNORECASE))
        page.wait_for_timeout(500)
        return page.locator("#mode").text_content() == mode

    eventually(engaged)


def test_engage_adjust_confirm_acknowledge_and_standby(browser, tmp_path):
    plan = {
        "start": {"heading_deg": 300},
        "wind": STEADY,
        "marks": [mark(70, 3000)],
        "crew": {"tack": "confirm"},
    }
    with (
        on_the_bench(tmp_path, plan, speed=2) as bench,
        opened(browser, f"http://{bench.pilot.address}/") as page,
    ):
        engage(page, "heading")
        eventually(lambda: bench.world.drive.holding)
        course = bench.pilot.state()["course_deg"]
        for button in ("10 degrees to starboard", "1 degree to port", "1 degree to port"):
            press(page, button)
        eventually(lambda: degrees_between(bench.pilot.state()["course_deg"], course + 8) < 0.5)

        engage(page, "route")
        expect(page.locator("#next-title")).to_have_text("Tack now?")
        expect(page.locator("#next-reason")).to_contain_text("The mark is fetched on port.")
        sail_on(bench, 4)
        assert not bench.world.crossings
        press(page, "Confirm")
        assert eventually(lambda: bench.world.crossings)[0].turn == "tack"

        tones = page.evaluate("tones")
        with bench.rig.stepping:
            cable, bench.rig.nmea = bench.rig.nmea, None
        expect(page.locator("#alarm")).to_contain_text("There is no GPS fix.")
        eventually(lambda: page.evaluate("tones") > tones + 1)
        for width, height in SCREENS:
            page.set_viewport_size({"width": width, "height": height})
            expect(page.locator("#standby")).to_be_in_viewport(ratio=1)
            expect(page.locator("#acknowledge")).to_be_in_viewport()
        bench.rig.nmea = cable
        eventually(lambda: set(bench.pilot.state()["sensors"].values()) == {"ok"})
        press(page, "Silence")
        eventually(lambda: not bench.pilot.state()["alarm_sounding"])

        # Even with a question open.
        press(page, "Go round")
        press(page, "Standby")
        expect(page.locator("#mode")).to_have_text("standby")
        eventually(lambda: not bench.world.drive.holding)


@pytest.mark.long
def test_a_lost_link_shows_and_no_order_arrives_late(browser, tmp_path):
    with on_the_bench(tmp_path, speed=1) as bench:
        wifi = WiFi(bench.pilot.address)
        with opened(browser, wifi.url) as page:
            engage(page, "heading")
            course = bench.pilot.state()["course_deg"]
            with wifi.out():
                # Before the page can know, so this one is sent.
                page.evaluate("document.querySelector('[data-adjust=\"10\"]').click()")
                expect(page.locator("#no-link")).to_contain_text("may still be steering")
                expect(page.locator("#numbers")).to_have_css("filter", "grayscale(1)")
                expect(page.get_by_role("button", name="10 degrees to port")).to_be_disabled()
                press(page, "Standby")
                expect(page.locator("#toast")).to_contain_text("Disengage the drive by hand")
                page.wait_for_timeout(500)
            expect(page.locator("#no-link")).to_be_hidden()
            sail_on(bench, 1)
            state = bench.pilot.state()
            assert state["mode"] == "heading"
            assert degrees_between(state["course_deg"], course) < 3
            assert b'"adjust"' in wifi.delivered


@pytest.mark.long
def test_silence_is_shown_within_two_seconds_by_the_pages_own_clock(browser, tmp_path):
    with on_the_bench(tmp_path, speed=1) as bench:
        wifi = WiFi(bench.pilot.address)
        with opened(browser, wifi.url) as page:
            page.clock.install()
            page.reload()
            page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 5)
            eventually(lambda: page.clock.run_for(100) or page.locator("#no-link").is_hidden())
            with wifi.out():
                page.wait_for_timeout(1000)
                page.clock.run_for(2000)
                assert page.locator("#no-link").is_visible()


@pytest.mark.long
def test_the_crews_route_and_response_survive_a_restart_and_names_stay_text(browser, tmp_path):
    with (
        on_the_bench(tmp_path, speed=1) as bench,
        opened(browser, f"http://{bench.pilot.address}/", LAPTOP) as page,
    ):
        page.locator("[data-show=boat]").click()
        press(page, "Economy")
        expect(page.locator("#tables")).to_contain_text("Motor current")
        page.locator("[data-show=route]").click()
        file = {"name": "race.gpx", "mimeType": "application/gpx+xml", "buffer": GPX.encode()}
        page.locator("#file").set_input_files(file)
        answer(page, "Long: 2 marks", closes=False)
        answer(page, "Replace it")
        expect(page.locator("#mark-name")).to_have_text(MARKUP)
        expect(page.locator("#marks")).to_contain_text(MARKUP)
        press(page, "Skip mark")
        expect(page.locator("#question")).to_contain_text(MARKUP)
        assert page.locator("img").count() == 0
        answer(page, "Skip it")
        expect(page.locator("#mark-name")).to_have_text("Second")
        press(page, "Drop mark")
        answer(page, "Add at the end")
        eventually(lambda: bench.pilot.state()["marks"] == 3)

        bench.pilot.process.terminate()
        bench.pilot.process.wait()
        expect(page.locator("#no-link")).to_be_visible()
        with bench.restart() as again:
            state = again.state()
            assert (state["marks"], state["mark"]["name"], state["response"]) == (3, "Second", 0)
            expect(page.locator("#no-link")).to_be_hidden()
    assert autopilot_json("replay", tmp_path / "state/recordings")["duration_s"] > 2


def test_with_no_drive_it_is_a_tactician_behind_its_token_and_red_at_night(browser, tmp_path):
    plan = {"start": {"heading_deg": 300}, "wind": STEADY, "marks": [mark(70, 3000)]}
    settings = {"drive": None, "web": {"hosts": ["pilot.example"]}}
    with (
        on_the_bench(tmp_path, plan, 2, settings) as bench,
        opened(browser, f"http://{bench.pilot.address}/") as page,
    ):
        expect(page.locator("#locked")).to_be_visible()
        page.goto(autopilot_json("link", bench.boat_file)["links"][-1])
        expect(page.locator("#mode")).to_have_text("Tactician")
        expect(page.locator("#next-title")).to_contain_text("Tack now")
        expect(page.locator("#controls")).to_be_hidden()
        assert autopilot_json("ctl", "--boat", bench.boat_file)["drive"]["type"] is None

        press(page, "Night")
        page.reload()
        expect(page.locator("#mode")).to_have_text("Tactician")
        page.screenshot(path=tmp_path / "night.png")
        red, green, blue = np.moveaxis(imread(tmp_path / "night.png")[..., :3], 2, 0)
        assert (red.max(), green.max(), blue.max()) == (1, 0, 0)


@pytest.mark.long
def test_a_log_plays_on_the_page_and_takes_no_orders(browser, tmp_path):
    log = tmp_path / "day.nmea"
    fixes = (f"GPRMC,1200{s:02},A,5000.{s:03},N,00100.000,W,3.6,0,010626,,,A" for s in range(40))
    log.write_bytes(b"".join(map(seal, fixes)))
    command = [sys.executable, "-m", "autopilot", "replay", log, "--serve", "--speed=20"]
    player = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env={"PATH": ""})
    try:
        with opened(browser, player.stderr.readline().split()[-1]) as page:
            expect(page.locator("#mode")).to_have_text("Replay")
            expect(page.locator("#speed")).to_have_text("3.6")
            expect(page.locator("#mode-note")).to_have_text("The log has ended.")
            expect(page.locator("#standby")).to_be_hidden()
    finally:
        player.terminate()
    assert player.wait(30) == 0


@pytest.mark.long
def test_the_turn_at_a_mark_is_announced(browser, tmp_path):
    marks = [mark(300, 420), mark(240, 3000)]
    plan = {"start": {"heading_deg": 300}, "wind": STEADY, "marks": marks}
    with (
        on_the_bench(tmp_path, plan, 2, {"manoeuvres": {"warning_s": 120}}) as bench,
        opened(browser, f"http://{bench.pilot.address}/") as page,
    ):
        engage(page, "route")
        expect(page.locator("#next-title")).to_have_text(re.compile(r"Turn in \d+ s"))
        expect(page.locator("#next-reason")).to_have_text(re.compile(r"\d+° to port"))


@pytest.mark.long
def test_jogging_motoring_settings_magnetic_bearings_and_man_overboard(browser, tmp_path):
    plan = {
        "start": {"heading_deg": 270, "variation_deg": 20},
        "boat": {"polar_known": False},
        "spells": [{"at_s": 0, "motor_kn": 7}],
        "wind": STEADY | {"speed_kn": 2},
    }
    with (
        on_the_bench(tmp_path, plan, speed=2) as bench,
        opened(browser, f"http://{bench.pilot.address}/", LAPTOP) as page,
    ):
        state = bench.pilot.state
        page.get_by_role("button", name="move the rudder to port").hover()
        page.mouse.down()
        eventually(lambda: bench.world.drive.holding)
        page.mouse.up()
        eventually(lambda: not bench.world.drive.holding)

        page.locator("#motoring").get_by_role("button", name="Yes").click()
        engage(page, "heading")
        expect(page.locator("#mode-note")).to_have_text("Under motor")
        press(page, "Boat")
        press(page, "Shallow")
        answer(page, "3 m")
        press(page, "Hold the leg")
        eventually(
            lambda: (
                (state()["settings"]["shallow_m"], state()["settings"]["hold_track"]) == (3, True)
            )
        )
        expect(page.locator("#polar-table tr")).to_have_count(14)
        with page.expect_download() as download:
            press(page, "Export")
        assert download.value.path().read_text().startswith("TWA\\TWS")

        expect(page.locator("#course")).to_have_attribute("data-unit", "T")
        press(page, "Magnetic")
        expect(page.locator("#course")).to_have_attribute("data-unit", "M")
        shown = float(page.locator("#course").text_content()[:3])
        assert degrees_between(shown, state()["course_deg"] - 20) < 2
        said = autopilot("ctl", "--magnetic", "--at", bench.pilot.address).stdout
        assert degrees_between(float(re.search(r"Course +(\d+)°M", said)[1]), shown) < 2

        press(page, "Man overboard")
        expect(page.locator("#casualty-way")).to_have_text(re.compile(r"\d{3}°M \d+ m"))
        autopilot_json("ctl", "man-overboard", "off", "--at", bench.pilot.address)
        expect(page.locator("#casualty")).to_be_hidden()
        autopilot_json("ctl", "set", "shallow_m=off", "--at", bench.pilot.address)
        assert autopilot_json("ctl", "settings", "--at", bench.pilot.address)["shallow_m"] == 0
