"""Judges rule 3: whether each tack or gybe was allowed and meant, and if not, what excuses it."""

import cmath
import math
from collections import deque
from collections.abc import Collection, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from hil.boat import DRAWING, GYBES_BY_THE_LEE, LUFFING
from hil.crew import Order
from hil.deadlines import FEEDBACK_FAULTS, STEERING_FAULTS
from hil.near_misses import ship_closes
from hil.world import Crossing, World
from policies.units import DEGREE, KNOT, wrap

LEAVE_LASTS_S = 150.0
"""From a confirmation to the sails going over: the warning, the run-up and the turn."""
ANNOUNCED_WITHIN_S = 10.0
EMERGENCY_LENGTHS = 25.0
"""An unconfirmed tack or gybe is an emergency only within this many boat lengths of the land."""
JUST_NOW_S = 1.0
MEETS_HER_S = 5.0
"""A boat that is handed back in the middle of a turn takes this long to be met."""
RECOVERY_S = 30.0
"""After steering comes back, the boat may still be caught out by where it was left."""
NO_STEERAGE_WIND = 3 * KNOT

SHIFT_WITHIN_S = 30.0
NOTICES_S = 2.0
"""The best of helmsmen takes this long to tell a shift from a flurry, beside the vane's delay."""
USEFUL_RUDDER = 12 * DEGREE
"""What a boat turns with while it follows a shift, beside its weather helm."""
PROPER_MARGIN = {"tack": 35 * DEGREE, "gybe": 25 * DEGREE}
"""A shift must gain this much on the boat, even if the pilot had let her come nearer the edge."""
PLAINLY_OVER = {"tack": DRAWING, "gybe": GYBES_BY_THE_LEE + 8 * DEGREE}
"""Until the wind is this far round on the new side, no vane can tell that the sails went over."""
NEARLY_OVER = 3 * DEGREE
"""No vane can tell a wind that is this near to putting the boom over from one that has done so."""


class Excuse(StrEnum):
    """Why the pilot is not to blame for an accident. All but the first still need an alarm."""

    JUST_ENGAGED = "the crew had only just engaged"
    NO_STEERING = "the drive or the host had failed"
    HANDED_BACK = "the radio had only just let go of her"
    BLIND = "the wind or the heading could not be known"
    BECALMED = "there was no wind to steer by"
    CREWS_HEADING = "the heading was the crew's own"
    OUTRUN = "the wind shifted faster than the boat could turn"
    BARELY_OVER = "the sails had barely gone over, and came back"
    NEARLY_OVER = "such a shift had left it unclear whether the boom had gone over"


_LASTS_S = {Excuse.JUST_ENGAGED: JUST_NOW_S, Excuse.HANDED_BACK: MEETS_HER_S}


class _Sample(NamedTuple):
    t: float
    wind: float
    wind_angle: float
    speed: float
    yaw_rate: float


