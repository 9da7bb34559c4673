"""Times of day as people write them. Inside the project a time is seconds since 1970, in UTC."""

from datetime import UTC, datetime

EXAMPLE = "2023-03-12T06:00Z"
_YEARS = range(1900, 2200)


def read_time(text: str) -> float:
    """Reads ISO 8601, and takes a time with no zone as UTC. Raises ValueError."""
    try:
        time = datetime.fromisoformat(text.strip().upper().removesuffix("UTC").strip())
    except ValueError:
        time = None
    if time is None or time.year not in _YEARS:
        raise ValueError(f"{text[:40]!r} is not a time. Write it like {EXAMPLE}")
    return (time if time.tzinfo else time.replace(tzinfo=UTC)).timestamp()


def time_text(time: float) -> str:
    """Gives the nearest minute, in the form that `read_time` takes."""
    return f"{datetime.fromtimestamp(round(time / 60) * 60, UTC):%Y-%m-%dT%H:%MZ}"
