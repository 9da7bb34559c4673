"""Emulators of the devices that move a rudder."""

from random import Random

from hil.drives.interface import Emulator
from hil.drives.nmea import HeadingPilot, MeasuredRudder, TrackPilot
from hil.drives.pypilot import MotorController
from hil.drives.servo import Maestro, PwmKeeper
from hil.scenario import Scenario
from policies.units import DEGREE


def make_emulator(scenario: Scenario, random: Random) -> Emulator:
    rate = scenario.drive.rate_deg_s * DEGREE
    match scenario.drive.type:
        case "pypilot":
            return MotorController(rate, random, scenario.drive)
        case "maestro":
            return Maestro(rate)
        case "pwm":
            return PwmKeeper(rate)
        case "nmea":
            return (TrackPilot if scenario.drive.steers == "track" else HeadingPilot)(scenario)
        case "real":
            return MeasuredRudder()
