"""The interface between the input reader and each format that it can read."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from autopilot.frame.readings import Reading
from autopilot.frame.sightings import Report

Message = tuple[str, int, tuple[Reading, ...]]
"""This is the name of a source, its rank (lower is better), and the readings that it gave."""


@dataclass
class Tally:
    """Counts of all that the inputs have sent. Every codec adds to the same one."""

    used: dict[str, int] = field(default_factory=dict)
    """These are the sound messages of each known kind."""
    empty: Counter[str] = field(default_factory=Counter)
    """These are the ones among them with no values, or with values marked as not valid."""
    skipped: Counter[str] = field(default_factory=Counter)
    """These are the damaged messages, by reason."""
    ignored: int = 0
    """These are the sound messages of other kinds."""

    def count(self, kind: str, empty: bool) -> None:
        self.used[kind] = self.used.get(kind, 0) + 1
        if empty:
            self.empty[kind] += 1


class Codec(ABC):
    """Reads one format from one port. Each codec sees every byte, and picks out its own."""

    def __init__(self, tally: Tally, checksums_optional: bool) -> None:
        self.tally = tally
        self.reports: list[Report] = []
        """A codec adds what it hears of other vessels to this."""

    @abstractmethod
    def decode(self, t: float, data: bytes) -> Iterable[Message]:
        """Gives the messages that these bytes complete."""

    def take_reports(self) -> list[Report]:
        reports, self.reports = self.reports, []
        return reports

    def expect_echo(self, sent: bytes) -> None:  # noqa: B027 (the pilot sends few formats)
        """Notes what the pilot has sent, which must not be read if it comes back."""
