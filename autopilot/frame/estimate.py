"""What the pilot believes. Whatever it does not know is None."""

import math
from enum import StrEnum
from typing import NamedTuple

from autopilot.frame.drive import Reckoning
from autopilot.frame.hull import Hull
from autopilot.frame.readings import GroundTrack
from autopilot.frame.seaway import Seaway
from policies.geodesy import Position
from policies.interface import Tack
from policies.outlook import Outlook
from policies.polar import Polar, SpeedCurve
from policies.units import DEGREE, KNOT, clamp, wrap

LONGEST_BLIND_RECKONING_S = 6.0
"""A light boat with no log cannot tell that a tack has stopped her, so she is not reckoned on."""
LONGEST_RECKONING_S = 120.0
"""Without GPS the position is trusted for this long, by dead reckoning."""
CALM = 2 * KNOT
"""In less wind than this, it comes from anywhere."""
BLIND_OFF_BEAT = 15 * DEGREE
"""With no wind instrument, a course stays this far off close-hauled."""
BLIND_RUN = 135 * DEGREE
"""It also goes no deeper than this."""


class Condition(StrEnum):
    ABSENT = "absent"
    """It has never been heard. That is no fault, since boats carry different instruments."""
    OK = "ok"
    SILENT = "silent"
    FROZEN = "frozen"
    JUMPED = "jumped"


class Sensors(NamedTuple):
    gps: Condition
    compass: Condition
    wind: Condition
    log: Condition

    @property
    def frozen(self) -> list[str]:
        if Condition.FROZEN not in self:
            return []
        return [name for name, each in self._asdict().items() if each is Condition.FROZEN]


class HeadingSource(StrEnum):
    COMPASS = "compass"
    GPS = "gps"
    WIND = "wind"
    """The wind is taken as steady, so the heading is good to steer by but may not be true."""


_KNOW_NORTH = (HeadingSource.COMPASS, HeadingSource.GPS)


class Wind(NamedTuple):
    """The true wind, which is that over the water."""

    direction: float
    speed: float


class Breeze(NamedTuple):
    """The wind without its flurries, and the wind angles that are safe to sail in it."""

    direction: float
    speed: float
    outlook: Outlook | None
    curve: SpeedCurve
    deepest: float
    """This is the widest wind angle that is safe from a gybe, in this wind and sea."""

    @property
    def run(self) -> float:
        """The best angle for a run that is safe from a gybe."""
        return min(self.curve.run, self.deepest)

    def sailable(self, angle: float) -> float:
        return clamp(angle, self.curve.no_go, self.deepest)

    def safe_unseen(self, angle: float) -> float:
        """Gives the nearest wind angle that leaves room for a shift which no instrument sees."""
        return clamp(angle, self.curve.beat + BLIND_OFF_BEAT, min(BLIND_RUN, self.curve.limits[1]))


class Estimate(NamedTuple):
    """The result of estimation. The defaults are those of a pilot that has heard nothing."""

    t: float = 0.0
    dt: float = 0.0
    sensors: Sensors = Sensors(*[Condition.ABSENT] * 4)
    heading_source: HeadingSource | None = None
    """With none, `heading` and the rest of the yaw state mean nothing."""
    heading: float = 0.0
    """It leaves out the waves' part."""
    north_offset: float = 0.0
    """Every bearing has been corrected by this much in all. Take it off one that is to be kept."""
    compass_error: float = 0.0
    """This is what the compass reads less the true heading, once variation is allowed for."""
    hull: Hull = Hull(10.0)
    seaway: Seaway = Seaway()
    wave_yaw: float = 0.0
    wave_rate: float = 0.0
    yaw_rate: float = 0.0
    """It leaves out the waves' part."""
    helm: float = 0.0
    """This rudder angle keeps the boat going straight."""
    rudder: float | None = None
    reckoning: Reckoning | None = None
    """It is given where `rudder` is not measured, but reckoned from the motor and the boat."""
    speed: float | None = None
    """It is ahead through the water, and negative in sternway."""
    speed_measured: bool = False
    """The speed is from a log. Otherwise it is inferred from GPS or the polar."""
    leeway: float = 0.0
    """The boat goes this far to leeward of her heading when close-hauled."""
    position: Position | None = None
    reckoned_for: float = math.inf
    """This many seconds have passed since a fix last corrected the position."""
    ground_track: GroundTrack | None = None
    current: complex = 0j
    """This is the best guess, as m/s north + i east."""
    current_known: bool = False
    wind: Wind | None = None
    breeze: Breeze | None = None
    """This is the last that was known, which outlives the wind instrument."""
    tack: Tack = Tack.STARBOARD
    """The sails are set for this side, which a brief luff or yaw does not change."""
    tack_certain: bool = True
    """It is not, once the boat has been so near a dead run that the boom may be on either side."""
    wind_lead: float = 0.0
    """A wind that is swinging fast has veered this far beyond `wind`."""
    coming_shift: float = 0.0
    """It may have veered this far beyond `wind` by the time that the boat can answer."""
    wind_leapt: bool = False
    """In this tick a jump of the wind has been believed, so soon that it raised no alarm."""
    wind_on_trust: bool = False
    """In this tick a jump in the wind was believed, only because it had lasted."""
    doubted_wind_angle: float | None = None
    """This is the true wind angle by a vane that has jumped, which may yet be right."""
    doubted_tack: Tack = Tack.STARBOARD
    """The sails are on this side if it is."""
    variation: float | None = None
    variation_added: float | None = None
    """This was added to a magnetic compass to give `heading`. It is 0 until variation is known."""
    compass_doubted: bool = False
    """The compass and the GPS disagree by more than any likely current."""
    loss_shares: tuple[float, float] = (1.0, 1.0)
    """A tack and a gybe have been found to cost these shares of what was assumed."""
    polar: Polar | None = None
    """This has all that has been learnt in it, and the crew's angles. None is the boat file's."""
    heel: float | None = None
    """Makers differ on which side is positive."""
    depth: float | None = None
    motoring: bool = False
    """The crew has said so, and so the wind is taken to give her no leeway or weather helm."""
    too_fast: bool = False
    """She is going faster than her sails could drive her."""
    utc: float | None = None
    """It is in seconds since 1970, by the GPS. It only says which part of a forecast is due."""
    wind_inferred: bool = False
    """The masthead has only a vane, so the wind's speed is inferred from how she sails."""
    volts: float | None = None

    @property
    def north_known(self) -> bool:
        return self.heading_source in _KNOW_NORTH

    @property
    def wind_angle(self) -> float | None:
        return None if self.wind is None else wrap(self.wind.direction - self.heading)

    @property
    def likely_speed(self) -> float:
        """The speed through the water, or if that is not known, the usual one for this hull."""
        return self.hull.cruising if self.speed is None else self.speed

    @property
    def trusted_position(self) -> Position | None:
        blind = self.hull.is_light and not self.speed_measured
        longest = LONGEST_BLIND_RECKONING_S if blind else LONGEST_RECKONING_S
        return self.position if self.reckoned_for < longest else None


def angle_on(tack: Tack, wind_angle: float) -> float:
    """Gives a wind angle as it is on one tack: 0 is head to wind, and pi is dead downwind.

    It is unwrapped about a beam reach, so outside that range the wind is on the wrong side.
    """
    return wrap(tack * wind_angle - math.pi / 2) + math.pi / 2
