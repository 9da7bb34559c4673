"""Keypads: the key map alone, and through a pipe to the real daemon."""

from pathlib import Path

import pytest
from evdev import ecodes as keys

from autopilot.config.buttons import Buttons
from autopilot.daemon.buttons import ButtonLine, key_codes
from autopilot.daemon.keymap import Keymap
from hil.devices import Keypad
from policies import InputError
from tests.processes import eventually, on_the_bench, sabotaged

STEERING = {"wanted_mode": "wind", "motoring": False}
STANDBY = {"wanted_mode": "standby", "motoring": False}
BOAT_FILE = Path("boat.yaml")
WEB_NEVER_ANSWERS = """
import threading
from autopilot.web.server import Server
Server._serve = lambda self: threading.Event().wait()
"""


def keymap(**own):
    return Keymap(key_codes(Buttons(device="keypad", keys=own), BOAT_FILE))


def spelt(orders):
    return [tuple(order.model_dump(exclude_none=True).values()) for order in orders]


def test_the_default_keys_and_the_owners_own():
    pad = keymap(KEY_F1="route", KEY_KP7="nothing")
    pressed = keys.KEY_KP4, keys.KEY_KP3, keys.KEY_F1, keys.KEY_KP7, keys.KEY_A, keys.KEY_KP0
    orders = [order for code in pressed for order in pad.press(0, code, STEERING)]
    assert spelt(orders) == [("adjust", -10), ("adjust", 1), ("engage", "route"), ("standby",)]


def test_a_tack_needs_its_key_held_and_is_given_once():
    pad = keymap()
    assert [*pad.press(0, keys.KEY_KPPLUS, STEERING), *pad.wait(0.5, STEERING)] == []
    assert [*pad.release(keys.KEY_KPPLUS), *pad.wait(2, STEERING)] == []
    list(pad.press(3, keys.KEY_KPPLUS, STEERING))
    assert spelt(order for t in (4.1, 6) for order in pad.wait(t, STEERING)) == [("tack",)]


def test_in_standby_a_key_jogs_while_it_is_held_and_not_for_ever():
    pad = keymap()
    assert spelt(pad.press(0, keys.KEY_KP1, STANDBY)) == [("jog", "port")]
    times = [tick / 10 for tick in range(1, 200) if list(pad.wait(tick / 10, STANDBY))]
    assert (times[:2], times[-1]) == ([0.2, 0.4], 10)
    list(pad.press(30, keys.KEY_KP6, STANDBY))
    assert spelt(pad.release(keys.KEY_KP6)) == [("jog",)]


def test_a_key_that_linux_does_not_have_is_named():
    with pytest.raises(InputError, match=r"`buttons\.keys` has 'KEY_HELM'"):
        keymap(KEY_HELM="standby")


def test_of_presses_that_waited_through_a_stall_only_standby_counts(tmp_path):
    line = ButtonLine(Buttons(device=tmp_path / "keypad"), BOAT_FILE)
    assert "not plugged in" in eventually(lambda: line.trouble)
    pad = Keypad(tmp_path / "keypad")
    eventually(lambda: not line.trouble)
    for code in (keys.KEY_KP6, keys.KEY_KP0, keys.KEY_KP7):
        pad.tap(code)
    assert spelt(line.orders(0, STEERING, stale=True)) == [("standby",)]
    pad.press(keys.KEY_KP6)
    pad.repeat(keys.KEY_KP6)
    assert spelt(line.orders(1, STEERING, stale=False)) == [("adjust", 10)]
    line.close()
    pad.close()


def test_the_buttons_engage_and_stand_by_with_the_web_server_dead(tmp_path, monkeypatch):
    pad, settings = Keypad(tmp_path / "keypad"), {"buttons": [{"device": "keypad"}]}
    monkeypatch.setattr("autopilot.hosts.child.ChildPilot.wait_until_listening", lambda _: None)
    environment = sabotaged(tmp_path, WEB_NEVER_ANSWERS)
    with on_the_bench(tmp_path, settings=settings, speed=2, **environment) as bench:
        eventually(lambda: pad.tap(keys.KEY_KP7) or bench.world.drive.holding)
        eventually(lambda: pad.tap(keys.KEY_KP0) or not bench.world.drive.holding)
    pad.close()
