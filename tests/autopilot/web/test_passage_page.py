"""A forecast from the phone and from `ctl`, against the real daemon and its router."""

import base64
import json

import pytest
from playwright.sync_api import expect

from autopilot.web.forecast_upload import keep
from policies.files.errors import InputError
from tests.autopilot.web.test_cockpit import phone, says, view
from tests.autopilot.web.test_page import answer
from tests.browser import chromium, cut_off
from tests.forecasts import ISSUED, flow, grib
from tests.processes import (
    IMPATIENT,
    autopilot,
    autopilot_json,
    eventually,
    on_the_bench,
    sabotaged,
)
from tests.sailing import STEADY, mark
from tests.serving import served

VOYAGE = {"wind": STEADY, "marks": [mark(270, 80_000)]}


def test_a_file_that_will_not_do_is_refused(tmp_path):
    def sent(name, **options):
        data = grib(tmp_path / "a", lambda _: flow(0, 12), **options).read_bytes()
        return web.client.upload("/api/forecast", name, data)

    with served(tmp_path) as web:
        assert "not GRIB" in web.client.upload("/api/forecast", "a.txt", b"hello")[1]["error"]
        assert "does not cover the boat" in sent("far.grb", around=(10, 10))[1]["error"]
        assert sent("near.grb")[0] == 200


def test_the_newest_files_are_kept_with_the_newest_tide(tmp_path):
    def send(name, **options):
        data = grib(tmp_path / "a", lambda _: flow(0, 12), **options).read_bytes()
        body = json.dumps({"name": name, "base64": base64.b64encode(data).decode()})
        keep(body.encode(), tmp_path, {"lat": None, "lon": None, "time": "2026-06-21T11:00Z"})

    with pytest.raises(InputError, match="has ended"):
        send("old.grb", issued=ISSUED - 1e6)
    send("tide.grb", current=lambda _: flow(0, 1))
    for number in range(5):
        send(f"../{number}.grb")
    kept = sorted(path.name for path in tmp_path.rglob("forecasts/*/*.grb"))
    assert kept == [*(f"_{number}.grb" for number in range(1, 5)), "tide.grb"]


@pytest.mark.long
def test_a_forecast_from_the_phone_is_planned_by_and_outlasts_a_restart(tmp_path):
    file = grib(tmp_path / "wind.grb", lambda _: flow(50, 12))
    with (
        chromium() as browser,
        on_the_bench(tmp_path, VOYAGE, **sabotaged(tmp_path, IMPATIENT)) as bench,
        phone(browser, bench, 320, 568) as page,
    ):
        view(page, "route")
        page.locator("#show-passage").click()
        says(page, passage_note="No forecast is in use")
        page.locator("#forecast-file").set_input_files(file)
        says(page, details="Wind: 49°N to 53°N")
        answer(page, "Plan by it")
        says(
            page, passage_note="follows this plan", passage_summary="21 Jun", passage_hours="12:00"
        )
        assert any("not as forecast" in each for each in bench.pilot.state()["notices"])
        assert cut_off(page) == []

        at = "--at", bench.pilot.address
        assert len(autopilot_json("ctl", "passage", *at)["hours"]) > 5
        assert autopilot("ctl", "forecast", "off", *at).returncode == 0
        expect(page.locator("#passage-hours tr")).to_have_count(0)
        assert "Wind: 49°N" in autopilot("ctl", "forecast", file, *at).stderr
        bench.pilot.process.terminate()
        bench.pilot.process.wait()
        with bench.restart() as again:
            eventually(lambda: again.state()["passage"]["plan"])
            assert "Passage" in autopilot("ctl", *at).stdout