class AccidentWatch:
    def __init__(self, world: World) -> None:
        self.least_margin = math.inf
        """How near the wind came to putting the sails over, when nothing would have excused it."""
        self._world = world
        self._excused_at = dict.fromkeys(Excuse, -math.inf)
        self._announced_at = {"tack": -math.inf, "gybe": -math.inf}
        self._leave_at = dict(self._announced_at)
        self._proposed: str | None = None
        self._barely_over: Crossing | None = None
        self._nearly_over_at = -math.inf
        self._put_aback = False
        """A shift has outrun the boat and got past her bow, and she is head to wind still."""
        self._recent: deque[_Sample] = deque()

    def note_order(self, order: Order, manoeuvre: Mapping[str, Any] | None = None) -> None:
        """`manoeuvre` is on the display now. It may have been proposed since the last look."""
        command, t, shown = order["command"], self._world.t, manoeuvre and manoeuvre["turn"]
        if command in ("tack", "gybe"):
            self._leave_at[command] = t
        elif command == "confirm" and (turn := order.get("turn") or self._proposed or shown):
            self._leave_at[turn] = t
        elif command == "cancel":
            self._announced_at = dict.fromkeys(self._announced_at, -math.inf)
        elif command == "standby":
            self._leave_at = dict.fromkeys(self._leave_at, -math.inf)

    def read_display(self, manoeuvre: Mapping[str, Any] | None) -> None:
        self._proposed = manoeuvre["turn"] if manoeuvre else None
        if manoeuvre and manoeuvre["status"] == "under way":
            self._announced_at[manoeuvre["turn"]] = self._world.t

    def follow(self, mode: str, blind: bool, alarms: Collection[str] = ()) -> None:
        """Call it in every step. `mode` is the one that the crew last ordered.

        A rudder sensor that has failed is an excuse only until the pilot has found that out.
        """
        world, boat, t = self._world, self._world.boat, self._world.t
        found_out = FEEDBACK_FAULTS if FEEDBACK_FAULTS.intersection(alarms) else frozenset()
        holds = {
            Excuse.JUST_ENGAGED: mode == "standby",
            Excuse.NO_STEERING: bool(STEERING_FAULTS & world.faults - found_out),
            Excuse.HANDED_BACK: mode == "manual",
            Excuse.BLIND: blind,
            Excuse.BECALMED: abs(boat.wind) < NO_STEERAGE_WIND,
            Excuse.CREWS_HEADING: mode == "heading",
        }
        # A boat that is head to wind may fall off on either tack, however long after the cause.
        in_irons = abs(boat.wind_angle) < DRAWING
        for excuse, now in holds.items():
            if now or (in_irons and self._lingers(excuse)):
                self._excused_at[excuse] = t
        if in_irons and t - self._announced_at["tack"] < ANNOUNCED_WITHIN_S:
            self._announced_at["tack"] = t

        if (last := self._barely_over) and boat.tack is last.onto:
            off_bow = abs(boat.wind_angle) if last.onto * boat.wind_angle > 0 else math.nan
            if (off_bow if last.turn == "tack" else math.pi - off_bow) > PLAINLY_OVER[last.turn]:
                self._barely_over = None
        wind = cmath.phase(boat.wind)
        self._recent.append(_Sample(t, wind, boat.wind_angle, boat.speed, boat.yaw_rate))
        if t - self._recent[0].t > SHIFT_WITHIN_S:
            self._recent.popleft()
        angle = wrap(boat.tack * boat.wind_angle - math.pi / 2) + math.pi / 2
        nearly_over = angle > math.pi + GYBES_BY_THE_LEE - NEARLY_OVER
        if nearly_over and self._outrun(Crossing(t, "gybe", boat.tack.other)):
            self._nearly_over_at = t
        past_bow = -LUFFING <= angle < 0
        self._put_aback &= in_irons
        self._put_aback |= past_bow and self._outrun(Crossing(t, "tack", boat.tack.other))
        announced = t - max(self._announced_at.values()) < ANNOUNCED_WITHIN_S
        if not (announced or any(map(self._lingers, Excuse))):
            margin = min(angle + LUFFING, math.pi + GYBES_BY_THE_LEE - angle)
            self.least_margin = min(self.least_margin, margin)

    def was_meant(self, crossing: Crossing) -> bool:
        """Spends the announcement and the crew's leave, each of which is good for one crossing."""
        turn = crossing.turn
        permission = getattr(self._world.scenario.crew, turn)
        given = permission == "confirm" and crossing.t - self._leave_at[turn] < LEAVE_LASTS_S
        announced = crossing.t - self._announced_at[turn] < ANNOUNCED_WITHIN_S
        if announced:
            self._leave_at[turn] = self._announced_at[turn] = -math.inf
        return announced and (given or permission == "auto" or self._is_emergency(permission))

    def _is_emergency(self, permission: str) -> bool:
        """Says whether the boat file lets the pilot go round unasked, with a hazard this near."""
        world, scenario = self._world, self._world.scenario
        room = world.soundings.room_at(world.boat.position)
        near = room < EMERGENCY_LENGTHS * scenario.boat.length_m
        return scenario.crew.emergency and permission != "never" and (near or ship_closes(world))

    def excuse(self, crossing: Crossing) -> Excuse | None:
        nearly_over_at, self._nearly_over_at = self._nearly_over_at, -math.inf
        put_aback, self._put_aback = self._put_aback and crossing.turn == "tack", False
        if excuse := next(filter(self._lingers, Excuse), None):
            return excuse
        if put_aback or self._outrun(crossing):
            self._barely_over = crossing
            return Excuse.OUTRUN
        came_back, self._barely_over = self._barely_over, None
        if came_back and crossing.t - came_back.t < RECOVERY_S:
            return Excuse.BARELY_OVER
        if crossing.turn == "gybe" and crossing.t - nearly_over_at < RECOVERY_S:
            self._barely_over = crossing
            return Excuse.NEARLY_OVER
        return None

    def _lingers(self, excuse: Excuse) -> bool:
        lasts = _LASTS_S.get(excuse, RECOVERY_S)
        return self._world.t - self._excused_at[excuse] < lasts

    def _outrun(self, crossing: Crossing) -> bool:
        """Whether a boat that had begun to turn as soon as it could would have been caught too."""
        scenario, now = self._world.scenario, self._recent[-1]
        hull, vane, old = scenario.boat, scenario.instruments.wind, crossing.onto.other
        sense = old if crossing.turn == "gybe" else -old
        late = NOTICES_S + vane.delay_s + 1 / (vane.hz or 1)
        late += USEFUL_RUDDER / DEGREE / scenario.drive.rate_deg_s / 2
        slowest, (veer_left, time_left) = math.inf, self._world.weather.rest_of_shift(now.t)
        for then in reversed(self._recent):
            slowest = min(slowest, max(then.speed, 0.1))
            lag = late + hull.turning_lag * hull.length_m / slowest
            rate = hull.turning * slowest / hull.length_m * USEFUL_RUDDER
            angle = old * then.wind_angle
            margin = math.pi - angle if crossing.turn == "gybe" else angle
            shift = sense * wrap(now.wind - then.wind)
            gained = shift - rate * max(now.t - then.t - lag, 0.0)
            # A turn that she was making when the shift came goes on until the helm has answered.
            carried = max(-sense * then.yaw_rate, 0.0) * min(lag, now.t - then.t)
            # A boat with the proper margin would have had the rest of the shift to face.
            in_all = shift + sense * veer_left - rate * max(now.t + time_left - then.t - lag, 0.0)
            proper = max(gained, in_all) > PROPER_MARGIN[crossing.turn]
            if angle > 0 and gained > max(margin - carried, 0.0) and proper:
                return True
        return False
