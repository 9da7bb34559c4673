"""Cuts a byte stream into sentences, whatever else is in it."""

import re

MAX_LENGTH = 200
"""The standard allows 82 characters. Real devices send more, but never this many."""

# A sentence ends at its checksum, at the end of its line, or where the next one begins.
_SENTENCE = re.compile(
    rb"[$!][^$!*\r\n]{0,%d}+(?:\*[0-9A-Fa-f]{2}|(?=(?:\*.?)?[$!\r\n])|(?=[^*]|\*..))" % MAX_LENGTH,
    re.DOTALL,
)


class Framer:
    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[str]:
        """The sentences, sound or not, that these bytes complete."""
        buffer = self._unfinished + data
        if buffer.endswith(b"\n"):
            self._unfinished = b""
            return [sentence.decode("latin-1") for sentence in _SENTENCE.findall(buffer)]
        sentences, end = [], 0
        for match in _SENTENCE.finditer(buffer):
            sentences.append(match[0].decode("latin-1"))
            end = match.end()
        start = max(buffer.rfind(b"$", end), buffer.rfind(b"!", end))
        self._unfinished = buffer[start:] if start >= 0 else b""
        return sentences
