"""Learns the boat's polar from steady sailing, whoever is steering."""

import zlib
from collections import Counter, defaultdict, deque

import numpy as np

from autopilot.config.preferences import Preferences
from autopilot.estimation.calibration.stored import StoredPolar
from autopilot.estimation.engine import GUSTS_SAMPLES, UnmovedSpeedCheck
from autopilot.frame.estimate import Estimate
from autopilot.frame.knowledge import Performance
from policies.polar import Polar
from policies.polar_fit import Stretch, fit_polar
from policies.units import DEGREE, KNOT

SAMPLES = 15
"""A stretch has this many samples, a second apart."""
SETTLES_S = 12.0
"""After a turn, a 10 m boat needs this long to take up the speed of her new course."""
LIGHTEST_WIND = 3 * KNOT
CLOSEST = 33 * DEGREE
"""Nearer the wind than this, she is only carrying her way."""
STEADY_ANGLE = 8 * DEGREE
"""The mean wind angles of a stretch's two halves differ by no more than this."""
STEADY_SPEED = 0.08
"""Its two halves' speeds differ by no more than this share."""
SURFING = 0.1
"""A speed whose standard deviation is more than this share of it is the waves' doing."""
DRIFTING = 0.35
"""Under this share of the boat file's polar, she is hove to or her sails are down."""
KEPT = 16
"""Each cell keeps this many stretches, drawn evenly from about the last `REMEMBERED` in it."""
REMEMBERED = 240
EAGER = 6
"""The polar is fitted after each of this many first stretches, and then once in that many."""
MOVED = 0.015
"""A new fit is taken up once a measured speed has changed by this share."""
_GRAINS = np.array([0.1 * DEGREE, 0.1 * KNOT, 0.01 * KNOT])
"""A stretch is kept in whole numbers of these, so that a saved polar comes back the same."""

Kept = tuple[int, int, int]


