"""What has been learnt, in the form that is saved and recorded."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from autopilot.estimation.calibration.corrections import MOST_SDS, PRIOR_SD, Corrections
from policies.files.settings import Settings
from policies.units import clamp

LEAST_SHARE = 0.05
"""No standard deviation is under this share of its figure: a boat changes with load and crew."""
ADDED_LATER: tuple[str, ...] = ()
"""Name each new field of `Corrections` here, so that files which were saved without it open."""


class Belief(Settings):
    """A positive figure, with its standard deviation."""

    value: float = Field(gt=0, le=1e4)
    sd: float = Field(gt=0, le=1e4)
    samples: int = Field(default=0, ge=0)

    def given(self, measured: float, sd: float) -> "Belief":
        gain = self.sd**2 / (self.sd**2 + sd**2)
        value = max(self.value + gain * (measured - self.value), self.value / 4)
        left = max(self.sd * math.sqrt(1 - gain), LEAST_SHARE * value)
        return Belief(value=value, sd=left, samples=self.samples + 1)

    def within(self, least: float, most: float) -> "Belief":
        return self.model_copy(update={"value": clamp(self.value, least, most)})


class StoredMotor(Settings):
    """How the boat answers a motor that has no rudder sensor. `motor_fit.py` has the terms."""

    gain: float = Field(gt=0, le=10)
    lag: float = Field(gt=0, le=10)
    backlash_s: float = Field(ge=0, le=10)


_Whole = Annotated[int, Field(ge=0, le=100_000)]


class StoredPolar(Settings):
    """The steady sailing that the polar is learnt from."""

    stretches: tuple[tuple[_Whole, _Whole, _Whole], ...] = Field(max_length=20_000)
    """Each has tenths of a degree, tenths of a knot of wind, and hundredths of a knot of speed."""
    seen: int = Field(ge=0, le=10**9)
    """There were this many in all."""


class Calibration(Settings):
    """All that has been learnt of the boat and its instruments, in SI units and radians."""

    corrections: dict[str, float]
    covariance: tuple[tuple[float, ...], ...]
    """Its rows and columns are in the order of the fields of `Corrections`."""
    turning: Belief
    turning_lag: Belief
    tack_loss: Belief
    gybe_loss: Belief
    motor: StoredMotor | None = None
    polar: StoredPolar | None = None

    @model_validator(mode="before")
    @classmethod
    def _grown(cls, saved: Any) -> Any:
        """Gives an older file each correction that it lacks, as one that has yet to be learnt."""
        if not (isinstance(saved, dict) and isinstance(known := saved.get("corrections"), dict)):
            return saved
        if not (lacking := [name for name in ADDED_LATER if name not in known]):
            return saved
        places = [at for at, name in enumerate(Corrections._fields) if name not in lacking]
        covariance = np.diag(np.square(PRIOR_SD))
        if np.shape(saved.get("covariance", ())) != (len(places), len(places)):
            raise ValueError("the covariance must have a row and a column for each correction")
        covariance[np.ix_(places, places)] = saved["covariance"]
        unlearnt = {name: getattr(Corrections(), name) for name in lacking}
        return saved | {"corrections": known | unlearnt, "covariance": covariance.tolist()}

    @model_validator(mode="after")
    def _can_be_used(self) -> Self:
        if self.corrections.keys() != set(Corrections._fields):
            raise ValueError(f"the corrections must be {', '.join(Corrections._fields)}")
        prior, covariance = np.array(PRIOR_SD), np.array(self.covariance)
        if np.any(np.abs(Corrections(**self.corrections)) > MOST_SDS * prior * 1.001):
            raise ValueError("a correction is too large")
        if covariance.shape != (len(prior), len(prior)) or not np.allclose(
            covariance, covariance.T
        ):
            raise ValueError("the covariance must be square and symmetric")
        sizes = np.linalg.eigvalsh(covariance / np.outer(prior, prior))
        if not 0 < sizes[0] <= sizes[-1] < 1e4:
            raise ValueError("the covariance is not one")
        return self
