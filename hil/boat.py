"""A keelboat in surge, sway, yaw and roll.

The sails drive it toward its polar speed against quadratic drag. Yaw is Nomoto's model written as
moments, so that the rudder fades with speed and works backwards in sternway. Everything scales
with length, and so one set of constants serves a model yacht and a cruiser.
"""

import cmath
import math

from hil.scenario import Hull
from hil.waves import GRAVITY, Surface
from policies.interface import Tack
from policies.polar import Polar
from policies.units import DEGREE, blend, clamp, vector, wrap

LUFFING, DRAWING = 20 * DEGREE, 32 * DEGREE
"""True wind angles between which the sails fill."""
GYBES_BY_THE_LEE = 10 * DEGREE
UNTRIMMED, SHEETING_S = 0.3, 4.0
"""The share of their drive that sails give just after crossing, and how long trimming takes."""

WINDAGE = 0.01
ASTERN_DRAG = 2.0
RUDDER_DRAG, TURNING_DRAG = 0.5, 0.3
SWAY_S = 2.0
MOST_LEEWAY = 15 * DEGREE
USUAL_WIND_TO_SPEED = 2.8
"""Apparent wind over boat speed when close-hauled, at which leeway has its stated size."""

MOST_HEEL, STIFF_AT = 32 * DEGREE, 12.0
"""The crew eases sheets toward the first, as the apparent wind passes the second, in m/s."""
ROLL_PERIOD_S, ROLL_DAMPING = 3.5, 0.35
HELM_STATED_AT = 20 * DEGREE
BOW_BLOWS_OFF = 0.03
DAMPING_AT_REST = 0.5
"""In m/s: the speed that would damp yaw as much as a keel at rest does."""
WAVE_YAW, WAVE_SURGE = 0.3, 0.3
"""Shares of the Froude-Krylov accelerations. In a following sea the first can broach a boat."""
WAVE_KNOCK = 0.6
"""The bow is also thrown aside by each wave, by this share of the slope across it."""
MAST_LENGTHS = 1.3


