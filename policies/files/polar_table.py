"""Reads a polar table: wind speeds across the top, wind angles down the side, all in knots."""

import csv
import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from policies.files.errors import InputError
from policies.files.text import read_text
from policies.polar import Polar
from policies.units import DEGREE, KNOT

MAX_BYTES = 1_000_000
MAX_ROWS = 250
FASTEST_KN = 70.0
STRONGEST_WIND_KN = 200.0

_NUMBER = re.compile(r"\+?(-?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,2})?)\s*(?:°|º|k[nt]s?)?", re.I)
_LAYOUT = (
    "Give a table with wind speeds across the first row and wind angles down the first column."
)

_TYPICAL = {0: 0.0, 25: 0.35, 30: 0.58, 35: 0.73, 40: 0.85, 45: 0.92, 52: 1.0, 60: 1.05}
_TYPICAL |= {90: 1.12, 120: 1.08, 135: 1.0, 150: 0.88, 165: 0.79, 180: 0.75}
"""The shape of a cruising keelboat's curve, which continues a table that stops short."""

_Row = tuple[int, list[str]]


def read_polar(path: Path) -> Polar:
    rows = _split(read_text(path, "polar", MAX_BYTES))
    start = next((i for i, (_, cells) in enumerate(rows) if _is_header(cells)), None)
    if start is None:
        raise InputError(path, f"found no row of wind speeds. {_LAYOUT}")
    line, header = rows[start]
    winds = [_number(cell, path, line, STRONGEST_WIND_KN) for cell in header[1:]]
    if any(a >= b for a, b in pairwise(winds)) or winds[-1] == 0:
        raise InputError(path, f"the wind speeds do not rise from left to right. {_LAYOUT}", line)

    table: dict[float, list[float]] = {}
    for line, cells in rows[start + 1 :]:
        angle = _number(cells[0], path, line, 180)
        if len(cells) != len(header):
            counts = f"{len(cells) - 1} boat speeds for {len(winds)} wind speeds"
            raise InputError(path, f"this row has {counts}. Give one for each.", line)
        if angle in table:
            raise InputError(path, f"a second row for {angle:g} degrees. Keep one.", line)
        table[angle] = [_number(cell, path, line, FASTEST_KN) for cell in cells[1:]]

    sailing = sorted(angle for angle, speeds in table.items() if angle > 0 and any(speeds))
    if not sailing or sailing[0] > 70 or sailing[-1] < 110 or len(table) > MAX_ROWS:
        need = f"speeds both upwind and downwind, at {MAX_ROWS} angles at most"
        raise InputError(path, f"a polar needs {need}. {_LAYOUT}")
    return _complete(winds, table)


def _split(text: str) -> list[_Row]:
    """Numbered rows of cells, without comments and blank rows."""
    lines = [
        (number, line)
        for number, line in enumerate(text.replace("\xa0", " ").split("\n"), 1)
        if line.strip(' \t;,|"') and not line.lstrip().startswith(("#", "!"))
    ]
    if not lines:
        return []
    # Judge the separator on the body of the table, where a comma may also be a decimal point.
    sample = lines[len(lines) * 2 // 3][1]
    separator = next((mark for mark in ";|" if mark in sample), None)
    if separator is None and "," in sample and not re.search(r"[\d°]\s+\d", sample):
        separator = "\t" if '"\t' in sample else ","
    rows: list[_Row] = []
    for number, line in lines:
        if separator is None:
            cells = line.replace('"', "").split()
            if not rows and line[0].isspace() and all(_NUMBER.fullmatch(cell) for cell in cells):
                cells.insert(0, "")
        else:
            cells = [c.strip() for c in next(csv.reader([line[:10_000]], delimiter=separator))]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _is_header(cells: list[str]) -> bool:
    """A label or an empty corner, then numbers. One number alone could be a boat's name."""
    if len(cells) < 2 or _NUMBER.fullmatch(cells[0]):
        return False
    labelled = len(cells) > 2 or "tw" in cells[0].lower()
    return labelled and all(_NUMBER.fullmatch(cell) for cell in cells[1:])


def _number(cell: str, path: Path, line: int, most: float) -> float:
    match = _NUMBER.fullmatch(cell)
    if match is None:
        raise InputError(path, f"{cell[:30]!r} is not a number. {_LAYOUT}", line)
    number = float(match[1].replace(",", "."))
    if not 0 <= number <= most:
        raise InputError(path, f"{cell} should be between 0 and {most:g}. Correct it.", line)
    return number


def _complete(winds: list[float], table: dict[float, list[float]]) -> Polar:
    """Extends a table to no wind, to head to wind and to a dead run."""
    given = sorted(angle for angle in table if angle > 0)
    first, last = given[0], given[-1]
    rows = {angle: np.array(table[angle]) for angle in given} | {0.0: np.zeros(len(winds))}
    for angle, share in _TYPICAL.items():
        edge = first if 0 < angle < first else last if angle > last else None
        if edge is not None:
            rows[angle] = rows[edge] * share / np.interp(edge, list(_TYPICAL), [*_TYPICAL.values()])

    notes = []
    if first > 35:
        notes.append(f"The table starts at {first:g} degrees; closer angles are estimated.")
    if last < 165:
        notes.append(f"The table ends at {last:g} degrees; deeper angles are estimated.")
    calm = [] if winds[0] == 0 else [0.0]
    return Polar(
        angles=tuple(angle * DEGREE for angle in sorted(rows)),
        wind_speeds=tuple(wind * KNOT for wind in calm + winds),
        speeds=tuple(tuple(calm + (rows[angle] * KNOT).tolist()) for angle in sorted(rows)),
        notes=tuple(notes),
    )
