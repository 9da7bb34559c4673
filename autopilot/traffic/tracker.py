"""Takes each report and each order about a target, and gives the picture once a second."""

import math
from collections.abc import Sequence

import numpy as np

from autopilot.config.boat import Boat
from autopilot.config.preferences import Preferences
from autopilot.config.traffic import Obstacle
from autopilot.frame.advice import RouteState
from autopilot.frame.approach import Hulls, Vectors
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Status
from autopilot.frame.sightings import Kind, OwnShip, Particulars, Report, Sighting, plain_name
from autopilot.frame.traffic import NO_TRAFFIC, Key, Target, Traffic
from autopilot.messages import Order, RefusedError
from autopilot.traffic import company, targets
from autopilot.traffic.table import TargetTable
from autopilot.traffic.targets import Care
from policies.arrays import Counts
from policies.geodesy import Position
from policies.units import DEGREE, KNOT, vector

COMMANDS = ("silence-target", "obstacle")
PERIOD_S = 0.95
LATEST_S = 1.25
"""The picture waits until then for a tick in which navigation has done no work."""
SILENCE_S = 1800.0
STILL_BERTH_LENGTHS = 3.0
COMPANY_BERTH_LENGTHS = 1.5
LEAST_BERTH_M = 5.0
STILL_NOTICE_S = 90.0
COMPANY_NOTICE_S = 45.0
FOLLOWED_FOR_S = 1200.0
"""A ship that falls silent on her way toward the boat is reckoned for up to this long."""
PASSES_WITHIN = 5.0
"""That is one whose track passes within this many times the clearance."""
AT_THE_MARK_M = 60.0
"""An aid that is this near a mark of the route is that mark, and is no danger."""


