"""Checks each sensor against the others, and says which readings the filters may have."""

import cmath
import math

from autopilot.estimation.lifeless import RudderWitness, StandstillWitness
from autopilot.estimation.watch import JUMPED_AFTER_S, SUSPICIOUS_AFTER_S, Watch
from autopilot.frame.estimate import Sensors
from autopilot.frame.hull import Hull
from autopilot.frame.readings import GroundTrack, WindReading
from policies.geodesy import Position
from policies.units import DEGREE, blend, vector, wrap

BELIEVE_JUMP_AFTER_S = 90.0
"""A sensor that jumped and stays there is taken at its word after this long."""

# Steps that no boat makes between two reports, and how closely a sensor must agree again.
COMPASS_STEP = 20 * DEGREE
"""A compass has jumped if it steps by this much more than the boat could have turned."""
COMPASS_AGREES = 12 * DEGREE
"""A compass that has jumped is trusted again once it is this near the expected heading."""
FASTEST_TURN = 35 * DEGREE
"""A 10 m boat turns no further than this in a second. Smaller ones turn faster."""
VANE_STEP = 40 * DEGREE
"""A vane can have jumped only if its angle steps by more than this."""
WIND_STEP = 0.7
"""In a jump, the true wind vector also changes by more than this share of its length."""
WIND_AGREES = 0.5
"""A vane that jumped is trusted again once its true wind is within this share of the estimate."""
QUICKEST_REAL_TURN_S = 3.0
"""Between reports further apart than this, the boat itself may have turned by such a step."""
BRIEF_WIND_GAP_S = 10.0
"""Across a gap of up to this long, a vane has still jumped if the boat has gone straight."""
LONGEST_WIND_GAP_S = 60.0
"""Across a gap of up to this long, a vane has still jumped if nothing else has changed."""
SAME_CUPS = 0.2
"""The wind's speed over the deck has not changed if it is within this share of what it was."""
DROPOUT_S = 5.0
"""A wireless masthead unit that misses a report sends zero. No wind stops that suddenly."""
STEADY_WIND = 3.0
"""Below this speed, in m/s, real wind can come from anywhere from one second to the next."""
FIRM_VANE = 4.0
"""No vane flops about in a wind of this many m/s over the deck."""
LOG_STEP = 1.2
"""A log has jumped if it steps by this many m/s more than the boat could have surged."""
LOG_AGREES = 0.6
"""A log agrees with another measure of speed if it is within this many m/s of it."""
FASTEST_SURGE = 0.4
"""A boat's speed changes by no more than this many m/s in a second."""
GPS_STEP_M = 40.0
CREEPING = 0.1
"""A receiver at rest claims no more speed than this, in m/s."""

# Changes in the other sensors that contradict one which does not change.
COURSE_CHANGE = 20 * DEGREE
WIND_ANGLE_CHANGE = 40 * DEGREE
SPEED_CHANGE = 0.8
DISTANCE_RUN_M = 30.0
"""A fix must change over this distance, which exceeds the 18 m last digit of the coarsest ones."""
DEAD_AT_ZERO_S = 30.0
"""A speed of zero is contradicted by sailing fast for this long."""
WITNESS_S = 2.0
"""GPS course and speed are smoothed over this long before they are used to check a sensor."""
STIRRING_S = 1.5
"""The boat is stirring while it is under way and any sensor's value has changed this recently."""


