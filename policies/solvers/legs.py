"""Solves the legs that a pilot asks for, with the boat's leeway and real speed in its polars.

A leg goes to the chart solver (Festa and Ferretti, 2017), or at close quarters to the turning
solver (Lindberg, 2004).
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from policies.catalogue import Catalogue
from policies.coastal.chart import ChartPolicy
from policies.coastal.leg import Air, Leg, SolvedLeg
from policies.coastal.problem import Wardrobe
from policies.coastal.sheet import Sheet
from policies.coastal.shifts import WindModel
from policies.coastal.survey import Weather, classify, survey
from policies.coastal.tracks import best_start
from policies.coastal.turning import TurningPolicy, TurningProblem
from policies.coastal.waters import NO_WAY, Coast, UnsailableError, Waters
from policies.files.errors import InputError
from policies.files.field import Field
from policies.geodesy import Position
from policies.polar import Polar
from policies.reshaping import reshaped
from policies.solvers import chart, turning
from policies.units import DEGREE

CELLS = 12_000
"""A leg gets fewer cells on board than in planning ashore.

It is solved again as it shortens, and the boat's computer may be slow.
"""
TURNING_NODES = 101
"""The turning solver's sheet has this many nodes along each side."""
HEADINGS = 48
"""The turning solver's grid has this many headings."""
TURNING_RADIUS = 2.0
"""The boat's turning circle has a radius of this many boat lengths."""
COLLISION_S = 5000.0


@dataclass(frozen=True)
class LegSolver:
    catalogue: Catalogue
    coast: Coast
    length: float
    other_sails: Sequence[Polar] = ()
    sail_loss: float = 0.0
    current: Field | None = None
    """If a field of current is given, it replaces the current that the pilot has measured."""

    def __call__(self, leg: Leg) -> SolvedLeg:
        """Solves a leg. At close quarters it tries the turning solver before the chart solver."""
        if leg.reshaping:
            boat = replace(self.catalogue, polar=reshaped(self.catalogue.polar, leg.reshaping))
            return replace(self, catalogue=boat)(leg._replace(reshaping=()))._replace(leg=leg)
        try:
            waters = Waters(self.coast, leg.start, leg.mark, leg.origin)
            close = self._turning(leg, waters) if leg.close_quarters else None
            return SolvedLeg(leg, close or self._chart(leg.air, waters))
        except (UnsailableError, InputError) as error:
            return SolvedLeg(leg, None, str(error))

    def _chart(self, air: Air, waters: Waters) -> ChartPolicy:
        boat = self.catalogue
        sails = [_through_water(polar, air) for polar in (boat.polar, *self.other_sails)]
        wardrobe = Wardrobe.of(sails, boat.tack_loss, boat.gybe_loss, self.sail_loss)
        model = WindModel.oscillating(air.shift_deg * DEGREE, air.shift_s)
        weather = Weather(air.wind, model, self.current or air.current)
        wardrobe = wardrobe._replace(deepest=air.deepest_deg * DEGREE)
        policy = chart.solve(survey(waters, weather, wardrobe, boat.target_radius, cells=CELLS))
        if not policy.covers(best_start(policy, waters.start)):
            raise UnsailableError(NO_WAY)
        return policy

    def _turning(self, leg: Leg, waters: Waters) -> TurningPolicy | None:
        air, boat, radius = leg.air, self.catalogue, TURNING_RADIUS * self.length
        curve = _through_water(boat.polar, air).curve(abs(air.wind))
        reach = 1.3 * abs(waters.start) + 4 * radius
        axis = np.linspace(-reach, reach, TURNING_NODES)
        sheet = Sheet(0.0, axis, axis)
        [current] = waters.sample(self.current or air.current, np.zeros(1, complex))
        problem = TurningProblem(
            sheet=sheet,
            water=classify(waters, sheet),
            headings=HEADINGS,
            wind=cmath.phase(air.wind),
            curve=curve,
            turn_rate=max(curve.speeds.max(), 0.1) / radius,
            target_radius=max(boat.target_radius, sheet.widest),
            collision=COLLISION_S,
            current=complex(current),
            limits=(curve.no_go, air.deepest_deg * DEGREE),
            tack_loss=boat.tack_loss,
            gybe_loss=boat.gybe_loss,
        )
        policy = turning.solve(problem)
        headings = np.linspace(0, math.tau, 8, endpoint=False)
        soonest = min(policy.value_at(waters.start, heading) for heading in headings)
        return policy if soonest < COLLISION_S / 10 else None


def compile_solvers(polar: Polar) -> None:
    """Compiles the solvers by solving a tiny leg, so that the first real one need not wait."""
    mark, air = Position(0.0, 0.0), Air(0, 12, 5, 120, 0, 0, 0, 160, 1)
    solver, start = LegSolver(Catalogue(polar, 10, 6, 15), Coast(), 10), mark.moved(-40)
    for close_quarters in (False, True):
        solver(Leg(start, mark, start, air, close_quarters))


def _through_water(polar: Polar, air: Air) -> Polar:
    return polar.by_track(air.leeway_deg * DEGREE, air.performance)
