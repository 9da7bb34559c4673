"""The three tests of Festa and Ferretti (2017), as chart problems. Tests 1 and 2 use their units.

Their slides give no polar, so any is scaled to the top speed that Miles and Vladimirsky took over
from them. Their running cost is a half, which makes their switch of 0.6 last 1.2.
"""

from dataclasses import replace

import numpy as np

from policies.coastal.chart import ChartPolicy
from policies.coastal.problem import ChartProblem, Controls, Wardrobe
from policies.coastal.sheet import Sheet, Water
from policies.coastal.shifts import WindModel
from policies.coastal.survey import Weather, survey
from policies.coastal.waters import Coast, Waters
from policies.files.geojson import Areas
from policies.geodesy import Position
from policies.interface import Situation, Tack
from policies.polar import Polar
from policies.units import KNOT, vector

WIND_SPEED = 10 * KNOT
"""The polar is read at this wind speed."""
TOP_SPEED = 0.05
"""The polar is scaled so that this is its greatest speed."""
SWITCH_COST = 1.2
"""A switch takes this long."""
LEG = 1.7
"""The start is this far to leeward of the mark."""
TARGET_RADIUS = 0.04
CELL = 0.025
"""The grid's cells have sides of this length."""
SIGMAS = (0.0, 0.02, 0.05, 0.1)
"""Test 1 is run with each of these diffusions of the wind direction."""
DISCOUNT = 1e-6
"""This is their discount rate, lambda."""
DURATION = 60.0
"""The layers of shift cover all that the wind is likely to do in this long."""
NEVER = 1000.0
"""A state that takes this long is taken to have no way to the mark."""
TRIANGLE_AT = 1.2
"""The tacking triangle is measured this far to leeward of the mark."""

ELBA_MARK = Position(42.88, 10.30)
ELBA_STARTS = (Position(42.66, 10.27), Position(42.70, 10.14), Position(42.69, 10.38))
ELBA_WIND = 0.5
"""The wind comes from this bearing, in radians. It is their -0.5, measured clockwise."""
ELBA_WANDER = 0.005 / 60
"""This is their diffusion of 0.005, taking an hour as their unit of time."""


def race_problem(polar: Polar, sigma: float, drift: float) -> ChartProblem:
    """Builds test 1 or 2. Their drift is counter-clockwise, and only here is its sign changed."""
    scale = TOP_SPEED / polar.curve(WIND_SPEED).speeds.max()
    boat = replace(polar, speeds=tuple(tuple(s * scale for s in row) for row in polar.speeds))
    sheet = Sheet(0.0, np.linspace(-2.1, 0.6, 109), np.linspace(-1.4, 1.4, 113))
    water = np.pad(np.zeros(np.subtract(sheet.shape, 3), np.uint8), 1, constant_values=Water.SHUT)
    wind, model = np.full(sheet.shape, WIND_SPEED + 0j), WindModel(sigma, -drift)
    return ChartProblem(
        sheet=sheet,
        water=water,
        wind=wind,
        current=0 * wind,
        windward=np.ones(sheet.shape, np.bool_),
        model=model,
        shifts=model.layers(DURATION),
        wardrobe=Wardrobe.of([boat], SWITCH_COST, SWITCH_COST),
        controls=Controls.of([boat], np.abs(wind)),
        target_radius=TARGET_RADIUS,
        never=NEVER,
        discount=DISCOUNT,
    )


def triangle_width(policy: ChartPolicy) -> float:
    """Measures the gap between the two switching regions, with the wind straight from the mark."""
    edge, width = policy.problem.sheet.columns[-2], 0.0
    for tack in Tack:
        sailed = np.arange(0, edge, CELL / 4)
        ahead = (Situation(complex(TRIANGLE_AT, tack * each), 0, tack, 0, 0) for each in sailed)
        width += next((abs(at.to_mark.imag) for at in ahead if policy.decide(at).switch), edge)
    return float(width)


def elba_problem(polar: Polar, coast: Areas) -> tuple[Waters, ChartProblem]:
    """Builds test 3, the passage round Elba, at full size."""
    waters = Waters(Coast([coast], clearance=100.0), ELBA_STARTS[0], ELBA_MARK)
    weather = Weather(vector(ELBA_WIND, WIND_SPEED), WindModel(ELBA_WANDER))
    return waters, survey(waters, weather, Wardrobe.of([polar], 60.0, 60.0), 100.0)
