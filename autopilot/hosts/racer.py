"""Enters the daemon's own tactician and wind reader in a race, one of each for every boat."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import islice, repeat

import numpy as np
from numpy.typing import NDArray

from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Breeze
from autopilot.navigation.tactics import Tactics
from policies.arrays import Reals
from policies.catalogue import Catalogue, Supply
from policies.interface import Tack
from policies.learning.learned import LearnedPolicy
from policies.outlook import SAMPLE_S, Caution, Expectation, Outlook, WindReader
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
    expected: Sequence[Expectation] = ()
    """Each race's crew says this at the start, if all the races are sailed in one lot."""
    reader: Callable[[Caution], WindReader] = WindReader
    _crews: list[tuple[Tactics, WindReader | None]] = field(default_factory=list)
    _starts: list[float] = field(default_factory=list)
    """Each race starts at this time on its reader's clock."""

    def prepare(self, histories: list[Reals]) -> None:
        self._starts = []
        readers = self._readers(histories, self.caution) if self.caution else repeat(None)
        self._crews = [
            (Tactics(self.catalogue, learned=self.learned), reader)
            for reader in islice(readers, len(histories))
        ]

    def decide(self, boats: Boats) -> tuple[NDArray[np.bool_], Reals]:
        each_boat = zip(*(column.tolist() for column in boats[1:]), strict=True)
        switches, angles = zip(*(self._decide(boats.t, *boat) for boat in each_boat), strict=True)
        return np.array(switches), np.array(angles)

    def _readers(self, histories: list[Reals], caution: Caution) -> Iterator[WindReader]:
        """On a recorded day each history carries on from the last, which is not read again."""
        reader, read, every = self.reader(caution), np.zeros(0), round(SAMPLE_S / STEP_S)
        for race, history in enumerate(histories):
            samples = history[history.size % every :: every]
            turned = samples[: read.size] - read[: samples.size]
            if read.size and samples.size >= read.size and np.ptp(turned) < 1e-9:
                reader.turn(float(turned[0]))
            else:
                reader, read = self.reader(caution), samples[:0]
            for at in range(read.size, samples.size):
                reader.observe(at * SAMPLE_S, float(samples[at]))
            read = samples
            self._starts.append(start := samples.size * SAMPLE_S)
            own = deepcopy(reader)
            if self.expected:
                own.expect(start, self.expected[race])
            yield own

    def _decide(
        self, t: float, race: int, to_mark: complex, side: float, wind: float
    ) -> tuple[bool, float]:
        (tactician, reader), curve = self._crews[race], self.curve
        tack, outlook = Tack.STARBOARD if side > 0 else Tack.PORT, self.told
        if reader:
            reader.observe(self._starts[race] + t, wind)
            outlook = reader.outlook
        tactician.cache.review(curve.wind_speed, outlook)
        if wants := tactician.cache.wants:
            tactician.cache.take({wants: self.supply(wants)})
        breeze = Breeze(wind, curve.wind_speed, outlook, curve, DEEPEST_ANGLE)
        heading = wind - side * (curve.beat if to_mark.real > 0 else curve.run)
        advice = tactician.advise(Conditions(t, to_mark, heading, tack, breeze))
        due = advice.switch is not None and not advice.switch.due_in
        return due, advice.plan.angle(tack.other if due else tack)
