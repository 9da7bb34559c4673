"""Gathers everything that is learnt about a boat. It outlasts gaps in the data."""

import math
from dataclasses import replace

import numpy as np

from autopilot.config.boat import Boat, Permission
from autopilot.config.preferences import Preferences
from autopilot.estimation.calibration.corrections import PRIOR_SD, Corrections
from autopilot.estimation.calibration.instruments import InstrumentFilter
from autopilot.estimation.calibration.losses import LossMeter, possible_losses
from autopilot.estimation.calibration.mooring import MooringWatch
from autopilot.estimation.calibration.polar import PolarLearner
from autopilot.estimation.calibration.stored import Belief, Calibration
from autopilot.estimation.calibration.stretches import Stretches
from autopilot.estimation.calibration.turning import fit_turning
from autopilot.estimation.engine import EngineCheck
from autopilot.estimation.rudder import RudderReckoner
from autopilot.estimation.wake import Wake
from autopilot.frame.estimate import Estimate
from autopilot.frame.hull import Hull
from autopilot.frame.knowledge import Learnt, Lessons

PRIOR_SHARE = 0.5
"""How far a boat's steering and losses may be from what its length suggests."""
DOUBT_AFTER_RESTART = 0.02
"""This share of the prior variance is added at each start, since things get moved in harbour."""
UNTAUGHT = 0.95
"""A correction is unknown while this share of its first uncertainty is left."""
FEWEST_MANOEUVRES = 3
"""A learnt loss is worth a new policy once it has been measured this often."""
JUDGE_EVERY_S = 0.95
LONGEST_TURN_S = 140.0
"""A turn's samples go back no further than this."""


