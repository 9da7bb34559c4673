"""Finds the sailing in a log, and the wind that the boat sailed in, as hindsight shows it.

Everything is in the frame of the water and by the boat's heading, so neither current nor leeway is
counted as a loss.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from autopilot.debrief.logbook import Logbook
from autopilot.debrief.series import Mask, length, smoothed, smoothed_bearing, stretches
from autopilot.replay.turns import MAKING_WAY_KN
from policies.arrays import Reals
from policies.geodesy import Plane, Position
from policies.polar import Polar
from policies.units import DEGREE, KNOT, wrap

DIRECTION_S = 25
"""The wind's direction is a mean over this long, which is about what a helmsman can follow."""
GUST_S = 11
TURNING = 3 * DEGREE
"""A vane is hardly believed while the boat turns by more than this a second."""
LIGHTEST_WIND = 3 * KNOT
HEAD_TO_WIND = 15 * DEGREE
"""A boat that keeps her way for a minute this near the wind is under motor."""
LULL_S = 60
"""A break in the sailing that is shorter than this, such as a bad tack, is part of it."""
FEWEST_UPWIND_S = 120
"""The vane is judged only once a 10 m boat has beaten for this long on each tack."""
CLOSE_HAULED_SPREAD = 6 * DEGREE


@dataclass(frozen=True)
class Sailing:
    """Each column has a row for each second of the logbook, in SI units."""

    polar: Polar
    time_scale: float
    under_sail: Mask
    heading: Reals
    lat: Reals
    lon: Reals
    speed: Reals
    wind: Reals
    wind_speed: Reals
    read_angle: Reals
    """This is the wind angle of the moment. `angle` is that to the smoothed wind."""
    vane_offset: float
    """The vane is taken to read this much to starboard, all through the log."""

    @cached_property
    def angle(self) -> Reals:
        return np.asarray(wrap(self.wind - self.heading))

    @cached_property
    def polar_speed(self) -> Reals:
        return self.speeds_at(np.abs(self.angle), self.wind_speed)

    @cached_property
    def share(self) -> Reals:
        """The share of the polar's speed that she made."""
        return np.asarray(self.speed / self.polar_speed)

    @cached_property
    def _beats(self) -> tuple[Reals, Reals]:
        winds = np.linspace(3 * KNOT, 40 * KNOT, 38)
        return winds, np.array([self.polar.rounded_curve(wind).beat for wind in winds])

    def over_the_ground(self, rows: slice) -> np.ndarray:
        """Gives her places in metres from the first, by reckoning if the log has none."""
        lat, lon = self.lat[rows], self.lon[rows]
        if not (fixed := np.flatnonzero(~np.isnan(lat))).size:
            return np.cumsum(np.nan_to_num(self.speed[rows] * np.exp(1j * self.heading[rows])))
        nearest = fixed[np.minimum(np.searchsorted(fixed, np.arange(lat.size)), fixed.size - 1)]
        return Plane(Position(lat[fixed[0]], lon[fixed[0]])).project(lat[nearest], lon[nearest])

    def speeds_at(self, angles: Reals | float, winds: Reals) -> Reals:
        """Pinching is judged against the speed of a proper beat, and not the polar's steep edge."""
        known = np.fmax(winds, LIGHTEST_WIND)
        speeds = self.polar.speeds_at(np.fmax(angles, np.interp(known, *self._beats)), known)
        return np.asarray(np.where(np.isnan(angles + winds), np.nan, np.maximum(speeds, 0.05)))


def find_sailing(
    logbook: Logbook, polar: Polar, time_scale: float, offset: float | None = None
) -> Sailing:
    """`offset` is how far the vane reads to starboard, if not as the pilot last found."""
    learnt = logbook["vane_offset_deg"] * DEGREE
    offset = float(learnt[-1:].sum()) if offset is None else offset
    speed, angle = logbook.speed_kn * KNOT, logbook["twa_deg"] * DEGREE
    heading = logbook["twd_deg"] * DEGREE - angle
    true = logbook["tws_kn"] * KNOT * np.exp(1j * angle)
    making_way = smoothed(speed, GUST_S) > MAKING_WAY_KN * KNOT
    making_way &= (smoothed(np.abs(true), GUST_S) > LIGHTEST_WIND) & ~(logbook["motoring"] > 0)
    scales = logbook["log_scale"]
    rescaled = np.where(np.isnan(logbook["stw_kn"]), speed, speed * scales / scales[-1:].sum())
    true, speed = _with_vane_turned(true, speed, offset - learnt) + speed - rescaled, rescaled
    angle = np.angle(true)

    rate = np.abs(wrap(np.diff(heading, prepend=heading[:1])))
    steadiness = 1 / (1 + (np.nan_to_num(smoothed(rate, GUST_S)) / TURNING) ** 4)
    heading, speed = _bridged(heading, bearing=True), _bridged(speed)
    wind = smoothed_bearing(heading + angle, DIRECTION_S * time_scale, steadiness)
    wind_speed = smoothed(np.abs(true), GUST_S * time_scale, steadiness)

    under_sail = making_way & (smoothed(np.abs(angle), 60) > HEAD_TO_WIND)
    for pause in stretches(~under_sail):
        under_sail[pause] = length(pause) < LULL_S and pause.start > 0 and pause.stop < len(speed)
    under_sail &= ~(np.isnan(heading + speed + wind + wind_speed) | logbook.after_gap)
    under_sail &= ~(logbook["to_gun_s"] > 0)
    track = logbook["lat"], logbook["lon"]
    return Sailing(
        polar, time_scale, under_sail, heading, *track, speed, wind, wind_speed, angle, offset
    )


def _bridged(values: Reals, bearing: bool = False) -> Reals:
    """Fills in a few seconds that are missing, which would otherwise cut a leg in two."""
    nearby = smoothed_bearing(values, GUST_S) if bearing else smoothed(values, GUST_S)
    return np.where(np.isnan(values), nearby, values)


def _with_vane_turned(true: np.ndarray, speed: Reals, offset: Reals | float) -> np.ndarray:
    return np.asarray((true + speed) * np.exp(-1j * offset) - speed)


def vane_offset(sailing: Sailing, beating: Mask) -> float:
    """Finds the vane's error at which she points as high on one tack as on the other.

    The pilot finds it by her speed on the two tacks, which would hide a tack that is really slow.
    """
    true = (sailing.wind_speed * np.exp(1j * sailing.angle))[beating]
    on_port, speed, further = true.imag < 0, sailing.speed[beating], 0.0
    if min(on_port.sum(), (~on_port).sum()) < FEWEST_UPWIND_S * sailing.time_scale:
        return sailing.vane_offset
    for _ in range(6):
        angles = np.angle(_with_vane_turned(true, speed, further))
        # The true wind turns about half as far again as the vane, and does so on both tacks.
        further += (close_hauled(angles[~on_port]) - close_hauled(-angles[on_port])) / 3
    return sailing.vane_offset + further


def close_hauled(angles: Reals) -> float:
    """Gives the usual wind angle of one tack of a beat, without the time that she was overstood."""
    return float(np.median(angles[angles < np.quantile(angles, 0.15) + CLOSE_HAULED_SPREAD]))
