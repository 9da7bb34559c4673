"""Cuts a byte stream into sentences, whatever else is in it."""

import re

MAX_LENGTH = 200
"""The standard allows 82 characters. Real devices send more, but never this many."""

# A sentence ends at its checksum, at the end of its line, or where the next one begins.
_SENTENCE = re.compile(
    rf"[$!][^$!*\r\n]{{0,{MAX_LENGTH}}}+"
    r"(?:\*[0-9A-Fa-f]{2}|(?=(?:\*.?)?[$!\r\n])|(?=[^*]|\*..))",
    re.DOTALL,
)


class Framer:
    """Splits one port's bytes into sentences, and keeps an unfinished one for the next call."""

    def __init__(self) -> None:
        self._unfinished = ""

    def feed(self, data: bytes) -> list[str]:
        """Gives the sentences, valid or not, that these bytes complete."""
        text = self._unfinished + data.decode("latin-1")
        if text.endswith("\n"):
            self._unfinished = ""
            return _SENTENCE.findall(text)
        matches = list(_SENTENCE.finditer(text))
        end = matches[-1].end() if matches else 0
        start = max(text.rfind("$", end), text.rfind("!", end))
        self._unfinished = text[start:] if start >= 0 else ""
        return [match[0] for match in matches]
