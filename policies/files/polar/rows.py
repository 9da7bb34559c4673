"""Cuts the text of a polar into rows of cells, whatever separates them."""

import re
from pathlib import Path
from typing import NamedTuple

from policies.files.cells import split_row
from policies.files.errors import InputError

LAYOUT = "Give a table with wind speeds across the first row and wind angles down the first column."
BLANKS = ("", "-", "\N{EN DASH}", "\N{EM DASH}")

# The last of these signs is a Mac's, read as Latin-1.
_UNIT = r"[°º˚¡]|deg(?:rees)?|k[nt]s?|knot(?:s|en)?|nds?|n(?:oe|œ)uds?|nodi|nudos"
_NUMBER = re.compile(
    r"(?:tws[ =]*)?"
    rf"\+?(-?(?:\d{{1,9}}(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d{{1,2}})?)\s*(?:{_UNIT})?",
    re.I | re.A,
)
_BRACKETED_UNIT = re.compile(rf"[(\[](?:{_UNIT})[)\]]", re.I)
_LONGEST_LINE = 10_000


class Row(NamedTuple):
    line: int | None
    cells: list[str]
    """The row's cells, without any empty ones at the end."""
    spaced: list[str]
    """The cells with every empty one kept. Tabs may mark empty cells, or only line up columns."""


def split_rows(text: str) -> list[Row]:
    """Splits a text into rows of cells, leaving out comments and blank rows."""
    lines = [
        (number, line[:_LONGEST_LINE])
        for number, line in enumerate(text.replace("\xa0", " ").split("\n"), 1)
        if line.strip(' \t;,|"') and not line.lstrip(' \t"').startswith(("#", "!", "//"))
    ]
    # Judge the separator on the body of the table, where a comma may also be a decimal point.
    body = [line for _, line in lines if not re.search(r"[a-df-z]{4}", line, re.I)]
    sample = body[len(body) * 2 // 3] if body else ""
    separator = next((mark for mark in ";|" if mark in sample), None)
    if separator is None and "," in sample and not re.search(r'[\d°"]\s+[\d"]', sample):
        separator = ","
    rows = []
    for number, line in lines:
        spaced = split_row(line.strip("| "), separator or "\t")
        cells = list(spaced) if separator else _words(line)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells, spaced))
    return _without_margin(rows)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def value(cell: str) -> float:
    """Returns the number in a cell, or 0 if it is not a number."""
    match = _NUMBER.fullmatch(cell)
    return float(match[1].replace(",", ".")) if match else 0.0


def number(cell: str, most: float, path: Path, line: int | None) -> float:
    if not is_number(cell):
        raise InputError(path, f"{cell[:30]!r} is not a number. {LAYOUT}", line)
    if not 0 <= value(cell) <= most:
        raise InputError(path, f"{cell} should be between 0 and {most:g}. Correct it.", line)
    return value(cell)


def _words(line: str) -> list[str]:
    """Splits a line at spaces, keeping a label as one cell and dropping units among numbers."""
    words = _BRACKETED_UNIT.sub("", line).replace('"', "").split()
    first = next((at for at, word in enumerate(words) if is_number(word)), 0)
    label = [" ".join(words[:first])] if first else []
    filler = f"{_UNIT}|tws" if label else _UNIT
    return label + [word for word in words[first:] if not re.fullmatch(filler, word, re.I)]


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drops the columns to the left of the table, since a spreadsheet's need not start in A."""
    wide = [row for row in rows if sum(map(is_number, row.cells)) > 1]
    margin = min((next(at for at, cell in enumerate(row.cells) if cell) for row in wide), default=0)
    return [
        Row(line, cells[margin:], spaced[margin:]) for line, cells, spaced in rows if cells[margin:]
    ]
