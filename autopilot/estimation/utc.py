"""The time of day, for display and forecasts. Nothing is timed by it, as GPS can be wrong."""

from datetime import date, timedelta
from functools import lru_cache

from autopilot.frame.readings import Calendar, Clock

DAY_S = 86_400
ROLLOVER_DAYS = 1024 * 7
"""An old receiver's date falls back this far when its count of weeks runs out."""
_UNIX_DAY = date(1970, 1, 1).toordinal()


class UtcClock:
    """Keeps UTC from the GPS's time and date, and runs on between readings by the pilot's time."""

    def __init__(self) -> None:
        self.day: date | None = None
        self._midnight: float | None = None
        """The pilot's own time at the start of `day`."""

    def set(self, t: float, reading: Clock | Calendar) -> None:
        midnight = t - reading.seconds
        if isinstance(reading, Calendar):
            rolled = self.day and abs((self.day - reading.day).days - ROLLOVER_DAYS) <= 1
            self.day = reading.day + timedelta(days=ROLLOVER_DAYS if rolled else 0)
        elif self.day and self._midnight is not None:
            self.day += timedelta(days=round((midnight - self._midnight) / DAY_S))
        self._midnight = midnight

    def seconds(self, t: float) -> float | None:
        """Gives the seconds since 1970, once the date is known."""
        if self.day is None or self._midnight is None:
            return None
        return (self.day.toordinal() - _UNIX_DAY) * DAY_S + t - self._midnight

    def text(self, t: float) -> str | None:
        if self._midnight is None:
            return None
        return _as_text(self.day, int(t - self._midnight + 1e-6))


@lru_cache(maxsize=1)
def _as_text(day: date | None, since_midnight: int) -> str:
    days, seconds = divmod(since_midnight, DAY_S)
    time = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}Z"
    return f"{day + timedelta(days=days)}T{time}" if day else time
