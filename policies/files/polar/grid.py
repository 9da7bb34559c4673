"""Reads polars with wind speeds across and angles down, as OpenCPN, qtVlm, MaxSea and ORC write."""

import math
import re
from itertools import filterfalse, pairwise, takewhile
from pathlib import Path

from policies.files.errors import InputError
from policies.files.polar.rows import BLANKS, LAYOUT, Row, is_number, number, value
from policies.files.polar.table import FASTEST_KN, STRONGEST_WIND_KN, Table

SLOWEST_S_NM = 20_000
"""A certificate gives speeds as seconds for a nautical mile, and this is the most accepted."""
_MADE_GOOD = re.compile(r"[vw]mg", re.I)
LEAST_BEST_ANGLE = 25
_WINDS = re.compile(r"tw[as]|wind", re.I)
_BEST_ANGLE = re.compile(r"angle|twa", re.I)
_DOWNWIND = re.compile(r"run|[gj][iy]be|down|\bdn", re.I)
_COURSES = re.compile(r"selected courses|windward\W+leeward", re.I)
"""This matches the heading after a certificate's table, where times for whole courses begin."""


def read_grid(rows: list[Row], path: Path) -> Table:
    header, body = _find_table(rows, path)
    if _on_its_side(header, body):
        header, *body = _transposed([header, *body])
    winds = [number(cell, STRONGEST_WIND_KN, path, header.line) for cell in header.cells[1:]]
    if any(a >= b for a, b in pairwise(winds)) or winds[-1] == 0:
        problem = f"the wind speeds do not rise from left to right. {LAYOUT}"
        raise InputError(path, problem, header.line)

    grid = _Grid(path, winds, body)
    best_angles: list[Row] = []
    made_good: list[Row] = []
    for row in body:
        if is_number(label := row.cells[0]):
            grid.add_row(row)
        elif _MADE_GOOD.search(label):
            made_good.append(row)
        elif _WINDS.search(label) and 0 < value(row.cells[1]) < LEAST_BEST_ANGLE:
            problem = "a second table starts here, with other wind speeds. Make them one table."
            raise InputError(path, problem, row.line)
        elif _BEST_ANGLE.search(label):
            best_angles.append(row)
        else:
            problem = f"{label[:30]!r} is not a wind angle, a best angle or a VMG. Correct it."
            raise InputError(path, problem, row.line)
    if len(best_angles) == len(made_good):
        if any(map(_is_downwind, best_angles)) and any(map(_is_downwind, made_good)):
            best_angles.sort(key=_is_downwind)
            made_good.sort(key=_is_downwind)
        for angles, speeds in zip(best_angles, made_good, strict=True):
            grid.add_best(angles, speeds)
    else:
        grid.table.notes.append(
            "The rows of best angles and of VMG do not pair up, and are not used."
        )
    return grid.table


class _Grid:
    def __init__(self, path: Path, winds: list[float], body: list[Row]) -> None:
        self.table, self._path, self._winds = Table(), path, winds
        self._seen: dict[float, list[float | None]] = {}
        given = [value(cell) for row in body if is_number(row.cells[0]) for cell in row.cells[1:]]
        self._timed = min(filter(None, given), default=0) > FASTEST_KN
        if self._timed:
            self.table.notes.append("The table is taken to be in seconds for a nautical mile.")

    def add_row(self, row: Row) -> None:
        angle, speeds = number(row.cells[0], 360, self._path, row.line), self._speeds(row)
        moving = [(wind, speed) for wind, speed in zip(self._winds, speeds, strict=True) if speed]
        # ORC's CSV gives each wind's best angle a row of its own, with zeros for the other winds.
        if len(moving) == 1 and len(self._winds) > 2 and 30 < angle <= 180:
            self._add_best_point(angle, *moving[0])
            return
        if self._seen.setdefault(angle, speeds) != speeds:
            raise InputError(self._path, f"a second row for {angle:g} degrees. Keep one.", row.line)
        for wind, speed in zip(self._winds, speeds, strict=True):
            if speed is not None:
                self.table.curves[wind].speeds[angle] = speed

    def add_best(self, angles: Row, made_good: Row) -> None:
        columns = zip(self._winds, self._numbers(angles, 180), self._speeds(made_good), strict=True)
        for wind, angle, speed in columns:
            if angle is not None and 70 < angle < 110:
                problem = f"{angle:g} degrees is no angle for a beat or a run. Correct it."
                raise InputError(self._path, problem, angles.line)
            if angle and speed:
                self._add_best_point(angle, wind, speed / abs(math.cos(math.radians(angle))))

    def _add_best_point(self, angle: float, wind: float, speed: float) -> None:
        self.table.curves[wind].speeds.setdefault(angle, speed)
        self.table.curves[wind].best.append(angle)

    def _speeds(self, row: Row) -> list[float | None]:
        if self._timed:
            return [each and 3600 / each for each in self._numbers(row, SLOWEST_S_NM)]
        return self._numbers(row, FASTEST_KN)

    def _numbers(self, row: Row, most: float) -> list[float | None]:
        cells, width = row.cells, len(self._winds) + 1
        if len(cells) < width <= len(row.spaced) and not any(row.spaced[width:]):
            cells = row.spaced[:width]
        if len(cells) != width:
            counts = f"{len(cells) - 1} boat speeds for {width - 1} wind speeds"
            raise InputError(self._path, f"this row has {counts}. Give one for each.", row.line)
        return [
            None if cell in BLANKS else number(cell, most, self._path, row.line)
            for cell in cells[1:]
        ]


