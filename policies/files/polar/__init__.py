"""Reads a polar in any of the usual layouts, told apart by what is in the file."""

import re
from pathlib import Path

from policies.files.errors import InputError
from policies.files.polar.completion import complete
from policies.files.polar.grid import read_grid
from policies.files.polar.lists import read_expedition, read_points
from policies.files.polar.orc import orc_rows
from policies.files.polar.rows import split_rows
from policies.files.text import read_text
from policies.polar import Polar

MAX_BYTES = 1_000_000
_OTHER_UNITS = r"m/s(?:ec)?|m ?s-1|km/?h|kph|mph|beaufort|bft|awa.aws|awa[/\\]tws|twa[/\\]aws"
_OTHER_UNIT = re.compile(rf"(?<![a-z])({_OTHER_UNITS})(?![a-z])", re.I)


def read_polar(path: Path | str) -> Polar:
    """Reads and completes a polar. Raises InputError if the file cannot be used."""
    text = read_text(path := Path(path), "polar", MAX_BYTES)
    if text.lstrip().startswith("<"):
        raise InputError(path, "this is XML. Give the table of speeds that it names or holds.")
    if re.match(r'\s*\[?\s*\{\s*"', text):
        return complete(read_grid(orc_rows(text, path), path), path)
    if unit := _OTHER_UNIT.search(text):
        problem = f"it speaks of {unit[1]}. Give true wind and boat speeds, both in knots."
        raise InputError(path, problem, text.count("\n", 0, unit.start()) + 1)
    rows = split_rows(text)
    table = read_points(rows, path) or read_expedition(rows, path) or read_grid(rows, path)
    return complete(table, path)
