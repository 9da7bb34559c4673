"""The layouts in which each wind speed has its own angles."""

import math
import re
from itertools import filterfalse
from pathlib import Path

from policies.files.errors import InputError
from policies.files.polar.rows import Row, is_number, number, value
from policies.files.polar.table import FASTEST_KN, STRONGEST_WIND_KN, Table

SAME_SPEED_KN = 0.25
_COLUMNS = (
    r"tws|vtw|vt\b|(true.?)?wind.?speed",
    r"twa|btw|bt\b|(true.?)?(wind.?)?angle",
    r"bsp|stw|btv|(bs|v[sb]?)\b|(boat.?)?speed",
)
"""The shorter names are those of ORC's speed guides and of velocity prediction programs."""


def read_expedition(rows: list[Row], path: Path) -> Table | None:
    """Reads Expedition's layout, or returns None if the rows are not in it.

    Each row holds a wind speed, and then pairs of angle and boat speed.
    """
    body = [row for row in rows if is_number(row.cells[0]) and len(row.cells) > 2]
    if 2 * sum(map(_has_pairs, body)) <= len(body):
        return None
    table = Table()
    for line, cells, _ in body:
        wind, *pairs = (cell for cell in cells if cell)
        if len(pairs) % 2:
            raise InputError(path, "an angle in this row has no boat speed. Correct it.", line)
        for angle, speed in zip(pairs[::2], pairs[1::2], strict=True):
            _add(table, [wind, angle, speed], path, line)
    # These files hold the target angles among the rest.
    for curve in table.curves.values():
        made_good = {a: speed * math.cos(math.radians(a)) for a, speed in curve.speeds.items()}
        curve.best = [pick(made_good, key=made_good.__getitem__) for pick in (max, min)]
    return table


def read_points(rows: list[Row], path: Path) -> Table | None:
    """Reads columns named TWS, TWA and BSP, in any order and among any others.

    It returns None if no row names them.
    """
    for at, row in enumerate(rows):
        if names := next(filter(_columns, _headings(row)), None):
            columns = _columns(names)
            table = Table()
            for line, cells, _ in filterfalse(_is_footnote, rows[at + 1 :]):
                if not max(columns) < len(cells) <= len(names):
                    raise InputError(path, "this row does not fit the header. Correct it.", line)
                _add(table, [cells[found] for found in columns], path, line)
            return table
    return None


def _headings(row: Row) -> list[list[str]]:
    """Returns the ways to split a header into names. Between tabs, a name may hold spaces."""
    tabbed = [] if "" in row.cells else [cell for cell in row.spaced if cell]
    return [tabbed, row.cells if row.cells[1:] else row.cells[0].split()]


def _columns(names: list[str]) -> list[int]:
    """Returns the columns of TWS, TWA and BSP, or none unless each is named exactly once."""
    columns = [[i for i, name in enumerate(names) if re.match(c, name, re.I)] for c in _COLUMNS]
    return [at for [at] in columns] if all(len(found) == 1 for found in columns) else []


def _is_footnote(row: Row) -> bool:
    return row.cells[0][:1].isalpha() and not any(map(is_number, row.cells))


def _has_pairs(row: Row) -> bool:
    numbers = [value(cell) for cell in row.cells if cell]
    return len(numbers) >= 7 and max(numbers[2::2]) <= FASTEST_KN < 110 <= max(numbers[1::2])


def _add(table: Table, cells: list[str], path: Path, line: int | None) -> None:
    limits = STRONGEST_WIND_KN, 360, FASTEST_KN
    wind, angle, speed = (number(*pair, path, line) for pair in zip(cells, limits, strict=True))
    if abs(table.curves[wind].speeds.setdefault(angle, speed) - speed) > SAME_SPEED_KN:
        problem = f"a second speed for {angle:g} degrees in {wind:g} knots. Keep one."
        raise InputError(path, problem, line)
