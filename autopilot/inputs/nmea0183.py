"""The codec for NMEA 0183."""

from collections import deque

from autopilot.frame.readings import Clock
from autopilot.inputs.codec import Codec, Message, Tally
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.sentences import KINDS

ECHOES = 100
"""The pilot knows this many of its own last sentences when they come back."""


class Nmea0183(Codec):
    """Names each source by its talker and sentence, like `HCHDG`."""

    def __init__(self, tally: Tally, checksums_optional: bool) -> None:
        super().__init__(tally, checksums_optional)
        self._framer, self._decoder = Framer(), Decoder(checksums_optional)
        self._said: deque[str] = deque(maxlen=ECHOES)

    def expect_echo(self, sent: bytes) -> None:
        self._said.extend(sent.decode().split())

    def decode(self, t: float, data: bytes) -> list[Message]:
        tally, messages = self.tally, []
        for text in self._framer.feed(data):
            try:
                readings = None if text in self._said else self._decoder.decode(text)
            except DamagedError as reason:
                tally.skipped[str(reason)] += 1
                continue
            if readings is None:
                tally.ignored += 1
                continue
            name = text[3:6]
            tally.used[name] = tally.used.get(name, 0) + 1
            if not readings or (type(readings[0]) is Clock and readings[0].fixed is False):
                tally.empty[name] += 1
            messages.append((text[1:6], KINDS[name].rank, readings))
        return messages
