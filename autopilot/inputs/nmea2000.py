"""The codec for NMEA 2000, in any of its forms."""

from collections.abc import Iterator

from autopilot.frame.readings import Fix
from autopilot.inputs.codec import Codec, Message, Tally
from autopilot.inputs.lines import Lines
from autopilot.nmea.fields import DamagedError
from autopilot.nmea2000 import ais, ngt1, pgns, text
from autopilot.nmea2000.packets import FRAME_BYTES, FastPackets, Packet

WANTED = frozenset({*pgns.PGNS, *ais.LAYOUTS})
NO_FIX_STANDS_S = 10.0
"""A receiver's word that it has no fix holds for this long, in case another takes its address."""


class Nmea2000(Codec):
    """Names each source by the message's number and the device's address, like `127250@35`."""

    def __init__(self, tally: Tally, checksums_optional: bool) -> None:
        super().__init__(tally, checksums_optional)
        self._lines, self._blocks, self._fast = (
            Lines(text.LONGEST_LINE),
            ngt1.Blocks(),
            FastPackets(),
        )
        self._in_text = False
        self._unfixed_until: dict[int, float] = {}
        self._lengths: dict[tuple[int, int], int] = {}

    def decode(self, t: float, data: bytes) -> list[Message]:
        messages = []
        for packet in self._packets(data):
            if packet is None or packet.pgn not in WANTED:
                self.tally.ignored += 1
                continue
            try:
                if packet.pgn in ais.LAYOUTS:
                    self._read_ais(t, packet)
                elif message := self._read(t, packet):
                    messages.append(message)
            except DamagedError as reason:
                self.tally.skipped[str(reason)] += 1
        return messages

    def _packets(self, data: bytes) -> Iterator[Packet | None]:
        for line in self._lines.feed(data):
            if not line or text.OTHER_FORMATS.search(line):
                continue
            try:
                if found := text.find(line.rstrip()):
                    self._in_text = True
                    yield text.unpack(found)
                elif self._in_text:
                    raise DamagedError("bad line")
            except DamagedError as reason:
                self.tally.skipped[f"{reason} in NMEA 2000"] += 1
        for block in self._blocks.feed(data):
            try:
                yield ngt1.unpack(block).packet
            except DamagedError as reason:
                self.tally.skipped[f"{reason} in NMEA 2000"] += 1

    def _read(self, t: float, packet: Packet) -> Message | None:
        number, source, pgn = packet.pgn, packet.source, pgns.PGNS[packet.pgn]
        in_frames = pgn.fast and len(packet.payload) <= FRAME_BYTES
        if (payload := self._fast.join(t, packet) if in_frames else packet.payload) is None:
            return None
        if not pgn.fast:
            self._check_length(packet)
        readings = pgns.decode(number, payload)
        empty = not readings
        if number == pgns.GNSS_POSITION:
            empty = not any(type(each) is Fix for each in readings)
            self._unfixed_until[source] = t + NO_FIX_STANDS_S * empty
        elif number in pgns.NEED_A_FIX and t < self._unfixed_until.get(source, t):
            readings, empty = (), True
        self.tally.count(str(number), empty)
        variant = pgn.variant(payload) if readings else 0
        name = f"{number}@{source}.{variant}" if variant else f"{number}@{source}"
        return name, pgn.rank + variant, readings

    def _read_ais(self, t: float, packet: Packet) -> None:
        in_frames = len(packet.payload) <= FRAME_BYTES
        if (payload := self._fast.join(t, packet) if in_frames else packet.payload) is not None:
            self.reports += ais.decode(packet.pgn, payload)
            self.tally.count(str(packet.pgn), empty=False)

    def _check_length(self, packet: Packet) -> None:
        """Some home-made devices never pad a frame, so a short one is cut only if it is unusual."""
        key, length = packet[:2], len(packet.payload)
        before, self._lengths[key] = self._lengths.get(key, length), length
        if length < before:
            raise DamagedError(f"cut short in {packet.pgn}")
