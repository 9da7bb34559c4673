"""Turns the vane's readings into the true wind, and decides which of them to believe."""

import cmath
import math
from typing import NamedTuple

from autopilot.estimation.anemometer import AnemometerCheck
from autopilot.estimation.calibration.corrections import Corrections
from autopilot.estimation.masthead import Masthead
from autopilot.estimation.sails import DoubtedWind, Sails
from autopilot.estimation.screening import BELIEVE_JUMP_AFTER_S, Screen
from autopilot.estimation.vane_wind import VaneWind
from autopilot.estimation.wind import WindFilter
from autopilot.estimation.wind_jump import LASTS_S, SPIKE_S, Evidence, WindJumpCheck
from autopilot.frame.estimate import Condition
from autopilot.frame.readings import VaneAngle, WindReading
from policies.polar import Polar
from policies.units import DEGREE, vector, wrap

BEGUN = 10 * DEGREE
"""A shift has been seen to begin once this much more of it is expected."""


class Underway(NamedTuple):
    """How the boat was going when the vane was read."""

    ahead: complex
    """This is a unit vector along her heading."""
    own_way: complex
    """This is her velocity through the water, as ahead + i starboard."""
    heading_known: bool
    speed_known: bool
    needs_proof: bool
    """A crew is aboard and the pilot sails by the wind, so a jump is never believed unproven."""
    sailing: bool = False
    """The pilot sails her by the wind, so she would be moving if there were any."""
    trimmed: bool = True
    """No engine drives her, and no sail is being eased to slow her."""
    making_way: bool = False


class Felt(NamedTuple):
    """One reading, as vectors off the bow."""

    true: complex
    apparent: complex | None = None
    """It is uncalibrated, and has the masthead's swing taken out. A true reading has none."""
    swing: complex = 0j


