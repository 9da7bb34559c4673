"""What the boat file says of other vessels, and the obstacle that a program may report."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from autopilot.config.preferences import ShipClearance
from policies.files.settings import Settings

CLEARANCE_LENGTHS = 50
LEAST_CLEARANCE_M = 50.0
MOST_CLEARANCE_M = 926.0
"""The clearance is no more than half a mile unless the boat file says so."""

Mmsi = Annotated[int, Field(ge=0, le=999_999_999)]


class TrafficSettings(Settings):
    keep_clear: bool = False
    clearance_m: ShipClearance | None = None
    warning_s: float = Field(default=600, ge=60, le=1800)
    own_mmsi: Mmsi | None = None

    def clearance(self, length: float) -> float:
        usual = min(max(CLEARANCE_LENGTHS * length, LEAST_CLEARANCE_M), MOST_CLEARANCE_M)
        return self.clearance_m or usual


class Obstacle(Settings):
    """It is placed by `lat` and `lon`, or by `range_m` and `off_bow_deg` as a camera sees it."""

    lat: float | None = Field(default=None, ge=-90, le=90, strict=True)
    lon: float | None = Field(default=None, ge=-180, le=180, strict=True)
    range_m: float | None = Field(default=None, ge=0, le=100_000, strict=True)
    off_bow_deg: float | None = Field(default=None, ge=-360, le=360, strict=True)
    radius_m: float = Field(default=5, ge=0, le=5000, strict=True)
    cog_deg: float | None = Field(default=None, ge=0, le=360, strict=True)
    sog_kn: float = Field(default=0, ge=0, le=80, strict=True)
    for_s: float = Field(default=600, gt=0, le=604_800, strict=True)

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        given = [each is not None for each in (self.lat, self.lon, self.range_m, self.off_bow_deg)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise ValueError("give `lat` and `lon`, or else `range_m` and `off_bow_deg`")
        if self.sog_kn and self.cog_deg is None:
            raise ValueError("one that moves needs `cog_deg`")
        return self
