"""Turns an IMU's samples into sentences, and levels and swings it when the crew says so."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from autopilot.config.imu import Imu
from autopilot.estimation.variation import magnetic_dip
from autopilot.imu.attitude import GRAVITY, Attitude, AttitudeFilter
from autopilot.imu.iio import ImuError, Sample, unit
from autopilot.imu.iron import Bearing, fit_iron
from autopilot.imu.stored import ImuCalibration, Level
from autopilot.messages import Mishap, Order
from autopilot.nmea import writer
from policies.arrays import Reals
from policies.geodesy import Position
from policies.units import DEGREE, KNOT

LEVELS_S = 20.0
"""Levelling averages over this long, which is several rolls."""
STILL = 6 * DEGREE
"""A boat that turns faster than this, per second, as a root mean square, is not at the dock."""
UPRIGHT_AXIS = 60 * DEGREE
"""The axis that is said to point ahead must be further than this from the vertical."""
ONE_TURN = 350 * DEGREE
TWO_TURNS = 700 * DEGREE
"""A swing ends by itself once she has turned this far, either way, and been all the way round."""
LONGEST_SWING_S = 900.0
SWING_EVERY_S = 0.19
COASTS_S = 60.0
"""The gyro alone gives the heading for this long."""
ALARM_AFTER_S = 2.0
LONGEST_GAP_S = 1.0
STEEP_DIP = 80 * DEGREE
"""In a field this steep, each degree of error in the vertical makes nearly six in the heading."""
_NEAR_A_POLE = " This near a magnetic pole, the heading may be out by 10° when she heels."
FROZEN_SAMPLES = 20
"""A real sensor's noise never lets it give this many samples alike."""


