"""Turns the guard's view of the traffic into alarms that name the ship."""

import cmath
import math
from collections.abc import Sequence

from autopilot.frame import ship_words
from autopilot.frame.codes import NO_SYMPTOMS, Code, Symptoms
from autopilot.frame.estimate import Estimate
from autopilot.frame.traffic import NO_ENCOUNTERS, Encounters, Target
from policies.units import DEGREE

IMMINENT_S = 180.0
"""An alarm that was acknowledged sounds once more with this long to go."""
REMEMBERED_S = 300.0
"""A ship that has been no danger for this long is news again."""
_BEACON_KINDS = {"970": "a SART", "972": "a man-overboard beacon", "974": "an EPIRB"}


class TrafficCheck:
    """One alarm may stand for several ships, so it also says when that must sound again."""

    def __init__(self) -> None:
        self._encounters = NO_ENCOUNTERS
        self._symptoms = NO_SYMPTOMS
        self._told: dict[tuple[object, ...], float] = {}

    def update(self, encounters: Encounters, estimate: Estimate) -> tuple[Symptoms, list[Code]]:
        """Gives the symptoms, and the codes of those that have something new to say."""
        if encounters is self._encounters:
            return self._symptoms, []
        self._encounters, t = encounters, estimate.t
        symptoms: dict[Code, str] = {}
        subjects: list[tuple[Code, object, bool]] = []
        if beacons := [each for each in encounters.traffic.beacons if t >= each.silenced_until]:
            symptoms[Code.DISTRESS_BEACON] = _beacon(beacons[0], estimate) + _others(beacons[1:])
            subjects += [(Code.DISTRESS_BEACON, each.key, False) for each in beacons]
        if dangers := encounters.unsilenced:
            code = Code.CANNOT_KEEP_CLEAR if encounters.steering_clear else Code.SHIP_CLOSE
            others = _others([each.target for each in dangers[1:]])
            symptoms[code] = ship_words.passes(dangers[0], estimate) + others
            subjects += [(code, each.target.key, False) for each in dangers]
            subjects += [
                (code, each.target.key, True) for each in dangers if each.seconds < IMMINENT_S
            ]
        avoiding = encounters.avoiding
        if avoiding and encounters.altering and t >= avoiding.danger.target.silenced_until:
            symptoms[Code.KEEPING_CLEAR] = ship_words.doing(avoiding, estimate)
        news = [each[0] for each in subjects if t - self._told.get(each, -math.inf) > REMEMBERED_S]
        recent = {each: at for each, at in self._told.items() if t - at <= REMEMBERED_S}
        self._symptoms, self._told = symptoms, recent | dict.fromkeys(subjects, t)
        return symptoms, news


def _others(targets: Sequence[Target]) -> str:
    more = f" and {len(targets) - 1} more" * (len(targets) > 1)
    return f" Also {targets[0].name}{more}." if targets else ""


def _beacon(beacon: Target, estimate: Estimate) -> str:
    kind, here = _BEACON_KINDS.get(str(beacon.key)[:3]), estimate.position
    who = f"{beacon.name}, {kind}," if kind else beacon.name
    if beacon.position is None:
        return f"{who} has given no position yet."
    if here is None:
        return f"{who} is at {beacon.position.lat:.4f}, {beacon.position.lon:.4f}."
    way = here.toward(beacon.position)
    bearing = f", on {cmath.phase(way) / DEGREE % 360:03.0f}°T" * estimate.north_known
    return f"{who} is {ship_words.where(way, estimate)}{bearing}."
