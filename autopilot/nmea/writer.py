"""The sentences that the pilot sends."""

import pynmea2

from policies.units import DEGREE

TALKER = "AG"
"""The standard's talker for a general autopilot."""


def rudder_sentence(angle: float | None) -> bytes:
    measured = ("", "V") if angle is None else (f"{angle / DEGREE:.1f}", "A")
    return _render(pynmea2.RSA(TALKER, "RSA", (*measured, "", "V")))


def track_sentence(heading: float, reference: str) -> bytes:
    """APB, on track and with all three bearings alike, so that it is a plain heading order."""
    bearing = _degrees(heading), reference
    fields = ("A", "A", "0.00", "R", "N", "V", "V", *bearing, "MARK", *bearing, *bearing, "A")
    return _render(pynmea2.APB(TALKER, "APB", fields))


def heading_sentence(true: float, magnetic: float | None) -> bytes:
    fields = (_degrees(true), "T", "" if magnetic is None else _degrees(magnetic), "M")
    return _render(pynmea2.HSC(TALKER, "HSC", fields))


def _degrees(bearing: float) -> str:
    return f"{round(bearing / DEGREE, 1) % 360:05.1f}"


def _render(sentence: pynmea2.TalkerSentence) -> bytes:
    return f"{sentence}\r\n".encode("ascii")
