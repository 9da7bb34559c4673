"""Checks that a sentence is intact, and hands it to the reader for its kind."""

from functools import lru_cache, reduce
from operator import xor

import pynmea2

from autopilot.frame.readings import Reading
from autopilot.nmea.fields import DamagedError, Fields
from autopilot.nmea.sentences import KINDS

Decoded = tuple[Reading, ...] | None
MOST_ADDRESSES = 200


class Decoder:
    """Decodes the sentences of one port.

    Even where checksums are optional, a sentence that has once had one must always have one.
    """

    def __init__(self, checksums_optional: bool = False) -> None:
        self._optional = checksums_optional
        self._sealed: set[str] = set()

    def decode(self, text: str) -> Decoded:
        """The readings in a sentence, or None if it is of no use to the pilot.

        A sentence that marks its own data as not valid has no readings. Raises DamagedError.
        """
        if not self._optional or text[1:6] in self._sealed:
            return _decode(text, False)
        decoded = _decode(text, True)
        if decoded is not None and text[-3:-2] == "*" and len(self._sealed) < MOST_ADDRESSES:
            self._sealed.add(text[1:6])
        return decoded


def check_intact(text: str) -> None:
    """Raises DamagedError unless a sentence has a checksum, and a good one."""
    if text[-3:-2] != "*":
        raise DamagedError("no checksum")
    _checked_body(text, sealed=True)


def _checked_body(text: str, sealed: bool) -> str:
    if not (text.isascii() and text.isprintable()):
        raise DamagedError("stray bytes")
    body = text[1:-3] if sealed else text[1:]
    if sealed and reduce(xor, body.encode(), 0) != int(text[-2:], 16):
        raise DamagedError("bad checksum")
    return body


@lru_cache(maxsize=512)
def _decode(text: str, bare_allowed: bool) -> Decoded:
    """Decodes one sentence.

    It is cached because instruments repeat themselves, and a replay reads each sentence that has a
    time in it twice.
    """
    talker_sentence = text[0] == "$" and text[1:2] != "P" and text[6:7] == ","
    kind = KINDS.get(text[3:6]) if talker_sentence else None
    sealed = text[-3:-2] == "*"
    if not sealed:
        # Plenty of other equipment sends none, and that is no sign of a bad line.
        if kind is None and (talker_sentence or text.startswith("$P")):
            return None
        if kind is None or not bare_allowed:
            raise DamagedError("no checksum")
    body = _checked_body(text, sealed)
    if kind is None:
        return None
    address, *data = body.split(",")
    name = address[2:]
    if not address.isalnum():
        raise DamagedError("bad field")
    # Two sentences spliced together can carry a valid checksum.
    if len(data) < kind.fewest or any(data[kind.most :]):
        raise DamagedError(f"wrong length in {name}")
    try:
        return tuple(kind.read(Fields(pynmea2.TalkerSentence.sentence_types[name], data)))
    except DamagedError as reason:
        raise DamagedError(f"{reason} in {name}") from None
