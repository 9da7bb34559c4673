"""Another autopilot, given bearings over NMEA 0183. It works the rudder itself."""

import math

from autopilot.config.drives import NmeaSettings
from autopilot.drives.heading_loop import HeadingLoop
from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveOrder, DriveReport
from autopilot.nmea.writer import heading_sentence, track_sentence
from policies.units import DEGREE

PERIOD_S = 0.55
"""Bearings are sent this often, since pypilot takes at most two a second."""
_SHARE_OF_DRIFT = {"heading": 0.0, "track": 1.0}
_ASTRAY = (
    "The other pilot does not hold our course. "
    "Check that it is in track mode, and that its compass agrees with ours."
)


class NmeaPilot:
    """A drive that steers by sending APB and HSC sentences to another autopilot."""

    max_rudder = 30 * DEGREE
    max_rate = 5 * DEGREE

    def __init__(self, settings: NmeaSettings) -> None:
        self._settings = settings
        self._loop = HeadingLoop(_SHARE_OF_DRIFT.get(settings.steers))
        self._sent_at = -math.inf
        self._symptoms: dict[Code, str] = {}

    def hear(self, t: float, data: bytes) -> DriveReport:
        """Always reports ready, since nothing comes back.

        A pilot that does not follow shows as the boat being off course.
        """
        return DriveReport(None, self.max_rate, True, self._symptoms)

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        """Gives the sentences that are due.

        A course is withdrawn by silence, since some pilots ignore the status fields.
        """
        self._symptoms = {}
        if order is None or order.heading is None:
            self._loop.release()
            return b""
        true = self._settings.reference == "true"
        if order.variation is None and not true:
            self._loop.release()
            self._symptoms = {
                Code.DRIVE_ERROR: "It needs magnetic headings, and the variation is unknown."
            }
            return b""
        bearing = self._loop.bearing(order.heading, order.motion) if order.motion else order.heading
        if self._loop.astray:
            self._symptoms = {Code.DRIVE_ERROR: _ASTRAY}
        if t - self._sent_at < PERIOD_S:
            return b""
        self._sent_at = t
        magnetic = bearing - (order.variation or 0.0)
        sentences = {
            "APB": track_sentence(bearing, "T") if true else track_sentence(magnetic, "M"),
            "HSC": heading_sentence(bearing, None if order.variation is None else magnetic),
        }
        return b"".join(sentences[kind] for kind in self._settings.sentences)
