"""The estimation stage, which keeps what must outlast a gap in the data."""

from autopilot.config.boat import Boat
from autopilot.config.preferences import Preferences
from autopilot.estimation.breeze import BreezeWatch
from autopilot.estimation.calibration.learner import Learner
from autopilot.estimation.calibration.stored import Calibration
from autopilot.estimation.estimator import Activity, Estimator
from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.knowledge import Knowledge, Performance
from autopilot.frame.readings import Samples
from autopilot.frame.tick import Frame
from policies.outlook import Expectation


class Estimation:
    """Turns samples into an estimate. After a gap the filters start afresh, and the rest stays."""

    def __init__(
        self,
        boat: Boat,
        calibration: Calibration | None,
        in_mid_voyage: bool,
        preferences: Preferences | None = None,
    ) -> None:
        self._boat, self._learner = boat, Learner(boat, calibration, preferences)
        self._breeze = BreezeWatch(boat.polar)
        self._estimator = self._new_estimator(in_mid_voyage)
        self.first = self._estimator.update(Samples(0.0, 0.0), None, Activity())
        """This is the estimate before anything has been heard."""

    def update(self, samples: Samples, drive: DriveReport, last: Frame) -> Estimate:
        status = last.status
        if samples.after_gap:
            earlier = self._estimator
            self._estimator = self._new_estimator(status.wanted.engaged or status.interrupted)
            self._estimator.carry_on_from(earlier)
        if last.turning.zigzag is not None:
            self._learner.note_zigzag(last.estimate.t)
        self._breeze.hear_forecast(last.nav.passage.expects)
        self._learner.polar.prefer(status.preferences)
        sailing, controls = status.wanted.under_sail, last.controls
        eased = controls.trim is not None and not controls.trim.drives
        eased |= Code.SHEET_SILENT in drive.symptoms
        activity = Activity(sailing, controls.wander, status.motoring, status.sails_vouched, eased)
        return self._estimator.update(samples, drive.rudder, activity, drive.run)

    def expect(self, t: float, said: Expectation | None) -> None:
        self._breeze.expect(t, said)

    def forget_calibration(self) -> None:
        self._learner.forget()

    def forget_polar(self) -> None:
        self._learner.polar.forget()

    def performance(self) -> Performance:
        return self._learner.polar.performance

    def calibration(self) -> Calibration:
        return self._learner.calibration()

    def knowledge(self) -> Knowledge:
        return self._estimator.knowledge()

    def _new_estimator(self, wary: bool) -> Estimator:
        polar, filed = self._boat.polar, self._boat.settings
        return Estimator(self._learner, self._breeze, polar, filed.resume, wary, filed.anemometer)
