"""A grid laid on the water, whose lines need not be evenly spaced."""

import cmath
import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.units import clamp

MARGIN_COST = 3.0
"""A second within the clearance costs this many, so a boat there takes a short way out."""
WIDENING = 0.15
"""Near a place that needs fine cells, they grow by this share of their distance from it."""


class Water(IntEnum):
    """The kinds of cell, from best to worst."""

    OPEN = 0
    MARGIN = 1
    """The cell is within the clearance. A boat that is there is led out, and none is led in."""
    SHUT = 2


@dataclass(frozen=True, eq=False)
class Sheet:
    """A rectangular grid of nodes on the water. A cell lies between four nodes.

    Places are given as metres north + i metres east of the mark.
    """

    up: float
    """The bearing in which the rows follow one another."""
    rows: Reals
    """The distance of each row up the sheet from the mark."""
    columns: Reals
    """The distance of each column to the right of the mark."""

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows.size, self.columns.size

    @property
    def widest(self) -> float:
        """The side of the largest cell."""
        return float(np.diff(self.rows).max())

    @cached_property
    def turn(self) -> complex:
        """The factor that turns a place or a velocity into the sheet's axes, up + i right."""
        return cmath.rect(1, -self.up)

    @property
    def nodes(self) -> NDArray[np.complex128]:
        return np.asarray((self.rows[:, None] + 1j * self.columns) / self.turn)

    def locate(self, place: complex) -> tuple[int, int, float, float]:
        """Returns a place's row and column of cells, and its shares of the way up and across.

        A place that is off the sheet gets the nearest cell.
        """
        place *= self.turn
        (row, upward), (column, across) = map(_between, self._axes, (place.real, place.imag))
        return row, column, upward, across

    def corners(self, place: complex) -> list[tuple[float, int, int]]:
        """The weight, row and column of each node round a place."""
        row, column, upward, across = self.locate(place)
        return [
            ((1 - upward) * (1 - across), row, column),
            ((1 - upward) * across, row, column + 1),
            (upward * (1 - across), row + 1, column),
            (upward * across, row + 1, column + 1),
        ]

    def spacing(self, place: complex) -> float:
        """The shorter side of the cell that holds a place."""
        (rows, columns), (row, column, _, _) = self._axes, self.locate(place)
        return min(rows[row + 1] - rows[row], columns[column + 1] - columns[column])

    def touched_by(self, shape: shapely.Geometry) -> NDArray[np.bool_]:
        """Finds the cells that hold any part of a shape, however thin. Its x is east, y north.

        Each piece of the shape within one row of cells is connected, so it touches every cell
        between its two ends.
        """
        turned = shapely.transform(shape, lambda xy: points(places(xy) * self.turn))
        left, right = self.columns[[0, -1]]
        strips = shapely.box(left, self.rows[:-1], right, self.rows[1:])
        parts = shapely.get_parts(shapely.make_valid(turned))
        rows, which = shapely.STRtree(parts).query(strips)
        cut = shapely.intersection(strips[rows], parts[which])
        pieces, pair = shapely.get_parts(cut, return_index=True)
        touched = np.zeros((self.rows.size - 1, self.columns.size - 1), np.bool_)
        for row, (start, _, end, _) in zip(rows[pair], shapely.bounds(pieces), strict=True):
            if start <= end:
                first = max(np.searchsorted(self.columns, start) - 1, 0)
                touched[row, first : np.searchsorted(self.columns, end, "right")] = True
        return touched

    @cached_property
    def _axes(self) -> tuple[list[float], list[float]]:
        return self.rows.tolist(), self.columns.tolist()


def graded(low: float, high: float, cell: float, fine: Sequence[tuple[float, float]]) -> Reals:
    """Returns the positions of grid lines that cover a span, with one of them at 0.

    The lines are at most `cell` apart. `fine` lists each position that needs closer lines, with the
    spacing that it needs.
    """

    def outward(end: float, sign: int) -> list[float]:
        lines = [0.0]
        while sign * lines[-1] < sign * end:
            nearby = (max(least, WIDENING * abs(lines[-1] - at)) for at, least in fine)
            lines.append(lines[-1] + sign * min([cell, *nearby]))
        return lines

    return np.array(outward(low, -1)[:0:-1] + outward(high, 1))


def nodes_of(cells: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Returns the nodes that are a corner of any of the given cells."""
    padded = np.pad(cells, 1)
    return padded[1:, 1:] | padded[1:, :-1] | padded[:-1, 1:] | padded[:-1, :-1]


def cells_of(nodes: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Returns the cells whose corners are all among the given nodes."""
    return nodes[1:, 1:] & nodes[1:, :-1] & nodes[:-1, 1:] & nodes[:-1, :-1]


def without_pinches(cells: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Drops cells that meet only at a corner, where a node joins them but no boat could pass."""
    cells = cells.copy()
    while True:
        a, b, c, d = cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1], cells[1:, 1:]
        pinches = (a == d) & (b == c) & (a != b)
        if not pinches.any():
            return cells
        cells &= ~nodes_of(pinches)


def ellipse(start: complex, reach: float) -> shapely.Geometry:
    """The places whose distances from the start and the mark add up to `reach` at most."""
    turn, half = np.linspace(0, math.tau, 65), reach / 2
    outline = half * np.cos(turn) + 1j * math.sqrt(half**2 - abs(start / 2) ** 2) * np.sin(turn)
    return shapely.Polygon(points(start / 2 + outline * cmath.rect(1, cmath.phase(start))))


def points(given: NDArray[np.complex128] | Sequence[complex]) -> Reals:
    """Converts complex places to the rows of x (east) and y (north) that Shapely takes."""
    return np.stack([np.imag(given), np.real(given)], axis=-1)


def places(xy: Reals) -> NDArray[np.complex128]:
    return np.asarray(xy[:, 1] + 1j * xy[:, 0])


def _between(axis: list[float], value: float) -> tuple[int, float]:
    index = min(max(bisect_right(axis, value) - 1, 0), len(axis) - 2)
    return index, clamp((value - axis[index]) / (axis[index + 1] - axis[index]), 0.0, 1.0)
