"""What the boat file says of forecasts, and where those that the crew has loaded are kept."""

import math
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from policies.files.settings import Settings
from policies.routing.itinerary import Limits
from policies.units import KNOT


class PassageSettings(Settings):
    """These are the limits that a passage is planned within."""

    max_wind_kn: float | None = Field(default=None, gt=0, le=100)
    max_gust_kn: float | None = Field(default=None, gt=0, le=100)
    max_wave_m: float | None = Field(default=None, gt=0, le=30)
    motor_below_kn: float | None = Field(default=None, gt=0, le=100)
    motor_speed_kn: float | None = Field(default=None, gt=0, le=100)

    @property
    def limits(self) -> Limits:
        return Limits(
            (self.max_wind_kn or math.inf) * KNOT,
            (self.max_gust_kn or math.inf) * KNOT,
            self.max_wave_m or math.inf,
            (self.motor_below_kn or 0.0) * KNOT,
            (self.motor_speed_kn or 0.0) * KNOT,
        )

    @model_validator(mode="after")
    def _motors_at_a_speed(self) -> Self:
        if (self.motor_below_kn is None) != (self.motor_speed_kn is None):
            raise ValueError("give both `motor_below_kn` and `motor_speed_kn`, or neither")
        return self


def loaded_forecasts(state_dir: Path) -> list[Path]:
    """Gives the files that the crew has loaded, oldest first. Each is in a numbered folder."""
    found = (state_dir / "forecasts").glob("[0-9]" * 8 + "/*")
    return sorted(path for path in found if not path.name.startswith("."))
