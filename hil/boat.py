"""A keelboat in surge, sway, yaw and roll.

The sails drive it toward its polar speed against quadratic drag. Yaw is Nomoto's model written as
moments, so that the rudder fades with speed and works backwards in sternway. Everything scales
with length, and so one set of constants serves a model yacht and a cruiser.
"""

import cmath
import math

from hil import sail
from hil.scenario import Hull
from hil.waves import GRAVITY, Surface
from policies.interface import Tack
from policies.polar import Polar
from policies.units import DEGREE, blend, clamp, vector, wrap

LUFFING = 20 * DEGREE
"""Closer to the true wind than this, the sails are empty."""
DRAWING = 32 * DEGREE
"""Further off the true wind than this, the sails are full."""
GYBES_BY_THE_LEE = 10 * DEGREE
UNTRIMMED = 0.3
"""Just after they cross, the sails give this share of their drive."""
SHEETING_S = 4.0
"""The sails of a 10 m boat are trimmed in with this time constant."""

WINDAGE = 0.01
BARE_POLES = 0.3
"""With her sails down she has this share of that windage."""
ASTERN_DRAG = 2.0
RUDDER_DRAG = 0.5
"""The drag coefficient grows by this times the square of the rudder angle."""
TURNING_DRAG = 0.3
"""Turning slows the boat, in proportion to this and the square of the yaw rate."""
SWAY_S = 2.0
MOST_LEEWAY = 15 * DEGREE
USUAL_WIND_TO_SPEED = 2.8
"""Leeway has its stated size at this close-hauled ratio of apparent wind to boat speed."""

MOST_HEEL = 32 * DEGREE
"""The crew eases the sheets so that the wind never heels the boat by more than this."""
STIFF_AT = 12.0
"""Heel levels off toward `MOST_HEEL` as the apparent wind passes this speed, in m/s."""
KNOCKED_DOWN = 60 * DEGREE
"""This takes the place of `MOST_HEEL` where nobody eases the sheets for a gust."""
REEFED_STIFF_AT = 22.0
"""This then takes the place of `STIFF_AT`."""
LUFFS_AT = 12 * DEGREE
"""Cleated sails lose their push as the apparent wind draws ahead from `DRAWING` to this."""
GRIP_SHARPNESS = 8
"""The rudder's grip falls away with this power of the heel, as air is drawn down the blade."""
LETS_FLY_AFTER_S = 5.0
"""The crew lets the sheets fly once the rudder has had under half its grip for this long."""
FLYING = 0.25
"""The sails then keep this share of their heeling force."""
TRIMS_AGAIN_S = 25.0
SHEETED_STIFF_AT = 14.0
"""This takes the place of `STIFF_AT` where a winch has the sheet."""
ROUNDS_UP = 0.02
"""A sail that is far too tight turns her to the wind, as `BOW_BLOWS_OFF` turns her from it."""
ROLL_PERIOD_S = 3.5
"""A 10 m boat rolls with this natural period."""
ROLL_DAMPING = 0.35
"""This is the damping ratio of the roll."""
HELM_STATED_AT = 20 * DEGREE
BOW_BLOWS_OFF = 0.03
DAMPING_AT_REST = 0.5
"""A keel at rest damps yaw as much as if the boat had this speed, in m/s."""
WAVE_YAW = 0.3
"""The boat feels this share of the Froude-Krylov acceleration in yaw.

In a following sea it can broach the boat.
"""
WAVE_SURGE = 0.3
"""The boat feels this share of the Froude-Krylov acceleration in surge."""
WAVE_KNOCK = 0.6
"""The bow is also thrown aside by each wave, by this share of the slope across it."""
MAST_LENGTHS = 1.3


