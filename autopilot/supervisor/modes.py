"""The mode that the crew wants, and the one that the faults leave in force."""

from autopilot.messages import Mode
from autopilot.supervisor.alarms import AlarmPanel

LADDER = {
    Mode.ROUTE: (Mode.ROUTE, Mode.WIND, Mode.HEADING, Mode.HOLD),
    Mode.WIND: (Mode.WIND, Mode.HEADING, Mode.HOLD),
    Mode.HEADING: (Mode.HEADING, Mode.WIND, Mode.HOLD),
    Mode.STANDBY: (),
}
"""The pilot steps down as faults come, and back up as they clear. Standby is for good."""


class Modes:
    def __init__(self) -> None:
        self.wanted = self.in_force = Mode.STANDBY

    @property
    def engaged(self) -> bool:
        return self.wanted is not Mode.STANDBY

    def select(self, mode: Mode) -> None:
        self.wanted = self.in_force = mode

    def is_above(self, mode: Mode) -> bool:
        """Whether the mode in force is a step up from that one."""
        ladder = LADDER[self.wanted]
        return mode in ladder and ladder.index(self.in_force) < ladder.index(mode)

    def review(self, panel: AlarmPanel) -> None:
        for mode in LADDER[self.wanted]:
            if panel.objection(mode) is None:
                self.in_force = mode
                return
        self.select(Mode.STANDBY)