class PolarLearner:
    """Keeps the stretches, and the polar that is in use."""

    def __init__(self, filed: Polar, given: bool, stored: StoredPolar | None) -> None:
        """`filed` is the boat file's polar, which is estimated unless it was `given`."""
        self._filed, self._given = filed, given
        self._preferences: Preferences | None = None
        self._seen: Counter[tuple[int, int]] = Counter()
        self.forget()
        if stored:
            self._stretches = stored.seen
            for kept in stored.stretches:
                self._keep(kept)
            for cell in [cell for cell, seen in self._seen.items() if seen >= KEPT]:
                self._seen[cell] *= max(stored.seen // len(stored.stretches), 1)

    def forget(self) -> None:
        self._cells: defaultdict[tuple[int, int], list[Kept]] = defaultdict(list)
        self._seen.clear()
        self._samples: list[Stretch] = []
        self._latest: deque[tuple[float, Kept]] = deque(maxlen=GUSTS_SAMPLES // SAMPLES)
        self._unmoved = UnmovedSpeedCheck()
        self._stretches, self._preferences = 0, None
        self.performance = Performance(self._filed, self._given)

    def prefer(self, preferences: Preferences) -> None:
        """Takes up the crew's angles, and their word on whether the polar is to be learnt."""
        if preferences is not self._preferences:
            self._preferences = preferences
            self.fit(at_once=True)

    def interrupt(self) -> None:
        self._samples.clear()

    def watch(self, estimate: Estimate, since_turn: float, vouched: bool) -> None:
        """Call it once a second while she is under sail with sound instruments."""
        wind, speed, samples = estimate.wind, estimate.speed, self._samples
        learning = self._preferences is not None and self._preferences.learn_polar
        known = estimate.speed_measured or (estimate.ground_track and estimate.current_known)
        settled = since_turn > SETTLES_S * estimate.hull.time_scale
        if learning and not vouched:
            self._unmoved.watch(1.0, estimate, self._filed)
        if motoring := self._unmoved.motoring and not vouched:
            self._take_back(since=estimate.t - GUSTS_SAMPLES)
        if motoring or not (learning and known and settled and wind) or speed is None:
            samples.clear()
            return
        samples.append(Stretch(abs(estimate.wind_angle or 0.0), wind.speed, speed))
        if len(samples) < SAMPLES:
            return
        table, self._samples = np.array(samples), []
        if _is_steady(table) and self._keep(kept := _to_whole(table.mean(axis=0))):
            self._latest.append((estimate.t, kept))
            self._stretches += 1
            if self._stretches <= EAGER or self._stretches % EAGER == 0:
                self.fit()

    def fit(self, at_once: bool = False) -> None:
        """Fits the polar afresh. Without `at_once`, the one in use stays unless it has moved."""
        old, preferences = self.performance, self._preferences
        if preferences is None:
            return
        polar = self._filed.within(
            preferences.closest_deg * DEGREE, preferences.deepest_deg * DEGREE
        )
        new = Performance(polar, self._given)
        if preferences.learn_polar and self._cells:
            cells = ([_from_whole(kept) for kept in cell] for cell in self._cells.values())
            polar, measured = fit_polar(polar, cells)
            if old.measured and not (at_once or _has_moved(old.polar, polar, measured)):
                polar = old.polar
            new = Performance(polar, self._given, measured, self._stretches * SAMPLES)
        if new.polar == old.polar:
            new = new._replace(polar=old.polar)
        self.performance = new._replace(revision=old.revision + (new.polar is not old.polar))

    def stored(self) -> StoredPolar | None:
        kept = tuple(each for cell in self._cells.values() for each in cell)
        return StoredPolar.model_construct(stretches=kept, seen=self._stretches) if kept else None

    def _take_back(self, since: float) -> None:
        """Drops the stretches that were kept before the engine was found out."""
        wrong = [kept for t, kept in self._latest if t > since]
        self._latest.clear()
        for kept in wrong:
            cell = _from_whole(kept).cell
            self._cells[cell] = [each for each in self._cells[cell] if each != kept]
            self._seen[cell] -= 1
            self._stretches -= 1
            if not self._cells[cell]:
                del self._cells[cell]
        if wrong:
            self.fit(at_once=True)

    def _keep(self, kept: Kept) -> bool:
        """Adds a stretch to its cell's reservoir, and says whether it was sailing at all."""
        stretch = _from_whole(kept)
        filed = self._filed.speed(stretch.angle, stretch.wind)
        if (
            stretch.wind < LIGHTEST_WIND
            or stretch.angle < CLOSEST
            or not 0 < DRIFTING * filed < stretch.speed
        ):
            return False
        cell = self._cells[stretch.cell]
        self._seen[stretch.cell] += 1
        # A checksum serves as the draw, since the core must replay to the same decisions.
        place = zlib.crc32(repr(kept).encode()) % min(self._seen[stretch.cell], REMEMBERED)
        if len(cell) < KEPT:
            cell.append(kept)
        elif place < KEPT:
            cell[place] = kept
        return True


def _is_steady(table: np.ndarray) -> bool:
    early, late = (Stretch(*half.mean(axis=0)) for half in np.array_split(table, 2))
    speed = (early.speed + late.speed) / 2
    return (
        abs(early.angle - late.angle) < STEADY_ANGLE
        and abs(early.speed - late.speed) < STEADY_SPEED * speed
        and table[:, 2].std() < SURFING * speed
    )


def _has_moved(old: Polar, new: Polar, measured: tuple[tuple[bool, ...], ...]) -> bool:
    before, after, where = np.array(old.speeds), np.array(new.speeds), np.array(measured)
    return not where.any() or bool((np.abs(after - before) > MOVED * before)[where].any())


def _to_whole(means: np.ndarray) -> Kept:
    angle, wind, speed = np.rint(means / _GRAINS).astype(int).tolist()
    return angle, wind, speed


def _from_whole(kept: Kept) -> Stretch:
    return Stretch(*(_GRAINS * kept).tolist())
