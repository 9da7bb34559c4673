"""Enters the daemon's own tactician and wind reader in a race, one of each for every boat."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Breeze
from autopilot.navigation.tactics import Tactics
from policies.arrays import Reals
from policies.catalogue import Catalogue, Supply
from policies.interface import Tack
from policies.learning.learned import LearnedPolicy
from policies.outlook import SAMPLE_S, Caution, Outlook, WindReader
from policies.polar import DEEPEST_ANGLE, Polar, SpeedCurve
from policies.racing.fleet import Boats, Course
from policies.racing.winds import STEP_S


def race_catalogue(polar: Polar, course: Course, refinement: int = 1) -> Catalogue:
    """Positions in a race are exact, so the policies aim at the circle itself."""
    return Catalogue(polar, course.tack_loss, course.tack_loss, course.arrival_radius, refinement)


@dataclass
class Racer:
    """A race's wind is exact, so the filters that take the noise out of a real one are left out."""

    catalogue: Catalogue
    curve: SpeedCurve
    supply: Supply
    caution: Caution | None = None
    """With this it reads the wind for itself."""
    told: Outlook | None = None
    """With this it is told. With neither it has no outlook, and so sails by the radial policy."""
    learned: LearnedPolicy | None = None
    _crews: list[tuple[Tactics, WindReader | None]] = field(default_factory=list)

    def prepare(self, histories: list[Reals]) -> None:
        self._crews = [
            (Tactics(self.catalogue, learned=self.learned), self._reader(each))
            for each in histories
        ]

    def decide(self, boats: Boats) -> tuple[NDArray[np.bool_], Reals]:
        each_boat = zip(*(column.tolist() for column in boats[1:]), strict=True)
        switches, angles = zip(*(self._decide(boats.t, *boat) for boat in each_boat), strict=True)
        return np.array(switches), np.array(angles)

    def _reader(self, history: Reals) -> WindReader | None:
        if self.caution is None:
            return None
        reader, every = WindReader(self.caution), round(SAMPLE_S / STEP_S)
        for step in range(history.size % every, history.size, every):
            reader.observe((step - history.size) * STEP_S, float(history[step]))
        return reader

    def _decide(
        self, t: float, race: int, to_mark: complex, side: float, wind: float
    ) -> tuple[bool, float]:
        (tactician, reader), curve, tack = self._crews[race], self.curve, Tack(round(side))
        if reader:
            reader.observe(t, wind)
        outlook = reader.outlook if reader else self.told
        tactician.cache.review(curve.wind_speed, outlook)
        if wants := tactician.cache.wants:
            tactician.cache.take({wants: self.supply(wants)})
        breeze = Breeze(wind, curve.wind_speed, outlook, curve, DEEPEST_ANGLE)
        advice = tactician.advise(Conditions(t, to_mark, wind - side * curve.beat, tack, breeze))
        due = advice.switch is not None and not advice.switch.due_in
        return due, advice.plan.angle(tack.other if due else tack)
