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
    action: str
    """It tells the crew what to do. Every alarm starts with it."""
    cause: str
    fallback: str = ""
    """It says what the pilot does about it, unless a graver fault has taken that away too."""
    event: bool = False
    """It tells of something that happened, which stays true when its symptom has gone."""
    live: bool = False
    """Its detail is true only of the moment, as a countdown is."""
    names: bool = False
    """Its detail changes too, but says who it is about, and so the last is kept."""

    @property
    def text(self) -> str:
        return f"{self.action} {self.cause}"


_LET_GO = "Take the helm."
_HELM = "Go to standby and take the helm."
"""The drive may be holding the rudder, and would fight a hand."""
_COURSE = "Check the course."
_VANE = "Watch the sails."
_CHART = "Check the position."
_WATCH_HER = "Watch the steering."
_BY_GPS = "The heading is from the GPS course or the wind."
_RECKONING = "The position is by dead reckoning."
_NO_WIND = "The pilot cannot see shifts, and can at best hold a heading."
_NO_LOG = "Speed is taken from GPS."
_NO_SENSOR = "The pilot steers on without it."

FAULTS = (
    Fault(Code.MAN_OVERBOARD, NOTHING, 0, 0, "Go to standby and turn back.",
          "Man overboard: the pilot will not turn."),
    Fault(Code.STALLED, DRIVE, 0, 0, _LET_GO,
          "The pilot stopped for a moment and let go.", event=True),
    Fault(Code.DRIVE_LOST, DRIVE, 10, 0, _LET_GO,
          "The drive has let go, so the pilot is in standby.", event=True),
    Fault(Code.RESTARTED, NOTHING, 0, 0, _LET_GO, "The pilot restarted and is not steering."),
    Fault(Code.DRIVE_SILENT, STEERING, 0, 0.5, _HELM,
          "The drive does not answer.", "Check its power and cable."),
    Fault(Code.DRIVE_RELEASED, NOTHING, 0, 1, _HELM,
          "The drive has released the rudder without an order."),
    Fault(Code.DRIVE_OVERHEATED, STEERING, 0, 1, _HELM, "The drive is too hot to run."),
    Fault(Code.DRIVE_VOLTAGE, STEERING, 0, 1, _HELM,
          "The drive's supply voltage is too low or too high."),
    Fault(Code.DRIVE_OVERCURRENT, NOTHING, 0, 5, "Go to standby and look for a jam.",
          "The drive motor has stalled."),
    Fault(Code.DRIVE_ERROR, NOTHING, 0, 2, _WATCH_HER, "The drive reports an error."),
    Fault(Code.DRIVE_REBOOTED, NOTHING, 0, 0, "Check the drive's power.",
          "The drive restarted.", event=True),
    Fault(Code.RUDDER_SILENT, NOTHING, 0, 0.5, _WATCH_HER,
          "There is no rudder feedback.", _NO_SENSOR),
    Fault(Code.RUDDER_FROZEN, NOTHING, 0, 0.5, _WATCH_HER,
          "Rudder feedback does not follow the motor.", _NO_SENSOR),
    Fault(Code.RUDDER_JUMPED, NOTHING, 0, 0.5, _WATCH_HER,
          "Rudder feedback has jumped.", _NO_SENSOR),
    Fault(Code.RUDDER_REVERSED, STEERING, 0, 0, _HELM,
          "The rudder moves the wrong way.", "The motor is stopped."),
    Fault(Code.NO_HEADING, STEERING, 0, 1, _HELM,
          "There is no heading to steer by.", "The rudder is held."),
    Fault(Code.CANNOT_KEEP_CLEAR, NOTHING, 3, 20, _HELM,
          "The pilot cannot keep clear.", names=True),
    Fault(Code.OUT_OF_BOUNDS, NOTHING, 0, 5, _HELM,
          "The boat is in an area to avoid, or out of its bounds."),
    Fault(Code.LUFFING, NOTHING, 0, 5, _HELM,
          "Land is too near, and the pilot may not go round.", "It is luffing to stop the boat."),
    Fault(Code.TURNING_AWAY, NOTHING, 0, 5, "Look out, and tend the sheets.",
          "Land is too near, and the pilot is turning away."),
    Fault(Code.LAND_AHEAD, NOTHING, 2, 5, "Turn away.",
          "The boat is heading for land or an area to avoid.", live=True),
    Fault(Code.SHIP_CLOSE, NOTHING, 4, 20, "Look out, and keep clear.",
          "Risk of collision.", names=True),
    Fault(Code.DISTRESS_BEACON, NOTHING, 0, 0, "Look out, and call the coastguard.",
          "A distress beacon is sending.", names=True),
    Fault(Code.KEEPING_CLEAR, NOTHING, 0, 5, "Look out, and tend the sheets.",
          "The pilot is keeping clear.", names=True),
    Fault(Code.TAKEOVER_LAPSED, NOTHING, 0, 0, "Check the radio.",
          "The sticks have fallen silent, and no longer have the boat.", event=True),
    Fault(Code.LEFT_HEAD_TO_WIND, NOTHING, 0, 0, "Watch which tack she takes.",
          "The sticks have let go of her head to wind.", event=True),
    Fault(Code.LOST_CONTACT, NOTHING, 0, 0, "Check the link, and give an order.",
          "Nothing has been heard from the shore.", names=True),
    Fault(Code.LOW_BATTERY, NOTHING, 0, 0, "Bring her in, or charge her.",
          "The battery is low.", names=True),
    Fault(Code.SHEET_SILENT, NOTHING, 0, 0.5, "Check the winch's power and cable.",
          "The winch does not answer, so the sail is not being trimmed."),
    Fault(Code.SHALLOW, NOTHING, 1, 5, "Check the chart and the depth.", "The water is shallow."),
    Fault(Code.DEPTH_SILENT, NOTHING, 0, 5, "Check the sounder.",
          "The depth has stopped in shoaling water."),
    Fault(Code.WIND_SILENT, WIND, 0, 5, _VANE, "There is no wind data.", _NO_WIND),
    Fault(Code.WIND_FROZEN, WIND, 0, 5, _VANE, "The wind data is frozen.", _NO_WIND),
    Fault(Code.WIND_JUMPED, WIND, 0, 5, _VANE, "The wind data has jumped.", _NO_WIND),
    Fault(Code.NO_TRUE_WIND, WIND, 2, 5, _VANE, "The true wind is not known.", _NO_WIND),
    Fault(Code.COMPASS_SILENT, NOTHING, 0, 5, _COURSE, "There is no compass data.", _BY_GPS),
    Fault(Code.COMPASS_FROZEN, NOTHING, 0, 5, _COURSE, "The compass is frozen.", _BY_GPS),
    Fault(Code.COMPASS_JUMPED, NOTHING, 0, 5, _COURSE, "The compass has jumped.", _BY_GPS),
    Fault(Code.COMPASS_DISTURBED, NOTHING, 0, 5, "Move any iron or magnet away.",
          "The field at the pilot's compass is disturbed."),
    Fault(Code.COMPASS_DOUBTED, NOTHING, 5, 30, "Check the compass.",
          "The compass and the GPS disagree by more than a likely current."),
    Fault(Code.NO_NORTH, NORTH, 30, 5, _COURSE,
          "There is no compass or GPS course.", "Steering by wind angle."),
    Fault(Code.NO_POSITION, POSITION, 0, 3, "Navigate by eye.",
          "The position is not known, so the route cannot be sailed."),
    Fault(Code.GPS_SILENT, NOTHING, 0, 5, _CHART, "There is no GPS fix.", _RECKONING),
    Fault(Code.GPS_FROZEN, NOTHING, 0, 5, _CHART, "The GPS position is frozen.", _RECKONING),
    Fault(Code.GPS_JUMPED, NOTHING, 0, 5, _CHART, "The GPS position has jumped.", _RECKONING),
    Fault(Code.LOG_SILENT, NOTHING, 0, 5, "Check the log's cable.",
          "There is no data from the speed log.", _NO_LOG),
    Fault(Code.LOG_FROZEN, NOTHING, 0, 5, "Clear the paddle wheel.",
          "The speed log is frozen or fouled.", _NO_LOG),
    Fault(Code.LOG_JUMPED, NOTHING, 0, 5, "Check the paddle wheel.",
          "The speed log has jumped.", _NO_LOG),
    # It stays in view while the boat settles, since her sails may go back before a vane shows it.
    Fault(Code.SAILS_OVER, NOTHING, 0, 15, "Mind the boom, and tend the sheets.",
          "The boat has tacked or gybed by accident.", event=True),
    # A vane that slips in a squall is believed too, and the crew can see what no instrument does.
    # It stays in view while the boat is steered by that wind for the first time, and may be gybed.
    Fault(Code.WIND_LEAPT, NOTHING, 0, 120, "Check the sails and the vane.",
          "The wind has swung round all at once.", event=True),
    Fault(Code.WIND_UNPROVEN, NOTHING, 0, 0, "Go to standby and check the vane.",
          "A jump in the wind is believed only because it has lasted."),
    Fault(Code.TURNING_BACK, NOTHING, 0, 0, "Tend the sheets.",
          "The pilot is turning back to its course, now that it can steer it again.", event=True),
    Fault(Code.NEARLY_ABACK, NOTHING, 2, 10, "Bear away if you are sailing.",
          "The wind is nearly ahead."),
    Fault(Code.NEARLY_BY_THE_LEE, NOTHING, 1, 10, "Head up, or risk a gybe.",
          "The wind is nearly astern."),
    Fault(Code.IN_IRONS, NOTHING, 45, 5, "Back the jib.", "The boat is stuck head to wind."),
    Fault(Code.STOPPED, NOTHING, 4, 5, "Check the sails and the vane.",
          "The boat has stopped in a wind that should drive her."),
    Fault(Code.OFF_COURSE, NOTHING, 30, 5, "Ease the sails, or go to standby.",
          "The boat is off course."),
    Fault(Code.YAWING, NOTHING, 0, 5, "Shorten sail, or raise the response.",
          "The boat is swinging widely about her course."),
    Fault(Code.WIND_SHIFT, NOTHING, 0, 0, _COURSE, "The wind has turned the boat."),
    Fault(Code.WATCH, NOTHING, 0, 0, "Look round.", "The watch timer has run out."),
    Fault(Code.SAILING_HIGH, NOTHING, 0, 0, _COURSE,
          "The pilot has headed up from the wind angle that was set, to keep clear of a gybe.",
          event=True),
    Fault(Code.STRONG_WIND, NOTHING, 5, 60, "Shorten sail.",
          "The wind is above this boat's limit."),
    Fault(Code.CALM, WIND, 20, 20, "Wait for wind, or motor.",
          "There is too little wind to sail by.", "The pilot holds the heading."),
    Fault(Code.MANOEUVRE_FAILED, NOTHING, 0, 0, "Gather way and try again, or go round by hand.",
          "The boat would not go round.", event=True),
    Fault(Code.MANOEUVRE_BARRED, NOTHING, 0, 5, "Go to standby and go round by hand.",
          "The mark needs the other tack, and no way round is open."),
    Fault(Code.MANOEUVRE_WAITING, NOTHING, 0, 0, "Confirm or cancel.",
          "Waiting for your answer costs time."),
    Fault(Code.NO_PROGRESS, NOTHING, 0, 0, "Motor, or change the route.",
          "The boat is getting no nearer to the mark."),
    Fault(Code.OFF_STATION, NOTHING, 10, 5, "Allow a tack, or widen the radius.",
          "The boat has left her station."),
    Fault(Code.NO_WAY, NOTHING, 0, 0, "Check the route.",
          "The pilot has no plan that clears the land:"),
    Fault(Code.ROUTE_FINISHED, NOTHING, 60, 0, "Set a course, or go to standby.",
          "The route is finished and the boat is going on."),
    Fault(Code.NEW_WAYPOINT, NOTHING, 0, 0, "Accept it under Route, or order next-mark.",
          "The plotter has a new waypoint."),
    Fault(Code.TASK_FAILED, NOTHING, 0, 0, "Check the pilot's log.",
          "A background task has failed.", event=True),
    Fault(Code.ALARM_COMMAND_FAILED, NOTHING, 0, 0, "Watch the page for alarms.",
          "The alarm command does not work.", event=True),
    Fault(Code.STATE_UNSAVED, NOTHING, 0, 0, "Check the pilot's card.",
          "The state cannot be saved.", event=True),
    Fault(Code.POLICY_DAMAGED, NOTHING, 0, 0, "Check the pilot's card when you can.",
          "A policy file was damaged, and is being solved again.", event=True),
    Fault(Code.POLICY_MISSING, NOTHING, 0, 0, "Check the pilot's log.",
          "The policies could not be solved, so it sails by laylines.", event=True),
    Fault(Code.MEMORY_DAMAGED, NOTHING, 0, 0, "Take the helm, and check the next mark.",
          "The saved state was unreadable, so the pilot is in standby.", event=True),
    Fault(Code.CALIBRATION_DAMAGED, NOTHING, 0, 0, "Check the pilot's card when you can.",
          "The saved calibration was unreadable, and is being learnt again.", event=True),
    Fault(Code.CHOICES_DAMAGED, NOTHING, 0, 0, "Check the route and the settings.",
          "The crew's saved ones were unreadable, so the boat file's are in use.", event=True),
)  # fmt: skip

BY_CODE = {fault.code: fault for fault in FAULTS}