class WindIntake:
    """Owns the wind filter, and all that follows the vane: the masthead, jumps and the boom."""

    def __init__(self, polar: Polar, screen: Screen, anemometer: AnemometerCheck) -> None:
        self.anemometer, self._vane_wind = anemometer, VaneWind()
        self.filter, self.masthead = WindFilter(), Masthead()
        self.sails, self.doubted = Sails(), DoubtedWind()
        self.leapt_at = -math.inf
        """The wind was last believed to have jumped at this time, or seen to swing across her."""
        self.on_trust_at = -math.inf
        """A jump was last believed at this time for no better reason than that it had lasted."""
        self._screen, self._polar, self._jump = screen, polar, WindJumpCheck(polar)
        self._before_gap: float | None = None
        self._swinging = False

    def carry_on_from(self, earlier: "WindIntake") -> None:
        """Keeps the side of the sails over a gap in the data, and the last wind to follow it by."""
        self.anemometer, self._vane_wind = earlier.anemometer, earlier._vane_wind
        self.sails, wind = earlier.sails, earlier.filter
        self._before_gap = wind.wind.direction if wind.started else earlier._before_gap

    def set_polar(self, polar: Polar) -> None:
        self._polar = self._jump.polar = polar

    def correct_north(self, turn: float) -> None:
        self.filter.turn(turn)
        if self._before_gap is not None:
            self._before_gap += turn

    def hear(
        self, t: float, reading: WindReading | VaneAngle, boat: Underway
    ) -> WindReading | None:
        """Learns from a reading, and gives it with a speed that can be used, or else None."""
        check = self.anemometer
        if isinstance(reading, VaneAngle):
            check.hear_angle(t)
        else:
            check.hear(t, reading, boat.own_way.real if boat.making_way else None)
        if not check.missing:
            return reading if isinstance(reading, WindReading) else None
        if isinstance(reading, WindReading) and not reading.apparent:
            return None
        becalmed = boat.sailing and boat.trimmed and boat.own_way.real >= 0
        if boat.heading_known and (boat.making_way or becalmed) and self._screen.sound(t):
            polar = self._polar if boat.trimmed else None
            self._vane_wind.learn(t, reading.angle, boat.ahead, boat.own_way, polar)
        return self._vane_wind.completed(t, reading.angle, boat.own_way)

    def admit(
        self, t: float, reading: WindReading, boat: Underway, corrections: Corrections
    ) -> Felt | None:
        """Gives the wind in a reading, unless it is not to be believed or cannot be worked out."""
        wind, vane = self.filter, self._screen.wind
        felt = self._feel(t, reading, boat, corrections)
        true, doubted_for = felt.true * boat.ahead, vane.jumped_for(t)
        if real := self._is_real_shift(t, felt, boat):
            wind.restart_at(true)
            self.sails.note_jump()
            self.leapt_at = t if doubted_for < LASTS_S else self.leapt_at
        elif self._has_swung_across(doubted_for, felt, true):
            self.leapt_at = t
        # A vane that has slipped would tack or gybe the boat, so only evidence ends the distrust.
        distrusted = boat.needs_proof or doubted_for < BELIEVE_JUMP_AFTER_S
        if doubted_for >= LASTS_S and (real or not distrusted):
            self.on_trust_at = t
        known = wind.started and distrusted and (boat.heading_known or vane.jumped_at is not None)
        admitted = self._screen.admit_wind(t, reading, true, wind.vector if known else None)
        if vane.condition(t) is Condition.JUMPED:
            self.doubted.follow(t, true, felt.true, self.sails)
        elif self.doubted.end(true) and admitted:
            # It never jumped back, so if it had slipped it is out still.
            self.sails = self.doubted.sails
            self.leapt_at = self.leapt_at if real else t
            wind.restart_at(true)
        return felt if admitted and (boat.speed_known or not reading.apparent) else None

    def follow_sails(self, t: float, heading: float | None, wave_yaw: float, fresh: bool) -> None:
        """`heading` leaves out the waves' yaw, and `fresh` says that the vane has just been read.

        The filter is behind a swing for as long as the boat is kept turning by it near a dead run.
        """
        lingers = self._swinging and not self.sails.certain
        self._swinging = fresh and (self.filter.swinging or lingers)
        if heading is None:
            return
        if self.filter.started:
            angle = wrap(cmath.phase(self.filter.vector) - heading)
            self.sails.follow(t, wrap(angle - wave_yaw), self._swinging)
        elif self._before_gap is not None:
            self.sails.follow(t, wrap(self._before_gap - heading))

    def _feel(
        self, t: float, reading: WindReading, boat: Underway, corrections: Corrections
    ) -> Felt:
        read = vector(reading.angle, reading.speed)
        if not reading.apparent:
            return Felt(read)
        read = self.masthead.upright(t, read)
        swing = self.masthead.swing(self.filter.vector / boat.ahead + boat.own_way)
        return Felt(corrections.wind(read - swing) - boat.own_way, read - swing, swing)

    def _has_swung_across(self, doubted_for: float, felt: Felt, true: complex) -> bool:
        """Says whether a swing that was seen to begin has jumped on, to the other side of the boat.

        Her sails are then over, if it is real, and the crew cannot wait for it to be proved.
        """
        if not 0 < doubted_for < SPIKE_S or self.sails.tack * felt.true.imag > 0:
            return False
        swing, jump = self.filter.coming_shift, cmath.phase(true * self.filter.vector.conjugate())
        return swing * jump > 0 and abs(swing) > BEGUN

    def _is_real_shift(self, t: float, felt: Felt, boat: Underway) -> bool:
        """Says whether the wind data has jumped, and the boat bears the new wind out."""
        vane, heel = self._screen.wind, self.masthead.heel(t)
        if vane.jumped_at is None:
            self._jump.note_trusted(t, heel)
        if vane.jumped_at is None or not (boat.heading_known and boat.speed_known):
            return False
        old, has_cups = self.filter.vector / boat.ahead, not self.anemometer.missing
        evidence = Evidence(old, felt.true, boat.own_way.real, heel, has_cups)
        return self._jump.bears_out(t, vane.jumped_for(t), evidence)
