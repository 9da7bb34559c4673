"""What the page says at the moments that matter, in Chromium and against the real daemon."""

import re

import pytest
from playwright.sync_api import expect

from tests.autopilot.web.test_page import answer, engage, press
from tests.browser import PHONE, WiFi, chromium, cut_off, opened
from tests.processes import autopilot, autopilot_json, eventually, on_the_bench, sail_on
from tests.sailing import STEADY, mark

TACK_DUE = {
    "start": {"heading_deg": 300},
    "wind": STEADY,
    "marks": [mark(70, 3000) | {"name": "North Bell"}],
    "crew": {"tack": "confirm"},
}
LONG_ROUTE = [mark(270, 5000 + 500 * at) | {"name": f"Buoy {at + 1}"} for at in range(30)]


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def phone(browser, bench, width=390, height=750):
    device = PHONE | {"viewport": {"width": width, "height": height}}
    return opened(browser, f"http://{bench.pilot.address}/", device)


def says(page, **parts):
    for name, text in parts.items():
        expect(page.locator(f"#{name.replace('_', '-')}")).to_contain_text(text, ignore_case=True)


def view(page, name):
    page.locator(f"[data-show={name}]").click()


def gpx(lat, lon):
    text = f'<gpx version="1.1"><rte><rtept lat="{lat}" lon="{lon}"><name>Far</name></rtept></rte></gpx>'  # noqa: E501
    return {"name": "far.gpx", "mimeType": "application/gpx+xml", "buffer": text.encode()}


@pytest.mark.long
def test_two_phones_name_each_stage_of_a_manoeuvre(browser, tmp_path):
    plan = TACK_DUE | {"start": {"heading_deg": 315}, "marks": [mark(25, 700), mark(90, 3000)]}
    with (
        on_the_bench(tmp_path, plan, 2, {"manoeuvres": {"warning_s": 120}}) as bench,
        phone(browser, bench) as one,
        phone(browser, bench, 320, 520) as other,
    ):
        engage(one, "route")
        says(other, next_stage="Waiting for you", next_title=re.compile(r"Tack in \d+ s\?"))
        assert cut_off(other) == []
        press(one, "Confirm")
        says(other, next_stage="Confirmed")
        expect(other.locator("#confirm")).to_be_disabled()
        press(other, "Cancel")
        says(one, next_stage="Tack cancelled", next_title="Standing on")
        expect(one.locator("#confirm")).to_be_hidden()
        assert "tack now" not in autopilot("ctl", "--at", bench.pilot.address).stdout
        press(one, "Go round")
        answer(one, "Tack now")
        says(other, next_stage="Under way", next_title="Tacking")


@pytest.mark.long
def test_a_turn_that_leaves_the_route_says_so_on_every_phone_and_has_a_way_back(browser, tmp_path):
    with on_the_bench(tmp_path, speed=2) as bench, phone(browser, bench) as one:
        engage(one, "route")
        press(one, "1 degree to starboard")
        with phone(browser, bench) as other:
            says(other, left_route="left the route", mode="wind")
            press(other, "Resume route")
        says(one, mode="route")
        expect(one.locator("#left-route")).to_be_hidden()
        assert (
            "left the route" in autopilot("ctl", "adjust", "1", "--at", bench.pilot.address).stdout
        )


@pytest.mark.long
def test_a_tactician_gets_one_instruction_in_every_view_and_hears_the_link_go(browser, tmp_path):
    with on_the_bench(tmp_path, TACK_DUE, 1, {"drive": None}) as bench:
        wifi = WiFi(bench.pilot.address)
        with opened(browser, wifi.url) as page:
            for name in ("chart", "helm"):
                view(page, name)
                says(page, next_title=re.compile(r"^Tack now, to 0[67]\d°T$"))
                expect(page.locator("#next-title")).to_be_in_viewport(ratio=1)
            assert not re.search("On course|Up |Down |Steer", page.locator("body").inner_text())

            bench.pilot.order("drop-mark", mark={"lat": 50.6, "lon": -2.0})
            says(page, next_title=re.compile(r"^◀ Down \d+°, to 2[67]\d°T$"))
            with wifi.out():
                says(page, no_link="Do not steer by this advice")
                tones = page.evaluate("tones")
                eventually(lambda: page.wait_for_timeout(100) or page.evaluate("tones") > tones)
                press(page, "Hush")
                expect(page.locator("#hush")).to_be_hidden()


