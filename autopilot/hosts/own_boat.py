"""Puts a user's own boat and route into a scenario, which keeps its weather, crew and faults."""

import math
from itertools import filterfalse
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from autopilot.config.boat import Boat, load_boat
from autopilot.config.coast import is_world
from hil.earth import variation_deg
from hil.scenario import Scenario
from policies.files.errors import InputError
from policies.geodesy import Position
from policies.units import DEGREE, vector

START_AWAY_M = (400, 200, 100, 0)
"""From the first mark: the furthest at which there is water."""
BEARINGS = 12
OF_THE_REAL_BOAT = {"inputs", "imu", "buttons", "outputs", "drive", "follow_plotter", "state_dir"}
OF_THE_REAL_BOAT |= {"sheet", "joystick"}
"""Keys that stay behind, so that a simulator never moves its rudder or touches what it learnt."""


def with_own_boat(
    scenario: Scenario, boat_file: Path, fit_drive: bool = False
) -> tuple[Scenario, dict[str, Any]]:
    """Also gives the keys that the simulator's boat file takes from the user's.

    A boat with no drive is steered by hand, unless she is to be fitted with the scenario's.
    """
    boat = load_boat(boat_file)
    settings, plan = boat.settings, scenario.model_dump()
    plan["boat"] |= {"polar": settings.polar, "length_m": settings.length_m}
    plan["boat"]["polar_known"] = settings.polar is not None
    plan["crew"] |= {"tack": settings.manoeuvres.tack, "gybe": settings.manoeuvres.gybe}
    plan["crew"]["resume"] = settings.resume
    plan["crew"]["steers"] = settings.drive is None and not fit_drive
    if sheet := settings.sheet:
        plan["winch"] = {"rig": sheet.rig, "travel_s": sheet.travel_s}
    if boat.route:
        start = _start(boat, scenario.wind.from_deg * DEGREE)
        offsets = [start.offset_to(mark.position) for mark in boat.route]
        plan["start"] |= start._asdict() | {"variation_deg": variation_deg(start)}
        plan["marks"] = [
            {"name": mark.name, "north_m": at.real, "east_m": at.imag, "leave_to": mark.leave_to}
            for mark, at in zip(boat.route, offsets, strict=True)
        ]
        plan["coast"] = {"file": next(filterfalse(is_world, settings.avoid), None)}
        plan["arrival_radius_m"] = settings.arrival_radius_m
    try:
        scenario = Scenario.model_validate(plan)
    except ValidationError:
        limits = "boats of 1 to 40 m, on routes within 1,000 km of their start and 80° of latitude"
        raise InputError(boat_file, f"the simulator sails only {limits}.") from None
    kept = settings.model_dump(mode="json", exclude_defaults=True, exclude=OF_THE_REAL_BOAT)
    return scenario, kept


def _start(boat: Boat, wind: float) -> Position:
    """As nearly to leeward of the first mark as the land allows."""
    mark = boat.route[0].position
    turns = sorted(range(-BEARINGS // 2, BEARINGS // 2), key=abs)
    for metres in START_AWAY_M:
        for turn in turns:
            way = vector(wind + math.pi + turn * math.tau / BEARINGS, metres)
            # There has to be room beyond the start too, since the boat sails before it is engaged.
            line = [mark.moved(way * share) for share in (0.5, 1.0, 1.25)]
            if not (boat.charts and any(map(boat.charts.shore.bars, line))):
                return line[1]
    return mark