class Boat:
    def __init__(self, hull: Hull, polar: Polar, heading: float, wind: complex) -> None:
        self.position = self.in_water = 0j
        """From the start, over the ground and through the water."""
        self.ground_velocity = 0j
        self.heading, self.yaw_rate = heading, 0.0
        self.gyro = 0.0
        """The rate of turn, with the knocks of the waves in it."""
        self.wind = wind
        self.speed = polar.speed(self.wind_angle, abs(wind)) * hull.performance * self._fill()
        self.sway = 0.0
        """To starboard."""
        self.heel = self.roll_rate = 0.0
        """To starboard."""
        self.tack = Tack.of(self.wind_angle)
        """The side that the sails last filled from."""
        self._hull, self._polar = hull, polar
        self._time_scale = math.sqrt(hull.length_m / 10)
        self._trim = 1.0
        self._knock = 0.0
        self.heel = _steady_heel(self._press(self._apparent_wind()), abs(self._apparent_wind()))

    @property
    def wind_angle(self) -> float:
        return wrap(cmath.phase(self.wind) - self.heading)

    @property
    def masthead_wind(self) -> complex:
        """Apparent, as ahead + i starboard, in the plane of a heeled and swinging masthead."""
        swing = self.roll_rate * MAST_LENGTHS * self._hull.length_m
        wind = self._apparent_wind()
        return complex(wind.real, wind.imag * math.cos(self.heel) + swing)

    @property
    def circulation(self) -> float:
        """How much the sails bend the wind aloft: signed like its angle, and 1 close-hauled."""
        return self._press(self._apparent_wind())

    def step(self, dt: float, rudder: float, wind: complex, current: complex, sea: Surface) -> None:
        self.wind = wind
        self._trim_sails(dt)
        ahead, apparent, fill = vector(self.heading, 1.0), self._apparent_wind(), self._fill()
        slope, twist = sea.slope / ahead, (sea.twist / ahead**2).imag
        press = self._press(apparent)

        self._surge(dt, rudder, apparent, fill, slope.real)
        self._slide(dt, press, apparent)
        self._roll(dt, press, abs(apparent), slope.imag)
        self._yaw(dt, rudder, apparent, fill, twist)
        knock, self._knock = self._knock, -WAVE_KNOCK * slope.imag
        self.gyro = self.yaw_rate + (self._knock - knock) / dt
        self.heading = (self.heading + self.gyro * dt) % math.tau
        through_water = complex(self.speed, self.sway) * vector(self.heading, 1.0)
        self.ground_velocity = through_water + current
        self.in_water += through_water * dt
        self.position += self.ground_velocity * dt

    def _apparent_wind(self) -> complex:
        return self.wind * vector(-self.heading, 1.0) + complex(self.speed, self.sway)

    def _fill(self) -> float:
        return clamp((abs(self.wind_angle) - LUFFING) / (DRAWING - LUFFING), 0.0, 1.0)

    def _press(self, apparent: complex) -> float:
        """The sails' push to leeward, signed like the wind angle, as a share of the most."""
        return (
            self.tack * self._fill() * self._trim * (0.55 + 0.5 * math.cos(cmath.phase(apparent)))
        )

    def _trim_sails(self, dt: float) -> None:
        if LUFFING < -self.tack * self.wind_angle < math.pi - GYBES_BY_THE_LEE:
            self.tack, self._trim = self.tack.other, UNTRIMMED
        self._trim += (1 - self._trim) * blend(dt, SHEETING_S * self._time_scale)

    def _surge(
        self, dt: float, rudder: float, apparent: complex, fill: float, slope: float
    ) -> None:
        hull, speed = self._hull, self.speed
        target = self._polar.speed(self.wind_angle, abs(self.wind)) * hull.performance
        drag = (1 if speed > 0 else ASTERN_DRAG) / hull.carry + RUDDER_DRAG * rudder**2
        push = (
            fill * self._trim * target**2 / hull.carry
            - (1 - fill) * WINDAGE * abs(apparent) * apparent.real
            - math.copysign(TURNING_DRAG * (self.yaw_rate * hull.length_m) ** 2, speed)
        )
        acceleration = push / hull.length_m - WAVE_SURGE * GRAVITY * slope
        # Drag is taken implicitly here and in yaw, which keeps a small boat stable at any step.
        self.speed = (speed + acceleration * dt) / (1 + drag * abs(speed) / hull.length_m * dt)

    def _slide(self, dt: float, press: float, apparent: complex) -> None:
        flow = max(abs(self.speed), 0.3 * self._time_scale)
        loading = (abs(apparent) * self._time_scale / (USUAL_WIND_TO_SPEED * flow)) ** 2
        leeway = min(self._hull.leeway_deg * DEGREE * abs(press) * loading, MOST_LEEWAY)
        sliding = -math.copysign(leeway * flow, press)
        self.sway += (sliding - self.sway) * blend(dt, SWAY_S * self._time_scale)

    def _roll(self, dt: float, press: float, wind_speed: float, slope: float) -> None:
        settled = _steady_heel(press, wind_speed) - slope
        frequency = math.tau / (ROLL_PERIOD_S * self._time_scale)
        self.roll_rate += frequency**2 * (settled - self.heel) * dt
        self.roll_rate /= 1 + 2 * ROLL_DAMPING * frequency * dt
        self.heel += self.roll_rate * dt

    def _yaw(self, dt: float, rudder: float, apparent: complex, fill: float, twist: float) -> None:
        hull, speed, length = self._hull, self.speed, self._hull.length_m
        lift = math.sin(2 * rudder) / 2 * math.cos(self.heel)
        rounding_up = -hull.weather_helm_deg * DEGREE * self.heel / HELM_STATED_AT
        by_water = hull.turning / hull.turning_lag * speed * abs(speed) * (lift + rounding_up)
        by_air = -BOW_BLOWS_OFF * (1 - fill) * abs(apparent) * apparent.imag * self._time_scale**2
        acceleration = (by_water + by_air) / length**2 + WAVE_YAW * GRAVITY * twist
        flow = math.hypot(speed, DAMPING_AT_REST * self._time_scale)
        self.yaw_rate += acceleration * dt
        self.yaw_rate /= 1 + flow / (hull.turning_lag * length) * dt


def _steady_heel(press: float, wind_speed: float) -> float:
    return -MOST_HEEL * math.tanh(press * (wind_speed / STIFF_AT) ** 2)