class ImuCompass:
    """It does no I/O and reads no clock, so the daemon and the simulator can both run it."""

    def __init__(self, settings: Imu, calibration: ImuCalibration | None) -> None:
        self.calibration = calibration or ImuCalibration()
        self.attitude: Attitude | None = None
        self._settings, self._outcome = settings, ""
        self._levelling: list[Sample] | None = None
        self._swing: list[Bearing] | None = None
        self._began = self._t = self._kept_at = self._turned = self._travelled = 0.0
        self._speed, self._position = 0.0, Position(math.nan, math.nan)
        self._last, self._repeats = b"", 0
        self._restart()

    def obey(self, order: Order) -> None:
        """Takes any order that the core has let through."""
        if order.command == "swing-compass" and order.on is False:
            self._end_swing()
        elif order.command == "swing-compass" and not self._upright:
            self._outcome = "It cannot be swung yet."
        elif order.command in ("level-compass", "swing-compass"):
            self._levelling = [] if order.command == "level-compass" else None
            self._swing = [] if order.command == "swing-compass" else None
            self._began, self._turned, self._travelled, self._outcome = self._t, 0.0, 0.0, ""

    def follow(self, state: Mapping[str, Any]) -> None:
        """Takes the boat's speed and position from the pilot's state."""
        calibrating = self._levelling is not None or self._swing is not None
        if calibrating and state["wanted_mode"] != "standby":
            self._levelling = self._swing = None
            self._outcome = "Engaging stopped its calibration."
        self._speed = (state["stw_kn"] or state["sog_kn"] or 0.0) * KNOT
        if state["lat"] is not None:
            self._position = Position(state["lat"], state["lon"])

    def update(self, dt: float, sample: Sample) -> bytes:
        """Gives the sentences for one sample. Raises ImuError if the sensor is frozen."""
        self._t, raw = self._t + dt, np.array(sample).tobytes()
        self._last, self._repeats = raw, self._repeats + 1 if raw == self._last else 0
        if self._repeats >= FROZEN_SAMPLES:
            self._restart()
            raise ImuError("its readings are frozen.")
        if dt > LONGEST_GAP_S:
            if self._swing is not None:
                self._swing, self._outcome = None, "The swing failed: the sensor stopped."
            self._restart()
            return b""
        mount, field = self._mount, self._earth_field(sample.field)
        self.attitude = now = self._filter.update(
            dt, mount.dot(sample.force), mount.dot(sample.turning), field, self._speed
        )
        if self._levelling is not None:
            self._level(self._levelling, sample)
        if self._swing is not None:
            self._follow_swing(self._swing, dt, sample, now.rate)
        if not (self._filter.started and self._upright):
            return b""
        steady = self._filter.knows_north and self._filter.disturbed_for < COASTS_S
        heading = writer.compass_sentences(now.heading, now.rate) if steady else b""
        return heading + writer.tilt_sentence(now.heel, now.pitch)

    def news(self) -> list[Mishap]:
        return [Mishap("compass-disturbed")] * (self._filter.disturbed_for > ALARM_AFTER_S)

    def describe(self) -> dict[str, Any]:
        """Gives the state's `imu`."""
        level, iron = self.calibration.level, self.calibration.iron
        doing = (
            "levelling"
            if self._levelling is not None
            else "swinging"
            if self._swing is not None
            else None
        )
        if doing == "levelling":
            text = "Levelling. Keep the boat upright and still."
        elif doing:
            text = (
                f"Turn slowly through two circles. She has turned {self._travelled / DEGREE:.0f}°."
            )
        elif not self._upright:
            text = f"{self._outcome} Level it at the dock."
        elif not (iron or self._settings.self_calibrating):
            text = f"{self._outcome} Swing it, and it will give a heading."
        else:
            text = self._outcome or "It is calibrated."
        return {
            "levelled": level is not None,
            "swung": iron is not None,
            "ready": self._upright and bool(iron or self._settings.self_calibrating),
            "doing": doing,
            "misfit_deg": iron and iron.misfit_deg,
            "text": text.strip(),
        }

    @property
    def _upright(self) -> bool:
        return self.calibration.level is not None or self._settings.self_calibrating

    def _restart(self) -> None:
        """A sensor that has not been levelled is taken to lie face up."""
        level, ahead = self.calibration.level, unit(self._settings.forward)
        up = np.array(level.up) if level else unit("z")
        if _is_upright(ahead, up):
            ahead = unit("x") if _is_upright(unit("y"), up) else unit("y")
        port = np.cross(up, ahead)
        port /= np.linalg.norm(port)
        self._mount = np.array([np.cross(port, up), port, up])
        self._filter = AttitudeFilter(self._mount.dot(level.gyro_bias if level else np.zeros(3)))

    def _earth_field(self, read: Reals) -> Reals | None:
        if iron := self.calibration.iron:
            return np.asarray(self._mount.dot(np.dot(iron.soft, read - iron.hard)))
        return self._mount.dot(read) if self._settings.self_calibrating else None

    def _level(self, samples: list[Sample], sample: Sample) -> None:
        samples.append(sample)
        if self._t - self._began < LEVELS_S:
            return
        self._levelling = None
        forces, turnings, _ = np.moveaxis(np.array(samples), 1, 0)
        force = forces.mean(axis=0)
        weight = float(np.linalg.norm(force))
        if not 0.8 * GRAVITY < weight < 1.2 * GRAVITY:
            self._outcome = "Levelling failed: the accelerometer does not read 1 g."
        elif np.linalg.norm(turnings.std(axis=0)) > STILL:
            self._outcome = "Levelling failed: the boat moved too much."
        elif _is_upright(unit(self._settings.forward), force / weight):
            self._outcome = "Levelling failed: `imu.forward` names an axis that points up or down."
        else:
            level = Level(up=(force / weight).tolist(), gyro_bias=turnings.mean(axis=0).tolist())
            self._calibrate("It is level.", level=level)
            self._restart()

    def _follow_swing(self, swing: list[Bearing], dt: float, sample: Sample, rate: float) -> None:
        self._turned -= rate * dt
        if self._filter.started and self._t - self._kept_at > SWING_EVERY_S:
            self._kept_at = self._t
            swing.append(Bearing(sample.field, self._mount.T.dot(self._filter.up), self._turned))
            self._travelled = _travel([each.turned for each in swing])
        done = self._travelled >= TWO_TURNS and _spread(swing) >= ONE_TURN
        if done or self._t - self._began > LONGEST_SWING_S:
            self._end_swing()

    def _end_swing(self) -> None:
        swing, self._swing = self._swing, None
        if swing is None:
            return
        if not swing or _spread(swing) < ONE_TURN:
            self._outcome = "The swing ended short of a full circle, so nothing has changed."
            return
        dip = None if math.isnan(self._position.lat) else magnetic_dip(self._position)
        try:
            iron = fit_iron(swing, dip)
        except ImuError as error:
            self._outcome = f"The swing failed: {error}"
        else:
            caution = _NEAR_A_POLE if dip is not None and abs(dip) > STEEP_DIP else ""
            self._calibrate(f"It is swung, and fits to {iron.misfit_deg:g}°.{caution}", iron=iron)
            self._filter.expect_new_field()

    def _calibrate(self, outcome: str, **parts: object) -> None:
        self.calibration, self._outcome = self.calibration.model_copy(update=parts), outcome


def _is_upright(axis: Reals, up: Reals) -> bool:
    return abs(float(axis.dot(up))) > math.cos(UPRIGHT_AXIS)


def _spread(swing: list[Bearing]) -> float:
    return float(np.ptp([each.turned for each in swing]))


def _travel(turned: list[float]) -> float:
    """Gives how far she has gone round: out to each extreme in turn, and back from the last."""
    path = np.array(turned)
    corners = path[[0, *sorted((int(path.argmin()), int(path.argmax()))), -1]]
    return float(np.abs(np.diff(corners)).sum())
