"""What a replay may have got wrong through no fault of its own, for the user to know."""

from collections.abc import Iterator
from datetime import date, timedelta

from autopilot.estimation.utc import ROLLOVER_DAYS
from autopilot.readout.phrases import duration
from autopilot.readout.units import State
from autopilot.replay.timeline import SHORTEST_GAP_S, Timeline


def doubts(timeline: Timeline, last: State, today: date) -> Iterator[str]:
    if timeline.clock is None:
        yield "The log has no clock, so its times are a guess."
    elif timeline.guessed_s > SHORTEST_GAP_S:
        guessed = duration(round(timeline.guessed_s))
        yield f"No clock runs for about {guessed} of the log, so those times are a guess."
    text, dated, _ = (last["time"] or "").partition("T")
    day = date.fromisoformat(text) if dated else None
    if day and (later := day + timedelta(ROLLOVER_DAYS)) <= today:
        yield f"An old GPS gives dates 1,024 weeks early. If this one does, {day} is {later}."
    yield from (notice for notice in last["notices"] if "variation" in notice)
