"""What the pilot reads and writes, held against Signal K's parser."""

import json
import math
import subprocess
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

from autopilot.frame import readings as nmea
from autopilot.nmea import writer
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.replay.files import read_sentences
from hil import Scenario, World
from policies.units import DEGREE, KNOT, vector, wrap

HERE = Path(__file__).parent
MOST_OF_A_KIND = 400

pytestmark = pytest.mark.skipif(
    not (HERE / "node_modules").is_dir(), reason="needs Signal K's parser: install npm, `make test`"
)


def signal_k(sentences):
    done = subprocess.run(
        ["node", HERE / "parse.js"], input="\n".join(sentences).encode(), capture_output=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def in_their_terms(reading):
    """Each of our values, under the paths that Signal K may give it."""
    match reading:
        case nmea.Fix(position):
            yield "navigation.position", position
        case nmea.Waypoint(_, position):
            yield "navigation.courseRhumbline.nextPoint.position", position
        case nmea.GroundTrack(course, speed):
            yield "navigation.speedOverGround", speed
            yield "navigation.courseOverGroundTrue", course
        case nmea.Heading(bearing, magnetic):
            yield f"navigation.heading{'Magnetic' if magnetic else 'True'}", bearing
        case nmea.Variation(east):
            yield "navigation.magneticVariation", east
        case nmea.TurnRate(rate):
            yield "navigation.rateOfTurn", rate
        case nmea.WaterSpeed(speed):
            yield "navigation.speedThroughWater", speed
        case nmea.RudderAngle(angle):
            yield "steering.rudderAngle", angle
        case nmea.WindReading(angle, speed, apparent, off_north):
            true = "directionTrue" if off_north else "angleTrueWater"
            yield f"environment.wind.{'angleApparent' if apparent else true}", angle
            yield f"environment.wind.speed{'Apparent' if apparent else 'True'}", speed


def same(path, ours, theirs):
    if isinstance(theirs, dict):
        return (theirs["latitude"], theirs["longitude"]) == pytest.approx(ours, abs=1e-7)
    # Where a sentence gives a speed in two units, it may take the coarser one.
    if "peed" in path:
        return theirs == pytest.approx(ours, abs=0.11)
    return abs(wrap(ours - theirs)) < 1e-4


def compare(sentences):
    """Counts the values that agree, by kind of sentence, and lists those that do not."""
    decoder, by_kind = Decoder(), {}
    for sentence in dict.fromkeys(sentences):
        with suppress(DamagedError):
            if readings := decoder.decode(sentence):
                by_kind.setdefault(sentence[1:6], []).append((sentence, readings))
    sample = [
        each for kind in by_kind.values() for each in kind[:: len(kind) // MOST_OF_A_KIND + 1]
    ]
    agreed, differed = Counter(), []
    for (sentence, readings), theirs in zip(sample, signal_k(s for s, _ in sample), strict=False):
        for path, ours in (pair for each in readings for pair in in_their_terms(each)):
            if ours is not None and (theirs or {}).get(path) is not None:
                agreed[sentence[3:6]] += (agrees := same(path, ours, theirs[path]))
                differed += [] if agrees else [(sentence, path, ours, theirs[path])]
    return agreed, differed


def test_readings_from_the_simulator_agree():
    instruments = {
        "gps": {"sentences": ["RMC", "GGA", "GLL", "VTG"]},
        "compass": {"sentences": ["HDG", "HDM", "HDT", "ROT"]},
        "wind": {"sentences": ["MWV", "VWR"]},
    }
    start = {"lat": -33.5, "lon": -70.2, "heading_deg": 50, "variation_deg": -12}
    world = World(Scenario.model_validate({"instruments": instruments, "start": start}))
    agreed, differed = compare(b"".join(world.step()[0] for _ in range(200)).decode().split()[:-1])
    assert (differed, len(+agreed)) == ([], 11)


@pytest.mark.long
def test_readings_from_the_real_logs_agree(outside_data):
    total = Counter()
    for log in filter(Path.is_file, sorted((outside_data / "logs").rglob("*"))):
        agreed, differed = compare(each for each in read_sentences(log) if isinstance(each, str))
        assert differed[:3] == [], log.name
        total += agreed
    assert {"RMC", "GGA", "HDG", "MWV", "VWR", "VHW", "RSA", "ROT", "RMB", "VWT"} <= total.keys()
    assert total.total() > 40_000


@pytest.mark.parametrize(("bearing", "variation"), [(0.0, -12), (359.98, 3), (123.4, 20), (300, 0)])
def test_every_sentence_that_is_sent_is_read_as_it_was_meant(bearing, variation):
    true, east, rudder = bearing * DEGREE, variation * DEGREE, variation * DEGREE
    target = "steering.autopilot.target.heading"
    meant = {
        writer.rudder_sentence(rudder): {"steering.rudderAngle": rudder},
        writer.wind_angle_sentence(wrap(true), 12.3 * KNOT): {
            "environment.wind.angleTrueWater": true,
            "environment.wind.speedTrue": 12.3 * KNOT,
        },
        writer.wind_sentence(true, 12.3 * KNOT, east): {
            "environment.wind.directionTrue": true,
            "environment.wind.directionMagnetic": true - east,
            "environment.wind.speedTrue": 12.3 * KNOT,
        },
        writer.current_sentence(vector(true, 1.25 * KNOT), east): {
            "environment.current.setTrue": true,
            "environment.current.setMagnetic": true - east,
            "environment.current.drift": 1.25 * KNOT,
        },
        writer.heading_sentence(true, true - east): {
            f"{target}True": true,
            f"{target}Magnetic": true - east,
        },
        writer.track_sentence(true, "T"): {f"{target}True": true},
        writer.track_sentence(true, "M"): {f"{target}Magnetic": true},
        # Its parser does not read XDR.
        writer.tilt_sentence(rudder, -rudder): {},
        writer.cross_track_sentence(variation * 1.852): {
            "navigation.courseRhumbline.crossTrackError": variation * 1.852
        },
    }
    kinds = {name for name in vars(writer) if name.endswith("_sentence")}
    assert len({sentence[3:6] for sentence in meant}) == len(kinds)
    read = signal_k(sentence.decode().strip() for sentence in meant)
    for (sentence, values), theirs in zip(meant.items(), read, strict=True):
        theirs = theirs or {}
        current = theirs.get("environment.current", {})
        theirs |= {f"environment.current.{key}": value for key, value in current.items()}
        for path, value in values.items():
            assert math.remainder(theirs[path] - value, math.tau) == pytest.approx(0, abs=6e-3), (
                sentence
            )
