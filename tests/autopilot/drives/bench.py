"""The pypilot driver wired to the emulated controller, with no boat."""

import math
from random import Random

from autopilot.config.drives import PypilotSettings
from autopilot.drives import pypilot_wire as wire
from autopilot.drives.pypilot import PypilotDrive
from autopilot.frame.drive import DriveOrder
from hil.drive_settings import Drive
from hil.drives import pypilot as board

SETTINGS = PypilotSettings(type="pypilot", port="drive")


class Bench:
    """`motor` has keys of a scenario's `drive`, and `settings` are keys of the boat file's."""

    def __init__(self, rate_deg_s=6, motor=None, **settings):
        self.drive = PypilotDrive(SETTINGS.model_copy(update=settings))
        motor = Drive(**(motor or {}))
        self.board = board.MotorController(math.radians(rate_deg_s), Random(0), motor)
        self.t, self.sent, self.symptoms, self._answer = 0.0, [], set(), b""
        self.angles, self.amps = [], []
        """The true rudder and current in every tick."""
        self.run(1, None)

    @property
    def rudder(self):
        return math.degrees(self.board.rudder)

    def run(self, seconds, degrees, *faults, wire_fault=lambda data: data):
        order = None if degrees is None else DriveOrder(math.radians(degrees), None, None)
        for _ in range(round(seconds * 10)):
            self.t += 0.1
            self.report = self.drive.hear(self.t, self._answer)
            self.symptoms |= self.report.symptoms.keys()
            self.sent.append(self.drive.command(self.t, order))
            self._answer = self.board.step(0.1, wire_fault(self.sent[-1]), None, faults)
            self.angles.append(self.rudder)
            self.amps.append(self.board.motor.amps)
        return self

    def exercise(self):
        """Steers to and fro, and ends amidships."""
        return self.run(8, 8).run(12, -8).run(9, 0)

    def frames(self):
        return wire.Deframer().feed(b"".join(self.sent))
