"""The codec for Signal K's deltas, one to a line."""

import json
from collections.abc import Iterator
from typing import Any

from autopilot.frame.sightings import OwnShip
from autopilot.inputs.codec import Codec, Message, Tally
from autopilot.inputs.lines import Lines
from autopilot.nmea.writer import TALKER
from autopilot.signalk import paths, vessels

LONGEST_LINE = 100_000
LONGEST_NAME = 60
PARTNER_STANDS_S = 2.5
"""A wind's angle is read with a speed that is no older than this, and so is a course."""
MOST_KEPT = 200
OWN_SOURCE = "sail-autopilot"
"""The pilot's plugin gives this as the source of all that it publishes."""
_SELF = "vessels.self"


class SignalK(Codec):
    """Names each source by the end of the path and the device, like `headingMagnetic@can0.35`."""

    def __init__(self, tally: Tally, checksums_optional: bool) -> None:
        super().__init__(tally, checksums_optional)
        self._lines: Lines | None = None
        self._own_vessel: str | None = None
        self._kept: dict[tuple[str, str], tuple[float, Any]] = {}
        """These are the last values of the paths that are read with another, by device and path."""

    def decode(self, t: float, data: bytes) -> list[Message]:
        if self._lines is None:
            if b"{" not in data:
                return []
            self._lines = Lines(LONGEST_LINE)
        messages: list[Message] = []
        for line in self._lines.feed(data):
            if line.startswith(b"{") and (b'"updates"' in line or b'"self"' in line):
                try:
                    messages += self._read_delta(t, json.loads(line))
                except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                    self.tally.skipped["bad delta in Signal K"] += 1
        return messages

    def _read_delta(self, t: float, delta: dict[str, Any]) -> Iterator[Message]:
        if "updates" not in delta:
            self._name_own_vessel(f"vessels.{delta['self'].removeprefix('vessels.')}")
            return
        context = delta.get("context", _SELF)
        for update in delta["updates"]:
            values = {each["path"]: each.get("value") for each in update.get("values") or ()}
            device = _device(update)
            own_output = device.startswith(OWN_SOURCE) or device.endswith(f".{TALKER}")
            known = values.keys() & paths.PATHS.keys() or values.keys() & paths.PARTNERS
            if known and not own_output and self._is_own(context, values):
                yield from self._read_values(t, device, values)
            elif context != self._own_vessel and (said := [*vessels.read(context, _whole(update))]):
                self.reports += said
                self.tally.count("vessels", empty=False)
            else:
                self.tally.ignored += 1

    def _name_own_vessel(self, context: str) -> None:
        self._own_vessel = context
        if mmsi := vessels.mmsi_of(context):
            self.reports.append(OwnShip(mmsi))

    def _is_own(self, context: str, values: dict[str, Any]) -> bool:
        """A log may lack the server's greeting, which names this vessel."""
        if context == _SELF:
            return True
        unnamed = self._own_vessel is None and context.startswith("vessels.")
        if unnamed and any(paths.PATHS[path].only_own for path in values if path in paths.PATHS):
            self._name_own_vessel(context)
        return context == self._own_vessel

    def _read_values(self, t: float, device: str, values: dict[str, Any]) -> Iterator[Message]:
        if len(self._kept) > MOST_KEPT:
            self._kept.clear()
        for path in values.keys() & paths.PARTNERS:
            if not isinstance(values[path], (dict, list)):
                self._kept[device, path] = t, values[path]
        no_fix = paths.means_no_fix(self._last(t, device, paths.FIX_QUALITY))
        for path, value in values.items():
            if known := paths.PATHS.get(path):
                partner = [self._last(t, device, known.partner)] if known.partner else []
                unfixed = no_fix and path in (paths.POSITION, paths.SPEED_OVER_GROUND)
                readings = () if unfixed else tuple(known.read(value, *partner))
                name = path.removeprefix("navigation.").removeprefix("environment.")
                self.tally.count(name, not readings)
                yield f"{name}@{device}", known.rank, readings

    def _last(self, t: float, device: str, path: str) -> Any:
        heard, value = self._kept.get((device, path), (t, None))
        return value if t - heard <= PARTNER_STANDS_S else None


def _whole(update: dict[str, Any]) -> dict[str, Any]:
    """Gives the values by path. Several may have the empty path, each with keys of its own."""
    values: dict[str, Any] = {}
    for each in update.get("values") or ():
        path, value = each["path"], each.get("value")
        values |= value if not path and isinstance(value, dict) else {path: value}
    return values


def _device(update: dict[str, Any]) -> str:
    name = update.get("$source")
    if not name:
        source = update.get("source") or {}
        parts = source.get("label"), source.get("src", source.get("talker"))
        name = ".".join(str(part) for part in parts if part is not None)
    return "".join(filter(str.isprintable, name))[-LONGEST_NAME:] or "signalk"
