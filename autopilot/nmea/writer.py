"""The sentences that the pilot sends."""

import cmath

import pynmea2

from policies.units import DEGREE, KNOT, NAUTICAL_MILE

TALKER = "AG"
"""The standard's talker for a general autopilot."""


def rudder_sentence(angle: float | None) -> bytes:
    measured = ("", "V") if angle is None else (f"{angle / DEGREE:.1f}", "A")
    return _render(pynmea2.RSA(TALKER, "RSA", (*measured, "", "V")))


def track_sentence(heading: float, reference: str) -> bytes:
    """Makes an APB that is on track and has all three bearings alike: a plain heading order."""
    bearing = _degrees(heading), reference
    fields = ("A", "A", "0.00", "R", "N", "V", "V", *bearing, "MARK", *bearing, *bearing, "A")
    return _render(pynmea2.APB(TALKER, "APB", fields))


def heading_sentence(true: float, magnetic: float | None) -> bytes:
    fields = (_degrees(true), "T", "" if magnetic is None else _degrees(magnetic), "M")
    return _render(pynmea2.HSC(TALKER, "HSC", fields))


def wind_angle_sentence(angle: float, speed: float) -> bytes:
    fields = (_degrees(angle), "T", f"{speed / KNOT:.1f}", "N", "A")
    return _render(pynmea2.MWV(TALKER, "MWV", fields))


def wind_sentence(direction: float, speed: float, variation: float | None) -> bytes:
    speeds = (f"{speed / KNOT:.1f}", "N", f"{speed:.2f}", "M")
    return _render(pynmea2.MWD(TALKER, "MWD", (*_bearings(direction, variation), *speeds)))


def current_sentence(current: complex, variation: float | None) -> bytes:
    fields = (*_bearings(cmath.phase(current), variation), f"{abs(current) / KNOT:.2f}", "N")
    return _render(pynmea2.VDR(TALKER, "VDR", fields))


def cross_track_sentence(to_starboard: float) -> bytes:
    """Makes an XTE, whose side is the way to steer."""
    way = "L" if to_starboard > 0 else "R"
    fields = ("A", "A", f"{abs(to_starboard) / NAUTICAL_MILE:.3f}", way, "N", "A")
    return _render(pynmea2.XTE(TALKER, "XTE", fields))


def compass_sentences(magnetic: float, rate: float) -> bytes:
    heading = pynmea2.HDM(TALKER, "HDM", (_degrees(magnetic), "M"))
    return _render(heading) + _render(
        pynmea2.ROT(TALKER, "ROT", (f"{rate / DEGREE * 60:.1f}", "A"))
    )


def tilt_sentence(heel: float, pitch: float) -> bytes:
    fields = ("A", f"{heel / DEGREE:.1f}", "D", "ROLL", "A", f"{pitch / DEGREE:.1f}", "D", "PITCH")
    return _render(pynmea2.XDR(TALKER, "XDR", fields))


def _bearings(true: float, variation: float | None) -> tuple[str, ...]:
    return _degrees(true), "T", "" if variation is None else _degrees(true - variation), "M"


def _degrees(bearing: float) -> str:
    return f"{round(bearing / DEGREE, 1) % 360:05.1f}"


def _render(sentence: pynmea2.TalkerSentence) -> bytes:
    return f"{sentence}\r\n".encode("ascii")