class TrafficTracker:
    """The traffic stage. It knows nothing of where the boat is going."""

    def __init__(self, boat: Boat) -> None:
        self._table, self._length = TargetTable(), boat.settings.length_m
        self._own_mmsi = boat.settings.traffic.own_mmsi
        self._notices = np.array(
            [boat.settings.traffic.warning_s, STILL_NOTICE_S, COMPANY_NOTICE_S, 0.0]
        )
        self._waiting: Sequence[Report] = ()
        self._traffic, self._pictured_at, self._fleet = NO_TRAFFIC, -math.inf, 0

    def update(
        self,
        reports: Sequence[Report],
        estimate: Estimate,
        route: RouteState,
        status: Status,
        busy: bool = False,
    ) -> Traffic:
        """With `busy`, another stage has had much to do in this tick."""
        preferences = status.preferences
        if busy and not self._waiting:
            # A report that is taken one tick late is out by less than her GPS is.
            self._waiting, reports = reports, ()
        elif self._waiting:
            self._waiting, reports = (), [*self._waiting, *reports]
        for report in reports:
            self._take(report, estimate, preferences.ship_clearance_m)
        due = estimate.t - self._pictured_at >= (LATEST_S if busy else PERIOD_S)
        if due and (self._table.targets or self._traffic.targets):
            self._traffic = self._picture(estimate, route, preferences)
            self._pictured_at = estimate.t
        return self._traffic

    def obey(self, order: Order, estimate: Estimate) -> None:
        """Raises RefusedError."""
        if order.command == "silence-target":
            target = self._named(order)
            until = -math.inf if order.on is False else estimate.t + SILENCE_S
            self._table.put(target._replace(silenced_until=until), estimate.t, estimate.position)
            self._pictured_at = -math.inf
        elif not (name := plain_name((order.name or "").replace("@", " "))):
            raise RefusedError("An obstacle needs a name that can be shown.")
        elif order.obstacle:
            self._add(name, order.obstacle, estimate)
        else:
            self._table.drop(name)

    def _take(self, report: Report, estimate: Estimate, clearance: float) -> None:
        t, here, mmsi = estimate.t, estimate.trusted_position, report.mmsi
        if isinstance(report, OwnShip):
            # A transponder that has not been given its number sends 0.
            self._own_mmsi = mmsi or self._own_mmsi
        if mmsi == self._own_mmsi or isinstance(report, OwnShip):
            self._table.drop(mmsi)
            return
        target = self._table.get(mmsi) or targets.first_heard(mmsi)
        if isinstance(report, Sighting):
            target = targets.with_sighting(target, report, t)
            if here and report.position:
                away, track = abs(here.offset_to(report.position)), estimate.ground_track
                own = vector(track.course or 0.0, track.speed) if track else 0j
                if self._own_mmsi is not None and target.shadows is not False:
                    target = target._replace(shadows=False)
                target = company.placed(target, away, own, self._length, clearance, self._fleet)
        elif isinstance(report, Particulars):
            target = targets.with_particulars(target, report, t)
        elif target.kind is Kind.BEACON:
            target = target._replace(testing="TEST" in report.text.upper(), heard_at=t)
        else:
            return
        self._table.put(target, t, here)

    def _named(self, order: Order) -> Target:
        key: Key | None = order.mmsi if order.mmsi is not None else order.name
        wanted = (order.name or "").casefold()
        namesakes = [each for each in self._table.targets if each.name.casefold() == wanted]
        if key is not None and (target := self._table.get(key)):
            return target
        if order.mmsi is not None or not namesakes:
            raise RefusedError("No such target is being heard.")
        if namesakes[1:]:
            raise RefusedError("Several targets have that name. Give the MMSI.")
        return namesakes[0]

    def _add(self, name: str, seen: Obstacle, estimate: Estimate) -> None:
        t, here = estimate.t, estimate.trusted_position
        if seen.lat is not None and seen.lon is not None:
            position = Position(seen.lat, seen.lon)
        elif here and estimate.north_known:
            bearing = estimate.heading + estimate.wave_yaw + (seen.off_bow_deg or 0.0) * DEGREE
            position = here.moved(vector(bearing, seen.range_m or 0.0))
        else:
            raise RefusedError("The boat's position and heading are not known. Give lat and lon.")
        course = None if seen.cog_deg is None else seen.cog_deg * DEGREE
        size = 2 * seen.radius_m or None
        old = self._table.get(name) or Target(name, Kind.OBSTACLE)
        known = old._replace(particulars=Particulars(0, name, size, size), lasts=seen.for_s)
        sighting = Sighting(0, None, position, course, seen.sog_kn * KNOT)
        self._table.put(targets.with_sighting(known, sighting, t), t, here)

    def _picture(self, estimate: Estimate, route: RouteState, preferences: Preferences) -> Traffic:
        t, here, table = estimate.t, estimate.trusted_position, self._table
        clearance = preferences.ship_clearance_m
        if (table.rows["dropped_at"] < t).any():
            self._age_out(t, here, clearance)
        numbers = np.flatnonzero(table.rows["shown"])
        rows, places = table.rows[numbers], table.places(t, here or Position(0, 0))[numbers]
        care = rows["care"]
        if here:
            care[self._marks(numbers, places, here, route)] = Care.NONE
        self._fleet = int(np.count_nonzero(care == Care.IN_COMPANY))
        lengths = np.array([math.inf, STILL_BERTH_LENGTHS, COMPANY_BERTH_LENGTHS, 1.0])
        berths = np.minimum(np.maximum(lengths * self._length, LEAST_BERTH_M), clearance)
        doubts = targets.LEAST_DOUBT_M + rows["doubt_rate"] * (t - rows["fixed_at"])
        # A fleet reports too seldom to be told from a collision, were its doubt counted too.
        radii = rows["radius"] + doubts * (care != Care.IN_COMPANY)
        motion = (np.ascontiguousarray(rows[name]) for name in ("velocity", "bow", "stern"))
        sizes = radii, doubts, berths[care], self._notices[care]
        hulls = Hulls._make((numbers, places, *motion, *sizes))
        beacons = [table.targets[number] for number in np.flatnonzero(table.rows["distress"])]
        keep_clear = preferences.keep_clear
        return Traffic(t, here, tuple(table.targets), hulls, beacons, keep_clear, clearance)

    def _age_out(self, t: float, here: Position | None, clearance: float) -> None:
        table, rows = self._table, self._table.rows
        expired = rows["dropped_at"] < t
        if here:
            velocities = rows["velocity"]
            abeam = -table.places(t, here) * np.exp(-1j * np.angle(velocities))
            coming = (abeam.real > -clearance) & (np.abs(abeam.imag) < PASSES_WITHIN * clearance)
            expired &= ~(coming & (velocities != 0) & (t - rows["fixed_at"] < FOLLOWED_FOR_S))
        ended = [each for each in table.targets if each.lasts and t > each.fixed_at + each.lasts]
        for target in [*(table.targets[number] for number in np.flatnonzero(expired)), *ended]:
            table.drop(target.key)

    def _marks(
        self, numbers: Counts, places: Vectors, here: Position, route: RouteState
    ) -> list[int]:
        """Finds the aids that are the route's next mark or its last."""
        marks = route.marks[max(route.next_mark - 1, 0) : route.next_mark + 1]
        near = (np.abs(places - here.offset_to(each.position)) < AT_THE_MARK_M for each in marks)
        found = (at for mask in near for at in np.flatnonzero(mask).tolist())
        return [at for at in found if self._table.targets[numbers[at]].kind is Kind.AID]
