"""How well things are known. No stage steers by this, so it is gathered only for a display."""

from collections.abc import Mapping
from typing import NamedTuple

from policies.polar import Polar

WELL_TRIED_S = 300.0
"""An estimated polar has the boat's general speed right after this much steady sailing."""


class Uncertainty(NamedTuple):
    """Each is the root mean square error to expect, with that of the calibration in it."""

    wind_direction: float
    current: float
    position: float


class Learnt(NamedTuple):
    value: float
    sd: float
    samples: int = 0


class Lessons(NamedTuple):
    """What has been learnt about the boat and her instruments."""

    corrections: tuple[tuple[str, Learnt], ...]
    """These are the corrections that sailing has taught anything of, each with its name."""
    turning: Learnt
    turning_lag: Learnt
    tack_loss: Learnt
    gybe_loss: Learnt


class Performance(NamedTuple):
    """The polar that the pilot sails by, and where it came from."""

    polar: Polar
    given: bool
    """It began as a file, and not as an estimate."""
    measured: tuple[tuple[bool, ...], ...] = ()
    """Once anything has been learnt, this says of each speed whether it was measured."""
    sailed_s: float = 0.0
    """It was learnt from this much steady sailing."""
    revision: int = 0

    @property
    def is_a_guess(self) -> bool:
        return not self.given and self.sailed_s < WELL_TRIED_S


class Reception(NamedTuple):
    """How one sensor has been coming in."""

    age: float
    period: float
    rejected: int


class InputCounts(NamedTuple):
    """What the inputs have sent so far. `inputs.codec.Tally` says what the first four are."""

    used: Mapping[str, int]
    empty: Mapping[str, int]
    ignored: int
    skipped: Mapping[str, int]
    sources: Mapping[str, str]
    """Each kind of reading is taken from this source."""


class VariationDoubts(NamedTuple):
    """What is odd in the instruments' account of the magnetic variation."""

    in_use: float
    model: float | None
    disagreeing: Mapping[str, float]
    """These sources give a variation that is not the model's."""
    in_deviation: bool
    """The compass sends the variation as its deviation."""
    called_true: bool
    """The true heading is really the magnetic one."""


class Knowledge(NamedTuple):
    utc: str | None
    uncertainty: Uncertainty
    lessons: Lessons
    reception: Mapping[str, Reception]
    """Each sensor that has ever been heard has an entry."""
    gyro_dropped: bool
    performance: Performance
    variation_doubts: VariationDoubts | None = None
