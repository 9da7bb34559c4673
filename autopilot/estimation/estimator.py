"""Gives each screened reading to its filter, and gathers the filters into one estimate."""

import cmath
import math
from typing import NamedTuple

from autopilot.estimation.anemometer import AnemometerCheck
from autopilot.estimation.breeze import BreezeWatch
from autopilot.estimation.calibration.learner import Learner
from autopilot.estimation.compass_drift import CompassDriftCheck
from autopilot.estimation.gyro import GyroCheck
from autopilot.estimation.heading import HeadingKeeper, Sighted
from autopilot.estimation.motion import VELOCITY_SD, MotionFilter
from autopilot.estimation.screening import BELIEVE_JUMP_AFTER_S, Screen
from autopilot.estimation.seaway import COMPASS_AGE_S, USUAL_SEA, SeawayWatch
from autopilot.estimation.sounder import Sounder
from autopilot.estimation.sternway import DRAWING, GatheringCheck, SternwayCheck, Way, is_sternway
from autopilot.estimation.utc import UtcClock
from autopilot.estimation.variation import MagneticVariation
from autopilot.estimation.wake import Wake
from autopilot.estimation.wind_intake import Underway, WindIntake
from autopilot.estimation.yaw import YawFilter
from autopilot.frame.drive import MotorRun, Reckoning
from autopilot.frame.estimate import Condition, Estimate, HeadingSource, Sensors
from autopilot.frame.knowledge import Knowledge, Reception, Uncertainty
from autopilot.frame.readings import (
    Calendar,
    Clock,
    Depth,
    Fix,
    GroundTrack,
    Heading,
    Heel,
    Pitch,
    Reading,
    RudderAngle,
    Samples,
    TurnRate,
    VaneAngle,
    Variation,
    Voltage,
    WaterSpeed,
    WindReading,
)
from policies.geodesy import Position
from policies.polar import CLOSE_HAULED, Polar, side_force
from policies.units import DEGREE, vector, wrap

GPS_COURSE_SD = 3 * DEGREE
GPS_COURSE_AGE_S = 0.7
VANE_SD = 5 * DEGREE
VANE_AGE_S = 0.6
RECENT_S = 3.0
"""A sensor is counted on for this long after its last reading."""
RUDDER_STALE_S = 2.5
SPEED_STALE_S = 12.0
VOLTS_STALE_S = 120.0
SLOW_FILTER_S = 0.45
"""GPS and the log are read at most this often: faster reports share their errors."""
POLAR_SPEED_SD = 1.0
BLOWN_ASTERN = 0.1
"""A light boat that is head to wind soon goes astern at this share of the wind's speed."""
LEAST_WAY = 0.65
"""A boat makes at least this share of a speed that both her GPS and her polar give her."""


class Activity(NamedTuple):
    """What the pilot is doing with the boat."""

    sailing: bool = False
    """It is sailing her by the wind, which vouches that the polar applies."""
    wander: float = 0.0
    motoring: bool = False
    sails_vouched: bool = False
    eased: bool = False
    """The sheet is not where it would drive her best."""


