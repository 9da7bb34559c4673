"""A race course, as the crew reads it off the committee boat."""

from typing import Literal

from pydantic import Field, StrictBool

from policies.files.settings import Settings


class RaceCourse(Settings):
    shape: Literal["windward-leeward", "triangle"] = "windward-leeward"
    bearing_deg: float = Field(ge=0, le=360, strict=True)
    """This is the true bearing of the first mark from the line."""
    range_m: float = Field(ge=20, le=20_000, strict=True)
    laps: int = Field(default=2, ge=1, le=20, strict=True)
    leave_to: Literal["port", "starboard"] = "port"
    gate: StrictBool = False
    """The leeward mark is a pair of buoys, to be sailed between."""
