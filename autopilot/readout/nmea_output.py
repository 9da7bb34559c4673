"""What the pilot tells a chart plotter, once a second.

None of it can come back as input, even through a multiplexer that rewrites it. Set, drift and the
course are never read. True wind is sent only on a boat with apparent wind, where it is not read,
and the rudder angle only when it is the drive's own, which the pilot prefers to any sentence.
"""

import math
from collections.abc import Collection

from autopilot.frame.estimate import Estimate
from autopilot.nmea import writer

PERIOD_S = 0.95


class NmeaOutput:
    def __init__(self) -> None:
        self._written_at = -math.inf
        self._sentences: dict[str, bytes] = {}

    def write(
        self,
        estimate: Estimate,
        course: float | None,
        rudder: float | None,
        variation: float | None,
        apparent_wind: bool,
    ) -> None:
        """A sentence with nothing to say is left out, so that the plotter shows it as lost."""
        self._sentences = sentences = {}
        if estimate.t - self._written_at < PERIOD_S:
            return
        self._written_at, wind, north = estimate.t, estimate.wind, estimate.north_known
        if wind and apparent_wind:
            sentences["MWV"] = writer.wind_angle_sentence(estimate.wind_angle or 0.0, wind.speed)
            if north:
                sentences["MWD"] = writer.wind_sentence(wind.direction, wind.speed, variation)
        if estimate.current_known:
            sentences["VDR"] = writer.current_sentence(estimate.current, variation)
        if course is not None and north:
            magnetic = None if variation is None else course - variation
            sentences["HSC"] = writer.heading_sentence(course, magnetic)
        if rudder is not None:
            sentences["RSA"] = writer.rudder_sentence(rudder)

    def read(self, kinds: Collection[str]) -> bytes:
        """What is due in this tick."""
        return b"".join(sentence for kind, sentence in self._sentences.items() if kind in kinds)