def _find_table(rows: list[Row], path: Path) -> tuple[Row, list[Row]]:
    """Returns the header and the body, without titles, footnotes or repeats of the header."""
    for at, (row, below) in enumerate(pairwise(rows)):
        if header := _as_header(row, below):
            table = takewhile(lambda each: not _COURSES.match(" ".join(each.cells)), rows[at + 1 :])
            body = [each for each in table if each.cells != row.cells]
            return header, [each for each in body if not _is_prose(each)]
    for row, below in pairwise(rows):
        if _has_one_slip(row, below):
            slip = next(filterfalse(is_number, row.cells[1:]))
            problem = f"{slip[:30]!r} is not a number, and a wind speed belongs there. Correct it."
            raise InputError(path, problem, row.line)
    raise InputError(path, f"found no row of wind speeds with boat speeds under it. {LAYOUT}")


def _as_header(row: Row, below: Row) -> Row | None:
    """Returns the row as a header of wind speeds, or None if it is not one.

    A header has numbers after a label, or after a corner cell that is empty, missing or 0.
    """
    cells = row.cells
    if is_number(cells[0]) and len(cells) == len(below.cells) - 1:
        cells = ["", *cells]
    corner, *winds = cells
    # One number after some words could be a boat's name.
    enough = len(winds) > 1 or (winds and re.search(r"\btw[as]", corner, re.I))
    above_header = _WINDS.search(below.cells[0]) or len(below.cells) > len(cells) + 1
    title = above_header and corner and not _WINDS.search(corner)
    if title or any(value(cell) > 360 for cell in winds):
        return None
    rising = all(value(a) < value(b) for a, b in pairwise(winds))
    labelled = not is_number(corner) or (value(corner) == 0 and rising)
    # A row that calls itself the header is, and then its one bad cell is named.
    slips = 1 if re.match(r"tw[as]\b", corner, re.I) and len(winds) > 3 else 0
    numbers = sum(map(is_number, winds)) >= len(winds) - slips
    return row._replace(cells=cells) if enough and labelled and numbers else None


def _has_one_slip(row: Row, below: Row) -> bool:
    """Says whether a row would be the header of the one below but for one of its cells."""
    winds = row.cells[1:]
    fits = len(below.cells) == len(row.cells) > 2 and all(map(is_number, below.cells))
    return fits and sum(map(is_number, winds)) == len(winds) - 1


def _is_downwind(row: Row) -> bool:
    return bool(_DOWNWIND.search(row.cells[0]))


def _is_prose(row: Row) -> bool:
    label, *rest = row.cells
    words = not re.match(r"\d|$", label) or re.match(r"(19|20)\d\d\b", label)
    return bool(words) and sum(map(is_number, rest)) <= max(len(rest) / 2, 1)


def _on_its_side(header: Row, body: list[Row]) -> bool:
    whole = all(len(row.cells) == len(header.cells) for row in body)
    down = max((value(row.cells[0]) for row in body), default=0)
    return whole and down < 110 <= value(header.cells[-1])


def _transposed(rows: list[Row]) -> list[Row]:
    columns = zip(*(row.cells for row in rows), strict=True)
    return [Row(None, list(column), list(column)) for column in columns]
