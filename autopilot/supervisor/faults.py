"""Every fault, gravest first. A new fault is a new row, and a symptom that names it."""

from dataclasses import dataclass

from autopilot.frame.codes import Code
from autopilot.frame.modes import Need

NOTHING = Need.NOTHING
DRIVE = Need.DRIVE
STEERING = Need.STEERING
NORTH = Need.NORTH
WIND = Need.WIND
POSITION = Need.POSITION


@dataclass(frozen=True, slots=True)
class Fault:
    code: Code
    denies: Need
    """The pilot falls back to the best mode that needs nothing which a fault denies."""
    after: float
    """The symptom must add up to this many seconds. Sensors and drives have waited already."""
    clears: float
    """It must be gone for this many seconds. The alarm then stays until it is acknowledged."""
    text: str
    """It gives the cause in one sentence, and then what the crew should do."""
    fallback: str = ""
    """It says what the pilot does about it, unless a graver fault has taken that away too."""
    event: bool = False
    """It tells of something that happened, which stays true when its symptom has gone."""

    @property
    def cause(self) -> str:
        first, stop, _ = self.text.partition(". ")
        return first + stop.strip()


_HELM = "Take the helm."
_BY_GPS = "The heading is from the GPS course or the wind."
_RECKONING = "The position is by dead reckoning."
_NO_WIND = "The pilot cannot see shifts, and can at best hold a heading."
_NO_LOG = "Speed is taken from GPS."
_NO_SENSOR = "The pilot steers on without it. Watch that the boat holds her course."
_HELD = "The motor is stopped. Go to standby and take the helm."