@pytest.mark.long
def test_alarms_start_with_what_to_do_and_the_hidden_ones_are_counted(browser, tmp_path):
    with on_the_bench(tmp_path, speed=3) as bench, phone(browser, bench, 320, 520) as page:
        engage(page, "heading")
        bench.pilot.order("set", settings={"shallow_m": 3})
        says(page, notice="There is no depth")
        press(page, "OK")
        expect(page.locator("#notice")).to_be_hidden()

        with bench.rig.stepping:
            bench.rig.nmea = None
        shown = page.locator("#alarm li:visible")
        expect(shown.first).to_have_text(re.compile("^Go to standby and take the helm"))
        assert bench.world.drive.holding
        says(page, next_title="Not steering")

        def all_counted():
            hidden = len(bench.pilot.state()["alarms"]) - shown.count()
            return hidden > 1 and page.locator("#more-alarms").inner_text() == f"+{hidden} more"

        eventually(all_counted)
        expect(page.locator("#more-alarms")).to_be_in_viewport(ratio=1)
        press(page, "more")
        eventually(lambda: shown.count() == len(bench.pilot.state()["alarms"]))
        expect(page.locator("#standby")).to_be_in_viewport(ratio=1)


@pytest.mark.long
def test_the_land_alarm_counts_down(browser, tmp_path):
    wall = [(-900, -350), (900, -350), (0, -900)]
    plan = {"coast": {"islands": [wall]}, "marks": [], "wind": STEADY}
    with on_the_bench(tmp_path, plan, speed=2) as bench, phone(browser, bench) as page:
        engage(page, "heading")
        says(page, alarm=re.compile(r"Turn away\..* \d+ s in hand"))

        def in_hand():
            return int(re.search(r"(\d+) s in hand", page.locator("#alarm").text_content())[1])

        first, then = in_hand(), bench.world.t
        sail_on(bench, 12)
        assert first - in_hand() == pytest.approx(bench.world.t - then, abs=5)


@pytest.mark.long
def test_a_change_of_route_is_shown_first_and_undo_takes_back_only_the_last(browser, tmp_path):
    with (
        on_the_bench(tmp_path, {"marks": LONG_ROUTE, "wind": STEADY}, speed=2) as bench,
        phone(browser, bench) as page,
    ):
        order, state = bench.pilot.order, bench.pilot.state
        engage(page, "route")
        order("go-to-mark", number=20)
        view(page, "route")
        expect(page.locator('#marks [aria-current="true"]')).to_contain_text("Buoy 20")
        expect(page.locator('#marks [aria-current="true"]')).to_be_in_viewport(ratio=1)

        page.locator("#file").set_input_files(gpx(37.8, -122.4))
        says(page, progress="Reading far.gpx")
        says(page, toast=re.compile(r"Far is 4,\d+ nm away"))
        page.locator("#file").set_input_files(gpx(49.0, -1.9))
        says(
            page, details=re.compile(r"Next is Far, 96.\d nm on 180°T.*long way.*turn \d+° to port")
        )
        answer(page, "Back")
        assert state()["marks"] == 30

        press(page, "Skip mark")
        says(page, details="Next is Buoy 21")
        answer(page, "Skip it")
        says(page, mark_name="Buoy 21")
        press(page, "Undo")
        says(page, question="Undo skipping Buoy 20?")
        order("remove-mark", number=1)
        answer(page, "Undo it")
        says(page, toast="changed again")
        for marks, name in ((30, "Buoy 21"), (30, "Buoy 20")):
            press(page, "Undo")
            answer(page, "Undo it")
            eventually(
                lambda m=marks, n=name: (state()["marks"], state()["mark"]["name"]) == (m, n)
            )
            page.wait_for_timeout(500)

        order("go-to-mark", number=30)
        says(page, mark_name="Buoy 30")
        press(page, "Skip mark")
        says(page, details="No mark is left")
        answer(page, "Skip it")
        says(page, next_reason="The last mark was skipped.")


@pytest.mark.long
def test_a_wrong_token_is_named_and_a_stale_link_does_not_lock_the_phone_out(browser, tmp_path):
    with (
        on_the_bench(tmp_path, settings={"web": {"hosts": ["pilot.example"]}}) as bench,
        phone(browser, bench) as page,
    ):
        says(page, locked="needs its token")
        page.locator("#token").fill("not-the-right-token")
        press(page, "Unlock")
        says(page, locked="That token is wrong")
        page.locator("#token").fill(autopilot_json("link", bench.boat_file)["links"][-1])
        press(page, "Unlock")
        says(page, mode="standby")

        page.goto(f"http://{bench.pilot.address}/#token=from-last-season-0000")
        says(page, toast="out of date")
        page.reload()
        says(page, mode="standby")
        expect(page.locator("#locked")).to_be_hidden()


