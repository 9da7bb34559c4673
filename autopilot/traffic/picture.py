"""Reckons every target to the present, ages out the silent, and gives each her berth."""

import math
from collections.abc import Sequence

import numpy as np

from autopilot.config.boat import Boat
from autopilot.config.marks import Mark
from autopilot.frame.approach import Hulls, Vectors
from autopilot.frame.estimate import Estimate
from autopilot.frame.sightings import Kind
from autopilot.frame.tick import Frame
from autopilot.frame.traffic import Traffic
from autopilot.traffic.table import TargetTable
from autopilot.traffic.targets import AT_REST, LEAST_DOUBT_M, Care
from policies.geodesy import Position

STILL_BERTH_LENGTHS = 3.0
COMPANY_BERTH_LENGTHS = 1.5
LEAST_BERTH_M = 5.0
STILL_NOTICE_S = 120.0
COMPANY_NOTICE_S = 60.0
MOORED_AFTER_S = 120.0
MOORED_SHARE = 0.2
"""Once the boat has lain still in standby for that long, this share of the clearance is enough."""
FOLLOWED_FOR_S = 1200.0
"""A ship that falls silent on her way toward the boat is reckoned for up to this long."""
PASSES_WITHIN = 5.0
"""That is one whose track passes within this many times the clearance."""
AT_THE_MARK_M = 60.0
"""An aid that is this near a mark of the route is that mark, and is no danger."""


class PictureMaker:
    def __init__(self, boat: Boat) -> None:
        self.fleet = 0
        """This many boats were in company in the last picture."""
        lengths = np.array([math.inf, STILL_BERTH_LENGTHS, COMPANY_BERTH_LENGTHS, 1.0])
        self._berths = np.maximum(lengths * boat.settings.length_m, LEAST_BERTH_M)
        warning = boat.settings.traffic.warning_s
        self._notices = np.array([warning, STILL_NOTICE_S, COMPANY_NOTICE_S, 0.0])
        """Both have a figure for each sort of `Care`."""
        self._still_since = math.inf

    def make(self, table: TargetTable, estimate: Estimate, last: Frame) -> Traffic:
        t, here, route = estimate.t, estimate.trusted_position, last.nav.route
        preferences = last.status.preferences
        clearance = preferences.ship_clearance_m
        if (table.rows["dropped_at"] < t).any():
            _age_out(table, t, here, clearance)
        numbers = np.flatnonzero(table.rows["shown"])
        rows, places = table.rows[numbers], table.places(t, here or Position(0, 0))[numbers]
        care, marks = rows["care"], route.marks[max(route.next_mark - 1, 0) : route.next_mark + 1]
        for at in _at_marks(places, here, marks) if here else ():
            if table.targets[numbers[at]].kind is Kind.AID:
                care[at] = Care.NONE
        self.fleet = int(np.count_nonzero(care == Care.IN_COMPANY))

        widest = clearance * (MOORED_SHARE if self._is_moored(estimate, last) else 1.0)
        doubts = LEAST_DOUBT_M + rows["doubt_rate"] * (t - rows["fixed_at"])
        # A fleet reports too seldom to be told from a collision, were its doubt counted too.
        radii = rows["radius"] + doubts * (care != Care.IN_COMPANY)
        motion = (np.ascontiguousarray(rows[name]) for name in ("velocity", "bow", "stern"))
        sizes = radii, doubts, np.minimum(self._berths, widest)[care], self._notices[care]
        hulls = Hulls._make((numbers, places, *motion, *sizes, rows["turn"].copy()))
        beacons = [table.targets[number] for number in np.flatnonzero(table.rows["distress"])]
        return Traffic(
            t, here, tuple(table.targets), hulls, beacons, preferences.keep_clear, clearance
        )

    def _is_moored(self, estimate: Estimate, last: Frame) -> bool:
        track = estimate.ground_track
        still = track is not None and track.speed < AT_REST and not last.status.wanted.engaged
        self._still_since = min(self._still_since, estimate.t) if still else math.inf
        return estimate.t - self._still_since > MOORED_AFTER_S


def _age_out(table: TargetTable, t: float, here: Position | None, clearance: float) -> None:
    rows, spared = table.rows, np.zeros(len(table.targets), bool)
    if here:
        velocities = rows["velocity"]
        abeam = -table.places(t, here) * np.exp(-1j * np.angle(velocities))
        spared = (abeam.real > -clearance) & (np.abs(abeam.imag) < PASSES_WITHIN * clearance)
        spared &= (velocities != 0) & (t - rows["fixed_at"] < FOLLOWED_FOR_S)
    expired = np.flatnonzero(rows["dropped_at"] < t).tolist()
    for target, is_spared in [(table.targets[at], spared[at]) for at in expired]:
        if not is_spared or target.kind is Kind.OBSTACLE:
            table.drop(target.key)


def _at_marks(places: Vectors, here: Position, marks: Sequence[Mark]) -> list[int]:
    near = (np.abs(places - here.offset_to(each.position)) < AT_THE_MARK_M for each in marks)
    return [at for mask in near for at in np.flatnonzero(mask).tolist()]