FAULTS = (
    Fault(Code.MAN_OVERBOARD, NOTHING, 0, 0,
          "Man overboard. Go to standby and turn back: the pilot will not."),
    Fault(Code.STALLED, DRIVE, 0, 0,
          f"The pilot stopped for a moment and let go. {_HELM}", event=True),
    Fault(Code.DRIVE_LOST, DRIVE, 10, 0,
          f"The drive has let go, so the pilot is in standby. {_HELM}", event=True),
    Fault(Code.RESTARTED, NOTHING, 0, 0, f"The pilot restarted and is not steering. {_HELM}"),
    Fault(Code.DRIVE_SILENT, STEERING, 0, 0.5,
          "The drive does not answer. Check its power and cable."),
    Fault(Code.DRIVE_RELEASED, NOTHING, 0, 1,
          "The drive has released the rudder without an order."),
    Fault(Code.DRIVE_OVERHEATED, STEERING, 0, 1, "The drive is too hot to run."),
    Fault(Code.DRIVE_VOLTAGE, STEERING, 0, 1, "The drive's supply voltage is too low or too high."),
    Fault(Code.DRIVE_OVERCURRENT, NOTHING, 0, 5, "The drive motor has stalled. Look for a jam."),
    Fault(Code.DRIVE_ERROR, NOTHING, 0, 2, "The drive reports an error."),
    Fault(Code.DRIVE_REBOOTED, NOTHING, 0, 0, "The drive restarted. Check its power.", event=True),
    Fault(Code.RUDDER_SILENT, NOTHING, 0, 0.5, "There is no rudder feedback.", _NO_SENSOR),
    Fault(Code.RUDDER_FROZEN, NOTHING, 0, 0.5,
          "Rudder feedback does not follow the motor.", _NO_SENSOR),
    Fault(Code.RUDDER_JUMPED, NOTHING, 0, 0.5, "Rudder feedback has jumped.", _NO_SENSOR),
    Fault(Code.RUDDER_REVERSED, STEERING, 0, 0, f"The rudder moves the wrong way. {_HELD}"),
    Fault(Code.NO_HEADING, STEERING, 0, 1,
          f"There is no heading to steer by. The rudder is held. {_HELM}"),
    Fault(Code.OUT_OF_BOUNDS, NOTHING, 0, 5,
          f"The boat is in an area to avoid, or out of its bounds. {_HELM}"),
    Fault(Code.LUFFING, NOTHING, 0, 5,
          "Go to standby and take the helm: land is too near, and the pilot may not go round."
          " It is luffing to stop the boat."),
    Fault(Code.TURNING_AWAY, NOTHING, 0, 5, "Land is too near. The pilot is turning away."),
    Fault(Code.LAND_AHEAD, NOTHING, 2, 5, "The boat is heading for land or an area to avoid."),
    Fault(Code.SHALLOW, NOTHING, 1, 5, "Check the chart and the depth: the water is shallow."),
    Fault(Code.DEPTH_SILENT, NOTHING, 0, 5, "Check the sounder: it has stopped in shoaling water."),
    Fault(Code.WIND_SILENT, WIND, 0, 5, "There is no wind data.", _NO_WIND),
    Fault(Code.WIND_FROZEN, WIND, 0, 5, "The wind data is frozen.", _NO_WIND),
    Fault(Code.WIND_JUMPED, WIND, 0, 5, "The wind data has jumped.", _NO_WIND),
    Fault(Code.NO_TRUE_WIND, WIND, 2, 5, "The true wind is not known.", _NO_WIND),
    Fault(Code.COMPASS_SILENT, NOTHING, 0, 5, "There is no compass data.", _BY_GPS),
    Fault(Code.COMPASS_FROZEN, NOTHING, 0, 5, "The compass is frozen.", _BY_GPS),
    Fault(Code.COMPASS_JUMPED, NOTHING, 0, 5, "The compass has jumped.", _BY_GPS),
    Fault(Code.COMPASS_DISTURBED, NOTHING, 0, 5,
          "Move any iron or magnet away from the pilot's compass: its field is disturbed."),
    Fault(Code.COMPASS_DOUBTED, NOTHING, 5, 30,
          "The compass and the GPS disagree by more than a likely current. Check the compass."),
    Fault(Code.NO_NORTH, NORTH, 30, 5, "There is no compass or GPS course.",
          "Steering by wind angle."),
    Fault(Code.NO_POSITION, POSITION, 0, 3,
          "The position is not known, so the route cannot be sailed."),
    Fault(Code.GPS_SILENT, NOTHING, 0, 5, "There is no GPS fix.", _RECKONING),
    Fault(Code.GPS_FROZEN, NOTHING, 0, 5, "The GPS position is frozen.", _RECKONING),
    Fault(Code.GPS_JUMPED, NOTHING, 0, 5, "The GPS position has jumped.", _RECKONING),
    Fault(Code.LOG_SILENT, NOTHING, 0, 5, "There is no data from the speed log.", _NO_LOG),
    Fault(Code.LOG_FROZEN, NOTHING, 0, 5, "The speed log is frozen or fouled.", _NO_LOG),
    Fault(Code.LOG_JUMPED, NOTHING, 0, 5, "The speed log has jumped.", _NO_LOG),
    # It stays in view while the boat settles, since her sails may go back before a vane shows it.
    Fault(Code.SAILS_OVER, NOTHING, 0, 15, "The boat has tacked or gybed by accident.", event=True),
    # A vane that slips in a squall is believed too, and the crew can see what no instrument does.
    # It stays in view while the boat is steered by that wind for the first time, and may be gybed.
    Fault(Code.WIND_LEAPT, NOTHING, 0, 120,
          "Check the sails and the vane: the wind has swung round all at once.", event=True),
    Fault(Code.WIND_UNPROVEN, NOTHING, 0, 0,
          "Go to standby and check the vane: its jump is believed only because it has lasted."),
    Fault(Code.TURNING_BACK, NOTHING, 0, 0,
          "The pilot is turning back to its course, now that it can steer it again.", event=True),
    Fault(Code.NEARLY_ABACK, NOTHING, 2, 10,
          "The wind is nearly ahead. Bear away if you are sailing."),
    Fault(Code.NEARLY_BY_THE_LEE, NOTHING, 1, 10,
          "The wind is nearly astern. Head up, or risk a gybe."),
    Fault(Code.IN_IRONS, NOTHING, 45, 5, "The boat is stuck head to wind. Back the jib."),
    Fault(Code.STOPPED, NOTHING, 4, 5,
          "The boat has stopped in a wind that should drive her. Check the sails and the vane."),
    Fault(Code.OFF_COURSE, NOTHING, 30, 5, "The boat is off course."),
    Fault(Code.YAWING, NOTHING, 0, 5,
          "The boat is swinging widely about her course. Shorten sail, or raise the response."),
    Fault(Code.WIND_SHIFT, NOTHING, 0, 0, "Check the course: the wind has turned the boat."),
    Fault(Code.WATCH, NOTHING, 0, 0, "Look round: the watch timer has run out."),
    Fault(Code.SAILING_HIGH, NOTHING, 0, 0,
          "The pilot has headed up from the wind angle that was set, to keep clear of a gybe.",
          event=True),
    Fault(Code.STRONG_WIND, NOTHING, 5, 60, "The wind is above this boat's limit. Shorten sail."),
    Fault(Code.CALM, WIND, 20, 20, "There is too little wind to sail by. Holding the heading."),
    Fault(Code.MANOEUVRE_FAILED, NOTHING, 0, 0, "The boat would not go round.", event=True),
    Fault(Code.MANOEUVRE_BARRED, NOTHING, 0, 5,
          "The mark needs the other tack, and no way round is open."),
    Fault(Code.MANOEUVRE_WAITING, NOTHING, 0, 0,
          "Waiting for your answer costs time. Confirm or cancel."),
    Fault(Code.NO_PROGRESS, NOTHING, 0, 0, "The boat is getting no nearer to the mark."),
    Fault(Code.NO_WAY, NOTHING, 0, 0, "The pilot has no plan that clears the land:"),
    Fault(Code.ROUTE_FINISHED, NOTHING, 60, 0, "The route is finished and the boat is going on."),
    Fault(Code.NEW_WAYPOINT, NOTHING, 0, 0,
          "The plotter has a new waypoint. Order next-mark to sail to it."),
    Fault(Code.TASK_FAILED, NOTHING, 0, 0,
          "Check the pilot's log: one of its background tasks failed.", event=True),
    Fault(Code.ALARM_COMMAND_FAILED, NOTHING, 0, 0,
          "Watch the page for alarms: the alarm command does not work.", event=True),
    Fault(Code.STATE_UNSAVED, NOTHING, 0, 0,
          "Check the pilot's card: its state cannot be saved.", event=True),
    Fault(Code.POLICY_DAMAGED, NOTHING, 0, 0,
          "A policy file was damaged, and is being solved again.", event=True),
    Fault(Code.POLICY_MISSING, NOTHING, 0, 0,
          "The policies could not be solved. Sailing by laylines.", event=True),
    Fault(Code.MEMORY_DAMAGED, NOTHING, 0, 0,
          "The saved state was unreadable. The pilot is in standby.", event=True),
    Fault(Code.CALIBRATION_DAMAGED, NOTHING, 0, 0,
          "The saved calibration was unreadable. It is being learnt again.", event=True),
    Fault(Code.CHOICES_DAMAGED, NOTHING, 0, 0,
          "The crew's saved route and settings were unreadable. The boat file's are in use.",
          event=True),
)  # fmt: skip

BY_CODE = {fault.code: fault for fault in FAULTS}
