"""The codec for NMEA 0183."""

from collections import deque

from autopilot.frame.readings import Clock
from autopilot.inputs.codec import Codec, Message, Tally
from autopilot.nmea import ais
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.sentences import KINDS
from autopilot.nmea2000 import ngt1

ECHOES = 100
"""The pilot knows this many of its own last sentences when they come back."""
OTHER_FORMATS = ("!PDGY,", "$PCDIN,", "$MXPGN,", '$source"')
"""These look like sentences, but other codecs count them."""


class Nmea0183(Codec):
    """Names each source by its talker and sentence, like `HCHDG`."""

    def __init__(self, tally: Tally, checksums_optional: bool) -> None:
        super().__init__(tally, checksums_optional)
        self._framer, self._decoder = Framer(), Decoder(checksums_optional)
        self._ais = ais.AisDecoder()
        self._said: deque[str] = deque(maxlen=ECHOES)
        self._binary = False
        """An NGT-1 is on the line, and its bytes are not damaged sentences."""

    def expect_echo(self, sent: bytes) -> None:
        self._said.extend(sent.decode().split())

    def decode(self, t: float, data: bytes) -> list[Message]:
        tally, messages = self.tally, []
        for text in self._framer.feed(data):
            try:
                if text[3:6] in ais.SENTENCES:
                    self._read_ais(t, text)
                    continue
                readings = None if text in self._said else self._decoder.decode(text)
            except DamagedError as reason:
                self._binary |= ngt1.RECEIVED in data
                if not (self._binary or text.startswith(OTHER_FORMATS)):
                    tally.skipped[str(reason)] += 1
                continue
            if readings is None:
                tally.ignored += not text.startswith(OTHER_FORMATS)
                continue
            name, self._binary = text[3:6], False
            unfixed = readings and type(readings[0]) is Clock and readings[0].fixed is False
            tally.count(name, bool(unfixed or not readings))
            messages.append((text[1:6], KINDS[name].rank, readings))
        return messages

    def _read_ais(self, t: float, text: str) -> None:
        if (reports := self._ais.decode(t, text)) is None:
            self.tally.ignored += 1
        else:
            self.tally.count(text[3:6], empty=False)
            self.reports += reports
