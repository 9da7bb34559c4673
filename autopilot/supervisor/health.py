"""Names what is wrong with the drive, the instruments and the host at this moment."""

from collections.abc import Sequence
from functools import cache

from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import CALM, Condition, Estimate, HeadingSource, Sensors
from autopilot.frame.modes import ModeSpec
from autopilot.messages import Mishap, News
from policies.catalogue import LoadedPolicies

_WELL = (Condition.OK, Condition.ABSENT)
_LET_GO = frozenset(
    {Code.DRIVE_SILENT, Code.DRIVE_RELEASED, Code.DRIVE_OVERHEATED, Code.DRIVE_VOLTAGE}
)


def hindrances(
    mode: ModeSpec, estimate: Estimate, drive: DriveReport, motoring: bool
) -> list[Code]:
    """Gives what is wrong with the drive and the instruments, and what a mode needs but lacks."""
    sensors = estimate.sensors
    if motoring and not mode.needs_wind:
        # Motoring in a calm keeps the vane dead ahead, just as if it were frozen.
        sensors = sensors._replace(wind=Condition.ABSENT)
    codes = [*drive.symptoms, *_ailments(sensors)]
    if estimate.compass_doubted:
        codes.append(Code.COMPASS_DOUBTED)
    if mode.steers and estimate.heading_source is None:
        codes.append(Code.NO_HEADING)
    if mode.needs_north and estimate.heading_source is HeadingSource.WIND:
        codes.append(Code.NO_NORTH)
    if mode.needs_wind and estimate.wind is None and estimate.sensors.wind in _WELL:
        codes.append(Code.NO_TRUE_WIND)
    if mode.needs_wind and estimate.wind and estimate.wind.speed < CALM:
        codes.append(Code.CALM)
    if mode.needs_position and estimate.trusted_position is None:
        codes.append(Code.NO_POSITION)
    return codes


def lets_go(drive: DriveReport) -> bool:
    """Says whether the drive has stopped holding the rudder."""
    return not _LET_GO.isdisjoint(drive.symptoms)


def host_symptoms(news: Sequence[News]) -> dict[Code, str]:
    symptoms: dict[Code, str] = {}
    for each in news:
        if isinstance(each, Mishap):
            symptoms[Code(each.code)] = each.detail
        elif isinstance(each, LoadedPolicies) and each.damage:
            symptoms[Code.POLICY_DAMAGED] = each.damage[0]
    return symptoms


@cache
def _ailments(sensors: Sensors) -> tuple[Code, ...]:
    return tuple(
        Code(f"{name}-{each}") for name, each in sensors._asdict().items() if each not in _WELL
    )
