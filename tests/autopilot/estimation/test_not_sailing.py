"""A boat that is anchored, moored, motoring or adrift must teach the pilot nothing false."""

import cmath
import math
from datetime import timedelta
from random import Random
from typing import NamedTuple

import pytest

from autopilot import Inbox, Pilot, load_boat
from autopilot.estimation.calibration.stored import Belief
from autopilot.replay.files import read_sentences
from autopilot.replay.player import play
from autopilot.replay.timeline import Timeline
from hil import sentences
from policies.catalogue import SHIPPED
from policies.geodesy import Position
from policies.units import DEGREE, KNOT, clamp, vector
from tests.values import EPOCH

BOAT = load_boat(SHIPPED / "demo.yaml")
STEP_S = 0.5
LOSSES = {"tack_loss_s", "gybe_loss_s"}


class Motion(NamedTuple):
    """In degrees and knots. The wind is from north."""

    heading: float
    ground: complex
    tide: complex = 0j
    rudder: float = 0.0


def learnt(motion, seconds, wind_kn=14, without=()):
    """What a pilot in standby learns from true instruments. `motion` is a function of time."""
    pilot, place, random = Pilot(BOAT), Position(50, -1), Random(0)
    for step in range(round(seconds / STEP_S)):
        t = step * STEP_S
        heading, ground, tide, rudder = motion(t)
        place, ahead = place.moved(ground * KNOT * STEP_S), vector(heading * DEGREE, 1.0)
        noise = [complex(random.gauss(0, 0.05), random.gauss(0, 0.05)) for _ in range(4)]
        apparent, track = (wind_kn + ground + 4 * noise[0]) / ahead, ground + noise[1]
        now, course = EPOCH + timedelta(seconds=t), cmath.phase(track) / DEGREE
        rate = (heading - motion(t - STEP_S).heading) / STEP_S
        bodies = {
            "gyro": sentences.compass("ROT", 0, rate, 0),
            "gps": sentences.gps("RMC", now, place, course, abs(track), 0),
            "compass": sentences.compass("HDT", heading + 6 * noise[2].real, 0, 0),
            "wind": sentences.wind("MWV", cmath.phase(apparent) / DEGREE, abs(apparent)),
            "log": sentences.log(abs(((ground - tide) / ahead + noise[3]).real)),
            "rudder": f"IIRSA,{rudder:.1f},A,,V",
        }
        heard = b"".join(sentences.seal(bodies[name]) for name in bodies if name not in without)
        pilot.tick(Inbox(t, [heard]))
    return {key: each["value"] for key, each in pilot.state()["calibration"].items() if each}


def swing(t, period, sharpness):
    """From -1 to 1 and back, dwelling at each end."""
    return math.tanh(sharpness * math.sin(math.tau * t / period))


def sheering(side, about=0, by=45, knots=0.6, tide=0j, period=140):
    """She lies to one side of her cable and ranges that way, with the rudder trailing."""

    def motion(t):
        now, before = (side * swing(each, period, 4) for each in (t, t - 2))
        across = vector(about * DEGREE, knots) * 1j * now
        return Motion(about + by * now, across, tide, 40 * (now - before))

    return motion


def zigzagging(side, about, by, knots, slowed=0.0, tide=0j):
    """She goes where she points, and loses the share `slowed` of her speed in each turn."""

    def motion(t):
        heading, since = about + side * by * swing(t + 20, 200, 10), (t + 24) % 100
        speed = knots * (1 - slowed * since / 8 * math.exp(1 - since / 8))
        return Motion(heading, vector(heading * DEGREE, speed) + tide, tide)

    return motion


@pytest.mark.parametrize(("knots", "without"), [(0.4, ()), (1.2, ("log",)), (1.2, ("gps",))])
def test_sheering_at_anchor_teaches_nothing(side, knots, without):
    assert learnt(sheering(side, knots=knots), 300, without=without) == {}


@pytest.mark.parametrize(
    ("about", "by", "knots"), [(0, 40, 1.0), (180, 25, 0.5), (90, 30, 2.0)], ids=str
)
def test_sheering_on_a_mooring_in_a_tideway_teaches_nothing(side, about, by, knots):
    tide = vector((about + 180) * DEGREE, 4)
    assert learnt(sheering(side, about, by, knots, tide), 300) == {}


def test_a_tideway_teaches_no_loss_even_without_gps(side):
    assert not learnt(sheering(side, by=40, tide=-4 + 0j), 300, without=["gps"]).keys() & LOSSES


@pytest.mark.parametrize(("about", "by", "wind_kn"), [(0, 45, 14), (180, 25, 14), (180, 35, 5)])
def test_motoring_through_the_wind_teaches_no_loss(side, about, by, wind_kn):
    motoring = zigzagging(side, about, by, knots=6, slowed=0.03)
    assert not learnt(motoring, 250, wind_kn).keys() & LOSSES


@pytest.mark.parametrize(("about", "by"), [(0, 50), (180, 30)])
def test_drifting_teaches_no_loss(side, about, by):
    assert not learnt(zigzagging(side, about, by, 1, 0.4, tide=2 + 0j), 250).keys() & LOSSES


@pytest.mark.parametrize("without", [(), ("log",), ("gps",), ("compass", "gyro")])
def test_tacks_sailed_by_hand_against_a_tide_do_teach(side, without):
    beating = zigzagging(side, 0, 43, knots=6, slowed=0.4, tide=-1 + 0j)
    assert 5 < learnt(beating, 250, without=without)["tack_loss_s"] < 9.5


def test_learning_begins_once_the_anchor_is_weighed(side):
    anchored, beating = sheering(side), zigzagging(side, 0, 43, knots=6, slowed=0.4)

    def motion(t):
        (first, slow, *_), (last, fast, *_) = anchored(t), beating(t)
        away = clamp((t - 220) / 30, 0, 1)
        return Motion(first + away * (last - first), slow + away * (fast - slow))

    assert 5 < learnt(motion, 560)["tack_loss_s"] < 9.5


def test_tacks_that_seem_all_but_free_teach_no_less_than_a_boat_can_lose(side):
    assert learnt(zigzagging(side, 0, 43, knots=6, slowed=0.17), 750)["tack_loss_s"] >= 4


@pytest.mark.parametrize("key", ["tack_loss", "gybe_loss"])
@pytest.mark.parametrize(("saved", "kept"), [(178, False), (45, False), (0.4, False), (15, True)])
def test_a_saved_loss_is_used_only_if_a_boat_could_have_it(key, saved, kept):
    fresh, loss = Pilot(BOAT).calibration(), Belief(value=saved, sd=saved / 20, samples=12)
    others = fresh.model_copy(update={"turning": Belief(value=1.2, sd=0.1, samples=5)})
    stored = others.model_copy(update={key: loss})
    pilot = Pilot(BOAT, None, stored)
    assert pilot.calibration().model_dump(include={key, "turning"}) == (
        stored if kept else others
    ).model_dump(include={key, "turning"})


@pytest.mark.long
def test_a_log_that_reads_far_higher_on_one_tack_teaches_no_tiny_loss(outside_data):
    log, pilot = outside_data / "logs" / "j105_sfbay_race_2014.nmea", Pilot(BOAT)
    bursts = Timeline().place(read_sentences(log))
    assert list(play((each for each in bursts if each.t < 700), pilot, None))
    assert pilot.calibration().tack_loss.value > 4
