"""The land round the boat, and a chart policy's regions and times, as lines on the water."""

import math
from functools import lru_cache

import numpy as np
import shapely
from contourpy import contour_generator

from autopilot.frame.coastal_lookup import CoastalLookup
from autopilot.readout.units import Line, State, rungs
from policies.arrays import Reals
from policies.coastal.chart import ChartPolicy
from policies.coastal.sheet import places
from policies.coastal.shore import Shore
from policies.coastal.waters import corridor_area
from policies.geodesy import Plane, Position
from policies.interface import Tack
from policies.radial import TACK_INDEX

NEAREST_M = 4000.0
"""The land is drawn at least this far round the boat, and further for a distant mark."""
FURTHEST_M = 128_000.0
"""The land is never drawn further round the boat than this."""
MOST_POINTS = 3000
"""The land's outlines are simplified until they have no more points than this."""
FINEST_DEG = 1e-5
"""The simplification starts at this tolerance, which doubles in each round."""
TILES_IN_A_DEGREE = 100


def land(shore: Shore, boat: Position, to_mark: float) -> list[list[Line]]:
    """Gives the areas of land round the boat. Each is its outline and then its holes."""
    doublings = math.ceil(math.log2(max(2 * to_mark / NEAREST_M, 1)))
    centre = Position(*(round(each * TILES_IN_A_DEGREE) / TILES_IN_A_DEGREE for each in boat))
    return _land(shore, centre, min(NEAREST_M * 2**doublings, FURTHEST_M))


def corridor(ends: tuple[Position, Position], width: float) -> Line:
    plane = Plane(ends[1])
    return _line(plane, corridor_area(plane, ends, width))


def chart_policy(plan: CoastalLookup, policy: ChartPolicy) -> State:
    """Traces a policy's switching regions and times to go, for the present shift and sail."""
    plane, sheet = Plane(plan.leg.mark), policy.problem.sheet
    value, wanted = policy.in_shift(plan.now.breeze.direction - np.angle(plan.leg.air.wind))
    nodes, regions = sheet.nodes, {}

    def traced(grid: Reals, level: float, closed: bool) -> list[Line]:
        if closed:
            grid[[0, -1]] = grid[:, [0, -1]] = 0
        found = contour_generator(nodes.imag, nodes.real, grid).lines(level)
        lines = (shapely.LineString(np.asarray(each)) for each in found)
        long = (line for line in lines if line.length > 6 * sheet.widest)
        return [_line(plane, line.simplify(sheet.widest / 2)) for line in long]

    for tack in Tack:
        mode = 2 * plan.sail + TACK_INDEX[tack]
        leaves = (wanted[..., mode] % 2 != mode % 2) & ~np.ma.getmaskarray(value)[..., mode]
        regions[tack.name.lower()] = traced(leaves.astype(float), 0.5, closed=True)
    times = value.min(axis=2) * plan.pace
    contours = [
        {"minutes": minutes, "line": line}
        for minutes in rungs(1.3 * (plan.eta or 0.0))
        for line in traced(times, 60 * minutes, closed=False)
    ]
    return {"regions": regions, "contours": contours}


@lru_cache(maxsize=2)
def _land(shore: Shore, centre: Position, metres: float) -> list[list[Line]]:
    shapes, tolerance = shore.barred_round(centre, metres), FINEST_DEG
    while shapely.get_num_coordinates(shapes).sum() > MOST_POINTS and tolerance < 0.01:
        shapes, tolerance = shapely.simplify(shapes, tolerance), 2 * tolerance
    return [
        [
            [(lat, lon) for lon, lat in shapely.get_coordinates(ring).round(6).tolist()]
            for ring in (shapely.get_rings(shape) if shape.area else [shape])
        ]
        for shape in shapes
    ]


def _line(plane: Plane, shape: shapely.Geometry) -> Line:
    positions = plane.positions(places(shapely.get_coordinates(shape)))
    return [(lat, lon) for lat, lon in positions.round(6).tolist()]
