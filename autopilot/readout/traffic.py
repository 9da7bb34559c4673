"""The part of the state that lists the targets, and says what is being done about them."""

from functools import lru_cache

import numpy as np

from autopilot.frame import ship_words
from autopilot.frame.approach import Hulls, closest_to_antenna
from autopilot.frame.tick import Frame
from autopilot.frame.traffic import Action, Encounters, Target
from autopilot.readout.units import State, bearing, degrees, knots, place
from policies.geodesy import Position
from policies.units import DEGREE, wrap

MOST_LISTED = 64
"""The state lists this many targets: beacons and dangers first, and then the nearest."""
NO_POSITION = "The position is not known, so no ship can be warned of."
_FIGURES = ("lat", "lon", "age_s", "doubt_m", "bearing_deg", "range_m", "cpa_m", "tcpa_s")
_NOWHERE = Position(0.0, 0.0)


def describe_traffic(frame: Frame) -> State:
    listed, keeping_clear = frame.vetted.listed, None
    if avoiding := frame.vetted.encounters.avoiding:
        keeping_clear = {
            "action": str(avoiding.action),
            **_identity(avoiding.danger.target),
            "turn_deg": degrees(avoiding.turn),
            "manoeuvre": avoiding.manoeuvre and str(avoiding.manoeuvre),
            "text": ship_words.doing(avoiding, frame.estimate),
        }
    targets = [*_listed(listed)] if listed.traffic.targets else []
    return {"traffic": targets, "keeping_clear": keeping_clear}


def traffic_notices(frame: Frame) -> list[str]:
    """The words do not change from second to second, so that a display can put them away."""
    encounters = frame.vetted.encounters
    notices = [NO_POSITION] * bool(encounters.traffic.targets and not encounters.traffic.origin)
    if (avoiding := encounters.avoiding) and avoiding.action is Action.WAITING:
        notices.append(f"The {avoiding.manoeuvre} waits for {avoiding.danger.target.name}.")
    return notices


@lru_cache(maxsize=1)
def _listed(encounters: Encounters) -> list[State]:
    """The daemon asks in every tick, and the answer changes once a second."""
    traffic, hulls = encounters.traffic, encounters.traffic.hulls
    dangers = {danger.target.key: danger for danger in encounters.dangers}
    in_distress = {beacon.key for beacon in traffic.beacons}
    order = np.abs(hulls.places)
    avoided = {encounters.avoiding.danger.target.key} if encounters.avoiding else set()
    if first := in_distress | dangers.keys() | avoided:
        order -= 1e9 * np.array([traffic.targets[at].key in first for at in hulls.numbers.tolist()])
    hulls = hulls.some(np.argsort(order)[:MOST_LISTED])
    targets = [traffic.targets[number] for number in hulls.numbers.tolist()]
    figures = _figures(encounters, hulls, targets) if targets else []
    for beacon in traffic.beacons[:MOST_LISTED]:
        if beacon.position is None:
            targets, figures = [beacon, *targets], [{}, *figures]
    listed = []
    for target, changing in zip(targets, figures, strict=True):
        entry = _described(target) | changing
        entry["distress"] = target.key in in_distress
        entry["silenced"] = traffic.t < target.silenced_until
        if danger := dangers.get(target.key):
            entry.update(danger=True, cpa_m=round(danger.distance), tcpa_s=round(danger.seconds))
        listed.append(entry)
    return listed


def _figures(encounters: Encounters, hulls: Hulls, targets: list[Target]) -> list[State]:
    traffic, reported = encounters.traffic, [each.position or _NOWHERE for each in targets]
    ages = traffic.t - np.array([target.fixed_at for target in targets])
    run, (north, east) = hulls.velocities * ages, reported[0].metres_per_degree()
    lats, lons = np.array(reported).T + np.array([run.real / north, run.imag / east])
    columns = [*np.round([lats, wrap(lons * DEGREE) / DEGREE], 6), *np.rint([ages, hulls.doubts])]
    if traffic.origin and encounters.track:
        distances, times = closest_to_antenna(encounters.track, hulls)
        bearings = np.round(np.angle(hulls.places) / DEGREE % 360, 1) % 360
        columns += [bearings, *np.rint([np.abs(hulls.places), distances[0], times[0]])]
    return [dict(zip(_FIGURES, row, strict=False)) for row in np.array(columns).T.tolist()]


def _identity(target: Target) -> State:
    mmsi = target.key if isinstance(target.key, int) else None
    return {"mmsi": mmsi, "name": target.particulars.name}


@lru_cache(maxsize=2 * MOST_LISTED)
def _described(target: Target) -> State:
    return {
        **_identity(target),
        "kind": str(target.kind),
        "length_m": target.particulars.length and round(target.particulars.length, 1),
        "beam_m": target.particulars.beam and round(target.particulars.beam, 1),
        "reported": target.position and place(target.position),
        "cog_deg": bearing(target.course),
        "sog_kn": knots(target.speed),
        "heading_deg": bearing(target.heading),
        "in_company": target.in_company,
        "danger": False,
        **dict.fromkeys(_FIGURES),
    }
