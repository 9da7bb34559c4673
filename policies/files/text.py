"""Reads text files, whatever their encoding and line endings."""

import codecs
from pathlib import Path

from policies.files.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END_OF_FILE = "\x1a"


def read_text(path: Path, kind: str, max_bytes: int) -> str:
    """Returns a file's text, with plain line endings. `kind` names the file in messages."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError.from_os(path, f"read the {kind}", error) from None
    if len(data) > max_bytes:
        limit = f"{max_bytes / 1e6:g} MB"
        raise InputError(path, f"a {kind} may be {limit} at most. Is this the right file?")
    return decode_text(data, path, kind)


def decode_text(data: bytes, path: Path, kind: str) -> str:
    text = _decode(data)
    if "\0" in text:
        raise InputError(path, f"this is not a text file. Save the {kind} as plain text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip(_DOS_END_OF_FILE)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that the first bytes of a file give away, if they do."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    head = start[:64]
    for zeros, letters, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if len(head) > 3 and not any(head[zeros::2]) and all(head[letters::2]):
            return encoding
    return None


def _decode(data: bytes) -> str:
    try:
        return data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
