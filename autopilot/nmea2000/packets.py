"""A message of the bus, and the joining of one that comes in several frames."""

from typing import NamedTuple

FRAME_BYTES = 8
FRAMES_WITHIN_S = 1.0
"""All the frames of a fast packet come within this long, and usually in a few milliseconds."""
_FIRST_BROADCAST_FORMAT = 240


class Packet(NamedTuple):
    """This is one frame, or a whole message if the gateway has joined its frames."""

    pgn: int
    """The parameter group number says what kind of message it is."""
    source: int
    payload: bytes

    @classmethod
    def of_frame(cls, identifier: int, payload: bytes) -> "Packet":
        pgn = identifier >> 8 & 0x3FFFF
        # The low byte of an addressed message's number is its destination.
        addressed = pgn >> 8 & 0xFF < _FIRST_BROADCAST_FORMAT
        return cls(pgn & ~0xFF if addressed else pgn, identifier & 0xFF, payload)


class _Unfinished(NamedTuple):
    began: float
    length: int
    next_counter: int
    payload: bytes


class FastPackets:
    """Joins frames into messages. It keeps one unfinished message of each kind for each device."""

    def __init__(self) -> None:
        self._unfinished: dict[tuple[int, int], _Unfinished] = {}

    def join(self, t: float, frame: Packet) -> bytes | None:
        """Gives the message that this frame completes. One that has lost a frame is dropped."""
        key, data = frame[:2], frame.payload
        held = self._unfinished.pop(key, None)
        if len(data) < 2:
            return None
        # The first byte has three bits that name the message, and five that count its frames.
        if data[0] & 0x1F == 0:
            began, length, payload = t, data[1], data[2:]
        elif held and data[0] == held.next_counter and t - held.began <= FRAMES_WITHIN_S:
            began, length, payload = held.began, held.length, held.payload + data[1:]
        else:
            return None
        if len(payload) >= length:
            return payload[:length]
        if len(data) == FRAME_BYTES:
            self._unfinished[key] = _Unfinished(began, length, data[0] + 1, payload)
        return None
