"""Names what is wrong with the drive, the instruments and the host at this moment."""

from collections.abc import Sequence
from functools import cache

from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import CALM, Condition, Estimate, HeadingSource, Sensors
from autopilot.frame.modes import ModeSpec
from autopilot.messages import Mishap
from policies.catalogue import Shelf
from policies.coastal.leg import Charted

_WELL = (Condition.OK, Condition.ABSENT)
_LET_GO = frozenset({"drive-silent", "drive-released", "drive-overheated", "drive-voltage"})


def hindrances(mode: ModeSpec, estimate: Estimate, drive: DriveReport) -> list[str]:
    """Gives what is wrong with the drive and the instruments, and what a mode needs but lacks."""
    codes = [*drive.symptoms, *_ailments(estimate.sensors)]
    if estimate.compass_doubted:
        codes.append("compass-doubted")
    if mode.steers and estimate.heading_source is None:
        codes.append("no-heading")
    if mode.needs_north and estimate.heading_source is HeadingSource.WIND:
        codes.append("no-north")
    if mode.needs_wind and estimate.wind is None and estimate.sensors.wind in _WELL:
        codes.append("no-true-wind")
    if mode.needs_wind and estimate.wind and estimate.wind.speed < CALM:
        codes.append("calm")
    if mode.needs_position and estimate.trusted_position is None:
        codes.append("no-position")
    return codes


def lets_go(drive: DriveReport) -> bool:
    """Says whether the drive has stopped holding the rudder."""
    return not _LET_GO.isdisjoint(drive.symptoms)


def host_symptoms(news: Sequence[Shelf | Charted | Mishap]) -> dict[str, str]:
    symptoms: dict[str, str] = {}
    for each in news:
        if isinstance(each, Mishap):
            symptoms[each.code] = each.detail
        elif isinstance(each, Shelf) and each.damage:
            symptoms["policy-damaged"] = each.damage[0]
    return symptoms


@cache
def _ailments(sensors: Sensors) -> tuple[str, ...]:
    return tuple(f"{name}-{each}" for name, each in sensors._asdict().items() if each not in _WELL)
