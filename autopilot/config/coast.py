"""What the boat file says of land, currents and sails, and the files that it names for them."""

from dataclasses import dataclass
from typing import NamedTuple

from pydantic import Field, field_validator

from autopilot.config.marks import plain_name
from policies.coastal.shore import Shore
from policies.coastal.waters import Coast
from policies.files import field
from policies.files.geojson import read_areas
from policies.files.polar import read_polar
from policies.files.settings import FilePath, Settings
from policies.polar import Polar

WORKING_SAILS = "working sails"
"""The name of the sails that the boat's own polar describes."""


class SailSettings(Settings):
    name: str = Field(min_length=1)
    polar: FilePath


class CoastSettings(Settings):
    """The coastal settings, which are top-level keys of the boat file."""

    avoid: tuple[FilePath, ...] = ()
    within: FilePath | None = None
    clearance_m: float | None = Field(default=None, ge=2, le=20_000)
    corridor_m: float | None = Field(default=None, ge=10, le=1e6)
    current_field: FilePath | None = None
    sails: tuple[SailSettings, ...] = Field(default=(), max_length=3)
    sail_loss_s: float = Field(default=120, ge=1, le=3600)

    @field_validator("avoid", mode="before")
    @classmethod
    def _may_be_one(cls, given: object) -> object:
        return [given] if isinstance(given, str) else given


class Sail(NamedTuple):
    name: str
    polar: Polar


@dataclass(frozen=True, eq=False)
class Charts:
    """The land, the current field and the other sails: everything that needs a coastal planner."""

    shore: Shore
    current: field.Field | None
    other_sails: tuple[Sail, ...]

    @property
    def always_needed(self) -> bool:
        """Whether even a leg with no land near it needs a coastal policy."""
        return bool(self.shore.coast.corridor or self.current or self.other_sails)

    @property
    def sail_names(self) -> list[str]:
        return [WORKING_SAILS, *(sail.name for sail in self.other_sails)]


def load_charts(given: CoastSettings, clearance: float) -> Charts | None:
    if not (given.avoid or given.within or given.corridor_m or given.current_field or given.sails):
        return None
    coast = Coast(
        avoid=[read_areas(path) for path in given.avoid],
        within=read_areas(given.within) if given.within else None,
        corridor=given.corridor_m,
        clearance=clearance,
    )
    current = field.read_field(given.current_field, field.CURRENT) if given.current_field else None
    sails = tuple(Sail(plain_name(sail.name), read_polar(sail.polar)) for sail in given.sails)
    return Charts(Shore(coast), current, sails)
