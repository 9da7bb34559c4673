"""Values to build one stage from, with no pilot and no simulator. The wind is from north."""

from datetime import datetime

from autopilot.config.boat import Boat, BoatFile
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Breeze, Condition, Estimate, HeadingSource, Sensors, Wind
from policies.geodesy import Position
from policies.interface import Tack
from policies.units import DEGREE, KNOT
from tests.sailing import DEMO_POLAR

HERE = Position(50.0, -2.0)
WIND = Wind(0.0, 12 * KNOT)
BREEZE = Breeze(*WIND, None, DEMO_POLAR.rounded_curve(WIND.speed), 160 * DEGREE)
READY = DriveReport(0.0, 6 * DEGREE, ready=True)

EPOCH = datetime(2026, 6, 21, 11, 0)


def boat(route=(), **settings):
    return Boat(BoatFile.model_validate({"polar": "unread.pol"} | settings), DEMO_POLAR, route)


def sailing(twa, t=10.0, **changes):
    """Makes the estimate of a boat with sound instruments, at a wind angle in degrees."""
    return Estimate(
        t=t,
        dt=0.1,
        sensors=Sensors(*[Condition.OK] * 4),
        heading_source=HeadingSource.COMPASS,
        heading=-twa % 360 * DEGREE,
        rudder=0.0,
        speed=3.0,
        position=HERE,
        reckoned_for=0.0,
        wind=WIND,
        breeze=BREEZE,
        tack=Tack.of(twa * DEGREE),
    )._replace(**changes)
