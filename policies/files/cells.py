"""The cells of a row of numbers, however a spreadsheet wrote them."""

import csv
import math
import re
from pathlib import Path

from policies.files.errors import InputError

_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")
"""A comment starts with #, but a spreadsheet's error value, such as #N/A, is not a comment."""


def split_row(line: str, separator: str) -> list[str]:
    cells = next(
        csv.reader([line.strip(" ")[:10_000]], delimiter=separator, skipinitialspace=True), []
    )
    return [cell.strip() for cell in cells]


def is_data(cells: list[str]) -> bool:
    """Whether a row is neither blank nor a comment."""
    return any(cells) and not _COMMENT.match(cells[0])


def read_number(cell: str, what: str, most: float, path: Path, line: int) -> float:
    """Reads a number whose size must be under `most`. `what` names it in an error message."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        raise InputError(
            path, f"the comma in {cell} could mean two things. Use a decimal point.", line
        )
    try:
        number = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-").rstrip("°"))
    except ValueError:
        number = math.nan
    if not abs(number) < most:
        raise InputError(path, f"{cell[:30]!r} is not {what}. Correct it.", line)
    return number
