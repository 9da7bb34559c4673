"""Reads a measured sea: rows of time in seconds and height of the surface in metres."""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.files.cells import read_number, split_row
from policies.files.errors import InputError
from policies.files.text import read_text

MAX_BYTES = 50_000_000
HIGHEST_M = 40.0
SHORTEST_S = 60.0
"""A record must last at least this long."""
LONGEST_STEP_S = 2.0
"""A record's rows may be at most this far apart."""
_LAYOUT = "Give two columns: the time in seconds, and the height of the surface in metres."


class SeaRecord(NamedTuple):
    times: NDArray[np.float64]
    """The times are counted from the first row."""
    heights: NDArray[np.float64]


def read_sea_record(path: Path) -> SeaRecord:
    """Reads a record, skipping lines of words before the first row and lines that start # or %."""
    rows: list[tuple[float, float]] = []
    for number, text in enumerate(read_text(path, "sea record", MAX_BYTES).split("\n"), 1):
        line = " ".join(text.split())
        title = not rows and re.search(r"[^\W\d_]{2}", line.lower().replace("nan", ""))
        if title or line.startswith(("#", "%")) or not line.strip(",;| "):
            continue
        separator = next((mark for mark in (";", "|", ", ", " ") if mark in line), ",")
        cells = split_row(line.rstrip(",;| "), separator[0])
        if len(cells) != 2:
            raise InputError(path, f"this row does not have two cells. {_LAYOUT}", number)
        t = read_number(cells[0], "a time", math.inf, path, number)
        if rows and not 0 < t - rows[-1][0] <= LONGEST_STEP_S:
            steps = f"the time must rise, by {LONGEST_STEP_S:.0f} s at most"
            raise InputError(path, f"{steps}, and it goes from {rows[-1][0]:g} to {t:g}.", number)
        rows.append((t, read_number(cells[1], "a height in metres", HIGHEST_M, path, number)))
    if not rows or rows[-1][0] - rows[0][0] < SHORTEST_S:
        raise InputError(path, f"it must hold {SHORTEST_S:.0f} s of sea at least. {_LAYOUT}")
    times, heights = np.array(rows).T
    return SeaRecord(times - times[0], heights)
