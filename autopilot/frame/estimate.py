"""What the pilot believes. Whatever it does not know is None."""

from enum import StrEnum
from typing import NamedTuple

from autopilot.estimation.seaway import Seaway
from autopilot.frame.hull import Hull
from autopilot.frame.readings import GroundTrack
from policies.geodesy import Position
from policies.interface import Tack
from policies.units import wrap


class Condition(StrEnum):
    ABSENT = "absent"
    """Never heard. That is no fault: boats carry different instruments."""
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


class Wind(NamedTuple):
    """True wind: over the water."""

    direction: float
    speed: float


class Uncertainty(NamedTuple):
    """Each is the root mean square error to expect, with that of the calibration in it."""

    wind_direction: float
    current: float
    position: float


class Estimate(NamedTuple):
    t: float
    sensors: Sensors
    heading_source: HeadingSource | None
    """With none, `heading` and the rest of the yaw state mean nothing."""
    heading: float
    """Without the waves' part."""
    reframed: float
    """How far every bearing was corrected in this tick. Those that are being held must follow."""
    compass_error: float
    """What the compass reads less the true heading, once variation is allowed for."""
    hull: Hull
    seaway: Seaway
    wave_yaw: float
    wave_rate: float
    yaw_rate: float
    """Without the waves' part."""
    helm: float
    """The rudder angle that keeps the boat going straight."""
    rudder: float | None
    speed: float | None
    """Ahead through the water; negative in sternway."""
    speed_measured: bool
    """By a log. Otherwise it is inferred from GPS or the polar."""
    leeway: float
    """How far to leeward of its heading the boat goes when close-hauled."""
    position: Position | None
    reckoned_for: float
    """Seconds since a fix last corrected the position."""
    ground_track: GroundTrack | None
    current: complex
    """The best guess, as m/s north + i east."""
    current_known: bool
    wind: Wind | None
    tack: Tack
    """The side that the sails are set for, which a brief luff or yaw does not change."""
    tack_certain: bool = True
    """It is not, once the boat has been so near a dead run that the boom may be on either side."""
    wind_lead: float = 0.0
    """How far a wind that is swinging fast has veered beyond `wind`."""
    coming_shift: float = 0.0
    """How much further than `wind` it may have veered by the time that the boat can answer."""
    doubted_wind_angle: float | None = None
    """The true wind angle by a vane that has jumped, which may yet be right."""
    doubted_tack: Tack = Tack.STARBOARD
    """The side that the sails are on if it is."""
    variation_added: float | None = None
    """What was added to a magnetic compass to give `heading`: 0 until the variation is known."""
    compass_doubted: bool = False
    """The compass and the GPS disagree by more than any likely current."""

    @property
    def north_known(self) -> bool:
        return self.heading_source in (HeadingSource.COMPASS, HeadingSource.GPS)

    @property
    def wind_angle(self) -> float | None:
        return None if self.wind is None else wrap(self.wind.direction - self.heading)