class Screen:
    """The gate in front of the filters, which rejects readings from frozen or jumping sensors.

    Each `admit_` method takes one reading, and says whether it may be used.
    """

    def __init__(self, hull: Hull, wary: bool) -> None:
        self.gps, self.log = Watch(), Watch(wary)
        # Once she is steered by GPS she comes back to the heading at which the compass froze.
        self.compass = Watch(wary, unforgiving=True)
        self.wind = Watch(wary, values=2)
        self.track: GroundTrack | None = None
        self._track_watch = Watch()
        self._hull, self._under_way = hull, 2 * hull.steerage
        self._standstill = StandstillWitness()
        self._rudder_on_compass, self._rudder_on_vane = RudderWitness(), RudderWitness()
        self._fastest_turn = FASTEST_TURN * math.sqrt(10 / hull.length)
        self._heading = self._speed = self._wind_angle = 0.0
        self._smoothed = self._true_wind = 0j
        self._fix: Position | None = None
        self._with_vane: tuple[float, float | None] = 0.0, None
        """The wind's speed and the heading when the vane's angle last changed."""
        # Counters that only rise, to stand as witnesses.
        self._distance = self._time_at_speed = self._stirred = 0.0
        self._track_changed_at = self._blew_at = -math.inf

    def sensors(self, t: float) -> Sensors:
        return Sensors(
            self.gps.condition(t),
            self.compass.condition(t),
            self.wind.condition(t),
            self.log.condition(t),
        )

    def sound(self, t: float) -> bool:
        """Whether no sensor is suspect, and the heading comes from its usual source."""
        lost_compass = self.compass.heard_at > -math.inf and not self.compass.fresh(t)
        return not (lost_compass or self.gps.suspect or self.wind.suspect or self.log.suspect)

    def ground_track(self, t: float) -> GroundTrack | None:
        return self.track if self._track_watch.fresh(t) and self._trusts_gps(t) else None

    def course(self, t: float) -> float | None:
        """Course over ground, when the boat moves fast enough for it to mean something."""
        track = self.ground_track(t)
        return track.course if track and track.speed > self._under_way else None

    def advance(self, t: float, dt: float, ground_speed: float, rudder: float | None) -> None:
        self._hear_witnesses(t, dt, rudder)
        speed = self._boat_speed(t)
        over_ground = max(ground_speed, self.track.speed if self.track else 0.0)
        if over_ground > self._under_way / 2:
            self._distance += dt * over_ground
        if speed > 1.5 * self._under_way:
            self._time_at_speed += dt
        changes = (
            self._track_changed_at,
            self.compass.changed_at,
            self.wind.changed_at,
            self.log.changed_at,
        )
        # A boat whose GPS has frozen under way has not therefore stopped.
        way = max(speed, 0.0 if self._trusts_gps(t) else over_ground)
        # A light boat is never still, even when she only drifts.
        moving = way > (CREEPING if self._hull.is_light else self._under_way)
        if moving and t - max(changes) < STIRRING_S:
            self._stirred += dt

    def admit_track(self, t: float, track: GroundTrack) -> bool:
        gap = self._track_watch.hear(t)
        velocity = vector(track.course or 0.0, track.speed)
        self._smoothed += (velocity - self._smoothed) * blend(gap, WITNESS_S)
        if track != self.track:
            self.track, self._track_changed_at = track, t
        return self._trusts_gps(t)

    def admit_fix(self, t: float, fix: Position, reckoned: Position | None, sd: float) -> bool:
        self.gps.hear(t)
        witnesses = [self._distance / DISTANCE_RUN_M, self._standstill.testimony]
        self.gps.values[0].hear(t, fix, witnesses)
        repeated, self._fix = fix == self._fix, fix
        if reckoned is not None and not repeated:
            agrees = abs(reckoned.offset_to(fix)) < GPS_STEP_M + 4 * sd
            self.gps.judge_step(t, impossible=not agrees, agrees=agrees)
        # A receiver at rest may repeat itself for ever; only movement makes that suspect.
        self.gps.values[0].suspect &= self._speed_over_ground() > self._under_way
        return self.gps.admit() and self._trusts_gps(t)

    def admit_heading(self, t: float, heading: float, expected: float | None) -> bool:
        """Screens a heading. `expected` is the heading by other means, if there are any."""
        gap, course = self.compass.hear(t), self.course(t)
        by_vane = course is None and self.wind.fresh(t) and self._boat_speed(t) > self._under_way
        witnesses = [
            _turned(None if course is None else cmath.phase(self._smoothed), COURSE_CHANGE),
            _turned(self._wind_angle if by_vane else None, WIND_ANGLE_CHANGE),
            self._rudder_on_compass.testimony,
            self._standstill.testimony,
        ]
        step, self._heading = abs(wrap(heading - self._heading)), heading
        self.compass.judge_step(
            t,
            impossible=step > COMPASS_STEP + self._fastest_turn * gap,
            agrees=expected is None or abs(wrap(heading - expected)) < COMPASS_AGREES,
        )
        # A spike is no sign of life, and must not make a frozen compass seem merely slow.
        if self.compass.jumped_at is None or self.compass.jumped_for(t) >= JUMPED_AFTER_S:
            still = self.compass.values[0]
            still.hear(t, heading, witnesses, self._stirred)
            still.suspect &= course is not None or by_vane or self._standstill.speaking
        return self.compass.admit()

    def admit_speed(self, t: float, speed: float, expected: float | None) -> bool:
        gap, track = self.log.hear(t), self.ground_track(t)
        witnesses = [
            abs(self._smoothed) / SPEED_CHANGE if track else None,
            self._time_at_speed / DEAD_AT_ZERO_S if speed == 0 else None,
        ]
        self.log.values[0].hear(t, speed, witnesses, self._stirred)
        self.log.values[0].suspect &= track is not None and abs(track.speed - speed) > LOG_AGREES
        step, self._speed = abs(speed - self._speed), speed
        self.log.judge_step(
            t,
            impossible=step > LOG_STEP + FASTEST_SURGE * gap,
            agrees=expected is None or abs(abs(speed) - abs(expected)) < LOG_AGREES,
        )
        return self.log.admit()

    def admit_wind(
        self, t: float, reading: WindReading, true: complex, expected: complex | None
    ) -> bool:
        """Screens a wind reading.

        `true` is the true wind that the reading implies, and `expected` is the estimate so far.
        """
        # A vane that thaws has not jumped, so a step is timed from its last change.
        gap, speed = t - self.wind.changed_at, self._boat_speed(t)
        self.wind.hear(t)
        heading = self._heading if self.compass.fresh(t) else self.course(t)
        if speed < self._under_way:
            heading = None
        vane, cups = self.wind.values
        blowing = reading.speed > STEADY_WIND / 2
        turned = _turned(heading if blowing else None, 1.5 * COURSE_CHANGE)
        unanswered = self._rudder_on_vane.testimony if blowing else None
        vane.hear(t, reading.angle, [turned, unanswered, self._standstill.testimony], self._stirred)
        dead = self._time_at_speed / DEAD_AT_ZERO_S if reading.speed == 0 else None
        cups.hear(t, reading.speed, [_turned(heading, 3 * COURSE_CHANGE), dead], self._stirred)
        vane.suspect &= (blowing and heading is not None) or self._standstill.speaking
        # Wind speed rounded to a knot can stand for long, and a wrong one does little harm.
        cups.suspect &= reading.speed == 0 and speed > self._under_way

        if reading.speed:
            self._blew_at = t if blowing else -math.inf
        elif t - self._blew_at < DROPOUT_S:
            return self.wind.admit(dropout=True)
        swung = abs(wrap(reading.angle - self._wind_angle)) > VANE_STEP
        within = self._jump_shows_within(t, reading) if reading.angle != self._wind_angle else 0.0
        step, self._true_wind, self._wind_angle = abs(true - self._true_wind), true, reading.angle
        # A light air is to be relied on if a light boat sails in it, or her own way firms the vane.
        firm = speed > self._under_way and (self._hull.is_light or reading.speed > FIRM_VANE)
        if expected is None or abs(expected) < STEADY_WIND / (2 if firm else 1):
            self.wind.judge_step(t, impossible=False, agrees=True)
        else:
            off, size = abs(true - expected), abs(expected)
            sudden = swung and gap < within and min(step, off) > WIND_STEP * size
            self.wind.judge_step(t, impossible=sudden, agrees=off < WIND_AGREES * size)
        return self.wind.admit()

    def _jump_shows_within(self, t: float, reading: WindReading) -> float:
        """Notes a new angle, and gives the longest gap across which a step to it is a jump.

        That is longer if the compass, and longer still if the cups, are as they were before it.
        A GPS course will not do for the compass, since it shows a turn later than the vane does.
        """
        heading = self._heading if self.compass.fresh(t) else None
        (speed, before), self._with_vane = self._with_vane, (reading.speed, heading)
        if heading is None or before is None or abs(wrap(heading - before)) >= COURSE_CHANGE:
            return QUICKEST_REAL_TURN_S
        same_cups = abs(reading.speed - speed) < SAME_CUPS * speed
        return LONGEST_WIND_GAP_S if same_cups else BRIEF_WIND_GAP_S

    def _hear_witnesses(self, t: float, dt: float, rudder: float | None) -> None:
        """Advances the rudder and standstill tests for frozen instruments.

        They go by the last speed that was reported, which may be frozen with the rest.
        """
        changing = not (self.compass.values[0].still_for or self.wind.values[0].still_for)
        if (
            changing
            and t - max(self.compass.changed_at, self.wind.changed_at) <= SUSPICIOUS_AFTER_S
        ):
            # In nearly every tick nothing stands still, and there is nothing to bear witness to.
            self._standstill.speaking = False
            self._rudder_on_compass.start_from(rudder)
            self._rudder_on_vane.start_from(rudder)
            return
        speed = self._speed_over_ground()
        watches, blowing = (self.compass, self.wind, self.gps), t - self._blew_at < DROPOUT_S
        under_way = speed > self._under_way
        self._standstill.advance(t, dt, watches, under_way, blowing and self.wind.stalled)
        no_track = self.track is None or self._claims_way_at_rest()
        if no_track and self.log.heard_at == -math.inf and self.compass.stalled:
            speed = self._hull.cruising
        elif self.log.fresh(t):
            speed = abs(self._speed)
        gain = self._hull.turning_gain(speed) if speed > self._under_way else 0.0
        self._rudder_on_compass.advance(dt, self.compass, rudder, gain)
        self._rudder_on_vane.advance(dt, self.wind, rudder, gain)

    def _trusts_gps(self, t: float) -> bool:
        repeats = t - self._track_changed_at > SUSPICIOUS_AFTER_S
        return not (self.gps.suspect or (repeats and self._claims_way_at_rest()))

    def _claims_way_at_rest(self) -> bool:
        """A receiver that claims way while its fix stands still says nothing of her speed."""
        return self.gps.stalled and self.track is not None and self.track.speed > CREEPING

    def _speed_over_ground(self) -> float:
        return max(self.track.speed if self.track else 0.0, abs(self._speed))

    def _boat_speed(self, t: float) -> float:
        if track := self.ground_track(t):
            return track.speed
        return abs(self._speed) if self.log.fresh(t) else 0.0


def _turned(bearing: float | None, enough: float) -> complex | None:
    """Maps a bearing to a point on a circle, sized so that a turn of `enough` moves it by 1."""
    return None if bearing is None else vector(bearing, 0.5 / math.sin(enough / 2))
