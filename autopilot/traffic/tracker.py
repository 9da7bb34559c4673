"""Takes each report and each order about a target, and gives the picture once a second."""

import math
from collections.abc import Sequence

from autopilot.config.boat import Boat
from autopilot.config.traffic import Obstacle
from autopilot.frame.estimate import Estimate
from autopilot.frame.sightings import Kind, OwnShip, Particulars, Report, Sighting, plain_name
from autopilot.frame.tick import Frame
from autopilot.frame.traffic import NO_TRAFFIC, Key, Target, Traffic
from autopilot.messages import Order, RefusedError
from autopilot.traffic import targets
from autopilot.traffic.company import Company
from autopilot.traffic.picture import PictureMaker
from autopilot.traffic.table import TargetTable
from policies.geodesy import Position
from policies.units import DEGREE, HOUR, KNOT, vector

COMMANDS = ("silence-target", "obstacle")
PERIOD_S = 0.95
LATEST_S = 1.25
"""The picture waits until then for a tick in which navigation has done no work."""
EMPTY_FOR_S = 60.0
"""Pictures go on for this long after the last target has gone, so that the guard can stand down."""
SILENCE_S = 1800.0
RACE_LASTS_S = 6 * HOUR
MOST_OBSTACLES = 200


class TrafficTracker:
    """The traffic stage. It knows nothing of where the boat is going."""

    def __init__(self, boat: Boat) -> None:
        self._table, self._pictures = TargetTable(), PictureMaker(boat)
        self._length, self._own_mmsi = boat.settings.length_m, boat.settings.traffic.own_mmsi
        self._waiting: Sequence[Report] = ()
        self._traffic, self._pictured_at, self._occupied_at = NO_TRAFFIC, -math.inf, -math.inf

    def update(
        self, reports: Sequence[Report], estimate: Estimate, last: Frame, busy: bool = False
    ) -> Traffic:
        """With `busy`, another stage has had much to do in this tick."""
        if busy and not self._waiting:
            # A report that is taken one tick late is out by less than her GPS is.
            self._waiting, reports = reports, ()
        elif self._waiting:
            self._waiting, reports = (), [*self._waiting, *reports]
        if reports:
            company = self._company(estimate, last)
            for report in reports:
                self._take(report, estimate, company)
        t = estimate.t
        if self._table.targets:
            self._occupied_at = t
        due = t - self._pictured_at >= (LATEST_S if busy else PERIOD_S)
        if due and (self._traffic.targets or t - self._occupied_at < EMPTY_FOR_S):
            self._traffic = self._pictures.make(self._table, estimate, last)
            self._pictured_at = t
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

    def _company(self, estimate: Estimate, last: Frame) -> Company:
        track, encounters, gun_at = estimate.ground_track, last.vetted.encounters, last.start.gun_at
        feared = [
            *encounters.dangers,
            *([encounters.avoiding.danger] if encounters.avoiding else ()),
        ]
        return Company(
            self._length,
            last.status.preferences.ship_clearance_m,
            vector(track.course or 0.0, track.speed) if track else 0j,
            self._pictures.fleet,
            gun_at is not None and estimate.t < gun_at + RACE_LASTS_S,
            [each.target.key for each in feared],
        )

    def _take(self, report: Report, estimate: Estimate, company: Company) -> None:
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
            if self._own_mmsi is not None and target.shadows is not False:
                target = target._replace(shadows=False)
            if here and report.position:
                target = company.placed(target, abs(here.offset_to(report.position)))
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
        others = (each for each in self._table.targets if each.kind is Kind.OBSTACLE)
        if not self._table.get(name) and sum(1 for _ in others) >= MOST_OBSTACLES:
            raise RefusedError(f"There are {MOST_OBSTACLES} obstacles already. Remove some.")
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