class Boat:
    def __init__(
        self, hull: Hull, polar: Polar, heading: float, wind: complex, rig: str | None = None
    ) -> None:
        """`rig` is a winch or a wing. With none, the crew trims."""
        self.sheet: float | None = None
        """The sail may go this far out, or with None is at its best. A wing's is signed."""
        self._rig, self._forces = rig, sail.Forces(1.0, 1.0, 1.0, 0.0)
        self.position = self.in_water = 0j
        """`position` is the boat's offset from the start over the ground.

        `in_water` is the same offset through the water.
        """
        self.ground_velocity = 0j
        self.heading, self.yaw_rate = heading, 0.0
        self.gyro = 0.0
        """The rate of turn, with the knocks of the waves in it."""
        self.wind = wind
        self.engine = 0.0
        """The engine would give this speed in a calm. While it runs, the sails are down."""
        self.trim = 1.0
        """The crew gets this share of the speed that the sails could give."""
        self.speed = polar.speed(self.wind_angle, abs(wind)) * hull.performance * self._fill()
        self.sway = 0.0
        """The sideways speed through the water, positive to starboard."""
        self.heel = self.roll_rate = 0.0
        """The heel and its rate are positive to starboard."""
        self.tack = Tack.of(self.wind_angle)
        """The side that the sails last filled from."""
        self._hull, self._polar = hull, polar
        self._time_scale = math.sqrt(hull.length_m / 10)
        self._trim = self._sheeted = 1.0
        self._overpowered_for = 0.0
        self._knock = 0.0
        if rig:
            self._forces = self._sail_forces()
        self.heel = self._steady_heel(self._press(self._apparent_wind()), self._apparent_wind())

    @property
    def wind_angle(self) -> float:
        return wrap(cmath.phase(self.wind) - self.heading)

    @property
    def masthead_wind(self) -> complex:
        """The apparent wind, as ahead + i starboard, at a heeled and swinging masthead."""
        swing = self.roll_rate * MAST_LENGTHS * self._hull.length_m
        wind = self._apparent_wind()
        return complex(wind.real, wind.imag * math.cos(self.heel) + swing)

    @property
    def apparent_angle(self) -> float:
        return cmath.phase(self._apparent_wind())

    @property
    def best_sheet(self) -> float:
        boom, _ = sail.best_trim(round(abs(self.apparent_angle) / DEGREE))
        return boom * (self.tack if self._rig == "wing" else 1)

    @property
    def circulation(self) -> float:
        """How much the sails bend the wind aloft: signed like its angle, and 1 close-hauled."""
        return self._press(self._apparent_wind())

    @property
    def grip(self) -> float:
        """The rudder gives this share of its lift."""
        lost_at = self._hull.broach_heel_deg
        return 1 / (1 + (self.heel / (lost_at * DEGREE)) ** GRIP_SHARPNESS) if lost_at else 1.0

    def step(self, dt: float, rudder: float, wind: complex, current: complex, sea: Surface) -> None:
        self.wind = wind
        self._trim_sails(dt)
        ahead, apparent, fill = vector(self.heading, 1.0), self._apparent_wind(), self._fill()
        slope, twist = sea.slope / ahead, (sea.twist / ahead**2).imag
        press = self._press(apparent)

        self._surge(dt, rudder, apparent, fill, slope.real)
        self._slide(dt, press, apparent)
        self._roll(dt, press, apparent, slope.imag)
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
        if self.engine:
            return 0.0
        return clamp((abs(self.wind_angle) - LUFFING) / (DRAWING - LUFFING), 0.0, 1.0)

    def _press(self, apparent: complex) -> float:
        """The sails' push to leeward, signed like the wind angle, as a share of the most."""
        if self._rig:
            return self.tack * self._fill() * self._trim * self._forces.side
        return (
            self.tack * self._fill() * self._trim * (0.55 + 0.5 * math.cos(cmath.phase(apparent)))
        )

    def _trim_sails(self, dt: float) -> None:
        if self.engine:
            self.tack = Tack.of(self.wind_angle)
        elif LUFFING < -self.tack * self.wind_angle < math.pi - GYBES_BY_THE_LEE:
            self.tack, self._trim = self.tack.other, UNTRIMMED
        self._trim += (1 - self._trim) * blend(dt, SHEETING_S * self._time_scale)
        if self._rig:
            self._forces = self._sail_forces()
        elif self._hull.broach_heel_deg:
            self._overpowered_for = max(self._overpowered_for + (dt if self.grip < 0.5 else -dt), 0)
            self._sheeted += (1 - self._sheeted) * blend(dt, TRIMS_AGAIN_S)
            if self._overpowered_for > LETS_FLY_AFTER_S:
                self._sheeted, self._overpowered_for = FLYING, 0.0

    def _sail_forces(self) -> sail.Forces:
        """A sheet cannot push, so a soft sail goes no further out than the wind takes it."""
        angle = wrap(self.tack * self.apparent_angle - math.pi / 2) + math.pi / 2
        sheet = self.best_sheet if self.sheet is None else self.sheet
        return sail.forces(angle, self.tack * sheet if self._rig == "wing" else min(sheet, angle))

    def _surge(
        self, dt: float, rudder: float, apparent: complex, fill: float, slope: float
    ) -> None:
        hull, speed = self._hull, self.speed
        target = self._polar.speed(self.wind_angle, abs(self.wind)) * hull.performance * self.trim
        drag = (1 if speed > 0 else ASTERN_DRAG) / hull.carry + RUDDER_DRAG * rudder**2
        push = (
            (fill * self._trim * self._forces.drive * target**2 + self.engine**2) / hull.carry
            - self._flogging(fill) * WINDAGE * abs(apparent) * apparent.real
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

    def _roll(self, dt: float, press: float, apparent: complex, slope: float) -> None:
        settled = self._steady_heel(press, apparent) - slope
        frequency = math.tau / (ROLL_PERIOD_S * self._time_scale)
        self.roll_rate += frequency**2 * (settled - self.heel) * dt
        self.roll_rate /= 1 + 2 * ROLL_DAMPING * frequency * dt
        self.heel += self.roll_rate * dt

    def _yaw(self, dt: float, rudder: float, apparent: complex, fill: float, twist: float) -> None:
        hull, speed, length = self._hull, self.speed, self._hull.length_m
        lift = math.sin(2 * rudder) / 2 * math.cos(self.heel) * self.grip
        rounding_up = -hull.weather_helm_deg * DEGREE * self.heel / HELM_STATED_AT
        by_water = hull.turning / hull.turning_lag * speed * abs(speed) * (lift + rounding_up)
        by_air = (
            -BOW_BLOWS_OFF
            * self._flogging(fill)
            * abs(apparent)
            * apparent.imag
            * self._time_scale**2
        )
        if stalled := self._forces.stalled:
            by_air += ROUNDS_UP * self.tack * fill * stalled * abs(apparent * self._time_scale) ** 2
        acceleration = (by_water + by_air) / length**2 + WAVE_YAW * GRAVITY * twist
        flow = math.hypot(speed, DAMPING_AT_REST * self._time_scale)
        self.yaw_rate += acceleration * dt
        self.yaw_rate /= 1 + flow / (hull.turning_lag * length) * dt

    def _flogging(self, fill: float) -> float:
        """Gives the windage, as a share of that with the sails flogging."""
        return BARE_POLES if self.engine else 1 - fill * self._forces.drawing

    def _steady_heel(self, press: float, apparent: complex) -> float:
        if self._rig:
            pressure = self._hull.canvas * (abs(apparent) / SHEETED_STIFF_AT) ** 2
            return -KNOCKED_DOWN * math.tanh(press * pressure)
        if self._hull.broach_heel_deg is None:
            return -MOST_HEEL * math.tanh(press * (abs(apparent) / STIFF_AT) ** 2)
        drawing = clamp((abs(cmath.phase(apparent)) - LUFFS_AT) / (DRAWING - LUFFS_AT), 0.0, 1.0)
        pressure = (
            self._hull.canvas * self._sheeted * drawing * (abs(apparent) / REEFED_STIFF_AT) ** 2
        )
        return -KNOCKED_DOWN * math.tanh(press * pressure)
