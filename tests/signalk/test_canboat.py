"""Every kind of NMEA 2000 message that the pilot reads, held against canboatjs."""

import json
import math
from collections import Counter
from datetime import date
from random import Random

import pytest

from autopilot.frame import readings as nmea
from autopilot.inputs.codec import Tally
from autopilot.inputs.nmea2000 import Nmea2000
from autopilot.nmea2000.pgns import PGNS
from hil import Scenario, World
from policies.units import wrap
from tests.signalk.peers import canboat, needs_npm

pytestmark = needs_npm

FORMS = ["plain", "raw", "actisense", "pcdin", "angstrom", "candump", "candump-log"]


def ours(readings):
    """Gives each value under the name of canboat's field."""
    found = {}
    for reading in readings:
        match reading:
            case nmea.Clock(seconds):
                found["time"] = seconds
            case nmea.Calendar(day):
                found["date"] = day.toordinal()
            case nmea.Fix(position) | nmea.Waypoint(_, position):
                found["latitude"], found["longitude"] = position
            case nmea.GroundTrack(course, speed, magnetic):
                found |= {"cog": course, "sog": speed, "magnetic": magnetic}
            case nmea.Heading(bearing, magnetic):
                found |= {"heading": bearing, "magnetic": magnetic}
            case nmea.WindReading(angle, speed, apparent, off_north, magnetic):
                found |= {"windAngle": angle, "windSpeed": speed, "magnetic": magnetic}
                found |= {"apparent": apparent, "off north": off_north}
            case nmea.Variation(east):
                found["variation"] = east
            case nmea.TurnRate(rate):
                found["rate"] = rate
            case nmea.WaterSpeed(speed):
                found["speedWaterReferenced"] = speed
            case nmea.Depth(metres):
                found["depth"] = metres
            case nmea.Heel(angle) | nmea.Pitch(angle) | nmea.RudderAngle(angle):
                found[{nmea.Heel: "roll", nmea.Pitch: "pitch"}.get(type(reading), "position")] = (
                    angle
                )
    return {name: value for name, value in found.items() if value is not None}


def theirs(message):
    """Gives the values that the pilot should have taken from what canboatjs has read."""
    given = {name: value for name, value in message["fields"].items() if value is not None}
    # It gives a lookup's "unknown" as a number.
    for name, unknown in ("method", 15), ("reference", 3 if "heading" in given else 7):
        if given.get(name) == unknown:
            del given[name]
    plain = ("variation", "rate", "speedWaterReferenced", "roll", "pitch", "position")
    found = {name: given[name] for name in plain if name in given}
    if "time" in given:
        hours, minutes, seconds = map(float, given["time"].split(":"))
        found["time"] = hours * 3600 + minutes * 60 + seconds
        if "date" in given:
            found["date"] = date(*map(int, given["date"].split("."))).toordinal()
    place = [
        given.get(key, given.get(f"destination{key.title()}")) for key in ("latitude", "longitude")
    ]
    if None not in place and any(place) and given.get("method", 1) in (1, 2, 3, 4, 5):
        found["latitude"], found["longitude"] = place
    if "sog" in given:
        names = ("cog", "sog") if given.get("cogReference") in (0, 1) else ("sog",)
        found |= {name: given[name] for name in names if name in given}
        found["magnetic"] = given.get("cogReference") == 1
    if "heading" in given and "reference" in given:
        found["magnetic"] = given["reference"] == 1
        found["heading"] = given["heading"] + given.get("deviation", 0) * found["magnetic"]
    if {"windAngle", "windSpeed", "reference"} <= given.keys():
        found |= {name: given[name] for name in ("windAngle", "windSpeed")}
        sort = given["reference"]
        found |= {"magnetic": sort == 1, "apparent": sort == 2, "off north": sort < 2}
    if given.get("depth"):
        found["depth"] = given["depth"] + given.get("offset", 0)
    return found


def differences(mine, expected):
    def same(name):
        if name not in mine or name not in expected:
            return False
        miss = mine[name] - expected[name]
        angle = name in ("heading", "cog", "windAngle")
        return abs(wrap(miss) if angle else miss) < (2e-7 if "itude" in name else 2e-4)

    return [name for name in {*mine, *expected} if not same(name)]


