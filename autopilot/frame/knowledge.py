"""How well things are known. No stage steers by this, so it is gathered only for a display."""

from collections.abc import Mapping
from typing import NamedTuple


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


class Knowledge(NamedTuple):
    utc: str | None
    uncertainty: Uncertainty
    lessons: Lessons
    reception: Mapping[str, Reception]
    """Each sensor that has ever been heard has an entry."""
    gyro_dropped: bool
