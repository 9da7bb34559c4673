"""Judges how long some sentences took to come, where no clock says."""

import math
from collections import Counter, deque
from collections.abc import Iterable

RECENT = 5000
"""The rate of each kind of sentence is taken from this many of the latest sentences."""
USUAL_RATE = 12.0
"""A full 4800 baud line carries this many sentences a second."""
AGREEING = 0.25
FEWEST_KINDS = 3
"""With no clock at all, timing by kind needs this many regular kinds of sentence."""
RAREST = 1 / 30
"""A kind is regular if it comes more than this share as often as the commonest."""


class Pace:
    """Learns the rate of sentences where the log has a clock, to time those where it has none."""

    def __init__(self) -> None:
        self._counted, self._timed = 0, 0.0
        self._recent: deque[tuple[list[str], float]] = deque()
        self._kept = self._review_at = 0
        self._periods: dict[str, float] = {}

    def learn(self, sentences: list[str], seconds: float) -> None:
        self._counted, self._timed = self._counted + len(sentences), self._timed + seconds
        if sentences:
            self._recent.append((sentences, seconds))
            self._kept += len(sentences)
        while self._kept > RECENT and len(self._recent) > 1:
            self._kept -= len(self._recent.popleft()[0])

    def by_number(self, sentences: list[str]) -> float:
        return len(sentences) * (self._timed / self._counted if self._counted else 1 / USUAL_RATE)

    def by_kind(self, sentences: list[str]) -> float:
        """Estimates how long the sentences took, using each kind as a clock of its own.

        It is slower than `by_number`, but is not misled when a device falls silent.
        """
        counts = _kinds(sentences)
        if not self._counted:
            return _as_if_once_a_second(counts) or self.by_number(sentences)
        periods = self._known_periods()
        votes = [n * periods[kind] for kind, n in counts.most_common() if kind in periods and n > 2]
        for vote in votes:
            # One kind alone may just be running wild.
            if sum(math.isclose(vote, other, rel_tol=AGREEING) for other in votes) > 1:
                return vote
        return self.by_number(sentences)

    def _known_periods(self) -> dict[str, float]:
        """Gives each kind's period. They are recomputed when half the recent sentences are new."""
        if self._counted >= self._review_at:
            self._review_at = self._counted + self._kept // 2
            seconds = sum(taken for _, taken in self._recent)
            counts = _kinds(each for earlier, _ in self._recent for each in earlier)
            self._periods = {kind: seconds / count for kind, count in counts.items()}
        return self._periods


def _as_if_once_a_second(counts: Counter[str]) -> float | None:
    """Guesses the seconds that passed, since most instruments send once a second.

    It takes the lower quartile of the counts, as a compass or a gyro sends more often.
    """
    least = RAREST * max(counts.values(), default=0)
    regular = sorted(count for count in counts.values() if count > max(least, 1))
    if len(regular) < FEWEST_KINDS:
        return None
    return regular[len(regular) // 4]


def _kinds(sentences: Iterable[str]) -> Counter[str]:
    return Counter(sentence[1:6] for sentence in sentences if sentence[6:7] == ",")
