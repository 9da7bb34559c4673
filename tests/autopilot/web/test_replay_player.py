"""The controls of `replay --serve`."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from autopilot.web.client import Client
from hil.world import World
from tests.autopilot.web.test_page import answer, press
from tests.browser import chromium, cut_off, opened
from tests.processes import eventually
from tests.sailing import Trip


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """It serves four minutes of a beat with one tack, at 120 s."""
    world, heard = World(Trip(45).world.scenario), []
    while world.t < 240:
        world.hand_course = 0.8 if world.t > 120 else world.hand_course
        heard.append(world.step()[0])
    (log := tmp_path_factory.mktemp("log") / "beat.nmea").write_bytes(b"".join(heard))
    command = [sys.executable, "-m", "autopilot", "replay", log, "--serve", "--speed=1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env={"PATH": ""}) as player:
        try:
            url = player.stderr.readline().split()[-1]
            client = Client(url.split("/")[2])
            eventually(lambda: client.state()["playback"]["loaded"])
            yield url, client
        finally:
            player.terminate()


def test_a_seek_shows_that_moment_and_only_the_track_before_it(served):
    client = served[1]
    for second, tack in ((200, "port"), (30, "starboard")):
        assert client.post("/api/replay", {"at_s": second, "paused": True})[0] == 200
        state, rows = client.state(), client.request("GET", "/api/history")[1]["rows"]
        assert (state["t"], state["tack"]) == (pytest.approx(second, abs=2), tack)
        assert state["t"] - 3.5 < rows[-1][0] <= state["t"]
    status, refusal = client.post("/api/replay", {"speed": 0})
    assert (status, refusal["error"][:7]) == (400, "`speed`")


@pytest.mark.long
def test_the_page_pauses_changes_speed_scrubs_and_jumps_to_a_tack(served):
    url, client = served
    client.post("/api/replay", {"at_s": 0, "paused": False})

    def playback():
        return client.state()["playback"]

    with chromium() as browser, opened(browser, url) as page:
        press(page, "Pause")
        expect(page.locator("#pause")).to_have_text("Play")
        page.locator("#scrubber").fill("200")
        expect(page.locator("#played")).to_contain_text("3:20 of")
        assert cut_off(page) == []
        press(page, "Turns")
        answer(page, "Tack to port")
        eventually(lambda: 100 < playback()["at_s"] < 120)
        press(page, "Speed")
        answer(page, "100\N{MULTIPLICATION SIGN}")
        press(page, "Play")
        expect(page.locator("#mode-note")).to_have_text("The log has ended.")
