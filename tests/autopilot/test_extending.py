"""A new mode, format or hazard is one class and one registration, and nothing else changes."""

import numpy as np
import pytest

from autopilot import Inbox, Order, Pilot
from autopilot.avoidance.guard import HAZARDS
from autopilot.avoidance.hazard import Clearance, Hazard
from autopilot.frame.demand import Bearing, Demand
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.readings import Heading
from autopilot.guidance.mode import SteeringMode
from autopilot.guidance.registry import MODES, register
from autopilot.inputs.codec import Codec
from autopilot.inputs.reader import CODECS
from autopilot.messages import ENGAGEABLE
from hil.scenario import Start
from policies.units import DEGREE
from tests.sailing import Trip, degrees_between, fault, mark
from tests.values import boat


@pytest.fixture(autouse=True)
def _registries_put_back():
    before = [(registry, [*registry]) for registry in (MODES, ENGAGEABLE, CODECS, HAZARDS)]
    yield
    for registry, entries in before:
        registry[:] = entries


class DueWest(SteeringMode):
    spec = ModeSpec("west", Need.DRIVE | Need.STEERING | Need.NORTH, fallbacks=("hold",))

    def demand(self, estimate, nav, turning):
        return Demand(Bearing(270 * DEGREE))


class OneByteCompass(Codec):
    """Each byte of 128 or more is a heading, in tens of degrees above that."""

    def decode(self, t, data):
        headings = [(byte - 128) * 10 * DEGREE for byte in data if byte >= 128]
        return [("toy", 0, (Heading(heading, magnetic=False),)) for heading in headings]


class Whale(Hazard):
    """It swims north at a knot, across the track of a boat that reaches west from the start."""

    keep = 25.0

    @classmethod
    def fit(cls, boat):
        return cls()

    @staticmethod
    def place(t):
        return complex(-20, -150) + 0.5 * t

    def clearance(self, view, tracks, times, too_near, enough):
        whale = self.place(view.estimate.t + times) - Start().position.offset_to(view.position)
        away = np.abs(tracks - whale)
        fouled_at = np.where(away <= too_near, times, np.inf).min(axis=1)
        return Clearance(away.min(axis=1), away[:, -1], fouled_at)


def test_a_new_mode_is_engaged_steered_stepped_down_from_and_resumed():
    with pytest.raises(ValueError, match="wind, route or station"):
        Order(command="engage", mode="west")
    register(DueWest)

    faults = [fault("host-dead", 30, 1), fault("drive-overheated", 50)]
    trip = Trip(60, crew={"resume": True}, faults=faults).sail_to(5)
    assert trip.order("engage", mode="west")
    assert (trip.sail_to(49).state["mode"], degrees_between(trip.heading, 270) < 5) == (
        "west",
        True,
    )
    assert (trip.sail_to(56).state["rudder_held"], trip.state["wanted_mode"]) == (True, "west")


def test_a_new_format_is_read_from_the_same_port_as_the_old():
    CODECS.append(OneByteCompass)

    pilot = Pilot(boat())
    for tick in range(10):
        pilot.tick(Inbox(tick / 10, [b"$VWVHW,,,,,5.0,N,,*2D\r\n" + bytes([128 + 12])]))
    state = pilot.state()
    assert (state["heading_deg"], state["stw_kn"]) == pytest.approx((120, 5), abs=0.1)
    assert state["sentences"]["sources"] == {"speed": "VWVHW", "heading": "toy"}


@pytest.mark.parametrize("known", [False, True])
def test_a_new_hazard_that_moves_is_steered_round(known):
    if known:
        HAZARDS.append(Whale)

    trip = Trip(90, "route", marks=[mark(270, 600)])
    places = [(t, trip.sail_to(t).boat.position) for t in range(70)]
    nearest = min(abs(place - Whale.place(t)) for t, place in places)
    assert (nearest > 20, "turning-away" in trip.verdict.alarms) == (known, known)
