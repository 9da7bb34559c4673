"""The compass's calibration, in the form that is saved."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from policies.files.settings import Settings

_Figure = Annotated[float, Field(ge=-1e4, le=1e4)]
Triple = tuple[_Figure, _Figure, _Figure]


class Level(Settings):
    """What the sensor read with the boat upright and still."""

    up: Triple
    gyro_bias: Triple

    @model_validator(mode="after")
    def _is_a_direction(self) -> Self:
        if abs(np.linalg.norm(self.up) - 1) > 0.01:
            raise ValueError("`up` must have a length of 1")
        return self


class Iron(Settings):
    """The Earth's field, as a unit vector, is `soft` times the reading less `hard`."""

    hard: Triple
    soft: tuple[Triple, Triple, Triple]
    misfit_deg: float = Field(ge=0, le=180)

    @model_validator(mode="after")
    def _keeps_every_direction(self) -> Self:
        if not np.linalg.det(self.soft) > 0:
            raise ValueError("`soft` must neither flatten nor mirror the field")
        return self


class ImuCalibration(Settings):
    level: Level | None = None
    iron: Iron | None = None
