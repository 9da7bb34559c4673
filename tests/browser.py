"""Headless Chromium on the helm page, and a Wi-Fi link to the pilot that can fail."""

import asyncio
import os
import shutil
import threading
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import PATIENCE_S

PHONE = {"viewport": {"width": 390, "height": 750}, "has_touch": True, "is_mobile": True}
LAPTOP = {"viewport": {"width": 1280, "height": 760}}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
COUNT_TONES = """
window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function () { window.tones++; start.call(this); };
"""


@contextmanager
def chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("needs Chromium on the PATH, or named in CHROMIUM")
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@contextmanager
def opened(browser, url, device=PHONE):
    """The page must raise no error, and ask no other host for anything."""
    context, problems = browser.new_context(**device), []
    context.set_default_timeout(PATIENCE_S * 1000)
    context.add_init_script(COUNT_TONES)
    page, home = context.new_page(), url.partition("#")[0]
    page.on("pageerror", lambda error: problems.append(error.stack))
    page.on(
        "request",
        lambda sent: sent.url.removeprefix("blob:").startswith(home) or problems.append(sent.url),
    )
    try:
        page.goto(url)
        yield page
    finally:
        context.close()
    assert not problems


class WiFi:
    """A relay on loopback. While it is out it holds what is sent, as TCP does."""

    def __init__(self, pilot_address):
        self._target = pilot_address.split(":")
        self._loop, self._working = asyncio.new_event_loop(), asyncio.Event()
        self._working.set()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        listening = asyncio.start_server(self._relay, "127.0.0.1", 0)
        server = asyncio.run_coroutine_threadsafe(listening, self._loop).result()
        self.url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/"
        self.delivered = b""

    @contextmanager
    def out(self):
        self._loop.call_soon_threadsafe(self._working.clear)
        yield
        self._loop.call_soon_threadsafe(self._working.set)

    async def _relay(self, from_phone, to_phone):
        with suppress(OSError):
            from_pilot, to_pilot = await asyncio.open_connection(*self._target)
            await asyncio.gather(
                self._carry(from_phone, to_pilot, noted=True), self._carry(from_pilot, to_phone)
            )
        to_phone.close()

    async def _carry(self, source, sink, noted=False):
        while data := await source.read(65536):
            await self._working.wait()
            sink.write(data)
            self.delivered += data * noted
        await asyncio.sleep(0.5)
        sink.close()


CUT_OFF = """() => [...document.querySelectorAll("body *:not(canvas, input)")].filter((each) => {
  const style = getComputedStyle(each), box = each.getBoundingClientRect();
  if (!box.width || !each.innerText?.trim() || style.display === "inline") return false;
  const tall = style.overflowY === "hidden" && each.scrollHeight > each.clientHeight + 3;
  return tall || each.scrollWidth > each.clientWidth + 1 || box.right > innerWidth + 1;
}).map((each) => `${each.id || each.tagName}: ${each.innerText}`)"""


def cut_off(page):
    """Lists the text that overflows its box, once the page has had time to fit it."""
    page.wait_for_timeout(500)
    return page.evaluate(CUT_OFF)
