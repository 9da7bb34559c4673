"""Works out from each tick's state which alarms the crew has yet to hear of."""

from collections.abc import Mapping
from typing import Any

from autopilot.daemon.buzzer import OWN_ALARM, Alarm


class NewAlarms:
    """Picks the alarms for the alarm command to sound.

    The state lists alarms by severity, acknowledged or not, so its first may be an old one.
    """

    def __init__(self) -> None:
        self._active: set[str] = set()
        self._unacknowledged: list[str] = []
        """Alarm codes, newest first. Of those that came together, the most severe is first."""

    def update(
        self, state: Mapping[str, Any], acknowledged: bool
    ) -> tuple[Alarm | None, list[Alarm]]:
        """Gives the alarm to repeat, and those that this tick raised."""
        listed = {each["code"]: each for each in state["alarms"]}
        active = [code for code in listed if listed[code]["active"]]
        new, self._active = [code for code in active if code not in self._active], {*active}
        if not state["alarm_sounding"]:
            self._unacknowledged = []
            return None, []
        older = [] if acknowledged and new else self._unacknowledged
        self._unacknowledged = new + [code for code in older if code in listed and code not in new]
        repeated = min(
            self._unacknowledged or listed,
            key=lambda code: (code == OWN_ALARM, code not in self._active),
        )
        # The command's own failure must not take the place of the alarm that it failed to sound.
        return listed[repeated], [listed[code] for code in new if code != OWN_ALARM]
