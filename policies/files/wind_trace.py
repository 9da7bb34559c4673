"""Reads a recorded day: a CSV file with the columns `t_s` and `twd_deg`."""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.files.cells import is_data, read_number, split_row
from policies.files.errors import InputError
from policies.files.text import read_text

MAX_BYTES = 50_000_000
LONGEST_GAP_S = 300.0
LONGEST_TRACE_S = 7 * 86_400.0
_COLUMNS = ("t_s", "twd_deg")
_LAYOUT = "Give a CSV file with the columns t_s (seconds) and twd_deg (true wind direction)."


class WindTrace(NamedTuple):
    times: NDArray[np.float64]
    directions: NDArray[np.float64]
    """The directions are unwrapped, so that there is no step at north."""


def read_wind_trace(path: Path) -> WindTrace:
    """Reads a wind trace, skipping any row that has no direction."""
    lines = read_text(path, "wind trace", MAX_BYTES).split("\n")
    start = next((at for at, line in enumerate(lines) if _is_header(line)), None)
    if start is None:
        raise InputError(path, f"found no header. {_LAYOUT}")
    separator = next((mark for mark in ";\t|," if mark in lines[start]), " ")
    rows = (split_row(line, separator) for line in lines[start:])
    header = [_name(cell) for cell in next(rows)]
    if any(header.count(name) != 1 for name in _COLUMNS):
        raise InputError(path, f"each column must be named once. {_LAYOUT}", start + 1)

    samples: list[list[float]] = []
    for number, cells in enumerate(rows, start + 2):
        if not is_data(cells) or [*map(_name, cells)] == header:
            continue
        if any(cells[len(header) :]):
            raise InputError(path, "this row has more cells than the header. Correct it.", number)
        t, degrees = (dict(enumerate(cells)).get(header.index(name), "") for name in _COLUMNS)
        if degrees:
            sample = [
                read_number(t, "a time", math.inf, path, number),
                read_number(degrees, "a direction", 720, path, number),
            ]
            if samples and sample == samples[-1]:
                continue
            if samples and not 0 < sample[0] - samples[-1][0] <= LONGEST_GAP_S:
                steps = f"the time must rise, by {LONGEST_GAP_S:.0f} s at most"
                raise InputError(
                    path,
                    f"{steps}, and it goes from {samples[-1][0]:g} to {t}. Sort or split the file.",
                    number,
                )
            samples.append(sample)
    if not samples or samples[-1][0] - samples[0][0] > LONGEST_TRACE_S:
        raise InputError(path, f"it must hold some wind, and a week of it at most. {_LAYOUT}")
    times, directions = np.array(samples).T
    return WindTrace(times, np.unwrap(np.radians(directions)))


def _is_header(line: str) -> bool:
    return all(name in _name(line) for name in _COLUMNS)


def _name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())