@pytest.mark.long
def test_an_absent_sensor_and_an_unready_drive_are_marked(browser, tmp_path):
    plan = {"instruments": {"wind": {"hz": 0}}, "faults": [{"kind": "drive-silent", "at_s": 0}]}
    with on_the_bench(tmp_path, plan) as bench, phone(browser, bench) as page:
        says(page, notice="The drive is not ready", wind_angle="no vane")
        expect(page.locator("[data-engage=heading]")).to_contain_text("No drive")
        press(page, "1 more")
        says(page, notice="No wind instrument has been heard")
        view(page, "boat")
        expect(page.locator("#tables tr.bad")).to_contain_text(["absent", "not ready"])


@pytest.mark.parametrize("settings", [{}, {"drive": None}], ids=["drive", "tactician"])
@pytest.mark.long
def test_no_text_is_cut_in_any_view(browser, tmp_path, settings):
    with on_the_bench(tmp_path, TACK_DUE, 1, settings) as bench, phone(browser, bench) as page:
        says(page, next_title="Tack now")
        for width, height in ((320, 520), (390, 750), (1280, 760)):
            page.set_viewport_size({"width": width, "height": height})
            assert cut_off(page) == []
        if not settings:
            engage(page, "route")
        for width, height in ((320, 520), (390, 750)):
            page.set_viewport_size({"width": width, "height": height})
            for name in ("chart", "route", "race", "boat", "helm"):
                view(page, name)
                assert cut_off(page) == [], (width, name)


@pytest.mark.long
def test_the_crew_says_what_they_expect_from_the_page_and_from_ctl(browser, tmp_path):
    plan = {"start": {"heading_deg": 315}, "wind": STEADY, "marks": []}
    with on_the_bench(tmp_path, plan, 20, {"drive": None}) as bench, phone(browser, bench) as page:
        view(page, "race")
        expect(page.locator("#outlook")).to_contain_text("steady", timeout=60_000)
        page.locator('[data-expect="-1"]').click()
        says(page, expected="You expect")
        assert bench.pilot.state()["outlook"]["expected"]["turn_deg"] < -5
        assert cut_off(page) == []
        autopilot("ctl", "expect", "right=30,60", "--at", bench.pilot.address)
        says(page, expected="right in")
        press(page, "Neither")
        eventually(lambda: bench.pilot.state()["outlook"]["expected"] is None)


@pytest.mark.long
def test_a_start_and_a_course_from_the_page_and_from_ctl(browser, tmp_path):
    plan = {"start": {"heading_deg": 315}, "wind": STEADY, "marks": []}
    with on_the_bench(tmp_path, plan, 2, {"drive": None}) as bench, phone(browser, bench) as page:
        state, start = bench.pilot.state, bench.world.scenario.start.position
        eventually(lambda: state()["twd_deg"] is not None and state()["lat"])
        view(page, "race")
        press(page, "Ping Boat")
        expect(page.locator("[data-ping=boat]")).to_have_attribute("aria-pressed", "true")

        def ctl(*words):
            return autopilot("ctl", *words, "--at", bench.pilot.address)

        for end, place in (("boat", 300 + 0j), ("pin", 350 - 500j)):
            assert ctl("start-line", "{}={},{}".format(end, *start.moved(place))).returncode == 0
        press(page, "Five minutes")
        says(page, next_stage="Start in 4:5", next_title="Burn", next_reason="pin end")
        press(page, "Sync")
        eventually(lambda: state()["start"]["seconds"] > 298)
        assert re.search(r"Start +gun in .* to burn, pin end favoured", ctl().stdout)

        page.locator("#course-bearing").fill("10")
        press(page, "Gate")
        press(page, "Windward-leeward")
        says(page, details="Next is Windward")
        answer(page, "Set it")
        view(page, "route")
        expect(page.locator("#marks li")).to_contain_text(
            ["Windward", "Gate", "Windward", "Finish"]
        )
        said = ctl("course", "0,0.5", "--shape=triangle", "--laps=1", "--preview").stdout
        assert (said.startswith("Next is Windward"), state()["marks"]) == (True, 4)
        ctl("course", "0,0.5", "--shape=triangle", "--laps=1")
        says(page, marks="Wing")
        ctl("start-timer", "off")
        view(page, "helm")
        says(page, helm_figures=re.compile(r"Target\d\.\d.*VMG\d\.\d.*Port lay\d+:\d\d"))


@pytest.mark.long
def test_with_no_mark_it_still_says_lifted_or_headed(browser, tmp_path):
    wind = STEADY | {"changes": [{"at_s": 230, "over_s": 5, "veer_deg": -10}]}
    plan = {"start": {"heading_deg": 305}, "wind": wind, "marks": []}
    with on_the_bench(tmp_path, plan, 10, {"drive": None}) as bench, phone(browser, bench) as page:
        says(page, next_stage="No route", next_title=re.compile(r"Headed \d+°"))
