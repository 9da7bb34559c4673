"""A direct-current motor that pushes the rudder through a linkage with play in it."""

from hil.drive_settings import Drive
from policies.units import DEGREE, KNOT, clamp

FULL_LOAD_RUDDER = 30 * DEGREE
"""The water's force grows with the rudder's angle up to this, where the blade has stalled."""
FULL_LOAD_SPEED = 6 * KNOT
"""The water's force grows with the square of the speed up to this."""
RUNNING_SHARE = 1 / 6
"""A small geared motor with no load draws about this share of its stall current."""


class Motor:
    """A motor whose speed falls, and whose current rises, in proportion to the load."""

    def __init__(self, rate: float, settings: Drive) -> None:
        self.amps = 0.0
        self.ground_for = 0.0
        """In all, the motor has pushed against an end stop for this long."""
        self._rate, self._slowing = rate, settings.slowing_under_load
        self._stalled_amps, running = settings.stall_current_a, settings.running_current_a
        running = RUNNING_SHARE * self._stalled_amps if running is None else running
        self._running_amps = min(running, self._stalled_amps)
        self._end_stop = settings.end_stop_deg * DEGREE
        self._half_play = settings.backlash_deg * DEGREE / 2
        self._lead = 0.0
        """How far to starboard of the middle of its play the linkage is."""

    def run(self, dt: float, duty: float, rudder: float, speed: float, jammed: bool) -> float:
        """Gives the rudder's new angle. The duty is from -1 to 1, and positive to starboard."""
        way, duty = (1 if duty > 0 else -1), abs(duty)
        if way * self._lead < self._half_play:
            lead = self._lead + way * duty * self._rate * dt
            self._lead = clamp(lead, -self._half_play, self._half_play)
            self.amps = duty * self._running_amps
            return rudder
        room = self._end_stop - way * rudder
        self.ground_for += dt * (duty > 0 and room < 1e-9)
        force = clamp(way * rudder / FULL_LOAD_RUDDER, 0.0, 1.0)
        force *= min((speed / FULL_LOAD_SPEED) ** 2, 1.0)
        load = duty if jammed or room < 1e-9 else min(self._slowing * force, duty)
        self.amps = load * self._stalled_amps + (duty - load) * self._running_amps
        return rudder + way * clamp(room, 0.0, (duty - load) * self._rate * dt)
