"""What the boat file says of land, currents and sails, and the files that it names for them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import Field, ValidationInfo, field_validator

from autopilot.config.marks import plain_name
from policies.coastal.shore import Shore
from policies.coastal.waters import Coast
from policies.files import field, gshhg
from policies.files.geojson import read_areas
from policies.files.polar import read_polar
from policies.files.settings import FilePath, Settings
from policies.polar import Polar

WORKING_SAILS = "working sails"
"""The name of the sails that the boat's own polar describes."""
_WORLD = Path(gshhg.NAME)


def is_world(path: Path) -> bool:
    """Says whether this is the word for the built-in coastline. A file of that name comes first."""
    return path == _WORLD and not path.is_file()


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

    @property
    def avoids_world(self) -> bool:
        return bool(self.avoid) and _WORLD in self.avoid

    @field_validator("avoid", mode="wrap")
    @classmethod
    def _may_be_one(cls, given: Any, read: Any, info: ValidationInfo) -> tuple[Path, ...]:
        """The word for the built-in coastline is left as it is, and so names no file."""
        paths = read([given] if isinstance(given, str) else given)
        beside = (info.context or Path()) / _WORLD
        return tuple(_WORLD if path == beside and not path.is_file() else path for path in paths)


class Sail(NamedTuple):
    name: str
    polar: Polar


@dataclass(frozen=True, eq=False)
class Charts:
    """The land, the current field and the other sails: everything that needs a coastal planner."""

    shore: Shore
    current: field.Field | None
    """A field that changes with time is left out, since it is the router's."""
    other_sails: tuple[Sail, ...]
    tide: field.Field | None = None
    """This is the field of current, if it does change with time."""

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
    coast = read_coast(given.avoid, given.within, given.corridor_m, clearance)
    current = field.read_field(given.current_field, field.CURRENT) if given.current_field else None
    sails = tuple(Sail(plain_name(sail.name), read_polar(sail.polar)) for sail in given.sails)
    if current and current.times.size:
        return Charts(Shore(coast), None, sails, current)
    return Charts(Shore(coast), current, sails)


def read_coast(
    avoid: Sequence[Path], within: Path | None, corridor: float | None, clearance: float
) -> Coast:
    areas = [read_areas(path) for path in avoid if not is_world(path)]
    world = gshhg.load_world() if any(map(is_world, avoid)) else None
    return Coast(areas, read_areas(within) if within else None, corridor, clearance, world)
