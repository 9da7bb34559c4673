"""Another autopilot, given headings over NMEA 0183. It works the rudder itself."""

import math

from autopilot.config.drives import NmeaSettings
from autopilot.drives.face import DriveOrder, DriveReport
from autopilot.nmea.writer import heading_sentence, track_sentence
from policies.units import DEGREE

PERIOD_S = 0.55
"""pypilot takes at most two a second."""


class NmeaPilot:
    max_rudder = 30 * DEGREE
    max_rate = 5 * DEGREE

    def __init__(self, settings: NmeaSettings) -> None:
        self._settings = settings
        self._sent_at = -math.inf
        self._symptoms: dict[str, str] = {}

    def hear(self, t: float, data: bytes) -> DriveReport:
        """Nothing comes back. A pilot that does not follow shows as the boat being off course."""
        return DriveReport(None, self.max_rate, True, self._symptoms)

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        """Some pilots ignore the status fields, so the only way to withdraw a course is silence."""
        self._symptoms = {}
        if order is None or order.heading is None:
            return b""
        magnetic = None if order.variation is None else order.heading - order.variation
        true = self._settings.reference == "true"
        steer = order.heading if true else magnetic
        if steer is None:
            self._symptoms = {
                "drive-error": "It needs magnetic headings, and the variation is unknown."
            }
            return b""
        if t - self._sent_at < PERIOD_S:
            return b""
        self._sent_at = t
        sentences = {
            "APB": track_sentence(steer, "T" if true else "M"),
            "HSC": heading_sentence(order.heading, magnetic),
        }
        return b"".join(sentences[kind] for kind in self._settings.sentences)