class Learner:
    """Learns the errors of the instruments, and the boat's steering, polar and losses."""

    def __init__(
        self, boat: Boat, stored: Calibration | None, preferences: Preferences | None = None
    ) -> None:
        self._boat, self._learns = boat, boat.settings.learn
        self._assumed = Hull(boat.settings.length_m)
        self._mooring = MooringWatch(self._assumed)
        self._zigzagged_at = self._reckoned_at = -math.inf
        self._lessons: Lessons | None = None
        self._lessons_from: tuple[object, ...] = ()
        self.polar = PolarLearner(
            boat.polar, bool(boat.settings.polar), stored.polar if stored else None
        )
        self.polar.prefer(preferences or boat.settings.preferences)
        self.engine, self._judged_at = EngineCheck(), -math.inf
        self.forget()
        if stored and self._learns.instruments:
            doubt = np.diag(np.square(PRIOR_SD)) * DOUBT_AFTER_RESTART
            covariance = np.array(stored.covariance)
            doubt *= np.diag(covariance) < np.square(PRIOR_SD) / 2
            self.instruments.restore(Corrections(**stored.corrections), covariance + doubt)
        if stored and self._learns.steering:
            self._steer_by(stored.turning, stored.turning_lag)
            self.rudder = RudderReckoner(stored.motor)
        if stored and self._learns.losses:
            if self._is_possible(stored.tack_loss, upwind=True):
                self.tack_loss = stored.tack_loss
            if self._is_possible(stored.gybe_loss, upwind=False):
                self.gybe_loss = stored.gybe_loss
            self._compare_losses()

    def forget(self) -> None:
        """Forgets all but the polar, which takes hours to learn."""
        hull, polar = self._assumed, self.polar.performance.polar
        self.stretches, self.instruments = Stretches(), InstrumentFilter(hull, polar)
        self._meter, self.rudder = LossMeter(hull, polar), RudderReckoner()
        self.tack_loss, self.gybe_loss = map(_guess, self._boat.losses)
        self._compare_losses()
        self._steer_by(_guess(hull.turning), _guess(hull.lag_lengths))

    def note_zigzag(self, t: float) -> None:
        self._zigzagged_at = t

    def watch(
        self,
        estimate: Estimate,
        wake: Wake,
        sound: bool,
        vouched: bool = False,
        eased: bool = False,
    ) -> None:
        """`sound` says that no sensor is suspect, and `vouched` that she is surely not motoring."""
        self._mooring.watch(estimate)
        t, teaches = estimate.t, sound and not self._mooring.held
        sailing = teaches and not estimate.motoring
        if t - self._judged_at > JUDGE_EVERY_S:
            # A wind that is inferred from the polar cannot teach it.
            at_speed = sailing and not (eased or estimate.wind_inferred)
            self._judge_speed(estimate, t - wake.turned_at, at_speed, vouched)
        if wake.turning or not sailing or not self._learns.instruments:
            self.stretches.discard(t)
        elif stretch := self.stretches.complete(t, t - wake.turned_at):
            self.instruments.learn(stretch)

        turn = wake.finished_turn(t)
        zigzag = bool(turn) and turn[0].t < self._zigzagged_at
        # A reckoned rudder has its own fit, whose scale this one would only echo.
        measured = self._learns.steering and estimate.t - self._reckoned_at > LONGEST_TURN_S
        self._reckoned_at = t if estimate.reckoning else self._reckoned_at
        if teaches and measured and (fit := fit_turning(turn, self.hull, zigzag)):
            gain, lag = self.turning, self.turning_lag
            self._steer_by(
                gain.given(fit.gain, fit.error * gain.value),
                lag.given(fit.lag, 2 * fit.error * lag.value),
            )

        if not (sailing and self._learns.losses):
            self._meter.interrupt()
        elif loss := self._meter.watch(estimate):
            limits = possible_losses(self._assumed, loss.upwind)
            if loss.upwind:
                self.tack_loss = self.tack_loss.given(loss.seconds, loss.sd).within(*limits)
            else:
                self.gybe_loss = self.gybe_loss.given(loss.seconds, loss.sd).within(*limits)
            self._compare_losses()

    def lessons(self) -> Lessons:
        """Gives what has been learnt, for a display. It is the same object until that changes."""
        values, sds = self.instruments.corrections, self.instruments.sds
        beliefs = self.turning, self.turning_lag, self.tack_loss, self.gybe_loss
        if self._lessons is None or self._lessons_from != (values, sds, beliefs):
            rows = zip(Corrections._fields, values, sds, PRIOR_SD, strict=True)
            taught = [
                (name, Learnt(at, sd)) for name, at, sd, first in rows if sd < UNTAUGHT * first
            ]
            handling = (Learnt(each.value, each.sd, each.samples) for each in beliefs)
            self._lessons, self._lessons_from = (
                Lessons(tuple(taught), *handling),
                (values, sds, beliefs),
            )
        return self._lessons

    def calibration(self) -> Calibration:
        covariance = self.instruments.covariance
        return Calibration.model_construct(
            corrections=self.instruments.corrections._asdict(),
            covariance=tuple(map(tuple, ((covariance + covariance.T) / 2).tolist())),
            turning=self.turning,
            turning_lag=self.turning_lag,
            tack_loss=self.tack_loss,
            gybe_loss=self.gybe_loss,
            polar=self.polar.stored(),
            motor=self.rudder.stored() if self._learns.steering else None,
        )

    def _judge_speed(
        self, estimate: Estimate, since_turn: float, sailing: bool, vouched: bool
    ) -> None:
        dt, self._judged_at = min(estimate.t - self._judged_at, 2 * JUDGE_EVERY_S), estimate.t
        performance, engine = self.polar.performance, self.engine
        self.instruments.polar = self._meter.polar = performance.polar
        # A boat at anchor in a tideway is head to wind with a good speed on her log.
        unjudged = self._mooring.held or estimate.wind_inferred
        judged = estimate._replace(speed=None) if unjudged else estimate
        engine.watch(dt, judged, performance.polar, performance.is_a_guess)
        if sailing and (vouched or not (engine.suspect or engine.too_fast)):
            self.polar.watch(estimate, since_turn, vouched)
        else:
            self.polar.interrupt()

    def _compare_losses(self) -> None:
        """A loss that the boat file states, or that a ban makes moot, is left as it is."""
        rules, (tack, gybe) = self._boat.settings.manoeuvres, self._boat.losses
        self.loss_shares = (
            1.0 if rules.tack_loss_s else _share(self.tack_loss, tack, rules.tack),
            1.0 if rules.gybe_loss_s else _share(self.gybe_loss, gybe, rules.gybe),
        )

    def _is_possible(self, loss: Belief, upwind: bool) -> bool:
        """A saved loss that no such boat has was not learnt from sailing, and is learnt afresh."""
        least, most = possible_losses(self._assumed, upwind)
        return least <= loss.value <= most

    def _steer_by(self, turning: Belief, lag: Belief) -> None:
        self.turning, self.turning_lag = turning, lag
        self.hull = replace(self._assumed, turning=turning.value, lag_lengths=lag.value)


def _share(learnt: Belief, assumed: float, permission: Permission) -> float:
    moot = permission is Permission.NEVER or learnt.samples < FEWEST_MANOEUVRES
    return 1.0 if moot else learnt.value / assumed


def _guess(value: float) -> Belief:
    return Belief(value=value, sd=PRIOR_SHARE * value)
