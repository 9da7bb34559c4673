"""How a report changes what is known of a target, and how far each sort of target is trusted."""

import cmath
import math
from enum import IntEnum

from autopilot.frame.sightings import (
    Kind,
    Particulars,
    Sighting,
    is_active_beacon,
    is_moored,
    is_small_craft,
)
from autopilot.frame.traffic import Target
from policies.units import KNOT, vector

SAME_REPORT_S = 0.5
"""Fields that come this close together are parts of one report."""
AT_REST = 0.5 * KNOT
"""Less speed than this is the noise of her GPS, or a swing at anchor."""
STILL = 1 * KNOT
STILL_IF_MOORED = 2 * KNOT
"""Ships often sail with their status left at moored, so it is believed only below this speed."""
NOISE = 0.1
"""A change of velocity of less than this share is averaged, as a yaw would cause it."""
VELOCITY_S = 20.0
"""A velocity that is worked out from positions is averaged over this long."""
SWING_S = 45.0
"""A ship's course is compared with its mean over this long, to see that she is turning."""
HOLDS_COURSE = 3 * KNOT
"""A slower ship's course wanders too much for that, and so does a small craft's."""
LEAST_DOUBT_M = 5.0
DOUBT_OF_RUN = 0.08
"""The doubt grows by this share of the distance that she is reckoned to have run."""
DOUBT_AT_REST = 0.03
DOUBT_UNKNOWN = 1.0
"""It grows by this many metres a second while nothing says how she is moving."""
SMALL_M = 25.0

_BEACONS = (970, 972, 974)
"""The number of a SART, of a man-overboard beacon and of an EPIRB starts with one of these."""
_AIDS = (Kind.AID, Kind.VIRTUAL_AID)
_AT_REST_LIFETIME_S = 1080.0
"""A vessel at rest and an aid report every three minutes, and may miss five reports."""
_LIFETIMES_S = {Kind.CLASS_A: 360.0, Kind.CLASS_B: 540.0, Kind.BEACON: 3600.0}


class Care(IntEnum):
    """How wide a berth a target is given."""

    UNDER_WAY = 0
    STILL = 1
    IN_COMPANY = 2
    NONE = 3


def first_heard(mmsi: int) -> Target:
    return Target(mmsi, Kind.BEACON if mmsi // 1_000_000 in _BEACONS else Kind.CLASS_A)


def with_sighting(old: Target, seen: Sighting, t: float) -> Target:
    course, speed, heading = seen.course, seen.speed, seen.heading
    if t - old.heard_at < SAME_REPORT_S or all(each is None for each in seen[2:6]):
        course = old.course if course is None else course
        speed = old.speed if speed is None else speed
        heading = old.heading if heading is None else heading
    velocity = old.velocity
    if speed is not None and (course is not None or speed < AT_REST):
        said = vector(course or 0.0, speed)
        noise = velocity is not None and abs(said - velocity) < NOISE * speed
        velocity = (
            (said + velocity) / 2 if velocity and noise and old.kind is not Kind.OBSTACLE else said
        )
    elif seen.position and old.position and (since := t - old.fixed_at) > 2 * SAME_REPORT_S:
        made = old.position.offset_to(seen.position) / since
        share = 1.0 if velocity is None else min(since / VELOCITY_S, 1.0)
        velocity = (velocity or 0j) * (1 - share) + made * share
    swing = 0.0
    if velocity and old.velocity and abs(velocity) > HOLDS_COURSE and not is_small(old):
        swing = old.swing * math.exp((old.heard_at - t) / SWING_S) + cmath.phase(
            velocity / old.velocity
        )
    return old._replace(
        swing=swing,
        kind=old.kind if old.kind is Kind.BEACON else seen.kind or old.kind,
        heard_at=t,
        position=seen.position or old.position,
        fixed_at=t if seen.position else old.fixed_at,
        course=course,
        speed=speed,
        heading=heading,
        status=old.status if seen.status is None else seen.status,
        velocity=velocity,
    )


def with_particulars(old: Target, said: Particulars, t: float) -> Target:
    known = Particulars._make(new or kept for new, kept in zip(said, old.particulars, strict=True))
    return old._replace(particulars=known, heard_at=old.heard_at if old.position else t)


def in_distress(target: Target) -> bool:
    """A beacon is believed unless it has said that it is being tested."""
    return is_active_beacon(target.status) or (target.kind is Kind.BEACON and not target.testing)


def is_small(target: Target) -> bool:
    length, ship_type = target.particulars.length, target.particulars.ship_type
    return length < SMALL_M if length else target.kind is Kind.CLASS_B or is_small_craft(ship_type)


def is_still(target: Target) -> bool:
    moored = is_moored(target.status)
    if target.velocity is None:
        return moored or target.kind in (*_AIDS, Kind.BEACON)
    return abs(target.velocity) < (STILL_IF_MOORED if moored else STILL)


def care_for(target: Target) -> Care:
    # A rescuer must be free to steer for a beacon.
    if target.kind in (Kind.VIRTUAL_AID, Kind.BEACON):
        return Care.NONE
    if is_still(target):
        return Care.STILL
    return Care.IN_COMPANY if target.in_company else Care.UNDER_WAY


def reckoned_velocity(target: Target) -> complex:
    velocity = target.velocity or 0j
    return velocity if abs(velocity) >= AT_REST or target.kind is Kind.OBSTACLE else 0j


def doubt_rate(target: Target) -> float:
    """Gives the metres by which the doubt about her place grows in each second."""
    if target.velocity is None and not is_still(target):
        return DOUBT_UNKNOWN
    fixed = target.kind in (*_AIDS, Kind.OBSTACLE)
    return max(DOUBT_OF_RUN * abs(reckoned_velocity(target)), 0.0 if fixed else DOUBT_AT_REST)


def lifetime(target: Target) -> float:
    """Gives the seconds for which she is kept after her last report."""
    if target.lasts is not None:
        return target.lasts
    if in_distress(target):
        return _LIFETIMES_S[Kind.BEACON]
    if target.position is None or is_still(target) or target.kind is Kind.BEACON:
        return _AT_REST_LIFETIME_S
    return _LIFETIMES_S.get(target.kind, _AT_REST_LIFETIME_S)


def outline(target: Target) -> tuple[complex, complex, float]:
    """Gives her bow and her stern from her place, and the radius round the line between them."""
    _, _, length, beam, to_bow, _ = target.particulars
    length, velocity = length or 0.0, reckoned_velocity(target)
    ahead = min(to_bow or length / 2, length)
    heading = target.heading
    if heading is None and velocity and target.kind is not Kind.OBSTACLE:
        heading = cmath.phase(velocity)
    if heading is None:
        return 0j, 0j, max(ahead, length - ahead, (beam or 0.0) / 2)
    return vector(heading, ahead), vector(heading, ahead - length), (beam or 0.0) / 2
