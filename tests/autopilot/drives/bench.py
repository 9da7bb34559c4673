"""The pypilot driver wired to the emulated controller, with no boat."""

import math
from random import Random

from autopilot.config.drives import PypilotSettings
from autopilot.drives import pypilot_wire as wire
from autopilot.drives.pypilot import PypilotDrive
from autopilot.frame.drive import DriveOrder, Reckoning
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
        self.reckoning = None
        """With none, the drive has no angle to steer by unless its sensor works."""
        self._rate = math.radians(rate_deg_s)
        self.run(1, None)

    @property
    def rudder(self):
        return math.degrees(self.board.rudder)

    def run(self, seconds, degrees, *faults, wire_fault=lambda data: data):
        for _ in range(round(seconds * 10)):
            self.t += 0.1
            self.report = self.drive.hear(self.t, self._answer)
            self.symptoms |= self.report.symptoms.keys()
            if self.reckoning and self.report.run:
                angle = self.reckoning.angle + self.report.run.effort * self.reckoning.rate
                self.reckoning = self.reckoning._replace(angle=angle)
            order = DriveOrder(math.radians(degrees or 0), None, None, reckoning=self.reckoning)
            order = None if degrees is None else order
            self.sent.append(self.drive.command(self.t, order))
            self._answer = self.board.step(0.1, wire_fault(self.sent[-1]), None, faults)
            self.angles.append(self.rudder)
            self.amps.append(self.board.motor.amps)
        return self

    def reckon(self, degrees=0, share=1):
        """From now on the angle is reckoned by running time, at this share of the true rate."""
        self.reckoning = Reckoning(math.radians(degrees), 0, 0, share * self._rate, 0, 0)
        return self

    def exercise(self):
        """Steers to and fro, and ends amidships."""
        return self.run(8, 8).run(12, -8).run(9, 0)

    def frames(self):
        return wire.Deframer().feed(b"".join(self.sent))
