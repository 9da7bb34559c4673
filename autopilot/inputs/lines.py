"""Cuts a byte stream into lines, for the formats that have one message to a line."""


class Lines:
    """Keeps an unfinished line for the next call. One that grows too long is dropped whole."""

    def __init__(self, longest: int) -> None:
        self._longest = longest
        self._unfinished: bytes | None = b""

    def feed(self, data: bytes) -> list[bytes]:
        lines = ((self._unfinished or b"") + data).replace(b"\r", b"\n").split(b"\n")
        rest = lines.pop()
        too_long = len(rest) > self._longest or (self._unfinished is None and not lines)
        whole = lines[1:] if self._unfinished is None else lines
        self._unfinished = None if too_long else rest
        return whole