class Estimator:
    """Runs the yaw, motion and wind filters, from one gap in the data to the next."""

    def __init__(
        self,
        learner: Learner,
        breeze: BreezeWatch,
        polar: Polar,
        resumes: bool,
        wary: bool,
        anemometer: bool | None = None,
    ) -> None:
        """A pilot that `resumes` by itself has nobody aboard.

        `wary` is for a start in mid-voyage, when a sensor may be frozen already.
        """
        hull = learner.hull
        self.clock = UtcClock()
        self.screen = Screen(hull, wary)
        self.variation = MagneticVariation()
        self._hull, self._polar, self._breeze = hull, polar, breeze
        self._intake = WindIntake(polar, self.screen, AnemometerCheck(anemometer, hull.is_light))
        self._yaw, self._motion, self._wind = (
            YawFilter(hull),
            MotionFilter(hull.is_light),
            self._intake.filter,
        )
        self._wake, self._seaway = Wake(hull), SeawayWatch(hull)
        self._heading = HeadingKeeper(
            self._yaw, self._wake, self._motion, self._intake, breeze, learner
        )
        self.learner, self._corrections = learner, learner.instruments.corrections
        self._slip, self._backing = 0.0, False
        learner.instruments.interrupt()
        self._resumes, self._sailing, self._motoring = resumes, False, False
        self._sounder, self._eased, self._volts = Sounder(), False, 0.0
        self._sensed_rudder = 0.0
        self.gyro, self._sternway, self._gathering = GyroCheck(), SternwayCheck(), GatheringCheck()
        self._drift, self._gyro_was_contradicted = CompassDriftCheck(hull), False
        self._t = self._running_for = 0.0
        self._used_at: dict[type, float] = {}
        """When a reading of each kind last reached its filter."""
        self._speed_at = -math.inf
        """When a speed last did, from any source."""

    def update(
        self,
        samples: Samples,
        rudder: float | None,
        activity: Activity,
        run: MotorRun | None = None,
    ) -> Estimate:
        """`rudder` is the drive's measure of it. A drive that has none gives its motor's `run`."""
        t, dt = samples.t, samples.dt
        self._t, self._sailing, self._motoring = t, activity.sailing, activity.motoring
        self._eased = activity.eased
        if (polar := self.learner.polar.performance.polar) is not self._polar:
            self._polar = self._breeze.polar = polar
            self._intake.set_polar(polar)
        self._running_for += dt
        if rudder is None and self._age(RudderAngle) < RUDDER_STALE_S:
            rudder = self._sensed_rudder
        if self.learner.instruments.corrections is not self._corrections:
            self._recalibrate()
        self._predict(dt, rudder, run)
        for reading in samples.readings:
            self._take(reading)
        if self._sailing and min(self._age(GroundTrack), self._age(WaterSpeed)) > RECENT_S:
            self._guess_speed(rudder or 0.0)
        self._heading.drop_if_silent(t, self.screen)
        self._motion.set_compass(self._heading.by_compass)
        self._intake.masthead.advance(self._yaw.wave_yaw)
        sound = self.screen.sound(t)
        reckoning = self._reckon(dt, sound) if run else None
        estimate = self._estimate(dt, rudder, reckoning, activity.wander)
        self.learner.watch(estimate, self._wake, sound, activity.sails_vouched, activity.eased)
        return estimate

    def carry_on_from(self, earlier: "Estimator") -> None:
        """Keeps what a gap in the data does not change, and the last wind until there is news."""
        self.variation = earlier.variation
        self.gyro.contradicted = earlier.gyro.contradicted
        self._heading.north_offset = earlier._heading.north_offset
        self._intake.carry_on_from(earlier._intake)

    def knowledge(self) -> Knowledge:
        t, learner, motion = self._t, self.learner, self._motion
        doubt = learner.instruments.doubt
        uncertainty = Uncertainty(
            math.hypot(self._wind.direction_sd, doubt.wind_direction, motion.crab_sd),
            math.hypot(motion.current_sd, doubt.current),
            motion.position_sd,
        )
        screen = self.screen
        watches = screen.gps, screen.compass, screen.wind, screen.log
        reception = {
            name: Reception(t - watch.heard_at, watch.period, watch.rejected)
            for name, watch in zip(Sensors._fields, watches, strict=True)
            if watch.heard_at > -math.inf
        }
        utc, gyro_dropped = self.clock.text(t), self.gyro.contradicted
        lessons, performance, north = learner.lessons(), learner.polar.performance, self.variation
        return Knowledge(
            utc, uncertainty, lessons, reception, gyro_dropped, performance, north.doubts()
        )

    def _recalibrate(self) -> None:
        """Takes up new corrections so that nothing seems to have moved, and the boat does not."""
        old, new = self._corrections, self.learner.instruments.corrections
        self._corrections, heading, turn = new, self._yaw.heading, 0.0
        if self._heading.by_compass:
            turn = old.compass_error(heading) - new.compass_error(heading)
            self._heading.nudge_north(turn)
        faster = new.speed(1.0) / old.speed(1.0) if self._age(WaterSpeed) < RECENT_S else 1.0
        slip = new.slip(self._sails_angle())
        self._motion.liveliness = self.learner.instruments.current_liveliness
        self._motion.recalibrate(faster, turn + slip - self._slip)

    def _reckon(self, dt: float, sound: bool) -> Reckoning | None:
        reckoner = self.learner.rudder
        if self.gyro.contradicted != self._gyro_was_contradicted:
            self._gyro_was_contradicted = self.gyro.contradicted
            reckoner.forget_evidence()
        under_way = not self._speed_known() or self._motion.speed > 1.5 * self._hull.steerage
        return reckoner.correct(dt, self._yaw, sound and under_way)

    def _predict(self, dt: float, rudder: float | None, run: MotorRun | None) -> None:
        t, yaw, motion = self._t, self._yaw, self._motion
        angle = self._sails_angle()
        push, self._slip = side_force(angle), self._corrections.slip(angle)
        speed = motion.speed if self._speed_known() else self._hull.cruising
        yaw.hull, reckoner, steered_by = self.learner.hull, self.learner.rudder, rudder
        if (run or yaw.follower) and (
            angle_now := reckoner.advance(dt, run, yaw, speed)
        ) is not None:
            rudder, steered_by = reckoner.run_angle, angle_now
        self._wake.sail(t, dt, yaw.heading, rudder, speed, push)
        if self._heading.by_compass:
            yaw.seaway = self._seaway.update(t, self._wake, yaw.hull, angle)
        else:
            yaw.seaway = USUAL_SEA
        if self._wind.started:
            yaw.feel_wind(dt, abs(self._wind.vector))
        yaw.predict(dt, steered_by, speed, push)
        # A light boat yaws so fast that the GPS's delay would make her speed seem to be current.
        motion.sail(
            dt, yaw.heading if self._hull.is_light else self._heading.with_waves, self._slip
        )
        self.screen.advance(t, dt, abs(motion.ground_velocity), rudder)
        self.gyro.advance(dt)

    def _take(self, reading: Reading) -> None:
        match reading:
            case Heading():
                self._take_heading(reading)
            case TurnRate():
                self.gyro.hear_rate(self._t, reading.rate)
                # A gyro is usually in the compass, and is no better than it.
                if not (self.screen.compass.suspect or self.gyro.contradicted):
                    self._yaw.measure_rate(reading.rate)
            case WindReading(magnetic=True) | GroundTrack(magnetic=True):
                if true := self.variation.made_true(reading):
                    self._take(true)
            case WindReading(off_north=False) | VaneAngle():
                self._take_wind(reading)
            case WindReading(angle, speed) if self._heading.source not in (
                None,
                HeadingSource.WIND,
            ):
                self._take_wind(WindReading(wrap(angle - self._heading.with_waves), speed, False))
            case Variation():
                self.variation.tell(self._t, reading)
            case Fix():
                self._take_fix(reading.position)
            case GroundTrack():
                self._take_track(reading)
            case WaterSpeed():
                self._take_speed(reading.speed)
            case Heel():
                self._intake.masthead.note_heel(self._t, reading.angle)
            case Pitch():
                self._intake.masthead.note_pitch(reading.angle)
            case Depth():
                self._sounder.hear(self._t, reading.metres)
            case Voltage():
                self._volts, self._used_at[Voltage] = reading.volts, self._t
            case RudderAngle():
                self._sensed_rudder, self._used_at[RudderAngle] = reading.angle, self._t
            case Clock() | Calendar():
                self.clock.set(self._t, reading)

    def _take_heading(self, reading: Heading) -> None:
        t, compass = self._t, self.screen.compass
        if (north_moved := self.variation.take(reading)) and self._heading.by_compass:
            self._heading.move_north(north_moved)
        # Only a GPS course can show a compass to be wrong for good; the wind may have shifted.
        overruled = (
            self._heading.source is HeadingSource.GPS
            or compass.jumped_for(t) < BELIEVE_JUMP_AFTER_S
        )
        read = reading.bearing + (self.variation.added or 0.0)
        heading = read - self._corrections.compass_error(read)
        expected = self._heading.with_waves + reading.bearing - heading
        if self.screen.admit_heading(
            t, reading.bearing, expected if self._heading.source and overruled else None
        ):
            age = COMPASS_AGE_S + min(compass.period, 1.0) / 4
            self._steer_by(
                Sighted(HeadingSource.COMPASS, heading, self._yaw.seaway.compass_sd, age)
            )
            self._wake.note_compass(t, read)
            self.gyro.hear_heading(t, reading.bearing)
            self.learner.stretches.add("compass", vector(read, 1.0))

    def _take_speed(self, read: float) -> None:
        motion, by_gps = self._motion, self._age(GroundTrack) < RECENT_S
        speed = self._corrections.speed(read)
        expected = motion.speed / self._corrections.speed(1.0) if self._speed_known() else None
        if self.screen.admit_speed(self._t, read, expected) and self._due(WaterSpeed):
            by_sails = self._sailing and self._wind.started and not by_gps
            speed = self._sternway.signed(speed, self._wind_angle() if by_sails else None)
            motion.measure_log(speed, by_gps and self._luffing(CLOSE_HAULED))
            self.learner.stretches.add("log", math.copysign(read, motion.speed))

    def _take_fix(self, position: Position) -> None:
        t, motion, gps = self._t, self._motion, self.screen.gps
        reckoning = (
            self._heading.source
            and self._speed_known()
            and gps.jumped_for(t) < BELIEVE_JUMP_AFTER_S
        )
        if not reckoning:
            gps.jumped_at = None
        reckoned = motion.position if reckoning else None
        if self.screen.admit_fix(t, position, reckoned, motion.position_sd) and self._due(Fix):
            if reckoning:
                motion.measure_position(position)
            else:
                motion.restart_at(position)
            self.variation.locate(t, position, self.clock.day)

    def _take_track(self, track: GroundTrack) -> None:
        if not (self.screen.admit_track(self._t, track) and self._due(GroundTrack)):
            return
        motion = self._motion
        velocity = motion.ground_velocity if track.course is None else vector(track.course, 1.0)
        velocity *= track.speed / max(abs(velocity), 1e-9)
        self.learner.stretches.add("gps", velocity)
        through_water = velocity - motion.current
        self._backing = self._is_backing(through_water)
        if self._backing:
            motion.measure_speed(-abs(through_water), VELOCITY_SD)
            return
        if not self.screen.compass.fresh(self._t) and self.screen.course(self._t) is not None:
            heading = cmath.phase(through_water) - self._slip
            self._steer_by(Sighted(HeadingSource.GPS, heading, GPS_COURSE_SD, GPS_COURSE_AGE_S))
        if self._heading.by_compass:
            by_log = motion.speed if self._age(WaterSpeed) < RECENT_S else None
            self._drift.compare(self._t, velocity, self._heading.with_waves + self._slip, by_log)
            slow = abs(through_water) < self._hull.cruising / 2
            astern = (through_water * vector(-self._yaw.heading, 1.0)).real < self._hull.steerage
            if self._hull.is_light and (astern or self._wake.turning):
                motion.measure_way(velocity)
                return
            motion.measure_ground_velocity(
                velocity, self._yaw.rate, slow and self._luffing(DRAWING)
            )
            if by_log is None:
                self._keep_way_on(track.speed)
        elif self._age(WaterSpeed) > RECENT_S:
            motion.measure_speed(abs(through_water), VELOCITY_SD)

    def _is_backing(self, through_water: complex) -> bool:
        """With no compass, says whether the GPS's course is that of a boat going astern.

        The sails have the last word, since a heading that was once taken from such a course is
        the wrong way about, and would go on mistaking each way for the other.
        """
        compass, t, heading = self.screen.compass, self._t, self._heading
        if not (self._wind.started and self.screen.wind.fresh(t)) or self._motoring:
            return False
        angle = self._wind_angle()
        way = self._gathering.way(abs(through_water), angle) if self._hull.is_light else None
        if compass.fresh(t) or not heading.source or way is Way.AHEAD:
            return False
        off_bow = wrap(cmath.phase(through_water) - self._yaw.heading)
        if way is Way.ASTERN:
            if not is_sternway(off_bow, angle):
                heading.move_north(wrap(off_bow + math.pi))
            return True
        # A heading that was last taken from a failed compass is no guide to which end is ahead.
        return is_sternway(off_bow, angle) and not (compass.suspect and heading.by_compass)

    def _take_wind(self, heard: WindReading | VaneAngle) -> None:
        t, screen, intake, wind = self._t, self.screen, self._intake, self._wind
        boat = Underway(
            ahead=vector(self._heading.with_waves - self._yaw.rate * VANE_AGE_S, 1.0),
            own_way=self._motion.speed * complex(1, self._slip),
            heading_known=self._heading.source is not None,
            speed_known=self._speed_known(),
            needs_proof=self._sailing and not self._resumes,
            sailing=self._sailing,
            trimmed=not (self._eased or self._motoring),
            making_way=self._speed_known() and self._motion.speed > self._hull.steerage,
        )
        reading = intake.hear(t, heard, boat)
        if not (reading and (felt := intake.admit(t, reading, boat, self._corrections))):
            return
        intake.sails.feel(self._age(WindReading), felt.true)
        self._used_at[WindReading], true = t, felt.true * boat.ahead
        no_course = self._backing or screen.course(t) is None
        if wind.started and no_course and not screen.compass.fresh(t):
            heading = wind.wind.direction - cmath.phase(felt.true)
            self._steer_by(Sighted(HeadingSource.WIND, heading, VANE_SD, VANE_AGE_S))
            true = vector(wind.wind.direction, abs(felt.true))
        miss = (true - wind.vector) / boat.ahead
        if wind.measure(t, true, self._yaw.rate) and felt.apparent is not None:
            # An inferred speed is fitted to the same tacks that would teach the upwash.
            if not intake.anemometer.missing:
                self.learner.stretches.add("wind", felt.apparent)
            if self._heading.by_compass and not self._wake.turning:
                intake.masthead.learn(t, miss + felt.swing)
        screen.wind.rejected += wind.gated

    def _steer_by(self, sighted: Sighted) -> None:
        self._heading.take(self._t, sighted, self._age(WindReading))

    def _guess_speed(self, rudder: float) -> None:
        """With neither log nor GPS, the polar is the best guide to speed, and so to true wind."""
        if self._wind.started and self._due(Polar):
            angle, wind = self._wind_angle(), self._wind.wind.speed
            blown = self._sternway.is_blown_astern(self._t, angle, rudder, self._yaw.rate)
            if blown and self._hull.is_light and not self._motoring:
                self._motion.measure_speed(-BLOWN_ASTERN * wind, POLAR_SPEED_SD / 2)
            else:
                self._motion.measure_speed(self._polar.speed(angle, wind), POLAR_SPEED_SD)

    def _keep_way_on(self, over_ground: float) -> None:
        """With no log, a drifting compass lets the boat's whole speed be mistaken for current."""
        wind, expected = self._wind, self._hull.cruising
        if wind.started and not self._motoring:
            expected = self._polar.speed(self._wind_angle(), wind.wind.speed)
        least = LEAST_WAY * min(over_ground, expected)
        if least > max(self._motion.speed, self._hull.steerage):
            self._motion.measure_speed(least, VELOCITY_SD)

    def _estimate(
        self, dt: float, rudder: float | None, reckoned: Reckoning | None, wander: float
    ) -> Estimate:
        t, yaw, motion, intake = self._t, self._yaw, self._motion, self._intake
        sensors, speed_known = self.screen.sensors(t), self._speed_known()
        wind_known = self._wind.started and sensors.wind is Condition.OK and speed_known
        fresh = wind_known and self._age(WindReading) < RECENT_S
        lead, coming = (self._wind.lead, self._wind.coming_shift) if fresh else (0.0, 0.0)
        heading = yaw.heading if self._heading.source or self._wind.started else None
        intake.follow_sails(t, heading, yaw.wave_yaw, fresh)
        doubted = intake.doubted.direction if sensors.wind is Condition.JUMPED else None
        by_compass = self._heading.by_compass
        reckoning = self._heading.source is not None and speed_known
        if wind := self._wind.wind if wind_known else None:
            self._breeze.update(t, wind, yaw.wave_yaw, wander)
        return Estimate(
            t=t,
            dt=dt,
            sensors=sensors,
            heading_source=self._heading.source,
            heading=yaw.heading,
            north_offset=self._heading.north_offset,
            compass_error=self._corrections.compass_error(yaw.heading),
            hull=yaw.hull,
            seaway=yaw.seaway,
            wave_yaw=yaw.wave_yaw,
            wave_rate=yaw.wave_rate,
            yaw_rate=yaw.rate,
            helm=yaw.helm,
            rudder=reckoned.angle if reckoned else rudder,
            reckoning=reckoned,
            speed=motion.speed if speed_known else None,
            speed_measured=sensors.log is Condition.OK,
            leeway=0.0 if self._motoring else max(self._corrections.leeway, 0.0),
            position=motion.position if reckoning or sensors.gps is Condition.OK else None,
            reckoned_for=self._age(Fix),
            ground_track=self.screen.ground_track(t),
            current=motion.current,
            current_known=motion.current_known,
            wind=wind,
            breeze=self._breeze.breeze,
            tack=intake.sails.tack,
            tack_certain=intake.sails.certain,
            wind_lead=lead,
            coming_shift=coming,
            wind_leapt=intake.leapt_at == t,
            utc=self.clock.seconds(t),
            wind_on_trust=intake.on_trust_at == t,
            doubted_wind_angle=None if doubted is None else wrap(doubted - yaw.heading),
            doubted_tack=intake.doubted.sails.tack,
            variation=self.variation.east,
            variation_added=self.variation.added if by_compass else None,
            compass_doubted=by_compass and self._drift.doubted,
            loss_shares=self.learner.loss_shares,
            polar=self._polar,
            heel=intake.masthead.heel(t),
            depth=self._sounder.depth(t),
            motoring=self._motoring,
            too_fast=self.learner.engine.too_fast,
            wind_inferred=intake.anemometer.missing,
            volts=self._volts if self._age(Voltage) < VOLTS_STALE_S else None,
        )

    def _wind_angle(self) -> float:
        return wrap(cmath.phase(self._wind.vector) - self._yaw.heading)

    def _sails_angle(self) -> float:
        """Gives the wind angle that the sails draw at, or 0 if they push her to neither side."""
        furled = self._motoring and not self._sailing
        return self._wind_angle() if self._wind.started and not furled else 0.0

    def _luffing(self, within: float) -> bool:
        """In the first seconds, before the wind is known, she is taken to be."""
        if self._motoring:
            return False
        if self._wind.started:
            return abs(self._wind_angle()) < within
        return self._running_for < RECENT_S

    def _speed_known(self) -> bool:
        return self._t - self._speed_at < SPEED_STALE_S

    def _age(self, kind: type) -> float:
        return self._t - self._used_at.get(kind, -math.inf)

    def _due(self, kind: type) -> bool:
        if self._age(kind) < SLOW_FILTER_S:
            return False
        self._used_at[kind] = self._t
        if kind in (GroundTrack, WaterSpeed, Polar):
            self._speed_at = self._t
        return True