def compare(lines):
    """Counts the messages with values that agree, by kind, and lists those that do not agree."""
    agreed, differed, codec = Counter(), [], Nmea2000(Tally(), False)
    for line, message in zip(lines, canboat("read", "\n".join(lines)), strict=True):
        # What a receiver's lack of a fix does to its other messages is tested elsewhere.
        codec._unfixed_until.clear()
        decoded = codec.decode(0, f"{line}\n".encode("latin-1"))
        mine = ours(decoded[0][2]) if decoded else {}
        expected = theirs(message) if message and message["pgn"] in PGNS else {}
        if differences(mine, expected):
            differed.append((line, mine, expected))
        elif mine:
            agreed[message["pgn"]] += 1
    return agreed, differed


def generated(random):
    """Gives one message of each kind, with some of its fields unknown."""
    between, turn = random.uniform, math.tau - 1e-3
    place = {"latitude": between(-89, 89), "longitude": between(-179, 179)}
    when = {
        "date": f"{random.randint(2001, 2060)}.03.14",
        "time": f"{random.randint(10, 23)}:07:59",
    }
    kinds = {
        126992: when,
        127245: {"instance": 0, "position": between(-1, 1), "angleOrder": between(-1, 1)},
        127250: {"heading": between(0, turn), "reference": random.randrange(2)}
        | {"deviation": between(-0.1, 0.1), "variation": between(-1, 1)},
        127251: {"rate": between(-1, 1)},
        127257: {"yaw": between(-3, 3), "pitch": between(-1, 1), "roll": between(-1, 1)},
        127258: {"variation": between(-1, 1)},
        128259: {"speedWaterReferenced": between(0, 20), "speedGroundReferenced": between(0, 20)},
        128267: {"depth": between(1, 900), "offset": between(-3, 3)},
        129025: place,
        129026: {
            "cog": between(0, turn),
            "sog": between(0, 20),
            "cogReference": random.randrange(2),
        },
        129029: place | when | {"method": random.randrange(9), "referenceStations": 0},
        129284: {f"destination{key.title()}": value for key, value in place.items()},
        130306: {"windSpeed": between(0, 50), "windAngle": between(0, turn)}
        | {"reference": random.randrange(5)},
    }
    for pgn, fields in kinds.items():
        known = {name: value for name, value in fields.items() if random.random() < 0.9}
        yield {"pgn": pgn, "src": random.randrange(250), "dst": 255, "prio": 2, "fields": known}


@pytest.fixture(scope="module")
def written():
    random = Random(0)
    return canboat("write", json.dumps([each for _ in range(40) for each in generated(random)]))


@pytest.mark.parametrize("form", FORMS)
def test_generated_messages_agree_in_every_form_that_canboatjs_writes(written, form):
    agreed, differed = compare([line for message in written for line in message[form]])
    assert (differed[:3], agreed.keys()) == ([], PGNS.keys())


def test_a_miniplex_sends_its_bytes_backward():
    agreed, differed = compare(["$MXPGN,01F801,2801,C1308AC40C5DE343*19"])
    assert (differed, agreed) == ([], {129025: 1})


def test_the_simulators_frames_agree():
    instruments = {"format": "raw", "heel": {"hz": 2}, "depth": {"hz": 1}}
    world = World(Scenario.model_validate({"instruments": instruments, "start": {"lat": -33.5}}))
    agreed, differed = compare(b"".join(world.step()[0] for _ in range(50)).decode().splitlines())
    assert (differed[:3], len(agreed)) == ([], 9)


def test_the_real_logs_agree(outside_data):
    total = Counter()
    for log in sorted((outside_data / "nmea2000").iterdir()):
        # canboatjs gives up on a line that begins with the remains of another.
        lines = [line[max(line.rfind("!"), 0) :] for line in log.read_text("latin-1").splitlines()]
        agreed, differed = compare(lines)
        assert differed[:3] == [], log.name
        total += agreed
    assert total.keys() >= PGNS.keys() - {129284}
