"""The settings that the crew may also change under way, with the order `set`."""

from typing import Annotated

from pydantic import Field

from policies.files.settings import Settings

ClosestAngle = Annotated[float, Field(ge=35, le=80)]
DeepestAngle = Annotated[float, Field(ge=100, le=160)]
HeelLimit = Annotated[float, Field(ge=5, le=60)]
WindShift = Annotated[float, Field(ge=0, le=150)]
Shallow = Annotated[float, Field(ge=0, le=200)]
ShipClearance = Annotated[float, Field(ge=5, le=10_000)]
StationRadius = Annotated[float, Field(ge=5, le=10_000)]
WatchMinutes = Annotated[float, Field(ge=0, le=720)]


class Preferences(Settings):
    """`BoatFile.preferences` gives the boat file's. An alarm that is set to 0 is off."""

    hold_track: bool = False
    gust_response: bool = False
    heel_limit_deg: HeelLimit = 25
    closest_deg: ClosestAngle = 35
    deepest_deg: DeepestAngle = 160
    learn_polar: bool = False
    wind_shift_deg: WindShift = 30
    shallow_m: Shallow = 0
    watch_minutes: WatchMinutes = 0
    keep_clear: bool = False
    ship_clearance_m: ShipClearance = 500
    station_radius_m: StationRadius = 100
    station_at_end: bool = False


USUAL = Preferences()
