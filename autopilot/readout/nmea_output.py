"""What the pilot tells a chart plotter, once a second.

None of it can come back as input, even through a multiplexer that rewrites it. Set, drift and the
course are never read. True wind is sent only on a boat with apparent wind, where it is not read,
and the rudder angle only when it is the drive's own, which the pilot prefers to any sentence.
"""

import math
from collections.abc import Collection, Mapping

from autopilot.config.boat import BoatFile
from autopilot.frame.tick import Frame
from autopilot.nmea import writer
from autopilot.readout.plan import course_to_show

PERIOD_S = 0.95


class NmeaOutput:
    """Writes the sentences that the boat file asks for, on each of its inputs and outputs."""

    def __init__(self, settings: BoatFile) -> None:
        self._inputs = [each.send for each in settings.inputs]
        self._outputs = [each.send for each in settings.outputs]
        self._talks = bool(self._outputs) or any(self._inputs)
        self._written_at = -math.inf

    def write(self, frame: Frame, apparent_wind: bool) -> tuple[list[bytes], list[bytes]]:
        """Gives what is due in this tick, for each input and for each output."""
        if not self._talks:
            return [b""] * len(self._inputs), []
        sentences = {}
        if frame.estimate.t - self._written_at >= PERIOD_S:
            self._written_at, sentences = frame.estimate.t, _sentences(frame, apparent_wind)
        # A simulator on the bench needs the rudder angle in every tick.
        rudder = writer.rudder_sentence(frame.drive.rudder)
        to_inputs = [
            _pick(sentences, {*kinds} - {"RSA"}) + rudder * ("RSA" in kinds)
            for kinds in self._inputs
        ]
        return to_inputs, [_pick(sentences, kinds) for kinds in self._outputs]


def _sentences(frame: Frame, apparent_wind: bool) -> dict[str, bytes]:
    """A sentence with nothing to say is left out, so that the plotter shows it as lost."""
    estimate, course, sentences = frame.estimate, course_to_show(frame), {}
    wind, north, variation = estimate.wind, estimate.north_known, estimate.variation
    if wind and apparent_wind:
        sentences["MWV"] = writer.wind_angle_sentence(estimate.wind_angle or 0.0, wind.speed)
        if north:
            sentences["MWD"] = writer.wind_sentence(wind.direction, wind.speed, variation)
    if estimate.current_known:
        sentences["VDR"] = writer.current_sentence(estimate.current, variation)
    if course is not None and north:
        magnetic = None if variation is None else course - variation
        sentences["HSC"] = writer.heading_sentence(course, magnetic)
    if frame.nav.cross_track is not None:
        sentences["XTE"] = writer.cross_track_sentence(frame.nav.cross_track)
    if frame.drive.rudder is not None:
        sentences["RSA"] = writer.rudder_sentence(frame.drive.rudder)
    return sentences


def _pick(sentences: Mapping[str, bytes], kinds: Collection[str]) -> bytes:
    return b"".join(sentence for kind, sentence in sentences.items() if kind in kinds)
